//! Releasing the transmitter under load.

pub fn run() {}
