//! `panel save` and `panel restore`.

use crate::cli::commands::onewire::rows::registered;
use crate::cli::output::{self, Subject};
use crate::cli::runner::Runner;
use crate::onewire::Master;
use crate::panel::{Registry, Store, authorize};
use crate::report::Report;

fn authorized_registry(runner: &mut Runner<Master>, store: &Store) -> anyhow::Result<Registry> {
    let registry = runner.attempt(&Subject::default(), |master| {
        let registry = store.require()?;
        authorize(store, &registry, Some(master)).map(|()| registry)
    })?;
    Ok(registry.unwrap_or_default())
}

/// A switch that cannot be read keeps its old saved state.
pub(super) fn save(runner: &mut Runner<Master>, store: &Store) -> anyhow::Result<()> {
    let mut states = Vec::new();
    let registry = authorized_registry(runner, store)?;
    runner.in_turn(registry.switches(), |runner, switch| {
        let state = runner.attempt(&registered(switch), |master| master.read_to_save(switch.id))?;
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
        runner.sample(&registered(switch), |master| master.set_switch(switch.id, saved).map(Report::from))
    })
}
