//! Why a bus does not answer: listens, then asks with each usual speed and direction.

mod heard;
mod offer;
mod probe;
mod search;
#[cfg(test)]
mod tests;
mod trial;
mod verdict;

pub(crate) use self::probe::Probe;
pub(crate) use self::search::{Found, Step, diagnose};
