//! The second try at a thermometer whose value may be false.
//!
//! The chip converts alone, so that it cannot hide behind another's busy signal. Meanwhile its RAM holds
//! unusual alarm limits. If those are still there afterwards, it has kept its power. The port is
//! not lent out while they are there, or another process could take them for the chip's own.

use std::time::Duration;

use super::conversion::Thermometer;
use super::wait::{Allowance, Wait};
use crate::Result;
use crate::onewire::adapter::Adapter;
use crate::onewire::chips::flaw::Flaw;
use crate::onewire::chips::scratchpad::{Celsius, Resolution, Scratchpad, Verdict};
use crate::onewire::chips::thermometer::{self, Start};
use crate::onewire::master::Master;
use crate::onewire::rom::Rom;
use crate::onewire::survey::Access;

/// Limits that no temperature reaches. The second pair is for a chip that already holds the first.
const MARKERS: [[u8; 2]; 2] = [[0x7e, 0x87], [0x7d, 0x88]];

/// The temperature, or the cause of there being none.
type Outcome = Result<Celsius, Flaw>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Supply {
    Own,
    DataLine,
}

/// What is known of one conversion.
#[derive(Clone, Copy)]
struct Trial {
    start: Start,
    /// With the marker in it.
    before: Scratchpad,
    after: Scratchpad,
}

pub(super) fn recheck(bus: &mut dyn Access, chip: Thermometer, found: Scratchpad) -> Result<Celsius> {
    log::info!("{} gave a value that may be false; converting again", chip.rom);
    try_again(bus, chip).unwrap_or_else(|error| {
        Err(if error.is_wire_fault() { error.about(second_try_failed(chip.rom, found)) } else { error })
    })
}

/// The inner error is the chip's flaw, and the outer one what kept us from finding out.
fn try_again(bus: &mut dyn Access, chip: Thermometer) -> Result<Result<Celsius>> {
    let adapter = bus.master()?.afresh();
    let is_parasite = thermometer::is_parasite(adapter, chip.rom)?;
    let is_poorly_fed = is_parasite && !adapter.can.feed_strongly;
    let can_be_fed = adapter.refusal_to_feed(chip.rom)?.is_none();
    let mut outcome = attempt(bus.master()?, chip, if is_parasite { Supply::DataLine } else { Supply::Own })?;
    // One clone says that it has a supply when it has none.
    if !is_parasite && can_be_fed && outcome.is_err_and(Flaw::is_lack_of_power) {
        outcome = attempt(bus.master()?, chip, Supply::DataLine)?;
    }
    Ok(outcome.map_err(|flaw| match flaw.error(chip.rom) {
        error if is_poorly_fed && flaw.is_lack_of_power() => error.with_first_hint(
            "it is on parasite power, of which this adapter gives little; one with a DS2480B gives more",
        ),
        error => error,
    }))
}

fn attempt(master: &mut Master, chip: Thermometer, supply: Supply) -> Result<Outcome> {
    let rom = chip.rom;
    let known_need = master.paces.need(&master.adapter.link, rom);
    let adapter = master.afresh();
    let found = thermometer::read(adapter, rom)?;
    let run = |adapter: &mut Adapter, before: Scratchpad| {
        let start = convert(adapter, chip, supply, before.conversion_time().max(known_need))?;
        Ok(Trial { start, before, after: thermometer::read(adapter, rom)? })
    };
    let trial = match found.settings() {
        Some(own) => {
            let marker = MARKERS[usize::from(own.starts_with(&MARKERS[0]))];
            with_settings(adapter, rom, &[&marker, &own[2..]].concat(), &own, run)?
        }
        None => run(adapter, found)?,
    };
    judge(adapter, chip, trial)
}

fn convert(adapter: &mut Adapter, chip: Thermometer, supply: Supply, need: Duration) -> Result<Start> {
    if supply == Supply::DataLine {
        return thermometer::convert_fed(adapter, Some(chip.rom), need);
    }
    let start = thermometer::start(adapter, chip.rom)?;
    let mut wait = Wait::begin(adapter, start, Allowance { full: need, is_binding: chip.is_never_busy });
    wait.finish(adapter)?;
    Ok(if wait.is_overdue() { Start::Unfinished } else { start })
}

/// Runs `work` with other settings in the chip's RAM, and puts its `own` back on every path.
fn with_settings<T>(
    adapter: &mut Adapter,
    rom: Rom,
    other: &[u8],
    own: &[u8],
    work: impl FnOnce(&mut Adapter, Scratchpad) -> Result<T>,
) -> Result<T> {
    let outcome = thermometer::write(adapter, rom, other).and_then(|written| work(adapter, written));
    let restored = thermometer::write(adapter, rom, own);
    let value = outcome?;
    restored.map_err(|error| error.and("its alarm limits may be wrong until it is next powered up"))?;
    Ok(value)
}

fn judge(adapter: &mut Adapter, chip: Thermometer, trial: Trial) -> Result<Outcome> {
    let Trial { start, before, after } = trial;
    if start == Start::Unfinished {
        return Ok(Err(Flaw::StaysBusy));
    }
    let (value, is_like_power_on) = match after.verdict() {
        Verdict::False(cause) => return Ok(Err(cause)),
        Verdict::Sound(value) => (value, false),
        Verdict::LikePowerOn(value) => (value, true),
    };
    if after.settings() != before.settings() {
        return Ok(Err(Flaw::LosesPower));
    }
    if after.raw() != before.raw() && !is_like_power_on {
        return Ok(Ok(value));
    }
    let flaw = if start == Start::Unseen && !chip.is_never_busy {
        if is_like_power_on { Flaw::NeverBusySincePowerOn } else { Flaw::NeverBusy }
    } else if before.is_genuine_power_on() && after.is_genuine_power_on() {
        // One clone has these bytes at a true 85 degrees too, but writing the marker changed its byte 6.
        Flaw::NotConverted
    } else {
        return Ok(Ok(value));
    };
    // Two more clones have these flaws though they are sound. They are known by their resolution.
    Ok(if has_fixed_resolution(adapter, chip.rom, after)? { Ok(value) } else { Err(flaw) })
}

/// Finds out by trying another.
pub(super) fn has_fixed_resolution(adapter: &mut Adapter, rom: Rom, seen: Scratchpad) -> Result<bool> {
    if seen.resolution() != Some(Resolution::USUAL) {
        return Ok(false);
    }
    let now = thermometer::read(adapter, rom)?;
    let (Some(own), Some(coarse)) = (now.settings(), now.settings_at(Resolution::COARSEST)) else {
        return Ok(false);
    };
    with_settings(adapter, rom, &coarse, &own, |_, written| Ok(written.resolution() == now.resolution()))
}

fn second_try_failed(rom: Rom, found: Scratchpad) -> String {
    let doubt = match found.verdict() {
        Verdict::Sound(_) => "it may not have converted".to_owned(),
        Verdict::LikePowerOn(_) => "it shows what may be its power-on value".to_owned(),
        Verdict::False(cause) => cause.to_string(),
    };
    format!("{rom} gives no temperature: {doubt}, and a second try failed")
}
