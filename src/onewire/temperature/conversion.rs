//! Starting a conversion, all at once where the bus allows it, and knowing when it is over.
//!
//! The bus is free while the chips convert, so the adapter may be a new one at each step.

use std::time::Duration;

use super::times;
use super::wait::{Allowance, BETWEEN_POLLS, PATIENCE, Wait};
use crate::error::split_wire_fault;
use crate::line::Instant;
use crate::onewire::adapter::codec::SEARCH_ROM;
use crate::onewire::adapter::{Adapter, AdapterSource};
use crate::onewire::chips::scratchpad::Verdict;
use crate::onewire::chips::thermometer;
use crate::onewire::chips::thermometer::Start;
use crate::onewire::ids::{Broadcast, Family, Rom};
use crate::onewire::search::walk::Walk;
use crate::{ErrorKind, Result};

/// A thermometer to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Thermometer {
    pub rom: Rom,
    /// The user says that it converts without showing that it is busy.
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
    /// `None` once the chips' rated time is up and the check has been made.
    completion_check: Option<CompletionCheck>,
}

impl Conversion {
    /// When the chips should be done. One that shows that it is still busy gets longer.
    pub fn due(&self) -> Instant {
        self.wait.due()
    }

    /// The chips that were busy, and were not seen to finish.
    pub fn unwatched(&self) -> Vec<Rom> {
        let was_busy = |(chip, start): &(Thermometer, Result<Start>)| {
            (!chip.is_never_busy && matches!(start, Ok(Start::Busy | Start::BusyUnpollable)))
                .then_some(chip.rom)
        };
        self.starts.iter().filter(|_| self.wait.has_lost_signal()).filter_map(was_busy).collect()
    }

    /// Whether the chips can be read now without waiting.
    pub fn is_over(&mut self, bus: &mut dyn AdapterSource) -> Result<bool> {
        let adapter = bus.adapter()?;
        if !self.wait.is_over(adapter)? {
            return Ok(false);
        }
        let Some(check) = self.completion_check.take() else { return Ok(adapter.link.now() >= self.due()) };
        self.wait.prolong_to(check.end(bus, &self.unwatched())?);
        Ok(bus.adapter()?.link.now() >= self.due())
    }

    /// Waits for the conversion to end. A session may give the port to other processes meanwhile.
    pub(super) fn await_end(&mut self, bus: &mut dyn AdapterSource) -> Result<()> {
        while !self.is_over(bus)? {
            bus.adapter()?.link.pause(BETWEEN_POLLS)?;
        }
        Ok(())
    }
}

/// What the caller does while the chips convert.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meanwhile {
    Polls,
    /// It may use the bus, which ends their busy signal.
    UsesBus,
}

/// Has these thermometers convert together, for a caller that uses the bus meanwhile. If any of them is on
/// parasite power, this returns only when they have finished.
pub(crate) fn start_conversion(bus: &mut dyn AdapterSource, chips: &[Thermometer]) -> Result<Conversion> {
    start(bus, chips, None, Meanwhile::UsesBus)
}

/// Tells the chips to convert. `neighbours` is the worst that any chip on the bus does on a command to all,
/// if a search has just shown that.
pub(super) fn start(
    bus: &mut dyn AdapterSource,
    chips: &[Thermometer],
    neighbours: Option<Broadcast>,
    meanwhile: Meanwhile,
) -> Result<Conversion> {
    let adapter = bus.adapter()?;
    let mut allowance = Allowance { full: Duration::ZERO, is_binding: false };
    for chip in chips {
        let need = times::needed(adapter, chip.rom.expect_thermometer()?);
        allowance.full = allowance.full.max(need);
        allowance.is_binding |= chip.is_never_busy;
    }
    let is_watched = meanwhile == Meanwhile::Polls && adapter.can.keep_the_bus;
    let mut completion_check = CompletionCheck::begin(bus, if is_watched { &[] } else { chips })?;
    let mut adapter = bus.adapter()?.with_new_reset();
    let together = split_wire_fault(start_together(adapter, chips, neighbours, allowance.full))?;
    completion_check.began = adapter.link.now();
    let mut starts = Vec::new();
    for &chip in chips {
        let start = match &together {
            Ok(Some(start)) => Ok(*start),
            Ok(None) => {
                // Other work may come only before a start. After the last, it would end the busy signal unseen.
                adapter = bus.adapter()?;
                split_wire_fault(start_alone(adapter, chip.rom, allowance.full))?.and_then(|start| start)
            }
            Err(error) if error.kind() == ErrorKind::Silence => Err(adapter.absent(chip.rom)),
            Err(error) => Err(error.clone()),
        };
        starts.push((chip, start));
    }
    let is_running =
        |start: &Result<Start>| !matches!(start, Ok(Start::Powered(_) | Start::Unfinished) | Err(_));
    let wait = match (together, &starts[..]) {
        _ if !starts.iter().any(|(_, start)| is_running(start)) => Wait::over(adapter.link.now()),
        (Ok(Some(start)), _) | (_, &[(_, Ok(start))]) => Wait::begin(adapter, start, allowance),
        // Read slots tell only about the last command, which was not for all.
        _ => Wait::begin(adapter, Start::Unseen, allowance),
    };
    Ok(Conversion { starts, wait, completion_check: Some(completion_check) })
}

