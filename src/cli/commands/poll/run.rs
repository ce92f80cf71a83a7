//! A poller's life: its outputs are started, it is tended until it ends, and they are finished.

use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

use super::faults::Faults;
use super::rows::{self, Rows};
use super::watchdog::{self, Watchdog};
use super::{Args, Plan};
use crate::cli::handover::Handover;
use crate::cli::output::{self, ReaderGone};
use crate::cli::signals;
use crate::cli::status::{self, Status};
use crate::line::Stop;
use crate::mutex::lock;
#[cfg(feature = "mqtt")]
use crate::poll::outputs::mqtt::Publisher;
use crate::poll::outputs::{Hook, Metrics, MetricsFile, OnChange, OnFailure, RowQueue, Script, WhenFull};
use crate::poll::{Mode, Poller};
use crate::readings::{Loading, Site};
use crate::text::counted;
use crate::{Error, ErrorKind, Result};

pub(super) struct Run<'a> {
    args: &'a Args,
    mode: Mode,
    loading: Loading,
    poller: Poller,
    queue: Arc<RowQueue>,
    rows: Arc<Mutex<Rows>>,
    writer: JoinHandle<anyhow::Result<()>>,
    hooks: Vec<JoinHandle<()>>,
    metrics_file: Option<JoinHandle<Result<()>>>,
    #[cfg(feature = "mqtt")]
    publisher: Option<Publisher>,
}

impl<'a> Run<'a> {
    pub fn start(args: &'a Args, plan: Plan) -> anyhow::Result<Self> {
        let (mode, format, stop) = (plan.mode, args.format.chosen(), &plan.loading.stop);
        #[cfg(feature = "http")]
        let page = args.http.bind()?;
        guard_holds(&plan.site, mode, stop)?;
        let poller = Poller::new(plan.site, mode, stop)?;
        let (board, queue) = (&poller.board, Arc::default());
        board.add(Faults::default());
        let when_full = if plan.has_other_duties { WhenFull::Drop } else { WhenFull::Pause };
        let rows = board.add(Rows::new(format, args.changes, when_full, &queue));
        // A run that ends by itself finishes its other work, whatever happens to its rows.
        let outlasts_output = plan.has_other_duties && matches!(mode, Mode::Counted(_));
        let on_failure = if outlasts_output { Stop::default() } else { stop.clone() };
        let writer = rows::start_writer(format, &queue, stop, on_failure)?;

        let metrics = Metrics::new(board, &queue);
        let start_file = |path| MetricsFile::start(path, metrics.clone(), mode);
        let metrics_file = args.prometheus.as_deref().map(start_file).transpose()?;
        #[cfg(feature = "http")]
        page.map(|page| super::http::serve(page, board, metrics)).transpose()?;
        let mut hooks = Vec::new();
        let mut start_hook = |option, text: &std::ffi::OsString| -> anyhow::Result<Hook> {
            let environment = args.file.environment()?.into_iter().chain(args.panel.environment()).collect();
            // A stop of its own, since only a signal may cut the command short, and no closed pipe.
            let (hook, thread) =
                Script { option, text: text.clone(), environment, stop: signals::catch()? }.start()?;
            hooks.push(thread);
            Ok(hook)
        };
        if let Some(text) = &args.on_change {
            board.add(OnChange::new(start_hook("--on-change", text)?));
        }
        if let Some(text) = &args.on_failure {
            board.add(OnFailure::new(start_hook("--on-failure", text)?));
        }
        #[cfg(feature = "mqtt")]
        let publisher = plan.broker.map(|broker| args.mqtt.start(broker, &poller)).transpose()?;
        poller.start();
        Ok(Self {
            args,
            mode,
            loading: plan.loading,
            poller,
            queue,
            rows,
            writer,
            hooks,
            metrics_file,
            #[cfg(feature = "mqtt")]
            publisher,
        })
    }

    pub fn tend(&mut self) {
        watchdog::say_ready();
        let mut watchdog = Watchdog::from_environment();
        while self.poller.is_running_after(Stop::LOOK_EVERY) {
            output::offer_backlog();
            if let Some(watchdog) = &mut watchdog {
                watchdog.tend(&self.poller);
            }
            if signals::take_reload_request()
                && let Err(error) = self.reload()
            {
                output::complain(&error.and("the reload has changed nothing"));
            }
        }
    }

    fn reload(&mut self) -> Result<()> {
        let (path, earlier) = (self.args.file.path()?, self.poller.board.earlier());
        let (site, handover) =
            Handover::load_site(&path, &Loading { earlier: earlier.clone(), ..self.loading.clone() })?;
        let total = site.readings.len();
        let kept = site.readings.iter().filter(|reading| reading.id.0 < earlier.ids_used).count();
        guard_holds(&site, self.mode, &self.loading.stop)
            .map_err(|cause| Error::new(ErrorKind::Io, format!("{cause:#}")))?;
        self.poller.reload(site)?;
        if let Err(error) = handover.leave(self.args.handover.as_deref()) {
            output::complain(&error.and("it still holds the readings from before the reload"));
        }
        output::remark(format_args!(
            "reloaded {}: {}, {kept} unchanged",
            path.display(),
            counted(total, "reading")
        ));
        Ok(())
    }

    pub fn finish(self) -> anyhow::Result<Status> {
        let (board, mut failures) = (Arc::clone(&self.poller.board), Vec::new());
        if !self.poller.finish() {
            failures.push(Error::new(
                ErrorKind::Unknown,
                "the poller has ended, and not every value is known to be safe",
            ));
        }
        board.dismiss_listeners();
        self.queue.close();
        #[cfg(feature = "mqtt")]
        failures.extend(self.publisher.and_then(|publisher| publisher.finish(&self.loading.stop).err()));
        failures.extend(self.metrics_file.and_then(|thread| join(thread).err()));
        self.hooks.into_iter().for_each(join);
        let printed = join(self.writer);

        let is_reader_gone = printed.as_ref().is_err_and(anyhow::Error::is::<ReaderGone>);
        let (rows, lost) = (lock(&self.rows), self.queue.dropped() + self.queue.discard());
        if !is_reader_gone {
            output::remark(&rows.summary);
        }
        let mut status = Status::Done;
        // A service that is told to stop has not failed, whatever its readings did.
        let is_judged = matches!(self.mode, Mode::Counted(_)) && signals::caught().is_none();
        rows.first_failure.filter(|_| is_judged).into_iter().for_each(|kind| status.note(kind));
        if lost > 0 && !is_reader_gone {
            log::error!("{} in all had to be dropped, because nothing read them", counted(lost, "row"));
            is_judged.then(|| status.note(ErrorKind::Io));
        }
        for error in &failures {
            output::complain(error);
            status.note(error.kind());
        }
        status::until_stopped(printed).map(|()| status)
    }
}

/// A suspended poller would keep no `hold`, and would still seem to, so Ctrl-Z ends one that has any.
fn guard_holds(site: &Site, mode: Mode, stop: &Stop) -> anyhow::Result<()> {
    if mode == Mode::Keeping && site.readings.iter().any(|reading| reading.hold.is_some()) {
        signals::stop_instead_of_suspending(stop)?;
    }
    Ok(())
}

fn join<T>(thread: JoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause))
}
