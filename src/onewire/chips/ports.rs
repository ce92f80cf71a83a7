//! One look at a chip that has several channels.

use crate::onewire::rom::Rom;
use crate::onewire::state::{Latch, Level, State};
use crate::onewire::switch_id::SwitchId;

/// Each mask has a bit for each channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) struct Ports {
    pub fitted: u8,
    /// The transistors that conduct. The chips themselves have a 0 for that.
    pub on: u8,
    pub high: u8,
    /// The pins that have moved, on a chip that latches that.
    pub moved: u8,
    /// The chip's own settings, which a write must keep.
    pub settings: u8,
}

impl Ports {
    pub fn state(self, id: SwitchId) -> State {
        State {
            latch: if self.on & id.mask() != 0 { Latch::On } else { Latch::Off },
            level: if self.high & id.mask() != 0 { Level::High } else { Level::Low },
        }
    }

    pub fn states(self, rom: Rom) -> Vec<(SwitchId, State)> {
        SwitchId::all_of(rom)
            .filter(|id| self.fitted & id.mask() != 0)
            .map(|id| (id, self.state(id)))
            .collect()
    }
}
