//! A result, both as words for a person and as named values for a program.

use serde_json::Value;

use crate::onewire::State;
use crate::pbus::{Code, Reply, Stats, Version};
use crate::text::{Keyword, hex_pairs};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Report {
    /// `None` where success is all there is to say.
    pub text: Option<String>,
    pub fields: Vec<(&'static str, Value)>,
}

impl Report {
    pub fn text(text: impl ToString) -> Self {
        Self { text: Some(text.to_string()), fields: Vec::new() }
    }

    pub fn bytes(data: &[u8]) -> Self {
        Self::text(hex_pairs(data)).with("data", data)
    }

    pub fn register(value: u8) -> Self {
        Self::text(format!("{value:#04x}")).with("value", value).with("data", [value])
    }

    pub fn ping(echoed: &[u8]) -> Self {
        Self::text(format!("ok {}", hex_pairs(echoed)).trim_end()).with("data", echoed)
    }

    pub fn presence(present: bool) -> Self {
        Self::text(if present { "present" } else { "absent" }).with("present", present)
    }

    /// The bytes that the device answered.
    pub fn data(&self) -> Vec<u8> {
        self.field("data").and_then(Value::as_array).into_iter().flatten().filter_map(as_byte).collect()
    }

    /// Of a PBUS reply.
    pub fn code(&self) -> Option<Code> {
        self.field("code").and_then(as_byte).map(Code)
    }

    fn field(&self, wanted: &str) -> Option<&Value> {
        self.fields.iter().find(|(name, _)| *name == wanted).map(|(_, value)| value)
    }

    /// The same answer, shown as one value that was taken from it.
    pub fn with_value(&self, text: impl ToString, value: impl Into<Value>) -> Self {
        let mut report = Self::text(text).with("value", value);
        report.fields.extend(self.fields.iter().filter(|(name, _)| *name != "value").cloned());
        report
    }

    pub fn with(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.fields.push((name, value.into()));
        self
    }
}

fn as_byte(value: &Value) -> Option<u8> {
    value.as_u64()?.try_into().ok()
}

impl From<()> for Report {
    fn from((): ()) -> Self {
        Self::default()
    }
}

impl From<Reply> for Report {
    fn from(reply: Reply) -> Self {
        Self::text(&reply).with("code", reply.code.0).with("data", reply.data)
    }
}

impl From<Version> for Report {
    fn from(version: Version) -> Self {
        Self::text(&version)
            .with("pbus_version", version.pbus)
            .with("main_version", version.main)
            .with("text", version.description())
            .with("data", version.encode())
    }
}

impl From<Stats> for Report {
    fn from(stats: Stats) -> Self {
        Self::text(&stats)
            .with("checksum_errors", stats.checksum_errors)
            .with("packets", stats.packets)
            .with("packets_for_node", stats.packets_for_node)
            .with("more", &stats.more[..])
            .with("data", stats.encode())
    }
}

impl From<State> for Report {
    fn from(state: State) -> Self {
        Self::text(state).with("latch", state.latch.word()).with("level", state.level.word())
    }
}
