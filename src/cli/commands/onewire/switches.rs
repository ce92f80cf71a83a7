//! `status`, `on`, `off` and `toggle`.

use super::options::OneWireOptions;
use super::rows;
use super::rows::device;
use crate::cli::output;
use crate::cli::output::{Progress, Status, Subject};
use crate::cli::runner::Runner;
use crate::onewire::switches::status;
use crate::onewire::{Master, SwitchId};
use crate::panel;
use crate::panel::{Change, Named, Registry};
use crate::report::Report;

#[derive(clap::Args)]
pub(super) struct Switches {
    /// Switches, by id, slot or name
    #[arg(value_name = "ID", required = true)]
    pub ids: Vec<String>,
}

impl Switches {
    pub fn change(&self, bus: &OneWireOptions, change: Change) -> anyhow::Result<Status> {
        let (store, registry) = bus.panel_for_switching()?;
        let ids = rows::distinct(self.ids.iter().map(|text| Named::resolve(text, &store)?.switch()))?;
        bus.runner()?.with_side_effect(matches!(change, Change::Toggle)).run(|runner| {
            runner.in_turn(&ids, |runner, &id| {
                runner.sample(&rows::named(id, &registry), |master| {
                    panel::switch(&store, master, id, change).map(Report::from)
                })
            })
        })
    }
}

pub(super) fn status(bus: &OneWireOptions) -> anyhow::Result<Status> {
    let (_, registry) = bus.panel_for_reading();
    bus.runner()?.run(|runner| {
        let Some(states) = read_all(runner, &registry)? else { return Ok(()) };
        if states.is_empty() {
            output::remark("no switch is on the bus; `search` lists what is there");
        }
        for (id, state) in states {
            let (subject, state) = match registry.switch(id) {
                Some(switch) => {
                    (rows::registered(switch), state.map_err(|error| error.about(switch.place())))
                }
                None => (device(id), state),
            };
            rows::show(runner, &subject, state.map(Report::from))?;
        }
        Ok(())
    })
}

/// Every switch that is on the bus or registered, those in slots first.
pub(super) fn read_all(
    runner: &mut Runner<Master>,
    registry: &Registry,
) -> anyhow::Result<Option<Vec<status::Row>>> {
    let registered: Vec<SwitchId> = registry.switches().iter().map(|switch| switch.id).collect();
    runner.attempt_in_steps(&Subject::default(), |session| {
        let mut progress = Progress::new("switches", None);
        let mut states = status::read_all(session, &registered, &mut |_| progress.advance(1))?;
        states.sort_by_key(|&(id, _)| registry.switch(id).map_or(u16::MAX, |switch| switch.slot.0.into()));
        Ok(states)
    })
}
