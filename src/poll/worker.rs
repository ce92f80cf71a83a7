//! One thread for each bus, so that a dead one never delays another.

use std::sync::mpsc::{self, SyncSender};
use std::time::Duration;

use serde_json::Value;

use super::query::Query;
use super::{Plan, Schedule};
use crate::line::{Instant, Stop};
use crate::link::OverLink;
use crate::report::Report;
use crate::session::Session;
use crate::{Protocol, Result};

/// How many samples may wait for a slow reader before the buses wait too.
const BACKLOG: usize = 256;

/// Which reading a sample is of.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub protocol: Protocol,
    pub bus: String,
    pub name: String,
    pub device: Value,
}

pub(crate) struct Sample {
    /// Into [`Plan::labels`].
    pub reading: usize,
    pub at: Instant,
    pub took: Duration,
    pub outcome: Result<Report>,
}

pub(super) struct Reading<M> {
    pub index: usize,
    pub period: Duration,
    pub query: Query<M>,
}

pub(super) struct Worker<M> {
    pub session: Session<M>,
    pub readings: Vec<Reading<M>>,
}

/// A [`Worker`] of any protocol.
pub(super) trait Serve: Send {
    fn serve(&mut self, count: Option<u64>, samples: &SyncSender<Sample>);
}

impl<M: OverLink + Send> Serve for Worker<M> {
    fn serve(&mut self, count: Option<u64>, samples: &SyncSender<Sample>) {
        self.session.gives_way = true;
        let start = self.session.now();
        let mut agenda: Vec<_> =
            self.readings.iter().map(|reading| (reading, Schedule::new(start, reading.period), 0)).collect();
        while let Some((reading, schedule, taken)) = agenda
            .iter_mut()
            .filter(|(_, _, taken)| Some(*taken) != count)
            .min_by_key(|(_, schedule, _)| schedule.due)
        {
            let ready = self.session.idle_until(schedule.due).and_then(|()| self.session.prepare().map(drop));
            let at = self.session.now();
            let outcome = ready.and_then(|()| self.session.run(&reading.query.ask));
            let now = self.session.now();
            let stopped = outcome.as_ref().is_err_and(|error| self.session.stop().explains_fully(error));
            if stopped
                || samples.send(Sample { reading: reading.index, at, took: now - at, outcome }).is_err()
            {
                return;
            }
            schedule.advance(now);
            *taken += 1;
        }
    }
}

/// Polls until `stop` is requested, `take` fails, or every reading has `count` samples. `take` is also
/// told whether it has caught up.
pub(crate) fn run<E>(
    plan: Plan,
    count: Option<u64>,
    stop: &Stop,
    mut take: impl FnMut(Sample, bool) -> Result<(), E>,
) -> Result<(), E> {
    std::thread::scope(|scope| {
        let (sender, samples) = mpsc::sync_channel(BACKLOG);
        for mut worker in plan.workers {
            let sender = sender.clone();
            scope.spawn(move || worker.serve(count, &sender));
        }
        drop(sender);
        let mut next = samples.recv().ok();
        while let Some(sample) = next {
            next = samples.try_recv().ok();
            take(sample, next.is_none()).inspect_err(|_| stop.request())?;
            next = next.or_else(|| samples.recv().ok());
        }
        Ok(())
    })
}
