//! Walking the tree of ids. No I/O here.
//!
//! Each conflict on a path opens a branch, and each branch is walked once. So a device that stays on
//! the bus is found whatever else comes or goes, and none is found twice.

use std::collections::BTreeSet;

use super::Family;
use super::adapter::Found;
use super::codec::{SEARCH_ACTIVE, SEARCH_ROM};
use crate::{Error, Result};

pub(super) const MOST_DEVICES: usize = 1024;

/// Which devices a search is for. The default is all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    /// Only DS2405s that are on, and other chips that have an alarm.
    pub active: bool,
    /// Only this family.
    pub family: Option<Family>,
}

impl Search {
    pub(super) fn command(self) -> u8 {
        if self.active { SEARCH_ACTIVE } else { SEARCH_ROM }
    }

    pub(crate) fn of(family: Family) -> Self {
        Self { active: false, family: Some(family) }
    }
}

/// The ids that start with some bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Branch {
    pub bits: u64,
    length: u32,
}

impl Branch {
    fn new(bits: u64, length: u32) -> Self {
        Self { bits: bits & u64::MAX.checked_shr(64 - length).unwrap_or(0), length }
    }

    pub fn holds(self, found: &Found) -> bool {
        Self::new(found.rom.bits(), self.length) == self
    }
}

pub(super) struct Walk {
    pub root: Branch,
    pending: Vec<Branch>,
    opened: BTreeSet<Branch>,
    pub found: Vec<Found>,
}

impl Walk {
    pub fn new(search: Search) -> Self {
        let root = search.family.map_or(Branch::new(0, 0), |family| Branch::new(family.0.into(), 8));
        Self { root, pending: vec![root], opened: BTreeSet::new(), found: Vec::new() }
    }

    pub fn next_branch(&mut self) -> Option<Branch> {
        std::iter::from_fn(|| self.pending.pop())
            .find(|branch| !self.found.iter().any(|found| branch.holds(found)))
    }

    /// Returns whether the device is new and wanted.
    pub fn note(&mut self, found: Found) -> Result<bool> {
        if !self.root.holds(&found) {
            return Ok(false);
        }
        let forks = (self.root.length..64).filter(|bit| found.conflicts >> bit & 1 == 1);
        for branch in forks.map(|bit| Branch::new(found.rom.bits() ^ 1 << bit, bit + 1)) {
            if self.opened.insert(branch) {
                self.pending.push(branch);
            }
        }
        let new = self.found.iter().all(|known| known.rom != found.rom);
        if new {
            self.found.push(found);
        }
        // A tree has two branches for each device; far more means that the conflicts are noise.
        if self.found.len() > MOST_DEVICES || self.opened.len() > 2 * self.found.len() + 4 * 64 {
            return Err(Error::damage(format!("the search does not end: it has passed {MOST_DEVICES} devices, or keeps finding false branches"))
                .with_hint("look for noise or a faulty device; on a bus that large, search one --family at a time"));
        }
        Ok(new)
    }
}
