//! A whole measurement: converting, reading each thermometer, and trying again those in doubt.
//!
//! A session may give the port to other processes between the steps.

use std::collections::BTreeMap;
use std::time::Duration;

use super::conversion::{Conversion, Meanwhile, Thermometer, start};
use super::recheck::{has_fixed_resolution, recheck};
use super::times;
use super::wait::BETWEEN_POLLS;
use crate::error::split_wire_fault;
use crate::onewire::adapter::{Adapter, AdapterSource};
use crate::onewire::chips::quantity::Nature;
use crate::onewire::chips::quantity_id::QuantityId;
use crate::onewire::chips::scratchpad::{
    Celsius, Resolution, Scratchpad, ThermometerFault, USUAL_CONVERSION, Verdict,
};
use crate::onewire::chips::thermometer;
use crate::onewire::chips::thermometer::Start;
use crate::onewire::ids::{Broadcast, Family, Rom};
use crate::onewire::search;
use crate::onewire::search::Scope;
use crate::{Error, ErrorKind, Result};

/// The user's options for every thermometer of one measurement.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Method {
    pub resolution: Option<Resolution>,
    /// The chips convert without showing that they are busy.
    pub never_busy: bool,
}

/// Every thermometer on the bus.
pub(crate) fn measure_all(bus: &mut dyn AdapterSource, method: Method) -> Result<Vec<Reading>> {
    let families = Family::all(|family| family.is_thermometer() || family.heeds_broadcasts());
    let scope =
        Scope { verify: method.resolution.is_some(), warns_of_couplers: true, ..Scope::of(&families) };
    let mut listing = search::list(bus, &scope, &mut |_| {})?;
    listing.gone.retain(|rom| rom.family().is_thermometer());
    listing.warn_of_bad_ids();
    listing.warn_of_gone_devices(&[]);
    let mut roms = listing.roms();
    let worst = roms.iter().map(|rom| rom.family().chip().broadcast).max();
    let has_a_temperature =
        |&&rom: &&Rom| QuantityId::all_of(rom).any(|id| id.nature() == Nature::Temperature);
    let other_sensor = roms.iter().find(has_a_temperature).copied();
    roms.retain(|rom| rom.family().is_thermometer());
    if let Some(rom) = other_sensor.filter(|_| roms.is_empty()) {
        let message = format!(
            "{rom} is a {}, whose temperature is read only if it is named; no other chip here has one",
            rom.family().description()
        );
        return Err(
            Error::new(ErrorKind::Silence, message).with_hint(format!("run `multidrop onewire temp {rom}`"))
        );
    }
    if roms.is_empty() {
        let error = Error::new(ErrorKind::Silence, "no thermometer is on the 1-Wire bus");
        return Err(match listing.coupler {
            Some(coupler) => error.with_hint(format!(
                "they may be behind the coupler {coupler}; wire them to the main line, or leave them to owfs"
            )),
            None => error.with_hint(bus.adapter()?.cure_for_absence()),
        });
    }
    measure_among(bus, &roms, method, worst.filter(|_| listing.bad_ids.is_empty()))
}

pub(crate) fn measure(bus: &mut dyn AdapterSource, roms: &[Rom], method: Method) -> Result<Vec<Reading>> {
    measure_among(bus, roms, method, None)
}

fn measure_among(
    bus: &mut dyn AdapterSource,
    roms: &[Rom],
    method: Method,
    neighbours: Option<Broadcast>,
) -> Result<Vec<Reading>> {
    let (mut ready, mut readings) = (Vec::new(), Vec::new());
    for &rom in roms {
        let prepared = match method.resolution {
            Some(wanted) => {
                split_wire_fault(set_resolution(bus.adapter()?, rom.expect_thermometer()?, wanted))?
            }
            None => Ok(()),
        };
        match prepared {
            Ok(()) => ready.push(Thermometer { rom, is_never_busy: method.never_busy }),
            Err(error) => readings.push((rom, Err(error))),
        }
    }
    let conversion = start(bus, &ready, neighbours, Meanwhile::Polls)?;
    readings.extend(collect(bus, conversion)?);
    readings.sort_by_key(|(read, _)| roms.iter().position(|rom| rom == read));
    Ok(readings)
}

fn set_resolution(adapter: &mut Adapter, rom: Rom, wanted: Resolution) -> Result<()> {
    let mut scratchpad = thermometer::read(adapter.with_new_reset(), rom)?;
    if let Some(settings) = scratchpad.settings_at(wanted).filter(|_| scratchpad.resolution() != Some(wanted))
    {
        scratchpad = thermometer::write(adapter, rom, &settings)?;
        times::learn_needed(adapter, rom, scratchpad.conversion_time());
    }
    if scratchpad.resolution() != Some(wanted) {
        log::warn!("{rom} has a fixed resolution, so it was not set to {wanted}");
    }
    Ok(())
}

pub(crate) type Reading = (Rom, Result<Celsius>);

/// The result of the first read of a chip.
enum Found {
    Value(Celsius),
    /// The chip has turned out to need longer than it was given.
    TooSoon(Scratchpad),
    Doubtful(Scratchpad),
}

