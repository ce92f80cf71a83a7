//! What the poller's threads and the connection's thread share. Nothing here waits for the broker.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rumqttc::{Client, QoS};

use super::command::{Answer, Command, EXPIRY};
use super::outbox::{Delivery, Message, Outbox};
use crate::line::Instant;
use crate::poll::orders::{Order, Orders};
use crate::readings::{Reading, ReadingId, Written};
use crate::{Error, ErrorKind};

/// How a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Running,
    /// What is left in the outbox is being sent.
    Closing,
    SaidOffline,
    /// The broker has acknowledged `offline`, and so has everything before it.
    Delivered,
    Closed,
}

pub(super) struct State {
    pub outbox: Outbox,
    pub stage: Stage,
    /// Present while the connection is up and subscribed.
    pub client: Option<Client>,
    /// Why the last connection failed, until there is another.
    pub failure: Option<Error>,
    /// A message that the client had no room for.
    pub held: Option<Message>,
}

impl State {
    /// Hands messages to the client for as long as it has room.
    fn send(&mut self) {
        let Some(client) = &self.client else { return };
        let now = Instant::real_now();
        while matches!(self.stage, Stage::Running | Stage::Closing) {
            let Some(message) = self.held.take().or_else(|| self.outbox.next(now)) else { break };
            if !publish(client, &message) {
                self.held = Some(message);
                return;
            }
        }
        if self.stage == Stage::Closing && self.outbox.farewell().is_some_and(|last| publish(client, &last)) {
            self.stage = Stage::SaidOffline;
        }
    }
}

/// Returns `false` if the client has no room.
fn publish(client: &Client, message: &Message) -> bool {
    let quality = if message.delivery == Delivery::WithReceipt { QoS::AtLeastOnce } else { QoS::AtMostOnce };
    let retain = message.delivery != Delivery::Passing;
    client.try_publish(&message.topic, quality, retain, message.payload.as_bytes()).is_ok()
}

pub(super) struct Bridge {
    pub readings: Arc<[Reading]>,
    state: Mutex<State>,
    /// Signalled by each change once the run is ending.
    ending: Condvar,
    orders: Orders,
    as_row: fn(&Answer) -> String,
}

impl Bridge {
    pub fn new(
        outbox: Outbox,
        readings: Arc<[Reading]>,
        orders: Orders,
        as_row: fn(&Answer) -> String,
    ) -> Self {
        let state = State { outbox, stage: Stage::Running, client: None, failure: None, held: None };
        Self { readings, state: Mutex::new(state), ending: Condvar::new(), orders, as_row }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes a change, and sends what can now be sent. A bus may be next in line, so `change` must not
    /// wait for anything, not even for the log.
    pub fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.lock();
        let outcome = change(&mut state);
        state.send();
        if state.stage != Stage::Running {
            self.ending.notify_all();
        }
        outcome
    }

    /// Waits for the end of the run to reach a state. Returns whether it did within `patience`.
    pub fn wait_until(&self, patience: Duration, is_reached: impl Fn(&State) -> bool) -> bool {
        let waited = self.ending.wait_timeout_while(self.lock(), patience, |state| !is_reached(state));
        !waited.unwrap_or_else(PoisonError::into_inner).1.timed_out()
    }

    /// Passes a command to its bus, or refuses it. Either way it gets one answer.
    pub fn obey(self: &Arc<Self>, id: ReadingId, command: &Command) {
        let (reading, text) = (&self.readings[id.0], command.text().ok().map(str::to_owned));
        match command.check(reading) {
            Ok(setting) => {
                log::info!("setting {} to {}, by MQTT", reading.name, text.as_deref().unwrap_or_default());
                let bridge = Arc::clone(self);
                let reply = Box::new(move |written| bridge.answer(id, text.as_deref(), &written));
                self.orders.submit(Order {
                    reading: id,
                    setting,
                    expires: Instant::real_now() + EXPIRY,
                    reply,
                });
            }
            Err(error) => {
                log::warn!("refused a command for {} {}: {}", reading.bus, reading.name, error.on_one_line());
                self.answer(id, text.as_deref(), &Written::failed(error));
            }
        }
    }

    /// The value read back is not published here: it comes as a sample, in order with the bus's others.
    pub fn answer(&self, id: ReadingId, command: Option<&str>, written: &Written) {
        let not_read_back = Error::new(ErrorKind::Unknown, "the value was not read back");
        let outcome = match (&written.outcome, &written.read_back) {
            (Err(error), _) => Err(error),
            (Ok(()), Some(found)) => Ok(found),
            (Ok(()), None) => Err(&not_read_back),
        };
        let is_in_doubt = outcome.is_err_and(|error| {
            matches!(error.kind(), ErrorKind::Unknown | ErrorKind::Silence | ErrorKind::Port)
        });
        let row = (self.as_row)(&Answer { reading: &self.readings[id.0], command, outcome });
        self.update(|state| {
            if is_in_doubt {
                state.outbox.note_failure(id);
            }
            state.outbox.note_result(id, row);
        });
    }
}
