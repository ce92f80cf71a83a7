//! A conversion in steps, between which the bus is free and the master may be a new one.

use super::recheck::{has_fixed_resolution, recheck};
use super::wait::Wait;
use crate::line::Instant;
use crate::onewire::adapter::{Adapter, absent};
use crate::onewire::chips::scratchpad::{Celsius, Verdict};
use crate::onewire::chips::thermometer::{self, Start};
use crate::onewire::codec::SEARCH_ROM;
use crate::onewire::family::Family;
use crate::onewire::master::Master;
use crate::onewire::rom::Rom;
use crate::onewire::survey::Access;
use crate::onewire::walk::Walk;
use crate::{ErrorKind, Result};

pub(crate) type Reading = (Rom, Result<Celsius>);

/// What is known of the other chips on the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Neighbours {
    Unknown,
    /// A search has just shown that none is harmed by a command to all.
    Harmless,
}

/// Thermometers that have been told to convert.
#[derive(Clone, Debug)]
pub(crate) struct Conversion {
    starts: Vec<(Rom, Result<Start>)>,
    wait: Wait,
}

impl Conversion {
    /// The latest that the chips can need.
    pub fn due(&self) -> Instant {
        self.wait.due
    }
}

impl Master {
    /// Has these thermometers convert together. If any is on parasite power, this lasts until they have.
    pub(crate) fn start_conversion(&mut self, roms: &[Rom]) -> Result<Conversion> {
        start(self.afresh(), roms, Neighbours::Unknown)
    }

    /// Whether [`collect`](Self::collect) would not have to wait.
    pub(crate) fn is_converted(&mut self, conversion: &mut Conversion) -> Result<bool> {
        conversion.wait.is_over(&mut self.adapter)
    }

    /// Waits if it must, and reads each thermometer. One whose value is in doubt converts once more.
    pub(crate) fn collect(&mut self, conversion: Conversion) -> Result<Vec<Reading>> {
        collect(self, conversion)
    }

    pub(crate) fn temperatures(&mut self, roms: &[Rom]) -> Result<Vec<Reading>> {
        let conversion = self.start_conversion(roms)?;
        self.collect(conversion)
    }
}

pub(super) fn start(adapter: &mut Adapter, roms: &[Rom], neighbours: Neighbours) -> Result<Conversion> {
    for rom in roms {
        rom.expect_thermometer()?;
    }
    let together = own_fault(start_together(adapter, roms, neighbours))?;
    let mut starts = Vec::new();
    for &rom in roms {
        let start = match &together {
            Ok(Some(start)) => Ok(*start),
            Ok(None) => start_alone(adapter, rom)?,
            Err(error) if error.kind() == ErrorKind::Silence => Err(absent(Some(rom))),
            Err(error) => Err(error.clone()),
        };
        starts.push((rom, start));
    }
    let is_running = |(_, start): &(Rom, Result<Start>)| matches!(start, Ok(Start::Busy | Start::Unseen));
    let wait = match (together, &starts[..]) {
        _ if !starts.iter().any(is_running) => Wait::over(adapter.link.now()),
        (Ok(Some(start)), _) | (_, &[(_, Ok(start))]) => Wait::begin(adapter, start),
        // Read slots tell only about the last command, which was not for all.
        _ => Wait::begin(adapter, Start::Unseen),
    };
    Ok(Conversion { starts, wait })
}

pub(super) fn collect(bus: &mut dyn Access, mut conversion: Conversion) -> Result<Vec<Reading>> {
    conversion.wait.finish(bus.master()?.afresh())?;
    let mut readings = Vec::new();
    for (rom, start) in conversion.starts {
        let reading = match start {
            Ok(start) => own_fault(read(bus, rom, start))?,
            Err(error) => Err(error),
        };
        readings.push((rom, reading));
    }
    Ok(readings)
}

/// Parts what spoils one thermometer's row from what ends the whole work.
pub(super) fn own_fault<T>(outcome: Result<T>) -> Result<Result<T>> {
    match outcome {
        Err(error) if !error.is_wire_fault() => Err(error),
        own => Ok(own),
    }
}

/// `None` means that each must be told by itself.
fn start_together(adapter: &mut Adapter, roms: &[Rom], neighbours: Neighbours) -> Result<Option<Start>> {
    if roms.len() < 2 || neighbours == Neighbours::Unknown && !may_broadcast(adapter)? {
        return Ok(None);
    }
    if !thermometer::is_parasite(adapter, None)? {
        return thermometer::start(adapter, None).map(Some);
    }
    // The parasite may be a chip that nobody has asked about, and then the bus need not be held.
    for &rom in roms {
        if adapter.has_strong_pull_up() && thermometer::is_parasite(adapter, Some(rom))? {
            return thermometer::convert_fed(adapter, None).map(Some);
        }
    }
    Ok(None)
}

fn may_broadcast(adapter: &mut Adapter) -> Result<bool> {
    let mut walk = Walk::new(&Family::all(Family::is_harmed_by_broadcast));
    while let Some(family) = walk.next_branch() {
        if let Some(found) = adapter.retrying(|adapter| adapter.pass(SEARCH_ROM, family, 0))?
            && walk.note(found.pass)?
        {
            return Ok(false);
        }
    }
    Ok(true)
}

fn start_alone(adapter: &mut Adapter, rom: Rom) -> Result<Result<Start>> {
    let started = match own_fault(thermometer::is_parasite(adapter, Some(rom)))? {
        Ok(true) if !adapter.has_strong_pull_up() => return Ok(Err(thermometer::cannot_be_fed(rom))),
        Ok(true) => thermometer::convert_fed(adapter, Some(rom)),
        Ok(false) => match thermometer::start(adapter, Some(rom)) {
            // Most often it is absent, and then there is nothing to wait for.
            Ok(Start::Unseen) => thermometer::read(adapter, rom).map(|_| Start::Unseen),
            other => other,
        },
        Err(error) => Err(error),
    };
    own_fault(started)
}

fn read(bus: &mut dyn Access, rom: Rom, start: Start) -> Result<Celsius> {
    let adapter = &mut bus.master()?.adapter;
    let scratchpad = thermometer::read(adapter, rom)?;
    match scratchpad.verdict() {
        // The one clone that is never busy is known by its resolution.
        Verdict::Sound(value)
            if start != Start::Unseen || has_fixed_resolution(adapter, rom, scratchpad)? =>
        {
            Ok(value)
        }
        _ => recheck(bus, rom, scratchpad),
    }
}
