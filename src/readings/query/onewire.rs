//! 1-Wire readings: a switch, its activity or presses, what a chip measures, or whether any other chip is there.

use std::path::PathBuf;

use super::bus_panel::BusPanel;
use super::onewire_keys;
use super::onewire_keys::{Device, Part, lacks, needs_a_channel, read_sensor};
use super::source::{Source, cannot_be_set};
use crate::line::Instant;
use crate::onewire::switches::activity;
use crate::onewire::{
    Adapter, AdapterSource, Branch, Celsius, Conversion, Latch, Level, Master, Nature, QuantityId, Rom,
    State, SwitchId, Target, Thermometer, switches, temperature,
};
use crate::outputs::Intent;
use crate::panel::Store;
use crate::readings::values::batch::{Batch, Item};
use crate::readings::values::meaning;
use crate::readings::values::meaning::{Answer, StateClass, View};
use crate::readings::values::setting::Setting;
use crate::report::{Field, Report};
use crate::text::fields::Fields;
use crate::text::{fields, join};
use crate::value::{Number, Unit};
use crate::{Error, Result, panel};

/// A thermometer with any of these keys is not [bare](crate::readings::Reading::is_bare_thermometer).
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
    /// With the reading's name, since each reading has its own record of what it last saw.
    Activity(SwitchId, String),
    /// With the level of a button that is held.
    Presses(SwitchId, Level),
    Temperature(Thermometer),
    Quantity(QuantityId),
    Presence(Rom),
    /// The device's path ends in something that we cannot read, so the reading always fails with this error.
    Refused(Rom, Error),
}

impl Question {
    fn rom(&self) -> Rom {
        match *self {
            Self::Switch(id) | Self::Activity(id, _) | Self::Presses(id, _) => id.rom(),
            Self::Quantity(id) => id.rom(),
            Self::Temperature(Thermometer { rom, .. }) | Self::Presence(rom) | Self::Refused(rom, _) => rom,
        }
    }

    fn is_of_a_pin(&self) -> bool {
        matches!(self, Self::Switch(_) | Self::Activity(..) | Self::Presses(..))
    }

