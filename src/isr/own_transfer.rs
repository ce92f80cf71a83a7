//! Keeping the record of a unit's phase right while a caller makes transfers of its own over the link.

use super::master::Master;
use super::memory::{PhaseDoubt, Unit};
use super::{Address, Check, Phase};
use crate::Result;

/// What a transfer did to the unit's phase.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Effect<'a> {
    Unchanged,
    Flipped,
    /// It showed the phase of the next one.
    Next(Phase),
    /// With what came in answer to the call.
    Unclear(&'a [u8]),
}

/// A transfer under way. If it is never ended, the phase stays in doubt.
pub(crate) struct Begun {
    unit: Address,
    before: Unit,
}

impl Master {
    pub(crate) fn check(&self) -> &Check {
        &self.check
    }

    /// Our best guess.
    pub(crate) fn next_phase(&self, unit: Address) -> Phase {
        self.memory.get(unit).phase
    }

    pub(crate) fn distrust_phase(&mut self, unit: Address) -> Result<()> {
        self.memory.doubt(unit, PhaseDoubt::LostAnswer)
    }

    pub(crate) fn begin_own_transfer(&mut self, unit: Address) -> Result<Begun> {
        let before = self.memory.get(unit);
        self.memory.doubt(unit, PhaseDoubt::MissedTransfer)?;
        Ok(Begun { unit, before })
    }

    pub(crate) fn end_own_transfer(&mut self, Begun { unit, before }: Begun, effect: Effect) -> Result<()> {
        match effect {
            Effect::Unchanged => self.memory.set(unit, before),
            Effect::Flipped => self.memory.set(unit, before.flipped()),
            Effect::Next(phase) => self.set_phase(unit, phase),
            Effect::Unclear([]) => self.memory.set(unit, before.doubting(PhaseDoubt::LostAnswer)),
            Effect::Unclear(heard) => self.doubt_whoever_answered(heard),
        }
    }
}
