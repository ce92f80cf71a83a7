//! A panel under a supervisor, and the judge of what happens to it.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::steps::{self, Chip, Setup, Step};
use crate::link::{Options, OverLink};
use crate::onewire::{AdapterKind, Celsius, Latch, Master, Rom, Search, State, SwitchId, status};
use crate::panel::{Registry, Slot, Supervisor, Switch, TICK, date_wish};
use crate::sim::onewire::Network;
use crate::sim::onewire::events::Event;
use crate::testing::Rig;
use crate::testing::history::{Counts, World};
use crate::{ErrorKind, Protocol, Result};

/// What a switch really is and has been through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Truth {
    latch: Latch,
    moves: u64,
    outages: u64,
}

struct Relay {
    id: SwitchId,
    device: usize,
    /// Its outages when a command last turned it off, unless one has asked for more since.
    turned_off: Option<u64>,
    /// Whether the runtime files have been lost since the last command.
    record_is_lost: bool,
    /// The devices that have lost power by themselves since then.
    lone_losses: BTreeSet<Rom>,
    /// Whether the adapter's loss of power has left it unlike its saved state.
    is_owed: bool,
}

pub struct Plant {
    rig: Rig,
    adapter: AdapterKind,
    chips: Vec<(Rom, Chip)>,
    relays: Vec<Relay>,
    registry: Registry,
    supervisor: Supervisor,
    /// The supervisor keeps the port until a command wants it.
    held: Option<Master>,
    is_broken: bool,
    /// Whether the DS2480B may have been reset with no loss of power, by a fault or the recovery from one.
    adapter_was_reset: bool,
}

type Verdict = Result<(), String>;

fn require(holds: bool, rule: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(rule()) }
}

/// A chip's family, and the scenario keys with which it starts as it is saved: its first channel on.
fn describe(chip: Chip) -> (u8, &'static str) {
    match chip {
        Chip::Ds2405 => (0x05, "latch = 'on'"),
        Chip::Emulation => (0x05, "active-search = false"),
        Chip::Ds2413 => (0x3a, "on = ['A']"),
        Chip::Ds2406 => (0x12, "on = ['A']"),
        Chip::Ds2408 => (0x29, "on = [0]"),
        Chip::Thermometer => (0x28, "conversion = '40ms'"),
    }
}

impl World for Plant {
    type Setup = Setup;
    type Step = Step;

    fn setups() -> impl Strategy<Value = Setup> {
        steps::setups()
    }

    fn steps() -> impl Strategy<Value = Step> {
        steps::steps()
    }

    fn new(setup: &Setup) -> Self {
        let (mut scenario, mut registry) = (String::new(), Registry::default());
        let (mut chips, mut relays) = (Vec::new(), Vec::new());
        for (device, &chip) in setup.chips.iter().enumerate() {
            let (family, keys) = describe(chip);
            let rom = Rom::completed([family, device as u8, 0, 0, 0, 0, 0]).unwrap();
            scenario += &format!("[[device]]\nid = '{}'\n{keys}\n", rom.unambiguous());
            chips.push((rom, chip));
            for (id, saved) in SwitchId::all_of(rom).zip([Latch::On, Latch::Off]) {
                if chip != Chip::Emulation {
                    let slot = Slot(relays.len() as u8);
                    registry.add(Switch { slot, id, name: None, saved: Some(saved) }).unwrap();
                }
                let (record_is_lost, lone_losses, is_owed) = (false, BTreeSet::new(), false);
                relays.push(Relay { id, device, turned_off: None, record_is_lost, lone_losses, is_owed });
            }
        }
        let rig = Rig::unlogged(Protocol::OneWire, &scenario);
        rig.model(|net: &mut Network| net.adapter = Some(setup.adapter));
        let supervisor = Supervisor::new(registry.clone());
        let mut plant = Self {
            rig,
            adapter: setup.adapter,
            chips,
            relays,
            registry,
            supervisor,
            held: None,
            is_broken: false,
            adapter_was_reset: false,
        };
        plant.supervise(2, &mut Counts::default()).unwrap();
        plant
    }

    fn apply(&mut self, &step: &Step, counts: &mut Counts) -> Verdict {
        let before = self.truths();
        let relay = |which: usize| which.checked_rem(self.relays.len());
        let mut may_move = None;
        match step {
            Step::Set(which, _) | Step::Toggle(which) => {
                let Some(index) = relay(which) else { return Ok(()) };
                may_move = Some(index);
                self.switch(index, if let Step::Set(_, latch) = step { Some(latch) } else { None }, counts)?;
            }
            Step::Get(which) => {
                let Some(index) = relay(which) else { return Ok(()) };
                let state = self.process().read_switch(self.relays[index].id);
                self.judge_state(index, &state, counts)?;
            }
            Step::Status => self.status(counts)?,
            Step::Search => self.search(counts)?,
            Step::Temperature(sixteenths) => self.temperature(sixteenths, counts)?,
            Step::Supervise(ticks) => return self.supervise(ticks, counts),
            _ => self.befall(step),
        }
        let mut moved =
            before.iter().zip(self.truths()).map(|(before, after)| after.moves - before.moves).enumerate();
        require(moved.all(|(index, moves)| moves <= u64::from(may_move == Some(index))), || {
            format!("rule 2: from {before:?} to {:?}", self.truths())
        })
    }
}

