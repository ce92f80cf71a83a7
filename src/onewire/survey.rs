//! Work that covers the whole bus. It can take seconds, so it asks for the master afresh at each pass,
//! and whoever owns the port may lend it out in between.

use super::adapter::Found;
use super::codec::SEARCH_ROM;
use super::master::{find, pass};
use super::search::Walk;
use super::{Family, Latch, Level, Master, Rom, Search, State};
use crate::Result;

/// Something that can give us a master.
pub(crate) trait Access {
    fn master(&mut self) -> Result<&mut Master>;
}

impl Access for Master {
    fn master(&mut self) -> Result<&mut Master> {
        self.adapter.link.stop().check().map(|()| self)
    }
}

pub(crate) fn search(
    bus: &mut dyn Access,
    search: Search,
    progress: &mut dyn FnMut(Rom),
) -> Result<Vec<Rom>> {
    bus.master()?.adapter.forget_reset();
    Ok(walk(bus, search, false, progress)?.into_iter().map(|found| found.rom).collect())
}

fn walk(
    bus: &mut dyn Access,
    search: Search,
    read_levels: bool,
    progress: &mut dyn FnMut(Rom),
) -> Result<Vec<Found>> {
    let mut walk = Walk::new(search);
    while let Some(branch) = walk.next_branch() {
        let mut pass =
            || bus.master()?.retrying(|adapter| pass(adapter, search.command(), branch.bits, read_levels));
        let mut found = pass()?;
        // The branch has emptied, or noise hid it. A second look tells which.
        if !found.is_some_and(|found| branch.holds(&found)) && (branch != walk.root || found.is_none()) {
            found = pass()?;
        }
        if let Some(found) = found
            && walk.note(found)?
        {
            progress(found.rom);
        }
    }
    Ok(walk.found)
}

/// Every DS2405. Those `expected` are looked for one by one if the walk does not come upon them.
pub(crate) fn status(
    bus: &mut dyn Access,
    expected: &[Rom],
    progress: &mut dyn FnMut(Rom),
) -> Result<Vec<(Rom, State)>> {
    bus.master()?.adapter.forget_reset();
    let switches = walk(bus, Search::of(Family::SWITCH), true, progress)?;
    let unexplained =
        |on: &[Rom]| switches.iter().any(|found| found.level == Some(Level::Low) && !on.contains(&found.rom));
    let mut on = Vec::new();
    // A switch that missed the active-only search would pass for `off low`, so that takes two walks.
    for round in 0..2 {
        if !switches.is_empty() && (round == 0 || unexplained(&on)) {
            let active =
                walk(bus, Search { active: true, ..Search::of(Family::SWITCH) }, false, &mut |_| {})?;
            on.extend(active.iter().map(|found| found.rom));
        }
    }
    let unseen = expected.iter().filter(|&&rom| switches.iter().all(|found| found.rom != rom));
    let mut states = Vec::new();
    for (rom, level) in
        switches.iter().map(|found| (found.rom, found.level)).chain(unseen.map(|&rom| (rom, None)))
    {
        let state = match (on.contains(&rom), level) {
            (true, Some(Level::Low)) => Some(State { latch: Latch::On, level: Level::Low }),
            (false, Some(Level::High)) => Some(State { latch: Latch::Off, level: Level::High }),
            // It may have left the bus since, which an active-only search cannot tell from off.
            (false, Some(Level::Low)) if is_low(bus.master()?, rom)? => {
                Some(State { latch: Latch::Off, level: Level::Low })
            }
            _ => bus.master()?.look(rom)?,
        };
        states.extend(state.map(|state| (rom, state)));
    }
    Ok(states)
}

fn is_low(master: &mut Master, rom: Rom) -> Result<bool> {
    Ok(master
        .retrying(|adapter| find(adapter, SEARCH_ROM, rom, true))?
        .is_some_and(|found| found.level == Some(Level::Low)))
}
