//! How a device's answer becomes a reading's value: its type, labels, unit and rounding.

use super::batch::Batch;
use super::spec::{self, ValueSpec};
use crate::onewire::{Latch, Level, State};
use crate::pbus::Code;
use crate::report::Report;
use crate::text::fields::{self, Fields};
use crate::text::{Keyword, join, number};
use crate::value::{Layout, Number, Scale, Unit, Value};
use crate::{Error, Result};

/// The most decimal places for `round`. More would only show the noise of binary fractions.
const MOST_PLACES: u8 = 12;
/// Words for 0 and for 1.
pub(crate) const STATE_WORDS: [[&str; 2]; 2] = [["off", "false"], ["on", "true"]];

/// The result of one exchange. Several readings may each take a part of it.
#[derive(Clone, Debug)]
pub(crate) enum Answer {
    Data(Report),
    Register(u8),
    Switch(State),
    Presence(bool),
    /// A number that a chip has measured, with the fields that show it as the chip gave it.
    Measure(Number, Report),
    /// What a source of events has given up since it was last asked.
    Events(Batch<Self>),
}

/// Which part of an answer a reading shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum View {
    /// Bytes, a version, counters or a bare success, as the bus's own command prints them.
    Whole,
    /// PORTA or TRISA, in hex.
    Register,
    Typed(ValueSpec),
    /// Nothing but that a PBUS reply has this code.
    Code(Code),
    /// A switch's latch and pin.
    Switch,
    Latch,
    Pin,
    /// Whether a pin has moved.
    Activity,
    /// The press of a button, whose value is always 1.
    Press,
    Presence,
    /// What a chip measures, in its `native` unit if it has one.
    Measure {
        scale: Scale,
        native: Option<Unit>,
    },
}

impl View {
    /// Reads the keys of data that is shown whole unless they name one value in it. `length` is the length of the
    /// data, if that is known beforehand.
    pub(crate) fn read(fields: &mut Fields, length: Option<usize>) -> Result<Self> {
        let spec = ValueSpec::read(fields, None, length)?.or(fields.has("labels").then_some(ValueSpec::BYTE));
        Ok(spec.map_or(Self::Whole, Self::Typed))
    }
}

/// The kinds of value, for sinks that present each kind in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// 0 or 1: a bit, a switch, a pin, or a device's presence. See [`Meaning::word_for`].
    Bit,
    /// Printed in decimal, or as its label.
    Number,
    /// A number printed like `0x3f`.
    Register,
    Text,
}

/// A reading's value at one moment.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Observation {
    /// As `get` prints it.
    pub text: String,
    /// The same, except that a switch shows only its latch.
    pub brief: String,
    /// `None` for text. A switch is 1 when it is on.
    pub number: Option<Number>,
    pub report: Report,
    /// `number` before `calibrate` and `round`.
    pub(crate) exact: Option<Number>,
}

impl Observation {
    pub(crate) fn of_whole(report: Report, number: Option<Number>) -> Self {
        let text = report.text.clone().unwrap_or("ok".to_owned());
        Self { brief: text.clone(), text, number, report, exact: number }
    }

    pub fn with_field(self, name: &'static str, value: impl Into<serde_json::Value>) -> Self {
        Self { report: self.report.with(name, value), ..self }
    }

