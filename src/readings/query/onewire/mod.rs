//! 1-Wire readings: a switch, its activity, what a chip measures, or whether any other chip is there.

mod device;

use std::path::PathBuf;

use self::device::{Device, Part, lacks, needs_a_channel, read_sensor};
use super::{Motive, Source, Underway, cannot_be_set};
use crate::line::Instant;
use crate::onewire::{
    Celsius, Conversion, Latch, Master, Nature, QuantityId, Rom, SwitchId, Target, Thermometer,
};
use crate::order::Order;
use crate::panel::{self, Change, Store};
use crate::readings::meaning::{Answer, View};
use crate::readings::panels::BusPanel;
use crate::readings::reading::StateClass;
use crate::readings::setting::Setting;
use crate::readings::units;
use crate::report::Report;
use crate::text::fields::{self, Fields};
use crate::value::{Number, Unit};
use crate::{Error, Result};

/// The keys of a thermometer that is not [bare](crate::readings::Reading::is_bare_thermometer).
const VALUE_KEYS: [&str; 15] = [
    "read",
    "scale",
    "offset",
    "unit",
    "labels",
    "expect",
    "min",
    "max",
    "writable",
    "calibrate",
    "round",
    "deadband",
    "never-busy",
    "device-class",
    "state-class",
];

#[derive(Clone, Debug, PartialEq)]
enum Question {
    Switch(SwitchId),
    /// With the reading's name, since each reading has its own last time.
    Activity(SwitchId, String),
    Temperature(Thermometer),
    Quantity(QuantityId),
    Presence(Rom),
    /// Its path ends in something that we cannot read.
    Refused(Rom, Error),
}

impl Question {
    fn rom(&self) -> Rom {
        match *self {
            Self::Switch(id) | Self::Activity(id, _) => id.rom(),
            Self::Quantity(id) => id.rom(),
            Self::Temperature(Thermometer { rom, .. }) | Self::Presence(rom) | Self::Refused(rom, _) => rom,
        }
    }

