//! Errors as messages and exit statuses.

use super::output::{self, ReaderGone};
use crate::{Error, ErrorKind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Status {
    #[default]
    Done,
    Other,
    Usage,
    NoAnswer,
    Damage,
    Port,
    Declined,
    Unknown,
    /// The program ends by the signal that stopped it, so that a calling script stops too.
    Interrupted,
    /// Of a command that `sim` ran.
    Inherited(u8),
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::Other | Self::Interrupted => 1,
            Self::Usage => 2,
            Self::NoAnswer => 3,
            Self::Damage => 4,
            Self::Port => 5,
            Self::Declined => 6,
            Self::Unknown => 7,
            Self::Inherited(code) => code,
        }
    }

    /// Keeps the first failure.
    pub fn note(&mut self, kind: ErrorKind) {
        if *self == Self::Done {
            *self = kind.into();
        }
    }
}

impl From<ErrorKind> for Status {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::Io => Self::Other,
            ErrorKind::Request => Self::Usage,
            ErrorKind::Silence => Self::NoAnswer,
            ErrorKind::Damage | ErrorKind::Collision | ErrorKind::Shorted => Self::Damage,
            ErrorKind::Port | ErrorKind::Busy => Self::Port,
            ErrorKind::NotReady | ErrorKind::Locked | ErrorKind::Superseded => Self::Declined,
            ErrorKind::Unknown => Self::Unknown,
            ErrorKind::Interrupted => Self::Interrupted,
        }
    }
}

/// Says what ended the command.
pub(super) fn report(error: &anyhow::Error) -> Status {
    if error.is::<ReaderGone>() {
        return Status::Done;
    }
    let error = error
        .downcast_ref::<Error>()
        .cloned()
        .unwrap_or_else(|| Error::new(ErrorKind::Io, format!("{error:#}")));
    output::complain(&error);
    error.kind().into()
}

/// For a command that runs until it is stopped or its reader has gone: neither is a failure.
pub(super) fn until_stopped(outcome: anyhow::Result<()>) -> anyhow::Result<()> {
    let stopped = |error: &anyhow::Error| {
        error.downcast_ref::<Error>().is_some_and(|error| error.kind() == ErrorKind::Interrupted)
    };
    outcome.or_else(|error| if stopped(&error) || error.is::<ReaderGone>() { Ok(()) } else { Err(error) })
}

/// For a command whose work is done: a reader that has gone must not hide how it went.
pub(super) fn unless_reader_gone(printed: anyhow::Result<()>) -> anyhow::Result<()> {
    printed.or_else(|error| if error.is::<ReaderGone>() { Ok(()) } else { Err(error) })
}
