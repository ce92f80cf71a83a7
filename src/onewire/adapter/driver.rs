//! The little that an adapter must do. A driver checks each reply against what must come back, and
//! repeats nothing.

use std::time::Duration;

use crate::line::Instant;
use crate::link::Link;
use crate::onewire::codec::{Pass, Presence, READ_BYTE};
use crate::onewire::rom::Rom;
use crate::{Error, ErrorKind, Result};

/// What an adapter shows of the time since it was last used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) enum Memory {
    /// It has the settings that we gave it, so it has not lost power.
    Kept,
    /// It has lost power, or something has reset it.
    Lost,
    /// It has nothing to remember with.
    None,
}

/// Where a search pass is to go: the way of `bits` at each fork.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::onewire) struct Aim {
    pub bits: u64,
    /// Only ids that start with so many of those bits are of interest.
    pub length: u32,
}

impl Aim {
    pub fn new(bits: u64, length: u32) -> Self {
        Self { bits: bits & u64::MAX.checked_shr(64 - length).unwrap_or(0), length }
    }

    pub fn way(self, bit: u32) -> bool {
        self.bits >> bit & 1 == 1
    }

    pub fn holds(self, id: u64) -> bool {
        Self::new(id, self.length) == self
    }
}

/// How a search pass ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) enum Reached {
    Nobody,
    /// Devices took part, but none lies where the pass was aimed.
    Elsewhere,
    Id(Pass),
}

/// What follows a transfer's bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) enum Then {
    /// More of the transaction. Where bytes can be lost, their echoes are checked first. Unless the
    /// adapter can keep the bus, nothing but a late read may follow bytes that read.
    More,
    /// At least so many read slots.
    Slots(usize),
    /// Nothing that a chip would take for a further byte, and no reset.
    Idle,
    /// The transaction is over. The next one's reset may go out in the same round trip.
    End,
}

impl Then {
    pub fn slots(self) -> usize {
        if let Self::Slots(count) = self { count } else { 0 }
    }
}

/// Bytes for the bus, with an FF for each to be read.
#[derive(Clone, Copy, Debug)]
pub(in crate::onewire) struct Transfer<'a> {
    pub bytes: &'a [u8],
    /// Within so many, an FF is written like any other byte, and must come back unchanged.
    pub exact: usize,
    pub then: Then,
}

impl Transfer<'_> {
    pub fn check_echo(&self, index: usize, heard: u8) -> Result<u8> {
        let sent = self.bytes[index];
        let is_read = sent == READ_BYTE && index >= self.exact;
        if is_read || heard == sent { Ok(heard) } else { Err(collision(sent, heard)) }
    }

    pub fn check_echoes(&self, heard: &[u8]) -> Result<()> {
        heard.iter().enumerate().try_for_each(|(index, &byte)| self.check_echo(index, byte).map(drop))
    }
}

/// What the bus made of a pass or a transfer.
#[derive(Clone, Debug, Default)]
pub(in crate::onewire) struct Reply {
    pub bytes: Vec<u8>,
    /// Whether the line was high in each read slot.
    pub slots: Vec<bool>,
    /// The result of a reset that followed.
    pub reset: Option<Presence>,
}

pub(in crate::onewire) trait Driver: Send {
    /// Brings the adapter to a known state from any other.
    fn attach(&mut self, link: &mut Link) -> Result<Memory>;

    fn reset(&mut self, link: &mut Link) -> Result<Presence>;

    /// A reset whose result is to confirm a surprising one.
    fn reset_again(&mut self, link: &mut Link) -> Result<Presence> {
        self.reset(link)
    }

    /// Whether a reset went unanswered because the adapter has restarted under our hands.
    fn has_restarted(&mut self, _: &mut Link) -> bool {
        false
    }

    /// After a reset that was answered: whether the adapter has restarted all the same.
    fn has_lost_settings(&mut self, _: &mut Link) -> Result<bool> {
        Ok(false)
    }

    /// After a reset: a search command, one pass, and so many read slots.
    fn pass(&mut self, link: &mut Link, command: u8, aim: Aim, slots: usize) -> Result<(Reached, Reply)>;

    fn transfer(&mut self, link: &mut Link, transfer: Transfer) -> Result<Reply>;

    /// Whether the line is low in read slots that are sampled sooner than usual. False if there are none.
    fn is_low_early(&mut self, _: &mut Link) -> Result<bool> {
        Ok(false)
    }

    /// Ends a transaction with eight read slots, even if somebody else may have reset the bus since.
    fn read_late(&mut self, link: &mut Link) -> Result<Reply> {
        self.transfer(link, Transfer { bytes: &[READ_BYTE], exact: 0, then: Then::End })
    }

    /// Why this thermometer cannot be fed, if it cannot.
    fn refusal_to_feed(&mut self, _: &mut Link, _: Rom) -> Result<Option<Error>> {
        Ok(None)
    }

    /// Writes `byte`, and from its last bit on feeds the bus for `time`, as well as the adapter can.
    fn write_and_feed(&mut self, link: &mut Link, byte: u8, time: Duration) -> Result<()>;
}

pub(super) fn collision(sent: u8, heard: u8) -> Error {
    Error::new(ErrorKind::Collision, format!("wrote {sent:02x} to the 1-Wire bus but read back {heard:02x}"))
        .with_hint("look for noise or an intermittent short")
}

pub(super) fn cut_short() -> Error {
    Error::damage("the adapter's reply was cut short")
        .with_hint("check the serial cable and the adapter's supply")
}

pub(super) fn broken_search(bits: u64) -> Error {
    Error::damage(format!("a search gave {}, which is no valid id", hex::encode_upper(bits.to_le_bytes())))
        .with_hint("check the cable's length and joints; a bouncing key does this too")
}

/// Waits for `deadline`, but ends soon after a stop request, while the line can still be used.
pub(in crate::onewire) fn wait_until(link: &mut Link, deadline: Instant) -> Result<()> {
    const SLICE: Duration = Duration::from_millis(20);
    while link.now() < deadline {
        link.stop().check()?;
        link.sleep_until(deadline.min(link.now() + SLICE))?;
    }
    Ok(())
}
