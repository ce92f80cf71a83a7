//! What a supervisor reports.

use super::beacon::Lock;
use super::registry::Switch;
use super::rules::Reason;
use crate::Error;
use crate::onewire::survey::BadId;
use crate::onewire::{Rom, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Health {
    Healthy,
    Shorted,
    /// Nothing answers, though switches are registered.
    Open,
    /// Answers keep coming damaged.
    Noisy,
    NoAdapter,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// With the fault, if there is one.
    Bus(Health, Option<Error>),
    /// Seen for the first time.
    Found(Switch, State),
    Changed(Switch, State),
    Missing(Switch),
    Back(Switch, State),
    /// It answers, but its latch cannot be told.
    Doubtful(Switch, Error),
    /// This chip says so itself.
    PowerLost(Rom),
    Restored(Switch, State, Reason),
    RestoreFailed(Switch, Error),
    Lock(Lock),
    UnknownKey(Rom),
    BadId(BadId),
    /// The last good version stays in force.
    FileUnreadable(Error),
    FileChanged,
}

impl Event {
    /// The stable word under which scripts see it.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Bus(Health::Healthy, _) => "bus-healthy",
            Self::Bus(Health::Shorted, _) => "bus-shorted",
            Self::Bus(Health::Open, _) => "bus-open",
            Self::Bus(Health::Noisy, _) => "bus-noisy",
            Self::Bus(Health::NoAdapter, _) => "adapter-lost",
            Self::Found(..) => "found",
            Self::Changed(..) => "changed",
            Self::Missing(_) => "missing",
            Self::Back(..) => "back",
            Self::Doubtful(..) => "doubtful",
            Self::PowerLost(_) => "power-lost",
            Self::Restored(..) => "restored",
            Self::RestoreFailed(..) => "restore-failed",
            Self::Lock(Lock::Locked) => "locked",
            Self::Lock(Lock::Unlocked) => "unlocked",
            Self::UnknownKey(_) => "unknown-key",
            Self::BadId(_) => "bad-id",
            Self::FileUnreadable(_) => "file-unreadable",
            Self::FileChanged => "file-changed",
        }
    }
}
