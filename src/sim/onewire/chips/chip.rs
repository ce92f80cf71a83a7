//! What the simulated chips have in common.

use std::time::Duration;

use crate::line::Instant;

/// Longer than any master waits before it samples a slot.
pub(crate) const USUAL_HOLD: Duration = Duration::from_micros(30);

/// A device's switch outputs, a bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pins {
    /// The transistors that conduct.
    pub on: u8,
    /// The pins that something outside pulls low.
    pub closed: u8,
    /// How often the master has moved each.
    pub moves: [u64; 8],
}

impl Pins {
    pub fn high(&self) -> u8 {
        !(self.on | self.closed)
    }

    pub fn switch(&mut self, on: u8) {
        for (channel, moves) in self.moves.iter_mut().enumerate() {
            *moves += u64::from((self.on ^ on) >> channel & 1);
        }
        self.on = on;
    }
}

/// `heard` is every whole byte on the line since the chip was selected, its own included.
pub(crate) trait Chip {
    /// The next byte, if it has one to send.
    fn says(&self, heard: &[u8], pins: &Pins, now: Instant) -> Option<u8>;

    fn hears(&mut self, heard: &[u8], pins: &mut Pins, now: Instant);

    /// From the start of a slot.
    fn holds_a_zero_for(&self, _heard: &[u8]) -> Duration {
        USUAL_HOLD
    }

    /// Whether it takes part in an active-only search.
    fn is_active(&self, pins: &Pins) -> bool;

    /// Every latch is off when this is called.
    fn power_up(&mut self, pins: &mut Pins);
}