    /// The device as rows show it.
    fn device(&self) -> String {
        match self {
            Self::Switch(id) | Self::Activity(id, _) | Self::Presses(id, _) => id.to_string(),
            Self::Quantity(id) => id.to_string(),
            Self::Temperature(_) | Self::Presence(_) | Self::Refused(..) => self.rom().to_string(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Query {
    question: Question,
    /// Set if the device's path goes through a coupler.
    branch: Option<Branch>,
    /// The panel that a change obeys. `None` if this is not the reading of a latch.
    panel: Option<PathBuf>,
}

pub(super) fn read(fields: &mut Fields, panel: &BusPanel) -> Result<Source<Query>> {
    let Device { target, part, flaw } = onewire_keys::read(fields, panel)?;
    let device_text = fields.required("device", fields::text)?;
    let branch = Branch::in_path(&device_text);
    let is_meant_as_presence = part.is_some() || flaw.is_some() || fields.has("expect");
    let bare_sensor = lacks_a_quantity(target).filter(|_| !is_meant_as_presence);
    for warning in Target::differences_from_owfs(&device_text).into_iter().chain(bare_sensor) {
        log::warn!("{}", fields.blame("device", Error::request(warning)));
    }
    let is_bare_thermometer = matches!(target, Target::Thermometer(_))
        && flaw.is_none()
        && !Target::names_a_temperature(&device_text)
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
        (Target::Switch(id) | Target::Activity(id), Some(Part::Events)) => {
            id.expect_activity().map_err(|error| fields.blame("read", error))?;
            let is_inverted = fields.optional("invert", fields::boolean)?.unwrap_or(false);
            (Question::Presses(id, if is_inverted { Level::High } else { Level::Low }), View::Press)
        }
        (Target::Thermometer(rom), None | Some(Part::Temperature)) => {
            let is_never_busy = fields.optional("never-busy", fields::boolean)?.unwrap_or(false);
            (
                Question::Temperature(Thermometer { rom, is_never_busy }),
                meaning::read_measure(fields, Some(Unit::CELSIUS))?,
            )
        }
        (Target::Quantity(id), None) => {
            let native = id.nature().unit().and_then(Unit::with_symbol);
            let is_never_busy = fields.optional("never-busy", fields::boolean)?.unwrap_or(false);
            (
                Question::Quantity(read_sensor(fields, id)?.never_busy(is_never_busy)),
                meaning::read_measure(fields, native)?,
            )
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
    let query = Query {
        question,
        branch,
        panel: matches!(view, View::Switch | View::Latch).then(|| panel.path.clone()),
    };
    Ok(Source { is_bare_thermometer, state_class, device_class, ..Source::new(query, device, view) })
}

/// The warning for a sensor that is named without any of its quantities, and so gives no number.
fn lacks_a_quantity(target: Target) -> Option<String> {
    let Target::Chip(rom) = target else { return None };
    let names = join(QuantityId::all_of(rom).map(QuantityId::name), ", /");
    (!names.is_empty()).then(|| {
        format!(
            "this says only whether the chip is present; for a number, end the id in one of: /{names}; or give \
             read = \"presence\""
        )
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

    /// Puts the true cause in the error of a chip that is silent behind a coupler.
    pub fn explain(&self, error: Error) -> Error {
        self.branch.into_iter().fold(error, |error, branch| branch.explain(error))
    }

    pub fn is_behind_coupler(&self) -> bool {
        self.branch.is_some()
    }

    /// Whether the device's path alone shows that the reading is likely to fail.
    pub fn is_likely_to_fail(&self) -> bool {
        self.is_behind_coupler() || matches!(self.question, Question::Refused(..))
    }

    pub fn into_presence(self) -> Self {
        Self { question: Question::Presence(self.rom()), panel: None, ..self }
    }

    /// Reading activity consumes it, and a refused path would only be refused again.
    pub fn is_repeatable(&self) -> bool {
        !matches!(self.question, Question::Activity(..) | Question::Presses(..) | Question::Refused(..))
    }

    /// The channel whose presses are the reading's events.
    pub fn button(&self) -> Option<SwitchId> {
        if let Question::Presses(id, _) = self.question { Some(id) } else { None }
    }

    /// Whether it takes many transactions, between which other work can have the bus.
    pub fn takes_steps(&self) -> bool {
        matches!(self.question, Question::Temperature(_) | Question::Quantity(_))
    }

    /// Whether one exchange answers both. All thermometers convert together, and one chip's channels or quantities
    /// are read together.
    pub fn shares_exchange_with(&self, other: &Self) -> bool {
        match (&self.question, &other.question) {
            (Question::Temperature(_), Question::Temperature(_)) => true,
            (Question::Quantity(_), Question::Quantity(_)) => self.rom() == other.rom(),
            (one, another) if one.is_of_a_pin() && another.is_of_a_pin() => self.rom() == other.rom(),
            (one, another) => one == another,
        }
    }

    pub fn ask(&self, master: &mut Master) -> Result<Answer> {
        match self.question {
            Question::Switch(_) | Question::Activity(..) | Question::Presses(..) => {
                ask_pins(master.adapter(), self.rom(), &[self])?.remove(0)
            }
            Question::Quantity(id) => {
                read_quantity(master, id).map(|(value, report)| Answer::Measure(value, report))
            }
            Question::Refused(_, ref flaw) => Err(flaw.clone()),
            Question::Presence(rom) => match master.is_present(rom)? {
                // A chip on a branch that is off may be there all the same.
                false if self.is_behind_coupler() => Err(master.adapter().absent(rom)),
                is_present => Ok(Answer::Presence(is_present)),
            },
            Question::Temperature(thermometer) => {
                let conversion = temperature::start_conversion(master.adapter(), &[thermometer])?;
                answer_of(thermometer.rom, &temperature::collect(master.adapter(), conversion)?)
            }
        }
    }

    pub fn change(&self, master: &mut Master, setting: &Setting, intent: &Intent) -> Result<Answer> {
        let id = self.output().ok_or_else(cannot_be_set)?;
        let latch = if setting.is_on() { Latch::On } else { Latch::Off };
        panel::set(&Store::at(self.panel.as_deref()), master, id, latch, intent).map(Answer::Switch)
    }
}

/// Answers queries that share an exchange, in their order.
pub(super) fn ask_each(master: &mut Master, queries: &[&Query]) -> Result<Vec<Result<Answer>>> {
    match queries.first() {
        Some(first) if first.question.is_of_a_pin() => ask_pins(master.adapter(), first.rom(), queries),
        Some(first) => first.ask(master).map(|answer| vec![Ok(answer); queries.len()]),
        None => Ok(Vec::new()),
    }
}

/// Answers queries about the pins of one chip, from one read of it.
fn ask_pins(adapter: &mut Adapter, rom: Rom, queries: &[&Query]) -> Result<Vec<Result<Answer>>> {
    let (watched, buttons) = queries.iter().fold((0, 0), |(watched, buttons), query| match query.question {
        Question::Activity(id, _) => (watched | id.mask(), buttons),
        Question::Presses(id, _) => (watched | id.mask(), buttons | id.mask()),
        _ => (watched, buttons),
    });
    let states = match watched {
        0 => switches::read_chip(adapter, rom)?,
        _ => activity::collect(adapter, rom, watched, buttons)?.states(rom),
    };
    let mut answers: Vec<Result<Answer>> = Vec::new();
    for (place, query) in queries.iter().enumerate() {
        // A press is given up only once, however many readings show it.
        let same = queries[..place].iter().position(|earlier| earlier.question == query.question);
        answers.push(
            same.map_or_else(
                || answer_of_pin(adapter, &query.question, &states),
                |same| answers[same].clone(),
            ),
        );
    }
    Ok(answers)
}

fn answer_of_pin(adapter: &mut Adapter, question: &Question, states: &[(SwitchId, State)]) -> Result<Answer> {
    let bit = |is_set: bool| Answer::Measure(is_set.into(), Report::default());
    match *question {
        Question::Activity(id, ref name) => {
            activity::has_moved(adapter, id, name, switches::state_among(states, id)?.level).map(bit)
        }
        Question::Presses(id, pressed) => {
            let State { latch, level } = switches::state_among(states, id)?;
            let was_pressed = activity::was_pressed(adapter, id, level, pressed)?;
            if latch == Latch::On {
                return Err(Error::damage(format!(
                    "the switch of {id} is on, so its pin stays low and can show no press"
                ))
                .with_hint(format!(
                    "turn it off with `multidrop onewire off {id}`; a DS2408 may come up so"
                )));
            }
            Ok(Answer::Events(Batch::of(was_pressed.then(|| Item::Event(bit(true))))))
        }
        Question::Switch(id) => switches::state_among(states, id).map(Answer::Switch),
        _ => Err(Error::request("this reading is not about a pin")),
    }
}

/// Measures the quantities among `queries`, which are of one chip. `None` if there are none.
pub(super) fn measure(
    bus: &mut dyn AdapterSource,
    queries: &[&Query],
) -> Option<Result<Vec<Result<Answer>>>> {
    let quantity = |query: &&Query| if let Question::Quantity(id) = query.question { Some(id) } else { None };
    let ids: Vec<QuantityId> = queries.iter().filter_map(quantity).collect();
    let values = QuantityId::read_each(bus, ids.first()?.rom(), &ids);
    let answer = |(id, value): (QuantityId, Result<f64>)| {
        let (value, report) = report_quantity(bus, id, value?)?;
        Ok(Answer::Measure(value, report))
    };
    Some(values.map(|values| ids.into_iter().zip(values).map(answer).collect()))
}

/// The value, with the fields that show it as the chip gave it.
fn report_quantity(bus: &mut dyn AdapterSource, id: QuantityId, value: f64) -> Result<(Number, Report)> {
    let number = Number::new(value).ok_or_else(|| Error::damage(format!("{id} is no number")))?;
    let report = Report::quantity(id.nature(), number);
    let restarts = if id.nature() == Nature::Total { id.note_restarts(bus.adapter()?, value) } else { 0 };
    Ok((number, if restarts > 0 { report.with_field(Field::Restarts(restarts)) } else { report }))
}

pub(crate) fn read_quantity(master: &mut Master, id: QuantityId) -> Result<(Number, Report)> {
    let value = id.read(master.adapter())?;
    report_quantity(master.adapter(), id, value)
}

/// Starts the queries of thermometers among `queries`. `None` if there are none.
pub(super) fn begin(bus: &mut dyn AdapterSource, queries: &[&Query]) -> Result<Option<Pending>> {
    let thermometer =
        |query: &&Query| if let Question::Temperature(chip) = query.question { Some(chip) } else { None };
    let asked: Vec<Thermometer> = queries.iter().filter_map(thermometer).collect();
    if asked.is_empty() {
        return Ok(None);
    }
    // A chip counts as never busy if any of its readings says so.
    let mut distinct = asked.clone();
    distinct.sort_by_key(|chip| (chip.rom, !chip.is_never_busy));
    distinct.dedup_by_key(|chip| chip.rom);
    Ok(Some(Pending { conversion: temperature::start_conversion(bus, &distinct)?, asked }))
}

/// Thermometers that are converting while the bus is free. This outlives the master that started them.
pub(crate) struct Pending {
    conversion: Conversion,
    asked: Vec<Thermometer>,
}

impl Pending {
    /// When the chips should be done.
    pub fn due(&self) -> Instant {
        self.conversion.due()
    }

    pub fn is_done(&mut self, bus: &mut dyn AdapterSource) -> Result<bool> {
        self.conversion.is_over(bus)
    }

    /// An answer for each query, in the order of the queries, with the retries that its own chip needed.
    pub fn collect(self, bus: &mut dyn AdapterSource) -> Result<Vec<(Result<Answer>, u64)>> {
        let (temperatures, retries) = temperature::collect_counting_retries(bus, self.conversion)?;
        let retries_of = |rom| retries.get(&rom).copied().unwrap_or(0);
        Ok(self.asked.iter().map(|chip| (answer_of(chip.rom, &temperatures), retries_of(chip.rom))).collect())
    }
}

fn answer_of(rom: Rom, temperatures: &[(Rom, Result<Celsius>)]) -> Result<Answer> {
    let found =
        temperatures.iter().find(|(other, _)| *other == rom).map(|(_, found)| found.clone()).transpose()?;
    let celsius = found.and_then(|Celsius(degrees)| Number::new(degrees));
    let celsius = celsius.ok_or_else(|| Error::damage(format!("{rom} gave no temperature")))?;
    Ok(Answer::Measure(celsius, Report::default().with("celsius", celsius)))
}
