//! Telling thermometers to convert: all at once where the bus allows it.

use std::time::Duration;

use super::conversion::{Conversion, Thermometer, own_fault};
use super::vigil::Vigil;
use super::wait::{Allowance, Wait};
use crate::onewire::adapter::Adapter;
use crate::onewire::chips::descriptor::Broadcast;
use crate::onewire::chips::thermometer::{self, Start};
use crate::onewire::codec::SEARCH_ROM;
use crate::onewire::family::Family;
use crate::onewire::master::Master;
use crate::onewire::rom::Rom;
use crate::onewire::walk::Walk;
use crate::{ErrorKind, Result};

/// What the caller does while the chips convert.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meanwhile {
    Watches,
    /// It may use the bus, which ends their busy signal.
    Works,
}

/// `neighbours` is the worst that any chip on the bus makes of a command to all, if a search has just
/// shown that.
pub(super) fn start(
    master: &mut Master,
    chips: &[Thermometer],
    neighbours: Option<Broadcast>,
    meanwhile: Meanwhile,
) -> Result<Conversion> {
    let mut allowance = Allowance { full: Duration::ZERO, is_binding: false };
    for chip in chips {
        let need = master.paces.need(&master.adapter.link, chip.rom.expect_thermometer()?);
        allowance.full = allowance.full.max(need);
        allowance.is_binding |= chip.is_never_busy;
    }
    let is_watched = meanwhile == Meanwhile::Watches && master.adapter.can.keep_the_bus;
    let mut vigil = Vigil::begin(master, if is_watched { &[] } else { chips })?;
    let adapter = master.afresh();
    let together = own_fault(start_together(adapter, chips, neighbours, allowance.full))?;
    vigil.began = adapter.link.now();
    let mut starts = Vec::new();
    for &chip in chips {
        let start = match &together {
            Ok(Some(start)) => Ok(*start),
            Ok(None) => own_fault(start_alone(adapter, chip.rom, allowance.full))?.and_then(|start| start),
            Err(error) if error.kind() == ErrorKind::Silence => Err(adapter.absent(chip.rom)),
            Err(error) => Err(error.clone()),
        };
        starts.push((chip, start));
    }
    let is_running = |start: &Result<Start>| !matches!(start, Ok(Start::Fed(_) | Start::Unfinished) | Err(_));
    let wait = match (together, &starts[..]) {
        _ if !starts.iter().any(|(_, start)| is_running(start)) => Wait::over(adapter.link.now()),
        (Ok(Some(start)), _) | (_, &[(_, Ok(start))]) => Wait::begin(adapter, start, allowance),
        // Read slots tell only about the last command, which was not for all.
        _ => Wait::begin(adapter, Start::Unseen, allowance),
    };
    Ok(Conversion { starts, wait, vigil: Some(vigil) })
}

/// `None` means that each must be told by itself.
fn start_together(
    adapter: &mut Adapter,
    chips: &[Thermometer],
    neighbours: Option<Broadcast>,
    need: Duration,
) -> Result<Option<Start>> {
    if chips.len() < 2 {
        return Ok(None);
    }
    let lag = match neighbours.map_or_else(|| survey_neighbours(adapter), Ok)? {
        Broadcast::Harmless => Duration::ZERO,
        Broadcast::BusyFor(lag) => lag,
        Broadcast::Harmful => return Ok(None),
    };
    if !thermometer::is_any_parasite(adapter, lag)? {
        return thermometer::start_all(adapter, lag).map(Some);
    }
    // The parasite may be a chip that nobody has asked about, and then the bus need not be held.
    for chip in chips {
        if adapter.can.feed_all_at_once && thermometer::is_parasite(adapter, chip.rom)? {
            return thermometer::convert_fed(adapter, None, need).map(Some);
        }
    }
    Ok(None)
}

/// One chip of a family speaks for all, so this looks for no second.
fn survey_neighbours(adapter: &mut Adapter) -> Result<Broadcast> {
    let mut walk = Walk::new(&Family::all(Family::heeds_broadcasts));
    let mut worst = Broadcast::Harmless;
    while let Some(family) = walk.next_branch() {
        if walk.is_root(family)
            && let Some(found) = adapter.retrying(|adapter| adapter.pass(SEARCH_ROM, family, 0))?
            && walk.note(found.pass)?
        {
            worst = worst.max(Family(found.pass.bits.to_le_bytes()[0]).chip().broadcast);
        }
    }
    Ok(worst)
}

/// The inner error is the adapter's refusal to feed this chip, which costs no other its reading.
fn start_alone(adapter: &mut Adapter, rom: Rom, need: Duration) -> Result<Result<Start>> {
    if thermometer::is_parasite(adapter, rom)? {
        return match adapter.refusal_to_feed(rom)? {
            Some(refusal) => Ok(Err(refusal)),
            None => thermometer::convert_fed(adapter, Some(rom), need).map(Ok),
        };
    }
    let start = thermometer::start(adapter, rom)?;
    if start == Start::Unseen {
        // Most often it is absent, and then there is nothing to wait for.
        thermometer::read(adapter, rom)?;
    }
    Ok(Ok(start))
}
