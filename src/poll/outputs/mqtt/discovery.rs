//! Describing readings to Home Assistant. No I/O here.

use std::time::Duration;

use serde_json::{Value, json};

use super::topics::{Leaf, Prefix, escape};
use crate::readings::{Kind, Reading};
use crate::text::join;
use crate::value::Number;

/// Home Assistant says `online` here when it has started.
pub(super) const BIRTH: &str = "homeassistant/status";
/// It refuses a number with a finer step.
const FINEST_STEP: f64 = 0.001;

/// Whether readings are described to Home Assistant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Discovery {
    Off,
    On,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Component {
    BinarySensor,
    Switch,
    Sensor,
    Number,
    Select,
    Text,
}

impl Component {
    fn of(reading: &Reading) -> Self {
        match (reading.meaning.kind(), reading.writable) {
            (Kind::Bit, false) => Self::BinarySensor,
            (Kind::Bit, true) => Self::Switch,
            (_, false) => Self::Sensor,
            (Kind::Text, true) => Self::Text,
            (_, true) if reading.meaning.labels.is_empty() => Self::Number,
            (_, true) => Self::Select,
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::BinarySensor => "binary_sensor",
            Self::Switch => "switch",
            Self::Sensor => "sensor",
            Self::Number => "number",
            Self::Select => "select",
            Self::Text => "text",
        }
    }
}

/// How long a sample counts as current. A bus that has given no other by then is stuck.
pub(super) fn lifetime(reading: &Reading) -> Duration {
    3 * reading.period + Duration::from_secs(30)
}

/// Joins names with `-`, in the few characters that an id may have.
fn id<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    join(names.into_iter().map(|name| escape(name, '_', |c| c.is_ascii_alphanumeric())), "-")
}

pub(super) fn topic(prefix: &Prefix, reading: &Reading) -> String {
    let (node, object) = (id(prefix.levels()), id([&*reading.bus, &*reading.name]));
    format!("homeassistant/{}/{node}/{object}/config", Component::of(reading).word())
}

pub(super) fn is_topic(topic: &str) -> bool {
    topic.starts_with("homeassistant/") && topic.ends_with("/config")
}

/// The filter for every description that a poller with this prefix has ever published.
pub(super) fn filter(prefix: &Prefix) -> String {
    format!("homeassistant/+/{}/+/config", id(prefix.levels()))
}

pub(super) fn description(prefix: &Prefix, reading: &Reading) -> Value {
    let (state, component) = (prefix.value(reading), Component::of(reading));
    let device = id(prefix.levels().chain([&*reading.bus]));
    let mut entity = json!({
        "name": reading.name,
        "unique_id": format!("{device}-{}", id([&*reading.name])),
        "state_topic": state,
        "availability": [{ "topic": prefix.status() }, { "topic": Leaf::Available.under(&state) }],
        "availability_mode": "all",
        "device": { "identifiers": [device], "name": reading.bus, "model": reading.protocol.to_string() },
        "origin": { "name": "multidrop", "sw_version": env!("CARGO_PKG_VERSION") },
    });
    if reading.writable {
        entity["command_topic"] = Leaf::Set.under(&state).into();
    } else {
        entity["expire_after"] = lifetime(reading).as_secs().into();
    }
    match component {
        Component::BinarySensor | Component::Switch => describe_bit(&mut entity, reading),
        Component::Sensor => describe_sensor(&mut entity, reading),
        Component::Number => describe_number(&mut entity, reading),
        Component::Select => describe_choice(&mut entity, reading),
        Component::Text => entity["min"] = 1.into(),
    }
    entity
}

fn describe_bit(entity: &mut Value, reading: &Reading) {
    let [off, on] = [false, true].map(|bit| reading.meaning.word_for(bit.into()));
    // A class makes Home Assistant show its own words for the two states.
    let class = match (&*off.to_lowercase(), &*on.to_lowercase()) {
        ("closed", "open") => Some("opening"),
        ("dry", "wet") => Some("moisture"),
        ("absent", "present") => Some("connectivity"),
        _ => None,
    };
    if let Some(class) = class.filter(|_| !reading.writable) {
        entity["device_class"] = class.into();
    }
    entity["payload_off"] = off.into();
    entity["payload_on"] = on.into();
}

/// A sensor with a unit must be a decimal number, so one with labels or text gets none.
fn describe_sensor(entity: &mut Value, reading: &Reading) {
    match reading.meaning.kind() {
        Kind::Number if reading.meaning.labels.is_empty() => entity["state_class"] = "measurement".into(),
        Kind::Register => entity["value_template"] = "{{ value | int(base=16) }}".into(),
        _ => return,
    }
    describe_unit(entity, reading);
}

fn describe_unit(entity: &mut Value, reading: &Reading) {
    let Some(unit) = reading.meaning.unit.as_deref() else { return };
    entity["unit_of_measurement"] = unit.into();
    let class = match unit {
        "°C" | "°F" => "temperature",
        "V" | "mV" => "voltage",
        "A" | "mA" => "current",
        "W" | "kW" => "power",
        "Hz" => "frequency",
        "Pa" | "hPa" | "kPa" | "bar" | "mbar" => "pressure",
        "lx" => "illuminance",
        _ => return,
    };
    entity["device_class"] = class.into();
}

/// Home Assistant ignores a state that it could not have set, and would go on showing the last one. So
/// here and for a choice, a template turns such a state into `None`, which it shows as unknown.
fn describe_number(entity: &mut Value, reading: &Reading) {
    let step = reading.step().map_or(FINEST_STEP, Number::get).max(FINEST_STEP);
    let (min, max) = match reading.range() {
        Some(range) => (range.start().get(), range.end().get()),
        None => (f32::MIN.into(), f32::MAX.into()),
    };
    // It also refuses a range of one number.
    let max = if max > min { max } else { min + step };
    let state = if reading.meaning.kind() == Kind::Register { "value | int(base=16)" } else { "value" };
    entity["value_template"] =
        format!("{{{{ {state} if {min} <= {state} | float <= {max} else 'None' }}}}").into();
    for (key, number) in [("min", min), ("max", max), ("step", step)] {
        entity[key] = Number::new(number).into();
    }
    entity["mode"] = "box".into();
    describe_unit(entity, reading);
}

fn describe_choice(entity: &mut Value, reading: &Reading) {
    let options = json!(reading.meaning.labels);
    entity["value_template"] = format!("{{{{ value if value in {options} else 'None' }}}}").into();
    entity["options"] = options;
}
