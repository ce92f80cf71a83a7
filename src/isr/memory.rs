//! What a master must remember of each unit, from run to run until a reboot.
//!
//! A unit that checks the phase acknowledges a write in the wrong one and drops it as a repeat. So each
//! doubt is recorded before the step that could raise it, and taken back when that step has ended well.

use litemap::LiteMap;

use super::{Address, Payload, Phase};
use crate::Result;
use crate::link::{Notes, Origin};
use crate::order::map_of;
use crate::text::{Keyword, join, number};

/// Why a unit may be in the other phase, from the least likely reason to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PhaseDoubt {
    NoRecord,
    Replugged,
    /// Another master or another protocol has used the wire.
    OtherTraffic,
    /// Its last acknowledgement may have been a rejection.
    Ambiguous,
    /// A call's answer was lost, damaged or not waited for, and may have been "not ready".
    LostAnswer,
    /// There are signs that it completed a transfer that we did not.
    MissedTransfer,
}

impl Keyword for PhaseDoubt {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("no-record", Self::NoRecord),
        ("replugged", Self::Replugged),
        ("other-traffic", Self::OtherTraffic),
        ("ambiguous", Self::Ambiguous),
        ("lost-answer", Self::LostAnswer),
        ("unsure", Self::MissedTransfer),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Unit {
    /// Our best guess at the phase of its next transfer.
    pub phase: Phase,
    /// What was sent and never confirmed. If it was stored, only the same again is safe to send.
    pub unconfirmed: Option<Payload>,
    pub doubt: Option<PhaseDoubt>,
}

impl Unit {
    pub fn sure(phase: Phase) -> Self {
        Self { phase, unconfirmed: None, doubt: None }
    }

    pub fn is_sure(self) -> bool {
        self == Self::sure(self.phase)
    }

    /// After a transfer that the unit completed.
    pub fn flipped(self) -> Self {
        Self { phase: !self.phase, ..self }
    }

    pub fn doubting(self, doubt: PhaseDoubt) -> Self {
        Self { doubt: self.doubt.max(Some(doubt)), ..self }
    }
}

#[derive(Debug)]
pub(super) struct Memory {
    units: LiteMap<Address, Unit>,
    notes: Notes,
}

impl Memory {
    pub fn new(notes: Notes) -> Self {
        let mut units = map_of(notes.lines().iter().filter_map(|line| parse(line)));
        if notes.origin() == Origin::BeforeReplug {
            for (_, unit) in &mut units {
                *unit = unit.doubting(PhaseDoubt::Replugged);
            }
        }
        Self { units, notes }
    }

    /// The units that have answered or been written to on this port.
    pub fn known(&self) -> impl Iterator<Item = Address> {
        self.units.keys().copied()
    }

    pub fn make_known(&mut self, address: Address) -> Result<()> {
        if self.units.contains_key(&address) { Ok(()) } else { self.set(address, self.get(address)) }
    }

    pub fn get(&self, address: Address) -> Unit {
        let at_power_up = Unit::sure(Phase::default());
        match self.units.get(&address) {
            Some(&unit) => unit,
            None if self.notes.origin() == Origin::NewBus => at_power_up,
            None => at_power_up.doubting(PhaseDoubt::NoRecord),
        }
    }

    pub fn set(&mut self, address: Address, unit: Unit) -> Result<()> {
        self.units.insert(address, unit);
        self.notes.replace(self.units.iter().map(|(address, unit)| show(*address, *unit)).collect())
    }

    pub fn flip(&mut self, address: Address) -> Result<()> {
        self.set(address, self.get(address).flipped())
    }

    pub fn doubt(&mut self, address: Address, doubt: PhaseDoubt) -> Result<()> {
        self.set(address, self.get(address).doubting(doubt))
    }

    pub fn doubt_all(&mut self, doubt: PhaseDoubt) -> Result<()> {
        self.known().collect::<Vec<_>>().into_iter().try_for_each(|address| self.doubt(address, doubt))
    }

    /// Records that the answer to a call was lost, in case it will be. Returns what that replaced.
    pub fn before_call(&mut self, address: Address) -> Result<Unit> {
        let before = self.get(address);
        if before.doubt.is_none() {
            self.doubt(address, PhaseDoubt::LostAnswer)?;
        }
        Ok(before)
    }
}

fn show(address: Address, unit: Unit) -> String {
    let words =
        unit.unconfirmed.map(hex::encode).into_iter().chain(unit.doubt.map(|doubt| doubt.word().into()));
    let state = if unit.is_sure() { "sure".to_owned() } else { join(words, " ") };
    format!("{address} {} {state}", unit.phase.word())
}

fn parse(line: &str) -> Option<(Address, Unit)> {
    let [address, phase, ref state @ ..] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
    let mut unit = Unit::sure(Phase::from_word(phase).ok()?);
    for &word in state.iter().filter(|&&word| word != "sure") {
        match PhaseDoubt::from_word(word) {
            Ok(doubt) => unit.doubt = Some(doubt),
            Err(_) => unit.unconfirmed = Some(hex::decode(word).ok()?.try_into().ok()?),
        }
    }
    Some((number::address(address).ok()?, unit))
}