impl Plant {
    fn truths(&self) -> Vec<Truth> {
        self.rig.model(|net: &mut Network| {
            let truth = |relay: &Relay| {
                let (device, mask) = (&net.bus.devices[relay.device], relay.id.mask());
                let latch = if device.pins.on & mask != 0 { Latch::On } else { Latch::Off };
                Truth {
                    latch,
                    moves: device.pins.moves[mask.trailing_zeros() as usize],
                    outages: device.outages,
                }
            };
            self.relays.iter().map(truth).collect()
        })
    }

    fn process(&mut self) -> Master {
        self.held = None;
        Master::with_adapter(self.rig.process(Options::default()), self.adapter)
    }

    fn happen(&self, events: &[Event]) {
        for &event in events {
            self.rig.model(|net: &mut Network| net.apply(event));
        }
    }

    fn saved(&self, relay: &Relay) -> Option<Latch> {
        self.registry.switch(relay.id)?.saved
    }

    fn befall(&mut self, step: Step) {
        let before = self.truths();
        match step {
            Step::Fault(after, fault) => self.rig.spoil_char(after, fault),
            Step::Blip if !self.is_broken => self.happen(&[Event::Short, Event::Repair]),
            Step::DeviceLoss(which) => {
                let (rom, _) = self.chips[which % self.chips.len()];
                self.happen(&[Event::Detach(rom), Event::Attach(rom)]);
                for relay in &mut self.relays {
                    relay.lone_losses.insert(rom);
                }
            }
            // A passive adapter loses power only by being unplugged.
            Step::AdapterLoss | Step::Replug => {
                if matches!(step, Step::Replug) || self.adapter == AdapterKind::Passive {
                    self.held = None;
                    self.rig.runtime.replug();
                }
                self.happen(&[Event::PowerLoss]);
                for (index, truth) in before.iter().enumerate() {
                    let was_as_saved = self.saved(&self.relays[index]) == Some(truth.latch);
                    self.relays[index].is_owed |= was_as_saved && !self.relays[index].record_is_lost;
                }
            }
            Step::Short => self.happen(&[Event::Short]),
            Step::Cut => self.happen(&[Event::Cut]),
            Step::Mute => self.rig.wire.with(|wire| wire.faults.drop = 1.0),
            Step::Mend => {
                self.rig.wire.with(|wire| wire.faults.drop = 0.0);
                self.happen(&[Event::Repair]);
            }
            Step::LoseRuntimeFiles => {
                self.held = None;
                self.rig.runtime.lose();
                for relay in &mut self.relays {
                    (relay.record_is_lost, relay.is_owed) = (true, false);
                }
            }
            Step::RestartSupervisor => {
                self.held = None;
                self.supervisor = Supervisor::new(self.registry.clone());
            }
            _ => {}
        }
        self.adapter_was_reset |= matches!(step, Step::Fault(..) | Step::Mute);
        self.is_broken = matches!(step, Step::Short | Step::Cut | Step::Mute)
            || self.is_broken && !matches!(step, Step::Mend);
    }

    /// Without a `wanted` latch, it toggles.
    fn switch(&mut self, index: usize, wanted: Option<Latch>, counts: &mut Counts) -> Verdict {
        let (id, before, mut master) = (self.relays[index].id, self.truths()[index], self.process());
        let outcome = match wanted {
            Some(latch) => master.set_switch(id, latch),
            None => master.toggle_switch(id),
        };
        if outcome.as_ref().is_ok_and(|state| self.saved(&self.relays[index]) == Some(!state.latch)) {
            date_wish(&self.registry, &mut master, id);
        }
        let after = self.truths()[index];
        self.judge_state(index, &outcome, counts)?;
        let relay = &mut self.relays[index];
        match outcome {
            Ok(state) => {
                counts.note("switched");
                relay.turned_off = (after.latch == Latch::Off).then_some(after.outages);
                relay.record_is_lost &= state.latch != after.latch;
                relay.lone_losses.clear();
                relay.is_owed = false;
                let is_as_asked =
                    wanted.map_or(after.moves == before.moves + 1, |latch| state.latch == latch);
                require(is_as_asked, || format!("rule 1: {id} is reported as {state}, and is {after:?}"))
            }
            Err(error) => {
                relay.turned_off.take_if(|_| wanted != Some(Latch::Off));
                relay.is_owed = false;
                let is_stated = after == before || error.kind() == ErrorKind::Unknown;
                require(is_stated, || format!("rule 2: {id} moved, and the error is: {error}"))
            }
        }
    }

