//! What a chip measures or counts. This is all that commands and readings know of such a chip.

use crate::Result;
use crate::onewire::adapter::Adapter;
use crate::onewire::rom::Rom;

pub(in crate::onewire) struct Quantity {
    /// What follows the chip's id.
    pub name: &'static str,
    /// Further names that owfs has for it.
    pub aliases: &'static [&'static str],
    pub nature: Nature,
    pub source: Source,
}

/// What kind of number a quantity is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nature {
    /// In degrees Celsius.
    Temperature,
    /// Its `class` is Home Assistant's word for it, where the `unit` does not tell.
    Level { unit: &'static str, class: Option<&'static str> },
    /// A count that only rises, unless the chip restarts.
    Total,
}

impl Nature {
    pub fn device_class(self) -> Option<&'static str> {
        if let Self::Level { class, .. } = self { class } else { None }
    }

    pub fn unit(self) -> Option<&'static str> {
        match self {
            Self::Temperature => Some("°C"),
            Self::Level { unit, .. } => Some(unit),
            Self::Total => None,
        }
    }
}

/// Each of its transactions is whole, so that any adapter can run it.
pub(in crate::onewire) type Read = fn(&mut Adapter, Rom) -> Result<f64>;

pub(in crate::onewire) enum Source {
    Chip(Read),
    /// One of these, by name. The chip does not say which is wired to it, so the user must.
    Sensors(&'static [(&'static str, Read)]),
}
