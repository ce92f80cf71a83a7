//! What a device's answer means as a reading's value.

use super::typing::Typing;
use crate::onewire::{Latch, Level, State};
use crate::report::Report;
use crate::text::Keyword;
use crate::value::{Layout, Number, Scale, Value};
use crate::{Error, Result};

/// What came of one exchange. Several readings may each take a part of it.
#[derive(Clone, Debug)]
pub(super) enum Answer {
    Data(Report),
    Register(u8),
    Switch(State),
    Presence(bool),
    Celsius(Number),
}

/// Which part of an answer a reading is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum View {
    /// Bytes, a version, counters or a bare success, as the bus's own command prints them.
    Whole,
    /// PORTA or TRISA, in hex.
    Register,
    Typed(Typing),
    /// A switch's latch and pin.
    Switch,
    Latch,
    Pin,
    Presence,
    Temperature(Scale),
}

/// The kinds of value, for those who must present each in its own way.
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
    /// The same, but of a switch only the latch.
    pub brief: String,
    /// `None` for text. A switch is 1 when it is on.
    pub number: Option<Number>,
    pub report: Report,
}

impl Observation {
    pub(super) fn of_whole(report: Report, number: Option<Number>) -> Self {
        let text = report.text.clone().unwrap_or("ok".to_owned());
        Self { brief: text.clone(), text, number, report }
    }

    /// With a text even where success is all there is to say.
    pub fn into_shown_report(self) -> Report {
        Report { text: Some(self.text), ..self.report }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Meaning {
    pub(super) view: View,
    pub unit: Option<String>,
    /// Words for 0, 1 and so on.
    pub labels: Vec<String>,
}

impl Meaning {
    pub fn kind(&self) -> Kind {
        match self.view {
            View::Typed(Typing { layout, .. }) if layout.is_text() => Kind::Text,
            View::Typed(Typing { layout, .. }) if layout.limits() == Some(false.into()..=true.into()) => {
                Kind::Bit
            }
            View::Typed(_) | View::Temperature(_) => Kind::Number,
            View::Switch | View::Latch | View::Pin | View::Presence => Kind::Bit,
            View::Register => Kind::Register,
            View::Whole => Kind::Text,
        }
    }

    /// Whether it is one value, and not all that its device answered.
    pub fn is_typed(&self) -> bool {
        !matches!(self.view, View::Whole | View::Register | View::Switch | View::Presence)
    }

    pub(super) fn layout(&self) -> Layout {
        if let View::Typed(typing) = self.view { typing.layout } else { Layout::BYTE }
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

    fn label(&self, number: Number) -> Option<&str> {
        self.labels.get(usize::try_from(number.whole()?).ok()?).map(String::as_str)
    }

    /// The number that a user means by a label, a word or digits.
    pub(super) fn number(&self, text: &str) -> Result<Number> {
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
        for (number, words) in [(false.into(), ["0", "off", "false"]), (true.into(), ["1", "on", "true"])] {
            // On a pin, `on` could mean high, or that its switch pulls it low.
            let words = if self.view == View::Pin { &words[..1] } else { &words };
            if words.iter().any(|word| is(word)) || is(&unlabelled.word_for(number)) {
                return Ok(number);
            }
        }
        let words = [false, true].map(|bit| self.word_for(bit.into()));
        Err(none_of(text, &words))
    }

    pub(super) fn observe(&self, answer: &Answer) -> Result<Observation> {
        let (whole, number) = match *answer {
            Answer::Data(ref report) => (report.clone(), None),
            Answer::Register(value) => (Report::register(value), Some(Number::of_whole(value.into()))),
            Answer::Switch(state) if self.view == View::Pin => {
                (state.into(), Some((state.level == Level::High).into()))
            }
            Answer::Switch(state) => (state.into(), Some((state.latch == Latch::On).into())),
            Answer::Presence(present) => (Report::presence(present), Some(present.into())),
            Answer::Celsius(celsius) => (Report::default().with("celsius", celsius), Some(celsius)),
        };
        let value = match (self.view, number) {
            (View::Typed(typing), _) => typing.value(&whole)?,
            (View::Temperature(scale), Some(celsius)) => Value::Number(scale.apply(celsius)?),
            (View::Latch | View::Pin, Some(number)) => Value::Number(number),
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

    fn typed(&self, whole: &Report, value: Value) -> Observation {
        let (text, number) = match value {
            Value::Number(number) => (self.word_for(number), Some(number)),
            Value::Text(ref text) => (text.clone(), None),
        };
        let mut report = whole.with_value(&text, value);
        if let Some(label) = number.and_then(|number| self.label(number)) {
            report = report.with("label", label);
        }
        Observation { brief: text.clone(), text, number, report: self.with_unit(report) }
    }

    fn with_unit(&self, report: Report) -> Report {
        match &self.unit {
            Some(unit) => report.with("unit", unit.as_str()),
            None => report,
        }
    }

    /// `23.5 °C`
    pub fn show(&self, value: impl std::fmt::Display) -> String {
        self.unit.as_ref().map_or(value.to_string(), |unit| format!("{value} {unit}"))
    }
}

fn none_of(text: &str, words: &[String]) -> Error {
    Error::request(format!("`{text}` is not one of: {}", words.join(", ")))
}
