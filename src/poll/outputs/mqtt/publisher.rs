//! The poller's end of MQTT: it starts the threads, listens to the board, and ends the run.

use std::sync::Arc;
use std::time::Duration;

use super::bridge::{Bridge, Stage};
use super::broker::Broker;
use super::command::Answer;
use super::connection::Keeper;
use super::discovery::Discovery;
use super::outbox::{Outbox, Style};
use super::url::Url;
use crate::line::{Instant, Stop};
use crate::poll::{Event, Listener, Poller};
use crate::threads::spawn;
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
        style: Style,
        poller: &Poller,
        as_row: fn(&Answer) -> String,
    ) -> Result<Self> {
        let url = broker.url.clone();
        let bridge = Arc::new(Bridge::new(Outbox::new(&url.prefix, style), poller.commands.clone(), as_row));
        poller.board.add(Feed { bridge: Arc::clone(&bridge), discovery: style.discovery });
        let (keeper, clock) =
            (Keeper::new(broker, style.discovery, Arc::clone(&bridge)), Arc::clone(&bridge));
        spawn("MQTT", move || keeper.run())?;
        spawn("MQTT", move || {
            while !clock.wait_until(TICK, |state| state.stage == Stage::Closed) {
                clock.update(|state| state.outbox.tick(Instant::real_now()));
            }
        })?;
        Ok(Self { url, bridge })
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

/// Keeps the outbox in step with the board.
struct Feed {
    bridge: Arc<Bridge>,
    discovery: Discovery,
}

impl Listener for Feed {
    fn hear(&mut self, event: &Event) {
        match *event {
            Event::Readings(readings) => {
                self.discovery.warn_of_misfits(readings);
                self.bridge.update(|state| state.outbox.follow(readings, Instant::real_now()));
            }
            Event::Sample(sample) => self.bridge.update(|state| state.outbox.note_sample(sample)),
            Event::Returned(returned) => self.bridge.answer(&Answer {
                reading: &returned.reading,
                command: Some(&returned.value),
                is_return: true,
                written: &returned.written,
            }),
            Event::Countdown(..) => {}
        }
    }
}
