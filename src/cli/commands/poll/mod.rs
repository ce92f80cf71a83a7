//! `multidrop poll`.

mod faults;
#[cfg(feature = "http")]
mod http;
#[cfg(feature = "mqtt")]
mod mqtt;
mod rows;
mod watchdog;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

use self::faults::Faults;
use self::rows::Rows;
use self::watchdog::Watchdog;
use crate::cli::named::{FileOptions, PanelOption};
use crate::cli::options::FormatOptions;
use crate::cli::output::{Format, ReaderGone, Status};
use crate::cli::tracing::{Tracer, TrafficOptions};
use crate::cli::{options, output, signals};
use crate::line::Stop;
use crate::line::net::ends_in_tcp_port;
use crate::os::file;
use crate::os::threads::lock;
#[cfg(feature = "mqtt")]
use crate::poll::sinks::mqtt::Publisher;
use crate::poll::sinks::{Hook, Metrics, MetricsFile, OnChange, OnFailure, RowQueue, Script, WhenFull};
use crate::poll::{Listener, Mode, Poller};
use crate::readings::handover::Handover;
use crate::readings::{Loading, Purpose, Reading, Site};
use crate::text;
use crate::text::{counted, duration};
use crate::{Error, ErrorKind, Result, readings};

const EXAMPLES: &str = "\
The file:
  [[bus]]
  name = \"plant\"
  protocol = \"pbus\"
  port = \"sim\"

  [[bus.reading]]
  name = \"door\"
  device = 5
  read = \"porta\"
  bit = 0
  labels = [\"closed\", \"open\"]
  every = \"1s\"

Examples:
  multidrop poll plant.toml --check
  multidrop poll plant.toml --json --count 1
  multidrop poll plant.toml --prometheus plant.prom --count 1
  multidrop poll plant.toml --count 2 --on-change 'echo \"$MULTIDROP_NAME is $MULTIDROP_VALUE\"'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The file of buses and readings; the same as --file
    #[arg(value_name = "FILE", conflicts_with = "file")]
    path: Option<PathBuf>,
    #[command(flatten)]
    file: FileOptions,
    /// Check the file and the options, and stop without opening any port
    #[arg(long)]
    check: bool,
    /// Stop after N samples of each reading; events are taken for N periods
    #[arg(short = 'n', long, value_name = "N", value_parser = options::count)]
    count: Option<u64>,
    /// Keep the latest values in this file, for node_exporter's textfile collector
    #[arg(long, value_name = "FILE", value_parser = file::output_path)]
    prometheus: Option<PathBuf>,
    #[cfg(feature = "http")]
    #[command(flatten)]
    http: http::HttpOption,
    /// Run this with `sh -c` for each change of a value and each event, with MULTIDROP_BUS, MULTIDROP_NAME,
    /// MULTIDROP_VALUE and MULTIDROP_PREVIOUS set
    #[arg(long, value_name = "COMMAND")]
    on_change: Option<OsString>,
    /// Run this likewise when a reading or its return to a safe value begins to fail, with MULTIDROP_ERROR
    /// and MULTIDROP_MESSAGE set
    #[arg(long, value_name = "COMMAND")]
    on_failure: Option<OsString>,
    /// Read the file again on SIGHUP, instead of ending
    #[arg(long)]
    reload: bool,
    /// Keep a copy of the readings and ports in use in this file, for `set --safe --handover`
    #[arg(long, value_name = "FILE", value_parser = file::output_path)]
    handover: Option<PathBuf>,
    #[command(flatten)]
    panel: PanelOption,
    /// Print a reading only when it differs from the last one printed
    #[arg(long, help_heading = options::OUTPUT)]
    changes: bool,
    #[command(flatten)]
    format: FormatOptions,
    #[command(flatten)]
    traffic: TrafficOptions,
    #[cfg(feature = "mqtt")]
    #[command(flatten)]
    mqtt: mqtt::MqttOptions,
}

/// The options and the file, resolved and checked. No port has been opened yet.
struct Plan {
    mode: Mode,
    /// Whether samples go anywhere but into rows.
    has_other_duties: bool,
    loading: Loading,
    site: Site,
    tracer: Tracer,
    #[cfg(feature = "mqtt")]
    broker: Option<crate::poll::sinks::mqtt::Broker>,
}