    /// As rows show it.
    fn device(&self) -> String {
        match self {
            Self::Switch(id) | Self::Activity(id, _) => id.to_string(),
            Self::Quantity(id) => id.to_string(),
            Self::Temperature(_) | Self::Presence(_) | Self::Refused(..) => self.rom().to_string(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::readings) struct Query {
    question: Question,
    /// The panel that a change obeys. `None` if this is not the reading of a latch.
    panel: Option<PathBuf>,
}

pub(super) fn read(fields: &mut Fields, panel: &BusPanel) -> Result<Source> {
    let Device { target, part, flaw } = device::read(fields, panel)?;
    let is_bare_thermometer = matches!(target, Target::Thermometer(_))
        && flaw.is_none()
        && !VALUE_KEYS.iter().any(|key| fields.has(key));
    let (question, view) = match (target, part) {
        (Target::Chip(_), None) | (_, Some(Part::Presence)) => {
            (Question::Presence(target.rom()), View::Presence)
        }
        (Target::Channels(rom), None) => return Err(fields.blame("device", needs_a_channel(rom))),
        (Target::Switch(id), None) => (Question::Switch(id), View::Switch),
        (Target::Switch(id), Some(Part::Latch)) => (Question::Switch(id), View::Latch),
        (Target::Switch(id), Some(Part::Pin)) => (Question::Switch(id), View::Pin),
        (Target::Activity(id), None) | (Target::Switch(id) | Target::Activity(id), Some(Part::Activity)) => {
            id.expect_activity().map_err(|error| fields.blame("read", error))?;
            (Question::Activity(id, fields.required("name", fields::text)?), View::Activity)
        }
        (Target::Thermometer(rom), None | Some(Part::Temperature)) => {
            let is_never_busy = fields.optional("never-busy", fields::boolean)?.unwrap_or(false);
            (
                Question::Temperature(Thermometer { rom, is_never_busy }),
                units::read_measure(fields, Some(Unit::CELSIUS))?,
            )
        }
        (Target::Quantity(id), None) => {
            let native = id.nature().unit().and_then(Unit::with_symbol);
            (Question::Quantity(read_sensor(fields, id)?), units::read_measure(fields, native)?)
        }
        (_, Some(part)) => return Err(fields.blame("read", lacks(target, part))),
    };
    if view == View::Presence && target.rom().family().is_switch() && fields.has("writable") {
        return Err(fields.blame("writable", needs_a_channel(target.rom())));
    }
    if view == View::Pin && fields.optional("writable", fields::boolean)? == Some(true) {
        let flaw = Error::request("a pin's level cannot be set, only its switch; use read = \"latch\"");
        return Err(fields.blame("writable", flaw));
    }
    if let Some(flaw) = &flaw {
        log::warn!("this reading will fail: {}", flaw.on_one_line());
    }
    let question = flaw.map_or(question, |flaw| Question::Refused(target.rom(), flaw));
    let device = question.device();
    let nature = if let Question::Quantity(id) = question { Some(id.nature()) } else { None };
    let state_class = (nature == Some(Nature::Total)).then_some(StateClass::TotalIncreasing);
    let device_class = nature.and_then(Nature::device_class);
    let query =
        Query { question, panel: matches!(view, View::Switch | View::Latch).then(|| panel.path.clone()) };
    Ok(Source {
        is_bare_thermometer,
        state_class,
        device_class,
        ..Source::new(super::Query::OneWire(query), device, view)
    })
}

impl Query {
    pub fn rom(&self) -> Rom {
        self.question.rom()
    }

    pub fn switch(&self) -> Option<SwitchId> {
        if let Question::Switch(id) = self.question { Some(id) } else { None }
    }

    pub fn output(&self) -> Option<SwitchId> {
        self.switch().filter(|_| self.panel.is_some())
    }

    pub fn into_presence(self) -> Self {
        Self { question: Question::Presence(self.rom()), panel: None }
    }

    /// Activity is used up by reading it, and a refusal would only come again.
    pub fn is_repeatable(&self) -> bool {
        !matches!(self.question, Question::Activity(..) | Question::Refused(..))
    }

    pub fn is_same_request(&self, other: &Self) -> bool {
        let questions = (&self.question, &other.question);
        questions.0 == questions.1
            || matches!(questions, (Question::Temperature(_), Question::Temperature(_)))
    }

    pub fn ask(&self, master: &mut Master) -> Result<Answer> {
        match self.question {
            Question::Switch(id) => master.read_switch(id).map(Answer::Switch),
            Question::Activity(id, ref name) => {
                Ok(Answer::Measure(master.take_activity(id, name)?.into(), Report::default()))
            }
            Question::Quantity(id) => {
                let value = read_quantity(master, id)?;
                Ok(Answer::Measure(value, Report::quantity(id.nature(), value)))
            }
            Question::Refused(_, ref flaw) => Err(flaw.clone()),
            Question::Presence(rom) => master.is_present(rom).map(Answer::Presence),
            Question::Temperature(thermometer) => {
                let conversion = master.start_conversion(&[thermometer])?;
                answer_of(thermometer.rom, &master.collect(conversion)?)
            }
        }
    }

    pub fn change(&self, master: &mut Master, setting: &Setting, motive: Motive) -> Result<Answer> {
        let id = self.output().ok_or_else(cannot_be_set)?;
        let latch = if setting.is_on() { Latch::On } else { Latch::Off };
        let change = if motive == Motive::Return { Change::ToSafety(latch) } else { Change::To(latch) };
        panel::switch(&Store::at(self.panel.as_deref()), master, id, change).map(Answer::Switch)
    }
}

pub(crate) fn read_quantity(master: &mut Master, id: QuantityId) -> Result<Number> {
    Number::new(master.read_quantity(id)?).ok_or_else(|| Error::damage(format!("{id} is no number")))
}

pub(super) fn begin(master: &mut Master, queries: &[&Query]) -> Result<Option<Box<dyn Underway>>> {
    let thermometer =
        |query: &&Query| if let Question::Temperature(chip) = query.question { Some(chip) } else { None };
    let asked: Vec<Thermometer> = queries.iter().filter_map(thermometer).collect();
    if asked.is_empty() {
        return Ok(None);
    }
    // If any reading of a chip says that it is never busy, it is not.
    let mut distinct = asked.clone();
    distinct.order_by_key(|chip| (chip.rom, !chip.is_never_busy));
    distinct.dedup_by_key(|chip| chip.rom);
    Ok(Some(Box::new(Converting { conversion: master.start_conversion(&distinct)?, asked })))
}

struct Converting {
    conversion: Conversion,
    asked: Vec<Thermometer>,
}

impl Underway for Converting {
    fn due(&self) -> Instant {
        self.conversion.due()
    }

    fn is_done(&mut self, master: &mut super::Master) -> Result<bool> {
        master.onewire()?.is_converted(&mut self.conversion)
    }

    fn collect(self: Box<Self>, master: &mut super::Master) -> Result<Vec<Result<Answer>>> {
        let temperatures = master.onewire()?.collect(self.conversion)?;
        Ok(self.asked.iter().map(|chip| answer_of(chip.rom, &temperatures)).collect())
    }
}

fn answer_of(rom: Rom, temperatures: &[(Rom, Result<Celsius>)]) -> Result<Answer> {
    let found =
        temperatures.iter().find(|(other, _)| *other == rom).map(|(_, found)| found.clone()).transpose()?;
    let celsius = found.and_then(|Celsius(degrees)| Number::new(degrees));
    let celsius = celsius.ok_or_else(|| Error::damage(format!("{rom} gave no temperature")))?;
    Ok(Answer::Measure(celsius, Report::default().with("celsius", celsius)))
}
