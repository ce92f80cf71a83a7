//! Knowing that the broker keeps up. No I/O here.
//!
//! Values go unacknowledged, so a stalled broker would later find minutes of old ones in its socket. Now
//! and then, a reading's availability is therefore repeated in a message that must be acknowledged.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::line::Instant;
use crate::plant::ReadingId;

/// How often a receipt is asked for, and how long one may take.
const INTERVAL: Duration = Duration::from_millis(500);
/// How many values of one reading may follow a late receipt, so that a busy broker loses none.
const MOST_AHEAD: u32 = 3;

#[derive(Default)]
pub(super) struct Receipts {
    /// Whose availability is to ask for the next.
    wanted: Option<ReadingId>,
    asked: Instant,
    /// While one is owed: how many values of each reading have been sent since.
    ahead: Option<BTreeMap<ReadingId, u32>>,
}

impl Receipts {
    pub fn note_value(&mut self, id: ReadingId, now: Instant) {
        match &mut self.ahead {
            Some(ahead) => *ahead.entry(id).or_default() += 1,
            None if now - self.asked >= INTERVAL => self.wanted = Some(id),
            None => {}
        }
    }

    /// The reading whose availability must go next and ask for a receipt, if one is due.
    pub fn ask(&mut self, now: Instant) -> Option<ReadingId> {
        let id = self.wanted.take()?;
        (self.asked, self.ahead) = (now, Some(BTreeMap::new()));
        Some(id)
    }

    pub fn note_received(&mut self) {
        self.ahead = None;
    }

    pub fn is_owed(&self) -> bool {
        self.ahead.is_some()
    }

    pub fn owed_for(&self, now: Instant) -> Duration {
        if self.is_owed() { now - self.asked } else { Duration::ZERO }
    }

    pub fn broker_is_behind(&self, now: Instant) -> bool {
        self.owed_for(now) > INTERVAL && self.ahead.iter().flatten().any(|(_, &count)| count >= MOST_AHEAD)
    }
}
