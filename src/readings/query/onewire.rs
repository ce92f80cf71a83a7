//! 1-Wire readings: a switch, a temperature, or whether any other chip is there.

use super::driver::{Asker, Underway};
use crate::line::Instant;
use crate::onewire::{Celsius, Conversion, Latch, Master, Rom, SwitchId, Thermometer};
use crate::panel::{self, Change, Store};
use crate::readings::meaning::{Answer, View};
use crate::readings::reading::{BareThermometers, Source};
use crate::readings::setting::Setting;
use crate::text::Keyword;
use crate::text::fields::{self, Fields};
use crate::value::{Number, Scale};
use crate::{Error, Result};

const VALUE_KEYS: [&str; 9] =
    ["read", "scale", "offset", "unit", "labels", "expect", "min", "max", "writable"];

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

#[derive(Clone, Copy, PartialEq)]
pub(in crate::readings) enum Question {
    Switch(SwitchId),
    Temperature(Rom),
    Presence(Rom),
}

impl Question {
    /// What a device is asked unless `read` says otherwise.
    fn usual_for(device: &str) -> Result<Self> {
        match (device.parse::<SwitchId>(), device.parse::<Rom>()) {
            (Ok(id), _) => Ok(Self::Switch(id)),
            (Err(_), Ok(rom)) if rom.family().is_thermometer() => Ok(Self::Temperature(rom)),
            (Err(_), Ok(rom)) => Ok(Self::Presence(rom)),
            (Err(error), Err(_)) => Err(error),
        }
    }

    fn rom(self) -> Rom {
        match self {
            Self::Switch(id) => id.rom(),
            Self::Temperature(rom) | Self::Presence(rom) => rom,
        }
    }
}

impl Asker for Master {
    type Question = Question;

    fn question(fields: &mut Fields, bare: BareThermometers) -> Result<(Question, Source)> {
        let usual = fields.required("device", Question::usual_for)?;
        let is_bare_thermometer =
            matches!(usual, Question::Temperature(_)) && !VALUE_KEYS.iter().any(|key| fields.has(key));
        let presence = (is_bare_thermometer && bare == BareThermometers::Presence).then_some(Part::Presence);
        let (question, view) = match (usual, fields.optional("read", Part::from_word)?.or(presence)) {
            (Question::Presence(_), None) | (_, Some(Part::Presence)) => {
                (Question::Presence(usual.rom()), View::Presence)
            }
            (Question::Switch(_), None) => (usual, View::Switch),
            (Question::Switch(_), Some(Part::Latch)) => (usual, View::Latch),
            (Question::Switch(_), Some(Part::Pin)) => (usual, View::Pin),
            (Question::Temperature(_), None | Some(Part::Temperature)) => {
                (usual, View::Temperature(read_scale(fields)?))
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
        let can_be_set = matches!(view, View::Switch | View::Latch);
        Ok((question, Source { can_be_set, is_bare_thermometer, ..Source::new(device, view) }))
    }

    fn is_same_request(one: &Question, other: &Question) -> bool {
        one == other || matches!((one, other), (Question::Temperature(_), Question::Temperature(_)))
    }

    fn ask(&mut self, question: &Question) -> Result<Answer> {
        match *question {
            Question::Switch(id) => self.read_switch(id).map(Answer::Switch),
            Question::Presence(rom) => self.is_present(rom).map(Answer::Presence),
            Question::Temperature(rom) => answer_of(rom, &self.temperatures(&[rom])?),
        }
    }

    fn begin(&mut self, questions: &[&Question]) -> Result<Option<Box<dyn Underway<Self>>>> {
        let Some(Question::Temperature(_)) = questions.first() else { return Ok(None) };
        let asked: Vec<Rom> = questions.iter().map(|question| question.rom()).collect();
        let mut distinct = asked.clone();
        distinct.sort();
        distinct.dedup();
        Ok(Some(Box::new(Converting {
            conversion: self
                .start_conversion(&distinct.into_iter().map(Thermometer::from).collect::<Vec<_>>())?,
            asked,
        })))
    }

    fn change(&mut self, question: &Question, setting: &Setting, panel: &Store) -> Result<Answer> {
        let &Question::Switch(id) = question else { return Err(Error::request("only a switch can be set")) };
        let latch = if setting.is_on() { Latch::On } else { Latch::Off };
        panel::switch(panel, self, id, Change::To(latch)).map(Answer::Switch)
    }
}

struct Converting {
    conversion: Conversion,
    asked: Vec<Rom>,
}

impl Underway<Master> for Converting {
    fn due(&self) -> Instant {
        self.conversion.due()
    }

    fn is_done(&mut self, master: &mut Master) -> Result<bool> {
        master.is_converted(&mut self.conversion)
    }

    fn collect(self: Box<Self>, master: &mut Master) -> Result<Vec<Result<Answer>>> {
        let temperatures = master.collect(self.conversion)?;
        Ok(self.asked.iter().map(|&rom| answer_of(rom, &temperatures)).collect())
    }
}

fn answer_of(rom: Rom, temperatures: &[(Rom, Result<Celsius>)]) -> Result<Answer> {
    let found =
        temperatures.iter().find(|(other, _)| *other == rom).map(|(_, found)| found.clone()).transpose()?;
    let celsius = found.and_then(|Celsius(degrees)| Number::new(degrees));
    celsius.map(Answer::Celsius).ok_or_else(|| Error::damage(format!("{rom} gave no temperature")))
}

fn read_scale(fields: &mut Fields) -> Result<Scale> {
    let given = (fields.optional("scale", str::parse)?, fields.optional("offset", str::parse)?);
    let unit = fields.optional("unit", |text| Ok(text.trim().trim_start_matches('°').to_lowercase()))?;
    // A unit that the number does not follow would make a false temperature.
    let (factor, offset) = match (unit.as_deref(), given) {
        (Some("f" | "degf" | "℉" | "fahrenheit"), (None, None)) => (Number::new(1.8), Number::new(32.0)),
        (Some("f" | "degf" | "℉" | "fahrenheit"), (None, Some(_))) => {
            let flaw = "this replaces the conversion to Fahrenheit; give scale = 1.8 too, and add 32 to it";
            return Err(fields.blame("offset", Error::request(flaw)));
        }
        (Some("k" | "kelvin"), (None, None)) => (None, Number::new(273.15)),
        _ => given,
    };
    Scale::new(factor, offset).map_err(|error| fields.blame("scale", error))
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
