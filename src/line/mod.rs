//! A serial line: characters of up to nine bits, a clock, a transmitter to switch, and break.
//!
//! [`Tty`] is the real one. This layer knows no protocol.

mod character;
mod clock;
mod direction;
pub(crate) mod drain;
pub(crate) mod driver;
mod failure;
pub(crate) mod list;
pub(crate) mod lock;
pub(crate) mod ninth;
pub(crate) mod pty;
pub(crate) mod runtime;
mod settings;
mod setup;
mod stream;
pub(crate) mod sys;
mod tty;

use std::time::Duration;

pub use character::{Baud, Char, Framing};
pub use clock::{Instant, Stop};
pub use settings::{Direction, NinthBit, Settings};
pub use tty::Tty;

use crate::Result;

/// What a UART can say about the characters that it was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drain {
    /// The last stop bit has left.
    Done,
    /// Some are still to go.
    Sending,
    /// This driver cannot tell.
    Unknown,
}

/// A serial line, real or simulated. All time comes from here, so that a simulated timeout is free.
pub trait Line: Send {
    /// The line's clock.
    fn now(&self) -> Instant;

    /// Lets time pass. What arrives meanwhile stays unread.
    fn sleep_until(&mut self, deadline: Instant) -> Result<()>;

    /// Speed and character size.
    fn framing(&self) -> Framing;

    /// Changes the speed at once.
    fn set_baud(&mut self, baud: Baud) -> Result<()>;

    /// Switches the transmitter. Returns `false`, having done nothing, if it switches itself.
    fn set_transmitter(&mut self, on: bool) -> Result<bool>;

    /// Queues `chars` to leave back to back, and returns when the last is due to have left.
    fn write(&mut self, chars: &[Char]) -> Result<Instant>;

    /// Asks, without waiting, whether everything written has left.
    fn drain(&mut self) -> Result<Drain>;

    /// Waits for input and appends what has arrived. Appends nothing only once `deadline` has passed.
    fn read(&mut self, into: &mut Vec<Char>, deadline: Instant) -> Result<()>;

    /// Holds the line low. Returns `false` if the port says that it cannot.
    fn send_break(&mut self, length: Duration) -> Result<bool>;

    /// Gets ready to receive whole frames, where the last write left the receiver set for an answer.
    fn expect_frames(&mut self) -> Result<()> {
        Ok(())
    }
}
