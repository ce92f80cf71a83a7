//! Taking and setting the readings of one bus.

use std::ops::Range;
use std::time::Duration;

use super::meaning::{Answer, Observation};
use super::query::{Driver, Progress};
use super::reading::{Reading, ReadingId};
use super::setting::Setting;
use crate::line::Instant;
use crate::panel::Store;
use crate::report::Report;
use crate::{Error, ErrorKind, Result};

/// One attempt at a reading.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub reading: ReadingId,
    pub at: Instant,
    pub took: Duration,
    pub outcome: Result<Observation>,
    /// Whether the device answered at all, even with no value. `None` if the bus failed.
    is_present: Option<bool>,
}

impl Sample {
    pub fn new(reading: ReadingId, at: Instant, took: Duration, outcome: Result<Observation>) -> Self {
        Self { reading, at, took, is_present: outcome.is_ok().then_some(true), outcome }
    }

    /// Whether any other reading of its bus would only wait for the same port in vain.
    pub fn blames_the_port(&self) -> bool {
        let kind = self.outcome.as_ref().err().map(Error::kind);
        matches!(kind, Some(ErrorKind::Port | ErrorKind::Busy | ErrorKind::Interrupted))
    }

    pub fn copy_for(&self, reading: ReadingId) -> Self {
        Self { reading, ..self.clone() }
    }

    /// Whether a thermometer is present, with its temperature or the reason for none beside that.
    pub fn as_presence(&self) -> Self {
        let Some(is_present) = self.is_present else { return self.clone() };
        let mut report = Report::presence(is_present);
        let temperature = self.outcome.iter().flat_map(|found| &found.report.fields);
        report.fields.extend(temperature.cloned());
        if let Some(error) = self.outcome.as_ref().err().filter(|_| is_present) {
            report = report.with("temperature_error", error.to_string());
        }
        Self { outcome: Ok(Observation::of_whole(report, Some(is_present.into()))), ..self.clone() }
    }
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

/// Readings whose devices are at work, such as thermometers that convert.
struct Waiting {
    group: Vec<ReadingId>,
    since: Instant,
    resume_at: Instant,
}

/// A bus's port and master. Each call that needs them is given all of the file's readings.
pub(crate) struct Bus {
    ids: Range<usize>,
    /// For each reading, the first that shares an exchange with it.
    leaders: Vec<usize>,
    driver: Box<dyn Driver>,
    waiting: Option<Waiting>,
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
        Self { ids: first..first + readings.len(), leaders: leaders.collect(), driver, waiting: None }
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

    /// When to call [`resume`](Self::resume), if some readings are under way.
    pub fn resume_at(&self) -> Option<Instant> {
        self.waiting.as_ref().map(|waiting| waiting.resume_at)
    }

    /// Whether a reading is under way, or must wait for those that are.
    pub fn is_held_up(&self, id: ReadingId) -> bool {
        self.waiting
            .iter()
            .flat_map(|waiting| waiting.group.first())
            .any(|&other| self.go_together(id, other))
    }

    /// Takes readings that [go together](Self::go_together). If their devices need time, this returns
    /// nothing, and the bus is free for other readings meanwhile.
    pub fn take(&mut self, group: Vec<ReadingId>, all: &[Reading]) -> Vec<Sample> {
        let questions: Vec<usize> = group.iter().map(|&id| self.place(id)).collect();
        let opened = self.driver.prepare();
        let at = self.now();
        let progress = opened.and_then(|()| self.driver.ask(&questions));
        self.conclude(group, at, progress, all)
    }

    /// Returns the readings that were under way, or nothing if they still are.
    pub fn resume(&mut self, all: &[Reading]) -> Vec<Sample> {
        let Some(Waiting { group, since, .. }) = self.waiting.take() else { return Vec::new() };
        let progress = self.driver.resume();
        self.conclude(group, since, progress, all)
    }

    fn conclude(
        &mut self,
        group: Vec<ReadingId>,
        at: Instant,
        progress: Result<Progress>,
        all: &[Reading],
    ) -> Vec<Sample> {
        let (answers, each_had_its_own) = match progress {
            Ok(Progress::ResumeAt(resume_at)) => {
                self.waiting = Some(Waiting { group, since: at, resume_at });
                return Vec::new();
            }
            Ok(Progress::Answers(answers)) => (answers, true),
            Err(error) => (vec![Err(error); group.len()], false),
        };
        let took = self.now() - at;
        let sample = |(reading, answer): (ReadingId, Result<Answer>)| Sample {
            reading,
            at,
            took,
            is_present: match answer.as_ref().map_err(Error::kind) {
                Err(ErrorKind::Silence) => Some(false),
                _ => each_had_its_own.then_some(true),
            },
            outcome: answer.and_then(|answer| all[reading.0].meaning.observe(&answer)),
        };
        group.into_iter().zip(answers).map(sample).collect()
    }

    /// Takes those of `wanted` that are on this bus, once each, and gives the port up.
    pub fn take_once(&mut self, wanted: &[ReadingId], all: &[Reading]) -> Vec<Sample> {
        let mut left: Vec<ReadingId> = self.readings().filter(|id| wanted.contains(id)).collect();
        let mut samples: Vec<Sample> = Vec::new();
        while let Some(&next) = left.first() {
            let group = left.extract_if(.., |&mut id| self.go_together(next, id)).collect();
            samples.extend(self.take(group, all));
            if let Some(last) = samples.last().filter(|last| last.blames_the_port()).cloned() {
                samples.extend(left.drain(..).map(|reading| last.copy_for(reading)));
            }
        }
        while let Some(time) = self.resume_at() {
            // After a stop request, `resume` fails the readings.
            let _ = self.idle_unless(time, &|| false);
            samples.extend(self.resume(all));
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

fn not_read_back(error: Error) -> Error {
    error.leaves_unknown("the value was written, but could not be read back")
}

fn expired() -> Error {
    Error::new(ErrorKind::Busy, "the command waited too long for the bus, and was not sent")
}