impl Args {
    pub fn run(mut self) -> anyhow::Result<Status> {
        self.file.file = self.path.take().or(self.file.file);
        if self.reload {
            signals::reload_on_hangup()?;
        }
        let plan = self.plan()?;
        self.warn_of_surprises(&plan.site.readings);
        if self.check {
            #[cfg(feature = "mqtt")]
            self.mqtt.discovery().warn_of_dropped_classes(&plan.site.readings);
            show_safe_values(&plan.site);
            let (readings, ports) =
                (counted(plan.site.readings.len(), "reading"), counted(plan.site.buses.len(), "port"));
            let failing = plan.site.readings.iter().filter(|reading| reading.is_likely_to_fail());
            let verdict = match text::join(failing.map(|reading| &reading.name), ", ") {
                names if names.is_empty() => format!("is sound: {readings} on {ports}"),
                names => format!("has {readings} on {ports}, but these are likely to fail: {names}"),
            };
            output::remark(format_args!("{} {verdict}", self.file.path()?.display()));
            return Ok(Status::Done);
        }
        let mut run = Run::start(&self, plan)?;
        run.supervise();
        run.finish()
    }

    fn plan(&self) -> anyhow::Result<Plan> {
        let has_other_duties = self.has_other_duties();
        let shows_only_presence = !has_other_duties && self.format.chosen() != Format::Json;
        let purpose = if shows_only_presence { Purpose::PlainRows } else { Purpose::Lasting };
        let loading =
            Loading { panel: Some(self.panel.store()?), ..self.file.loading(purpose, &signals::catch()?)? };
        let (mut site, handover) = Handover::load_site(&self.file.path()?, &loading)?;
        // Write the handover at once, so that safe values follow even a poller that cannot start.
        handover.write(self.handover_place())?;
        let mut tracer = Tracer::new(&self.traffic);
        if self.check {
            tracer.check(&site.buses)?;
        } else {
            tracer.attach(&mut site.buses)?;
        }
        let plan = Plan {
            tracer,
            mode: self.count.map_or(Mode::Keeping, Mode::Counted),
            has_other_duties,
            site,
            loading,
            #[cfg(feature = "mqtt")]
            broker: self.mqtt.broker()?,
        };
        self.prometheus.as_deref().map_or(Ok(()), file::check_replaceable)?;
        Ok(plan)
    }

    /// Only a keeper hands over. Any other run would overwrite what the service has left.
    fn handover_place(&self) -> Option<&Path> {
        self.handover.as_deref().filter(|_| !self.check && self.count.is_none())
    }

    fn has_other_duties(&self) -> bool {
        #[cfg(feature = "http")]
        if self.http.is_wanted() {
            return true;
        }
        self.takes_commands()
            || self.prometheus.is_some()
            || self.on_change.is_some()
            || self.on_failure.is_some()
    }

    fn takes_commands(&self) -> bool {
        #[cfg(feature = "mqtt")]
        if self.mqtt.is_wanted() {
            return true;
        }
        false
    }

    fn warn_of_surprises(&self, readings: &[Arc<Reading>]) {
        #[cfg(feature = "http")]
        self.http.warn_of_exposure();
        let bare = readings.iter().filter(|reading| reading.is_bare_thermometer).map(|reading| &reading.name);
        let bare = text::join(bare, ", ");
        if !bare.is_empty() {
            log::warn!(
                "the rows of {bare} say only whether it is present; for degrees, give it read = \"temperature\""
            );
        }
        readings.iter().for_each(|reading| reading.warn_of_bare_bit());
        for (sent, other) in readings::zeroed_pairs(readings) {
            log::warn!(
                "setting {} sends zeros in the place of {}; if both are in one packet, give that one a `safe` value, and it keeps its own",
                sent.name,
                other.name
            );
        }
        if self.handover.is_some() && self.count.is_some() {
            log::warn!("--handover is not written with --count, since such a run keeps no safe values");
        }
        if self.on_change.is_some()
            && self.count == Some(1)
            && !readings.iter().any(|reading| reading.is_events())
        {
            log::warn!("--on-change never runs with --count 1, since a run's first sample is no change");
        }
        if let Some(path) = self.prometheus.as_deref().filter(|path| ends_in_tcp_port(path)) {
            let name = path.display();
            log::warn!("--prometheus serves no port; it writes the file {name}, for node_exporter to read");
        }
    }
}

