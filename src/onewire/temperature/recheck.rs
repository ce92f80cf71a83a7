//! The second try at a thermometer whose value may be false.
//!
//! The chip converts alone, so that it cannot hide behind another's busy signal. Meanwhile its RAM holds
//! unusual alarm limits. If those are still there afterwards, it has kept its power. The port is
//! not lent out while they are there, or another process could take them for the chip's own.

use super::wait::Wait;
use crate::Result;
use crate::onewire::adapter::Adapter;
use crate::onewire::chips::flaw::Flaw;
use crate::onewire::chips::scratchpad::{Celsius, Resolution, Scratchpad, Verdict};
use crate::onewire::chips::thermometer::{self, Start};
use crate::onewire::rom::Rom;
use crate::onewire::survey::Access;

/// Limits that no temperature reaches. The second pair is for a chip that already holds the first.
const MARKERS: [[u8; 2]; 2] = [[0x7e, 0x87], [0x7d, 0x88]];

/// The temperature, or the cause of there being none.
type Outcome = Result<Celsius, Flaw>;

/// What is known of one conversion.
#[derive(Clone, Copy)]
struct Trial {
    start: Start,
    /// With the marker in it.
    before: Scratchpad,
    after: Scratchpad,
}

pub(super) fn recheck(bus: &mut dyn Access, rom: Rom, found: Scratchpad) -> Result<Celsius> {
    log::info!("{rom} gave a value that may be false; converting again");
    match try_again(bus, rom) {
        Ok(outcome) => outcome.map_err(|flaw| flaw.error(rom)),
        Err(error) if error.is_wire_fault() => Err(error.about(second_try_failed(rom, found))),
        Err(error) => Err(error),
    }
}

fn try_again(bus: &mut dyn Access, rom: Rom) -> Result<Outcome> {
    let adapter = bus.master()?.afresh();
    let can_feed = adapter.has_strong_pull_up();
    let is_fed = can_feed && thermometer::is_parasite(adapter, Some(rom))?;
    let trial = marked_trial(adapter, rom, if is_fed { convert_fed } else { convert })?;
    let mut outcome = judge(adapter, rom, trial)?;
    // One clone says that it has a supply when it has none.
    if can_feed && !is_fed && matches!(outcome, Err(Flaw::LosesPower | Flaw::TooWeak)) {
        let adapter = bus.master()?.afresh();
        let trial = marked_trial(adapter, rom, convert_fed)?;
        outcome = judge(adapter, rom, trial)?;
    }
    Ok(outcome)
}

type Convert = fn(&mut Adapter, Rom) -> Result<Start>;

fn convert(adapter: &mut Adapter, rom: Rom) -> Result<Start> {
    let start = thermometer::start(adapter, Some(rom))?;
    Wait::begin(adapter, start).finish(adapter)?;
    Ok(start)
}

fn convert_fed(adapter: &mut Adapter, rom: Rom) -> Result<Start> {
    thermometer::convert_fed(adapter, Some(rom))
}

fn marked_trial(adapter: &mut Adapter, rom: Rom, convert: Convert) -> Result<Trial> {
    let found = thermometer::read(adapter, rom)?;
    let run = |adapter: &mut Adapter, before| {
        Ok(Trial { start: convert(adapter, rom)?, before, after: thermometer::read(adapter, rom)? })
    };
    let Some(own) = found.settings() else { return run(adapter, found) };
    let marker = MARKERS[usize::from(own.starts_with(&MARKERS[0]))];
    with_settings(adapter, rom, &[&marker, &own[2..]].concat(), &own, run)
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

fn judge(adapter: &mut Adapter, rom: Rom, trial: Trial) -> Result<Outcome> {
    let Trial { before, after, .. } = trial;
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
    let flaw = if trial.start == Start::Unseen {
        if is_like_power_on { Flaw::NotConverted } else { Flaw::NeverBusy }
    } else if before.is_genuine_power_on() && after.is_genuine_power_on() {
        // One clone has these bytes at a true 85 degrees too, but writing the marker changed its byte 6.
        Flaw::NotConverted
    } else {
        return Ok(Ok(value));
    };
    // Two more clones have these flaws though they are sound. They are known by their resolution.
    Ok(if has_fixed_resolution(adapter, rom, after)? { Ok(value) } else { Err(flaw) })
}

/// Finds out by trying another.
pub(super) fn has_fixed_resolution(adapter: &mut Adapter, rom: Rom, seen: Scratchpad) -> Result<bool> {
    if seen.resolution() != Some(Resolution::FINEST) {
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
