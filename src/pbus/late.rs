//! Replies that never came, and so may still come. A reply names no sender, so a late one would pass
//! for the answer to whatever is asked next, by this process or the next.

use std::time::Duration;

use crate::line::Instant;
use crate::link::{Link, Notes, Topic};

#[derive(Debug)]
pub(super) struct Overdue {
    /// Nothing should be sent before this.
    pub guard_until: Instant,
    /// When we stop expecting replies to earlier questions.
    earlier_until: Instant,
    /// The same with this question's own attempts, whose replies would do as well as the latest's.
    all_until: Notes,
}

impl Overdue {
    const SHORTEST_GUARD: Duration = Duration::from_millis(100);
    const LONGEST_GUARD: Duration = Duration::from_millis(300);
    const HORIZON: Duration = Duration::from_secs(2);

    pub fn new(link: &Link) -> Self {
        Self {
            guard_until: Instant::ZERO,
            earlier_until: Instant::ZERO,
            all_until: link.optional_notes(Topic::PbusLateReplies),
        }
    }

    pub fn begin_question(&mut self, now: Instant) {
        self.earlier_until = self.all_until.deadline(now);
    }

    pub fn note(&mut self, now: Instant, patience: Duration) {
        self.guard_until = now + patience.clamp(Self::SHORTEST_GUARD, Self::LONGEST_GUARD);
        self.all_until.set_deadline(now + Self::HORIZON + patience.min(Self::HORIZON));
    }

    /// Whether a reply that comes now could be to an earlier question.
    pub fn casts_doubt(&self, now: Instant) -> bool {
        now < self.earlier_until
    }
}
