//! Counting what a port hears, whether or not a master can make sense of it.

use std::sync::{Arc, Mutex, MutexGuard};

use crate::link::{Record, Tap, Way};
use crate::mutex::lock;
use crate::session::Observer;

/// Counts of characters.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Heard {
    pub echo: usize,
    /// 00 and FF, which a line makes by itself.
    pub nulls: usize,
    pub other: usize,
}

#[derive(Clone)]
pub(super) struct CountingTap {
    heard: Arc<Mutex<Heard>>,
    /// The user's trace and capture.
    observer: Option<Observer>,
}

impl CountingTap {
    pub fn new(observer: Option<Observer>) -> Self {
        Self { heard: Arc::default(), observer }
    }

    pub fn heard(&self) -> Heard {
        *self.counts()
    }

    fn counts(&self) -> MutexGuard<'_, Heard> {
        lock(&self.heard)
    }
}

impl Tap for CountingTap {
    fn record(&mut self, record: &Record) {
        if let Some(observer) = &mut self.observer {
            observer.record(record);
        }
        let mut heard = self.counts();
        for c in &record.chars {
            match record.way {
                Way::Echo => heard.echo += 1,
                Way::Received if c.could_be_glitch() => heard.nulls += 1,
                Way::Received => heard.other += 1,
                Way::Sent | Way::Break => {}
            }
        }
    }
}
