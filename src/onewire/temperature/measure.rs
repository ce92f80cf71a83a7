//! A whole measurement, between whose steps the port's owner may lend it out.

use super::conversion::{self, Neighbours, Reading, own_fault};
use super::wait::BETWEEN_POLLS;
use crate::onewire::adapter::Adapter;
use crate::onewire::chips::scratchpad::Resolution;
use crate::onewire::chips::thermometer;
use crate::onewire::family::Family;
use crate::onewire::rom::Rom;
use crate::onewire::survey::{self, Access, Scope};
use crate::{Error, ErrorKind, Result};

/// Every thermometer on the bus.
pub(crate) fn measure_all(bus: &mut dyn Access, resolution: Option<Resolution>) -> Result<Vec<Reading>> {
    let families = Family::all(|family| family.is_thermometer() || family.is_harmed_by_broadcast());
    let listing =
        survey::list(bus, &Scope { verify: resolution.is_some(), ..Scope::of(&families) }, &mut |_| {})?;
    listing.warn_of_bad_ids();
    listing.warn_of_the_gone(&[]);
    let (roms, others): (Vec<Rom>, Vec<Rom>) =
        listing.roms().iter().partition(|rom| rom.family().is_thermometer());
    if roms.is_empty() {
        return Err(Error::new(ErrorKind::Silence, "no thermometer is on the 1-Wire bus")
            .with_hint("check the cable from the adapter; `search` lists what is there"));
    }
    let is_harmless = others.is_empty() && listing.bad_ids.is_empty();
    measure_among(
        bus,
        &roms,
        resolution,
        if is_harmless { Neighbours::Harmless } else { Neighbours::Unknown },
    )
}

pub(crate) fn measure(
    bus: &mut dyn Access,
    roms: &[Rom],
    resolution: Option<Resolution>,
) -> Result<Vec<Reading>> {
    measure_among(bus, roms, resolution, Neighbours::Unknown)
}

fn measure_among(
    bus: &mut dyn Access,
    roms: &[Rom],
    resolution: Option<Resolution>,
    neighbours: Neighbours,
) -> Result<Vec<Reading>> {
    let (mut ready, mut readings) = (Vec::new(), Vec::new());
    for &rom in roms {
        let prepared = match resolution {
            Some(wanted) => {
                own_fault(set_resolution(bus.master()?.afresh(), rom.expect_thermometer()?, wanted))?
            }
            None => Ok(()),
        };
        match prepared {
            Ok(()) => ready.push(rom),
            Err(error) => readings.push((rom, Err(error))),
        }
    }
    let mut conversion = conversion::start(bus.master()?.afresh(), &ready, neighbours)?;
    while !bus.master()?.is_converted(&mut conversion)? {
        bus.master()?.adapter.link.pause(BETWEEN_POLLS)?;
    }
    readings.extend(conversion::collect(bus, conversion)?);
    readings.sort_by_key(|(read, _)| roms.iter().position(|rom| rom == read));
    Ok(readings)
}

fn set_resolution(adapter: &mut Adapter, rom: Rom, wanted: Resolution) -> Result<()> {
    let mut scratchpad = thermometer::read(adapter, rom)?;
    if let Some(settings) = scratchpad.settings_at(wanted).filter(|_| scratchpad.resolution() != Some(wanted))
    {
        scratchpad = thermometer::write(adapter, rom, &settings)?;
    }
    if scratchpad.resolution() != Some(wanted) {
        log::warn!("{rom} has a fixed resolution, so it was not set to {wanted}");
    }
    Ok(())
}
