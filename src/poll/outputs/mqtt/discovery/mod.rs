//! Describing readings to Home Assistant. No I/O here.

mod classes;
mod values;

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use self::classes::Classes;
use super::topics::{Leaf, Prefix, escape};
use crate::readings::{Kind, Reading};
use crate::text::{Keyword, join};

/// Home Assistant says `online` here when it has started.
pub(super) const BIRTH: &str = "homeassistant/status";

/// Whether readings are described to Home Assistant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Discovery {
    Off,
    On,
}

impl Discovery {
    /// Says what the file asks for that Home Assistant will not be told.
    pub fn warn_of_misfits(self, readings: &[Arc<Reading>]) {
        for reading in readings.iter().filter(|_| self == Self::On) {
            for flaw in Classes::of(reading).flaws {
                log::warn!("{} {}: for Home Assistant, {flaw}", reading.bus, reading.name);
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Component {
    BinarySensor,
    Switch,
    /// One that shows a number.
    Sensor,
    /// A sensor that shows a label or text.
    WordSensor,
    Number,
    Select,
    Text,
}

impl Component {
    fn of(reading: &Reading) -> Self {
        let has_labels = !reading.meaning.labels.is_empty();
        // Its `min` and `max` may leave nothing to offer.
        match (reading.meaning.kind(), reading.writable) {
            (Kind::Bit, false) => Self::BinarySensor,
            (Kind::Bit, true) => Self::Switch,
            (Kind::Text, false) => Self::WordSensor,
            (Kind::Text, true) => Self::Text,
            _ if !values::choices(reading).is_empty() => Self::Select,
            _ if has_labels => Self::WordSensor,
            (_, true) if reading.range().is_some() => Self::Number,
            _ => Self::Sensor,
        }
    }

    fn takes_commands(self) -> bool {
        matches!(self, Self::Switch | Self::Number | Self::Select | Self::Text)
    }

    fn is_numeric(self) -> bool {
        matches!(self, Self::Sensor | Self::Number)
    }

    fn word(self) -> &'static str {
        match self {
            Self::BinarySensor => "binary_sensor",
            Self::Switch => "switch",
            Self::Sensor | Self::WordSensor => "sensor",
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
    let (value, component) = (prefix.value(reading), Component::of(reading));
    let device = id(prefix.levels().chain([&*reading.bus]));
    let status = json!({ "topic": prefix.status() });
    let (state, availability) = if reading.is_readable() {
        (value.clone(), json!([status, { "topic": Leaf::Available.under(&value) }]))
    } else {
        // Only a command could make it available again, and an unavailable entity takes none.
        (Leaf::Result.under(&value), json!([status]))
    };
    let mut entity = json!({
        "name": reading.name,
        "unique_id": format!("{device}-{}", id([&*reading.name])),
        "state_topic": state,
        "availability": availability,
        "availability_mode": "all",
        "device": { "identifiers": [device], "name": reading.bus, "model": reading.protocol.to_string() },
        "origin": { "name": "multidrop", "sw_version": env!("CARGO_PKG_VERSION") },
    });
    if component.takes_commands() {
        entity["command_topic"] = Leaf::Set.under(&value).into();
    } else {
        entity["expire_after"] = lifetime(reading).as_secs().into();
    }
    let classes = Classes::of(reading);
    let state_class = classes.state.map(Keyword::word);
    for (key, word) in [
        ("unit_of_measurement", classes.unit),
        ("device_class", classes.device),
        ("state_class", state_class),
    ] {
        if let Some(word) = word {
            entity[key] = word.into();
        }
    }
    if let Some(places) = reading.meaning.places.filter(|_| component == Component::Sensor) {
        entity["suggested_display_precision"] = places.into();
    }
    values::describe(&mut entity, reading, component);
    entity
}