/// Starts all the chips with one command. `None` means that each must be started by itself.
fn start_together(
    adapter: &mut Adapter,
    chips: &[Thermometer],
    neighbours: Option<Broadcast>,
    need: Duration,
) -> Result<Option<Start>> {
    if chips.len() < 2 {
        return Ok(None);
    }
    let lag = match neighbours.map_or_else(|| worst_neighbour(adapter), Ok)? {
        Broadcast::Harmless => Duration::ZERO,
        Broadcast::BusyFor(lag) => lag,
        Broadcast::Harmful => return Ok(None),
    };
    if !thermometer::is_any_parasite(adapter, lag)? {
        return thermometer::start_all(adapter, lag).map(Some);
    }
    // The parasite may be a chip that is not being read, and then the bus need not be held for a strong
    // pull-up.
    for chip in chips {
        if adapter.can.pull_up_all_at_once && thermometer::is_parasite(adapter, chip.rom)? {
            return thermometer::convert_with_pull_up(adapter, None, need).map(Some);
        }
    }
    Ok(None)
}

/// The worst that any chip on the bus does on a command to all. One chip of each family is enough to know
/// that.
fn worst_neighbour(adapter: &mut Adapter) -> Result<Broadcast> {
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

/// Starts one chip. The inner error is the adapter's refusal to power it, which does not affect the other
/// chips.
fn start_alone(adapter: &mut Adapter, rom: Rom, need: Duration) -> Result<Result<Start>> {
    if thermometer::is_parasite(adapter, rom)? {
        return match adapter.why_no_pull_up(rom)? {
            Some(refusal) => Ok(Err(refusal)),
            None => thermometer::convert_with_pull_up(adapter, Some(rom), need).map(Ok),
        };
    }
    let start = thermometer::start(adapter, rom)?;
    if start == Start::Unseen {
        // Most often the chip is absent. Reading it finds that out now, and saves the wait.
        thermometer::read(adapter, rom)?;
    }
    Ok(Ok(start))
}

/// Proves that chips have finished converting, when their busy signal was not watched to its end.
///
/// A chip that is slower than its rating still has its old value when its time is up. So this holds each
/// chip's value from before the conversion: a changed value proves that the chip has finished. Until a chip
/// has shown in this way, or by its busy signal, how soon it is done, it gets as long as any chip can need.
#[derive(Clone, Debug)]
pub(super) struct CompletionCheck {
    /// When the first chip was started.
    pub began: Instant,
    old_values: Vec<(Rom, i16)>,
}

impl CompletionCheck {
    /// Reads the old values. Call it just before the chips are told to convert.
    pub fn begin(bus: &mut dyn AdapterSource, chips: &[Thermometer]) -> Result<Self> {
        let began = bus.adapter()?.with_new_reset().link.now();
        let mut old_values = Vec::new();
        for &Thermometer { rom, is_never_busy } in chips {
            let adapter = bus.adapter()?;
            if !is_never_busy
                && times::done_by(adapter, rom).is_none()
                && let Ok(scratchpad) = split_wire_fault(thermometer::read(adapter, rom))?
            {
                old_values.push((rom, scratchpad.raw()));
            }
        }
        Ok(Self { began, old_values })
    }

    /// Call it when the rated time is up. Returns how long after the start the first of these chips may be
    /// read.
    pub fn end(self, bus: &mut dyn AdapterSource, roms: &[Rom]) -> Result<Duration> {
        let (mut times, mut is_in_doubt) = (Vec::new(), false);
        for &rom in roms {
            let adapter = bus.adapter()?;
            if times::done_by(adapter, rom).is_none() {
                is_in_doubt |= !self.examine(adapter, rom)?;
            }
            times.extend(times::done_by(adapter, rom));
        }
        Ok(if is_in_doubt { PATIENCE } else { times.into_iter().min().unwrap_or_default() })
    }

    /// Whether the chip has finished, or has a value that another check will refuse anyway. False means that
    /// its value may be the old one.
    fn examine(&self, adapter: &mut Adapter, rom: Rom) -> Result<bool> {
        let Ok(now) = split_wire_fault(thermometer::read(adapter.with_new_reset(), rom))? else {
            return Ok(true);
        };
        if !matches!(now.verdict(), Verdict::Sound(_)) {
            return Ok(true);
        }
        let has_changed = self.old_values.iter().any(|&(chip, old)| chip == rom && old != now.raw());
        let elapsed = adapter.link.now() - self.began;
        if has_changed && elapsed < PATIENCE {
            times::learn_done_by(adapter, rom, elapsed);
        }
        Ok(has_changed)
    }
}
