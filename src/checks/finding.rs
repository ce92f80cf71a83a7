//! What one check found.

use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Passed(String),
    /// With the reason why it cannot be done.
    Skipped(String),
    Failed(Error),
}

impl Outcome {
    pub fn failure(&self) -> Option<&Error> {
        if let Self::Failed(error) = self { Some(error) } else { None }
    }

    pub fn word(&self) -> &'static str {
        match self {
            Self::Passed(_) => "passed",
            Self::Skipped(_) => "skipped",
            Self::Failed(_) => "failed",
        }
    }

    pub fn detail(&self) -> String {
        match self {
            Self::Passed(detail) | Self::Skipped(detail) => detail.clone(),
            Self::Failed(error) => error.on_one_line(),
        }
    }
}

impl From<Result<String>> for Outcome {
    fn from(result: Result<String>) -> Self {
        result.map_or_else(Self::Failed, Self::Passed)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Check {
    /// What it is about: a protocol, a bus, or the port.
    pub group: String,
    pub name: String,
    pub outcome: Outcome,
}
