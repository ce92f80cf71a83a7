//! The chips that take function commands, a byte at a time.

mod chip;
mod ds2423;
mod ds2438;
mod list;
pub(crate) mod switches;
pub(crate) mod thermometer;

pub(crate) use self::chip::{Chip, Pins, Sensor};
pub(crate) use self::list::sensor;
