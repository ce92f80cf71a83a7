//! How long each thermometer is known to need.
//!
//! Only a chip's own bytes or its busy signal tell that, and both come too late for a conversion that
//! cannot be polled. So what one conversion has shown is kept for the next, in any process.

use std::time::Duration;

use crate::link::{Link, Topic};
use crate::onewire::chips::scratchpad::USUAL_CONVERSION;
use crate::onewire::ledger::Ledger;
use crate::onewire::rom::Rom;

pub(in crate::onewire) struct Paces(Ledger);

impl Default for Paces {
    fn default() -> Self {
        Self(Ledger::on(Topic::OneWirePaces))
    }
}

impl Paces {
    /// How long a conversion of this chip may take.
    pub fn need(&mut self, link: &Link, rom: Rom) -> Duration {
        self.get(link, &rom.to_string()).unwrap_or(USUAL_CONVERSION)
    }

    pub fn learn(&mut self, link: &Link, rom: Rom, need: Duration) {
        self.set(link, &rom.to_string(), (need > USUAL_CONVERSION).then_some(need));
    }

    /// How long after a start this chip has been seen done, if it ever has. Its need may be longer.
    pub fn done_by(&mut self, link: &Link, rom: Rom) -> Option<Duration> {
        self.get(link, &format!("{rom}:done"))
    }

    pub fn learn_done_by(&mut self, link: &Link, rom: Rom, time: Duration) {
        self.set(link, &format!("{rom}:done"), Some(time));
    }

    fn get(&mut self, link: &Link, key: &str) -> Option<Duration> {
        let millis: u16 = self.0.get(link, key)?.parse().ok()?;
        Some(Duration::from_millis(millis.into()))
    }

    fn set(&mut self, link: &Link, key: &str, time: Option<Duration>) {
        let millis = time.map(|time| time.as_millis().to_string());
        self.0.set(link, key, millis).unwrap_or_else(|error| log::warn!("{error}"));
    }
}
