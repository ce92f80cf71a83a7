//! A 1-Wire adapter, over a bus of devices that see one time slot at a time.

pub(crate) mod bus;
pub(crate) mod chips;
pub(crate) mod device;
pub(crate) mod ds2480b;
pub(crate) mod events;
#[cfg(test)]
pub(crate) mod kernel;
mod network;
mod passive;

pub(crate) use self::network::Network;
