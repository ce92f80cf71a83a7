//! The DS2406 and DS2407: one or two channels, whose latches share a status byte with other settings.

use super::ports::Ports;
use super::query::{ask, without_crc16};
use crate::Result;
use crate::onewire::adapter::{Adapter, Then};
use crate::onewire::codec::READ_BYTE;
use crate::onewire::rom::Rom;

const READ_CHANNELS: [u8; 3] = [0xf5, 0x5d, 0xff];
/// The addresses below 7 are EPROM, and are never written.
const READ_STATUS: [u8; 3] = [0xaa, 0x07, 0x00];
const WRITE_STATUS: [u8; 3] = [0x55, 0x07, 0x00];
const HAS_CHANNEL_B: u8 = 0x40;
const LATCHES: u8 = 0x60;
/// The condition for the active-only search, which power-up sets to all ones.
const CONDITION: u8 = 0x1f;
const POLARITY: u8 = 0x01;

pub(super) fn read(adapter: &mut Adapter, rom: Rom) -> Result<Option<Ports>> {
    let mut first_byte = |command: &[u8], length| {
        ask(adapter, rom, command, length, |answer| Ok(without_crc16(command, answer)?[0]))
    };
    let Some(status) = first_byte(&READ_STATUS, 3)? else { return Ok(None) };
    Ok(first_byte(&READ_CHANNELS, 4)?.map(|info| decode(info, status)))
}

fn decode(info: u8, status: u8) -> Ports {
    let fitted = if info & HAS_CHANNEL_B != 0 { 3 } else { 1 };
    Ports { fitted, on: !info & 3, high: info >> 2 & 3, settings: status & !LATCHES }
}

pub(super) fn write(adapter: &mut Adapter, rom: Rom, on: u8, settings: u8) -> Result<()> {
    let command = [&WRITE_STATUS[..], &[settings | !on << 5 & LATCHES]].concat();
    // The byte after the CRC commits, so each part waits until the last has proved right.
    adapter.begin(Some(rom), &command, 0, Then::More)?;
    let crc = adapter.exchange(&[], 2, Then::More)?.bytes;
    without_crc16(&command, &crc).map_err(|error| error.about(rom))?;
    adapter.transfer(&[READ_BYTE], 0, Then::End)?;
    Ok(())
}

pub(super) fn may_switch(command: &[u8]) -> bool {
    const DIRECTION: u8 = 0x60;
    match *command {
        [first, control, ..] if first == READ_CHANNELS[0] => {
            control & DIRECTION != READ_CHANNELS[1] & DIRECTION
        }
        _ => command.starts_with(&WRITE_STATUS[..1]),
    }
}

/// Whether the settings are unlike those of power-up, so that a loss of power would show.
pub(super) fn is_marked(ports: Ports) -> bool {
    ports.settings & CONDITION != CONDITION
}

pub(super) fn marked(settings: u8) -> u8 {
    settings & !POLARITY
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::bytes;

    #[test]
    fn the_answers_and_their_crcs_are_literal() {
        assert_eq!(without_crc16(&READ_CHANNELS, &bytes("4A AA E7 69")), Ok(&[0x4a, 0xaa][..]));
        assert_eq!(without_crc16(&READ_STATUS, &bytes("7F 2E 06")), Ok(&[0x7f][..]));
        assert!(without_crc16(&bytes("55 07 00 5F"), &bytes("1F CA")).is_ok());
        assert!(without_crc16(&bytes("55 07 00 7F"), &bytes("1F CA")).is_err());
        assert_eq!(decode(0x4a, 0x5f), Ports { fitted: 3, on: 1, high: 2, settings: 0x1f });
    }
}
