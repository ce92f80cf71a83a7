//! The thermometers that are known to need longer than usual.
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
        let millis = self.0.get(link, &rom.to_string()).and_then(|millis| millis.parse::<u16>().ok());
        millis.map_or(USUAL_CONVERSION, |millis| Duration::from_millis(millis.into()))
    }

    pub fn learn(&mut self, link: &Link, rom: Rom, need: Duration) {
        let millis = (need > USUAL_CONVERSION).then(|| need.as_millis().to_string());
        self.0.set(link, &rom.to_string(), millis).unwrap_or_else(|error| log::warn!("{error}"));
    }
}
