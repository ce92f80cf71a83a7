//! The poller's end of MQTT: it starts the threads, takes the samples, and ends the run.

use std::sync::Arc;
use std::time::Duration;

use super::bridge::{Bridge, Stage};
use super::broker::Broker;
use super::command::Answer;
use super::connection::Keeper;
use super::discovery::Discovery;
use super::outbox::Outbox;
use super::url::Url;
use crate::line::{Instant, Stop};
use crate::poll::orders::Orders;
use crate::readings::{Reading, Sample};
use crate::{Error, ErrorKind, Result};

const TICK: Duration = Duration::from_millis(500);
/// How long the end of a run waits for the broker. That may include making the first connection.
const PATIENCE: Duration = Duration::from_secs(10);
/// The same after a stop request. The will covers what is cut short.
const SHORT_PATIENCE: Duration = Duration::from_secs(1);

pub(crate) struct Publisher {
    url: Url,
    bridge: Arc<Bridge>,
}

impl Publisher {
    /// Returns at once, and connects in the background. `as_row` words the outcome of a command.
    pub fn start(
        broker: Broker,
        discovery: Discovery,
        readings: &[Reading],
        orders: Orders,
        as_row: fn(&Answer) -> String,
    ) -> Result<Self> {
        let (url, readings) = (broker.url.clone(), Arc::<[Reading]>::from(readings));
        let outbox = Outbox::new(&url.prefix, Arc::clone(&readings), discovery);
        let bridge = Arc::new(Bridge::new(outbox, readings, orders, as_row));
        let (keeper, clock) = (Keeper::new(broker, discovery, Arc::clone(&bridge)), Arc::clone(&bridge));
        spawn(move || keeper.run())?;
        spawn(move || {
            while !clock.wait_until(TICK, |state| state.stage == Stage::Closed) {
                clock.update(|state| state.outbox.tick(Instant::real_now()));
            }
        })?;
        Ok(Self { url, bridge })
    }

    /// Never waits for the broker.
    pub fn note(&self, sample: &Sample) {
        // A sample that has waited for a slow reader is as old as its exchange.
        let taken = Instant::real_now().min(sample.at + sample.took);
        self.bridge.update(|state| match &sample.outcome {
            Ok(found) => state.outbox.note_value(sample.reading, found.brief.clone(), taken),
            Err(_) => state.outbox.note_failure(sample.reading),
        });
    }

    /// Sends what is left, and then `offline`. Unless the run was stopped, it fails if the broker did not
    /// get the last values.
    pub fn finish(self, stop: &Stop) -> Result<()> {
        self.bridge.update(|state| {
            if state.stage == Stage::Running {
                state.stage = Stage::Closing;
            }
        });
        let began = Instant::real_now();
        while !self.bridge.wait_until(Stop::LOOK_EVERY, |state| state.stage == Stage::Closed) {
            if Instant::real_now() - began > if stop.is_requested() { SHORT_PATIENCE } else { PATIENCE } {
                break;
            }
        }
        let failure = self.bridge.update(|state| match state.stage {
            Stage::Delivered | Stage::Closed => state.failure.take(),
            _ => Some(Error::new(ErrorKind::Io, format!("the broker {}: it does not answer", self.url))),
        });
        match failure {
            Some(error) if !stop.is_requested() => Err(error.and("the last values were not published")),
            _ => Ok(()),
        }
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> Result<()> {
    match std::thread::Builder::new().spawn(work) {
        Ok(_) => Ok(()),
        Err(cause) => Err(Error::new(ErrorKind::Io, format!("cannot start a thread for MQTT: {cause}"))),
    }
}
