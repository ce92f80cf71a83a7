//! A file for each chip, and one list of them. Nothing else knows a family.

pub(super) mod channels;
pub(super) mod descriptor;
pub(super) mod ds2405;
mod ds2406;
mod ds2408;
mod ds2413;
mod ds2423;
mod ds2438;
pub(super) mod flaw;
pub(super) mod list;
mod ports;
pub(super) mod quantity;
mod query;
pub(crate) mod scratchpad;
pub(super) mod thermometer;
