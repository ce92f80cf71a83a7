//! `multidrop set`.

use crate::cli::named::{self, FileOptions, PanelOption};
use crate::cli::options::FormatOptions;
use crate::cli::output::{self, Output, Row};
use crate::cli::signals;
use crate::cli::status::{self, Status};
use crate::readings::{Timing, Written};

const EXAMPLES: &str = "\
Only a reading with writable = true can be set. The value is checked first, sent at most once, and
read back. If it reads back differently, that is printed and the status is 4.

The file:
  [[bus]]
  name = \"plant\"
  protocol = \"pbus\"
  port = \"sim\"

  [[bus.reading]]
  name = \"lamp\"
  device = 5
  read = \"porta\"
  bit = 4
  labels = [\"dark\", \"lit\"]
  writable = true

Examples:
  multidrop set -f plant.toml lamp on
  multidrop set -f plant.toml lamp dark --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// READING, or BUS.READING where two buses have the same
    name: String,
    /// A number, a label, or on or off for a bit or a switch
    #[arg(allow_negative_numbers = true)]
    value: String,
    #[command(flatten)]
    file: FileOptions,
    #[command(flatten)]
    panel: PanelOption,
    #[command(flatten)]
    format: FormatOptions,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let stop = signals::catch()?;
        let mut site = self.file.load(Timing::Once, &stop)?;
        let id = site.find(&self.name)?;
        let (setting, panel) = (site.readings[id.0].setting(&self.value)?, self.panel.store()?);
        let time = jiff::Timestamp::now();
        let Written { read_back, outcome } = site.set(id, &setting, &panel);

        let reading = &site.readings[id.0];
        let mut subject = named::subject(reading);
        let line = read_back.as_ref().map(|found| found.text.clone());
        let report = read_back.map(|found| found.into_shown_report()).unwrap_or_default();
        let outcome = outcome.map_err(|error| error.about(&self.name));
        if let Err(error) = &outcome {
            output::complain(error);
            subject.labels.extend(report.json());
        }
        let row = Row {
            time,
            protocol: Some(reading.protocol),
            subject: &subject,
            outcome: outcome.as_ref().map(|()| &report),
        };
        let printed = Output::new(self.format.chosen(), named::COLUMNS, &stop).print_as(&row, line);
        match outcome {
            Ok(()) => status::unless_reader_gone(printed).map(|()| Status::Done),
            Err(error) => Ok(error.kind().into()),
        }
    }
}
