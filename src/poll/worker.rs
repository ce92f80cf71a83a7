//! The thread of one bus: its readings as they fall due, and orders as they come.

use std::sync::mpsc::{SyncSender, TrySendError};

use super::orders::{Inbox, Order};
use super::schedule::Schedule;
use crate::line::Stop;
use crate::panel::Store;
use crate::readings::{Bus, Reading, ReadingId, Sample};

/// Nobody wants samples any more.
struct Ended;

struct Entry {
    reading: ReadingId,
    schedule: Schedule,
    /// `None` for no limit.
    left: Option<u64>,
}

pub(super) struct Worker<'a> {
    pub bus: Bus,
    pub readings: &'a [Reading],
    pub inbox: Inbox,
    pub panel: &'a Store,
    pub samples: SyncSender<Sample>,
    pub stop: &'a Stop,
}

impl Worker<'_> {
    pub fn serve(mut self, count: Option<u64>) {
        self.inbox.attend();
        let start = self.bus.now();
        let entry = |reading: ReadingId| Entry {
            reading,
            schedule: Schedule::new(start, self.readings[reading.0].period),
            left: count,
        };
        let mut agenda: Vec<Entry> = self.bus.readings().map(entry).collect();
        while !agenda.is_empty() && self.step(&mut agenda).is_ok() {}
        self.inbox.close();
    }

    /// Waits for work, and then does one order and one exchange at most, so that neither starves the other.
    fn step(&mut self, agenda: &mut Vec<Entry>) -> Result<(), Ended> {
        let free = agenda.iter().filter(|entry| !self.bus.is_held_up(entry.reading));
        let readings = free.map(|entry| (entry.schedule.due, Some(entry.reading)));
        let (due, next) = readings.chain(self.bus.resume_at().map(|time| (time, None))).min().ok_or(Ended)?;
        self.bus.idle_unless(due, &|| self.inbox.has_orders()).map_err(|_| Ended)?;
        if let Some(order) = self.inbox.next() {
            self.carry_out(order)?;
        }
        let now = self.bus.now();
        let mut samples = match next {
            _ if due > now => return Ok(()),
            Some(next) => {
                let is_taken_too =
                    |entry: &&Entry| entry.schedule.due <= now && self.bus.go_together(next, entry.reading);
                let group = agenda.iter().filter(is_taken_too).map(|entry| entry.reading).collect();
                self.bus.take(group, self.readings)
            }
            None => self.bus.resume(self.readings),
        };
        if let Some(failed) = samples.last().filter(|last| last.blames_the_port()).cloned() {
            let is_due_too = |entry: &&Entry| {
                entry.schedule.due <= now
                    && !self.bus.is_held_up(entry.reading)
                    && samples.iter().all(|sample| sample.reading != entry.reading)
            };
            let others: Vec<ReadingId> =
                agenda.iter().filter(is_due_too).map(|entry| entry.reading).collect();
            samples.extend(others.into_iter().map(|reading| failed.copy_for(reading)));
        }
        self.account_for(samples, agenda)
    }

    fn account_for(&mut self, samples: Vec<Sample>, agenda: &mut Vec<Entry>) -> Result<(), Ended> {
        let taken: Vec<ReadingId> = samples.iter().map(|sample| sample.reading).collect();
        for sample in samples {
            self.deliver(sample)?;
        }
        let now = self.bus.now();
        for entry in agenda.iter_mut().filter(|entry| taken.contains(&entry.reading)) {
            entry.schedule.advance(now);
            entry.left = entry.left.map(|left| left - 1);
        }
        agenda.retain(|entry| entry.left != Some(0));
        Ok(())
    }

    fn carry_out(&mut self, order: Order) -> Result<(), Ended> {
        let at = self.bus.now();
        let written =
            self.bus.set(order.reading, self.readings, &order.setting, self.panel, Some(order.expires));
        let (read_back, took) = (written.read_back.clone(), self.bus.now() - at);
        (order.reply)(written);
        match read_back {
            Some(found) => self.deliver(Sample::new(order.reading, at, took, Ok(found))),
            None => Ok(()),
        }
    }

    fn deliver(&mut self, sample: Sample) -> Result<(), Ended> {
        if sample.outcome.as_ref().is_err_and(|error| self.stop.explains_fully(error)) {
            return Err(Ended);
        }
        match self.samples.try_send(sample) {
            Ok(()) => Ok(()),
            Err(TrySendError::Disconnected(_)) => Err(Ended),
            // The reader has stalled, and others must not wait for it too.
            Err(TrySendError::Full(sample)) => {
                self.bus.release();
                self.samples.send(sample).map_err(|_| Ended)
            }
        }
    }
}
