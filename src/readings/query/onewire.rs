//! 1-Wire readings: a switch, a temperature, or whether any other chip is there.

use std::path::PathBuf;

use super::{Motive, Source, Underway, cannot_be_set};
use crate::line::Instant;
use crate::onewire::{Celsius, Conversion, Latch, Master, Rom, SwitchId, Thermometer};
use crate::panel::{self, Change, Store};
use crate::readings::meaning::{Answer, View};
use crate::readings::panels::BusPanel;
use crate::readings::setting::Setting;
use crate::readings::units;
use crate::report::Report;
use crate::text::Keyword;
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

/// What the key `read` can name.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Temperature,
    Latch,
    Pin,
    Presence,
}

impl Keyword for Part {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("temperature", Self::Temperature),
        ("latch", Self::Latch),
        ("pin", Self::Pin),
        ("presence", Self::Presence),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Question {
    Switch(SwitchId),
    Temperature(Thermometer),
    Presence(Rom),
}

impl Question {
    /// What a device is asked unless `read` says otherwise.
    fn usual_for(device: &str, panel: &BusPanel) -> Result<Self> {
        if let Some(named) = panel.find(device) {
            return named.map(Self::Switch);
        }
        match (device.parse::<SwitchId>(), device.parse::<Rom>()) {
            (Ok(id), _) => Ok(Self::Switch(id)),
            (Err(_), Ok(rom)) if rom.family().is_thermometer() => Ok(Self::Temperature(rom.into())),
            (Err(_), Ok(rom)) => Ok(Self::Presence(rom)),
            (Err(error), Err(_)) => Err(error),
        }
    }

    fn rom(self) -> Rom {
        match self {
            Self::Switch(id) => id.rom(),
            Self::Temperature(Thermometer { rom, .. }) | Self::Presence(rom) => rom,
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
    let usual = fields.required("device", |device| Question::usual_for(device, panel))?;
    let is_bare_thermometer =
        matches!(usual, Question::Temperature(_)) && !VALUE_KEYS.iter().any(|key| fields.has(key));
    let (question, view) = match (usual, fields.optional("read", Part::from_word)?) {
        (Question::Presence(_), None) | (_, Some(Part::Presence)) => {
            (Question::Presence(usual.rom()), View::Presence)
        }
        (Question::Switch(_), None) => (usual, View::Switch),
        (Question::Switch(_), Some(Part::Latch)) => (usual, View::Latch),
        (Question::Switch(_), Some(Part::Pin)) => (usual, View::Pin),
        (Question::Temperature(Thermometer { rom, .. }), None | Some(Part::Temperature)) => {
            let is_never_busy = fields.optional("never-busy", fields::boolean)?.unwrap_or(false);
            (
                Question::Temperature(Thermometer { rom, is_never_busy }),
                units::read_measure(fields, Some(Unit::CELSIUS))?,
            )
        }
        (_, Some(part)) => return Err(fields.blame("read", lacks(usual.rom(), part))),
    };
    if view == View::Presence && usual.rom().family().is_switch() && fields.has("writable") {
        return Err(fields.blame("writable", needs_a_channel(usual.rom())));
    }
    if view == View::Pin && fields.optional("writable", fields::boolean)? == Some(true) {
        let flaw = Error::request("a pin's level cannot be set, only its switch; use read = \"latch\"");
        return Err(fields.blame("writable", flaw));
    }
    let device =
        if let Question::Switch(id) = question { id.to_string() } else { question.rom().to_string() };
    let query =
        Query { question, panel: matches!(view, View::Switch | View::Latch).then(|| panel.path.clone()) };
    Ok(Source { is_bare_thermometer, ..Source::new(super::Query::OneWire(query), device, view) })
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

    pub fn is_same_request(&self, other: &Self) -> bool {
        let questions = (self.question, other.question);
        questions.0 == questions.1
            || matches!(questions, (Question::Temperature(_), Question::Temperature(_)))
    }

    pub fn ask(&self, master: &mut Master) -> Result<Answer> {
        match self.question {
            Question::Switch(id) => master.read_switch(id).map(Answer::Switch),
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

pub(super) fn begin(master: &mut Master, queries: &[&Query]) -> Result<Option<Box<dyn Underway>>> {
    let thermometer =
        |query: &&Query| if let Question::Temperature(chip) = query.question { Some(chip) } else { None };
    let asked: Vec<Thermometer> = queries.iter().filter_map(thermometer).collect();
    if asked.is_empty() {
        return Ok(None);
    }
    // If any reading of a chip says that it is never busy, it is not.
    let mut distinct = asked.clone();
    distinct.sort_by_key(|chip| (chip.rom, !chip.is_never_busy));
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

fn lacks(rom: Rom, part: Part) -> Error {
    if rom.family().is_switch() && part != Part::Temperature {
        return needs_a_channel(rom);
    }
    Error::request(format!("{rom} has no {}", part.word()))
        .with_hint("`multidrop onewire search` says what each device is")
}

fn needs_a_channel(rom: Rom) -> Error {
    Error::request(format!("this needs one switch of {rom}"))
        .with_hint("name its channel in `device`, as ID/A or ID/0")
}
