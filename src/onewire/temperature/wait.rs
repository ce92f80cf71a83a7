//! Waiting for a conversion no longer than the chips need.

use std::time::Duration;

use crate::Result;
use crate::line::Instant;
use crate::onewire::adapter::{Adapter, wait_until};
use crate::onewire::chips::thermometer::{self, LONGEST_CONVERSION, Start};
use crate::onewire::journal::Entry;

/// One clone cannot be polled, and needs 27 ms. A faster neighbour must not speak for it.
const SHORTEST_CONVERSION: Duration = Duration::from_millis(40);
pub(super) const BETWEEN_POLLS: Duration = Duration::from_millis(4);

/// A conversion under way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wait {
    began: Instant,
    pub due: Instant,
}

impl Wait {
    /// For a conversion that has just begun. If a chip showed that it is busy, it can be polled.
    pub fn begin(adapter: &mut Adapter, start: Start) -> Self {
        adapter.note(Entry::Converting);
        let began = adapter.journal.latest(Entry::Converting).unwrap_or_default();
        adapter.converting_since = (start == Start::Busy).then_some(began);
        Self { began, due: began + LONGEST_CONVERSION }
    }

    pub fn over(now: Instant) -> Self {
        Self { began: now, due: now }
    }

    /// Polls if nothing has used the bus since the start. Otherwise only the clock can tell.
    pub fn is_over(&mut self, adapter: &mut Adapter) -> Result<bool> {
        let now = adapter.link.now();
        let can_poll = adapter.converting_since == Some(self.began);
        if can_poll && (self.began + SHORTEST_CONVERSION..self.due).contains(&now) {
            match thermometer::is_busy(adapter) {
                Ok(true) => {}
                Ok(false) => self.due = now,
                Err(error) if error.is_wire_fault() => adapter.converting_since = None,
                Err(error) => return Err(error),
            }
        }
        Ok(now >= self.due)
    }

    pub fn finish(&mut self, adapter: &mut Adapter) -> Result<()> {
        // Another process may have had the same chips start over.
        let restarted =
            adapter.journal.latest(Entry::Converting).filter(|&at| self.began < at && at < self.due);
        if let Some(at) = restarted {
            *self = Self { began: at, due: at + LONGEST_CONVERSION };
        }
        while !self.is_over(adapter)? {
            let next_look = self.due.min(adapter.link.now() + BETWEEN_POLLS);
            wait_until(&mut adapter.link, next_look)?;
        }
        Ok(())
    }
}
