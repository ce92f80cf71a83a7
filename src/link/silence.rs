//! Why an answer may be missing, as far as the port can tell.

use std::time::Duration;

use super::{LATE_RELEASE, Link};
use crate::text::duration;
use crate::{Error, ErrorKind};

impl Link {
    /// The error for a missing answer, with what we know of the reason.
    pub(crate) fn silence(&self, message: impl Into<String>) -> Error {
        self.causes_of_silence().into_iter().fold(Error::new(ErrorKind::Silence, message), Error::with_hint)
    }

    /// What we know that may explain a missing answer, a hint each.
    pub(crate) fn causes_of_silence(&self) -> Vec<String> {
        self.late_release().into_iter().chain(self.line.causes_of_silence()).collect()
    }

    /// Names a release of the transmitter that came late enough to have cost all or part of the answer.
    pub(crate) fn with_late_release(&self, error: Error) -> Error {
        self.late_release().into_iter().fold(error, Error::with_first_hint)
    }

    fn late_release(&self) -> Option<String> {
        // An ISR unit may answer so soon that any hold is too long.
        let could_cover_an_answer =
            |&delay: &Duration| delay > LATE_RELEASE || !self.options.rts_hold.is_zero();
        let delay = self.release_delay.filter(could_cover_an_answer)?;
        let cure = if delay - self.options.rts_hold.min(delay) <= LATE_RELEASE {
            "lower --rts-hold".to_owned()
        } else {
            self.line.cure_for_late_release().unwrap_or("use --direction kernel".to_owned())
        };
        Some(format!(
            "RTS was released {} after the last stop bit, which may have covered the answer; {cure}\n\
             if the adapter switches by itself, RTS does not matter: give --direction none",
            duration::show(delay)
        ))
    }
}
