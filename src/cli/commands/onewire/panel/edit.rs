//! Showing and changing what the panel's file holds.

use std::cell::Cell;

use crate::cli::commands::onewire::options::OneWireOptions;
use crate::cli::commands::onewire::rows::{device, registered};
use crate::cli::output::{self, Output, Row, Subject};
use crate::cli::signals;
use crate::cli::status::Status;
use crate::link::OverLink;
use crate::onewire::{Family, Master, Rom, SwitchId};
use crate::panel::{Name, Named, Registry, Slot, SlotCount, Store, Switch, authorize, new_key, new_switch};
use crate::report::Report;
use crate::text::{Keyword, counted};
use crate::{Error, Protocol, Result};

/// Whom a change of the registry is about.
#[derive(Clone, Copy)]
enum Party<T> {
    /// The bus need not have it.
    Leaving(T),
    /// The user has named it, and it should be on the bus.
    Joining(T, Rom),
    /// The bus must tell.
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
    let party = id.map_or(Party::Newcomer(new_switch), |id| Party::Joining(id, id.rom()));
    change(bus, party, &|registry, id| {
        let switch = Switch { slot, id, name: name.cloned(), saved: None };
        registry.add(switch.clone()).map(|()| Some(registered(&switch)))
    })
}

pub(super) fn remove(bus: &OneWireOptions, which: &str) -> anyhow::Result<Status> {
    let store = bus.store();
    let (registry, id) = (store.require()?, Named::resolve(which, &store)?.switch()?);
    registry.switch(id).ok_or_else(|| Error::request(format!("{id} is not registered")))?;
    change(bus, Party::Leaving(id), &|registry, id| {
        registry.remove(id);
        Ok(None)
    })
}

pub(super) fn enrol(bus: &OneWireOptions, key: Option<Rom>) -> anyhow::Result<Status> {
    let party = match key {
        Some(key) => Party::Joining(key.expect(Family::KEY)?, key),
        None => Party::Newcomer(new_key),
    };
    let enrolled = Cell::new(None);
    let status = change(bus, party, &|registry, key| {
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
    change(bus, Party::Leaving(key), &|registry, key| registry.revoke(key).map(|()| None))
}

fn key_subject(key: Rom) -> Subject {
    Subject { tail: Some("key".to_owned()), ..device(key) }.with("key", true)
}

/// Prints rows that needed no bus.
fn print(bus: &OneWireOptions, rows: impl IntoIterator<Item = (Subject, Report)>) -> anyhow::Result<Status> {
    let protocol = Protocol::OneWire;
    let mut output = Output::new(bus.options.format.chosen(), output::columns(protocol), &Default::default());
    for (subject, report) in rows {
        let time = jiff::Timestamp::now();
        output.print(&Row { time, protocol: Some(protocol), subject: &subject, outcome: Ok(&report) })?;
    }
    output.finish().map(|()| Status::Done)
}

/// Changes the registry if the lock allows. The port is used only if one is given or needed.
fn change<T: Copy>(
    bus: &OneWireOptions,
    party: Party<T>,
    edit: &dyn Fn(&mut Registry, T) -> Result<Option<Subject>>,
) -> anyhow::Result<Status> {
    let store = bus.store();
    let mut rehearsal = store.load()?.unwrap_or_default();
    let has_port = bus.options.port.is_given();
    let without_port = match party {
        Party::Leaving(named) if !has_port || rehearsal.keys().is_empty() => Some(named),
        Party::Joining(named, _) if !has_port => Some(named),
        _ => None,
    };
    if let Party::Leaving(named) | Party::Joining(named, _) = party {
        edit(&mut rehearsal, named)?;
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
    bus.runner()?.run(&mut |runner| {
        let added = runner.attempt(&Subject::default(), |master| {
            store.update(&master.link().stop().clone(), |registry| {
                authorize(&store, registry, Some(master))?;
                let named = party.meet(master, registry)?;
                edit(registry, named)
            })
        })?;
        added.flatten().map_or(Ok(()), |subject| runner.show(&subject, &Report::text("")))
    })
}

impl<T> Party<T> {
    fn meet(self, master: &mut Master, registry: &Registry) -> Result<T> {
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