/// A poller with its sinks, from their start to their end.
pub(super) struct Run<'a> {
    args: &'a Args,
    mode: Mode,
    loading: Loading,
    tracer: Tracer,
    poller: Poller,
    queue: Arc<RowQueue>,
    rows: Arc<Mutex<Rows>>,
    writer: rows::Writer,
    hooks: Vec<JoinHandle<()>>,
    /// The listeners that feed the hooks. A hook ends once its listener is dropped.
    hook_listeners: Vec<Arc<Mutex<dyn Listener>>>,
    metrics_file: Option<JoinHandle<Result<()>>>,
    #[cfg(feature = "mqtt")]
    publisher: Option<Publisher>,
}

impl<'a> Run<'a> {
    fn start(args: &'a Args, plan: Plan) -> anyhow::Result<Self> {
        let (mode, format, stop) = (plan.mode, args.format.chosen(), &plan.loading.stop);
        #[cfg(feature = "http")]
        let page = args.http.bind(args.handover.is_some() || watchdog::is_managed())?;
        refuse_suspending(args, &plan.site, stop)?;
        let poller = Poller::new(plan.site, mode, stop)?;
        let (board, queue) = (&poller.board, Arc::default());
        board.add(Faults::default());
        let when_full = if plan.has_other_duties { WhenFull::Drop } else { WhenFull::Pause };
        let rows = board.add(Rows::new(format, args.changes, mode, when_full, &queue));
        // A run with `--count` finishes its other work, whatever happens to its rows.
        let ignores_output_failure = plan.has_other_duties && matches!(mode, Mode::Counted(_));
        let on_failure = if ignores_output_failure { Stop::default() } else { stop.clone() };
        let writer = rows::start_writer(format, &queue, stop, on_failure)?;

        let metrics = Metrics::new(board, &queue);
        let start_file = |path| MetricsFile::start(path, metrics.clone(), mode);
        let metrics_file = args.prometheus.as_deref().map(start_file).transpose()?;
        #[cfg(feature = "http")]
        page.map(|page| http::serve(page, board, metrics)).transpose()?;
        let (mut hooks, mut hook_listeners) = (Vec::new(), Vec::<Arc<Mutex<dyn Listener>>>::new());
        let mut start_hook = |option, text: &std::ffi::OsString| -> anyhow::Result<Hook> {
            let environment = args.file.environment()?.into_iter().chain(args.panel.environment()).collect();
            // The hook has its own stop, since only a signal may cut it short, and not a closed pipe.
            let (hook, thread) =
                Script { option, text: text.clone(), environment, stop: signals::catch()? }.start()?;
            hooks.push(thread);
            Ok(hook)
        };
        if let Some(text) = &args.on_change {
            hook_listeners.push(board.add(OnChange::new(start_hook("--on-change", text)?)));
        }
        if let Some(text) = &args.on_failure {
            hook_listeners.push(board.add(OnFailure::new(start_hook("--on-failure", text)?)));
        }
        #[cfg(feature = "mqtt")]
        let publisher = plan.broker.map(|broker| args.mqtt.start(broker, &poller)).transpose()?;
        poller.start();
        Ok(Self {
            args,
            mode,
            loading: plan.loading,
            tracer: plan.tracer,
            poller,
            queue,
            rows,
            writer,
            hooks,
            hook_listeners,
            metrics_file,
            #[cfg(feature = "mqtt")]
            publisher,
        })
    }

