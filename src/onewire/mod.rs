//! 1-Wire through a DS2480B or a passive adapter: search, switches, thermometers, and raw access to
//! other chips.
//!
//! Match ROM toggles a DS2405. So nothing here sends it to one to read, and nothing sends it again
//! without first having read what the last one did.

mod activity;
mod adapter;
mod chips;
pub(crate) mod codec;
mod decode;
mod family;
mod journal;
mod ledger;
mod master;
mod quantity_id;
mod rom;
mod roster;
mod spelling;
mod state;
pub(crate) mod status;
pub(crate) mod survey;
mod switch;
mod switch_id;
mod target;
pub(crate) mod temperature;
#[cfg(test)]
mod tests;
mod transaction;
mod walk;

pub(crate) use self::adapter::{AdapterKind, Cable, Hardware, absent};
pub(crate) use self::chips::descriptor::OutageSign;
pub(crate) use self::chips::quantity::Nature;
pub(crate) use self::chips::scratchpad::{Celsius, Resolution};
pub(crate) use self::decode::Conversation;
pub use self::family::Family;
pub(crate) use self::journal::Entry;
pub use self::master::Master;
pub(crate) use self::quantity_id::QuantityId;
pub use self::rom::Rom;
pub use self::state::{Latch, Level, State};
pub use self::survey::Search;
pub(crate) use self::switch::Known;
pub(crate) use self::switch_id::SwitchId;
pub(crate) use self::target::Target;
pub(crate) use self::temperature::{Conversion, Thermometer};
pub(crate) use self::transaction::Reach;
pub use self::transaction::Transaction;
use crate::line::{Direction, Framing, Settings};

/// The port settings that an adapter needs.
pub fn settings() -> Settings {
    Settings { direction: Direction::Power, ..Settings::new(Framing::eight_bit(codec::BAUD)) }
}
