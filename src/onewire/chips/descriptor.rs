//! What the rest of the program may know about a kind of chip.

use std::time::Duration;

use super::channels::Channels;
use super::quantity::Quantity;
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
    /// The bits of the id's second byte that come from pins. Its CRC is that of all these high.
    pub address_pins: u8,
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
    /// It measures or counts these.
    Sensor(&'static [Quantity]),
    /// It has branches of the bus behind it, which are off at power-up.
    Coupler,
}

/// What a chip makes of the commands that go to all thermometers at once, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::onewire) enum Broadcast {
    Harmless,
    /// It measures too, and holds read slots low for so long.
    BusyFor(Duration),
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
            address_pins: 0,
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

    pub const fn with_address_pins(self, address_pins: u8) -> Self {
        Self { address_pins, ..self }
    }

    pub const fn on_broadcast(self, broadcast: Broadcast) -> Self {
        Self { broadcast, ..self }
    }
}
