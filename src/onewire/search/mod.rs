//! Listing the devices on the bus.
//!
//! A list can take seconds, so the adapter is fetched again for each pass, and a session may give the port to
//! other processes in between.
//!
//! No CRC covers the flags that show where ids differ, so noise can hide devices from a walk of the tree of
//! ids. After any sign of noise the walk is repeated until one adds nothing.

pub(crate) mod walk;

use std::collections::BTreeMap;
use std::fmt;

use self::walk::Walk;
use super::adapter::codec::{SEARCH_ACTIVE, SEARCH_ROM};
use super::adapter::{Adapter, AdapterSource, Aim, Found};
use super::ids::{Family, Rom};
use crate::runtime::Topic;
use crate::{Error, Result};

const MOST_WALKS: usize = 8;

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

/// A search for some families, or for all if `families` is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub families: Vec<Family>,
    pub active: bool,
    pub verify: bool,
    /// How many read slots follow each id.
    pub slots: usize,
    /// Whether to warn of a coupler on the bus. The chips behind a coupler are not found, so a list that is
    /// shown as complete must say so.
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
    /// The devices that the port's last search found, and that have left since.
    pub gone: Vec<Rom>,
    /// A coupler that was warned of.
    pub coupler: Option<Rom>,
}

impl Listing {
    pub fn roms(&self) -> Vec<Rom> {
        self.devices.iter().map(|&(rom, _)| rom).collect()
    }

    /// Warns of each device that has left, except those that the caller reports itself.
    pub fn warn_of_gone_devices(&self, except: &[Rom]) {
        for rom in self.gone.iter().filter(|rom| !except.contains(rom)) {
            log::warn!("{rom} was on the bus at the last search, and is gone");
        }
    }

    /// Warns of each bad id, for a command whose results have no place for them.
    pub fn warn_of_bad_ids(&self) {
        for id in &self.bad_ids {
            log::warn!("{}", id.error());
        }
    }
}

/// The devices that the walks have found so far. The map's key is the id with its bits reversed, which sorts
/// them in the order of a walk.
struct Findings<'a> {
    slots_by_id: BTreeMap<u64, Vec<bool>>,
    progress: &'a mut dyn FnMut(Rom),
    /// Whether there is reason to think that a walk may have missed a device.
    is_doubtful: bool,
}

impl Findings<'_> {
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

pub(crate) fn list(
    bus: &mut dyn AdapterSource,
    scope: &Scope,
    progress: &mut dyn FnMut(Rom),
) -> Result<Listing> {
    bus.adapter()?.with_new_reset().had_fault = false;
    let progress = &mut |rom| {
        if scope.covers(rom) {
            progress(rom);
        }
    };
    let mut findings = Findings { slots_by_id: BTreeMap::new(), progress, is_doubtful: scope.verify };
    walk(bus, scope, &mut findings)?;
    let mut gone = if scope.active { Vec::new() } else { look_for_known_devices(bus, scope, &mut findings)? };
    let mut walks = 1;
    while findings.is_doubtful {
        if walks == MOST_WALKS {
            return Err(unsettled());
        }
        let before = findings.slots_by_id.len();
        walk(bus, scope, &mut findings)?;
        (findings.is_doubtful, walks) = (findings.slots_by_id.len() > before, walks + 1);
    }
    gone.retain(|&rom| !findings.holds(rom));
    let mut listing = Listing { gone, ..Listing::default() };
    for (key, slots) in findings.slots_by_id {
        match Rom::from_bytes(key.reverse_bits().to_le_bytes()) {
            Some(rom) => {
                if scope.warns_of_couplers && rom.family().is_coupler() {
                    listing.coupler = Some(rom);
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
        update_known_ids(bus.adapter()?, scope, &listing.roms());
    }
    Ok(listing)
}

fn walk(bus: &mut dyn AdapterSource, scope: &Scope, findings: &mut Findings) -> Result<()> {
    let command = if scope.active { SEARCH_ACTIVE } else { SEARCH_ROM };
    let mut walk = Walk::new(&scope.roots());
    while let Some(branch) = walk.next_branch() {
        let mut pass = |aim: Aim| -> Result<(Option<Found>, bool)> {
            let adapter = bus.adapter()?;
            let found = adapter.retrying(|adapter| adapter.pass(command, aim, scope.slots))?;
            Ok((found, std::mem::take(&mut adapter.had_fault)))
        };
        let (mut found, mut had_fault) = pass(branch)?;
        let is_hit = found.as_ref().is_some_and(|found| branch.holds(found.pass.bits));
        // The branch has emptied, or noise hid it. A second look tells which.
        if !is_hit && (!walk.is_root(branch) || found.is_none()) {
            let (again, had_fault_again) = pass(branch)?;
            had_fault |= had_fault_again || again.is_some() || !walk.is_root(branch);
            found = again;
        }
        findings.is_doubtful |= had_fault;
        if let Some(found) = found
            && walk.note(found.pass)?
        {
            findings.add(found.pass.bits, found.slots);
        }
    }
    findings.is_doubtful |= walk.is_inconsistent;
    Ok(())
}

/// Looks by id for each device that the last search found and this one has not. Returns those that are gone.
fn look_for_known_devices(
    bus: &mut dyn AdapterSource,
    scope: &Scope,
    findings: &mut Findings,
) -> Result<Vec<Rom>> {
    let adapter = bus.adapter()?;
    let mut missing = known_ids(adapter);
    missing.retain(|&rom| scope.covers(rom) && !findings.holds(rom));
    let mut gone = Vec::new();
    for rom in missing {
        if bus.adapter()?.is_present(rom)? {
            findings.add(rom.bits(), Vec::new());
            findings.is_doubtful = true;
        } else {
            gone.push(rom);
        }
    }
    Ok(gone)
}

/// The devices that earlier searches on this port found. The next search looks for each of them by id, so
/// that noise cannot hide one.
fn known_ids(adapter: &mut Adapter) -> Vec<Rom> {
    let parse = |line: &String| Rom::from_bytes(hex::decode(line).ok()?.try_into().ok()?);
    adapter.notes(Topic::OneWireIds).lines().iter().filter_map(parse).collect()
}

/// Replaces the known ids that `scope` covers with those `found`.
fn update_known_ids(adapter: &mut Adapter, scope: &Scope, found: &[Rom]) {
    let old = known_ids(adapter);
    let mut new: Vec<Rom> = old.iter().filter(|&&rom| !scope.covers(rom)).chain(found).copied().collect();
    new.sort();
    if new != old {
        adapter.notes(Topic::OneWireIds).replace_or_warn(new.iter().map(Rom::to_string).collect());
    }
}

fn unsettled() -> Error {
    Error::damage(format!("each of {MOST_WALKS} searches found devices that the others had not"))
        .with_hint("look for noise or a loose contact")
}
