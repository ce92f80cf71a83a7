//! `multidrop onewire`.

mod panel;
mod supervise;

use std::path::PathBuf;

use clap::Subcommand;

use crate::cli::options::BusOptions;
use crate::cli::output::{self, Progress, Subject};
use crate::cli::runner::Runner;
use crate::cli::status::Status;
use crate::line::Direction;
use crate::link::Echo;
use crate::onewire::{Family, Latch, Master, Rom, Search, State, Transaction, survey};
use crate::panel::{Registry, Store, authorize_switching};
use crate::protocol::Dialect;
use crate::report::Report;
use crate::session::{Port, Traffic};
use crate::text::number;
use crate::{Error, Protocol, Result};

const NOTES: &str = "\
Ids:
  An ID is 16 hex digits, any spelling of owfs, Linux, digitemp, Arduino or ESPHome, or a
  panel slot's number or name.

Retries:
  Reads get 4. A switch is never toggled again before it has been read and found unmoved.
  `raw` is never repeated.

Examples:
  multidrop onewire -s sim search
  multidrop onewire -s sim status
  multidrop onewire -s sim on 05E00432000000B0
  multidrop onewire -s sim raw --rom 28.5A1B2C000000 0xbe --read 9";

#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub(in crate::cli) struct Args {
    #[command(subcommand)]
    verb: Verb,
    /// The panel's file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration
    /// folder]
    #[arg(long, global = true, value_name = "FILE")]
    panel: Option<PathBuf>,
    #[command(flatten)]
    pub bus: BusOptions,
}

#[derive(clap::Args)]
struct Switches {
    /// Switches, by id, slot or name
    #[arg(value_name = "ID", required = true)]
    ids: Vec<String>,
}

#[derive(Subcommand)]
enum Verb {
    /// List the devices on the bus
    #[command(alias = "scan")]
    Search {
        /// Only switches that are on, and other chips that have an alarm
        #[arg(long)]
        active: bool,
        /// Only this family, in hex
        #[arg(long, value_name = "CODE")]
        family: Option<Family>,
    },
    /// Read the id of the only device on the bus
    ReadRom,
    /// Read every DS2405 switch
    Status,
    /// Read switches: the latch (on, off) and the pin (high, low)
    Get(Switches),
    /// Turn switches on, and print the state read back
    On(Switches),
    /// Turn switches off, and print the state read back
    Off(Switches),
    /// Toggle switches exactly once, and print the state read back
    #[command(visible_alias = "match")]
    Toggle(Switches),
    /// Reset the bus, write bytes, and read some, for any other chip
    Raw {
        /// Select this device first, with Match ROM; that toggles a DS2405
        #[arg(long, value_name = "ID")]
        rom: Option<String>,
        /// What to write; without --rom, it starts with a ROM command such as 0xcc
        bytes: Vec<String>,
        /// How many bytes to read afterwards
        #[arg(long, value_name = "N", default_value = "0", value_parser = |text: &str| number::within(text, 0..=Transaction::LIMIT))]
        read: usize,
    },
    /// Keep switches in numbered slots, under an operator key and a supervisor
    Panel(panel::Args),
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        self.refuse_what_does_not_apply()?;
        let store = Store::at(self.chosen_panel().as_deref());
        let change = |switches, act: fn(&mut Master, Rom) -> Result<State>| {
            self.each(&store, switches, self.for_switching(&store)?, |master, rom| {
                authorize_switching(&store, master, rom)?;
                act(master, rom)
            })
        };
        match &self.verb {
            &Verb::Search { active, family } => {
                self.runner()?.run(|runner| search(runner, Search { active, family }))
            }
            Verb::ReadRom => self.runner()?.run(|runner| {
                let rom = runner.attempt(&Subject::default(), Master::read_rom)?;
                rom.map_or(Ok(()), |rom| {
                    runner.show(&device(rom), &Report { text: Some(String::new()), ..family(rom) })
                })
            }),
            Verb::Status => self.runner()?.run(|runner| status(runner, &for_reading(&store))),
            Verb::Get(switches) => self.each(&store, switches, for_reading(&store), Master::get),
            Verb::On(switches) => change(switches, |master, rom| master.set(rom, Latch::On)),
            Verb::Off(switches) => change(switches, |master, rom| master.set(rom, Latch::Off)),
            Verb::Toggle(switches) => change(switches, Master::toggle),
            Verb::Raw { rom, bytes, read } => {
                self.raw(&store, rom.as_deref(), &self.bus.bytes(bytes)?, *read)
            }
            Verb::Panel(args) => args.run(&self, &store),
        }
    }

    pub fn chosen_panel(&self) -> Option<PathBuf> {
        self.panel
            .clone()
            .or_else(|| std::env::var_os("MULTIDROP_PANEL").filter(|path| !path.is_empty()).map(Into::into))
    }

    /// A mistyped `--panel` must not pass for a panel without a lock.
    fn for_switching(&self, store: &Store) -> Result<Registry> {
        if self.panel.is_some() { store.require() } else { store.load().map(Option::unwrap_or_default) }
    }

    fn refuse_what_does_not_apply(&self) -> Result<()> {
        let wiring = &self.bus.wiring;
        if self.bus.baud.is_some_and(|baud| baud != Protocol::OneWire.settings().framing.baud) {
            return Err(Error::request(
                "onewire stays at 9600 baud, because a DS2480B loses bytes at any other",
            ));
        }
        if wiring.echo == Echo::On || !(wiring.rts_lead + wiring.rts_hold).is_zero() {
            return Err(Error::request(
                "--echo on, --rts-lead and --rts-hold do not apply to onewire: a DS2480B has no echo, and RTS is its power",
            ));
        }
        Ok(())
    }

    pub fn port(&self) -> anyhow::Result<Port> {
        self.bus.port(&Dialect::of(Protocol::OneWire), Direction::Power, Traffic::OursOnly)
    }

    pub fn runner(&self) -> anyhow::Result<Runner<Master>> {
        Ok(Runner::new(&self.bus, Protocol::OneWire, self.port()?, |link| Ok(Master::new(link))))
    }

    fn each(
        &self,
        store: &Store,
        switches: &Switches,
        registry: Registry,
        act: impl Fn(&mut Master, Rom) -> Result<State>,
    ) -> anyhow::Result<Status> {
        let mut roms = Vec::new();
        for text in &switches.ids {
            // A switch named twice, in two spellings, must not be toggled twice.
            let rom = resolve(text, store)?.expect(Family::SWITCH)?;
            if !roms.contains(&rom) {
                roms.push(rom);
            }
        }
        self.runner()?.run(|runner| {
            runner.in_turn(&roms, |runner, &rom| {
                runner.sample(&subject(rom, &registry), |master| act(master, rom).map(Report::from))
            })
        })
    }

    fn raw(&self, store: &Store, rom: Option<&str>, bytes: &[u8], read: usize) -> anyhow::Result<Status> {
        let rom = rom.map(|text| resolve(text, store)).transpose()?;
        let transaction = Transaction::new(rom, bytes, read)?;
        if let Some(switch) = transaction.toggles() {
            self.for_switching(store)?;
            log::warn!("{switch} is a DS2405, so selecting it toggles it; `get` reads it without that");
        }
        let subject = Subject::default().with("id", rom.map(|rom| rom.to_string()));
        self.runner()?.run(|runner| {
            runner.sample(&subject, |master| {
                transaction.toggles().map_or(Ok(()), |switch| authorize_switching(store, master, switch))?;
                master
                    .transact(&transaction)
                    .map(|data| if read == 0 { Report::default() } else { Report::bytes(&data) })
            })
        })
    }
}

