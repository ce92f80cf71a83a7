//! Trying each rule of a protocol on one node, without disturbing the others on its bus.
//!
//! A protocol is a table of rules. [`exam`] runs the table and tells a flaw from a glitch, and [`bench`]
//! does the exchanges, which bypass the masters because those repeat and forgive.

pub(crate) mod an10250;
mod bench;
mod exam;
pub(crate) mod isr;
pub(crate) mod pbus;
mod sight;
#[cfg(test)]
mod tests;

pub(crate) use self::sight::Sight;
