//! `multidrop onewire panel`.

use std::cell::Cell;

use clap::Subcommand;

use super::options::{OneWireOptions, Typed, typed};
use super::rows::{device, registered};
use super::{panel_run, panel_status};
use crate::cli::options::explained;
use crate::cli::output::{Printer, Row, Status, Subject};
use crate::cli::runner::Runner;
use crate::cli::{output, signals};
use crate::link::OverLink;
use crate::onewire::{Family, Master, Rom, SwitchId, switches};
use crate::outputs::Intent;
use crate::panel::{Name, Named, Registry, Slot, SlotCount, Store, Switch, authorize, new_key, new_switch};
use crate::report::Report;
use crate::session::Target;
use crate::text::{Keyword, counted};
use crate::{Error, Protocol, Result};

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
  multidrop onewire --panel demo.toml -s sim panel status
  multidrop onewire --panel demo.toml panel list";

#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub(super) struct Args {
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
    /// Show the lock, the supervisor, and each switch's live and saved state
    Status,
    /// Register a switch
    Add {
        /// Its slot, from 0
        slot: Slot,
        /// Its id, with the channel if it has one [default: the one unregistered switch on the bus]
        #[arg(value_parser = typed(str::parse::<SwitchId>))]
        id: Option<Typed<SwitchId>>,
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
        #[arg(value_parser = typed(str::parse::<Rom>))]
        id: Option<Typed<Rom>>,
    },
    /// Remove a key; without any, the panel is open
    Remove {
        /// Its id
        #[arg(value_parser = explained(str::parse::<Rom>))]
        id: Rom,
    },
}

impl Args {
    /// The id of a chip that is looked for on the bus.
    pub fn typed_id(&self) -> Option<&String> {
        match &self.verb {
            Verb::Add { id: Some(typed), .. } => Some(&typed.text),
            Verb::Key(KeyVerb::Add { id: Some(typed) }) => Some(&typed.text),
            _ => None,
        }
    }

    pub fn run(&self, bus: &OneWireOptions) -> anyhow::Result<Status> {
        let store = bus.store();
        let writes = matches!(self.verb, Verb::Add { .. } | Verb::Remove { .. } | Verb::Key(_) | Verb::Save);
        let is_simulated = bus.options.port.path().is_ok_and(Target::names_a_simulator);
        if writes && is_simulated && bus.chosen_panel().is_none() {
            let path = store.path().display();
            log::warn!("the bus is simulated, but the panel is your own, {path}; --panel names another");
        }
        let on_the_bus = |round: fn(&mut Runner<Master>, &Store) -> anyhow::Result<()>| {
            store.require()?;
            bus.runner()?.run(|runner| round(runner, &store))
        };
        match &self.verb {
            Verb::Init { slots } => init(&store, *slots),
            Verb::List => list(bus, &store.require()?),
            Verb::Status => {
                store.require()?;
                bus.runner()?
                    .with_columns(panel_status::COLUMNS)
                    .run(|runner| panel_status::show(runner, &store))
            }
            Verb::Add { slot, id, name } => add(bus, *slot, id.as_ref().map(|typed| typed.id), name.as_ref()),
            Verb::Remove { slot } => remove(bus, slot),
            Verb::Key(KeyVerb::Add { id }) => enrol(bus, id.as_ref().map(|typed| typed.id)),
            Verb::Key(KeyVerb::Remove { id }) => revoke(bus, *id),
            Verb::Save => on_the_bus(save),
            Verb::Restore => on_the_bus(restore),
            Verb::Run => panel_run::run(bus, &store),
        }
    }
}

/// The switch or key that a change of the registry is about.
#[derive(Clone, Copy)]
enum Member<T> {
    /// One that is being removed, and need not be on the bus.
    Leaving(T),
    /// One that the user has named to add, and that should be on the bus.
    Joining(T, Rom),
    /// One to add, which this function finds on the bus.
    Newcomer(fn(&mut Master, &Registry) -> Result<T>),
}

pub(super) fn init(store: &Store, slots: Option<SlotCount>) -> anyhow::Result<Status> {
    let registry = store.update(&signals::catch()?, |registry| {
        registry.resize(slots.unwrap_or(registry.slots())).map(|()| registry.clone())
    })?;
    let (slots, used) = (counted(registry.slots().0, "slot"), registry.switches().len());
    output::remark(format_args!("{} has {slots}, {used} in use", store.path().display()));
    Ok(Status::Done)
}

pub(super) fn list(bus: &OneWireOptions, registry: &Registry) -> anyhow::Result<Status> {
    let switches = registry.switches().iter().map(|switch| {
        let saved = switch.saved.map(Keyword::word);
        (registered(switch), Report::text(format!("saved={}", saved.unwrap_or("none"))).with("saved", saved))
    });
    print(bus, switches.chain(registry.keys().iter().map(|&key| (key_subject(key), Report::text("")))))
}

pub(super) fn add(
    bus: &OneWireOptions,
    slot: Slot,
    id: Option<SwitchId>,
    name: Option<&Name>,
) -> anyhow::Result<Status> {
    bus.store().load()?.unwrap_or_default().check_vacancy(slot, name)?;
    let member = id.map_or(Member::Newcomer(new_switch), |id| Member::Joining(id, id.rom()));
    change(bus, member, |registry, id| {
        let switch = Switch { slot, id, name: name.cloned(), saved: None };
        registry.add(switch.clone()).map(|()| Some(registered(&switch)))
    })
}

