//! Queueing for a port without opening it, because opening raises RTS.
//!
//! Two lock files make a turnstile. The next in line holds `queue` while it waits for `lock`, so the
//! owner can see that somebody is waiting, and cannot get back in ahead of them.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::holder::busy;
use super::runtime::SharedFile;
use super::topic::Topic;
use crate::Result;
use crate::line::{Instant, Stop};
use crate::text::checksum;

const LOOK_AGAIN: Duration = Duration::from_millis(2);

/// How every process knows a port, whatever name its user gave.
#[derive(Clone, Debug)]
pub(crate) struct Identity {
    /// For messages.
    pub title: String,
    /// Of its files in the runtime folders.
    pub name: String,
    /// When a pty was made, since a new one takes over an old one's number. Zero for anything else.
    pub made: (i64, i64),
    /// Differs each time that a USB adapter is plugged in.
    pub plugging: Option<u64>,
    /// Of a second copy of its notes, which is found again after a replug has changed `name`.
    pub lasting_name: Option<String>,
}

impl Identity {
    /// A name for runtime files that stands for an absolute path.
    pub fn name_of_link(link: &Path) -> String {
        format!("link-{:08x}", checksum(link.as_os_str().as_bytes()))
    }
}

/// Our turn on a port. It ends when this is dropped or the process dies.
#[derive(Debug)]
pub(crate) struct Turn {
    pub identity: Identity,
    /// When the patience for queueing ends.
    pub deadline: Instant,
    queue: Arc<SharedFile>,
    _lock: SharedFile,
}

impl Turn {
    pub fn wait_for(identity: Identity, wait: Duration, stop: &Stop) -> Result<Self> {
        let deadline = Instant::real_now() + wait;
        let open = |topic| SharedFile::open(&identity.name, topic);
        let (queue, lock) = (open(Topic::Queue)?, open(Topic::Lock)?);
        for gate in [&queue, &lock] {
            retry_until(deadline, stop, LOOK_AGAIN, || Ok(gate.try_lock().then_some(())))?
                .ok_or_else(|| busy(&identity.title, lock.holder()))?;
        }
        queue.unlock();
        Ok(Self { identity, deadline, queue: Arc::new(queue), _lock: lock })
    }

    pub fn waiters(&self) -> Waiters {
        Waiters(Arc::clone(&self.queue))
    }
}

/// Lets a long-running owner see whether anybody is queueing.
#[derive(Debug)]
pub(crate) struct Waiters(Arc<SharedFile>);

impl Waiters {
    /// Once the queue's file has been deleted, newcomers wait at another, so anybody may be waiting.
    pub fn any(&self) -> bool {
        self.0.is_locked() || self.0.was_deleted()
    }
}

/// Repeats `attempt` until it gives something. `None` means that the deadline came first.
pub(crate) fn retry_until<T>(
    deadline: Instant,
    stop: &Stop,
    pause: Duration,
    mut attempt: impl FnMut() -> Result<Option<T>>,
) -> Result<Option<T>> {
    loop {
        stop.check()?;
        let outcome = attempt()?;
        if outcome.is_some() || Instant::real_now() >= deadline {
            return Ok(outcome);
        }
        std::thread::sleep(pause);
    }
}
