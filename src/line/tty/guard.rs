//! A child process that frees the bus if we are killed.
//!
//! The kernel alone can only drop RTS, and only if nobody else has the port open. That does nothing for
//! an inverted RTS, a GPIO line or a suspended RS-485 mode.

use std::io::{PipeWriter, Read};
use std::os::fd::{AsRawFd, RawFd};
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::io::retry_on_intr;
use rustix::process::{Pid, Signal, WaitOptions, kill_process, setsid, waitpid};

use super::sys;
use crate::order::Order;

static ALLOWED: AtomicBool = AtomicBool::new(false);

/// For our own programs to call. Others who use the library do not expect it to fork.
pub(crate) fn allow_guards() {
    ALLOWED.store(true, Ordering::Relaxed);
}

/// Dropping it ends the child, which has then done nothing.
pub(super) struct Guard {
    pub pid: Pid,
    /// The child waits for this to close.
    _lifeline: PipeWriter,
}

impl Guard {
    /// `rescue` sees memory as it is now, and may use only `descriptors`.
    pub fn post(mut descriptors: Vec<RawFd>, rescue: impl FnOnce()) -> Option<Self> {
        if !ALLOWED.load(Ordering::Relaxed) {
            return None;
        }
        let (mut watched, lifeline) = std::io::pipe().ok()?;
        descriptors.push(watched.as_raw_fd());
        descriptors.order();
        let forked = sys::fork(&descriptors, || {
            // Out of reach of a kill that goes by our process group or our name.
            let _ = setsid();
            let _ = rustix::thread::set_name(c"bus-guard");
            let _ = watched.read_exact(&mut [0]);
            rescue();
        });
        let pid = forked.inspect_err(|cause| log::info!("cannot start a guard process: {cause}")).ok()?;
        Some(Self { pid, _lifeline: lifeline })
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        let _ = kill_process(self.pid, Signal::KILL);
        let _ = retry_on_intr(|| waitpid(Some(self.pid), WaitOptions::empty()));
    }
}