pub(super) fn remove(bus: &OneWireOptions, which: &str) -> anyhow::Result<Status> {
    let store = bus.store();
    let (registry, id) = (store.require()?, Named::resolve(which, &store)?.switch()?);
    registry.switch(id).ok_or_else(|| Error::request(format!("{id} is not registered")))?;
    change(bus, Member::Leaving(id), |registry, id| {
        registry.remove(id);
        Ok(None)
    })
}

pub(super) fn enrol(bus: &OneWireOptions, key: Option<Rom>) -> anyhow::Result<Status> {
    let member = match key {
        Some(key) => Member::Joining(key.expect(Family::KEY)?, key),
        None => Member::Newcomer(new_key),
    };
    let enrolled = Cell::new(None);
    let status = change(bus, member, |registry, key| {
        enrolled.set(Some(key));
        registry.enrol(key).map(|()| Some(key_subject(key)))
    })?;
    if let Some(key) = enrolled.get().filter(|_| status == Status::Done) {
        output::remark(format_args!(
            "the panel stays unlocked while {key} is on the bus; some adapters have such a chip built in"
        ));
    }
    Ok(status)
}

pub(super) fn revoke(bus: &OneWireOptions, key: Rom) -> anyhow::Result<Status> {
    change(bus, Member::Leaving(key), |registry, key| registry.revoke(key).map(|()| None))
}

fn key_subject(key: Rom) -> Subject {
    Subject { tail: Some("key".to_owned()), ..device(key) }.with("key", true)
}

/// Prints rows that needed no bus.
fn print(bus: &OneWireOptions, rows: impl IntoIterator<Item = (Subject, Report)>) -> anyhow::Result<Status> {
    let protocol = Protocol::OneWire;
    let mut output =
        Printer::new(bus.options.format.chosen(), output::columns(protocol), &Default::default());
    for (subject, report) in rows {
        output.print(&Row::new(protocol, &subject, Ok(&report)))?;
    }
    output.into_status()
}

/// Changes the registry if the lock allows. The port is used only if one is given or needed.
fn change<T: Copy>(
    bus: &OneWireOptions,
    member: Member<T>,
    edit: impl Fn(&mut Registry, T) -> Result<Option<Subject>>,
) -> anyhow::Result<Status> {
    let store = bus.store();
    let mut trial = store.load()?.unwrap_or_default();
    let has_port = bus.options.port.is_given();
    let without_port = match member {
        Member::Leaving(named) if !has_port || trial.keys().is_empty() => Some(named),
        Member::Joining(named, _) if !has_port => Some(named),
        _ => None,
    };
    if let Member::Leaving(named) | Member::Joining(named, _) = member {
        edit(&mut trial, named)?;
    }
    if !store.path().exists() {
        output::remark(format_args!("starting a new panel in {}", store.path().display()));
    }
    if let Some(named) = without_port {
        let added = store.update(&signals::catch()?, |registry| {
            authorize(&store, registry, None).and_then(|()| edit(registry, named))
        })?;
        return print(bus, added.map(|subject| (subject, Report::text(""))));
    }
    bus.runner()?.run(|runner| {
        let added = runner.attempt(&Subject::default(), |master| {
            store.update(&master.link().stop().clone(), |registry| {
                authorize(&store, registry, Some(master))?;
                let named = member.resolve(master, registry)?;
                edit(registry, named)
            })
        })?;
        added.flatten().map_or(Ok(()), |subject| runner.show(&subject, &Report::text("")))
    })
}

impl<T> Member<T> {
    fn resolve(self, master: &mut Master, registry: &Registry) -> Result<T> {
        match self {
            Self::Leaving(named) => Ok(named),
            Self::Joining(named, rom) => {
                if !master.is_present(rom)? {
                    log::warn!("{rom} is not on the bus now; check the id");
                }
                Ok(named)
            }
            Self::Newcomer(find) => find(master, registry),
        }
    }
}

fn authorized_registry(runner: &mut Runner<Master>, store: &Store) -> anyhow::Result<Registry> {
    let registry = runner.attempt(&Subject::default(), |master| {
        let registry = store.require()?;
        authorize(store, &registry, Some(master)).map(|()| registry)
    })?;
    Ok(registry.unwrap_or_default())
}

/// Saves each switch's state. One that cannot be read keeps its old saved state.
pub(super) fn save(runner: &mut Runner<Master>, store: &Store) -> anyhow::Result<()> {
    let mut states = Vec::new();
    let registry = authorized_registry(runner, store)?;
    runner.in_turn(registry.switches(), |runner, switch| {
        let state = runner
            .attempt(&registered(switch), |master| switches::read_to_save(master.adapter(), switch.id))?;
        states.extend(state.map(|state| (switch.clone(), state)));
        Ok(())
    })?;
    store.update(runner.session.stop(), |registry| {
        for (switch, state) in &states {
            registry.save(switch.id, state.latch);
        }
        Ok(())
    })?;
    states.iter().try_for_each(|(switch, state)| runner.show(&registered(switch), &(*state).into()))
}

pub(super) fn restore(runner: &mut Runner<Master>, store: &Store) -> anyhow::Result<()> {
    let registry = authorized_registry(runner, store)?;
    runner.in_turn(registry.switches(), |runner, switch| {
        let Some(saved) = switch.saved else {
            output::remark(format_args!("{} has no saved state, and was left alone", switch.place()));
            return Ok(());
        };
        runner.sample(&registered(switch), |master| {
            switches::set(master.adapter(), switch.id, saved, &Intent::direct("panel restore"))
                .map(Report::from)
        })
    })
}
