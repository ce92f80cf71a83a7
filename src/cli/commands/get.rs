//! `multidrop get`.

use crate::cli::named::{self, FileOptions};
use crate::cli::options::FormatOptions;
use crate::cli::output::{Output, Row, Subject};
use crate::cli::signals;
use crate::cli::status::{self, Status};

const EXAMPLES: &str = "\
One name prints its value alone. Otherwise each line is NAME VALUE [UNIT]. A reading that fails
prints no value, and the status is that of the first failure.

Examples:
  multidrop init onewire -s sim > buses.toml
  multidrop get -f buses.toml
  multidrop get -f buses.toml switch-1 --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// READING, or BUS.READING where two buses have the same [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    #[command(flatten)]
    file: FileOptions,
    #[command(flatten)]
    format: FormatOptions,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let stop = signals::catch()?;
        let (mut site, wanted) = self.file.select(&self.names, &stop)?;
        let samples = site.take_once(&wanted);
        let mut output = Output::new(self.format.chosen(), named::COLUMNS, &stop).deferring();
        let mut status = Status::Done;
        for sample in samples {
            let (reading, name) = (&site.readings[sample.reading.0], site.name_of(sample.reading));
            let mut subject = named::subject(reading);
            let outcome =
                sample.outcome.map(|found| found.into_shown_report()).map_err(|error| error.about(&name));
            if self.names.len() != 1 {
                subject = Subject { name: Some(name), tail: reading.meaning.unit.clone(), ..subject };
            }
            if let Err(error) = &outcome {
                status.note(error.kind());
            }
            let time = sample.at.timestamp();
            output.queue(&Row {
                time,
                protocol: Some(reading.protocol),
                subject: &subject,
                outcome: outcome.as_ref(),
            })?;
        }
        status::unless_reader_gone(output.finish())?;
        Ok(status)
    }
}
