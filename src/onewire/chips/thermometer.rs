//! The commands of the DS18B20 and its relatives. None here writes an EEPROM.

use std::time::Duration;

use super::query::ask;
use super::scratchpad::Scratchpad;
use crate::onewire::adapter::{Adapter, Then, absent};
use crate::onewire::rom::Rom;
use crate::{Error, Result};

const CONVERT: u8 = 0x44;
const READ_SCRATCHPAD: u8 = 0xbe;
const WRITE_SCRATCHPAD: u8 = 0x4e;
const READ_POWER_SUPPLY: u8 = 0xb4;

/// Some clones take their full time at any resolution, so a chip that cannot be polled gets this.
pub(in crate::onewire) const LONGEST_CONVERSION: Duration = Duration::from_millis(750);
/// A whole byte, so that noise cannot pass for the end of a conversion.
const POLL_SLOTS: usize = 8;
/// One clone shows that it is busy only after a millisecond.
const SLOW_TO_BE_BUSY: Duration = Duration::from_millis(2);

/// How a conversion began.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) enum Start {
    /// It ran under the strong pull-up, and is over.
    Fed,
    Busy,
    /// No chip showed that it was busy, so the command may have been missed.
    Unseen,
}

/// Whether this is a thermometer's command, which no switch obeys.
pub(in crate::onewire) fn is_command(byte: u8) -> bool {
    [CONVERT, READ_SCRATCHPAD, WRITE_SCRATCHPAD, READ_POWER_SUPPLY].contains(&byte)
}

pub(in crate::onewire) fn read(adapter: &mut Adapter, rom: Rom) -> Result<Scratchpad> {
    let parse = |bytes: &[u8]| Scratchpad::parse(rom.family(), bytes);
    ask(adapter, rom, &[READ_SCRATCHPAD], Scratchpad::LENGTH, parse)?.ok_or_else(|| absent(Some(rom)))
}

/// Writes the settings to RAM, and returns the scratchpad read back. A clone may keep its resolution.
pub(in crate::onewire) fn write(adapter: &mut Adapter, rom: Rom, settings: &[u8]) -> Result<Scratchpad> {
    adapter.retrying(|adapter| {
        // If the command were lost, a limit would take its place, and one of 72 degrees writes the EEPROM.
        adapter.begin(Some(rom), &[WRITE_SCRATCHPAD], 0, Then::More)?;
        adapter.exchange(settings, 0, Then::End)?;
        let after = read(adapter, rom)?;
        if after.settings().is_some_and(|kept| kept[..2] == settings[..2]) {
            return Ok(after);
        }
        Err(Error::damage(format!("{rom} does not keep what is written to it")).with_hint("check its supply"))
    })
}

/// Whether this chip, or else any on the bus, lives on the data line.
pub(in crate::onewire) fn is_parasite(adapter: &mut Adapter, rom: Option<Rom>) -> Result<bool> {
    let ask = |adapter: &mut Adapter| {
        adapter.retrying(|adapter| Ok(!adapter.begin(rom, &[READ_POWER_SUPPLY], 0, Then::Slots(1))?.slots[0]))
    };
    // Without a strong pull-up, a wrong yes would cost the reading.
    if adapter.has_strong_pull_up() { ask(adapter) } else { adapter.confirmed(ask) }
}

/// Starts the conversion of this chip, or else of all.
pub(in crate::onewire) fn start(adapter: &mut Adapter, rom: Option<Rom>) -> Result<Start> {
    adapter.retrying(|adapter| {
        if adapter.begin(rom, &[CONVERT], 0, Then::Slots(POLL_SLOTS))?.slots.contains(&false) {
            return Ok(Start::Busy);
        }
        adapter.link.pause(SLOW_TO_BE_BUSY)?;
        Ok(if is_busy(adapter)? { Start::Busy } else { Start::Unseen })
    })
}

/// Tells about the last [`start`], until the next reset.
pub(in crate::onewire) fn is_busy(adapter: &mut Adapter) -> Result<bool> {
    Ok(adapter.exchange(&[], 0, Then::Slots(POLL_SLOTS))?.slots.contains(&false))
}

/// A whole conversion under the strong pull-up, during which the bus can do nothing else.
pub(in crate::onewire) fn convert_fed(adapter: &mut Adapter, rom: Option<Rom>) -> Result<Start> {
    adapter.retrying(|adapter| {
        adapter.begin(rom, &[], 0, Then::More)?;
        adapter.write_and_feed(CONVERT, LONGEST_CONVERSION).map(|()| Start::Fed)
    })
}

pub(in crate::onewire) fn cannot_be_fed(rom: Rom) -> Error {
    Error::port(format!("{rom} is on parasite power, which a passive adapter cannot supply"))
        .with_hint("wire its VDD pin to a supply, or use an adapter with a DS2480B")
}
