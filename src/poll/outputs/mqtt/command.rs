//! Deciding whether a message on a `set` topic may move anything. No I/O here.

use std::time::Duration;

use crate::readings::{Kind, Reading, Setting, Written};
use crate::text::duration;
use crate::{Error, ErrorKind, Result};

/// A command that has not got the bus by then is no longer what its sender expects.
pub(super) const EXPIRY: Duration = Duration::from_secs(5);
/// Far more than any value needs.
const LONGEST_PAYLOAD: usize = 256;

/// What came of a command or of a return, for its `result` topic.
pub(crate) struct Answer<'a> {
    pub reading: &'a Reading,
    /// The payload, unless it was too long or no text.
    pub command: Option<&'a str>,
    /// Whether `command` is the value that a deadline has brought back, and nobody sent it.
    pub is_return: bool,
    pub written: &'a Written,
}

pub(super) struct Command<'a> {
    pub payload: &'a [u8],
    /// Whether the broker had stored it, and replays it to each new subscriber.
    pub is_retained: bool,
    /// Whether the broker says that it may have sent it before.
    pub is_redelivered: bool,
    /// How long it may have been held up on the way.
    pub delay: Duration,
}

impl Command<'_> {
    pub fn text(&self) -> Result<&str> {
        if self.payload.len() > LONGEST_PAYLOAD {
            return Err(oversized(self.payload.len()));
        }
        str::from_utf8(self.payload).map_err(|_| Error::request("the command is not UTF-8 text"))
    }

    pub fn check(&self, reading: &Reading) -> Result<Setting> {
        if self.is_retained {
            return Err(Error::request(
                "the command is a retained one, which would run again at each connection",
            )
            .with_hint(
                "publish commands without the retain flag; an empty retained message clears this one",
            ));
        }
        if self.is_redelivered {
            return Err(Error::request(
                "the broker has sent this command a second time, so it was not obeyed",
            ));
        }
        let text = self.text()?;
        if text.trim().is_empty() {
            return Err(Error::request("the command is empty"));
        }
        // Zero bytes round a text are the way to send an empty one.
        let text = if reading.meaning.kind() == Kind::Text { text.trim_matches('\0') } else { text };
        let setting = reading.setting(text)?;
        if self.delay > EXPIRY {
            let delay = duration::show(self.delay);
            let message = format!(
                "nothing was heard from the broker for {delay}, so the command may be as old, and was not sent"
            );
            return Err(Error::new(ErrorKind::Busy, message));
        }
        Ok(setting)
    }
}

pub(super) fn oversized(length: usize) -> Error {
    Error::request(format!("the command is {length} bytes long, and the most is {LONGEST_PAYLOAD}"))
}
