//! `multidrop pbus`, and the `pbus` program.

use clap::Subcommand;

use crate::cli::direction::DirectionOption;
use crate::cli::monitor;
use crate::cli::options::{BusOptions, Devices, explained};
use crate::cli::runner::Runner;
use crate::cli::status::Status;
use crate::pbus::{Address, Command, Master, Register, Request};
use crate::protocol::Dialect;
use crate::report::Report;
use crate::session::Traffic;
use crate::{Error, Protocol, Result};

const NOTES: &str = "\
Retries:
  The library commands and the porta and trisa verbs are safe to repeat, and get 2 retries.
  Any other -c is sent once. With --retries, it is sent again only if the node shows that it
  never ran. That cannot protect a command that runs without answering, or that answers RECHO.

Examples:
  pbus -s sim -d 5 -c 94
  pbus -s sim -d 5 -c 95 5 10 15 20 25
  pbus -s sim -d 5,6 porta
  pbus -s sim scan
  pbus -s sim -d 5 stats --every 100ms --count 3 --json";

#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub(in crate::cli) struct Args {
    #[command(subcommand)]
    verb: Option<Verb>,
    /// Send this command and print the reply's code and data: a number such as 94 or 0x5e, or cver,
    /// cping, cnoop, clast, cstat, cres, porta or trisa
    #[arg(short, long, value_name = "CODE", value_parser = explained(str::parse::<Command>))]
    command: Option<Command>,
    /// Up to 15 data bytes for -c
    #[arg(value_name = "BYTES")]
    data: Vec<String>,
    #[command(flatten)]
    devices: Devices,
    #[command(flatten)]
    bus: BusOptions,
    #[command(flatten)]
    direction: DirectionOption,
}

#[derive(Subcommand)]
enum Verb {
    /// Read a node's version
    Version,
    /// Check that a node is there, and that it echoes data
    Ping {
        /// Up to 15 bytes
        bytes: Vec<String>,
    },
    /// Have a node do nothing but answer
    Noop,
    /// Read a node's last reply again
    Last,
    /// Read a node's counters
    Stats,
    /// Set a node's counters to zero
    ResetStats,
    /// Read or set the pins of port A
    Porta {
        /// What to set them to
        value: Option<String>,
    },
    /// Read or set the directions of port A; a 1 is an input
    Trisa {
        /// What to set them to
        value: Option<String>,
    },
    /// List the nodes on the bus
    Scan,
    /// Explain the traffic on the bus, without ever sending
    Monitor,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let dialect = self.bus.dialect(Dialect::of(Protocol::Pbus));
        let runner = || {
            let port = self.bus.port(&dialect, self.direction.direction, Traffic::OursOnly)?;
            anyhow::Ok(Runner::new(&self.bus, Protocol::Pbus, port, |link| Ok(Master::new(link))))
        };
        let each = |ask: &dyn Fn(&mut Master, Address) -> Result<Report>| {
            let nodes = self.devices.required()?;
            runner()?.each(&nodes, ask)
        };
        let register = |register, value: &Option<String>| match self.bus.bytes(value.as_slice())?[..] {
            [] if value.is_none() => each(&|master, node| master.read(node, register).map(Report::register)),
            [value] => each(&|master, node| master.write(node, register, value).map(Report::from)),
            _ => Err(Error::request("the value is one byte").into()),
        };
        let verb = match (&self.verb, self.command, self.data.first()) {
            (Some(verb), None, None) => verb,
            (None, Some(command), _) => {
                let request = Request::new(command, &self.bus.bytes(&self.data)?)?;
                return each(&|master, node| master.run(node, &request).map(Report::from));
            }
            (Some(_), Some(_), _) => return Err(Error::request("give either -c or a verb, not both").into()),
            (_, None, word) => return Err(no_command(word).into()),
        };
        match verb {
            Verb::Version => each(&|master, node| master.version(node).map(Report::from)),
            Verb::Ping { bytes } => {
                let data = self.bus.bytes(bytes)?;
                Request::new(Command::CPING, &data)?;
                each(&|master, node| ping(master, node, &data))
            }
            Verb::Noop => each(&|master, node| master.noop(node).map(Report::from)),
            Verb::Last => each(&|master, node| master.last(node).map(Report::from)),
            Verb::Stats => each(&|master, node| master.stats(node).map(Report::from)),
            Verb::ResetStats => each(&|master, node| master.reset_stats(node).map(Report::from)),
            Verb::Porta { value } => register(Register::PortA, value),
            Verb::Trisa { value } => register(Register::TrisA, value),
            Verb::Scan => {
                let nodes = self.devices.or_all(Address::all())?;
                runner()?.scan(&nodes, |master, node| Ok(master.probe(node)?.map(Report::from)))
            }
            Verb::Monitor => monitor::run(
                &self.bus,
                &dialect,
                self.bus.port(&dialect, self.direction.direction, Traffic::Others)?,
            ),
        }
    }
}

fn ping(master: &mut Master, node: Address, data: &[u8]) -> Result<Report> {
    let echoed = master.ping(node, data)?;
    if echoed != data {
        log::warn!("node {node} answered without the data, as old nodes do");
    }
    Ok(Report::ping(&echoed))
}

fn no_command(word: Option<&String>) -> Error {
    Error::request(
        word.map_or("no command given".to_owned(), |word| {
            format!("`{word}` is not a verb, and data needs -c")
        }),
    )
    .with_hint(
        "give -c CODE, or one of: version, ping, noop, last, stats, reset-stats, porta, trisa, scan, monitor",
    )
}
