//! What the wire needs of the devices on it.

use std::any::Any;

use crate::line::{Baud, Char, Instant};

/// A character as a device hears it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Heard {
    pub c: Char,
    /// Equal to `end` where a real wire has already taken the time, and hidden the gaps.
    pub start: Instant,
    pub end: Instant,
    pub baud: Baud,
}

/// Characters that a device sends back to back.
#[derive(Clone, Debug)]
pub(crate) struct Burst {
    pub start: Instant,
    pub chars: Vec<Char>,
}

impl Burst {
    pub fn of(start: Instant, bytes: &[u8]) -> Self {
        Self { start, chars: Char::from_bytes(bytes) }
    }
}

/// All the devices on one bus.
pub(crate) trait Model: Any + Send + Sync {
    fn hear(&mut self, heard: Heard, answers: &mut Vec<Burst>);

    fn hear_break(&mut self) {}

    /// A pty passes no break, so this stands for the one that a program sends when it starts.
    fn meet_new_client(&mut self) {}

    /// Whether each direction has a wire of its own, so that nothing collides.
    fn is_full_duplex(&self) -> bool {
        false
    }

    /// The side effects so far, for a person or a test to check.
    fn summary(&self) -> String;

    /// A copy whose own timed events count from `start`.
    fn started_at(&self, start: Instant) -> Box<dyn Model>;
}
