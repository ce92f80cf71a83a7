//! Named values: a file of buses and readings, and getting and setting each by its name.
//!
//! [`Readings`] is the way in. The programs' `get`, `set`, `test`, `watch` and `poll` work on the same model.

mod api;
mod bus;
mod deadline;
pub(crate) mod draft;
mod expect;
mod file;
mod meaning;
mod names;
mod panels;
mod pins;
mod ports;
mod query;
mod reading;
mod sample;
mod setting;
mod site;
#[cfg(test)]
mod tests;
mod typing;
mod units;
mod writing;

pub use self::api::{Readings, Value};
pub(crate) use self::bus::{Bus, Effort, Heartbeat};
pub(crate) use self::deadline::{Countdown, Pulse, PulseEnd, make_all_safe};
pub(crate) use self::file::{Earlier, Loading, Purpose};
pub(crate) use self::meaning::{Kind, Observation};
pub(crate) use self::names::shortest as shortest_name;
pub(crate) use self::pins::{Pin, PinChange, change_pins};
pub(crate) use self::ports::PortChoice;
pub(crate) use self::query::isr::read_isr;
pub(crate) use self::query::onewire::read_quantity;
pub(crate) use self::query::{DeviceId, Master};
pub(crate) use self::reading::{Reading, ReadingId, StateClass};
pub(crate) use self::sample::{Contact, Sample, Written};
pub(crate) use self::setting::Setting;
pub(crate) use self::site::Site;
pub(crate) use self::typing::Typing;
pub(crate) use self::writing::Returned;
