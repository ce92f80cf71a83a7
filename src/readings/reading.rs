//! One named reading.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use super::query::source::{Source, cannot_be_set};
use super::query::{DeviceId, Query};
use super::values::expect::Expectation;
use super::values::meaning::{Kind, Meaning, Observation, StateClass};
use super::values::setting::{Bounds, Setting};
use crate::outputs::OutputId;
use crate::panel::Store;
use crate::text::fields::Fields;
use crate::text::{Keyword, duration, fields};
use crate::value::Number;
use crate::{Error, Protocol, Result};

const MAKE_IT_WRITABLE: &str = "if it should be, give it writable = true in the file";
const WHAT_CAN_BE_SET: &str = "only PORTA and TRISA, a 1-Wire switch, a PBUS reading with a write-command, or an \
    ISR or AN10250 one with read = \"none\" can be set";

/// Tells a reading from the others of its file. It stays the same through a reload that does not change the
/// reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ReadingId(pub usize);

impl ReadingId {
    pub fn is_among(self, readings: &[Arc<Reading>]) -> bool {
        readings.iter().any(|reading| reading.id == self)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    pub id: ReadingId,
    pub protocol: Protocol,
    pub bus: String,
    pub name: String,
    /// The device as rows show it: a number or an id.
    pub device: serde_json::Value,
    pub period: Duration,
    pub meaning: Meaning,
    pub expect: Option<Expectation>,
    pub writable: bool,
    pub safe: Option<Setting>,
    /// How long any value but the safe one may stand.
    pub hold: Option<Duration>,
    pub device_class: Option<String>,
    pub state_class: Option<StateClass>,
    /// Whether it is a thermometer with no key about its value, such as `unit`. Older files use such a
    /// reading to see whether the chip is present, so that is what the rows of `poll` show.
    pub is_bare_thermometer: bool,
    /// The switch panel that its bus obeys, if the protocol has any. Its file need not exist.
    pub panel: Option<Store>,
    pub(super) query: Query,
    /// The outputs that setting it would change, whether or not this file lets it be set.
    pub(super) outputs: Vec<OutputId>,
    /// The port, as the file or `-s` names it. A reading on another port is another reading.
    port: String,
    deadband: Option<Number>,
    bounds: Bounds,
}

/// What a reading inherits from its bus.
pub(super) struct BusDefaults<'a> {
    pub protocol: Protocol,
    pub bus: &'a str,
    pub port: &'a str,
    pub period: Duration,
    pub panel: Option<Store>,
}

impl Reading {
    pub(super) fn read(
        defaults: &BusDefaults,
        id: ReadingId,
        name: String,
        source: Source<Query>,
        fields: &mut Fields,
    ) -> Result<Self> {
        let meaning = Meaning::read(source.view, fields)?;
        let writable = fields.optional("writable", |text| match fields::boolean(text)? {
            true if !source.query.can_be_set() => Err(cannot_be_set().with_hint(WHAT_CAN_BE_SET)),
            writable => Ok(writable),
        })?;
        let deadband = |text: &str| match meaning.numeric(text)? {
            band if band.get() < 0.0 => Err(Error::request("a deadband cannot be negative")),
            band => Ok(band),
        };
        let usual_class = source.device_class.filter(|_| meaning.is_in_native_unit()).map(str::to_owned);
        let mut reading = Self {
            id,
            protocol: defaults.protocol,
            bus: defaults.bus.to_owned(),
            name,
            device: source.device,
            period: fields.optional("every", duration::parse)?.unwrap_or(defaults.period),
            expect: fields.optional("expect", |text| Expectation::parse(text, &meaning))?,
            writable: writable.unwrap_or(false),
            safe: None,
            hold: None,
            device_class: fields
                .optional("device-class", |text| Ok(text.trim().to_lowercase()))?
                .or(usual_class),
            state_class: fields
                .optional("state-class", StateClass::from_word)?
                .or(source.state_class.filter(|_| meaning.rises_from_zero())),
            is_bare_thermometer: source.is_bare_thermometer,
            panel: defaults.panel.clone(),
            outputs: source.query.outputs(),
            query: source.query,
            port: defaults.port.to_owned(),
            deadband: fields.optional("deadband", deadband)?,
            bounds: Bounds::read(fields, &meaning)?,
            meaning,
        };
        reading.safe = fields.optional("safe", |text| reading.setting(text))?;
        reading.hold = fields.optional("hold", duration::parse)?;
        match reading.contradiction(fields) {
            Some((key, flaw)) => Err(fields.blame(key, Error::request(flaw))),
            None => Ok(reading),
        }
    }

    /// A key that cannot go with the others, and why.
    fn contradiction(&self, fields: &Fields) -> Option<(&'static str, &'static str)> {
        Some(if self.hold.is_some() && self.safe.is_none() {
            ("hold", "this needs the value to return to, such as safe = \"off\"")
        } else if self.hold == Some(Duration::ZERO) {
            ("hold", "a hold of 0 would let no value stand; give a time, such as \"2m\"")
        } else if self.writable && fields.has("calibrate") {
            ("calibrate", "this corrects what a sensor measures, so it is not for a writable reading")
        } else if self.is_events() && self.deadband.is_some() {
            ("deadband", "every event is reported, however like the last it is")
        } else if !self.is_readable() && !self.writable {
            ("read", "a value that is never read needs writable = true")
        } else if !self.is_readable() && self.expect.is_some() {
            ("expect", "nothing can be expected of a value that is never read")
        } else {
            return None;
        })
    }

