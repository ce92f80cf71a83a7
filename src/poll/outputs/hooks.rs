//! `--on-change` and `--on-failure`: which events each runs its command for.

use std::collections::HashSet;

use litemap::LiteMap;

use super::runner::Hook;
use crate::Error;
use crate::poll::{Event, Listener};
use crate::readings::{Observation, Reading, ReadingId, Sample};

pub(crate) struct OnChange {
    hook: Hook,
    /// For each reading, the value that the command knows of: the first, or the last that it was given.
    known: LiteMap<ReadingId, Observation>,
}

impl OnChange {
    pub fn new(hook: Hook) -> Self {
        Self { hook, known: LiteMap::new() }
    }
}

impl Listener for OnChange {
    /// A change that finds the queue full is offered again with the reading's next sample, so the command
    /// misses what lay between but always learns the latest value.
    fn hear(&mut self, event: &Event) {
        match event {
            Event::Readings(readings) => self.known.retain(|id, _| id.is_among(readings)),
            Event::Sample(Sample { reading, outcome: Ok(found), .. }) => {
                let known = self.known.entry(reading.id).or_insert_with(|| found.clone());
                let variables = [("MULTIDROP_VALUE", &*found.text), ("MULTIDROP_PREVIOUS", &*known.text)];
                if reading.is_change(known, found) && self.hook.offer(reading, &variables) {
                    known.clone_from(found);
                }
            }
            _ => {}
        }
    }
}

pub(crate) struct OnFailure {
    hook: Hook,
    /// The last good value of each reading.
    previous: LiteMap<ReadingId, String>,
    /// Those whose failure the command has been told of.
    failing: HashSet<ReadingId>,
    failing_returns: HashSet<ReadingId>,
}

impl OnFailure {
    pub fn new(hook: Hook) -> Self {
        Self { hook, previous: LiteMap::new(), failing: HashSet::new(), failing_returns: HashSet::new() }
    }

    fn offer(&mut self, reading: &Reading, error: &Error) -> bool {
        let previous = self.previous.get(&reading.id).map_or("", String::as_str);
        let variables = [
            ("MULTIDROP_ERROR", error.kind().word()),
            ("MULTIDROP_MESSAGE", &error.to_string()),
            ("MULTIDROP_VALUE", ""),
            ("MULTIDROP_PREVIOUS", previous),
        ];
        self.hook.offer(reading, &variables)
    }
}

impl Listener for OnFailure {
    fn hear(&mut self, event: &Event) {
        match event {
            Event::Readings(readings) => self.previous.retain(|id, _| id.is_among(readings)),
            Event::Sample(Sample { reading, outcome: Ok(found), .. }) => {
                self.failing.remove(&reading.id);
                self.previous.insert(reading.id, found.text.clone());
            }
            Event::Sample(Sample { reading, outcome: Err(error), .. }) => {
                if !self.failing.contains(&reading.id) && self.offer(reading, error) {
                    self.failing.insert(reading.id);
                }
            }
            Event::Returned(returned) => {
                let id = returned.reading.id;
                let Err(error) = &returned.written.outcome else {
                    self.failing_returns.remove(&id);
                    return;
                };
                if !self.failing_returns.contains(&id) && self.offer(&returned.reading, error) {
                    self.failing_returns.insert(id);
                }
            }
            Event::Countdown(reading, _) => {
                self.failing_returns.remove(&reading.id);
            }
        }
    }
}
