//! What a master must remember of each unit, from run to run until a reboot.
//!
//! A unit that checks the phase acknowledges a write in the wrong one and drops it as a repeat.

use std::collections::BTreeMap;

use super::{Address, Payload, Phase};
use crate::Result;
use crate::link::Notes;
use crate::text::{Keyword, number};

/// Why a unit may be one phase ahead of us.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    /// This was sent and never confirmed. Sending the same again is safe.
    Unconfirmed(Payload),
    /// It may have completed a transfer that we did not see.
    MissedAnswer,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Unit {
    pub phase: Phase,
    pub doubt: Option<Doubt>,
}

#[derive(Debug)]
pub(super) struct Memory {
    units: BTreeMap<Address, Unit>,
    notes: Notes,
}

impl Memory {
    pub fn new(notes: Notes) -> Self {
        Self { units: notes.lines().iter().filter_map(|line| parse(line)).collect(), notes }
    }

    /// The units that have been called on this port.
    pub fn known(&self) -> impl Iterator<Item = Address> {
        self.units.keys().copied()
    }

    pub fn make_known(&mut self, unit: Address) -> Result<()> {
        if self.units.contains_key(&unit) { Ok(()) } else { self.set(unit, Unit::default()) }
    }

    pub fn get(&self, unit: Address) -> Unit {
        self.units.get(&unit).copied().unwrap_or_default()
    }

    pub fn set(&mut self, address: Address, unit: Unit) -> Result<()> {
        self.units.insert(address, unit);
        self.notes.replace(self.units.iter().map(|(address, unit)| show(*address, *unit)).collect())
    }

    /// For a transfer that the unit completed.
    pub fn flip(&mut self, address: Address) -> Result<()> {
        let unit = self.get(address);
        self.set(address, Unit { phase: !unit.phase, ..unit })
    }
}

fn show(address: Address, unit: Unit) -> String {
    let doubt = match unit.doubt {
        None => "sure".to_owned(),
        Some(Doubt::MissedAnswer) => "unsure".to_owned(),
        Some(Doubt::Unconfirmed(payload)) => hex::encode(payload),
    };
    format!("{address} {} {doubt}", unit.phase.word())
}

fn parse(line: &str) -> Option<(Address, Unit)> {
    let [address, phase, doubt] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
    let doubt = match doubt {
        "sure" => None,
        "unsure" => Some(Doubt::MissedAnswer),
        payload => Some(Doubt::Unconfirmed(hex::decode(payload).ok()?.try_into().ok()?)),
    };
    Some((number::address(address).ok()?, Unit { phase: Phase::from_word(phase).ok()?, doubt }))
}
