//! How a node finds where packets begin and end.

use std::time::Duration;

use super::flaw::Flaw;
use crate::pbus::codec::{self, Packet};
use crate::sim::Heard;

/// A longer pause restarts a node's reception.
const LONGEST_PAUSE: Duration = Duration::from_micros(200);
/// The same behind a real port, whose FIFO or bridge makes pauses of its own.
const LONGEST_PAUSE_SEEN_THROUGH_A_PORT: Duration = Duration::from_millis(60);
const LONGEST_PAUSE_OF_A_SLOW_TIMER: Duration = Duration::from_millis(20);
pub(super) const QUIET_BEFORE_A_PACKET: Duration = Duration::from_micros(4900);

#[derive(Clone, Debug, Default)]
pub(super) struct Receiver {
    /// `None` from the end of a packet until the bus has been quiet.
    incoming: Option<Vec<u8>>,
}

impl Receiver {
    /// Returns the packet that this character ends, whatever its checksum. `pause` came before it.
    pub fn push(&mut self, heard: Heard, pause: Duration, flaw: Option<Flaw>) -> Option<Vec<u8>> {
        let lenient_limit = match flaw {
            Some(Flaw::HasNoGapTimer) => Some(Duration::MAX),
            _ if heard.start == heard.end => Some(LONGEST_PAUSE_SEEN_THROUGH_A_PORT),
            Some(Flaw::HasASlowGapTimer) => Some(LONGEST_PAUSE_OF_A_SLOW_TIMER),
            _ => None,
        };
        match lenient_limit {
            Some(limit) if pause > limit || self.incoming.is_none() => self.incoming = Some(Vec::new()),
            None if pause > LONGEST_PAUSE => self.incoming = (pause >= QUIET_BEFORE_A_PACKET).then(Vec::new),
            _ => {}
        }
        self.incoming.as_mut()?.push(heard.c.byte);
        self.incoming.take_if(|bytes| !matches!(Packet::decode(bytes), Err(codec::Flaw::Unfinished(_))))
    }
}
