//! Telling a new touch of a key from contact bounce, and from a key that reappears when a cut cable is
//! repaired. No I/O here.

use std::collections::BTreeMap;

use crate::onewire::Rom;

/// A key has left once it has been absent for this many scans. Anything shorter is bounce.
const ABSENT_SCANS: u64 = 3;
/// A switch that goes missing within this many scans of a key may have been cut off together with it.
const TOGETHER: u64 = 9;
/// How many keys are remembered before those that have left are forgotten.
const MOST_KEYS: usize = 64;

#[derive(Debug, Default)]
struct KeyRecord {
    last_scan: u64,
    vanished_with: Vec<Rom>,
    /// The scan at which one of those switches last came back.
    repaired_at: Option<u64>,
}

/// Finds the touches in successive scans for keys. Scans are counted only while the bus is healthy, so a
/// fault is neither a release nor a touch.
#[derive(Debug, Default)]
pub(super) struct Touches {
    scans: u64,
    keys: BTreeMap<Rom, KeyRecord>,
}

/// A key that has appeared. If one of the switches that vanished with it is back too, the key was only cut
/// off.
pub(super) struct Arrival {
    pub key: Rom,
    pub vanished_with: Vec<Rom>,
}

impl Touches {
    pub fn note_scan(&mut self, present: &[Rom]) -> Vec<Arrival> {
        self.scans += 1;
        let mut arrivals = Vec::new();
        for &key in present {
            match self.keys.insert(key, KeyRecord { last_scan: self.scans, ..KeyRecord::default() }) {
                Some(earlier) if self.scans - earlier.last_scan <= ABSENT_SCANS => {}
                // The cable was repaired between the last scan and the check of its switch.
                Some(KeyRecord { repaired_at: Some(scan), .. }) if self.scans - scan <= 1 => {}
                earlier => {
                    arrivals.push(Arrival { key, vanished_with: earlier.unwrap_or_default().vanished_with })
                }
            }
        }
        if self.keys.len() > MOST_KEYS {
            self.keys.retain(|_, record| self.scans - record.last_scan <= ABSENT_SCANS);
        }
        arrivals
    }

    pub fn switch_went_missing(&mut self, switch: Rom) {
        for (_, record) in
            self.keys.iter_mut().filter(|(_, record)| self.scans - record.last_scan <= TOGETHER)
        {
            record.vanished_with.push(switch);
        }
    }

    pub fn switch_came_back(&mut self, switch: Rom) {
        for (_, record) in self.keys.iter_mut().filter(|(_, record)| record.vanished_with.contains(&switch)) {
            record.vanished_with.retain(|&other| other != switch);
            record.repaired_at = Some(self.scans);
        }
    }
}
