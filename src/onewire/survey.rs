//! Listing the bus. That can take seconds, so it asks for the master afresh at each pass, and whoever
//! owns the port may lend it out in between.
//!
//! No CRC covers the flags that show where ids differ, so noise can hide devices from a walk. After any
//! sign of noise the walk is repeated until one adds nothing.

use std::fmt;

use litemap::LiteMap;

use super::adapter::{Aim, Found};
use super::codec::{SEARCH_ACTIVE, SEARCH_ROM};
use super::family::Family;
use super::master::Master;
use super::rom::Rom;
use super::walk::Walk;
use crate::{Error, Result};

const MOST_WALKS: usize = 8;

/// Something that can give us a master.
pub(crate) trait Access {
    fn master(&mut self) -> Result<&mut Master>;
}

impl Access for Master {
    fn master(&mut self) -> Result<&mut Master> {
        self.adapter.link.stop().check().map(|()| self)
    }
}

/// Which devices a search is for. The default is all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    /// Only DS2405s that are on, and other chips that have an alarm.
    pub active: bool,
    /// Only this family.
    pub family: Option<Family>,
    /// Walk the bus until a walk adds nothing, even if no fault was seen.
    pub verify: bool,
}

impl Search {
    pub(crate) fn of(family: Family) -> Self {
        Self { family: Some(family), ..Self::default() }
    }
}

/// A search for any number of families; for all if there are none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub families: Vec<Family>,
    pub active: bool,
    pub verify: bool,
    /// How many read slots follow each id.
    pub slots: usize,
    /// Whether the list would pass for all that there is, so that what hides chips from it must be named.
    pub warns_of_couplers: bool,
}

impl From<Search> for Scope {
    fn from(Search { active, family, verify }: Search) -> Self {
        Self { families: family.into_iter().collect(), active, verify, slots: 0, warns_of_couplers: !active }
    }
}

impl Scope {
    pub fn of(families: &[Family]) -> Self {
        Self { families: families.to_vec(), ..Self::default() }
    }

    /// The families to walk.
    fn roots(&self) -> Vec<Family> {
        let mut roots = self.families.clone();
        if self.warns_of_couplers && !roots.is_empty() {
            roots.extend(
                Family::all(Family::is_coupler).iter().filter(|&coupler| !self.families.contains(coupler)),
            );
        }
        roots
    }

    fn covers(&self, rom: Rom) -> bool {
        self.families.is_empty() || self.families.contains(&rom.family())
    }
}

/// An id with a wrong CRC that a device really has, as some rewritable keys do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BadId(u64);

impl BadId {
    pub fn error(self) -> Error {
        Error::damage(format!("a device has the id {self}, which is not valid: its CRC or family is wrong"))
            .with_hint("it may be a rewritable key that was written wrongly; write it again")
    }
}

impl fmt::Display for BadId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&hex::encode_upper(self.0.to_le_bytes()))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    /// In the order of the walk, each with the read slots that followed its id.
    pub(super) devices: Vec<(Rom, Vec<bool>)>,
    pub bad_ids: Vec<BadId>,
    /// Those that the port's last search found, and that have left since.
    pub gone: Vec<Rom>,
}

impl Listing {
    pub fn roms(&self) -> Vec<Rom> {
        self.devices.iter().map(|&(rom, _)| rom).collect()
    }

    /// Leaves out those that get a row of their own.
    pub fn warn_of_the_gone(&self, except: &[Rom]) {
        for rom in self.gone.iter().filter(|rom| !except.contains(rom)) {
            log::warn!("{rom} was on the bus at the last search, and is gone");
        }
    }

    /// For a command whose results have no place for them.
    pub fn warn_of_bad_ids(&self) {
        for id in &self.bad_ids {
            log::warn!("{}", id.error());
        }
    }
}

impl Master {
    /// The devices that `search` asks for. `progress` hears of each as it is found.
    pub fn search(&mut self, search: Search, mut progress: impl FnMut(Rom)) -> Result<Vec<Rom>> {
        let listing = list(self, &search.into(), &mut progress)?;
        listing.warn_of_bad_ids();
        Ok(listing.roms())
    }

    /// For whatever acts on the list.
    pub(crate) fn search_verified(&mut self, search: Search) -> Result<Vec<Rom>> {
        self.search(Search { verify: true, ..search }, |_| {})
    }
}

/// What the walks have found so far. The key is the id with its first bit on top, which is their order.
struct Harvest<'a> {
    slots_by_id: LiteMap<u64, Vec<bool>>,
    progress: &'a mut dyn FnMut(Rom),
    /// Whether there is reason to think that a walk may have missed a device.
    is_doubtful: bool,
}

