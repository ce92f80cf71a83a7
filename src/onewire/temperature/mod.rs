//! Reading thermometers: one conversion for all, and a closer look at any value that may be false.

mod conversion;
mod recheck;
mod wait;

pub(crate) use self::conversion::{Conversion, Reading, measure, measure_all};
