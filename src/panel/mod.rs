//! The switch panel of the AVT-312 controller: a registry of switches in numbered slots, operator keys
//! that lock it, saved states, and a supervisor that watches over all three.

mod beacon;
mod command;
pub(crate) mod document;
mod event;
mod interlock;
mod keys;
mod ledger;
mod lookup;
mod record;
mod registry;
mod rules;
mod store;
mod supervisor;
#[cfg(test)]
mod tests;

pub(crate) use self::beacon::{Beacon, Lock};
pub(crate) use self::command::{Change, switch, transact};
pub(crate) use self::event::{Event, Health};
pub(crate) use self::interlock::{Standing, authorize};
pub(crate) use self::lookup::{Named, new_key, new_switch};
pub(crate) use self::registry::{Name, Registry, Slot, SlotCount, Switch};
pub(crate) use self::store::Store;
pub(crate) use self::supervisor::{Supervisor, TICK};
