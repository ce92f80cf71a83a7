//! The commands that wait for one bus. No I/O here.

use std::sync::Arc;
use std::time::Duration;

use crate::line::Instant;
use crate::readings::{DeviceId, Reading, Setting, Written};
use crate::{Error, ErrorKind};

/// Beyond this, room is made by dropping commands that a newer one would undo anyway.
const MOST_WAITING: usize = 64;
/// However busy the bus, no command is carried out later than this after it should have expired.
const LONGEST_REPRIEVE: Duration = Duration::from_secs(25);

pub(crate) struct Command {
    pub reading: Arc<Reading>,
    pub setting: Setting,
    /// After this it is refused, and nothing is sent.
    pub expires: Instant,
    /// Called exactly once, usually on the bus's thread, so it must not wait for anything.
    pub reply: Box<dyn FnOnce(&Written) + Send>,
}

impl Command {
    pub(super) fn refuse(self, kind: ErrorKind, why: &str) {
        (self.reply)(&Written::refused(Error::new(kind, format!("{why}, so the command was not sent"))));
    }
}

#[derive(Default)]
pub(super) struct WriteQueue {
    /// The oldest first, each with how far its expiry has been put off.
    waiting: Vec<(Command, Duration)>,
}

impl WriteQueue {
    /// Returns a command that this one has superseded.
    pub fn push(&mut self, command: Command) -> Option<Command> {
        let replaces = command.reading.takes_only_the_latest().then_some(command.reading.id);
        self.waiting.push((command, Duration::ZERO));
        let is_full = self.waiting.len() > MOST_WAITING;
        let is_dispensable = |&place: &usize| {
            (is_full || replaces == Some(self.waiting[place].0.reading.id)) && !self.is_newest(place)
        };
        // One that is pointless goes before one that only lacks room.
        let matters = |&place: &usize| !self.waiting[place].0.reading.takes_only_the_latest();
        let place = (0..self.waiting.len()).filter(is_dispensable).min_by_key(matters)?;
        Some(self.remove(place))
    }

    fn is_newest(&self, place: usize) -> bool {
        let id = self.waiting[place].0.reading.id;
        self.waiting[place + 1..].iter().all(|(later, _)| later.reading.id != id)
    }

    pub fn devices(&self) -> Vec<DeviceId> {
        self.waiting.iter().map(|(command, _)| command.reading.device_id()).collect()
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    pub fn remove(&mut self, place: usize) -> Command {
        self.waiting.remove(place).0
    }

    /// Time that is not to count against the newest command for each reading, so that neither a dead device
    /// nor a burst can make the last word expire.
    pub fn reprieve(&mut self, spent: Duration) {
        for place in 0..self.waiting.len() {
            if self.is_newest(place) {
                let (command, so_far) = &mut self.waiting[place];
                let more = spent.min(LONGEST_REPRIEVE - *so_far);
                command.expires += more;
                *so_far += more;
            }
        }
    }

    pub fn take_all(&mut self) -> Vec<Command> {
        self.waiting.drain(..).map(|(command, _)| command).collect()
    }
}
