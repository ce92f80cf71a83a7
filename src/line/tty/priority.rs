//! Real-time priority while the transmitter is on, so that other work cannot delay its release.

use libc::{SCHED_BATCH, SCHED_FIFO, SCHED_IDLE, SCHED_OTHER, SCHED_RESET_ON_FORK, c_int};
use rustix::io::Result;
use rustix::process::Pid;

use super::sys;

/// Above every ordinary process, and below the kernel's interrupt threads, which feed the UART.
const LOWEST: c_int = 1;

pub(super) const HOW_TO_PERMIT: &str = "permit real-time priority: put `@dialout - rtprio 1` in \
    /etc/security/limits.conf and log in again, or give the service LimitRTPRIO=1";

/// The calling thread runs at real-time priority until this is dropped.
pub(super) struct RealTime {
    thread: Pid,
    /// `None` if the thread had such a priority already.
    ordinary_policy: Option<c_int>,
}

impl RealTime {
    pub fn take() -> Result<Self> {
        let thread = rustix::thread::gettid();
        let policy = sys::scheduler(thread)?;
        if ![SCHED_OTHER, SCHED_BATCH, SCHED_IDLE].contains(&(policy & !SCHED_RESET_ON_FORK)) {
            return Ok(Self { thread, ordinary_policy: None });
        }
        sys::set_scheduler(thread, SCHED_FIFO | (policy & SCHED_RESET_ON_FORK), LOWEST)?;
        Ok(Self { thread, ordinary_policy: Some(policy) })
    }
}

impl Drop for RealTime {
    fn drop(&mut self) {
        if let Some(policy) = self.ordinary_policy {
            let _ = sys::set_scheduler(self.thread, policy, 0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_priority_is_taken_where_permitted_and_always_given_back() {
        let policy = || sys::scheduler(rustix::thread::gettid()).unwrap();
        let before = policy();
        let taken = RealTime::take();
        assert_eq!(policy(), if taken.is_ok() { SCHED_FIFO } else { before });
        drop(taken);
        assert_eq!(policy(), before);
    }
}
