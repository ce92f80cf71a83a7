//! Making sure that a chip is done when its busy signal was not watched to the end.
//!
//! A chip that is slower than its rating still has its last value when its time is up. So until one has
//! shown how soon it is done, by that signal or by a value that changed, it gets as long as any can need.

use std::time::Duration;

use super::conversion::{Thermometer, own_fault};
use super::wait::PATIENCE;
use crate::Result;
use crate::line::Instant;
use crate::onewire::chips::scratchpad::Verdict;
use crate::onewire::chips::thermometer;
use crate::onewire::master::Master;
use crate::onewire::rom::Rom;

/// What the chips that have yet to show it held before a conversion.
#[derive(Clone, Debug)]
pub(super) struct Vigil {
    /// When the first chip was started.
    pub began: Instant,
    old_values: Vec<(Rom, i16)>,
}

impl Vigil {
    /// Just before the chips are told to convert.
    pub fn begin(master: &mut Master, chips: &[Thermometer]) -> Result<Self> {
        master.afresh();
        let Master { adapter, paces, .. } = master;
        let mut old_values = Vec::new();
        for &Thermometer { rom, is_never_busy } in chips {
            if !is_never_busy
                && paces.done_by(&adapter.link, rom).is_none()
                && let Ok(scratchpad) = own_fault(thermometer::read(adapter, rom))?
            {
                old_values.push((rom, scratchpad.raw()));
            }
        }
        Ok(Self { began: adapter.link.now(), old_values })
    }

    /// When their rated time is up: how long after their start the first of these chips may be read.
    pub fn end(self, master: &mut Master, roms: &[Rom]) -> Result<Duration> {
        let (mut times, mut is_in_doubt) = (Vec::new(), false);
        for &rom in roms {
            if master.paces.done_by(&master.adapter.link, rom).is_none() {
                is_in_doubt |= !self.examine(master, rom)?;
            }
            times.extend(master.paces.done_by(&master.adapter.link, rom));
        }
        Ok(if is_in_doubt { PATIENCE } else { times.into_iter().min().unwrap_or_default() })
    }

    /// Returns false if the chip shows a value that may be old, and that no other check would stop.
    fn examine(&self, master: &mut Master, rom: Rom) -> Result<bool> {
        let Ok(now) = own_fault(thermometer::read(master.afresh(), rom))? else { return Ok(true) };
        if !matches!(now.verdict(), Verdict::Sound(_)) {
            return Ok(true);
        }
        let has_changed = self.old_values.iter().any(|&(chip, old)| chip == rom && old != now.raw());
        let elapsed = master.adapter.link.now() - self.began;
        if has_changed && elapsed < PATIENCE {
            master.paces.learn_done_by(&master.adapter.link, rom, elapsed);
        }
        Ok(has_changed)
    }
}