    /// The report to print, which has a text even if the answer was a bare success.
    pub fn into_shown_report(self) -> Report {
        Report { text: Some(self.text), ..self.report }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Meaning {
    pub(crate) view: View,
    pub unit: Option<String>,
    /// Words for 0, 1 and so on.
    pub labels: Vec<String>,
    /// Whether the device's 0 is shown as 1 or `on`, and the other way round.
    pub is_inverted: bool,
    calibration: Option<Number>,
    /// How many decimal places are kept.
    pub places: Option<u8>,
}

impl Meaning {
    /// Whether the value goes back to 0 when the device's own number does. Only then can a fall be taken for a restart.
    pub fn rises_from_zero(&self) -> bool {
        let scale = match self.view {
            View::Measure { scale, .. } => scale,
            View::Typed(spec) => spec.layout.scale(),
            _ => Scale::NONE,
        };
        scale.rises_from_zero() && self.calibration.is_none_or(|calibration| calibration.get() == 0.0)
    }

    pub(crate) fn read(view: View, fields: &mut Fields) -> Result<Self> {
        let mut labels: Vec<String> = Vec::new();
        fields.list("labels", |text| add_label(&mut labels, text))?;
        let view = if view == View::Switch && !labels.is_empty() { View::Latch } else { view };
        let unit = read_unit(fields, view)?;
        let plain = Self { view, unit, labels, is_inverted: false, calibration: None, places: None };
        let flaw = match (plain.kind(), plain.labels.len()) {
            (Kind::Text, 1..) => {
                Some("labels stand for numbers, so say what the data holds, such as as = \"u8\"")
            }
            (Kind::Bit, 1 | 3..) => Some("give two labels, for 0 and for 1"),
            _ => None,
        };
        if let Some(flaw) = flaw {
            return Err(fields.blame("labels", Error::request(flaw)));
        }
        let places = |text: &str| plain.numeric(text).and_then(|_| number::within(text, 0..=MOST_PLACES));
        let calibration = |text: &str| match plain.kind() {
            Kind::Number => text.parse(),
            _ => Err(needs_a_number()),
        };
        let invert = |text: &str| match fields::boolean(text)? {
            true if plain.kind() != Kind::Bit || matches!(view, View::Activity | View::Presence) => {
                Err(Error::request("only a bit, a switch or a pin can be inverted")
                    .with_hint("name one bit, such as bit = 0"))
            }
            is_inverted => Ok(is_inverted),
        };
        Ok(Self {
            is_inverted: fields.optional("invert", invert)?.unwrap_or(false),
            calibration: fields.optional("calibrate", calibration)?,
            places: fields.optional("round", places)?,
            ..plain
        })
    }

    /// Parses the value of a key that makes sense only if the reading is a number.
    pub(crate) fn numeric(&self, text: &str) -> Result<Number> {
        if self.kind() == Kind::Text { Err(needs_a_number()) } else { text.parse() }
    }

    /// Whether the reading is a device's presence, and `found` says that it is absent.
    pub fn shows_absence(&self, found: &Observation) -> bool {
        self.is_presence() && found.number == Some(false.into())
    }

    pub(crate) fn is_presence(&self) -> bool {
        self.view == View::Presence
    }

    pub(crate) fn is_in_native_unit(&self) -> bool {
        matches!(self.view, View::Measure { native: Some(native), .. } if self.unit.as_deref() == Some(native.symbol))
    }

    pub fn kind(&self) -> Kind {
        match self.view {
            View::Typed(ValueSpec { layout, .. }) if layout.is_text() => Kind::Text,
            View::Typed(ValueSpec { layout, .. }) if layout.limits() == Some(false.into()..=true.into()) => {
                Kind::Bit
            }
            View::Typed(_) | View::Measure { .. } => Kind::Number,
            View::Switch | View::Latch | View::Pin | View::Activity | View::Press | View::Presence => {
                Kind::Bit
            }
            View::Register => Kind::Register,
            View::Whole | View::Code(_) => Kind::Text,
        }
    }

    /// Whether the value is a counter chip's total. Every other measure has a unit of its own.
    pub fn is_count(&self) -> bool {
        matches!(self.view, View::Measure { native: None, .. })
    }

    /// Whether the reading is one value taken from the answer, and not the whole answer.
    pub fn is_typed(&self) -> bool {
        !matches!(self.view, View::Whole | View::Code(_) | View::Register | View::Switch | View::Presence)
    }

    pub(crate) fn layout(&self) -> Layout {
        if let View::Typed(spec) = self.view { spec.layout } else { Layout::BYTE }
    }

    /// How `number` prints: its label, the word that its kind has for it, or its digits.
    pub fn word_for(&self, number: Number) -> String {
        let is_one = number == true.into();
        match (self.label(number), self.view) {
            (Some(label), _) => label.to_owned(),
            (None, View::Switch | View::Latch) => {
                if is_one { Latch::On } else { Latch::Off }.word().to_owned()
            }
            (None, View::Pin) => if is_one { Level::High } else { Level::Low }.word().to_owned(),
            (None, View::Presence) => if is_one { "present" } else { "absent" }.to_owned(),
            (None, _) => number.to_string(),
        }
    }

    /// Turns the device's value into the reading's, or the reading's into the device's.
    pub(crate) fn inverted(&self, value: Value) -> Value {
        match value {
            Value::Number(bit) if self.is_inverted && bit == true.into() => Value::Number(false.into()),
            Value::Number(bit) if self.is_inverted && bit == false.into() => Value::Number(true.into()),
            other => other,
        }
    }

    /// Whether this is a bit whose labels call 0 on, or 1 off. A sink that has an on and an off of its own must
    /// then go by the words, and not by the number.
    pub fn is_on_at_zero(&self) -> bool {
        let is_among =
            |label: &str, words: [&str; 2]| words.iter().any(|word| word.eq_ignore_ascii_case(label));
        matches!(&self.labels[..], [zero, one] if is_among(zero, STATE_WORDS[1]) || is_among(one, STATE_WORDS[0]))
            && self.kind() == Kind::Bit
    }

    fn label(&self, number: Number) -> Option<&str> {
        self.labels.get(usize::try_from(number.whole()?).ok()?).map(String::as_str)
    }

    /// The number that a user means by a label, a word or digits.
    pub(crate) fn number(&self, text: &str) -> Result<Number> {
        let is = |word: &str| word.to_lowercase() == text.trim().to_lowercase();
        if let Some(place) = (0..).zip(&self.labels).find_map(|(place, label)| is(label).then_some(place)) {
            return Ok(Number::of_whole(place));
        }
        if self.kind() != Kind::Bit {
            return text
                .parse()
                .map_err(|error| if self.labels.is_empty() { error } else { none_of(text, &self.labels) });
        }
        let unlabelled = Self { labels: Vec::new(), ..self.clone() };
        for (bit, digit, words) in [(false, "0", STATE_WORDS[0]), (true, "1", STATE_WORDS[1])] {
            let number = bit.into();
            // A pin takes no `on` or `off`, since `on` could mean high, or that its switch pulls it low.
            let is_state = self.view != View::Pin && words.iter().any(|word| is(word));
            if is(digit) || is_state || is(&unlabelled.word_for(number)) {
                return Ok(number);
            }
        }
        let words = [false, true].map(|bit| self.word_for(bit.into()));
        Err(none_of(text, &words))
    }

    pub(crate) fn observe(&self, answer: &Answer) -> Result<Observation> {
        let (whole, number) = match *answer {
            Answer::Data(ref report) => (report.clone(), None),
            Answer::Register(value) => (Report::register(value), Some(Number::of_whole(value.into()))),
            Answer::Switch(state) if self.view == View::Pin => {
                let is_high = (state.level == Level::High) != self.is_inverted;
                (
                    State { level: if is_high { Level::High } else { Level::Low }, ..state }.into(),
                    Some(is_high.into()),
                )
            }
            Answer::Switch(state) => {
                let latch = if self.is_inverted { !state.latch } else { state.latch };
                (State { latch, ..state }.into(), Some((latch == Latch::On).into()))
            }
            // Each event is observed by itself. This shows only that their source works.
            Answer::Events(_) => return Ok(Observation::of_whole(Report::default(), None)),
            Answer::Presence(present) => (Report::presence(present), Some(present.into())),
            Answer::Measure(number, ref report) => (report.clone(), Some(number)),
        };
        let value = match (self.view, number) {
            (View::Typed(spec), _) => self.inverted(spec.value(&whole)?),
            (View::Code(code), _) => {
                return spec::require_code(&whole, code)
                    .map(|()| self.untyped(Report { text: None, ..whole }, None));
            }
            (View::Measure { scale, .. }, Some(number)) => Value::Number(scale.apply(number)?),
            (View::Latch | View::Pin | View::Activity | View::Press, Some(number)) => Value::Number(number),
            (View::Presence, Some(number)) if !self.labels.is_empty() => Value::Number(number),
            _ => return Ok(self.untyped(whole, number)),
        };
        Ok(self.typed(&whole, value))
    }

    fn untyped(&self, report: Report, number: Option<Number>) -> Observation {
        let whole = Observation::of_whole(self.with_unit(report), number);
        match number.filter(|_| self.view == View::Switch) {
            Some(latch) => Observation { brief: self.word_for(latch), ..whole },
            None => whole,
        }
    }

    /// A value that is known without having been read.
    pub(crate) fn of_value(&self, value: Value) -> Observation {
        self.typed(&Report::default().with("read_back", false), value)
    }

    fn typed(&self, whole: &Report, value: Value) -> Observation {
        let (exact, value) = match value {
            Value::Number(exact) => (Some(exact), Value::Number(self.finish(exact))),
            text => (None, text),
        };
        let (text, number) = match value {
            Value::Number(number) => (self.word_for(number), Some(number)),
            Value::Text(ref text) => (text.clone(), None),
        };
        let mut report = whole.with_value(&text, value);
        if let Some(label) = number.and_then(|number| self.label(number)) {
            report = report.with("label", label);
        }
        Observation { brief: text.clone(), text, number, report: self.with_unit(report), exact }
    }

    fn finish(&self, number: Number) -> Number {
        let number = self.calibration.map_or(number, |calibration| number.plus(calibration));
        self.places.map_or(number, |places| number.rounded(places))
    }

    fn with_unit(&self, report: Report) -> Report {
        match &self.unit {
            Some(unit) => report.with("unit", unit.as_str()),
            None => report,
        }
    }

    /// A value with its unit, as in `23.5 °C`.
    pub fn show(&self, value: impl std::fmt::Display) -> String {
        self.unit.as_ref().map_or(value.to_string(), |unit| format!("{value} {unit}"))
    }
}

fn none_of(text: &str, words: &[String]) -> Error {
    Error::request(format!("`{text}` is not one of: {}", words.join(", ")))
}

fn needs_a_number() -> Error {
    Error::request("this needs a number, and the reading is bytes, text or a state")
        .with_hint("say what the data holds, such as as = \"u8\"")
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

const CALIBRATE: &str = "leave out scale and offset, and correct the sensor with `calibrate`";

/// Reads the keys `scale`, `offset` and `unit` of a quantity that a chip measures in `native`. A known unit
/// brings its own conversion, unless the file gives a scale or an offset.
pub(crate) fn read_measure(fields: &mut Fields, native: Option<Unit>) -> Result<View> {
    let given = (fields.optional("scale", Number::parse_ratio)?, fields.optional("offset", str::parse)?);
    let wanted =
        fields.optional("unit", |text| Ok(native.and_then(|native| native.same_dimension_named(text))))?;
    let scale = match (wanted.flatten(), given) {
        (Some(unit), (None, None)) => unit.conversion(),
        _ => Scale::new(given.0, given.1).map_err(|error| fields.blame("scale", error))?,
    };
    Ok(View::Measure { scale, native })
}

/// Whether a unit is that of an amount in some time.
pub(crate) fn is_rate(unit: &str) -> bool {
    const TIMES: [&str; 11] = ["s", "sec", "second", "min", "minute", "h", "hr", "hour", "d", "day", "week"];
    const RATES: [&str; 11] = ["w", "kw", "mw", "hz", "khz", "rpm", "lpm", "gpm", "cfm", "mph", "kn"];
    let unit = unit.to_lowercase();
    let per = unit.rsplit_once('/').or_else(|| unit.rsplit_once(" per "));
    per.is_some_and(|(_, time)| TIMES.contains(&time.trim())) || RATES.contains(&&*unit)
}

/// Reads the unit to show. A unit that the value is not in is left out with a warning, so that no number is
/// shown with a wrong unit.
fn read_unit(fields: &mut Fields, view: View) -> Result<Option<String>> {
    let written = fields.optional("unit", |text| Ok(text.trim().to_owned()))?;
    let unit = match (written, view) {
        (None, View::Measure { native: Some(native), .. }) if !fields.has("scale") => {
            native.symbol.to_owned()
        }
        (Some(unit), _) if !unit.is_empty() => unit,
        _ => return Ok(None),
    };
    let warn = |flaw: String| log::warn!("{}", fields.blame_any(&["unit", "offset"], Error::request(flaw)));
    let flaw = match view {
        View::Typed(_) | View::Register => return Ok(Some(unit)),
        View::Measure { native: None, .. } if is_rate(&unit) => {
            format!(
                "this is a count, which no scale turns into a rate such as {unit}; name the unit of the total, and let Home Assistant or Prometheus work out the rate"
            )
        }
        View::Measure { native: None, .. } => return Ok(Some(unit)),
        View::Measure { scale, native: Some(native) } => match native.same_dimension_named(&unit) {
            Some(known) if known.is_given_by(scale) => return Ok(Some(unit)),
            Some(_) => {
                format!("this scale and offset do not turn {} into {unit}; {CALIBRATE}", native.symbol)
            }
            None => {
                // A scaled voltage may stand for any quantity, but a calibrated temperature is still a
                // temperature.
                if scale == Scale::NONE || native == Unit::CELSIUS && native.is_given_by(scale) {
                    let known = join(native.same_dimension().map(|unit| unit.symbol), ", ");
                    warn(format!(
                        "the number is in {}, and is not converted to {unit}; use one of: {known}",
                        native.symbol
                    ));
                }
                return Ok(Some(unit));
            }
        },
        View::Whole | View::Code(_) => {
            "the reading is bytes or words, not a number; say what its data holds, such as as = \"i16le\""
                .to_owned()
        }
        View::Presence => "the reading says only whether the chip is present".to_owned(),
        View::Switch | View::Latch | View::Pin | View::Activity | View::Press => {
            "the reading is a state, not a number; remove the unit".to_owned()
        }
    };
    warn(format!("{unit} is not shown, because {flaw}"));
    Ok(None)
}

/// How Home Assistant keeps statistics of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StateClass {
    Measurement,
    MeasurementAngle,
    Total,
    /// A count that only rises. A fall means that it restarted from zero.
    TotalIncreasing,
}

impl Keyword for StateClass {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("measurement", Self::Measurement),
        ("measurement_angle", Self::MeasurementAngle),
        ("total", Self::Total),
        ("total_increasing", Self::TotalIncreasing),
    ];
}
