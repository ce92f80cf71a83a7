//! The state of a switch.

use std::fmt;
use std::ops::Not;

use crate::text::Keyword;

/// Whether a switch's transistor conducts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Latch {
    /// The pin is let go.
    #[default]
    Off,
    /// The pin is pulled low.
    On,
}

impl Not for Latch {
    type Output = Self;

    fn not(self) -> Self {
        if self == Self::On { Self::Off } else { Self::On }
    }
}

impl Keyword for Latch {
    const WORDS: &'static [(&'static str, Self)] = &[("on", Self::On), ("off", Self::Off)];
}

/// What is on a switch's pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Pulled low by the latch or by something outside, such as a contact.
    Low,
    /// Raised by a pull-up outside.
    High,
}

impl Keyword for Level {
    const WORDS: &'static [(&'static str, Self)] = &[("high", Self::High), ("low", Self::Low)];
}

/// A switch's latch and pin. It prints as `off high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State {
    /// What the switch does.
    pub latch: Latch,
    /// What its pin shows.
    pub level: Level,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.latch.word(), self.level.word())
    }
}
