//! What the chips with several channels have in common.
//!
//! A write sets every channel. So it starts from the latches, never the pins, and it is safe to repeat.

use super::ports::Ports;
use super::{ds2406, ds2408, ds2413};
use crate::onewire::adapter::{Adapter, absent};
use crate::onewire::family::SwitchChip;
use crate::onewire::journal::Entry;
use crate::onewire::rom::Rom;
use crate::onewire::state::{Latch, State};
use crate::onewire::switch_id::SwitchId;
use crate::text::join;
use crate::{Error, ErrorKind, Result};

/// `None` means that the chip is absent.
pub(in crate::onewire) fn read(adapter: &mut Adapter, rom: Rom) -> Result<Option<Ports>> {
    match rom.family().switch_chip() {
        Some(SwitchChip::Ds2406) => ds2406::read(adapter, rom),
        Some(SwitchChip::Ds2408) => ds2408::read(adapter, rom),
        Some(SwitchChip::Ds2413) => ds2413::read(adapter, rom),
        // Selecting a DS2405 would toggle it.
        Some(SwitchChip::Ds2405) | None => Err(Error::request(format!("{rom} has no channels"))),
    }
}

/// Whether these bytes, sent to a selected chip, may move a latch.
pub(in crate::onewire) fn may_switch(chip: SwitchChip, command: &[u8]) -> bool {
    match chip {
        SwitchChip::Ds2405 => true,
        SwitchChip::Ds2406 => ds2406::may_switch(command),
        SwitchChip::Ds2408 | SwitchChip::Ds2413 => command.starts_with(&[ds2413::WRITE]),
    }
}

/// As [`read`], and deals with a loss of power first, so that the journal has it before the change.
pub(in crate::onewire) fn read_to_switch(adapter: &mut Adapter, id: SwitchId) -> Result<Option<Ports>> {
    let rom = id.rom();
    let Some(ports) = read(adapter, rom)? else { return Ok(None) };
    if ports.fitted & id.mask() == 0 {
        return Err(lacks(id));
    }
    let others_on: Vec<SwitchId> =
        SwitchId::all_of(rom).filter(|other| *other != id && ports.on & other.mask() != 0).collect();
    if id.chip() == SwitchChip::Ds2408 && ds2408::has_lost_power(ports) && !others_on.is_empty() {
        log::warn!("{rom} has been without power, so these may be on by chance: {}", join(others_on, ", "));
    }
    acknowledge_power_loss(adapter, rom, ports).map(Some)
}

/// If the chip says that it has lost power, moves that from the chip to the journal.
pub(in crate::onewire) fn acknowledge_power_loss(
    adapter: &mut Adapter,
    rom: Rom,
    ports: Ports,
) -> Result<Ports> {
    if !shows_power_loss(adapter, rom, ports) {
        return Ok(ports);
    }
    adapter.note(Entry::Lost(rom));
    if rom.family().switch_chip() == Some(SwitchChip::Ds2406) {
        adapter.journal.forget(Entry::Marked(rom));
        return Ok(ports);
    }
    ds2408::leave_test_mode(adapter, rom)?;
    let after = ds2408::clear_power_on_flag(adapter, rom, ports)?;
    if ds2408::has_lost_power(after) {
        // A flag that never clears proves nothing.
        adapter.journal.forget(Entry::Lost(rom));
        adapter.note(Entry::Glitch);
    }
    Ok(after)
}

pub(in crate::onewire) fn shows_power_loss(adapter: &Adapter, rom: Rom, ports: Ports) -> bool {
    match rom.family().switch_chip() {
        Some(SwitchChip::Ds2408) => ds2408::has_lost_power(ports),
        Some(SwitchChip::Ds2406) => {
            !ds2406::is_marked(ports) && adapter.journal.latest(Entry::Marked(rom)).is_some()
        }
        _ => false,
    }
}

/// Has a DS2406 show its next loss of power. The mark counts once a later look has seen it.
pub(in crate::onewire) fn mark(adapter: &mut Adapter, rom: Rom, ports: Ports) -> Result<()> {
    if rom.family().switch_chip() != Some(SwitchChip::Ds2406) {
        return Ok(());
    }
    if !ds2406::is_marked(ports) {
        let settings = ds2406::marked(ports.settings);
        adapter.retrying(|adapter| ds2406::write(adapter, rom, ports.on, settings))?;
        if !ds2406::read(adapter, rom)?.is_some_and(ds2406::is_marked) {
            return Ok(());
        }
    }
    if adapter.journal.latest(Entry::Marked(rom)).is_none() {
        adapter.note(Entry::Marked(rom));
    }
    Ok(())
}

/// Sets one latch and keeps the others as they were `before`. Returns the state read back.
pub(in crate::onewire) fn drive(
    adapter: &mut Adapter,
    id: SwitchId,
    before: Ports,
    wanted: Latch,
) -> Result<State> {
    let on = if wanted == Latch::On { before.on | id.mask() } else { before.on & !id.mask() };
    let (mut now, mut failure) = (before, None);
    for attempt in 0..=adapter.retries() {
        if now.on == on && now.settings == before.settings {
            return Ok(now.state(id));
        }
        if now == before {
            adapter.link.stop().check()?;
        }
        if attempt > 0 {
            adapter.link.note_retry(format_args!("{id} did not take the change"));
        }
        if attempt > 0 && id.chip() == SwitchChip::Ds2408 {
            ds2408::leave_test_mode(adapter, id.rom()).map_err(|error| unconfirmed(id, error))?;
        }
        failure = write(adapter, id, on, before.settings).err();
        let after = read(adapter, id.rom()).and_then(|ports| ports.ok_or_else(|| absent(Some(id.rom()))));
        now = after.map_err(|error| unconfirmed(id, error))?;
    }
    match failure {
        _ if now.on == on => Ok(now.state(id)),
        _ if now.on != before.on => Err(went_astray(id, now)),
        Some(error) => Err(error.with_hint(format!("{id} has not moved"))),
        None => Err(ignored(id)),
    }
}

fn write(adapter: &mut Adapter, id: SwitchId, on: u8, settings: u8) -> Result<()> {
    match id.chip() {
        SwitchChip::Ds2406 => ds2406::write(adapter, id.rom(), on, settings),
        SwitchChip::Ds2408 => ds2408::write(adapter, id.rom(), on),
        SwitchChip::Ds2413 => ds2413::write(adapter, id.rom(), on),
        SwitchChip::Ds2405 => Err(lacks(id)),
    }
}

pub(in crate::onewire) fn lacks(id: SwitchId) -> Error {
    Error::new(ErrorKind::Silence, format!("there is no {id}: this chip has only channel A"))
}

fn unconfirmed(id: SwitchId, error: Error) -> Error {
    error
        .leaves_unknown(format_args!("{id} may or may not have switched"))
        .with_hint("read it with `get` before you act on it")
}

fn went_astray(id: SwitchId, now: Ports) -> Error {
    let states = now.states(id.rom()).into_iter().map(|(id, state)| format!("{id} {state}"));
    Error::new(ErrorKind::Unknown, format!("a write to {id} left the chip unlike what was written"))
        .with_hint(format!("it now reads: {}", join(states, ", ")))
        .with_hint("check its supply")
}

fn ignored(id: SwitchId) -> Error {
    Error::damage(format!("{id} confirms a write, but its latch does not move"))
        .with_hint("on a DS2408, a low RSTZ pin holds every channel off; tie it high")
}