/// An id in any spelling, or a panel slot's number or name.
pub(super) fn resolve(text: &str, store: &Store) -> Result<Rom> {
    if Rom::is_spelled_like(text) {
        return text.parse();
    }
    match store.load()? {
        Some(registry) => Ok(registry.find(text)?.rom),
        None => text.parse::<Rom>().map_err(|error| {
            error.with_hint(format!(
                "slots and names need a panel, and there is none at {}",
                store.path().display()
            ))
        }),
    }
}

/// Reading always works, so a damaged panel file costs only the names.
fn for_reading(store: &Store) -> Registry {
    store.load().inspect_err(|error| log::warn!("{error}")).ok().flatten().unwrap_or_default()
}

/// A device by its id alone.
pub(super) fn device(rom: Rom) -> Subject {
    Subject::named(rom).with("id", rom.to_string())
}

fn subject(rom: Rom, registry: &Registry) -> Subject {
    registry
        .switch(rom)
        .map_or_else(|| device(rom), |switch| Subject { tail: None, ..panel::subject(switch) })
}

fn family(rom: Rom) -> Report {
    Report::text(rom.family().name().unwrap_or_default())
        .with("family", rom.family().to_string())
        .with("chip", rom.family().name())
}

fn search(runner: &mut Runner<Master>, search: Search) -> anyhow::Result<()> {
    let found = runner.attempt_in_steps(&Subject::default(), |session| {
        let mut progress = Progress::new("devices", None);
        survey::search(session, search, &mut |_| progress.advance(1))
    })?;
    if found.as_ref().is_some_and(Vec::is_empty) && search == Search::default() {
        output::remark("the adapter answers, but the bus is empty; check the cable beyond it");
    }
    found.into_iter().flatten().try_for_each(|rom| runner.show(&device(rom), &family(rom)))
}

fn status(runner: &mut Runner<Master>, registry: &Registry) -> anyhow::Result<()> {
    let registered: Vec<Rom> = registry.switches().iter().map(|switch| switch.rom).collect();
    let found = runner.attempt_in_steps(&Subject::default(), |session| {
        let mut progress = Progress::new("switches", None);
        survey::status(session, &registered, &mut |_| progress.advance(1))
    })?;
    let Some(mut states) = found else { return Ok(()) };
    states.sort_by_key(|&(rom, _)| registry.switch(rom).map_or(u16::MAX, |switch| switch.slot.0.into()));
    for &(rom, state) in &states {
        runner.show(&registry.switch(rom).map_or_else(|| device(rom), panel::subject), &state.into())?;
    }
    for missing in
        registry.switches().iter().filter(|switch| states.iter().all(|&(rom, _)| rom != switch.rom))
    {
        log::warn!("{} ({}) is missing from the bus", missing.place(), missing.rom);
    }
    Ok(())
}
