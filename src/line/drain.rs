//! Knowing that the last stop bit has left.
//!
//! `tcdrain` is a timer tick or two late on a native UART and early on most USB bridges. So we
//! sleep until shortly before the computed end and then spin on the UART's own status.

use std::time::Duration;

use super::{Drain, Instant, Line};
use crate::{Error, Result};

/// Covers a sleep that overshoots.
const WAKE_EARLY: Duration = Duration::from_micros(1500);
/// How long past the computed end we spin before we fall back to short sleeps.
const SPIN_FOR: Duration = Duration::from_millis(20);
const NAP: Duration = Duration::from_micros(200);
const GIVE_UP_AFTER: Duration = Duration::from_secs(2);

/// Waits until the characters due to end at `due` have left.
///
/// Returns the best estimate of when they did, which is earlier than now if we were not running.
pub(crate) fn until_sent(line: &mut dyn Line, due: Instant) -> Result<Instant> {
    line.sleep_until(due - WAKE_EARLY)?;
    let mut ended = due;
    loop {
        let asked = line.now();
        match line.drain()? {
            Drain::Done => return Ok(ended.min(line.now())),
            Drain::Unknown => return line.sleep_until(due).map(|()| due),
            Drain::Sending if asked > due + GIVE_UP_AFTER => {
                return Err(Error::port("the port does not send what it is given").with_hint(
                    "check that it is a real UART, and that flow control is not holding it back",
                ));
            }
            Drain::Sending if asked > due + SPIN_FOR => line.sleep_until(asked + NAP)?,
            Drain::Sending => {}
        }
        ended = ended.max(asked);
    }
}