    pub fn supervise(&mut self) {
        watchdog::say_ready();
        let mut watchdog = Watchdog::from_environment();
        while self.poller.is_running_after(Stop::CHECK_INTERVAL) {
            output::offer_backlog();
            if let Some(watchdog) = &mut watchdog {
                watchdog.supervise(&self.poller);
            }
            if signals::take_reload_request() {
                let refusal = self.reload().err();
                self.poller.board.note_reload(refusal.as_ref());
                if let Some(error) = refusal {
                    output::complain(&error.and("the reload has changed nothing"));
                }
            }
        }
    }

    fn reload(&mut self) -> Result<()> {
        let (path, earlier) = (self.args.file.path()?, self.poller.board.earlier());
        let (mut site, handover) =
            Handover::load_site(&path, &Loading { earlier: earlier.clone(), ..self.loading.clone() })?;
        let total = site.readings.len();
        let kept = site.readings.iter().filter(|reading| reading.id.0 < earlier.ids_used).count();
        refuse_suspending(self.args, &site, &self.loading.stop)
            .map_err(|cause| Error::new(ErrorKind::Io, format!("{cause:#}")))?;
        self.tracer.attach(&mut site.buses)?;
        self.poller.reload(site)?;
        if let Err(error) = handover.write(self.args.handover_place()) {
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
        // A hook may set a value, so the safe values come only after the last one has ended.
        self.poller.end_polling();
        self.hook_listeners.into_iter().for_each(|listener| board.remove(&listener));
        self.hooks.into_iter().for_each(join);
        if !self.poller.finish() {
            failures.push(Error::new(
                ErrorKind::Unknown,
                "the poller has ended, and not every value is known to be safe",
            ));
        }
        board.drop_listeners();
        self.queue.close();
        #[cfg(feature = "mqtt")]
        failures.extend(self.publisher.and_then(|publisher| publisher.finish(&self.loading.stop).err()));
        failures.extend(self.metrics_file.and_then(|thread| join(thread).err()));
        failures.extend(self.tracer.finish().err());
        let (mut output, printed) = join(self.writer);

        let is_reader_gone = printed.as_ref().is_err_and(anyhow::Error::is::<ReaderGone>);
        let (rows, lost) = (lock(&self.rows), self.queue.dropped() + self.queue.discard());
        if !is_reader_gone {
            output::remark(&rows.summary);
        }

        // A service that is told to stop has not failed, whatever its readings did.
        let is_judged = matches!(self.mode, Mode::Counted(_)) && signals::caught().is_none();
        if is_judged && let Some(kind) = rows.first_failure {
            output.note_failure(kind);
        }
        if lost > 0 && !is_reader_gone {
            log::error!("{} in all had to be dropped, because nothing read them", counted(lost, "row"));
            if is_judged {
                output.note_failure(ErrorKind::Io);
            }
        }
        for entry in board.entries().iter().filter(|entry| entry.losses.get() > 0) {
            let Reading { bus, name, .. } = &*entry.reading;
            log::error!("{bus} {name}: {} in all may have been lost", counted(entry.losses.get(), "event"));
        }
        for error in &failures {
            output.fail(error);
        }
        output::ok_if_stopped(printed).map(|()| output.status())
    }
}

/// Makes Ctrl-Z end a poller that may have returns to make, for a `hold` or a timed command. A suspended poller
/// would make none, but would still seem to.
fn refuse_suspending(args: &Args, site: &Site, stop: &Stop) -> anyhow::Result<()> {
    let may_be_timed =
        |reading: &Arc<Reading>| reading.hold.is_some() || reading.writable && args.takes_commands();
    if args.count.is_none() && site.readings.iter().any(may_be_timed) {
        signals::stop_instead_of_suspending(stop)?;
    }
    Ok(())
}

/// Says what each safe value is in its reading's own words, so that the user can see one that is the wrong way round.
fn show_safe_values(site: &Site) {
    for reading in &site.readings {
        let Some(safe) = &reading.safe else { continue };
        let (name, value) = (site.name_of(reading), reading.meaning.show(safe.word(&reading.meaning)));
        let hold =
            reading.hold.map_or(String::new(), |hold| format!(", with a hold of {}", duration::spell(hold)));
        output::remark(format_args!("{name}: its safe value is {value}{hold}"));
    }
}

fn join<T>(thread: JoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause))
}
