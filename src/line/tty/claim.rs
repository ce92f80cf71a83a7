//! Opening a device that other programs may be using. Opening raises RTS under its owner, so every
//! sign of one is looked for first.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::time::Duration;

use rustix::thread::{CapabilitySet, CapabilitySets, capabilities, set_capabilities};

use super::device::Device;
use super::job_control::NoSuspending;
use super::lock_file::{Foreign, LockFile};
use super::{failure, others, sys};
use crate::line::share::{self, retry_until};
use crate::line::{Instant, Stop};
use crate::{Error, Result};

const LOOK_AGAIN: Duration = Duration::from_millis(100);

/// The device, open and ours alone.
pub(super) struct Claim {
    pub file: File,
    pub lock_file: LockFile,
    /// For as long as RTS is still raised.
    pub no_suspending: NoSuspending,
}

/// Queues behind a lock file, a `flock` on the device, and TIOCEXCL.
pub(super) fn wait_for(device: &Device, deadline: Instant, stop: &Stop) -> Result<Claim> {
    let mut foreign = None;
    let attempt = || {
        foreign = None;
        match LockFile::take(device) {
            Ok(lock_file) => open_if_free(device, lock_file),
            Err(theirs) => {
                foreign = Some(theirs);
                Ok(None)
            }
        }
    };
    retry_until(deadline, stop, LOOK_AGAIN, attempt)?.ok_or_else(|| busy(device, foreign))
}

fn busy(device: &Device, foreign: Option<Foreign>) -> Error {
    let name = device.path.display();
    match foreign {
        Some(Foreign { path, owner }) => share::busy(name, owner)
            .with_hint(format!("if it is not using the port, remove its lock file, {}", path.display())),
        None => {
            let opener = || others::users(device).pop().or_else(|| share::openers(&device.path).pop());
            share::busy(name, share::lock_holder(&device.node).or_else(opener))
        }
    }
}

fn open_if_free(device: &Device, lock_file: LockFile) -> Result<Option<Claim>> {
    // Looking for a `flock` without opening costs milliseconds, and a pty has no RTS to spare.
    if !device.is_pty() && !device.is_surely_closed() && share::lock_holder(&device.node).is_some() {
        return Ok(None);
    }
    let no_suspending = NoSuspending::begin();
    match open_as_a_user(device) {
        Ok(file) if sys::is_exclusive(file.as_fd()) || !share::try_lock(&file) => Ok(None),
        Ok(file) => Ok(Some(Claim { file, lock_file, no_suspending })),
        Err(cause) if cause.raw_os_error() == Some(libc::EBUSY) => Ok(None),
        Err(cause) => Err(failure::cannot_open(&device.path, &cause)),
    }
}

/// Root passes TIOCEXCL, so this thread lays that privilege aside for the one call.
fn open_as_a_user(device: &Device) -> io::Result<File> {
    let privileged = capabilities(None).ok().filter(|sets| sets.effective.contains(CapabilitySet::SYS_ADMIN));
    if let Some(sets) = privileged {
        let _ = set_capabilities(
            None,
            CapabilitySets { effective: sets.effective - CapabilitySet::SYS_ADMIN, ..sets },
        );
    }
    let opened = File::options()
        .read(true)
        .write(true)
        .custom_flags(libc::O_NOCTTY | libc::O_NONBLOCK)
        .open(&device.path);
    if let Some(sets) = privileged {
        let _ = set_capabilities(None, sets);
    }
    opened
}
