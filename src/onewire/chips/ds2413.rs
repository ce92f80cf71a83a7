//! The DS2413 and its clones: two channels, checked by complements.

use super::channels::Channels;
use super::descriptor::OutageSign;
use super::ports::Ports;
use super::query::{ask, failed_check};
use crate::Result;
use crate::onewire::adapter::{Adapter, Then};
use crate::onewire::rom::Rom;

const READ: u8 = 0xf5;
pub(super) const WRITE: u8 = 0x5a;
pub(super) const CONFIRMATION: u8 = 0xaa;

pub(super) struct Ds2413;

impl Channels for Ds2413 {
    fn names(&self) -> &'static [&'static str] {
        &["A", "B"]
    }

    /// Four bits are a weak check, so two reads must agree.
    fn read(&self, adapter: &mut Adapter, rom: Rom) -> Result<Option<Ports>> {
        adapter.confirmed(|adapter| ask(adapter, rom, &[READ], 1, |answer| decode(answer[0])))
    }

    fn write(&self, adapter: &mut Adapter, rom: Rom, on: u8, _: u8) -> Result<()> {
        write_with_complement(adapter, rom, !on)
    }

    fn may_switch(&self, command: &[u8]) -> bool {
        command.starts_with(&[WRITE])
    }

    fn outage_sign(&self) -> OutageSign {
        OutageSign::AllOff
    }
}

fn decode(status: u8) -> Result<Ports> {
    if status >> 4 != !status & 0x0f {
        return Err(failed_check());
    }
    let pair = |bits: u8| bits & 1 | bits >> 1 & 2;
    Ok(Ports { fitted: 3, on: pair(!status >> 1), high: pair(status), moved: 0, settings: 0 })
}

/// The DS2408 takes the same command.
pub(super) fn write_with_complement(adapter: &mut Adapter, rom: Rom, latches: u8) -> Result<()> {
    // Read slots wait for the echoes: if a byte was lost, they could pass for the complement.
    adapter.begin(Some(rom), &[WRITE, latches, !latches], 0, Then::More)?;
    match adapter.exchange(&[], 2, Then::End)?.bytes[..] {
        [CONFIRMATION, _] => Ok(()),
        _ => Err(failed_check().about(rom)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_status_byte_is_literal() {
        let read = |status| decode(status).map(|ports| (ports.on, ports.high)).ok();
        assert_eq!(
            [0xf0, 0xc3, 0x0f, 0xff, 0x00].map(read),
            [Some((3, 0)), Some((2, 1)), Some((0, 3)), None, None]
        );
    }
}
