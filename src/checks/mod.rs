//! Tests of adapters, buses and readings. They return findings, and print nothing.

pub(crate) mod diagnose;
mod finding;
pub(crate) mod junit;
pub(crate) mod loopback;
pub(crate) mod readings;

pub(crate) use self::finding::{Check, Outcome};
