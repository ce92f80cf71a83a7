//! 1-Wire through a DS2480B or a passive adapter: search, switches, thermometers, and raw access to
//! other chips.
//!
//! Match ROM toggles a DS2405. So nothing here sends it to one to read, and nothing sends it again
//! without first having read what the last one did.

pub(crate) mod adapter;
mod chips;
pub(crate) mod ids;
mod master;
pub(crate) mod search;
pub(crate) mod switches;
mod target;
pub(crate) mod temperature;
#[cfg(test)]
mod tests;
mod transaction;

use self::adapter::codec;
pub(crate) use self::adapter::decode::AdapterTraffic;
pub(crate) use self::adapter::journal::Entry;
pub(crate) use self::adapter::{Adapter, AdapterKind, AdapterSource, Cable, Hardware, absent};
pub(crate) use self::chips::ds2405::LastSeen;
pub(crate) use self::chips::quantity::Nature;
pub(crate) use self::chips::quantity_id::QuantityId;
pub(crate) use self::chips::scratchpad::{Celsius, Resolution};
pub use self::ids::{Family, Latch, Level, Rom, State};
pub(crate) use self::ids::{OutageSign, SwitchId};
pub use self::master::Master;
pub use self::search::Search;
pub(crate) use self::target::{Branch, Target};
pub(crate) use self::temperature::{Conversion, Thermometer};
pub(crate) use self::transaction::Reach;
pub use self::transaction::Transaction;
use crate::line::{Direction, Framing, Settings};

/// The port settings that an adapter needs.
pub fn settings() -> Settings {
    Settings { direction: Direction::Power, ..Settings::new(Framing::eight_bit(codec::BAUD)) }
}
