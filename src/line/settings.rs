//! How to open a port.

use std::time::Duration;

use super::{Framing, Stop};
use crate::text::Keyword;

/// What RTS does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Kernel RS-485 mode if it is already on, else [`Rts`](Self::Rts), else [`None`](Self::None).
    #[default]
    Auto,
    /// Asserted while sending.
    Rts,
    /// Asserted except while sending.
    RtsInverted,
    /// The kernel's RS-485 mode switches it.
    Kernel,
    /// Left alone: the adapter switches itself.
    None,
    /// RTS and DTR supply the adapter, and stay high even after the port is closed.
    Power,
}

impl Keyword for Direction {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("auto", Self::Auto),
        ("rts", Self::Rts),
        ("rts-inverted", Self::RtsInverted),
        ("kernel", Self::Kernel),
        ("none", Self::None),
    ];
}

impl std::str::FromStr for Direction {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        Self::from_word(text)
    }
}

/// How the ninth bit is carried.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NinthBit {
    /// [`Escaped`](Self::Escaped) on a pty, else [`Stick`](Self::Stick) where the driver has it,
    /// else [`Parity`](Self::Parity).
    #[default]
    Auto,
    /// As mark or space parity.
    Stick,
    /// As even or odd parity, chosen for each byte.
    Parity,
    /// In band: `FF 00 X` is X with the ninth bit, and `FF FF` is data FF.
    Escaped,
}

impl Keyword for NinthBit {
    const WORDS: &'static [(&'static str, Self)] =
        &[("auto", Self::Auto), ("stick", Self::Stick), ("parity", Self::Parity), ("escaped", Self::Escaped)];
}

/// How to open a [`Tty`](super::Tty). Each protocol has a `settings()` to start from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Speed and character size.
    pub framing: Framing,
    /// What RTS does.
    pub direction: Direction,
    /// How the ninth bit is carried, if the framing has one.
    pub ninth_bit: NinthBit,
    /// How long to queue for a port that is in use.
    pub wait: Duration,
    /// Ends waits early.
    pub stop: Stop,
}

impl Settings {
    /// Everything automatic, and ten seconds of queueing.
    pub fn new(framing: Framing) -> Self {
        Self {
            framing,
            direction: Direction::Auto,
            ninth_bit: NinthBit::Auto,
            wait: Duration::from_secs(10),
            stop: Stop::default(),
        }
    }
}
