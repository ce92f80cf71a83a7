//! Running a user's command for each event, one at a time, on a thread that no bus waits for.

use std::ffi::OsString;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process_group};

use crate::Result;
use crate::line::{Instant, Stop};
use crate::readings::Reading;
use crate::text::{counted, duration, printable};
use crate::threads::spawn;

/// How many events may wait for a slow command.
const BACKLOG: usize = 1024;
const LOOK_AGAIN: Duration = Duration::from_millis(2);
/// A command that runs for longer is warned of.
const SUSPICIOUS: Duration = Duration::from_secs(10);

struct Call {
    /// The bus and the reading.
    subject: String,
    variables: Vec<(&'static str, String)>,
}

pub(crate) struct Script {
    /// That it was given with, such as `--on-change`.
    pub option: &'static str,
    pub text: OsString,
    /// What it gets besides each event.
    pub environment: Vec<(&'static str, OsString)>,
    pub stop: Stop,
}

/// The way to a script's thread, which ends once this is dropped and the queue is empty.
pub(crate) struct Hook {
    option: &'static str,
    calls: SyncSender<Call>,
    is_behind: bool,
}

impl Hook {
    /// Never waits. Returns false if the queue is full.
    pub(super) fn offer(&mut self, reading: &Reading, variables: &[(&'static str, &str)]) -> bool {
        let names = [("MULTIDROP_BUS", &*reading.bus), ("MULTIDROP_NAME", &*reading.name)];
        let variables = names.iter().chain(variables).map(|&(name, text)| (name, printable(text))).collect();
        let is_behind = self
            .calls
            .try_send(Call { subject: format!("{} {}", reading.bus, reading.name), variables })
            .is_err();
        if is_behind && !self.is_behind {
            let option = self.option;
            log::warn!(
                "the {option} command is {BACKLOG} changes behind; it will miss some until it catches up"
            );
        }
        self.is_behind = is_behind;
        !is_behind
    }
}

impl Script {
    pub fn start(self) -> Result<(Hook, JoinHandle<()>)> {
        let ((calls, queue), option) = (mpsc::sync_channel(BACKLOG), self.option);
        Ok((Hook { option, calls, is_behind: false }, spawn(option, move || self.serve(&queue))?))
    }

    fn serve(&self, queue: &Receiver<Call>) {
        let (option, mut skipped) = (self.option, 0u64);
        for call in queue {
            if self.stop.check_grace().is_err() {
                skipped += 1;
                continue;
            }
            let subject = &call.subject;
            match self.command(&call).spawn().and_then(|child| self.wait_for(child, subject)) {
                Ok(status) if status.success() => {}
                Ok(status) => log::error!("the {option} command failed for {subject} ({status})"),
                Err(cause) => log::error!("the {option} command could not be run for {subject}: {cause}"),
            }
        }
        if skipped > 0 {
            log::warn!("stopped before the {option} command had run for {}", counted(skipped, "change"));
        }
    }

    fn command(&self, call: &Call) -> Command {
        let mut command = Command::new("sh");
        // Its output must not mix with our rows. Its own group lets us end all that it has started.
        command.arg("-c").arg(&self.text).stdin(Stdio::null()).stdout(io::stderr()).process_group(0);
        command.envs(self.environment.iter().cloned()).env_remove("MULTIDROP_MQTT_PASSWORD");
        command.envs(call.variables.iter().cloned());
        command
    }

    /// After a stop request, the command gets a moment to end, then SIGTERM, and a second later SIGKILL.
    fn wait_for(&self, mut child: Child, subject: &str) -> io::Result<ExitStatus> {
        const LOOKS_AFTER_TERM: u32 = 500;
        let (mut looks_since_stop, mut warn_at) = (0, Some(Instant::real_now() + SUSPICIOUS));
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            if warn_at.take_if(|at| Instant::real_now() >= *at).is_some() {
                let (option, time, id) = (self.option, duration::show(SUSPICIOUS), child.id());
                log::warn!(
                    "the {option} command for {subject} is still running after {time}, as process {id}; if it \
                     hangs, no later one can run, so start it with `timeout`"
                );
            }
            if self.stop.check_grace().is_err() {
                match looks_since_stop {
                    0 => kill_process_group(Pid::from_child(&child), Signal::TERM)?,
                    LOOKS_AFTER_TERM => kill_process_group(Pid::from_child(&child), Signal::KILL)?,
                    _ => {}
                }
                looks_since_stop += 1;
            }
            thread::sleep(LOOK_AGAIN);
        }
    }
}
