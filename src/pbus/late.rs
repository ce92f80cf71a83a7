//! Replies that never came, and so may still come. A reply names no sender, so a late one would pass
//! for the answer to whatever is asked next.

use std::time::Duration;

use crate::line::Instant;

#[derive(Debug, Default)]
pub(super) struct Overdue {
    /// Nothing should be sent before this.
    pub guard_until: Instant,
    /// Each unanswered request, and when we stop expecting its reply.
    requests: Vec<(Vec<u8>, Instant)>,
}

impl Overdue {
    const SHORTEST_GUARD: Duration = Duration::from_millis(100);
    const LONGEST_GUARD: Duration = Duration::from_millis(300);
    const HORIZON: Duration = Duration::from_secs(2);

    pub fn note(&mut self, request: &[u8], now: Instant, patience: Duration) {
        self.guard_until = now + patience.clamp(Self::SHORTEST_GUARD, Self::LONGEST_GUARD);
        self.requests.retain(|(other, until)| *until > now && other != request);
        self.requests.push((request.to_vec(), now + Self::HORIZON.max(patience * 4)));
    }

    /// Whether what seems to answer `request` could be the reply to a different one.
    pub fn could_pass_for(&self, request: &[u8], now: Instant) -> bool {
        self.requests.iter().any(|(other, until)| *until > now && other != request)
    }
}
