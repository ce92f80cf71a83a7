//! What a user may tune about exchanges.

use std::time::Duration;

use crate::text::Keyword;

/// Whether the port hears its own characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Echo {
    /// Found out from the traffic.
    #[default]
    Auto,
    /// It does, and a missing echo is an error.
    On,
    /// It does not.
    Off,
}

impl Keyword for Echo {
    const WORDS: &'static [(&'static str, Self)] =
        &[("auto", Self::Auto), ("on", Self::On), ("off", Self::Off)];
}

/// How a [`Link`](super::Link) and the master over it behave.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether the port hears its own characters.
    pub echo: Echo,
    /// Extra time with the transmitter on, before a frame.
    pub rts_lead: Duration,
    /// Extra time with the transmitter on, after a frame.
    pub rts_hold: Duration,
    /// How late an answer may be, beyond its time on the wire. `None` is the protocol's allowance plus
    /// room for a 16550's FIFO and a 16 ms USB bridge.
    pub timeout: Option<Duration>,
    /// Further attempts after a fault. `None` leaves it to the protocol.
    pub retries: Option<u32>,
}
