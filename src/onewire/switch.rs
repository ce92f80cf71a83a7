//! Reading and setting a switch of any chip, and leaving word of it for a supervisor.

use super::chips::descriptor::{OutageSign, Role};
use super::chips::{channels, ds2405};
use super::family::Family;
use super::journal::Entry;
use super::master::Master;
use super::rom::Rom;
use super::state::{Latch, State};
use super::survey::{self, Scope};
use super::switch_id::SwitchId;
use crate::line::Instant;
use crate::order::distinct;
use crate::{Error, ErrorKind, Result};

/// What the last look at a chip showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Known {
    Nothing,
    Absent,
    As(State),
}

/// Who moves a switch, which a supervisor must know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mover {
    Command,
    Safety(Latch),
    Supervisor,
}

impl Master {
    /// Reads a DS2405 without moving it.
    pub fn get(&mut self, rom: Rom) -> Result<State> {
        self.read_switch(rom.expect(Family::SWITCH)?.try_into()?)
    }

    /// Puts a DS2405's latch as wanted, toggling only if it must, and returns the state read back.
    ///
    /// Fails with [`ErrorKind::Unknown`](crate::ErrorKind::Unknown) if it may have toggled and that cannot
    /// be confirmed.
    pub fn set(&mut self, rom: Rom, wanted: Latch) -> Result<State> {
        self.set_switch(rom.expect(Family::SWITCH)?.try_into()?, wanted)
    }

    /// Toggles a DS2405 exactly once, and returns the state read back.
    pub fn toggle(&mut self, rom: Rom) -> Result<State> {
        self.toggle_switch(rom.expect(Family::SWITCH)?.try_into()?)
    }

    pub(crate) fn read_switch(&mut self, id: SwitchId) -> Result<State> {
        let states = self.read_switches(id.rom())?;
        states
            .iter()
            .find(|(read, _)| *read == id)
            .map(|&(_, state)| state)
            .ok_or_else(|| channels::lacks(id))
    }

    /// As [`read_switch`](Self::read_switch), for a state that is to be saved. That ends a safe value.
    pub(crate) fn read_to_save(&mut self, id: SwitchId) -> Result<State> {
        let state = self.read_switch(id)?;
        let latest = |entry| self.journal().latest(entry);
        if latest(Entry::Safe(id, Latch::Off)).max(latest(Entry::Safe(id, Latch::On)))
            > latest(Entry::Switched(id))
        {
            self.announce(id, state.latch, Mover::Command);
        }
        if state.latch == Latch::On {
            self.note_on(id);
        }
        Ok(state)
    }

    /// Every switch of one chip.
    pub(crate) fn read_switches(&mut self, rom: Rom) -> Result<Vec<(SwitchId, State)>> {
        let states = self.look_at_chip(rom)?;
        if states.is_empty() { Err(self.adapter.absent(rom)) } else { Ok(states) }
    }

    /// The same, with no switches for a chip that is absent.
    pub(crate) fn look_at_chip(&mut self, rom: Rom) -> Result<Vec<(SwitchId, State)>> {
        let adapter = self.afresh();
        let states = match rom.family().chip().role {
            Role::Toggle => SwitchId::all_of(rom).zip(ds2405::read(adapter, rom)?).collect(),
            Role::Channels(_) => channels::read(adapter, rom)?.map_or(Vec::new(), |ports| ports.states(rom)),
            _ => return SwitchId::try_from(rom).map(|_| Vec::new()),
        };
        if states.is_empty() && !rom.family().reports_power_loss() {
            adapter.note(Entry::Lost(rom));
        }
        Ok(states)
    }

    /// The switches that have been on since `time`: any DS2405, and channels among those `named`.
    pub(crate) fn stayed_on(&mut self, time: Instant, named: &[SwitchId]) -> Result<Vec<SwitchId>> {
        let scope = Scope { active: true, verify: true, ..Scope::of(&[Family::SWITCH]) };
        let active = survey::list(self, &scope, &mut |_| {})?.roms();
        let mut on: Vec<SwitchId> = active.into_iter().flat_map(SwitchId::all_of).collect();
        let chips = named.iter().map(|id| id.rom()).filter(|rom| !rom.family().toggles_when_selected());
        for rom in distinct(chips) {
            match channels::read(&mut self.adapter, rom) {
                Ok(Some(ports)) if !channels::shows_power_loss(&self.adapter, rom, ports) => {
                    on.extend(SwitchId::all_of(rom).filter(|id| ports.on & ports.fitted & id.mask() != 0));
                }
                // One chip that is always garbled must not keep the question open for ever.
                Err(error) if error.kind() != ErrorKind::Damage => return Err(error),
                _ => {}
            }
        }
        on.retain(|&id| self.journal().has_stayed_on(id, time));
        Ok(on)
    }

    /// Reads a chip as cheaply as what is `known` of it allows, and notes a loss of power that it reports.
    pub(crate) fn inspect(&mut self, rom: Rom, known: Known) -> Result<Vec<(SwitchId, State)>> {
        let adapter = &mut self.adapter;
        if rom.family().toggles_when_selected() {
            return Ok(SwitchId::all_of(rom).zip(ds2405::glance(adapter, rom, known)?).collect());
        }
        let Some(ports) = channels::read(adapter, rom)? else { return Ok(Vec::new()) };
        let ports = channels::acknowledge_power_loss(adapter, rom, ports)?;
        channels::mark(adapter, rom, ports)?;
        Ok(ports.states(rom))
    }

