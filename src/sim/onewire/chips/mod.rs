//! The chips that take function commands, a byte at a time.

mod chip;
pub(crate) mod switches;
pub(crate) mod thermometer;

pub(crate) use self::chip::{Chip, Pins};
