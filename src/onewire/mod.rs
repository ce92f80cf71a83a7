//! 1-Wire through a DS2480B adapter: search, DS2405 switches, and raw access to other chips.
//!
//! Match ROM toggles a DS2405. So nothing here sends it to read, and nothing sends it again without
//! first having read what the last one did.

mod adapter;
pub(crate) mod codec;
mod decode;
mod detect;
mod journal;
mod master;
mod rom;
mod search;
mod spelling;
pub(crate) mod survey;
mod switch;
#[cfg(test)]
mod tests;

pub(crate) use self::decode::Conversation;
pub(crate) use self::journal::Entry;
pub use self::master::{Master, Transaction};
pub use self::rom::{Family, Rom};
pub use self::search::Search;
pub use self::switch::{Latch, Level, State};
use crate::line::{Direction, Framing, Settings};

/// The port settings that a DS2480B needs.
pub fn settings() -> Settings {
    Settings { direction: Direction::Power, ..Settings::new(Framing::eight_bit(codec::BAUD)) }
}