/// Waits for the conversion if it must, and reads each thermometer. One whose value is in doubt converts once
/// more.
pub(crate) fn collect(bus: &mut dyn AdapterSource, conversion: Conversion) -> Result<Vec<Reading>> {
    collect_counting_retries(bus, conversion).map(|(readings, _)| readings)
}

/// How many retries the reads of each thermometer needed.
type Retries = BTreeMap<Rom, u64>;

pub(crate) fn collect_counting_retries(
    bus: &mut dyn AdapterSource,
    conversion: Conversion,
) -> Result<(Vec<Reading>, Retries)> {
    let mut retries = Retries::new();
    let mut found = read_each(bus, conversion, &mut retries)?;
    let is_slow = |found: &Result<Found>| matches!(found, Ok(Found::TooSoon(_)));
    let slow: Vec<Thermometer> =
        found.iter().filter(|(_, found)| is_slow(found)).map(|&(chip, _)| chip).collect();
    if !slow.is_empty() {
        log::info!("some thermometers need longer than they had; converting again");
        let conversion = start(bus, &slow, None, Meanwhile::Polls)?;
        let places = found.iter_mut().filter(|(_, found)| is_slow(found));
        for (place, again) in places.zip(read_each(bus, conversion, &mut retries)?) {
            *place = again;
        }
    }
    let mut readings = Vec::new();
    for (chip, found) in found {
        let reading = match found {
            Ok(Found::Value(value)) => Ok(value),
            Ok(Found::TooSoon(scratchpad) | Found::Doubtful(scratchpad)) => {
                *retries.entry(chip.rom).or_default() +=
                    u64::from(!matches!(scratchpad.verdict(), Verdict::Sound(_)));
                split_wire_fault(recheck(bus, chip, scratchpad))?
            }
            Err(error) => Err(error),
        };
        readings.push((chip.rom, reading));
    }
    Ok((readings, retries))
}

fn read_each(
    bus: &mut dyn AdapterSource,
    mut conversion: Conversion,
    retries: &mut Retries,
) -> Result<Vec<(Thermometer, Result<Found>)>> {
    conversion.await_end(bus)?;
    bus.adapter()?.with_new_reset();
    let mut all = Vec::new();
    for (chip, start) in &conversion.starts {
        let found = match start {
            Ok(start) => {
                await_chip(bus, chip.rom, &conversion)?;
                let adapter = bus.adapter()?;
                let before = adapter.link.retried();
                let found = split_wire_fault(read(adapter, *chip, *start, &conversion))?;
                *retries.entry(chip.rom).or_default() += adapter.link.retried() - before;
                found
            }
            Err(error) => Err(error.clone()),
        };
        all.push((*chip, found));
    }
    Ok(all)
}

/// Gives a chip that was not seen to finish as long as it has needed before.
fn await_chip(bus: &mut dyn AdapterSource, rom: Rom, conversion: &Conversion) -> Result<()> {
    if !conversion.unwatched().contains(&rom) {
        return Ok(());
    }
    let due = conversion.wait.began() + times::done_by(bus.adapter()?, rom).unwrap_or_default();
    loop {
        let link = &mut bus.adapter()?.link;
        if link.now() >= due {
            return Ok(());
        }
        link.sleep_until(due.min(link.now() + BETWEEN_POLLS))?;
    }
}

fn read(adapter: &mut Adapter, chip: Thermometer, start: Start, conversion: &Conversion) -> Result<Found> {
    let wait = &conversion.wait;

    let scratchpad = thermometer::read(adapter, chip.rom)?;
    let rated = scratchpad.conversion_time();
    let has_had_its_time = match start {
        Start::Powered(time) => rated <= time,
        Start::Unfinished => return Ok(Found::Doubtful(scratchpad)),
        _ => wait.has_covered(rated, adapter),
    };
    if rated > USUAL_CONVERSION {
        times::learn_needed(adapter, chip.rom, rated);
    } else if let Some(measured) = wait.measured() {
        times::learn_needed(adapter, chip.rom, with_margin(measured));
    }
    if wait.measured().is_some() || matches!(start, Start::Powered(_)) {
        times::learn_done_by(adapter, chip.rom, USUAL_CONVERSION);
    }
    if wait.has_run_out_of_patience() && conversion.starts.len() == 1 {
        return Err(ThermometerFault::StaysBusy.error(chip.rom));
    }
    Ok(match scratchpad.verdict() {
        _ if !has_had_its_time => Found::TooSoon(scratchpad),
        // Some chip was still busy, and the signal does not say which.
        _ if wait.is_overdue() => Found::Doubtful(scratchpad),
        // The one clone that is never busy is recognised by its fixed resolution.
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

/// The time to allow a chip in future. One that overruns its rating gets a quarter more, since it is slower
/// still when it is warm.
fn with_margin(measured: Duration) -> Duration {
    if measured > USUAL_CONVERSION { measured + measured / 4 } else { measured }
}

/// Converts and reads these thermometers as a poller does, but with no other work in between.
#[cfg(test)]
pub(crate) fn read_together(adapter: &mut Adapter, roms: &[Rom]) -> Result<Vec<Reading>> {
    let chips: Vec<Thermometer> = roms.iter().map(|&rom| rom.into()).collect();
    let conversion = super::start_conversion(adapter, &chips)?;
    collect(adapter, conversion)
}
