//! Changes that another thread wants made, each by the thread that has the bus.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::Thread;

use crate::line::Instant;
use crate::readings::{ReadingId, Setting, Written};
use crate::{Error, ErrorKind};

/// How many orders may wait for one bus.
const MOST_WAITING: usize = 64;

pub(crate) struct Order {
    pub reading: ReadingId,
    pub setting: Setting,
    /// After this it is refused, and nothing is sent.
    pub expires: Instant,
    /// Called exactly once, usually on the bus's thread, so it must not wait for anything.
    pub reply: Box<dyn FnOnce(Written) + Send>,
}

impl Order {
    fn refuse(self, kind: ErrorKind, why: &str) {
        (self.reply)(Written::failed(Error::new(kind, format!("{why}, so the command was not sent"))));
    }
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Order>,
    worker: Option<Thread>,
    is_closed: bool,
}

/// One bus's orders.
#[derive(Clone, Default)]
pub(super) struct Inbox(Arc<Mutex<Queue>>);

impl Inbox {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has new orders wake the calling thread.
    pub fn attend(&self) {
        self.queue().worker = Some(std::thread::current());
    }

    pub fn has_orders(&self) -> bool {
        !self.queue().waiting.is_empty()
    }

    pub fn next(&self) -> Option<Order> {
        self.queue().waiting.pop_front()
    }

    pub fn close(&self) {
        self.queue().is_closed = true;
        while let Some(order) = self.next() {
            order.refuse(ErrorKind::Interrupted, "the poller is ending");
        }
    }

    fn submit(&self, order: Order) {
        let mut queue = self.queue();
        let (kind, why) = if queue.is_closed {
            (ErrorKind::Interrupted, "the poller is ending")
        } else if queue.waiting.len() >= MOST_WAITING {
            (ErrorKind::Busy, "too many commands are waiting for the bus")
        } else {
            queue.waiting.push_back(order);
            if let Some(worker) = &queue.worker {
                worker.unpark();
            }
            return;
        };
        drop(queue);
        order.refuse(kind, why);
    }
}

/// The way to every bus of a poller. It holds the inbox of each reading's bus.
#[derive(Clone)]
pub(crate) struct Orders(pub(super) Arc<[Inbox]>);

impl Orders {
    /// Never waits. Orders for one bus are carried out in the order given, ahead of its readings.
    pub fn submit(&self, order: Order) {
        self.0[order.reading.0].submit(order);
    }
}
