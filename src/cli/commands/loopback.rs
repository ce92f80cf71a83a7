//! `multidrop loopback`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::checks::loopback::{peer, plug};
use crate::cli::direction::DirectionOption;
use crate::cli::findings::Findings;
use crate::cli::options::{FormatOptions, PortName, Wiring, explained, keyword};
use crate::cli::output::{Output, Subject};
use crate::cli::signals;
use crate::cli::status::Status;
use crate::line::{NinthBit, Settings};
use crate::session::{Target, Traffic};
use crate::sim::Scenario;
use crate::text::{duration, file};
use crate::{Error, Protocol};

const NAME_WIDTH: usize = "ninth-bit".len();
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
        let mut findings =
            Findings::new(Output::new(self.format.chosen(), &["check", "result"], &stop), NAME_WIDTH);
        findings.gather(&target.name(), &Subject::default(), &mut |results| match &peer {
            None => plug::test(|protocol| port(&target, protocol), results),
            Some(peer) => peer::test(|protocol| [port(&target, protocol), port(peer, protocol)], results),
        })?;
        findings.finish("multidrop loopback", self.junit.as_deref())
    }
}
