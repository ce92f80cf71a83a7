//! `multidrop poll`.

#[cfg(feature = "mqtt")]
mod mqtt;

use std::ffi::OsString;
use std::path::PathBuf;

use crate::cli::named::{self, FILE_VARIABLE, FileOptions, PanelOption};
use crate::cli::options::{self, FormatOptions};
use crate::cli::output::{self, Output, ReaderGone, Row, Subject};
use crate::cli::signals;
use crate::cli::status::{self, Status};
use crate::line::Stop;
use crate::plant::{Plant, Reading, Sample, Timing};
use crate::poll::{MetricsFile, OnChange, Poller, Tally};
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
        let Plant { buses, readings } = self.file.load(Timing::Scheduled, &stop)?;
        #[cfg(feature = "mqtt")]
        let broker = self.mqtt.broker()?;
        if let Some(bare) = readings.iter().find(|reading| reading.is_bare_thermometer) {
            output::remark(format_args!(
                "the rows of {} say only whether it is present; for degrees, give it read = \"temperature\"",
                bare.name
            ));
        }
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

    fn sinks<'a>(&self, readings: &'a [Reading], stop: &Stop) -> crate::Result<Sinks<'a>> {
        let open_metrics = if self.count.is_some() { MetricsFile::of_whole_sets } else { MetricsFile::live };
        let start_command = |script| OnChange::start(script, self.environment()?, readings.len(), stop);
        Ok(Sinks {
            output: Output::new(self.format.chosen(), &named::COLUMNS[..3], stop)
                .timed(true)
                .only_changes(self.changes),
            metrics: self.prometheus.as_deref().map(|path| open_metrics(path, readings)).transpose()?,
            on_change: self.on_change.clone().map(start_command).transpose()?,
            #[cfg(feature = "mqtt")]
            publisher: None,
            tally: Tally::default(),
            status: Status::Done,
        })
    }

    /// Lets the command call `multidrop set` without naming the file again. Not with `-s`, since the
    /// file alone would lead it from a rehearsal to the real ports.
    fn environment(&self) -> crate::Result<Vec<(&'static str, OsString)>> {
        let is_wanted = self.file.ports.is_empty() && std::env::var_os(FILE_VARIABLE).is_none();
        let path = std::path::absolute(self.file.path()?).ok().filter(|_| is_wanted);
        Ok(path.map(|path| (FILE_VARIABLE, path.into())).into_iter().collect())
    }
}

/// The places that samples go.
struct Sinks<'a> {
    output: Output,
    metrics: Option<MetricsFile<'a>>,
    on_change: Option<OnChange>,
    #[cfg(feature = "mqtt")]
    publisher: Option<crate::poll::mqtt::Publisher>,
    tally: Tally,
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
        if !reading.is_bare_thermometer {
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
        self.tally.note(sample.outcome.as_ref().map(|_| sample.took).map_err(|error| error.kind()));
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
        self.output.print(&Row {
            time: sample.at.timestamp(),
            protocol: Some(reading.protocol),
            subject: &subject,
            outcome,
        })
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
        if !printed.as_ref().is_err_and(anyhow::Error::is::<ReaderGone>) {
            output::remark(&self.tally);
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
