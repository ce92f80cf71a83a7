//! `multidrop init`.

use std::path::Path;

use crate::cli::direction::DirectionOption;
use crate::cli::options::{BusOptions, keyword};
use crate::cli::output::{Format, Output};
use crate::cli::status::Status;
use crate::isr::{Check, Style, Table};
use crate::line::{Direction, NinthBit};
use crate::link::{Link, OverLink};
use crate::onewire::{AdapterKind, Cable};
use crate::protocol::Dialect;
use crate::readings::draft::Draft;
use crate::session::{Port, Session, Target, Traffic};
use crate::text::Keyword;
use crate::{Error, ErrorKind, Protocol, Result, an10250, isr, pbus};

const EXAMPLES: &str = "\
The file goes to standard output, with the options that you gave. Nothing in it is writable.
If no device answers, nothing is printed and the status is 3.

Examples:
  multidrop init pbus -s sim
  multidrop init onewire -s sim > buses.toml";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_args(|arg| if OF_NO_USE.contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg }))]
pub(in crate::cli) struct Args {
    /// Which kind of bus to scan
    #[arg(value_parser = keyword::<Protocol>(), ignore_case = true)]
    protocol: Protocol,
    /// ISR: the CRC table, as for `multidrop isr`
    #[arg(long, value_name = "TABLE")]
    crc: Option<String>,
    /// ISR: how the table is applied
    #[arg(long, value_name = "STYLE", value_parser = keyword::<Style>(), ignore_case = true)]
    crc_style: Option<Style>,
    /// AN10250: how the ninth bit is carried
    #[arg(long, value_name = "HOW", value_parser = keyword::<NinthBit>(), ignore_case = true)]
    ninth_bit: Option<NinthBit>,
    /// 1-Wire: the kind of adapter
    #[arg(long, value_name = "KIND", value_parser = keyword::<AdapterKind>(), ignore_case = true)]
    adapter: Option<AdapterKind>,
    /// 1-Wire: the length of bus that a DS2480B's timing is to suit
    #[arg(long, value_name = "LENGTH", value_parser = keyword::<Cable>(), ignore_case = true)]
    cable: Option<Cable>,
    #[command(flatten)]
    bus: BusOptions,
    #[command(flatten)]
    direction: DirectionOption,
}

const OF_NO_USE: [&str; 8] = ["every", "count", "changes", "format", "json", "no_header", "hex", "strict"];

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        if self.bus.repeats() || self.bus.format.chosen() != Format::Text {
            return Err(Error::request(
                "`init` scans once and prints TOML, so --every, --count and --format do not apply",
            )
            .into());
        }
        let keys = self.keys()?;
        let table = self.crc.as_deref().map(|text| Table::named(text, Path::new(""))).transpose()?;
        let check = Check { table: table.unwrap_or_default(), style: self.crc_style.unwrap_or_default() };
        let dialect = self.bus.dialect(Dialect { check: check.clone(), ..Dialect::of(self.protocol) });
        let direction =
            if self.protocol.profile().has_adapter { Direction::Power } else { self.direction.direction };
        let mut port = self.bus.port(&dialect, direction, Traffic::OursOnly)?;
        port.settings.ninth_bit = self.ninth_bit.unwrap_or_default();

        let mut output = Output::new(Format::Text, &[], &port.settings.stop);
        let mut draft = Draft::new(self.protocol, &keys);
        match self.protocol {
            Protocol::Pbus => {
                scan(port, |link| Ok(pbus::Master::new(link)), |master| draft.scan_pbus(master))
            }
            Protocol::Isr => {
                scan(port, move |link| isr::Master::new(link, check.clone()), |master| draft.scan_isr(master))
            }
            Protocol::An10250 => {
                scan(port, |link| Ok(an10250::Sender::new(link)), |sender| draft.scan_an10250(sender))
            }
            Protocol::OneWire => {
                let hardware = port.fit(self.adapter, self.cable)?;
                scan(port, hardware.connector(), |master| draft.scan_onewire(master))
            }
        }?;
        output.write(draft.finish().ok_or_else(nobody)?.as_bytes())?;
        Ok(Status::Done)
    }

    /// The file's keys for the options that were given. Fails on one that the protocol lacks.
    fn keys(&self) -> Result<Vec<(&'static str, String)>> {
        let (protocol, direction) = (self.protocol, self.direction.direction);
        let crc = self
            .crc
            .as_deref()
            .map(|crc| if Path::new(crc).exists() { absolute(crc) } else { crc.to_owned() });
        let specific = [
            ("direction", (direction != Direction::Auto).then(|| direction.to_string())),
            ("crc", crc),
            ("crc-style", self.crc_style.map(|style| style.word().to_owned())),
            ("adapter", self.adapter.map(|kind| kind.word().to_owned())),
            ("cable", self.cable.map(|cable| cable.word().to_owned())),
            ("ninth-bit", self.ninth_bit.map(|how| how.word().to_owned())),
        ];
        let mut keys = vec![("port", self.port_for_the_file()?)];
        for (key, value) in self.bus.as_keys().into_iter().chain(specific) {
            if value.is_some() && !protocol.takes(key) {
                return Err(Error::request(format!("--{key} does not apply to {protocol}")));
            }
            keys.extend(value.map(|value| (key, value)));
        }
        Ok(keys)
    }

    /// A path in a file counts from the file's folder, which we do not know.
    fn port_for_the_file(&self) -> Result<String> {
        let path = self.bus.port.path()?;
        let name = path.to_string_lossy();
        Ok(
            match (
                name.strip_prefix("sim:"),
                Target::named(path, self.protocol, Traffic::OursOnly, Path::new(""))?,
            ) {
                (Some(scenario), _) => format!("sim:{}", absolute(scenario)),
                (None, Target::Tty(_)) => absolute(&name),
                (None, _) => name.into_owned(),
            },
        )
    }
}

fn scan<M: OverLink>(
    port: Port,
    connect: impl FnMut(Link) -> Result<M> + Send + 'static,
    scan: impl FnOnce(&mut M) -> Result<()>,
) -> Result<()> {
    let mut session = Session::new(port, connect);
    session.run(scan)?;
    session.close()
}

fn absolute(path: &str) -> String {
    std::path::absolute(path).map_or(path.to_owned(), |path| path.to_string_lossy().into_owned())
}

fn nobody() -> Error {
    Error::new(ErrorKind::Silence, "no device answered, so there is nothing to name")
        .with_hint("check the wiring, the power and --baud")
}
