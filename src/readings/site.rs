//! All the buses and readings of one file.

use std::sync::Arc;

use super::bus::Bus;
use super::names;
use super::reading::Reading;
use super::sample::{Sample, Written};
use super::setting::Setting;
use crate::{Error, Result};

/// A file, checked and ready. No port is open yet.
pub(crate) struct Site {
    pub buses: Vec<Bus>,
    /// In the file's order.
    pub readings: Vec<Arc<Reading>>,
}

impl Site {
    pub fn find(&self, name: &str) -> Result<Arc<Reading>> {
        names::find(&self.readings, name)
    }

    pub fn find_readable(&self, name: &str) -> Result<Arc<Reading>> {
        let reading = self.find(name)?;
        if reading.is_readable() {
            return Ok(reading);
        }
        Err(Error::request(format!("{name} can only be set, because it has read = \"none\"")))
    }

    /// The readings with these names. If no name is given, all that can be read.
    pub fn select(&self, wanted: &[String]) -> Result<Vec<Arc<Reading>>> {
        if !wanted.is_empty() {
            return wanted.iter().map(|name| self.find_readable(name)).collect();
        }
        let all: Vec<_> = self.readings.iter().filter(|reading| reading.is_readable()).cloned().collect();
        if all.is_empty() {
            return Err(Error::request(
                "there is nothing to read, because every reading has read = \"none\"",
            ));
        }
        Ok(all)
    }

    /// With these readings alone, in this order.
    pub fn narrowed_to(mut self, wanted: &[Arc<Reading>]) -> Self {
        self.readings.clear();
        for reading in wanted {
            if !reading.id.is_among(&self.readings) {
                self.readings.push(Arc::clone(reading));
            }
        }
        for bus in &mut self.buses {
            bus.readings.retain(|reading| reading.id.is_among(wanted));
        }
        self.buses.retain(|bus| !bus.readings.is_empty());
        self
    }

    /// The name by which a user can ask for a reading.
    pub fn name_of(&self, reading: &Reading) -> String {
        names::shortest(&self.readings, reading)
    }

    pub fn bus_of(&mut self, reading: &Reading) -> &mut Bus {
        let place = self.buses.iter().position(|bus| bus.has(reading));
        &mut self.buses[place.unwrap_or_default()]
    }

    /// Takes each reading once, however often it is wanted. Every port is closed again afterwards.
    pub fn take_once(&mut self, wanted: &[Arc<Reading>]) -> Vec<Sample> {
        let taken: Vec<Sample> = self.buses.iter_mut().flat_map(|bus| bus.take_once(wanted)).collect();
        let sample_of = |reading: &Arc<Reading>| taken.iter().find(|sample| sample.reading.id == reading.id);
        wanted.iter().filter_map(sample_of).cloned().collect()
    }

    /// Sets a reading, reads it back, and closes its port.
    pub fn set(&mut self, reading: &Reading, setting: &Setting) -> Written {
        let bus = self.bus_of(reading);
        let written = bus.set(reading, setting, None, None);
        bus.release();
        written
    }
}
