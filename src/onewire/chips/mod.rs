//! A file for each chip. Nothing else knows a family's commands.

pub(super) mod channels;
pub(super) mod ds2405;
mod ds2406;
mod ds2408;
mod ds2413;
mod ports;
mod query;
pub(crate) mod scratchpad;
pub(super) mod thermometer;
