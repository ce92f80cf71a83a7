//! One named reading.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::expect::Expectation;
use super::meaning::{Kind, Meaning, View};
use super::setting::{Bounds, Setting};
use crate::text::duration;
use crate::text::fields::{self, Fields};
use crate::value::Number;
use crate::{Error, Protocol, Result};

const MAKE_IT_WRITABLE: &str = "if it should be, give it writable = true in the file";
const WHAT_CAN_BE_SET: &str =
    "only PORTA and TRISA, a 1-Wire switch, or a PBUS reading with a write-command can be set";

/// A reading's place in its file, counted over all buses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ReadingId(pub usize);

/// What a protocol makes of a reading's keys.
pub(super) struct Source {
    /// As rows show it: a number or an id.
    pub device: serde_json::Value,
    pub view: View,
    /// Whether the protocol has a way to set it.
    pub can_be_set: bool,
    pub is_bare_thermometer: bool,
}

impl Source {
    pub fn new(device: impl Into<serde_json::Value>, view: View) -> Self {
        Self { device: device.into(), view, can_be_set: false, is_bare_thermometer: false }
    }
}

/// What to ask a thermometer whose reading has no key that speaks of a value. Older files name one like
/// that to see whether it is present, so that is what the rows of `poll` say of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum BareThermometers {
    #[default]
    Temperature,
    /// For when the temperature would be shown nowhere.
    Presence,
}

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub protocol: Protocol,
    pub bus: String,
    pub name: String,
    pub device: serde_json::Value,
    pub period: Duration,
    pub meaning: Meaning,
    pub expect: Option<Expectation>,
    pub writable: bool,
    /// See [`BareThermometers`].
    pub is_bare_thermometer: bool,
    can_be_set: bool,
    bounds: Bounds,
}

/// What a reading has from its bus.
pub(super) struct Home<'a> {
    pub protocol: Protocol,
    pub bus: &'a str,
    pub period: Duration,
}

impl Reading {
    pub(super) fn read(home: &Home, name: String, source: Source, fields: &mut Fields) -> Result<Self> {
        let meaning = read_meaning(source.view, fields)?;
        let writable = fields.optional("writable", |text| match fields::boolean(text)? {
            true if !source.can_be_set => Err(cannot_be_set()),
            writable => Ok(writable),
        })?;
        Ok(Self {
            protocol: home.protocol,
            bus: home.bus.to_owned(),
            name,
            device: source.device,
            period: fields.optional("every", duration::parse)?.unwrap_or(home.period),
            expect: fields.optional("expect", |text| Expectation::parse(text, &meaning))?,
            writable: writable.unwrap_or(false),
            is_bare_thermometer: source.is_bare_thermometer,
            can_be_set: source.can_be_set,
            bounds: Bounds::read(fields, &meaning)?,
            meaning,
        })
    }

    /// Checks a value for `set`. Nothing is sent.
    pub fn setting(&self, text: &str) -> Result<Setting> {
        if !self.writable {
            let cure = if self.can_be_set { MAKE_IT_WRITABLE } else { WHAT_CAN_BE_SET };
            return Err(Error::request(format!("{} is not writable", self.name)).with_hint(cure));
        }
        Setting::parse(text, &self.meaning, self.bounds).map_err(|error| error.about(&self.name))
    }

    /// Whether it has a `min` or `max` that limits nothing, and so was probably meant as an `expect`.
    pub fn has_idle_bounds(&self) -> bool {
        !self.writable && self.expect.is_none() && self.bounds != Bounds::default()
    }

    /// The numbers that `set` takes. `None` for text, or a float that lacks `min` or `max`.
    pub fn range(&self) -> Option<RangeInclusive<Number>> {
        self.bounds.range(&self.meaning)
    }

    /// The distance between the numbers that `set` takes. `None` for text or a float.
    pub fn step(&self) -> Option<Number> {
        self.meaning.layout().step()
    }
}

fn read_meaning(view: View, fields: &mut Fields) -> Result<Meaning> {
    let mut labels: Vec<String> = Vec::new();
    fields.list("labels", |text| add_label(&mut labels, text))?;
    let view = match view {
        View::Switch if !labels.is_empty() => View::Latch,
        view => view,
    };
    let unit = fields.optional("unit", |text| Ok(text.trim().to_owned()))?;
    let usual_unit = (matches!(view, View::Temperature(_)) && !fields.has("scale")).then(|| "°C".to_owned());
    let meaning = Meaning { view, unit: unit.or(usual_unit).filter(|unit| !unit.is_empty()), labels };
    let flaw = match (meaning.kind(), meaning.labels.len()) {
        (Kind::Text, 1..) => "labels stand for numbers, so say what the data holds, such as as = \"u8\"",
        (Kind::Bit, 1 | 3..) => "give two labels, for 0 and for 1",
        _ => return Ok(meaning),
    };
    Err(fields.blame("labels", Error::request(flaw)))
}

fn add_label(labels: &mut Vec<String>, text: &str) -> Result<()> {
    let label = text.trim();
    if label.is_empty() {
        return Err(Error::request("a label may not be empty"));
    }
    if labels.iter().any(|other| other.to_lowercase() == label.to_lowercase()) {
        return Err(Error::request(format!("{label} is used twice")));
    }
    labels.push(label.to_owned());
    Ok(())
}

fn cannot_be_set() -> Error {
    Error::request("this reading cannot be set").with_hint(WHAT_CAN_BE_SET)
}
