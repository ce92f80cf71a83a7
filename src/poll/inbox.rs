//! How other threads reach the thread of a bus.

use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::Thread;

use super::write_queue::{Command, WriteQueue};
use crate::ErrorKind;
use crate::mutex::lock;
use crate::readings::Bus;

const ENDING: &str = "the poller is ending";

/// What a reloaded file says of a bus.
pub(super) enum Reload {
    Kept(Box<Bus>),
    Removed,
}

#[derive(Default)]
pub(super) struct Mail {
    pub commands: WriteQueue,
    pub reload: Option<Reload>,
    pub is_closed: bool,
    worker: Option<Thread>,
}

#[derive(Clone, Default)]
pub(crate) struct Inbox(Arc<Mutex<Mail>>);

impl Inbox {
    pub(super) fn mail(&self) -> MutexGuard<'_, Mail> {
        lock(&self.0)
    }

    /// Has new mail wake the calling thread.
    pub(super) fn attend(&self) {
        self.mail().worker = Some(std::thread::current());
    }

    pub(super) fn has_mail(&self) -> bool {
        let mail = self.mail();
        mail.commands.len() > 0 || mail.reload.is_some() || mail.is_closed
    }

    fn deliver<T>(&self, change: impl FnOnce(&mut Mail) -> T) -> T {
        let mut mail = self.mail();
        let outcome = change(&mut mail);
        if let Some(worker) = &mail.worker {
            worker.unpark();
        }
        outcome
    }

    pub fn hand_over(&self, successor: Bus) {
        self.deliver(|mail| mail.reload = Some(Reload::Kept(Box::new(successor))));
    }

    /// Ends the bus's thread once its values are safe, however long that takes.
    pub(super) fn retire(&self) {
        self.deliver(|mail| mail.reload = Some(Reload::Removed));
    }

    /// Ends the bus's thread.
    pub(super) fn close(&self) {
        let left = self.deliver(|mail| {
            mail.is_closed = true;
            mail.commands.take_all()
        });
        left.into_iter().for_each(|command| command.refuse(ErrorKind::Interrupted, ENDING));
    }

    pub fn submit(&self, command: Command) {
        match self.deliver(|mail| if mail.is_closed { Err(command) } else { Ok(mail.commands.push(command)) })
        {
            Ok(None) => {}
            Ok(Some(older)) => older.refuse(ErrorKind::Superseded, "a newer command has superseded it"),
            Err(command) => command.refuse(ErrorKind::Interrupted, ENDING),
        }
    }
}

/// The way to every bus of a poller, by its name.
#[derive(Clone, Default)]
pub(crate) struct Commands(Arc<Mutex<Vec<(String, Inbox)>>>);

impl Commands {
    pub(super) fn route(&self, inboxes: Vec<(String, Inbox)>) {
        *lock(&self.0) = inboxes;
    }

    /// Never waits. Commands for one device are carried out in the order given.
    pub fn submit(&self, command: Command) {
        let inbox =
            lock(&self.0).iter().find(|(bus, _)| *bus == command.reading.bus).map(|(_, inbox)| inbox.clone());
        match inbox {
            Some(inbox) => inbox.submit(command),
            None => command.refuse(ErrorKind::Request, "its bus is no longer in the file"),
        }
    }
}
