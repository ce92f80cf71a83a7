//! The commands of the DS18B20 and its relatives. None here writes an EEPROM.

use std::time::Duration;

use super::query::ask;
use super::scratchpad::Scratchpad;
use crate::onewire::adapter::{Adapter, Then};
use crate::onewire::codec::READ_BYTE;
use crate::onewire::journal::Entry;
use crate::onewire::rom::Rom;
use crate::{Error, Result};

const CONVERT: u8 = 0x44;
const READ_SCRATCHPAD: u8 = 0xbe;
const WRITE_SCRATCHPAD: u8 = 0x4e;
const READ_POWER_SUPPLY: u8 = 0xb4;

/// A whole byte, so that noise cannot pass for the end of a conversion.
const POLL_SLOTS: usize = 8;
/// No adapter gets through a byte in less.
const SHORTEST_BYTE: Duration = Duration::from_micros(480);
/// One clone shows that it is busy only after a millisecond.
const SLOW_TO_BE_BUSY: Duration = Duration::from_millis(2);
/// For a second try, when a chip is still busy at the end of its feeding.
const LONGEST_FEED: Duration = Duration::from_secs(2);

/// How a conversion began.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) enum Start {
    /// The bus fed it for so long, and it is over.
    Fed(Duration),
    /// It has had as long as any chip can need, and some chip was still busy.
    Unfinished,
    Busy,
    /// A chip showed that it was busy, but cannot be polled.
    Glimpsed,
    /// No chip showed that it was busy, so the command may have been missed.
    Unseen,
}

/// What read slots show of a conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) enum Look {
    Busy,
    /// A chip is busy, but lets go of the line too soon for the usual read slots, as one does whose VDD
    /// pin is open. Finding that out has ended the signal.
    Faint,
    Idle,
}

/// Whether this is a thermometer's command, which no switch obeys.
pub(in crate::onewire) fn is_command(byte: u8) -> bool {
    [CONVERT, READ_SCRATCHPAD, WRITE_SCRATCHPAD, READ_POWER_SUPPLY].contains(&byte)
}

pub(in crate::onewire) fn read(adapter: &mut Adapter, rom: Rom) -> Result<Scratchpad> {
    let parse = |bytes: &[u8]| Scratchpad::parse(rom.family(), bytes);
    ask(adapter, rom, &[READ_SCRATCHPAD], Scratchpad::LENGTH, parse)?.ok_or_else(|| adapter.absent(rom))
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

/// Whether this chip lives on the data line.
pub(in crate::onewire) fn is_parasite(adapter: &mut Adapter, rom: Rom) -> Result<bool> {
    asks_for_power(adapter, Some(rom))
}

/// Whether any chip does. Other chips may take the question for a command, and be busy for `lag`.
pub(in crate::onewire) fn is_any_parasite(adapter: &mut Adapter, lag: Duration) -> Result<bool> {
    if lag.is_zero() {
        return asks_for_power(adapter, None);
    }
    // A parasite holds the line low in every slot until the next reset.
    let length = bytes_lasting(lag) + 1;
    let answer = adapter.retrying(|adapter| adapter.begin(None, &[READ_POWER_SUPPLY], length, Then::End))?;
    Ok(answer.bytes.last() != Some(&READ_BYTE))
}

fn asks_for_power(adapter: &mut Adapter, rom: Option<Rom>) -> Result<bool> {
    adapter.retrying(|adapter| Ok(!adapter.begin(rom, &[READ_POWER_SUPPLY], 0, Then::Slots(1))?.slots[0]))
}

/// Starts the conversion of one chip.
pub(in crate::onewire) fn start(adapter: &mut Adapter, rom: Rom) -> Result<Start> {
    start_and_look(adapter, Some(rom), Duration::ZERO)
}

/// Starts that of all. For `lag`, a busy signal may be that of a chip that is no thermometer.
pub(in crate::onewire) fn start_all(adapter: &mut Adapter, lag: Duration) -> Result<Start> {
    start_and_look(adapter, None, lag)
}

fn start_and_look(adapter: &mut Adapter, rom: Option<Rom>, lag: Duration) -> Result<Start> {
    if !adapter.can.keep_the_bus {
        return start_in_one_go(adapter, rom, lag);
    }
    adapter.retrying(|adapter| {
        if adapter.begin(rom, &[CONVERT], 0, Then::Slots(POLL_SLOTS))?.slots.contains(&false) && lag.is_zero()
        {
            return Ok(Start::Busy);
        }
        adapter.link.pause(lag.max(SLOW_TO_BE_BUSY))?;
        Ok(match look(adapter)? {
            Look::Busy => Start::Busy,
            Look::Faint => Start::Glimpsed,
            Look::Idle => Start::Unseen,
        })
    })
}

/// As one transaction, in which reading takes the place of waiting.
fn start_in_one_go(adapter: &mut Adapter, rom: Option<Rom>, lag: Duration) -> Result<Start> {
    let length = bytes_lasting(lag.max(SLOW_TO_BE_BUSY)) + 1;
    let answer = adapter.retrying(|adapter| adapter.begin(rom, &[CONVERT], length, Then::End))?.bytes;
    let is_busy = answer[bytes_lasting(lag)..].iter().any(|&byte| byte != READ_BYTE);
    Ok(if is_busy { Start::Busy } else { Start::Unseen })
}

fn bytes_lasting(time: Duration) -> usize {
    time.as_micros().div_ceil(SHORTEST_BYTE.as_micros()) as usize
}

/// Tells about the last start, until the next reset.
pub(in crate::onewire) fn look(adapter: &mut Adapter) -> Result<Look> {
    if adapter.exchange(&[], 0, Then::Slots(POLL_SLOTS))?.slots.contains(&false) {
        return Ok(Look::Busy);
    }
    if !adapter.is_low_early()? {
        return Ok(Look::Idle);
    }
    // A long cable is still low at that time too, and after a reset no chip can be the cause.
    adapter.reset()?;
    Ok(if adapter.is_low_early()? { Look::Idle } else { Look::Faint })
}

/// A whole conversion on the bus's own power, during which the bus can do nothing else.
pub(in crate::onewire) fn convert_fed(
    adapter: &mut Adapter,
    rom: Option<Rom>,
    time: Duration,
) -> Result<Start> {
    adapter.note(Entry::Converting);
    for time in [time, time.max(LONGEST_FEED)] {
        let is_done = adapter.retrying(|adapter| {
            adapter.begin(rom, &[], 0, Then::More)?;
            adapter.write_and_feed(CONVERT, time)?;
            Ok(!adapter.can.keep_the_bus || look(adapter)? == Look::Idle)
        })?;
        if is_done {
            return Ok(Start::Fed(time));
        }
    }
    Ok(Start::Unfinished)
}
