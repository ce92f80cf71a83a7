//! Testing an adapter against itself, or against a second one.

mod abilities;
pub(crate) mod peer;
pub(crate) mod plug;
mod timing;
