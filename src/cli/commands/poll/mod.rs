//! `multidrop poll`.

use std::path::PathBuf;

use crate::cli::options::{self, FormatOptions};
use crate::cli::output::{self, Output, ReaderGone, Row, Subject};
use crate::cli::signals;
use crate::cli::status::{self, Status};
use crate::poll::{self, Label, Metrics, Plan, Tally};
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
  every = \"1s\"

Examples:
  multidrop poll plant.toml --check
  multidrop poll plant.toml --json --count 1
  multidrop poll plant.toml --prometheus plant.prom --count 1";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// A TOML file of buses and readings
    file: PathBuf,
    /// Check the file and stop, without opening any port
    #[arg(long)]
    check: bool,
    /// Stop after N samples of each reading
    #[arg(short = 'n', long, value_name = "N", value_parser = options::count)]
    count: Option<u64>,
    /// Keep the latest values in this file, for node_exporter's textfile collector
    #[arg(long, value_name = "FILE", value_parser = file::output_path)]
    prometheus: Option<PathBuf>,
    #[command(flatten)]
    format: FormatOptions,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let stop = signals::catch()?;
        let plan = Plan::load(&self.file, &stop)?;
        let labels = plan.labels.clone();
        if self.check {
            output::remark(format_args!(
                "{} is sound: {} on {}",
                self.file.display(),
                counted(labels.len(), "reading"),
                counted(plan.buses(), "port")
            ));
            return Ok(Status::Done);
        }
        let mut output = Output::new(self.format.chosen(), &["bus", "reading", "device"], &stop).timed(true);
        let (mut tally, mut status, mut metrics) = (Tally::default(), Status::Done, Metrics::default());
        let publish = |metrics: &Metrics| {
            self.prometheus.as_deref().map_or(Ok(()), |path| file::replace(path, &metrics.render(&labels)))
        };
        // An earlier run's values must not pass for this one's.
        publish(&metrics)?;
        let outcome = poll::run(plan, self.count, &stop, |sample, caught_up| {
            let Label { protocol, bus, name, device } = &labels[sample.reading];
            let subject = Subject::named(format!("{bus} {name}"))
                .with("bus", &**bus)
                .with("reading", &**name)
                .with("device", device.clone());
            tally.note(sample.outcome.as_ref().map(|_| sample.took).map_err(|error| error.kind()));
            sample.outcome.as_ref().err().into_iter().for_each(|error| status.note(error.kind()));
            metrics.note(&sample);
            if caught_up {
                publish(&metrics)?;
            }
            output.print(&Row {
                time: sample.at.timestamp(),
                protocol: Some(*protocol),
                subject: &subject,
                outcome: sample.outcome.as_ref(),
            })
        });
        if !outcome.as_ref().is_err_and(anyhow::Error::is::<ReaderGone>) {
            output::remark(&tally);
        }
        status::until_stopped(outcome)?;
        // A service that is told to stop has not failed, whatever its readings did.
        Ok(if stop.is_requested() { Status::Done } else { status })
    }
}
