//! What the chips with several channels have in common.
//!
//! A write sets every channel. So it starts from the latches, never the pins, and it is safe to repeat.

use super::descriptor::{OutageSign, Role};
use super::ports::Ports;
use crate::onewire::adapter::{Adapter, absent};
use crate::onewire::journal::Entry;
use crate::onewire::rom::Rom;
use crate::onewire::state::{Latch, State};
use crate::onewire::switch_id::SwitchId;
use crate::text::join;
use crate::{Error, ErrorKind, Result};

/// The commands of one such chip.
pub(in crate::onewire) trait Channels: Sync {
    fn names(&self) -> &'static [&'static str];

    /// `None` means that the chip is absent.
    fn read(&self, adapter: &mut Adapter, rom: Rom) -> Result<Option<Ports>>;

    /// One attempt at setting every latch. The caller reads back.
    fn write(&self, adapter: &mut Adapter, rom: Rom, on: u8, settings: u8) -> Result<()>;

    /// Goes between a write that did not take and the next.
    fn recover(&self, _: &mut Adapter, _: Rom) -> Result<()> {
        Ok(())
    }

    /// Whether these bytes, sent to the selected chip, may move a latch.
    fn may_switch(&self, command: &[u8]) -> bool;

    /// Whether a read shows the pins that have moved.
    fn latches_activity(&self) -> bool {
        false
    }

    /// Returns the pins that the chip showed as moved meanwhile. `None` means that it is absent.
    fn clear_activity(&self, _: &mut Adapter, _: Rom) -> Result<Option<u8>> {
        Ok(Some(0))
    }

    fn outage_sign(&self) -> OutageSign;

    /// Whether the latches are as chance left them at power-up.
    fn is_set_by_chance(&self, _: Ports) -> bool {
        false
    }

    fn shows_power_loss(&self, _: &Adapter, _: Rom, _: Ports) -> bool {
        false
    }

    /// Ends the showing of a loss of power. Returns the chip as it is afterwards.
    fn clear_power_loss(&self, _: &mut Adapter, _: Rom, ports: Ports) -> Result<Ports> {
        Ok(ports)
    }

    /// Has the chip show its next loss of power, if it does not by itself.
    fn mark(&self, _: &mut Adapter, _: Rom, _: Ports) -> Result<()> {
        Ok(())
    }
}

fn chip(rom: Rom) -> Result<&'static dyn Channels> {
    match rom.family().chip().role {
        Role::Channels(chip) => Ok(chip),
        // Selecting a DS2405 would toggle it.
        _ => Err(Error::request(format!("{rom} has no channels"))),
    }
}

/// `None` means that the chip is absent.
pub(in crate::onewire) fn read(adapter: &mut Adapter, rom: Rom) -> Result<Option<Ports>> {
    chip(rom)?.read(adapter, rom)
}

pub(in crate::onewire) fn latches_activity(rom: Rom) -> bool {
    chip(rom).is_ok_and(Channels::latches_activity)
}

/// Clears it for every channel. Returns the pins that the chip showed as moved meanwhile.
pub(in crate::onewire) fn clear_activity(adapter: &mut Adapter, rom: Rom) -> Result<u8> {
    chip(rom)?.clear_activity(adapter, rom)?.ok_or_else(|| adapter.absent(rom))
}

/// Whether selecting this chip and sending it these bytes may move a latch.
pub(in crate::onewire) fn may_switch(rom: Rom, command: &[u8]) -> bool {
    rom.family().toggles_when_selected() || chip(rom).is_ok_and(|chip| chip.may_switch(command))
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
    if chip(rom)?.is_set_by_chance(ports) && !others_on.is_empty() {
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
    let after = chip(rom)?.clear_power_loss(adapter, rom, ports)?;
    if shows_power_loss(adapter, rom, after) {
        // A flag that never clears proves nothing.
        adapter.journal.forget(Entry::Lost(rom));
        adapter.note(Entry::Glitch);
    }
    Ok(after)
}

pub(in crate::onewire) fn shows_power_loss(adapter: &Adapter, rom: Rom, ports: Ports) -> bool {
    chip(rom).is_ok_and(|chip| chip.shows_power_loss(adapter, rom, ports))
}

/// Has a chip show its next loss of power.
pub(in crate::onewire) fn mark(adapter: &mut Adapter, rom: Rom, ports: Ports) -> Result<()> {
    chip(rom)?.mark(adapter, rom, ports)
}

/// Sets one latch and keeps the others as they were `before`. Returns the state read back.
pub(in crate::onewire) fn drive(
    adapter: &mut Adapter,
    id: SwitchId,
    before: Ports,
    wanted: Latch,
) -> Result<State> {
    let on = if wanted == Latch::On { before.on | id.mask() } else { before.on & !id.mask() };
    let chip = chip(id.rom())?;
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
            chip.recover(adapter, id.rom()).map_err(|error| unconfirmed(id, error))?;
        }
        failure = chip.write(adapter, id.rom(), on, before.settings).err();
        let after = read(adapter, id.rom()).and_then(|ports| ports.ok_or_else(|| absent(Some(id.rom()))));
        now = after.map_err(|error| unconfirmed(id, error))?;
    }
    match failure {
        _ if now.on == on => Ok(now.state(id)),
        _ if now.on != before.on => Err(went_astray(id, now)),
        Some(error) => Err(error.with_hint(format!("{id} has not moved"))),
        None if adapter.can.keep_the_bus => Err(ignored(id)),
        None => Err(ignored(id)
            .with_hint("another program that reads this bus without a pause can cut each write off")),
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
