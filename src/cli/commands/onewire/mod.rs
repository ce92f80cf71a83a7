//! `multidrop onewire`.

mod get;
mod options;
mod panel;
pub(crate) mod panel_run;
pub(crate) mod panel_status;
mod raw;
mod rows;
mod search;
mod switches;
mod temp;

use clap::Subcommand;

use self::options::OneWireOptions;
use self::switches::Switches;
use crate::Protocol;
use crate::cli::options::hide_unless_taken_by;
use crate::cli::output::Status;
use crate::onewire::Latch;
use crate::panel::Change;

const NOTES: &str = "\
Ids:
  An ID is 16 hex digits, any spelling of owfs, Linux, digitemp, Arduino or ESPHome, or a
  panel slot's number or name. A channel is ID/A or ID/B (DS2413, DS2406), or ID/0 to ID/7
  (DS2408). A quantity is ID/temperature, ID/vad, ID/vdd or ID/humidity (DS2438), or ID/A
  or ID/B (DS2423).

Retries:
  Reads get 4. A DS2405 is never toggled again before it has been read and found unmoved.
  `raw` is never repeated.

Examples:
  multidrop onewire -s sim search
  multidrop onewire -s sim temp
  multidrop onewire -s sim status
  multidrop onewire -s sim on 05E00432000000B0
  multidrop onewire -s sim raw --rom 28.5A1B2C000000 0xbe --read 9";

#[derive(clap::Args)]
#[command(after_help = NOTES, mut_args(hide_unless_taken_by(Protocol::OneWire)))]
pub(crate) struct Args {
    #[command(subcommand)]
    verb: Verb,
    #[command(flatten)]
    bus: OneWireOptions,
}

#[derive(Subcommand)]
enum Verb {
    /// List the devices on the bus
    #[command(alias = "scan")]
    Search(search::Args),
    /// Read the id of the only device on the bus
    ReadRom,
    /// Read thermometers
    Temp(temp::Args),
    /// Read every switch
    Status,
    /// Read switches: the latch (on, off) and the pin (high, low). Or read sensors and counters
    Get(get::Args),
    /// Turn switches on, and print the state read back
    On(Switches),
    /// Turn switches off, and print the state read back
    Off(Switches),
    /// Toggle switches exactly once, and print the state read back
    #[command(visible_alias = "match")]
    Toggle(Switches),
    /// Reset the bus, write bytes, and read some, for any other chip
    Raw(raw::Args),
    /// Keep switches in numbered slots, under an operator key and a supervisor
    Panel(panel::Args),
}

impl Verb {
    fn typed_ids(&self) -> Vec<String> {
        match self {
            Self::Search(_) | Self::ReadRom | Self::Status => Vec::new(),
            Self::Temp(args) => args.ids.iter().map(|typed| typed.text.clone()).collect(),
            Self::Get(args) => args.ids.clone(),
            Self::On(switches) | Self::Off(switches) | Self::Toggle(switches) => switches.ids.clone(),
            Self::Raw(args) => Vec::from_iter(args.rom.clone()),
            Self::Panel(args) => Vec::from_iter(args.typed_id().cloned()),
        }
    }
}

impl Args {
    pub fn run(mut self) -> anyhow::Result<Status> {
        self.bus.typed_ids = self.verb.typed_ids();
        let bus = &self.bus;
        bus.refuse_what_does_not_apply()?;
        match &self.verb {
            Verb::Search(args) => args.run(bus),
            Verb::ReadRom => search::read_rom(bus),
            Verb::Temp(args) => args.run(bus),
            Verb::Status => switches::status(bus),
            Verb::Get(args) => args.run(bus),
            Verb::On(switches) => switches.change(bus, Change::To(Latch::On)),
            Verb::Off(switches) => switches.change(bus, Change::To(Latch::Off)),
            Verb::Toggle(switches) => switches.change(bus, Change::Toggle),
            Verb::Raw(args) => args.run(bus),
            Verb::Panel(args) => args.run(bus),
        }
    }
}