    pub fn device_id(&self) -> DeviceId {
        self.query.device()
    }

    /// Whether its device is on a branch of a 1-Wire coupler, where no search finds it.
    pub fn is_behind_coupler(&self) -> bool {
        matches!(&self.query, Query::OneWire(query) if query.is_behind_coupler())
    }

    /// Whether the file alone shows that it is likely to fail. Loading the file has warned of that.
    pub fn is_likely_to_fail(&self) -> bool {
        matches!(&self.query, Query::OneWire(query) if query.is_likely_to_fail())
    }

    /// False for a value that is only set.
    pub fn is_readable(&self) -> bool {
        self.query.is_readable()
    }

    /// Whether an extra attempt, beyond the schedule, does no harm.
    pub fn is_repeatable(&self) -> bool {
        self.query.is_repeatable()
    }

    /// Whether it may be read ahead of its schedule when its value may have changed. A value with `safe` may,
    /// whatever the command that reads it, since otherwise it could stay unsafe.
    pub fn may_be_read_early(&self) -> bool {
        self.is_repeatable() || self.safe.is_some()
    }

    /// Whether its device can be asked if it is there, without taking the reading.
    pub fn has_probe(&self) -> bool {
        self.query.has_probe()
    }

    /// Whether one exchange serves both readings.
    pub fn shares_exchange_with(&self, other: &Self) -> bool {
        let are_typed = self.meaning.is_typed() && other.meaning.is_typed();
        self.id == other.id || self.query.shares_exchange_with(&other.query, are_typed)
    }

    /// Whether it has `read = "events"`. It then has no state, and two equal values are two events.
    pub fn is_events(&self) -> bool {
        self.query.event_source().is_some()
    }

    /// Whether its events come unasked, so that the port must be listened to.
    pub fn is_listened_for(&self) -> bool {
        self.query.own_address().is_some()
    }

    /// Whether it takes many transactions, between which other work can have the bus.
    pub fn takes_steps(&self) -> bool {
        self.query.takes_steps()
    }

    /// Warns if setting it may clear the other bits of its register.
    pub fn warn_of_bare_bit(&self) {
        if self.writable && matches!(&self.query, Query::Pbus(query) if query.sends_a_bare_bit()) {
            log::warn!(
                "{} is set by sending only 0 or 1, which clears the other bits if its write-command takes the whole \
                 register; give it write-data = [\"REPLY\"] to keep them, or [\"VALUE\"] if this is right",
                self.name
            );
        }
    }

    /// The same reading, with what `test` expects of it replaced.
    pub fn expecting(&self, text: &str) -> Result<Self> {
        let expect = Expectation::parse(text, &self.meaning).map_err(|error| error.about(&self.name))?;
        Ok(Self { expect: Some(expect), ..self.clone() })
    }

    /// Whether `new` is worth reporting after `last`.
    pub fn is_change(&self, last: &Observation, new: &Observation) -> bool {
        match (self.deadband, last.number, new.number) {
            (Some(band), Some(last), Some(new)) => last != new && last.distance(new) >= band,
            _ => last.text != new.text,
        }
    }

    /// Checks a value for `set`. Nothing is sent.
    pub fn setting(&self, text: &str) -> Result<Setting> {
        if !self.writable {
            let cure = if self.query.can_be_set() { MAKE_IT_WRITABLE } else { WHAT_CAN_BE_SET };
            return Err(Error::request(format!("{} is not writable", self.name)).with_hint(cure));
        }
        let setting = Setting::parse(text, &self.meaning, self.bounds);
        setting
            .and_then(|setting| self.query.check(&setting).map(|()| setting))
            .map_err(|error| error.about(&self.name))
    }

    /// Checks the time for `set --for`, against the shortest `hold` of the reading's outputs.
    pub(super) fn check_duration(&self, span: Duration, hold: Option<Duration>) -> Result<()> {
        let name = &self.name;
        match hold {
            Some(hold) if span > hold => Err(Error::request(format!(
                "--for is longer than the hold of {name}, which is {}",
                duration::show(hold)
            ))),
            _ if !self.is_readable() && self.safe.is_none() => {
                Err(Error::request(format!("{name} cannot be read, so the value to return to is unknown"))
                    .with_hint("give it that value in the file, such as safe = \"off\""))
            }
            _ => Ok(()),
        }
    }

    /// Whether it has a `min` or `max` although it is not writable. The user probably meant `expect`.
    pub fn has_unused_bounds(&self) -> bool {
        !self.writable && self.expect.is_none() && self.bounds != Bounds::default()
    }

    /// The lowest and highest numbers that `set` takes. `None` if it takes none.
    pub fn range(&self) -> Option<RangeInclusive<Number>> {
        self.bounds.range(&self.meaning)
    }

    /// The distance between the numbers that `set` takes. `None` for text or a float.
    pub fn step(&self) -> Option<Number> {
        self.meaning.layout().step()
    }

    /// Whether a newer command replaces one that is still waiting. For a bit it does not, since each on and
    /// off matters.
    pub fn takes_only_the_latest(&self) -> bool {
        self.meaning.kind() != Kind::Bit
    }
}
