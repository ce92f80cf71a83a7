//! The file of named readings: what each asks of its device, what the answer means, what it should be,
//! and what it may be set to. `get`, `set`, `test`, `watch` and `poll` all work on this one model.

mod bus;
pub(crate) mod draft;
mod expect;
mod file;
mod meaning;
mod names;
mod pins;
mod ports;
mod query;
mod reading;
mod setting;
#[cfg(test)]
mod tests;
mod typing;

pub(crate) use self::bus::{Bus, Sample, Written};
pub(crate) use self::file::{Loading, Site, Timing};
pub(crate) use self::meaning::{Kind, Observation};
pub(crate) use self::pins::{Pin, PinChange, change_pins};
pub(crate) use self::ports::PortChoice;
pub(crate) use self::query::isr::read_isr;
pub(crate) use self::reading::{BareThermometers, Reading, ReadingId};
pub(crate) use self::setting::Setting;
pub(crate) use self::typing::Typing;
