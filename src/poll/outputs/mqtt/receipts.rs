//! Knowing that the broker keeps up. No I/O here.
//!
//! Values go unacknowledged, so a stalled broker would later find minutes of old ones in its socket. Now
//! and then, a reading's availability is therefore repeated in a message that must be acknowledged. The
//! receipts also date commands, which carry no time of their own.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::line::Instant;
use crate::readings::ReadingId;

/// How often a receipt is asked for, and how long one may take.
const INTERVAL: Duration = Duration::from_millis(500);
/// How many values of one reading may follow a late receipt, so that a busy broker loses none.
const MOST_AHEAD: u32 = 3;
/// How often one is asked for when no value gives occasion, if commands may come.
const HEARTBEAT: Duration = Duration::from_secs(2);

#[derive(Default)]
pub(super) struct Receipts {
    /// Whose availability is to ask for the next.
    wanted: Option<ReadingId>,
    asked: Instant,
    /// When the broker was last known to be passing messages on.
    confirmed: Instant,
    /// While one is owed: how many values of each reading have been sent since.
    ahead: Option<BTreeMap<ReadingId, u32>>,
}

impl Receipts {
    pub fn since(connected: Instant) -> Self {
        Self { confirmed: connected, ..Self::default() }
    }

    /// Keeps receipts coming through a quiet time. Until some reading has been tried, none can be asked for.
    pub fn keep_up(&mut self, tried: Option<ReadingId>, now: Instant) {
        match tried {
            None => self.confirmed = now,
            Some(id) if !self.is_owed() && now - self.confirmed >= HEARTBEAT => self.wanted = Some(id),
            Some(_) => {}
        }
    }

    pub fn note_value(&mut self, id: ReadingId, now: Instant) {
        match &mut self.ahead {
            Some(ahead) => *ahead.entry(id).or_default() += 1,
            None if now - self.asked >= INTERVAL => self.wanted = Some(id),
            None => {}
        }
    }

    /// The reading whose availability must go next and ask for a receipt, if one is due.
    pub fn wanted(&self) -> Option<ReadingId> {
        self.wanted
    }

    pub fn note_asked(&mut self, now: Instant) {
        (self.wanted, self.asked, self.ahead) = (None, now, Some(BTreeMap::new()));
    }

    pub fn note_received(&mut self) {
        (self.ahead, self.confirmed) = (None, self.confirmed.max(self.asked));
    }

    pub fn is_owed(&self) -> bool {
        self.ahead.is_some()
    }

    /// How long a message that arrives now may have been held up, by the broker or by a pause of our own.
    pub fn longest_delay(&self, now: Instant) -> Duration {
        now - self.confirmed
    }

    pub fn broker_is_behind(&self, now: Instant) -> bool {
        now - self.asked > INTERVAL && self.ahead.iter().flatten().any(|(_, &count)| count >= MOST_AHEAD)
    }
}
