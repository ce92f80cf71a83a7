//! Testing an adapter against itself, or against a second one.

pub(crate) mod peer;
pub(crate) mod plug;
mod results;

pub(crate) use self::results::Results;