    /// Moves a loss of power that the chip reports to the journal, so that it counts as earlier than what
    /// follows.
    pub(crate) fn acknowledge_power_loss(&mut self, rom: Rom) -> Result<()> {
        let adapter = self.afresh();
        if rom.family().reports_power_loss()
            && let Some(ports) = channels::read(adapter, rom)?
        {
            channels::acknowledge_power_loss(adapter, rom, ports)?;
        }
        Ok(())
    }

    /// Returns the state read back.
    pub(crate) fn set_switch(&mut self, id: SwitchId, wanted: Latch) -> Result<State> {
        self.change(id, Some(wanted), Mover::Command)
    }

    pub(crate) fn toggle_switch(&mut self, id: SwitchId) -> Result<State> {
        self.change(id, None, Mover::Command)
    }

    /// As [`set_switch`](Self::set_switch), and no supervisor undoes it.
    pub(crate) fn return_to_safety(&mut self, id: SwitchId, safe: Latch) -> Result<State> {
        // First, so that a switch that is out of reach now is not restored when it comes back.
        self.note(Entry::Safe(id, safe));
        self.change(id, Some(safe), Mover::Safety(safe))
    }

    /// As [`set_switch`](Self::set_switch), but it overrides nothing.
    pub(crate) fn restore(&mut self, id: SwitchId, saved: Latch) -> Result<State> {
        self.change(id, Some(saved), Mover::Supervisor)
    }

    /// Notes that a switch is on, unless the journal says so already.
    pub(crate) fn note_on(&mut self, id: SwitchId) {
        if !self.is_noted_on(id) {
            self.note(Entry::On(id));
        }
    }

    fn is_noted_on(&self, id: SwitchId) -> bool {
        let is_outdated = |at| self.journal().has_any_after(at, &[Entry::Switched(id), Entry::Gap]);
        self.journal().latest(Entry::On(id)).is_some_and(|at| !is_outdated(at))
    }

    /// Notes a command, which may be a return to a `safe` value.
    pub(crate) fn note_command(&mut self, id: SwitchId, safe: Option<Latch>) {
        self.note(Entry::Switched(id));
        if let Some(safe) = safe {
            self.note(Entry::Safe(id, safe));
        }
    }

    fn note_mover(&mut self, id: SwitchId, mover: Mover) {
        match mover {
            Mover::Command => self.note_command(id, None),
            Mover::Safety(safe) => self.note_command(id, Some(safe)),
            Mover::Supervisor => self.note(Entry::Restored(id)),
        }
    }

    /// Without a `wanted` latch, it toggles.
    fn change(&mut self, id: SwitchId, wanted: Option<Latch>, mover: Mover) -> Result<State> {
        let (adapter, rom) = (self.afresh(), id.rom());
        let state = if rom.family().toggles_when_selected() {
            let before = ds2405::read_to_switch(adapter, rom, wanted)?.ok_or_else(|| self.missing(rom))?;
            self.announce(id, before.latch, mover);
            ds2405::drive(&mut self.adapter, rom, before, wanted.unwrap_or(!before.latch))?
        } else {
            let ports = channels::read_to_switch(adapter, id)?.ok_or_else(|| self.missing(rom))?;
            let before = ports.state(id).latch;
            if rom.family().outage_sign() == OutageSign::AllOff && ports.on == 0 {
                // That is the chip's only sign of an outage, and setting one channel hides it.
                for other in SwitchId::all_of(rom).filter(|&other| other != id) {
                    self.note_fall(other);
                }
            }
            self.announce(id, before, mover);
            channels::drive(&mut self.adapter, id, ports, wanted.unwrap_or(!before))?
        };
        // Once more, so that it is later than any outage that it has outlived.
        self.note_mover(id, mover);
        if state.latch == Latch::On {
            self.note(Entry::On(id));
        }
        Ok(state)
    }

    /// Goes before the change, in case this process does not live to see its end. The change hides whether
    /// the switch had stayed on or had fallen, so that is noted too.
    fn announce(&mut self, id: SwitchId, found: Latch, mover: Mover) {
        let outage = [Entry::Short, Entry::Cut, Entry::Restart].map(|entry| self.journal().latest(entry));
        let has_outlived = |at| self.journal().has_stayed_on(id, at);
        match found {
            Latch::On if outage.into_iter().flatten().max().is_some_and(has_outlived) => {
                self.note(Entry::Spared)
            }
            Latch::Off if mover != Mover::Supervisor => self.note_fall(id),
            _ => {}
        }
        self.adapter.journal.forget(Entry::On(id));
        self.note_mover(id, mover);
    }

    /// For a switch that is off now.
    fn note_fall(&mut self, id: SwitchId) {
        if self.is_noted_on(id) {
            self.adapter.journal.forget_if(|entry| matches!(entry, Entry::Fell(_)));
            self.note(Entry::Fell(id));
        }
    }

    fn missing(&mut self, rom: Rom) -> Error {
        if !rom.family().reports_power_loss() {
            self.note(Entry::Lost(rom));
        }
        self.adapter.absent(rom)
    }
}
