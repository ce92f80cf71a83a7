//! A whole measurement, between whose steps the port's owner may lend it out.

use super::conversion::{self, Reading, Thermometer, own_fault};
use super::start::{Meanwhile, start};
use crate::onewire::chips::descriptor::Broadcast;
use crate::onewire::chips::scratchpad::Resolution;
use crate::onewire::chips::thermometer;
use crate::onewire::family::Family;
use crate::onewire::master::Master;
use crate::onewire::rom::Rom;
use crate::onewire::survey::{self, Access, Scope};
use crate::order::Order;
use crate::{Error, ErrorKind, Result};

/// What holds for every thermometer of one measurement.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Method {
    pub resolution: Option<Resolution>,
    /// They convert without showing that they are busy.
    pub never_busy: bool,
}

/// Every thermometer on the bus.
pub(crate) fn measure_all(bus: &mut dyn Access, method: Method) -> Result<Vec<Reading>> {
    let families = Family::all(|family| family.is_thermometer() || family.heeds_broadcasts());
    let scope =
        Scope { verify: method.resolution.is_some(), warns_of_couplers: true, ..Scope::of(&families) };
    let mut listing = survey::list(bus, &scope, &mut |_| {})?;
    listing.gone.retain(|rom| rom.family().is_thermometer());
    listing.warn_of_bad_ids();
    listing.warn_of_the_gone(&[]);
    let mut roms = listing.roms();
    let worst = roms.iter().map(|rom| rom.family().chip().broadcast).max();
    roms.retain(|rom| rom.family().is_thermometer());
    if roms.is_empty() {
        let error = Error::new(ErrorKind::Silence, "no thermometer is on the 1-Wire bus");
        return Err(error.with_hint(bus.master()?.adapter.cure_for_absence()));
    }
    measure_among(bus, &roms, method, worst.filter(|_| listing.bad_ids.is_empty()))
}

pub(crate) fn measure(bus: &mut dyn Access, roms: &[Rom], method: Method) -> Result<Vec<Reading>> {
    measure_among(bus, roms, method, None)
}

fn measure_among(
    bus: &mut dyn Access,
    roms: &[Rom],
    method: Method,
    neighbours: Option<Broadcast>,
) -> Result<Vec<Reading>> {
    let (mut ready, mut readings) = (Vec::new(), Vec::new());
    for &rom in roms {
        let prepared = match method.resolution {
            Some(wanted) => own_fault(set_resolution(bus.master()?, rom.expect_thermometer()?, wanted))?,
            None => Ok(()),
        };
        match prepared {
            Ok(()) => ready.push(Thermometer { rom, is_never_busy: method.never_busy }),
            Err(error) => readings.push((rom, Err(error))),
        }
    }
    let conversion = start(bus.master()?, &ready, neighbours, Meanwhile::Watches)?;
    readings.extend(conversion::collect(bus, conversion)?);
    readings.order_by_key(|(read, _)| roms.iter().position(|rom| rom == read));
    Ok(readings)
}

fn set_resolution(master: &mut Master, rom: Rom, wanted: Resolution) -> Result<()> {
    let mut scratchpad = thermometer::read(master.afresh(), rom)?;
    if let Some(settings) = scratchpad.settings_at(wanted).filter(|_| scratchpad.resolution() != Some(wanted))
    {
        scratchpad = thermometer::write(&mut master.adapter, rom, &settings)?;
        master.paces.learn(&master.adapter.link, rom, scratchpad.conversion_time());
    }
    if scratchpad.resolution() != Some(wanted) {
        log::warn!("{rom} has a fixed resolution, so it was not set to {wanted}");
    }
    Ok(())
}
