//! A result, both as words for a person and as named values for a program.

use serde_json::Value;

use crate::onewire::{Nature, State};
use crate::pbus::{Code, Outcome, Reply, Stats, Version};
use crate::text::{Keyword, hex_pairs, join};
use crate::{Error, ErrorKind, Result};

/// Why a result that came may still not be the whole truth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// The acknowledgement looks the same as a rejection.
    Ambiguous,
    /// The device may have the data twice.
    Repeated,
    /// The device answered, but may not have acted. Or the answer may have come from another device.
    Unsure,
    /// Data before this may be missing.
    Gap,
}

impl Keyword for Doubt {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("ambiguous", Self::Ambiguous),
        ("repeated", Self::Repeated),
        ("unsure", Self::Unsure),
        ("gap", Self::Gap),
    ];
}

/// One part of a report. The parts that the program itself acts on keep their types until they are printed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Field {
    Code(Code),
    Data(Vec<u8>),
    /// A doubt, and whether it applies.
    Doubt(Doubt, bool),
    /// How often a count has fallen back to zero.
    Restarts(u64),
    Shown(&'static str, Value),
}

impl Field {
    fn json(&self) -> (&'static str, Value) {
        match self {
            Self::Code(code) => ("code", code.0.into()),
            Self::Data(data) => ("data", data[..].into()),
            Self::Doubt(doubt, applies) => (doubt.word(), (*applies).into()),
            Self::Restarts(count) => ("restarts", (*count).into()),
            Self::Shown(name, value) => (name, value.clone()),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Report {
    /// The words to print; `None` if there is nothing to say but that it succeeded.
    pub text: Option<String>,
    /// The named values, in the order in which JSON prints them.
    pub fields: Vec<Field>,
}

impl Report {
    pub fn text(text: impl ToString) -> Self {
        Self { text: Some(text.to_string()), fields: Vec::new() }
    }

    pub fn bytes(data: &[u8]) -> Self {
        Self::text(hex_pairs(data)).with_data(data)
    }

    pub fn register(value: u8) -> Self {
        Self::text(format!("{value:#04x}")).with("value", value).with_data(&[value])
    }

    pub fn ping(echoed: &[u8]) -> Self {
        Self::text(format!("ok {}", hex_pairs(echoed)).trim_end()).with_data(echoed)
    }

    /// The field that shows a chip's quantity before any scale or unit is applied. Only a temperature has
    /// one.
    pub fn quantity(nature: Nature, value: impl Into<Value>) -> Self {
        if nature == Nature::Temperature { Self::default().with("celsius", value) } else { Self::default() }
    }

    pub fn presence(present: bool) -> Self {
        Self::text(if present { "present" } else { "absent" }).with("present", present)
    }

    /// The bytes that the device answered.
    pub fn data(&self) -> &[u8] {
        let data = self.fields.iter().find_map(|field| match field {
            Field::Data(data) => Some(&data[..]),
            _ => None,
        });
        data.unwrap_or_default()
    }

    /// The reply code, if this is a PBUS reply.
    pub fn code(&self) -> Option<Code> {
        self.fields.iter().find_map(|field| match field {
            Field::Code(code) => Some(*code),
            _ => None,
        })
    }

    /// How often this count has restarted, if it ever has.
    pub fn restarts(&self) -> Option<u64> {
        self.fields.iter().find_map(|field| match field {
            Field::Restarts(count) => Some(*count),
            _ => None,
        })
    }

    /// The doubts that apply.
    pub fn doubts(&self) -> impl Iterator<Item = Doubt> {
        self.fields.iter().filter_map(|field| match field {
            Field::Doubt(doubt, true) => Some(*doubt),
            _ => None,
        })
    }

    /// Fails if any doubt applies, for `--strict`.
    pub fn require_certainty(&self) -> Result<()> {
        if self.doubts().next().is_none() {
            return Ok(());
        }
        let shown = self.text.as_ref().map_or(String::new(), |text| format!(" `{text}`"));
        let doubts = join(self.doubts().map(Keyword::word), ", ");
        Err(Error::new(
            ErrorKind::Unknown,
            format!("the result{shown} is in doubt ({doubts}), and --strict is given"),
        ))
    }

    /// The fields by their names, for showing.
    pub fn json(&self) -> Vec<(&'static str, Value)> {
        self.fields.iter().map(Field::json).collect()
    }

    /// The same answer, shown as one value that was taken from it.
    pub fn with_value(&self, text: impl ToString, value: impl Into<Value>) -> Self {
        let mut report = Self::text(text).with("value", value);
        report
            .fields
            .extend(self.fields.iter().filter(|field| !matches!(field, Field::Shown("value", _))).cloned());
        report
    }

    pub fn with(self, name: &'static str, value: impl Into<Value>) -> Self {
        self.with_field(Field::Shown(name, value.into()))
    }

    pub fn with_data(self, data: &[u8]) -> Self {
        self.with_field(Field::Data(data.to_vec()))
    }

    pub fn with_doubt(self, doubt: Doubt, applies: bool) -> Self {
        self.with_field(Field::Doubt(doubt, applies))
    }

    /// Adds a doubt only if it applies, and only once. Each field of a reading is a Prometheus series too.
    pub fn doubting(self, doubt: Doubt, applies: bool) -> Self {
        if applies && self.doubts().all(|other| other != doubt) { self.with_doubt(doubt, true) } else { self }
    }

    pub fn with_field(mut self, field: Field) -> Self {
        self.fields.push(field);
        self
    }
}

impl From<()> for Report {
    fn from((): ()) -> Self {
        Self::default()
    }
}

impl From<Reply> for Report {
    fn from(reply: Reply) -> Self {
        Self::text(&reply).with_field(Field::Code(reply.code)).with_data(&reply.data)
    }
}

impl From<Outcome> for Report {
    fn from(Outcome { reply, unsure }: Outcome) -> Self {
        Self::from(reply).doubting(Doubt::Unsure, unsure)
    }
}

impl From<Version> for Report {
    fn from(version: Version) -> Self {
        Self::text(&version)
            .with("pbus_version", version.pbus)
            .with("main_version", version.main)
            .with("text", version.description())
            .with_data(&version.encode())
    }
}

impl From<Stats> for Report {
    fn from(stats: Stats) -> Self {
        Self::text(&stats)
            .with("checksum_errors", stats.checksum_errors)
            .with("packets", stats.packets)
            .with("packets_for_node", stats.packets_for_node)
            .with("more", &stats.more[..])
            .with_data(&stats.encode())
    }
}

impl From<State> for Report {
    fn from(state: State) -> Self {
        Self::text(state).with("latch", state.latch.word()).with("level", state.level.word())
    }
}
