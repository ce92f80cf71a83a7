//! Moving switches for a user: authorise, switch, warn.

use std::collections::BTreeSet;

use super::interlock::{authorize_raw, authorize_switching};
use super::registry::Registry;
use super::store::Store;
use crate::Result;
use crate::onewire::{Latch, Master, State, SwitchId, Transaction};
use crate::text::Keyword;

/// What a command asks of a switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    To(Latch),
    Toggle,
    /// The return to a safe value, which neither a lock nor a bad panel file stops.
    #[allow(dead_code)]
    ToSafety(Latch),
}

/// Changes a switch if the lock allows, and returns the state read back.
pub(crate) fn switch(store: &Store, master: &mut Master, id: SwitchId, change: Change) -> Result<State> {
    let state = match change {
        Change::ToSafety(latch) => return master.set_switch(id, latch),
        Change::To(latch) => {
            authorize_switching(store, master, id).and_then(|()| master.set_switch(id, latch))
        }
        Change::Toggle => authorize_switching(store, master, id).and_then(|()| master.toggle_switch(id)),
    }?;
    warn_of_outage(store, master, id, state);
    Ok(state)
}

/// Says what an outage will do, if it would undo the `state` that a command has just left.
fn warn_of_outage(store: &Store, master: &mut Master, id: SwitchId, state: State) {
    let Ok(Some(registry)) = store.load() else { return };
    let Some(switch) = registry.switch(id) else { return };
    if let Some(saved) = switch.saved.filter(|&saved| saved != state.latch) {
        let (place, saved, now) = (switch.place(), saved.word(), state.latch.word());
        log::warn!(
            "{place} is saved as {saved}, so after an outage a supervisor turns it {saved}; `panel save` keeps \
             it {now}"
        );
        date_wish(&registry, master, id);
    }
}

/// Runs a raw transaction if the lock allows, and deals with the switches that it may move as `on` does.
pub(crate) fn transact(store: &Store, master: &mut Master, transaction: &Transaction) -> Result<Vec<u8>> {
    authorize_raw(store, master, transaction.reach())?;
    let reach = transaction.switching_reach();
    let registry = store.load().ok().flatten().unwrap_or_default();
    let saved =
        registry.switches().iter().filter(|switch| switch.saved.is_some() && reach.includes(switch.id));
    let ids: Vec<SwitchId> = saved.map(|switch| switch.id).collect();
    for rom in ids.iter().map(|id| id.rom()).collect::<BTreeSet<_>>() {
        master.acknowledge_power_loss(rom)?;
    }
    let data = master.transact(transaction)?;
    for id in ids {
        if let Ok(state) = master.read_switch(id) {
            warn_of_outage(store, master, id, state);
        }
    }
    Ok(data)
}

/// Notes that two other switches are still on. If they fall later, the outage came after this command.
pub(crate) fn date_wish(registry: &Registry, master: &mut Master, id: SwitchId) {
    let others = registry.switches().iter().filter(|other| {
        other.id != id && other.saved == Some(Latch::On) && !other.id.rom().family().reports_power_loss()
    });
    for other in others.take(2) {
        // Without this the wish only outlasts an outage that it need not have.
        if master.is_on(other.id) == Ok(true) {
            master.note_on(other.id);
        }
    }
}
