//! A conversion in steps, between which the bus is free and the master may be a new one.

use std::time::Duration;

use super::recheck::{has_fixed_resolution, recheck};
use super::start::{Meanwhile, start};
use super::vigil::Vigil;
use super::wait::{BETWEEN_POLLS, Wait};
use crate::Result;
use crate::line::Instant;
use crate::onewire::adapter::wait_until;
use crate::onewire::chips::flaw::Flaw;
use crate::onewire::chips::scratchpad::{Celsius, Scratchpad, USUAL_CONVERSION, Verdict};
use crate::onewire::chips::thermometer::{self, Start};
use crate::onewire::master::Master;
use crate::onewire::rom::Rom;
use crate::onewire::survey::Access;

pub(crate) type Reading = (Rom, Result<Celsius>);

/// A chip to be read, and what its user says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Thermometer {
    pub rom: Rom,
    /// It converts without showing that it is busy.
    pub is_never_busy: bool,
}

impl From<Rom> for Thermometer {
    fn from(rom: Rom) -> Self {
        Self { rom, is_never_busy: false }
    }
}

/// Thermometers that have been told to convert.
#[derive(Clone, Debug)]
pub(crate) struct Conversion {
    pub(super) starts: Vec<(Thermometer, Result<Start>)>,
    pub(super) wait: Wait,
    /// Until their rated time is up.
    pub(super) vigil: Option<Vigil>,
}

impl Conversion {
    /// When the chips should be done. One that shows that it is still busy gets longer.
    pub fn due(&self) -> Instant {
        self.wait.due()
    }

    /// The chips that were busy, and were not seen to finish.
    fn unwatched(&self) -> Vec<Rom> {
        let was_busy = |(chip, start): &(Thermometer, Result<Start>)| {
            (!chip.is_never_busy && matches!(start, Ok(Start::Busy | Start::Glimpsed))).then_some(chip.rom)
        };
        self.starts.iter().filter(|_| self.wait.is_blind()).filter_map(was_busy).collect()
    }

    /// Waits, and lets the port's owner lend it out meanwhile.
    pub(super) fn await_end(&mut self, bus: &mut dyn Access) -> Result<()> {
        while !bus.master()?.is_converted(self)? {
            bus.master()?.adapter.link.pause(BETWEEN_POLLS)?;
        }
        Ok(())
    }
}

impl Master {
    /// Has these thermometers convert together. If any is on parasite power, this lasts until they have.
    pub(crate) fn start_conversion(&mut self, chips: &[Thermometer]) -> Result<Conversion> {
        start(self, chips, None, Meanwhile::Works)
    }

    /// Whether [`collect`](Self::collect) would not have to wait.
    pub(crate) fn is_converted(&mut self, conversion: &mut Conversion) -> Result<bool> {
        if !conversion.wait.is_over(&mut self.adapter)? {
            return Ok(false);
        }
        if let Some(vigil) = conversion.vigil.take() {
            conversion.wait.prolong_to(vigil.end(self, &conversion.unwatched())?);
        }
        Ok(self.adapter.link.now() >= conversion.due())
    }

    /// Waits if it must, and reads each thermometer. One whose value is in doubt converts once more.
    pub(crate) fn collect(&mut self, conversion: Conversion) -> Result<Vec<Reading>> {
        collect(self, conversion)
    }

    #[cfg(test)]
    pub(crate) fn temperatures(&mut self, roms: &[Rom]) -> Result<Vec<Reading>> {
        let chips: Vec<Thermometer> = roms.iter().map(|&rom| rom.into()).collect();
        let conversion = self.start_conversion(&chips)?;
        self.collect(conversion)
    }
}

/// What the first read of a chip has come to.
enum Found {
    Value(Celsius),
    /// The chip has turned out to need longer than it was given.
    TooSoon(Scratchpad),
    Doubtful(Scratchpad),
}

pub(super) fn collect(bus: &mut dyn Access, conversion: Conversion) -> Result<Vec<Reading>> {
    let mut found = read_each(bus, conversion)?;
    let is_slow = |found: &Result<Found>| matches!(found, Ok(Found::TooSoon(_)));
    let slow: Vec<Thermometer> =
        found.iter().filter(|(_, found)| is_slow(found)).map(|&(chip, _)| chip).collect();
    if !slow.is_empty() {
        log::info!("some thermometers need longer than they had; converting again");
        let conversion = start(bus.master()?, &slow, None, Meanwhile::Watches)?;
        let places = found.iter_mut().filter(|(_, found)| is_slow(found));
        for (place, again) in places.zip(read_each(bus, conversion)?) {
            *place = again;
        }
    }
    let mut readings = Vec::new();
    for (chip, found) in found {
        let reading = match found {
            Ok(Found::Value(value)) => Ok(value),
            Ok(Found::TooSoon(scratchpad) | Found::Doubtful(scratchpad)) => {
                own_fault(recheck(bus, chip, scratchpad))?
            }
            Err(error) => Err(error),
        };
        readings.push((chip.rom, reading));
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

fn read_each(bus: &mut dyn Access, mut conversion: Conversion) -> Result<Vec<(Thermometer, Result<Found>)>> {
    conversion.await_end(bus)?;
    bus.master()?.afresh();
    let mut all = Vec::new();
    for (chip, start) in &conversion.starts {
        let found = match start {
            Ok(start) => own_fault(read(bus.master()?, *chip, *start, &conversion))?,
            Err(error) => Err(error.clone()),
        };
        all.push((*chip, found));
    }
    Ok(all)
}

fn read(master: &mut Master, chip: Thermometer, start: Start, conversion: &Conversion) -> Result<Found> {
    let (Master { adapter, paces, .. }, wait) = (master, &conversion.wait);
    if conversion.unwatched().contains(&chip.rom)
        && let Some(time) = paces.done_by(&adapter.link, chip.rom)
    {
        wait_until(&mut adapter.link, wait.began() + time)?;
    }
    let scratchpad = thermometer::read(adapter, chip.rom)?;
    let rated = scratchpad.conversion_time();
    let has_had_its_time = match start {
        Start::Fed(time) => rated <= time,
        Start::Unfinished => return Ok(Found::Doubtful(scratchpad)),
        _ => wait.has_covered(rated, adapter),
    };
    if rated > USUAL_CONVERSION {
        paces.learn(&adapter.link, chip.rom, rated);
    } else if let Some(measured) = wait.measured() {
        paces.learn(&adapter.link, chip.rom, with_margin(measured));
    }
    if wait.measured().is_some() || matches!(start, Start::Fed(_)) {
        paces.learn_done_by(&adapter.link, chip.rom, USUAL_CONVERSION);
    }
    if wait.has_run_out_of_patience() && conversion.starts.len() == 1 {
        return Err(Flaw::StaysBusy.error(chip.rom));
    }
    Ok(match scratchpad.verdict() {
        _ if !has_had_its_time => Found::TooSoon(scratchpad),
        // The signal does not say which chip it was.
        _ if wait.is_overdue() => Found::Doubtful(scratchpad),
        // The one clone that is never busy is known by its resolution.
        Verdict::Sound(value)
            if start != Start::Unseen
                || chip.is_never_busy
                || has_fixed_resolution(adapter, chip.rom, scratchpad)? =>
        {
            Found::Value(value)
        }
        _ => Found::Doubtful(scratchpad),
    })
}

/// A chip that overruns its rating keeps to no time, and is slower when it is warm.
fn with_margin(measured: Duration) -> Duration {
    if measured > USUAL_CONVERSION { measured + measured / 4 } else { measured }
}
