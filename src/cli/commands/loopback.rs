//! `multidrop loopback`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::checks::loopback::{Results, peer, plug};
use crate::checks::{Check, Outcome, junit};
use crate::cli::direction::DirectionOption;
use crate::cli::options::{FormatOptions, PortName, Wiring, explained, keyword};
use crate::cli::output::{Output, Row, Subject};
use crate::cli::signals;
use crate::cli::status::{self, Status};
use crate::line::{NinthBit, Settings};
use crate::report::Report;
use crate::session::{Target, Traffic};
use crate::sim::Scenario;
use crate::text::{Keyword, duration, file};
use crate::{Error, Protocol};

const NOTES: &str = "\
This sends every byte value and real frames. Take the adapter off any live bus first.

Examples:
  multidrop loopback -s sim
  multidrop loopback -s sim --junit results.xml";

#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    port: PortName,
    /// A second adapter, wired to the first, on which to play the devices
    #[arg(long, value_name = "PORT")]
    peer: Option<PathBuf>,
    /// Also write the results here, as JUnit XML
    #[arg(long, value_name = "FILE", value_parser = file::output_path)]
    junit: Option<PathBuf>,
    /// The timeout that the adapter must fit; by default, that of the other commands
    #[arg(long, value_name = "DUR", value_parser = explained(duration::parse))]
    timeout: Option<Duration>,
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

fn print(output: &mut Output, check: &Check) -> anyhow::Result<()> {
    let (word, detail) = (check.outcome.word(), check.outcome.detail());
    let subject = Subject::default().with("check", &*check.name).with("result", word);
    let report = Report::text(&detail).with("detail", &*detail);
    let row = Row {
        time: jiff::Timestamp::now(),
        protocol: Protocol::from_word(&check.group).ok(),
        subject: &subject,
        outcome: check.outcome.failure().map_or(Ok(&report), Err),
    };
    output.print_as(&row, Some(format!("{word:7}  {:7}  {:9}  {detail}", check.group, check.name)))
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let named = |name: &Path| Target::named(name, Protocol::Pbus, Traffic::OursOnly, Path::new(""));
        let target = match self.port.path()? {
            plug if plug == Path::new("sim") => {
                Target::Sim(Arc::new(Scenario::parse(Protocol::Pbus, "echo = true")?))
            }
            name => named(name)?,
        };
        let peer = self.peer.as_deref().map(named).transpose()?;
        if let Some(peer) = &peer
            && (peer.is_same_port(&target) || [peer, &target].iter().any(|end| matches!(end, Target::Sim(_))))
        {
            return Err(Error::request("--peer needs two different real ports").into());
        }
        let stop = signals::catch()?;
        let port = |target: &Target, protocol: Protocol| {
            let settings = Settings {
                direction: self.direction.direction,
                ninth_bit: self.ninth_bit,
                stop: stop.clone(),
                ..protocol.settings()
            };
            let mut port = self.wiring.port(target.clone(), settings);
            port.options.timeout = self.timeout;
            port
        };
        let mut output = Output::new(self.format.chosen(), &["check", "result"], &stop).deferring();
        let mut printed = Ok(());
        let mut show = |check: &Check| {
            if printed.is_ok() {
                printed = print(&mut output, check);
            }
        };
        let mut results = Results::new(&mut show);
        let ran = match &peer {
            None => plug::test(|protocol| port(&target, protocol), &mut results),
            Some(peer) => {
                peer::test(|protocol| [port(&target, protocol), port(peer, protocol)], &mut results)
            }
        };
        // A port that cannot be used is a result too, or CI would show an old report.
        if let Err(error) = ran {
            results.note(None, "open", Outcome::Failed(error.clone()))?;
            crate::cli::output::complain(&error);
        }
        let checks = results.checks;
        if let Some(path) = &self.junit {
            junit::write(path, "multidrop loopback", &checks)?;
        }
        status::until_stopped(printed.and_then(|()| output.finish()))?;
        Ok(checks
            .iter()
            .find_map(|check| check.outcome.failure())
            .map_or(Status::Done, |error| error.kind().into()))
    }
}
