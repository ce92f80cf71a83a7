//! What a reading asks of each protocol's master.

mod an10250;
mod driver;
pub(super) mod isr;
mod onewire;
mod pbus;

pub(super) use self::driver::{Asker, Asking, Driver, Progress};
