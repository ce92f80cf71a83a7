//! What a master must remember of each unit, from run to run until a reboot.
//!
//! A unit that checks the phase acknowledges a write in the wrong one and drops it as a repeat.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::os::unix::fs::FileExt;

use super::{Address, Payload, Phase};
use crate::line::lock::Device;
use crate::text::{Keyword, number};
use crate::{Error, ErrorKind, Result};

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

#[derive(Debug, Default)]
pub(super) struct Memory {
    units: BTreeMap<Address, Unit>,
    /// With the first line that makes it count.
    file: Option<(File, String)>,
}

impl Memory {
    /// The port's lock guards the file.
    pub fn of(device: &Device) -> Result<Self> {
        let (file, incarnation) = (device.shared_file("isr")?, device.incarnation());
        let mut text = String::new();
        let _ = (&file).take(16 * 1024).read_to_string(&mut text);
        let mut lines = text.lines();
        let units = if lines.next() == Some(&incarnation) {
            lines.map_while(parse).collect()
        } else {
            BTreeMap::new()
        };
        Ok(Self { units, file: Some((file, incarnation)) })
    }

    pub fn get(&self, unit: Address) -> Unit {
        self.units.get(&unit).copied().unwrap_or_default()
    }

    pub fn set(&mut self, address: Address, unit: Unit) -> Result<()> {
        self.units.insert(address, unit);
        let Some((file, incarnation)) = &self.file else { return Ok(()) };
        let lines: String = self.units.iter().map(|(address, unit)| show(*address, *unit)).collect();
        // One write, closed by an empty line, so that a kill cannot leave half of the old text counting.
        file.write_all_at(format!("{incarnation}\n{lines}\n").as_bytes(), 0).map_err(|cause| {
            Error::new(ErrorKind::Io, format!("cannot record the phase of unit {address}: {cause}"))
                .with_hint("make room in the runtime folder, or move it with MULTIDROP_RUNTIME_DIR")
        })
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
    format!("{address} {} {doubt}\n", unit.phase.word())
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
