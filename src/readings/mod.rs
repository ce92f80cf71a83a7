//! Named values: a file of buses and readings, and getting and setting each by its name.
//!
//! [`Readings`] is the way in. The programs' `get`, `set`, `test`, `watch` and `poll` work on the same model.

mod api;
mod bus;
mod bus_records;

pub(crate) mod draft;
mod events;
mod file;
pub(crate) mod handover;
mod keeper;
mod old_deadlines;
mod once;
mod outputs;
mod pulse;
mod query;
mod reading;
mod returns;
mod sample;
mod site;
mod sources;
#[cfg(test)]
mod tests;

mod values;
mod writing;

pub use self::api::{Readings, Value};
pub(crate) use self::bus::{Bus, Effort, Heartbeat, Wire};
pub(crate) use self::file::{Earlier, Loading, PortChoice, Purpose};
pub(crate) use self::outputs::{Owner, zeroed_pairs};
pub(crate) use self::pulse::{Pulse, PulseEnd};
pub(crate) use self::query::isr::read_isr;
pub(crate) use self::query::onewire::read_quantity;
pub(crate) use self::query::{DeviceId, Master};
pub(crate) use self::reading::{Reading, ReadingId};
pub(crate) use self::returns::{Returned, Which, make_all_safe, make_buses_safe};
pub(crate) use self::sample::{Contact, Countdown, Sample, Written};
pub(crate) use self::site::{Find, Site, shortest_name};
pub(crate) use self::values::batch::{Item, Loss};
pub(crate) use self::values::meaning::{Kind, Observation, StateClass, is_rate};
pub(crate) use self::values::setting::Setting;
pub(crate) use self::values::spec::{ValueSpec, require_code};
pub(crate) use self::writing::Limits;
