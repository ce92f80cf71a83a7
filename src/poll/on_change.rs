//! `--on-change`: a command for each change of a value, run on a thread that no bus waits for.

use std::ffi::OsString;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process_group};

use crate::line::Stop;
use crate::readings::{Reading, Sample};
use crate::text::{counted, printable};
use crate::{Error, ErrorKind, Result};

/// How many changes may wait for a slow command.
const BACKLOG: usize = 1024;
const LOOK_AGAIN: Duration = Duration::from_millis(2);

struct Change {
    bus: String,
    name: String,
    value: String,
    previous: String,
}

pub(crate) struct OnChange {
    /// For each reading, the value that the command knows of: the first, or the last that it was given.
    known: Vec<Option<String>>,
    changes: SyncSender<Change>,
    is_behind: bool,
    runner: JoinHandle<()>,
}

impl OnChange {
    /// The command gets `environment` besides each change.
    pub fn start(
        script: OsString,
        environment: Vec<(&'static str, OsString)>,
        readings: usize,
        stop: &Stop,
    ) -> Result<Self> {
        let (changes, queue) = mpsc::sync_channel(BACKLOG);
        let runner = Runner { script, environment, stop: stop.clone() };
        let runner = thread::Builder::new().spawn(move || runner.serve(&queue)).map_err(|cause| {
            Error::new(ErrorKind::Io, format!("cannot start a thread for --on-change: {cause}"))
        })?;
        Ok(Self { known: vec![None; readings], changes, is_behind: false, runner })
    }

    /// Never waits. A change that finds the queue full is offered again with the reading's next sample,
    /// so the command misses what lay between but always learns the latest value.
    pub fn note(&mut self, sample: &Sample, reading: &Reading) {
        let Ok(found) = &sample.outcome else { return };
        let known = self.known[sample.reading.0].get_or_insert_with(|| found.text.clone());
        if *known == found.text {
            return;
        }
        let change = Change {
            bus: reading.bus.clone(),
            name: reading.name.clone(),
            value: found.text.clone(),
            previous: known.clone(),
        };
        let is_behind = self.changes.try_send(change).is_err();
        if !is_behind {
            known.clone_from(&found.text);
        } else if !self.is_behind {
            log::warn!(
                "the --on-change command is {BACKLOG} changes behind; it will miss some until it catches up"
            );
        }
        self.is_behind = is_behind;
    }

    /// Waits for the changes that are queued, unless a stop is requested.
    pub fn finish(self) {
        drop(self.changes);
        let _ = self.runner.join();
    }
}

struct Runner {
    script: OsString,
    environment: Vec<(&'static str, OsString)>,
    stop: Stop,
}

impl Runner {
    fn serve(&self, queue: &Receiver<Change>) {
        let mut skipped = 0u64;
        for change in queue {
            if self.stop.check_grace().is_err() {
                skipped += 1;
                continue;
            }
            let (bus, name) = (&change.bus, &change.name);
            match self.command(&change).spawn().and_then(|child| self.wait_for(child)) {
                Ok(status) if status.success() => {}
                Ok(status) => log::error!("the --on-change command failed for {bus} {name} ({status})"),
                Err(cause) => {
                    log::error!("the --on-change command could not be run for {bus} {name}: {cause}")
                }
            }
        }
        if skipped > 0 {
            log::warn!("stopped before the --on-change command had run for {}", counted(skipped, "change"));
        }
    }

    fn command(&self, change: &Change) -> Command {
        let mut command = Command::new("sh");
        // Its output must not mix with our rows. Its own group lets us end all that it has started.
        command.arg("-c").arg(&self.script).stdin(Stdio::null()).stdout(io::stderr()).process_group(0);
        command.envs(self.environment.iter().cloned()).env_remove("MULTIDROP_MQTT_PASSWORD");
        for (variable, text) in [
            ("MULTIDROP_BUS", &change.bus),
            ("MULTIDROP_NAME", &change.name),
            ("MULTIDROP_VALUE", &change.value),
            ("MULTIDROP_PREVIOUS", &change.previous),
        ] {
            command.env(variable, printable(text));
        }
        command
    }

    /// After a stop request, the command gets a moment to end, then SIGTERM, and a second later SIGKILL.
    fn wait_for(&self, mut child: Child) -> io::Result<ExitStatus> {
        const LOOKS_AFTER_TERM: u32 = 500;
        let mut looks_since_stop = 0;
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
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
