//! Queueing for a port without opening it, because opening raises RTS.
//!
//! Two lock files make a turnstile. The next in line holds `queue` while it waits for `lock`, so the
//! owner can see that somebody is waiting, and cannot get back in ahead of them.

use std::fs::{self, File, Metadata};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::{major, minor};

use super::{Instant, Stop, failure, runtime};
use crate::Result;

const LOOK_AGAIN: Duration = Duration::from_millis(2);

/// A character device, whatever name it was reached by.
#[derive(Clone, Debug)]
pub(crate) struct Device {
    pub path: PathBuf,
    pub node: Metadata,
}

impl Device {
    pub fn find(path: &Path) -> Result<Self> {
        let node = fs::metadata(path).map_err(|cause| failure::cannot_open(path, &cause))?;
        if node.file_type().is_char_device() {
            Ok(Self { path: path.to_owned(), node })
        } else {
            Err(failure::not_a_tty(path))
        }
    }

    pub fn is_pty(&self) -> bool {
        matches!(major(self.node.rdev()), 3 | 136..=143)
    }

    pub fn sysfs(&self) -> PathBuf {
        format!("/sys/dev/char/{}:{}", major(self.node.rdev()), minor(self.node.rdev())).into()
    }

    /// The shared file that holds `what` for this device.
    pub fn shared_file(&self, what: &str) -> Result<File> {
        runtime::open(&format!("{}-{}.{what}", major(self.node.rdev()), minor(self.node.rdev())))
    }

    /// Changes when state kept about the bus stops being true: at a reboot, and when a new pty
    /// takes over an old one's number.
    pub fn incarnation(&self) -> String {
        let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default();
        let made = if self.is_pty() { (self.node.ctime(), self.node.ctime_nsec()) } else { (0, 0) };
        format!("{} {}.{}", boot.trim(), made.0, made.1)
    }
}

/// Our turn on a port. It ends when this is dropped or the process dies.
#[derive(Debug)]
pub(crate) struct Turn {
    pub device: Device,
    pub deadline: Instant,
    queue: File,
    _lock: File,
}

impl Turn {
    pub fn wait_for(path: &Path, wait: Duration, stop: &Stop) -> Result<Self> {
        let deadline = Instant::real_now() + wait;
        let device = Device::find(path)?;
        let (queue, lock) = (device.shared_file("queue")?, device.shared_file("lock")?);
        for gate in [&queue, &lock] {
            let holder = || lock.metadata().ok().and_then(|file| failure::lock_holder(&file));
            retry_until(deadline, stop, LOOK_AGAIN, || Ok(runtime::try_lock(gate).then_some(())))?
                .ok_or_else(|| failure::busy(path, holder()))?;
        }
        runtime::unlock(&queue);
        Ok(Self { device, deadline, queue, _lock: lock })
    }

    pub fn waiters(&self) -> Option<Waiters> {
        self.queue.try_clone().ok().map(Waiters)
    }
}

/// Lets a long-running owner see whether anybody is queueing.
#[derive(Debug)]
pub(crate) struct Waiters(File);

impl Waiters {
    pub fn any(&self) -> bool {
        runtime::is_locked(&self.0)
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
