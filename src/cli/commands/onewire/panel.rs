//! `multidrop onewire panel`.

use clap::Subcommand;

use super::supervise;
use crate::cli::commands::onewire;
use crate::cli::options::explained;
use crate::cli::output::{self, Output, Row, Subject};
use crate::cli::runner::Runner;
use crate::cli::signals;
use crate::cli::status::Status;
use crate::link::OverLink;
use crate::onewire::{Family, Master, Rom, Search};
use crate::panel::{Name, Registry, Slot, SlotCount, Store, Switch, authorize};
use crate::report::Report;
use crate::session::Target;
use crate::text::{Keyword, counted, join};
use crate::{Error, ErrorKind, Protocol, Result};

const NOTES: &str = "\
The lock:
  Once a key is enrolled, changes need it: on the bus while the command runs or, under a
  supervisor, touched to unlock. This is an interlock, not security: an id can be read and
  copied, and the file can be edited.

Examples:
  multidrop onewire --panel demo.toml panel init
  multidrop onewire --panel demo.toml -s sim panel add 0 05E00432000000B0 --name pump
  multidrop onewire --panel demo.toml -s sim on pump
  multidrop onewire --panel demo.toml -s sim panel save
  multidrop onewire --panel demo.toml panel list";

#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub(in crate::cli) struct Args {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Subcommand)]
enum Verb {
    /// Make an empty panel, or change the number of its slots
    Init {
        /// How many, up to 256 [default: 30]
        #[arg(long, value_name = "N")]
        slots: Option<SlotCount>,
    },
    /// Show the registered switches and the keys
    List,
    /// Register a switch
    Add {
        /// Its slot, from 0
        slot: Slot,
        /// Its id [default: the one unregistered switch on the bus]
        #[arg(value_parser = explained(str::parse::<Rom>))]
        id: Option<Rom>,
        /// A name to use in place of the id
        #[arg(long, value_parser = explained(str::parse::<Name>))]
        name: Option<Name>,
    },
    /// Take a switch out of the registry
    Remove {
        /// Its slot, name or id
        slot: String,
    },
    /// Enrol or remove an operator key
    #[command(subcommand)]
    Key(KeyVerb),
    /// Record each switch's present state as the wanted one
    Save,
    /// Put each switch in its saved state
    Restore,
    /// Supervise: watch the bus, the keys and the switches, and restore after an outage
    Run,
}

#[derive(Subcommand)]
enum KeyVerb {
    /// Enrol a key, which locks the panel
    Add {
        /// Its id [default: the one key on the bus that is not enrolled]
        #[arg(value_parser = explained(str::parse::<Rom>))]
        id: Option<Rom>,
    },
    /// Remove a key; without any, the panel is open
    Remove {
        /// Its id
        #[arg(value_parser = explained(str::parse::<Rom>))]
        id: Rom,
    },
}

/// What a change of the registry needs from the bus.
enum Wanted {
    Nothing,
    /// A device that the user named, which should be there.
    Named(Rom),
    /// The only one of its family that the registry does not know.
    Newcomer(Family),
}

impl Args {
    pub fn run(&self, bus: &onewire::Args, store: &Store) -> anyhow::Result<Status> {
        let wanted = |id: Option<Rom>, family| {
            id.map_or(Ok(Wanted::Newcomer(family)), |rom| rom.expect(family).map(Wanted::Named))
        };
        let writes = matches!(self.verb, Verb::Add { .. } | Verb::Remove { .. } | Verb::Key(_) | Verb::Save);
        if writes && bus.chosen_panel().is_none() && bus.bus.port.path().is_ok_and(Target::names_a_simulator)
        {
            log::warn!(
                "the bus is simulated, but the panel is your own, {}; --panel names another",
                store.path().display()
            );
        }
        match &self.verb {
            Verb::Init { slots } => {
                let registry = store.update(&signals::catch()?, |registry| {
                    registry.resize(slots.unwrap_or(registry.slots())).map(|()| registry.clone())
                })?;
                output::remark(format_args!(
                    "{} has {}, {} in use",
                    store.path().display(),
                    counted(registry.slots().0, "slot"),
                    registry.switches().len()
                ));
                Ok(Status::Done)
            }
            Verb::List => list(bus, &store.require()?),
            &Verb::Add { slot, id, ref name } => {
                store.load()?.unwrap_or_default().check_vacancy(slot, name.as_ref())?;
                change(bus, store, wanted(id, Family::SWITCH)?, |registry, rom| {
                    let switch = rom.map(|rom| Switch { slot, rom, name: name.clone(), saved: None });
                    switch.map(|switch| registry.add(switch.clone()).map(|()| subject(&switch))).transpose()
                })
            }
            Verb::Remove { slot } => {
                let (registry, rom) = (store.require()?, onewire::resolve(slot, store)?);
                registry.switch(rom).ok_or_else(|| Error::request(format!("{rom} is not registered")))?;
                change(bus, store, Wanted::Nothing, |registry, _| {
                    registry.remove(rom);
                    Ok(None)
                })
            }
            &Verb::Key(KeyVerb::Add { id }) => {
                change(bus, store, wanted(id, Family::KEY)?, |registry, rom| {
                    rom.map(|key| registry.enrol(key).map(|()| key_subject(key))).transpose()
                })
            }
            &Verb::Key(KeyVerb::Remove { id }) => {
                change(bus, store, Wanted::Nothing, |registry, _| registry.revoke(id).map(|()| None))
            }
            Verb::Save => {
                store.require()?;
                bus.runner()?.run(|runner| save(runner, store))
            }
            Verb::Restore => {
                store.require()?;
                bus.runner()?.run(|runner| restore(runner, store))
            }
            Verb::Run => supervise::run(bus, store),
        }
    }
}

