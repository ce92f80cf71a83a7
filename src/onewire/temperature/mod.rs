//! Reading thermometers: one conversion for all, and a closer look at any value that may be false.

mod conversion;
mod measure;
mod pace;
mod recheck;
mod start;
mod vigil;
mod wait;

pub(crate) use self::conversion::{Conversion, Reading, Thermometer};
pub(crate) use self::measure::{Method, measure, measure_all};
pub(super) use self::pace::Paces;
