//! A bus master for small devices on shared serial wires, and the library behind the `multidrop` and
//! `pbus` programs.
//!
//! From the wire up:
//!
//! - [`line`](mod@line) is a serial port: nine-bit characters, a clock, the transmitter, the lock.
//! - [`link`] makes exchanges over a line: quiet gaps, echo, deadlines.
//! - [`pbus`], [`isr`], [`an10250`] and [`onewire`] are each a codec and a master over a link. Every
//!   master has an example.
//! - [`sim`] is a line with a virtual clock and simulated devices behind it.
//!
//! All I/O blocks, and every wait has a deadline. An [`Error`] says by its [`ErrorKind`] who is at fault.

#[macro_use]
mod address;

pub mod an10250;
mod checks;
#[doc(hidden)]
pub mod cli;
mod error;
pub mod isr;
pub mod line;
pub mod link;
pub mod onewire;
mod panel;
pub mod pbus;
mod plant;
mod poll;
mod protocol;
mod report;
mod session;
pub mod sim;
#[cfg(test)]
mod testing;
mod text;
mod traffic;
mod value;

pub use error::{Error, ErrorKind, Result};
pub use protocol::Protocol;
