//! When to try again what has failed. No I/O here.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::Error;
use crate::line::Instant;
use crate::readings::ReadingId;

const FIRST_PAUSE: Duration = Duration::from_millis(250);
/// So that whatever comes back is seen within ten seconds.
pub(super) const LONGEST_PAUSE: Duration = Duration::from_secs(8);

/// Attempts whose pauses double.
#[derive(Clone, Copy, Debug)]
pub(super) struct Backoff {
    pub due: Instant,
    pause: Duration,
}

impl Backoff {
    pub fn at_once(now: Instant) -> Self {
        Self { due: now, pause: FIRST_PAUSE }
    }

    /// What follows a failure at `now`.
    pub fn after(earlier: Option<Self>, now: Instant, longest: Duration) -> Self {
        let pause = earlier.map_or(FIRST_PAUSE, |earlier| earlier.pause.saturating_mul(2)).min(longest);
        Self { due: now + pause, pause }
    }
}

/// A device that has failed to answer, and has answered nothing since.
#[derive(Debug)]
pub(super) struct Silence {
    /// One for the device, however many readings it has.
    pub probe: Backoff,
    /// The readings that have gone unanswered themselves, and how. Only those are failed without being
    /// tried, since a node that works is silent too, to a command that it lacks.
    pub missed: BTreeMap<ReadingId, Error>,
}
