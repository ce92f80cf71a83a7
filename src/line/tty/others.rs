//! Who else uses a port without claiming it, and so may be taking our answers.

use std::fs;
use std::sync::Mutex;
use std::time::Duration;

use rustix::process::Pid;

use super::device::Device;
use crate::line::Instant;
use crate::line::share;
use crate::mutex::lock;

/// Searching every process takes milliseconds, and a scan meets silence at most addresses.
const SEARCH_EVERY: Duration = Duration::from_secs(5);

/// The other processes that have the port open, except one that plays the far end of a pty.
pub(super) fn users(device: &Device) -> Vec<Pid> {
    let mut users = share::openers(&device.path);
    users.retain(|&pid| !(device.is_pty() && has_a_pty_master(pid)));
    users
}

fn has_a_pty_master(pid: Pid) -> bool {
    let open = fs::read_dir(format!("/proc/{pid}/fd")).into_iter().flatten().flatten();
    open.filter_map(|fd| fs::read_link(fd.path()).ok()).any(|target| target.ends_with("ptmx"))
}

/// The result of the last search, and when it goes stale. The lock keeps `Tty` shareable among threads.
#[derive(Default)]
pub(super) struct Others(Mutex<(Instant, Vec<String>)>);

impl Others {
    /// A hint for each, leaving out the process that is `ours`.
    pub fn hints(&self, device: &Device, ours: Option<Pid>) -> Vec<String> {
        let (stale_at, hints) = &mut *lock(&self.0);
        if Instant::real_now() >= *stale_at {
            *stale_at = Instant::real_now() + SEARCH_EVERY;
            *hints = users(device).into_iter().filter(|&pid| Some(pid) != ours).map(also_open).collect();
            hints.extend(device.is_console().then(|| is_the_console(device)));
        }
        hints.clone()
    }
}

fn also_open(pid: Pid) -> String {
    format!("{} also has the port open, and may be taking the answers; stop it", share::describe(pid))
}

fn is_the_console(device: &Device) -> String {
    format!(
        "{} is the system's console, which usually has a login prompt on it; \
         take its console= off the kernel's command line",
        device.path.display()
    )
}
