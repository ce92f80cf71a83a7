//! The switch panel of the AVT-312 controller: a registry of DS2405s in numbered slots, operator keys
//! that lock it, saved states, and a supervisor that watches over all three.

pub(crate) mod document;
mod event;
mod interlock;
mod keys;
mod registry;
mod store;
mod supervisor;
#[cfg(test)]
mod tests;

pub(crate) use self::event::{Event, Health};
pub(crate) use self::interlock::{Beacon, Lock, authorize, authorize_switching};
pub(crate) use self::registry::{Name, Registry, Slot, SlotCount, Switch};
pub(crate) use self::store::Store;
pub(crate) use self::supervisor::{Supervisor, TICK};
