//! What the rest of the program may know about a kind of chip.

use super::channels::Channels;
use crate::onewire::family::Family;

/// One line of the list.
#[derive(Clone, Copy)]
pub(in crate::onewire) struct Chip {
    pub family: Family,
    /// The usual chip of this family, and what it is.
    pub name: Option<&'static str>,
    /// Such families settle an id that is valid both ways round. With more, fewer ids would be settled.
    pub is_common: bool,
    pub role: Role,
    pub broadcast: Broadcast,
}

/// How a chip is driven.
#[derive(Clone, Copy)]
pub(in crate::onewire) enum Role {
    /// Only by raw transactions.
    Other,
    /// One switch, which toggles whenever the chip is selected by its id.
    Toggle,
    Channels(&'static dyn Channels),
    Thermometer,
}

/// What a chip makes of the commands that go to all thermometers at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) enum Broadcast {
    Harmless,
    /// It takes the command to convert for one that unlocks its memory.
    Harmful,
}

/// What shows on a switch chip itself that it has been without power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OutageSign {
    /// Its latch is off, but other programs move it by accident too.
    None,
    /// All its latches are off, and no other program moves them by accident.
    AllOff,
    /// It says so. Such a chip can also have a supply of its own, so what happens to the bus says little
    /// about it.
    Reported,
}

impl Chip {
    pub const fn unnamed(code: u8) -> Self {
        Self {
            family: Family(code),
            name: None,
            is_common: false,
            role: Role::Other,
            broadcast: Broadcast::Harmless,
        }
    }

    pub const fn rare(code: u8, name: &'static str) -> Self {
        Self { name: Some(name), ..Self::unnamed(code) }
    }

    pub const fn common(code: u8, name: &'static str) -> Self {
        Self { is_common: true, ..Self::rare(code, name) }
    }

    pub const fn driven_as(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub const fn on_broadcast(self, broadcast: Broadcast) -> Self {
        Self { broadcast, ..self }
    }
}
