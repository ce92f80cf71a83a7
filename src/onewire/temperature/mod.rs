//! Reading thermometers: one conversion for all, and a closer look at any value that may be false.

mod conversion;
mod measure;
mod recheck;
mod wait;

pub(crate) use self::conversion::{Conversion, Reading};
pub(crate) use self::measure::{measure, measure_all};
