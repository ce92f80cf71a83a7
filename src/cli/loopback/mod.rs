//! `multidrop loopback`.

mod junit;
mod peer;
mod plug;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::options::{DirectionOption, FormatOptions, PortName, Wiring, keyword};
use super::output::{Output, Row, Subject};
use super::signals;
use super::status::Status;
use crate::line::{NinthBit, Settings};
use crate::report::Report;
use crate::session::{Target, Traffic};
use crate::sim::Scenario;
use crate::text::{Keyword, file};
use crate::{Error, ErrorKind, Protocol};

const NOTES: &str = "\
This sends every byte value and real frames. Take the adapter off any live bus first.

Examples:
  multidrop loopback -s sim
  multidrop loopback -s sim --junit results.xml";

#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub(super) struct Args {
    #[command(flatten)]
    port: PortName,
    /// A second adapter, wired to the first, on which to play the devices
    #[arg(long, value_name = "PORT")]
    peer: Option<PathBuf>,
    /// Also write the results here, as JUnit XML
    #[arg(long, value_name = "FILE", value_parser = file::output_path)]
    junit: Option<PathBuf>,
    /// How the ninth bit is carried
    #[arg(long, value_name = "HOW", default_value = "auto", value_parser = keyword::<NinthBit>(), ignore_case = true)]
    ninth_bit: NinthBit,
    #[command(flatten)]
    direction: DirectionOption,
    #[command(flatten)]
    wiring: Wiring,
    #[command(flatten)]
    format: FormatOptions,
}

#[derive(Clone, Debug)]
enum Outcome {
    Passed(String),
    /// With the reason why this port cannot do it.
    Skipped(String),
    Failed(Error),
}

impl Outcome {
    fn failure(&self) -> Option<&Error> {
        if let Self::Failed(error) = self { Some(error) } else { None }
    }
}

impl From<crate::Result<String>> for Outcome {
    fn from(result: crate::Result<String>) -> Self {
        result.map_or_else(Self::Failed, Self::Passed)
    }
}

#[derive(Clone, Debug)]
struct Check {
    /// `None` for one that is about the port.
    protocol: Option<Protocol>,
    name: &'static str,
    outcome: Outcome,
}

/// The checks so far, printed as they come.
struct Results {
    output: Output,
    checks: Vec<Check>,
}

impl Results {
    fn note(
        &mut self,
        protocol: Option<Protocol>,
        name: &'static str,
        outcome: Outcome,
    ) -> anyhow::Result<()> {
        let (word, detail) = match &outcome {
            Outcome::Passed(detail) => ("passed", detail.clone()),
            Outcome::Skipped(reason) => ("skipped", reason.clone()),
            Outcome::Failed(error) if error.kind() == ErrorKind::Interrupted => {
                return Err(error.clone().into());
            }
            Outcome::Failed(error) => ("failed", error.on_one_line()),
        };
        let (subject, report) = (
            Subject::default().with("check", name).with("result", word),
            Report::text(&detail).with("detail", &*detail),
        );
        let row = Row {
            time: jiff::Timestamp::now(),
            protocol,
            subject: &subject,
            outcome: outcome.failure().map_or(Ok(&report), Err),
        };
        self.output.print_as(
            &row,
            Some(format!("{word:7}  {:7}  {name:9}  {detail}", protocol.map_or("port", Keyword::word))),
        )?;
        self.checks.push(Check { protocol, name, outcome });
        Ok(())
    }

    fn status(&self) -> Status {
        self.checks
            .iter()
            .find_map(|check| check.outcome.failure())
            .map_or(Status::Done, |error| error.kind().into())
    }
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let target = match self.port.path()? {
            plug if plug == Path::new("sim") => {
                Target::Sim(Arc::new(Scenario::parse(Protocol::Pbus, "echo = true")?))
            }
            name => Target::named(name, Protocol::Pbus, Traffic::OursOnly, Path::new(""))?,
        };
        let stop = signals::catch()?;
        let port = |target: &Target, protocol: Protocol| {
            let settings = Settings {
                direction: self.direction.direction,
                ninth_bit: self.ninth_bit,
                stop: stop.clone(),
                ..protocol.settings()
            };
            self.wiring.port(target.clone(), settings)
        };
        let mut results = Results {
            output: Output::new(self.format.chosen(), &["check", "result"], &stop),
            checks: Vec::new(),
        };
        let ran = match (&self.peer, &target) {
            (None, _) => plug::test(|protocol| port(&target, protocol), &mut results),
            (Some(peer), Target::Tty(path)) if file::resolve(peer) != file::resolve(path) => peer::test(
                |protocol| [port(&target, protocol), port(&Target::Tty(peer.clone()), protocol)],
                &mut results,
            ),
            (Some(_), _) => return Err(Error::request("--peer needs two different real ports").into()),
        };
        // A port that cannot be used is a result too, or CI would show an old report.
        if let Err(error) = ran {
            let error: Error = error.downcast()?;
            results.note(None, "open", Outcome::Failed(error.clone()))?;
            super::output::complain(&error);
        }
        if let Some(path) = &self.junit {
            std::fs::write(path, junit::render(&results.checks))
                .map_err(|cause| file::unwritable(path, &cause))?;
        }
        Ok(results.status())
    }
}
