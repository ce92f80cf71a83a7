//! Telling a new touch of a key from contact bounce and from a mended cable. No I/O here.

use litemap::LiteMap;

use crate::onewire::Rom;

/// A key has left once it has been absent for this many looks. Anything shorter is bounce.
const ABSENT_LOOKS: u64 = 3;
/// A switch that goes missing within this many looks of a key may have been cut off with it.
const TOGETHER: u64 = 9;
/// Bounds the memory of keys that have left.
const MOST_KEYS: usize = 64;

#[derive(Debug, Default)]
struct Sighting {
    last_look: u64,
    vanished_with: Vec<Rom>,
    /// When one of those was last seen to come back.
    mended_at: Option<u64>,
}

/// Looks are counted only while the bus is healthy, so a fault is neither a release nor a touch.
#[derive(Debug, Default)]
pub(super) struct Touches {
    looks: u64,
    keys: LiteMap<Rom, Sighting>,
}

/// A key that has come, and the switches whose return would show that it was only cut off.
pub(super) struct Arrival {
    pub key: Rom,
    pub vanished_with: Vec<Rom>,
}

impl Touches {
    pub fn look(&mut self, present: &[Rom]) -> Vec<Arrival> {
        self.looks += 1;
        let mut arrivals = Vec::new();
        for &key in present {
            match self.keys.insert(key, Sighting { last_look: self.looks, ..Sighting::default() }) {
                Some(earlier) if self.looks - earlier.last_look <= ABSENT_LOOKS => {}
                // The cable was mended between the last look and the check of its switch.
                Some(Sighting { mended_at: Some(look), .. }) if self.looks - look <= 1 => {}
                earlier => {
                    arrivals.push(Arrival { key, vanished_with: earlier.unwrap_or_default().vanished_with })
                }
            }
        }
        if self.keys.len() > MOST_KEYS {
            self.keys.retain(|_, sighting| self.looks - sighting.last_look <= ABSENT_LOOKS);
        }
        arrivals
    }

    pub fn switch_went_missing(&mut self, switch: Rom) {
        for (_, sighting) in
            self.keys.iter_mut().filter(|(_, sighting)| self.looks - sighting.last_look <= TOGETHER)
        {
            sighting.vanished_with.push(switch);
        }
    }

    pub fn switch_came_back(&mut self, switch: Rom) {
        for (_, sighting) in
            self.keys.iter_mut().filter(|(_, sighting)| sighting.vanished_with.contains(&switch))
        {
            sighting.vanished_with.retain(|&other| other != switch);
            sighting.mended_at = Some(self.looks);
        }
    }
}
