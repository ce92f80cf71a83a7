//! Turning the transmitter on and off, where that is our job, and seeing that it stays off.

use std::time::Duration;

use super::job_control::NoSuspending;
use super::priority::RealTime;
use super::setup::Configured;
use crate::line::Instant;
use crate::{Error, Result};

/// The longest that RTS stays raised by another program's open.
const LOOK_EVERY: Duration = Duration::from_millis(50);

/// What keeps us running while the transmitter is on.
struct Sending {
    _priority: Option<RealTime>,
    _no_suspending: NoSuspending,
}

#[derive(Default)]
pub(super) struct Transmitter {
    sending: Option<Sending>,
    was_denied_priority: bool,
    released_at: Option<Instant>,
    next_look: Instant,
}

impl Transmitter {
    pub fn turn_on(&mut self, port: &mut Configured) -> Result<()> {
        if self.sending.is_none() {
            let no_suspending = NoSuspending::begin();
            let priority = RealTime::take().ok();
            self.was_denied_priority = priority.is_none();
            self.sending = Some(Sending { _priority: priority, _no_suspending: no_suspending });
        }
        if port.control.set_transmitter(&mut port.handles, true) {
            return Ok(());
        }
        self.sending = None;
        Err(cannot_switch(port))
    }

    pub fn turn_off(&mut self, port: &mut Configured) -> Result<()> {
        let switched = port.control.set_transmitter(&mut port.handles, false);
        // Read the clock first: without the priority, others may run before we do.
        let now = Instant::real_now();
        (self.released_at, self.next_look, self.sending) = (Some(now), now + LOOK_EVERY, None);
        if switched { Ok(()) } else { Err(cannot_switch(port)) }
    }

    /// Looks at RTS if that is due. Returns when it is due next, if there is anything to look at.
    pub fn keep_off(&mut self, port: &mut Configured) -> Option<Instant> {
        if self.sending.is_some() || port.control.rts_to_transmit().is_none() {
            return None;
        }
        if Instant::real_now() >= self.next_look {
            port.control.undo_other_opens(&mut port.handles);
            self.next_look = Instant::real_now() + LOOK_EVERY;
        }
        Some(self.next_look)
    }

    pub fn released_at(&self) -> Option<Instant> {
        self.released_at
    }

    pub fn was_denied_priority(&self) -> bool {
        self.was_denied_priority
    }
}

fn cannot_switch(port: &Configured) -> Error {
    port.lost(format_args!("{} cannot be set", port.control.direction))
}
