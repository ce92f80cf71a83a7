//! Taking and setting the readings of one bus.

use std::ops::Range;
use std::time::Duration;

use super::ask::Driver;
use super::meaning::{Answer, Observation};
use super::reading::{Reading, ReadingId};
use super::setting::Setting;
use crate::line::Instant;
use crate::panel::Store;
use crate::{Error, ErrorKind, Result};

/// One attempt at a reading.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub reading: ReadingId,
    pub at: Instant,
    pub took: Duration,
    pub outcome: Result<Observation>,
}

/// What came of a `set`.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    /// `None` if it was not read back.
    pub read_back: Option<Observation>,
    /// Success only if the value read back is the one that was asked for.
    pub outcome: Result<()>,
}

impl Written {
    pub fn failed(error: Error) -> Self {
        Self { read_back: None, outcome: Err(error) }
    }
}

/// A bus's port and master. Each call that needs them is given all of the file's readings.
pub(crate) struct Bus {
    ids: Range<usize>,
    /// For each reading, the first that shares an exchange with it.
    leaders: Vec<usize>,
    driver: Box<dyn Driver>,
}

impl Bus {
    pub(super) fn new(first: usize, readings: &[Reading], driver: Box<dyn Driver>) -> Self {
        // Untyped readings never share: each of those on ISR consumes a packet of its own.
        let shares = |one: usize, other: usize| {
            readings[one].meaning.is_typed()
                && readings[other].meaning.is_typed()
                && driver.is_same_request(one, other)
        };
        let leaders =
            (0..readings.len()).map(|one| (0..one).find(|&other| shares(one, other)).unwrap_or(one));
        Self { ids: first..first + readings.len(), leaders: leaders.collect(), driver }
    }

    pub fn readings(&self) -> impl Iterator<Item = ReadingId> + use<> {
        self.ids.clone().map(ReadingId)
    }

    fn place(&self, id: ReadingId) -> usize {
        id.0 - self.ids.start
    }

    /// Whether one exchange serves both.
    pub fn go_together(&self, one: ReadingId, other: ReadingId) -> bool {
        self.leaders[self.place(one)] == self.leaders[self.place(other)]
    }

    pub fn now(&mut self) -> Instant {
        self.driver.now()
    }

    /// Waits until `deadline` or until `has_work` says so, and fails on a stop request.
    pub fn idle_unless(&mut self, deadline: Instant, has_work: &dyn Fn() -> bool) -> Result<()> {
        self.driver.idle_unless(deadline, has_work)
    }

    /// Closes the port until it is next needed.
    pub fn release(&mut self) {
        self.driver.release();
    }

    /// Takes readings that [go together](Self::go_together).
    pub fn take(&mut self, group: &[ReadingId], all: &[Reading]) -> Vec<Sample> {
        let Some(&first) = group.first() else { return Vec::new() };
        let opened = self.driver.prepare();
        let at = self.now();
        let answer = opened.and_then(|()| self.driver.ask(self.place(first)));
        let took = self.now() - at;
        let observe = |id: ReadingId| answer.clone().and_then(|answer| all[id.0].meaning.observe(&answer));
        group.iter().map(|&reading| Sample { reading, at, took, outcome: observe(reading) }).collect()
    }

    /// Takes those of `wanted` that are on this bus, once each, and gives the port up.
    pub fn take_once(&mut self, wanted: &[ReadingId], all: &[Reading]) -> Vec<Sample> {
        let mut left: Vec<ReadingId> = self.readings().filter(|id| wanted.contains(id)).collect();
        let mut samples: Vec<Sample> = Vec::new();
        while let Some(&next) = left.first() {
            let group: Vec<ReadingId> = left.extract_if(.., |&mut id| self.go_together(next, id)).collect();
            samples.extend(self.take(&group, all));
            // Each of the others would only wait for the same port in vain.
            if let Some(last) =
                samples.last().filter(|last| last.outcome.as_ref().is_err_and(is_of_the_port)).cloned()
            {
                samples.extend(left.drain(..).map(|reading| Sample { reading, ..last.clone() }));
            }
        }
        self.release();
        samples
    }

    /// Sets a reading once and reads it back, unless the port is not ours before `expires`.
    pub fn set(
        &mut self,
        id: ReadingId,
        all: &[Reading],
        setting: &Setting,
        panel: &Store,
        expires: Option<Instant>,
    ) -> Written {
        let check_age =
            || if expires.is_some_and(|at| Instant::real_now() > at) { Err(expired()) } else { Ok(()) };
        let ready = check_age().and_then(|()| self.driver.prepare()).and_then(|()| check_age());
        let meaning = &all[id.0].meaning;
        let observe = |answer: Answer| meaning.observe(&answer).map_err(not_read_back);
        match ready.and_then(|()| self.driver.set(self.place(id), setting, panel)).and_then(observe) {
            Ok(found) => Written { outcome: setting.confirm(&found, meaning), read_back: Some(found) },
            Err(error) => Written::failed(error),
        }
    }
}

fn is_of_the_port(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Port | ErrorKind::Busy | ErrorKind::Interrupted)
}

fn not_read_back(error: Error) -> Error {
    error.leaves_unknown("the value was written, but could not be read back")
}

fn expired() -> Error {
    Error::new(ErrorKind::Busy, "the command waited too long for the bus, and was not sent")
}
