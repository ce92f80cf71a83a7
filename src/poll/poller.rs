//! One thread for each bus, so that a dead one never delays another.

use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver};
use std::{io, thread};

use super::orders::{Inbox, Orders};
use super::worker::Worker;
use crate::line::Stop;
use crate::line::tty::sys;
use crate::panel::Store;
use crate::readings::{Bus, Reading, Sample};
use crate::{Error, ErrorKind};

/// How many samples may wait for a slow reader before the buses wait too.
const BACKLOG: usize = 256;
const STACK: usize = 256 * 1024;
/// What must be left beside a new thread's stack, since a thread that cannot allocate aborts the program.
const ROOM_TO_WORK: usize = 8 * 1024 * 1024;

pub(crate) struct Poller {
    buses: Vec<(Bus, Inbox)>,
    /// Whose lock orders obey.
    panel: Store,
    stop: Stop,
}

/// Samples as they come.
pub(crate) struct Samples {
    channel: Receiver<Sample>,
    next: Option<Sample>,
}

impl Samples {
    /// Whether another can be had without waiting.
    pub fn has_more(&mut self) -> bool {
        if self.next.is_none() {
            self.next = self.channel.try_recv().ok();
        }
        self.next.is_some()
    }
}

impl Iterator for Samples {
    type Item = Sample;

    fn next(&mut self) -> Option<Sample> {
        self.next.take().or_else(|| self.channel.recv().ok())
    }
}

impl Poller {
    pub fn new(buses: Vec<Bus>, panel: Store, stop: &Stop) -> Self {
        Self {
            buses: buses.into_iter().map(|bus| (bus, Inbox::default())).collect(),
            panel,
            stop: stop.clone(),
        }
    }

    pub fn orders(&self) -> Orders {
        Orders(self.buses.iter().flat_map(|(bus, inbox)| bus.readings().map(|_| inbox.clone())).collect())
    }

    /// Polls while `consume` takes the samples. They end on a stop request, or when every reading has had
    /// `count`. If `consume` returns before that, a stop is requested.
    pub fn run<T>(
        self,
        readings: &[Reading],
        count: Option<u64>,
        consume: impl FnOnce(&mut Samples) -> T,
    ) -> crate::Result<T> {
        let (panel, stop, total) = (&self.panel, &self.stop, self.buses.len());
        sys::share_one_heap();
        // No bus is touched unless every bus has its thread.
        let all_started = &OnceLock::new();
        thread::scope(|scope| {
            let (sender, channel) = mpsc::sync_channel(BACKLOG);
            for (started, (bus, inbox)) in self.buses.into_iter().enumerate() {
                let worker = Worker { bus, readings, inbox, panel, samples: sender.clone(), stop };
                let work = move || {
                    if *all_started.wait() {
                        worker.serve(count);
                    }
                };
                let spawned = check_room()
                    .and_then(|()| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work));
                if let Err(cause) = spawned {
                    all_started.get_or_init(|| false);
                    return Err(no_thread(started, total, &cause));
                }
            }
            all_started.get_or_init(|| true);
            drop(sender);
            let mut samples = Samples { channel, next: None };
            let outcome = consume(&mut samples);
            if samples.has_more()
                || !matches!(samples.channel.try_recv(), Err(mpsc::TryRecvError::Disconnected))
            {
                stop.request();
            }
            Ok(outcome)
        })
    }
}

fn check_room() -> io::Result<()> {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(STACK + ROOM_TO_WORK)?;
    std::hint::black_box(&room);
    Ok(())
}

fn no_thread(started: usize, total: usize, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("only {started} of the {total} buses could get a thread: {cause}"))
        .with_hint(
            "allow more memory or more tasks (ulimit -v and -u), or split the file between several pollers",
        )
}
