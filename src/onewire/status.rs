//! Reading every switch on the bus.

use litemap::LiteMap;

use super::chips::ds2405;
use super::family::Family;
use super::master::Master;
use super::rom::Rom;
use super::state::{Latch, Level, State};
use super::survey::{self, Access, Scope};
use super::switch_id::SwitchId;
use crate::order::map_of;
use crate::{ErrorKind, Result};

pub(crate) type Row = (SwitchId, Result<State>);

impl Master {
    /// Every DS2405 on the bus. `progress` hears of each as it is found.
    pub fn status(&mut self, mut progress: impl FnMut(Rom)) -> Result<Vec<(Rom, State)>> {
        let rows = read_families(self, &[Family::SWITCH], &[], &mut progress)?;
        rows.into_iter().map(|(id, state)| Ok((id.rom(), state?))).collect()
    }
}

/// Every switch on the bus, and a failed row for each of those `expected` that is not.
pub(crate) fn read_all(
    bus: &mut dyn Access,
    expected: &[SwitchId],
    progress: &mut dyn FnMut(Rom),
) -> Result<Vec<Row>> {
    read_families(bus, &Family::all(Family::is_switch), expected, progress)
}

fn read_families(
    bus: &mut dyn Access,
    families: &[Family],
    expected: &[SwitchId],
    progress: &mut dyn FnMut(Rom),
) -> Result<Vec<Row>> {
    // This goes first, so that a switch that each search toggles shows up as at odds with itself.
    let mut active = active_ds2405s(bus)?;
    let listing = survey::list(
        bus,
        &Scope { slots: ds2405::LEVEL_SLOTS, warns_of_couplers: true, ..Scope::of(families) },
        progress,
    )?;
    listing.warn_of_bad_ids();
    listing.warn_of_the_gone(&expected.iter().map(|id| id.rom()).collect::<Vec<_>>());
    // A switch that missed the active-only search would pass for `off low`, so that takes a second walk.
    let seems_off_low = |(rom, slots): &(Rom, Vec<bool>)| {
        rom.family().toggles_when_selected()
            && ds2405::level(slots) == Some(Level::Low)
            && !active.contains_key(rom)
    };
    if listing.devices.iter().any(seems_off_low) {
        active = map_of(active.into_iter().chain(active_ds2405s(bus)?));
    }
    let mut chips = listing.devices;
    for id in expected {
        if chips.iter().all(|(rom, _)| *rom != id.rom()) {
            chips.push((id.rom(), Vec::new()));
        }
    }
    let mut rows = Vec::new();
    for (rom, slots) in chips {
        let states =
            read_chip(bus.master()?, rom, ds2405::level(&slots), active.get(&rom).map(Vec::as_slice));
        let absence = bus.master()?.adapter.absent(rom);
        for id in SwitchId::all_of(rom) {
            let state = match &states {
                Ok(states) => states.iter().find(|(read, _)| *read == id).map(|&(_, state)| Ok(state)),
                Err(error) if error.is_wire_fault() || error.kind() == ErrorKind::Unknown => {
                    Some(Err(error.clone()))
                }
                Err(error) => return Err(error.clone()),
            };
            let missing = || expected.contains(&id).then(|| Err(absence.clone()));
            rows.extend(state.or_else(missing).map(|state| (id, state)));
        }
    }
    Ok(rows)
}

/// The DS2405s that answer the active-only search, each with its pin's level after that.
fn active_ds2405s(bus: &mut dyn Access) -> Result<LiteMap<Rom, Vec<bool>>> {
    let scope = Scope { active: true, slots: 1, ..Scope::of(&[Family::SWITCH]) };
    Ok(map_of(survey::list(bus, &scope, &mut |_| {})?.devices))
}

/// Takes the walks' word for a DS2405 where they leave no doubt. A chip that is absent has no switches.
fn read_chip(
    master: &mut Master,
    rom: Rom,
    level: Option<Level>,
    when_active: Option<&[bool]>,
) -> Result<Vec<(SwitchId, State)>> {
    if rom.family().toggles_when_selected() && !ds2405::is_doubted(&master.adapter, rom) {
        let state = match (when_active, level) {
            (Some([false]), Some(Level::Low)) => Some(State { latch: Latch::On, level: Level::Low }),
            (None, Some(Level::High)) => Some(State { latch: Latch::Off, level: Level::High }),
            // It may have left the bus since, which an active-only search cannot tell from off.
            (None, Some(Level::Low)) if ds2405::is_low(&mut master.adapter, rom)? => {
                Some(State { latch: Latch::Off, level: Level::Low })
            }
            _ => None,
        };
        if let Some(state) = state {
            return Ok(vec![(rom.try_into()?, state)]);
        }
    }
    master.look_at_chip(rom)
}