    fn judge_state(&self, index: usize, outcome: &Result<State>, counts: &mut Counts) -> Verdict {
        let (relay, truth) = (&self.relays[index], self.truths()[index]);
        match outcome {
            Err(_) => counts.note("failed and said so"),
            Ok(state) if state.latch == truth.latch => {}
            Ok(_) if self.chips[relay.device].1 == Chip::Emulation && relay.record_is_lost => {
                counts.note("UNPREVENTABLE: an emulation read `off low` while on, its record lost");
            }
            Ok(state) => {
                return Err(format!("rule 1: {} is reported as {state}, and is {truth:?}", relay.id));
            }
        }
        Ok(())
    }

    fn status(&mut self, counts: &mut Counts) -> Verdict {
        let expected: Vec<SwitchId> = self.relays.iter().map(|relay| relay.id).collect();
        let Ok(rows) = status::read_all(&mut self.process(), &expected, &mut |_| {}) else { return Ok(()) };
        for (index, id) in expected.into_iter().enumerate() {
            let (_, state) =
                rows.iter().find(|(read, _)| *read == id).ok_or(format!("rule 1: no row for {id}"))?;
            self.judge_state(index, state, counts)?;
        }
        Ok(())
    }

    fn search(&mut self, counts: &mut Counts) -> Verdict {
        let Ok(found) = self.process().search_verified(Search::default()) else { return Ok(()) };
        counts.note("searched");
        require(found.len() == self.chips.len() || self.is_broken, || {
            format!("rule 1: only {found:?} were found")
        })
    }

    fn temperature(&mut self, sixteenths: i16, counts: &mut Counts) -> Verdict {
        let roms: Vec<Rom> =
            self.chips.iter().filter(|(_, chip)| *chip == Chip::Thermometer).map(|&(rom, _)| rom).collect();
        for &rom in &roms {
            self.happen(&[Event::Temperature(rom, sixteenths)]);
        }
        let readings = self.process().temperatures(&roms).unwrap_or_default();
        for value in readings.into_iter().filter_map(|(_, reading)| reading.ok()) {
            counts.note("read a temperature");
            require(value == Celsius(f64::from(sixteenths) / 16.0), || format!("rule 1: {value} degrees"))?;
        }
        Ok(())
    }

    fn supervise(&mut self, ticks: u32, counts: &mut Counts) -> Verdict {
        let mut master = self.held.take().unwrap_or_else(|| self.process());
        let before = self.truths();
        let is_calm =
            self.rig.wire.with(|wire| wire.faults.at_char.iter().all(|&(at, _)| at < wire.faults.chars));
        for _ in 0..ticks {
            let next = self.rig.now() + TICK;
            self.supervisor.adopt(self.registry.clone(), &mut |_| {});
            let ticked = self.supervisor.tick(&mut master, &mut |_| {});
            let ticked =
                ticked.or_else(|error| self.supervisor.note_failure(error, self.rig.now(), &mut |_| {}));
            ticked.map_err(|error| format!("the supervisor stopped: {error}"))?;
            master.link().sleep_until(next).unwrap();
        }
        self.held = Some(master);
        let has_had_time = ticks == 3 && is_calm && !self.is_broken && self.relays.len() <= 3;
        for (index, after) in self.truths().into_iter().enumerate() {
            let (saved, moves) = (self.saved(&self.relays[index]), after.moves - before[index].moves);
            let relay = &mut self.relays[index];
            let id = relay.id;
            require(moves <= u64::from(saved == Some(after.latch)), || {
                format!("rule 2: {id} moved {moves} times")
            })?;
            relay.is_owed &= saved != Some(after.latch);
            require(!(relay.is_owed && has_had_time), || format!("{id} was not restored"))?;
            if moves == 0 {
                continue;
            }
            counts.note("restored");
            match relay.turned_off.take() {
                Some(outages) if outages < after.outages => {
                    counts.note("restored over a command, after an outage")
                }
                Some(_) if relay.record_is_lost && self.adapter == AdapterKind::Passive => {
                    counts.note("UNPREVENTABLE: rule 3, its record lost, on a passive adapter")
                }
                Some(_) if relay.record_is_lost && self.adapter_was_reset => {
                    counts.note("UNPREVENTABLE: rule 3, its record lost and the adapter reset")
                }
                Some(_) if relay.lone_losses.len() > 1 => {
                    counts.note("UNPREVENTABLE: rule 3, two other chips lost power")
                }
                Some(_) => return Err(format!("rule 3: {id} came on again")),
                None => {}
            }
        }
        Ok(())
    }
}
