//! Reading and setting a switch of any chip, and leaving word of it for a supervisor.

use super::chips::descriptor::{OutageSign, Role};
use super::chips::{channels, ds2405};
use super::family::Family;
use super::journal::Entry;
use super::master::Master;
use super::rom::Rom;
use super::state::{Latch, State};
use super::switch_id::SwitchId;
use crate::{Error, Result};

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

    /// As [`read_switch`](Self::read_switch). If it is on, a supervisor may take its fall for an outage.
    pub(crate) fn read_to_save(&mut self, id: SwitchId) -> Result<State> {
        let state = self.read_switch(id)?;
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

    /// Whether a switch is there and on. For a DS2405 that is, one pass does.
    pub(crate) fn is_on(&mut self, id: SwitchId) -> Result<bool> {
        if id.rom().family().toggles_when_selected() {
            return ds2405::is_active(&mut self.adapter, id.rom());
        }
        Ok(self.look_at_chip(id.rom())?.iter().any(|&(read, state)| read == id && state.latch == Latch::On))
    }

    /// Reads a chip as cheaply as what is `known` of it allows, and notes a loss of power that it reports.
    /// `Some(None)` is known to be absent.
    pub(crate) fn inspect(
        &mut self,
        rom: Rom,
        known: Option<Option<State>>,
    ) -> Result<Vec<(SwitchId, State)>> {
        let adapter = &mut self.adapter;
        if rom.family().toggles_when_selected() {
            return Ok(SwitchId::all_of(rom).zip(ds2405::glance(adapter, rom, known)?).collect());
        }
        let Some(ports) = channels::read(adapter, rom)? else { return Ok(Vec::new()) };
        let ports = channels::acknowledge_power_loss(adapter, rom, ports)?;
        channels::mark(adapter, rom, ports)?;
        Ok(ports.states(rom))
    }

    /// Whether a chip reports a loss of power that has not been dealt with.
    pub(crate) fn shows_power_loss(&mut self, rom: Rom) -> Result<bool> {
        let adapter = self.afresh();
        Ok(channels::read(adapter, rom)?.is_some_and(|ports| channels::shows_power_loss(adapter, rom, ports)))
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
        self.change(id, Some(wanted), Entry::Switched(id))
    }

    pub(crate) fn toggle_switch(&mut self, id: SwitchId) -> Result<State> {
        self.change(id, None, Entry::Switched(id))
    }

    /// As [`set_switch`](Self::set_switch), but it is nobody's wish.
    pub(crate) fn restore(&mut self, id: SwitchId, saved: Latch) -> Result<State> {
        self.change(id, Some(saved), Entry::Restored(id))
    }

    /// Notes that a switch is on, unless that has been noted since the last command.
    pub(crate) fn note_on(&mut self, id: SwitchId) {
        let noted = self.journal().latest(Entry::On(id));
        let is_news = |&(_, entry): &(_, Entry)| matches!(entry, Entry::Switched(_) | Entry::Gap);
        if noted.is_none() || self.journal().since(noted).iter().any(is_news) {
            self.note(Entry::On(id));
        }
    }

    /// Without a `wanted` latch, it toggles.
    fn change(&mut self, id: SwitchId, wanted: Option<Latch>, reason: Entry) -> Result<State> {
        let (adapter, rom) = (self.afresh(), id.rom());
        let outcome = if id.rom().family().toggles_when_selected() {
            let before = ds2405::read_to_switch(adapter, rom, wanted)?.ok_or_else(|| self.missing(rom))?;
            self.announce(id, before.latch, reason);
            ds2405::drive(&mut self.adapter, rom, before, wanted.unwrap_or(!before.latch))
        } else {
            let ports = channels::read_to_switch(adapter, id)?.ok_or_else(|| self.missing(rom))?;
            let before = ports.state(id).latch;
            if rom.family().outage_sign() == OutageSign::AllOff && ports.on == 0 {
                self.note_fallen_neighbour(id);
            }
            self.announce(id, before, reason);
            channels::drive(&mut self.adapter, id, ports, wanted.unwrap_or(!before))
        };
        if let Ok(state) = outcome {
            // Once more, so that it is later than any outage that it has outlived.
            self.note(reason);
            if state.latch == Latch::On {
                self.note(Entry::On(id));
            }
        }
        outcome
    }

    /// Goes before the change, in case this process does not live to see its end.
    fn announce(&mut self, id: SwitchId, found: Latch, reason: Entry) {
        if found == Latch::On && self.has_outlived_an_outage(id) {
            // Once it is set, it can no longer be a supervisor's witness to that.
            self.note(Entry::Spared);
        }
        let was_on = self.journal().latest(Entry::On(id)).is_some();
        self.adapter.journal.forget(Entry::On(id));
        if was_on && found == Latch::Off && reason == Entry::Switched(id) {
            // The change hides that it fell, which a supervisor would have taken as a sign.
            self.note(Entry::Glitch);
        }
        self.note(reason);
    }

    /// For a switch that is on now: whether it has been on since before the latest sign of a bus outage.
    fn has_outlived_an_outage(&self, id: SwitchId) -> bool {
        let is_proof = |&(_, entry): &(_, Entry)| matches!(entry, Entry::Short | Entry::Cut | Entry::Restart);
        !id.rom().family().reports_power_loss()
            && self
                .journal()
                .on_since(id)
                .is_some_and(|at| self.journal().since(Some(at)).iter().any(is_proof))
    }

    /// Two channels that are both off are a DS2413's only sign of an outage, and setting one hides it.
    fn note_fallen_neighbour(&mut self, id: SwitchId) {
        for other in SwitchId::all_of(id.rom()).filter(|&other| other != id) {
            if self.journal().on_since(other).is_some() {
                self.note(Entry::Fell(other));
            }
        }
    }

    fn missing(&mut self, rom: Rom) -> Error {
        if !rom.family().reports_power_loss() {
            self.note(Entry::Lost(rom));
        }
        self.adapter.absent(rom)
    }
}
