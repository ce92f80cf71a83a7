//! Readings on a schedule.
//!
//! Each bus has a thread, which waits for nothing but its port. An `agenda` says what it does next. What it
//! finds goes on the `board`, which passes it to the `outputs`. None of those can make a bus wait.

mod agenda;
mod board;
mod inbox;
pub(crate) mod outputs;
mod poller;
mod schedule;
mod summary;
#[cfg(test)]
mod tests;
mod worker;
mod write_queue;

pub(crate) use self::agenda::Mode;
pub(crate) use self::board::{Board, Entry, Event, Listener};
pub(crate) use self::inbox::Commands;
pub(crate) use self::poller::Poller;
pub(crate) use self::schedule::Schedule;
pub(crate) use self::summary::Summary;
pub(crate) use self::write_queue::Command;
#[cfg(test)]
pub(crate) use self::{inbox::Inbox, worker::Worker};
