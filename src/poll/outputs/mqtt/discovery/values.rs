//! What an entity offers and shows, and the templates that turn its values into ours and back.
//!
//! Home Assistant never learns that a command was refused, so all that an entity offers must be settable. And
//! it ignores a state that it could not have set, so a template turns that into `None`, which is unknown.

use serde_json::{Value, json};

use super::Component;
use crate::ErrorKind;
use crate::readings::{Kind, Reading};
use crate::value::Number;

/// It refuses a number with a finer step.
const FINEST_STEP: f64 = 0.001;
/// A 32-bit float holds every whole number up to this, and any of six digits beyond it.
const EXACT_FLOATS: u32 = 1 << f32::MANTISSA_DIGITS;
/// With the zero bytes round it, this still fits in a command.
const LONGEST_TEXT: usize = 254;

pub(super) fn describe(entity: &mut Value, reading: &Reading, component: Component) {
    let shown = match component {
        Component::BinarySensor | Component::Switch => describe_bit(entity, reading, component),
        Component::Sensor => {
            (reading.meaning.kind() == Kind::Register).then(|| as_decimal(reading).to_owned())
        }
        Component::WordSensor => Some("'(None)' if value == 'None' else value".to_owned()),
        Component::Number => describe_number(entity, reading),
        Component::Select => Some(describe_choice(entity, reading)),
        Component::Text => Some(describe_text(entity, reading)),
    };
    if !reading.is_readable() {
        entity["value_template"] = from_result(shown.as_deref().unwrap_or("value"), component).into();
    } else if let Some(shown) = shown {
        entity["value_template"] = template(&shown);
    }
}

fn template(expression: &str) -> Value {
    format!("{{{{ {expression} }}}}").into()
}

/// A value that is never read shows what its device last acknowledged. A command that was not sent changes
/// nothing, and after any other failure the value is unknown.
fn from_result(shown: &str, component: Component) -> String {
    let unsent = json!([ErrorKind::Request, ErrorKind::Busy, ErrorKind::Superseded].map(ErrorKind::word));
    // To a text, the empty one and `None` are values like any other.
    let (same, unknown) =
        if component == Component::Text { ("{{ this.state }}", "unknown") } else { ("", "None") };
    format!(
        "{{% if value_json.ok %}}{{% set value = value_json.label | default(value_json.value) | string %}}\
         {{{{ {shown} }}}}{{% elif value_json.error in {unsent} %}}{same}{{% else %}}{unknown}{{% endif %}}"
    )
}

fn describe_bit(entity: &mut Value, reading: &Reading, component: Component) -> Option<String> {
    let [off, on] = [false, true].map(|bit| reading.meaning.word_for(bit.into()));
    entity["payload_off"] = off.as_str().into();
    entity["payload_on"] = on.as_str().into();
    if component != Component::Switch || (off != "None" && on != "None") {
        return None;
    }
    entity["state_off"] = "False".into();
    entity["state_on"] = "True".into();
    Some(format!("value == {}", json!(on)))
}

fn as_decimal(reading: &Reading) -> &'static str {
    if reading.meaning.kind() == Kind::Register { "value | int(base=16)" } else { "value" }
}

fn describe_number(entity: &mut Value, reading: &Reading) -> Option<String> {
    let (min, max) = reading.range()?.into_inner();
    entity["min"] = min.into();
    entity["max"] = max.into();
    entity["step"] = reading.step().map_or(Number::new(FINEST_STEP), offered_step).into();
    entity["mode"] = "box".into();
    // `round` can take a value that is within the range just out of it.
    let [low, high] = [min, max].map(|end| reading.meaning.places.map_or(end, |places| end.rounded(places)));
    // Python compares a huge whole number exactly, so the ends are written as JSON has them.
    let [min, max, low, high] = [min, max, low, high].map(Value::from);

    // A number that was converted from the user's unit comes unrounded.
    let storable = match reading.step() {
        Some(step) => format!("{min} + ((value - {min}) / {step}) | round * {step}"),
        None => format!("value if value | abs <= {EXACT_FLOATS} else '%.6g' | format(value) | float"),
    };
    // The digits that are cut are only the noise of the sum.
    entity["command_template"] =
        template(&format!("'%.15g' | format([{min}, [{storable}, {max}] | min] | max)"));

    let value = as_decimal(reading);
    Some(format!(
        "{min} if {value} | float == {low} else {max} if {value} | float == {high} \
         else {value} if {min} < {value} | float < {max} else 'None'"
    ))
}

/// The least multiple of the reading's step that Home Assistant takes.
fn offered_step(step: Number) -> Option<Number> {
    const NOISE: f64 = 1e-9;
    if step.get() >= FINEST_STEP {
        return Some(step);
    }
    let multiple = (FINEST_STEP / step.get() - NOISE).ceil();
    Number::new(FINEST_STEP.max(multiple * step.get())).map(|step| step.rounded(15))
}

/// The labels that `min`, `max` and the type allow.
pub(super) fn choices(reading: &Reading) -> Vec<&str> {
    reading.meaning.labels.iter().map(String::as_str).filter(|label| reading.setting(label).is_ok()).collect()
}

fn describe_choice(entity: &mut Value, reading: &Reading) -> String {
    let labels = choices(reading);
    let options: Vec<String> = labels.iter().map(|label| option(label, &labels)).collect();
    let (labels, options) = (json!(labels), json!(options));
    if labels != options {
        entity["command_template"] = template(&format!("{labels}[{options}.index(value)]"));
    }
    let shown = format!("{options}[{labels}.index(value)] if value in {labels} else 'None'");
    entity["options"] = options;
    shown
}

/// A select takes `none`, in any letter case, for unknown.
fn option(label: &str, labels: &[&str]) -> String {
    let mut option = label.to_owned();
    while label.eq_ignore_ascii_case("none") && labels.contains(&&*option) {
        option = format!("({option})");
    }
    option
}

fn describe_text(entity: &mut Value, reading: &Reading) -> String {
    let fits = |length: &usize| reading.setting(&"x".repeat(*length)).is_ok();
    let max = (0..=LONGEST_TEXT).rfind(fits).unwrap_or_default();
    entity["min"] = 0.into();
    entity["max"] = max.into();
    // An empty command is refused, and a template's spaces are trimmed. Zero bytes guard against both.
    entity["command_template"] =
        template(r"value if value and value == value | trim else '\0' ~ value ~ '\0'");
    format!("value[:{max}]")
}
