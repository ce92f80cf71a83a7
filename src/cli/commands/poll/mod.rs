//! `multidrop poll`.

#[cfg(feature = "mqtt")]
mod mqtt;

use std::ffi::OsString;
use std::path::PathBuf;

use crate::cli::named::{self, FileOptions, PanelOption};
use crate::cli::options::{self, FormatOptions};
use crate::cli::output::{self, Format, Output, ReaderGone, Row, Subject};
use crate::cli::signals;
use crate::cli::status::{self, Status};
use crate::line::Stop;
use crate::line::net::ends_in_tcp_port;
use crate::poll::{MetricsFile, OnChange, Poller, Summary};
use crate::readings::{BareThermometers, Reading, Sample, Site, Timing};
use crate::text::{counted, file};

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
pub(in crate::cli) struct Args {
    /// The file of buses and readings; the same as --file
    #[arg(value_name = "FILE", conflicts_with = "file")]
    path: Option<PathBuf>,
    #[command(flatten)]
    file: FileOptions,
    /// Check the file and stop, without opening any port
    #[arg(long)]
    check: bool,
    /// Stop after N samples of each reading
    #[arg(short = 'n', long, value_name = "N", value_parser = options::count)]
    count: Option<u64>,
    /// Keep the latest values in this file, for node_exporter's textfile collector
    #[arg(long, value_name = "FILE", value_parser = file::output_path)]
    prometheus: Option<PathBuf>,
    /// Run this with `sh -c` for each change of a value, with MULTIDROP_BUS, MULTIDROP_NAME,
    /// MULTIDROP_VALUE and MULTIDROP_PREVIOUS set
    #[arg(long, value_name = "COMMAND")]
    on_change: Option<OsString>,
    #[command(flatten)]
    panel: PanelOption,
    /// Print a reading only when it differs from the last one printed
    #[arg(long, help_heading = options::OUTPUT)]
    changes: bool,
    #[command(flatten)]
    format: FormatOptions,
    #[cfg(feature = "mqtt")]
    #[command(flatten)]
    mqtt: mqtt::MqttOptions,
}

impl Args {
    pub fn run(mut self) -> anyhow::Result<Status> {
        self.file.file = self.path.take().or(self.file.file);
        let stop = signals::catch()?;
        let Site { buses, readings } = self.load(&stop)?;
        #[cfg(feature = "mqtt")]
        let broker = self.mqtt.broker()?;
        self.warn_of_surprises(&readings);
        if self.check {
            let (path, ports) = (self.file.path()?, counted(buses.len(), "port"));
            output::remark(format_args!(
                "{} is sound: {} on {ports}",
                path.display(),
                counted(readings.len(), "reading")
            ));
            return Ok(Status::Done);
        }
        let poller = Poller::new(buses, self.panel.store()?, &stop);
        let mut sinks = self.sinks(&readings, &stop)?;
        #[cfg(feature = "mqtt")]
        if let Some(broker) = broker {
            sinks.publisher = Some(self.mqtt.start(broker, &readings, &poller)?);
        }
        let printed = poller.run(&readings, self.count, |samples| {
            while let Some(sample) = samples.next() {
                sinks.take(&sample, &readings[sample.reading.0], samples.has_more())?;
            }
            anyhow::Ok(())
        })?;
        sinks.finish(printed, &stop)
    }

    fn warn_of_surprises(&self, readings: &[Reading]) {
        if let Some(bare) = readings.iter().find(|reading| reading.is_bare_thermometer) {
            output::remark(format_args!(
                "the rows of {} say only whether it is present; for degrees, give it read = \"temperature\"",
                bare.name
            ));
        }
        if self.on_change.is_some() && self.count == Some(1) {
            log::warn!("--on-change never runs with --count 1, since a run's first sample is no change");
        }
        if let Some(path) = self.prometheus.as_deref().filter(|path| ends_in_tcp_port(path)) {
            let name = path.display();
            log::warn!("--prometheus serves no port; it writes the file {name}, for node_exporter to read");
        }
    }

