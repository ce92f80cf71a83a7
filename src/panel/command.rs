//! Moving switches for a user: authorise, switch, warn.

use super::interlock::authorize_switching;
use super::registry::{Registry, Switch};
use super::store::Store;
use crate::Result;
use crate::onewire::{Latch, Master, Reach, State, SwitchId, Transaction};
use crate::order::distinct;
use crate::text::Keyword;

/// What a command asks of a switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    To(Latch),
    Toggle,
    /// The return to a safe value, which no lock or bad panel file stops, and no supervisor undoes.
    ToSafety(Latch),
}

/// Changes a switch if the lock allows, and returns the state read back.
pub(crate) fn switch(store: &Store, master: &mut Master, id: SwitchId, change: Change) -> Result<State> {
    let wanted = match change {
        Change::ToSafety(latch) => return master.return_to_safety(id, latch),
        Change::To(latch) => Some(latch),
        Change::Toggle => None,
    };
    let panels = authorize_switching(store, master, &|moved| moved == id)?;
    let state = match wanted {
        Some(latch) => master.set_switch(id, latch)?,
        None => master.toggle_switch(id)?,
    };
    for switch in panels.iter().filter_map(|registry| registry.switch(id)) {
        warn_of_outage(switch, state);
    }
    Ok(state)
}

/// Runs a raw transaction if the lock allows, and deals with the switches that it may move as `on` does.
pub(crate) fn transact(store: &Store, master: &mut Master, transaction: &Transaction) -> Result<Vec<u8>> {
    let panels = match transaction.reach() {
        Reach::None => Vec::new(),
        reach => authorize_switching(store, master, &|id| reach.includes(id))?,
    };
    let reach = transaction.switching_reach();
    let is_at_stake = |switch: &&Switch| switch.saved.is_some() && reach.includes(switch.id);
    let switches: Vec<&Switch> = panels.iter().flat_map(Registry::switches).filter(is_at_stake).collect();
    for rom in distinct(switches.iter().map(|switch| switch.id.rom())) {
        master.acknowledge_power_loss(rom)?;
    }
    let data = master.transact(transaction)?;
    for switch in switches {
        if let Ok(state) = master.read_switch(switch.id) {
            warn_of_outage(switch, state);
        }
    }
    Ok(data)
}

/// Says what an outage will do, if it would undo the `state` that a command has just left.
fn warn_of_outage(switch: &Switch, state: State) {
    if switch.saved == Some(!state.latch) {
        let (saved, now) = ((!state.latch).word(), state.latch.word());
        log::warn!(
            "{switch} is saved as {saved}, so after an outage a supervisor turns it {saved}; `panel save` keeps it \
             {now}"
        );
    }
}