pub(super) fn subject(switch: &Switch) -> Subject {
    Subject { tail: Some(switch.place()), ..onewire::device(switch.rom) }
        .with("slot", switch.slot.0)
        .with("name", switch.name.as_ref().map(Name::to_string))
}

fn key_subject(key: Rom) -> Subject {
    Subject { tail: Some("key".to_owned()), ..onewire::device(key) }.with("key", true)
}

/// Prints rows that needed no bus.
fn print(bus: &onewire::Args, rows: impl IntoIterator<Item = (Subject, Report)>) -> anyhow::Result<Status> {
    let mut output =
        Output::new(bus.bus.format.chosen(), output::columns(Protocol::OneWire), &Default::default());
    for (subject, report) in rows {
        output.print(&Row {
            time: jiff::Timestamp::now(),
            protocol: Some(Protocol::OneWire),
            subject: &subject,
            outcome: Ok(&report),
        })?;
    }
    output.finish().map(|()| Status::Done)
}

fn list(bus: &onewire::Args, registry: &Registry) -> anyhow::Result<Status> {
    let switches = registry.switches().iter().map(|switch| {
        let saved = switch.saved.map(Keyword::word);
        (subject(switch), Report::text(format!("saved={}", saved.unwrap_or("none"))).with("saved", saved))
    });
    print(bus, switches.chain(registry.keys().iter().map(|&key| (key_subject(key), Report::text("")))))
}

/// Changes the registry if the lock allows. The port is used only if one is given or needed.
fn change(
    bus: &onewire::Args,
    store: &Store,
    wanted: Wanted,
    edit: impl Fn(&mut Registry, Option<Rom>) -> Result<Option<Subject>>,
) -> anyhow::Result<Status> {
    let named = if let Wanted::Named(rom) = wanted { Some(rom) } else { None };
    let mut rehearsal = store.load()?.unwrap_or_default();
    let needs_port = matches!(wanted, Wanted::Newcomer(_))
        || (bus.bus.port.is_given() && (named.is_some() || !rehearsal.keys().is_empty()));
    edit(&mut rehearsal, named)?;
    if !store.path().exists() {
        output::remark(format_args!("starting a new panel in {}", store.path().display()));
    }
    if !needs_port {
        let added = store.update(&signals::catch()?, |registry| {
            authorize(store, registry, None).and_then(|()| edit(registry, named))
        })?;
        return print(bus, added.map(|subject| (subject, Report::text(""))));
    }
    bus.runner()?.run(|runner| {
        let added = runner.attempt(&Subject::default(), |master| {
            store.update(&master.link().stop().clone(), |registry| {
                authorize(store, registry, Some(master))?;
                let rom = match wanted {
                    Wanted::Newcomer(family) => Some(newcomer(master, registry, family)?),
                    Wanted::Named(rom) if !master.is_present(rom)? => {
                        log::warn!("{rom} is not on the bus now; check the id");
                        named
                    }
                    _ => named,
                };
                edit(registry, rom)
            })
        })?;
        added.flatten().map_or(Ok(()), |subject| runner.show(&subject, &Report::text("")))
    })
}

fn newcomer(master: &mut Master, registry: &Registry, family: Family) -> Result<Rom> {
    let mut found = master.search(Search::of(family), |_| {})?;
    found.retain(|&rom| registry.switch(rom).is_none() && !registry.keys().contains(&rom));
    let kind = family.name().unwrap_or_default();
    match found[..] {
        [rom] => Ok(rom),
        [] => Err(Error::new(ErrorKind::Silence, format!("no new {kind} is on the bus"))
            .with_hint("connect it, or give its id")),
        _ => Err(Error::request(format!(
            "there is more than one new {kind} on the bus: {}",
            join(&found, ", ")
        ))
        .with_hint("give the id of the one that you mean")),
    }
}

fn authorized_registry(runner: &mut Runner<Master>, store: &Store) -> anyhow::Result<Registry> {
    let registry = runner.attempt(&Subject::default(), |master| {
        let registry = store.require()?;
        authorize(store, &registry, Some(master)).map(|()| registry)
    })?;
    Ok(registry.unwrap_or_default())
}

/// A switch that cannot be read keeps its old saved state.
fn save(runner: &mut Runner<Master>, store: &Store) -> anyhow::Result<()> {
    let mut states = Vec::new();
    let registry = authorized_registry(runner, store)?;
    runner.in_turn(registry.switches(), |runner, switch| {
        let state = runner.attempt(&subject(switch), |master| master.get(switch.rom))?;
        states.extend(state.map(|state| (switch.clone(), state)));
        Ok(())
    })?;
    store.update(runner.session.stop(), |registry| {
        states.iter().for_each(|(switch, state)| registry.save(switch.rom, state.latch));
        Ok(())
    })?;
    states.iter().try_for_each(|(switch, state)| runner.show(&subject(switch), &(*state).into()))
}

fn restore(runner: &mut Runner<Master>, store: &Store) -> anyhow::Result<()> {
    let registry = authorized_registry(runner, store)?;
    runner.in_turn(registry.switches(), |runner, switch| {
        let Some(saved) = switch.saved else {
            output::remark(format_args!("{} has no saved state, and was left alone", switch.place()));
            return Ok(());
        };
        runner.sample(&subject(switch), |master| master.set(switch.rom, saved).map(Report::from))
    })
}
