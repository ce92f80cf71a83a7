//! A serial line: characters of up to nine bits, a clock, a transmitter to switch, and break.
//!
//! [`Tty`] is the real one. This layer knows no protocol.

mod character;
mod clock;
pub(crate) mod drain;
pub(crate) mod net;
pub(crate) mod ninth;
pub(crate) mod pty;
mod settings;
pub(crate) mod share;
mod stream;
pub(crate) mod tty;
pub(crate) mod w1;

use std::time::Duration;

pub use character::{Baud, Char, Framing};
pub use clock::{Instant, Stop};
pub use settings::{Direction, GpioLine, NinthBit, Settings};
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

    /// When the transmitter last went off, if returning from that call may take a while.
    fn released_at(&self) -> Option<Instant> {
        None
    }

    /// Fails if the port has gone. It does not wait, and leaves any input unread.
    fn check(&mut self) -> Result<()> {
        Ok(())
    }

    /// How much a network may add to a round trip; `None` for a port on this machine.
    fn network_lag(&self) -> Option<Duration> {
        None
    }

    /// Takes note that an adapter which lives on RTS and DTR has answered, so that they stay high
    /// after the port is closed.
    fn keep_powered(&mut self) {}

    /// What the port knows that may explain a missing answer, a hint each.
    fn causes_of_silence(&self) -> Vec<String> {
        Vec::new()
    }

    /// What would have the transmitter released sooner, if the port knows.
    fn cure_for_late_release(&self) -> Option<String> {
        None
    }
}