    fn sinks<'a>(&self, readings: &'a [Reading], stop: &Stop) -> anyhow::Result<Sinks<'a>> {
        let open_metrics = if self.count.is_some() { MetricsFile::of_whole_sets } else { MetricsFile::live };
        let start_command = |script| self.start_command(script, readings.len());
        Ok(Sinks {
            output: Output::new(self.format.chosen(), &named::COLUMNS[..3], stop)
                .timed(true)
                .only_changes(self.changes),
            metrics: self.prometheus.as_deref().map(|path| open_metrics(path, readings)).transpose()?,
            on_change: self.on_change.clone().map(start_command).transpose()?,
            #[cfg(feature = "mqtt")]
            publisher: None,
            outlasts_output: self.count.is_some() && self.has_other_sinks(),
            summary: Summary::default(),
            status: Status::Done,
        })
    }

    fn start_command(&self, script: OsString, readings: usize) -> anyhow::Result<OnChange> {
        let environment = self.file.environment()?.into_iter().chain(self.panel.environment()).collect();
        // A stop of its own, since only a signal may cut the command short, and no closed pipe.
        Ok(OnChange::start(script, environment, readings, &signals::catch()?)?)
    }

    /// Whether samples go anywhere but into rows.
    fn has_other_sinks(&self) -> bool {
        #[cfg(feature = "mqtt")]
        if self.mqtt.is_wanted() {
            return true;
        }
        self.prometheus.is_some() || self.on_change.is_some()
    }

    fn load(&self, stop: &Stop) -> crate::Result<Site> {
        let mut loading = self.file.loading(Timing::Scheduled, stop)?;
        if self.format.chosen() != Format::Json && !self.has_other_sinks() {
            loading.bare_thermometers = BareThermometers::Presence;
        }
        Site::load(&self.file.path()?, &loading)
    }
}

/// The places that samples go.
struct Sinks<'a> {
    output: Output,
    metrics: Option<MetricsFile<'a>>,
    on_change: Option<OnChange>,
    #[cfg(feature = "mqtt")]
    publisher: Option<crate::poll::mqtt::Publisher>,
    /// A run that ends by itself finishes its other work, whatever happens to its rows.
    outlasts_output: bool,
    summary: Summary,
    status: Status,
}

impl Sinks<'_> {
    /// Fails if the output does.
    fn take(&mut self, sample: &Sample, reading: &Reading, more_are_waiting: bool) -> anyhow::Result<()> {
        #[cfg(feature = "mqtt")]
        if let Some(publisher) = &self.publisher {
            publisher.note(sample);
        }
        if let Some(on_change) = &mut self.on_change {
            on_change.note(sample, reading);
        }
        if !(reading.is_bare_thermometer && reading.meaning.is_typed()) {
            return self.record(sample, reading, reading.meaning.unit.as_deref(), more_are_waiting);
        }
        self.record(&sample.as_presence(), reading, None, more_are_waiting)
    }

    fn record(
        &mut self,
        sample: &Sample,
        reading: &Reading,
        unit: Option<&str>,
        more_are_waiting: bool,
    ) -> anyhow::Result<()> {
        self.summary.note(sample.outcome.as_ref().map(|_| sample.took).map_err(|error| error.kind()));
        if let Err(error) = &sample.outcome {
            self.status.note(error.kind());
        }
        if let Some(metrics) = &mut self.metrics {
            metrics.note(sample);
            if !more_are_waiting {
                metrics.publish();
            }
        }
        let subject = Subject {
            name: Some(format!("{} {}", reading.bus, reading.name)),
            tail: unit.filter(|_| sample.outcome.is_ok()).map(str::to_owned),
            ..named::subject(reading)
        };
        let outcome = sample.outcome.as_ref().map(|found| &found.report);
        let row =
            Row { time: sample.at.timestamp(), protocol: Some(reading.protocol), subject: &subject, outcome };
        if self.outlasts_output { self.output.queue(&row) } else { self.output.print(&row) }
    }

    fn finish(mut self, printed: anyhow::Result<()>, stop: &Stop) -> anyhow::Result<Status> {
        #[cfg(feature = "mqtt")]
        if let Some(Err(error)) = self.publisher.map(|publisher| publisher.finish(stop)) {
            output::complain(&error);
            self.status.note(error.kind());
        }
        if let Some(on_change) = self.on_change {
            on_change.finish();
        }
        let printed = printed.and_then(|()| self.output.finish());
        if !printed.as_ref().is_err_and(anyhow::Error::is::<ReaderGone>) {
            output::remark(&self.summary);
        }
        // A service that is told to stop has not failed, whatever its readings did.
        if stop.is_requested() {
            self.status = Status::Done;
        }
        if let Some(mut metrics) = self.metrics {
            metrics.publish();
            metrics.check()?;
        }
        status::until_stopped(printed).map(|()| self.status)
    }
}