impl Harvest<'_> {
    fn add(&mut self, id: u64, slots: Vec<bool>) {
        let is_new = self.slots_by_id.insert(id.reverse_bits(), slots).is_none();
        if let Some(rom) = Rom::from_bytes(id.to_le_bytes()).filter(|_| is_new) {
            (self.progress)(rom);
        }
    }

    fn holds(&self, rom: Rom) -> bool {
        self.slots_by_id.contains_key(&rom.bits().reverse_bits())
    }
}

pub(crate) fn list(bus: &mut dyn Access, scope: &Scope, progress: &mut dyn FnMut(Rom)) -> Result<Listing> {
    bus.master()?.afresh().troubled = false;
    let progress = &mut |rom| {
        if scope.covers(rom) {
            progress(rom);
        }
    };
    let mut harvest = Harvest { slots_by_id: LiteMap::new(), progress, is_doubtful: scope.verify };
    walk(bus, scope, &mut harvest)?;
    let mut gone = if scope.active { Vec::new() } else { look_for_the_known(bus, scope, &mut harvest)? };
    let mut walks = 1;
    while harvest.is_doubtful {
        if walks == MOST_WALKS {
            return Err(unsettled());
        }
        let before = harvest.slots_by_id.len();
        walk(bus, scope, &mut harvest)?;
        (harvest.is_doubtful, walks) = (harvest.slots_by_id.len() > before, walks + 1);
    }
    gone.retain(|&rom| !harvest.holds(rom));
    let mut listing = Listing { gone, ..Listing::default() };
    for (key, slots) in harvest.slots_by_id {
        match Rom::from_bytes(key.reverse_bits().to_le_bytes()) {
            Some(rom) => {
                if scope.warns_of_couplers && rom.family().is_coupler() {
                    let kind = rom.family().description();
                    log::warn!(
                        "{rom} is a {kind}; its branches are not searched, so chips on them are left out"
                    );
                }
                listing.devices.extend(scope.covers(rom).then_some((rom, slots)));
            }
            None => listing.bad_ids.push(BadId(key.reverse_bits())),
        }
    }
    if !scope.active {
        let Master { adapter, roster, .. } = bus.master()?;
        roster.update(&adapter.link, |rom| scope.covers(rom), &listing.roms());
    }
    Ok(listing)
}

fn walk(bus: &mut dyn Access, scope: &Scope, harvest: &mut Harvest) -> Result<()> {
    let command = if scope.active { SEARCH_ACTIVE } else { SEARCH_ROM };
    let mut walk = Walk::new(&scope.roots());
    while let Some(branch) = walk.next_branch() {
        let mut pass = |aim: Aim| -> Result<(Option<Found>, bool)> {
            let adapter = &mut bus.master()?.adapter;
            let found = adapter.retrying(|adapter| adapter.pass(command, aim, scope.slots))?;
            Ok((found, std::mem::take(&mut adapter.troubled)))
        };
        let (mut found, mut troubled) = pass(branch)?;
        let is_hit = found.as_ref().is_some_and(|found| branch.holds(found.pass.bits));
        // The branch has emptied, or noise hid it. A second look tells which.
        if !is_hit && (!walk.is_root(branch) || found.is_none()) {
            let (again, troubled_again) = pass(branch)?;
            troubled |= troubled_again || again.is_some() || !walk.is_root(branch);
            found = again;
        }
        harvest.is_doubtful |= troubled;
        if let Some(found) = found
            && walk.note(found.pass)?
        {
            harvest.add(found.pass.bits, found.slots);
        }
    }
    harvest.is_doubtful |= walk.is_inconsistent;
    Ok(())
}

/// Looks by id for each device that the last search found and this one has not. Returns those that are gone.
fn look_for_the_known(bus: &mut dyn Access, scope: &Scope, harvest: &mut Harvest) -> Result<Vec<Rom>> {
    let Master { adapter, roster, .. } = bus.master()?;
    let mut missing = roster.ids(&adapter.link);
    missing.retain(|&rom| scope.covers(rom) && !harvest.holds(rom));
    let mut gone = Vec::new();
    for rom in missing {
        if bus.master()?.adapter.is_present(rom)? {
            harvest.add(rom.bits(), Vec::new());
            harvest.is_doubtful = true;
        } else {
            gone.push(rom);
        }
    }
    Ok(gone)
}

fn unsettled() -> Error {
    Error::damage(format!("each of {MOST_WALKS} searches found devices that the others had not"))
        .with_hint("look for noise or a loose contact")
}
