//! What the broker has yet to be told. No I/O here.
//!
//! It holds the latest of everything and no history, so its size does not depend on the broker, and
//! nothing old is ever sent as if it were new.

use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use super::discovery::{self, Discovery, lifetime};
use super::receipts::Receipts;
use super::topics::{Leaf, Prefix};
use crate::line::Instant;
use crate::readings::{Reading, ReadingId};

pub(super) const ONLINE: &str = "online";
pub(super) const OFFLINE: &str = "offline";
/// How many outcomes of commands are kept for a broker that is away.
const MOST_RESULTS: usize = 256;
/// Values are not retained, and Home Assistant subscribes some time after it has read a description.
const REPEATS_AFTER: [Duration; 3] =
    [Duration::from_secs(1), Duration::from_secs(4), Duration::from_secs(15)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Delivery {
    Passing,
    Retained,
    /// Retained, and acknowledged by the broker. That shows that it has all earlier messages too.
    WithReceipt,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Message {
    pub topic: String,
    pub payload: String,
    pub delivery: Delivery,
}

/// A message to be made when its turn comes, from what is true then.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Due {
    Status,
    Description(ReadingId),
    Value(ReadingId),
    Availability(ReadingId),
    /// A retained message that an earlier run left.
    Removal(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Latest {
    NotTried,
    Failed,
    Value { text: String, until: Instant },
}

pub(super) struct Outbox {
    prefix: Prefix,
    discovery: Discovery,
    readings: Arc<[Reading]>,
    by_topic: HashMap<String, ReadingId>,
    description_topics: HashSet<String>,
    latest: Vec<Latest>,
    queue: VecDeque<Due>,
    queued: BTreeSet<Due>,
    results: VecDeque<Message>,
    repeats: Vec<Instant>,
    pub receipts: Receipts,
}

impl Outbox {
    pub fn new(prefix: &Prefix, readings: Arc<[Reading]>, discovery: Discovery) -> Self {
        Self {
            prefix: prefix.clone(),
            discovery,
            by_topic: readings
                .iter()
                .map(|reading| prefix.value(reading))
                .zip((0..).map(ReadingId))
                .collect(),
            description_topics: readings.iter().map(|reading| discovery::topic(prefix, reading)).collect(),
            latest: vec![Latest::NotTried; readings.len()],
            readings,
            queue: VecDeque::new(),
            queued: BTreeSet::new(),
            results: VecDeque::new(),
            repeats: Vec::new(),
            receipts: Receipts::default(),
        }
    }

    fn ids(&self) -> impl Iterator<Item = ReadingId> + use<> {
        (0..self.readings.len()).map(ReadingId)
    }

    /// The reading whose `leaf` this topic is.
    pub fn owner(&self, topic: &str, leaf: Leaf) -> Option<ReadingId> {
        self.by_topic.get(leaf.parent(topic)?).copied()
    }

    fn push(&mut self, due: Due) {
        if self.queued.insert(due.clone()) {
            self.queue.push_back(due);
        }
    }

    pub fn note_value(&mut self, id: ReadingId, text: String, now: Instant) {
        let latest = Latest::Value { text, until: now + lifetime(&self.readings[id.0]) };
        let before = std::mem::replace(&mut self.latest[id.0], latest);
        // The value goes first, so that an old one is never shown as available.
        self.push(Due::Value(id));
        if !matches!(before, Latest::Value { .. }) {
            self.push(Due::Availability(id));
        }
    }

    pub fn note_failure(&mut self, id: ReadingId) {
        if std::mem::replace(&mut self.latest[id.0], Latest::Failed) != Latest::Failed {
            self.push(Due::Availability(id));
        }
    }

    pub fn note_result(&mut self, id: ReadingId, row: String) {
        if self.results.len() == MOST_RESULTS {
            self.results.pop_front();
        }
        let topic = Leaf::Result.under(&self.prefix.value(&self.readings[id.0]));
        self.results.push_back(Message { topic, payload: row, delivery: Delivery::Passing });
    }

    /// Corrects or removes a retained availability or description that an earlier run left.
    pub fn note_leftover(&mut self, topic: &str) {
        match self.owner(topic, Leaf::Available) {
            Some(id) => self.push(Due::Availability(id)),
            None if self.description_topics.contains(topic) => {}
            None => self.push(Due::Removal(topic.to_owned())),
        }
    }

    /// Forgets what the last connection had not yet carried, but for results.
    pub fn start_connection(&mut self, now: Instant) {
        self.queue.clear();
        self.queued.clear();
        self.receipts = Receipts::since(now);
    }

    /// Says everything again, for a broker or a Home Assistant that may know nothing.
    pub fn announce(&mut self, now: Instant) {
        for id in self.ids() {
            if self.discovery == Discovery::On {
                self.push(Due::Description(id));
            }
            if self.latest[id.0] != Latest::NotTried {
                self.push(Due::Value(id));
                self.push(Due::Availability(id));
            }
        }
        self.push(Due::Status);
        if self.discovery == Discovery::On {
            self.repeats = REPEATS_AFTER.map(|delay| now + delay).to_vec();
        }
    }

    /// Does what the passing of time alone calls for.
    pub fn tick(&mut self, now: Instant) {
        let repeat = self.repeats.extract_if(.., |at| *at <= now).count() > 0;
        for id in self.ids() {
            match self.latest[id.0] {
                Latest::Value { until, .. } if until < now => self.note_failure(id),
                Latest::Value { .. } if repeat => self.push(Due::Value(id)),
                _ => {}
            }
        }
        if self.readings.iter().any(|reading| reading.writable) {
            // A repeated `offline` could set off an alarm again, so a working reading goes first.
            let tried = self.ids().filter(|id| self.latest[id.0] != Latest::NotTried);
            let chosen = tried.min_by_key(|id| self.latest[id.0] == Latest::Failed);
            self.receipts.keep_up(chosen, now);
        }
    }

    /// The last message of a run, once everything else is on its way.
    pub fn farewell(&self) -> Option<Message> {
        let is_done = self.queue.is_empty() && self.results.is_empty() && !self.receipts.is_owed();
        is_done.then(|| Message {
            topic: self.prefix.status(),
            payload: OFFLINE.to_owned(),
            delivery: Delivery::WithReceipt,
        })
    }

    /// The next message, unless there is none or the broker is behind.
    pub fn next(&mut self, now: Instant) -> Option<Message> {
        if self.receipts.broker_is_behind(now) {
            return None;
        }
        if let Some(id) = self.receipts.ask(now) {
            return Some(Message { delivery: Delivery::WithReceipt, ..self.availability(id) });
        }
        if let Some(result) = self.results.pop_front() {
            return Some(result);
        }
        while let Some(due) = self.queue.pop_front() {
            self.queued.remove(&due);
            if let Some(message) = self.make(due, now) {
                return Some(message);
            }
        }
        None
    }

    fn make(&mut self, due: Due, now: Instant) -> Option<Message> {
        let retained = |topic, payload| Message { topic, payload, delivery: Delivery::Retained };
        Some(match due {
            Due::Status => retained(self.prefix.status(), ONLINE.to_owned()),
            Due::Removal(topic) => retained(topic, String::new()),
            Due::Availability(id) => self.availability(id),
            Due::Description(id) => {
                let (prefix, reading) = (&self.prefix, &self.readings[id.0]);
                retained(
                    discovery::topic(prefix, reading),
                    discovery::description(prefix, reading).to_string(),
                )
            }
            Due::Value(id) => {
                let Latest::Value { text, .. } = &self.latest[id.0] else { return None };
                self.receipts.note_value(id, now);
                let topic = self.prefix.value(&self.readings[id.0]);
                Message { topic, payload: text.clone(), delivery: Delivery::Passing }
            }
        })
    }

    fn availability(&self, id: ReadingId) -> Message {
        let word = if matches!(self.latest[id.0], Latest::Value { .. }) { ONLINE } else { OFFLINE };
        let topic = Leaf::Available.under(&self.prefix.value(&self.readings[id.0]));
        Message { topic, payload: word.to_owned(), delivery: Delivery::Retained }
    }
}
