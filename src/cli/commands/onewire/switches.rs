//! `status`, `get`, `on`, `off` and `toggle`.

use super::options::OneWireOptions;
use super::rows::{self, device};
use super::temp;
use crate::Result;
use crate::cli::output::{self, Progress, Subject};
use crate::cli::runner::Runner;
use crate::cli::status::Status;
use crate::onewire::{Master, Rom, SwitchId, status};
use crate::panel::{self, Change, Named, Registry};
use crate::report::Report;

#[derive(clap::Args)]
pub(super) struct Switches {
    /// Switches, by id, slot or name
    #[arg(value_name = "ID", required = true)]
    ids: Vec<String>,
}

impl Switches {
    pub fn get(&self, bus: &OneWireOptions) -> anyhow::Result<Status> {
        let (store, registry) = bus.panel_for_reading();
        let targets =
            rows::distinct(self.ids.iter().map(|text| Named::resolve(text, &store).and_then(readable)))?;
        let thermometers: Vec<Rom> =
            targets.iter().map(|target| target.rom()).filter(|rom| rom.family().is_thermometer()).collect();
        bus.runner()?.run(|runner| {
            let mut readings = Vec::new();
            runner.in_turn(&targets, |runner, &target| match target {
                Named::Switch(id) => runner
                    .sample(&rows::named(id, &registry), |master| master.read_switch(id).map(Report::from)),
                Named::Chip(rom) if thermometers.contains(&rom) => {
                    if rom == thermometers[0] {
                        readings = temp::measure(runner, &thermometers, Default::default())?;
                    }
                    let Some((_, reading)) = readings.iter().find(|(read, _)| *read == rom) else {
                        return Ok(());
                    };
                    rows::show(runner, &device(rom), reading.clone().map(temp::in_celsius))
                }
                Named::Chip(rom) => {
                    let states = runner.attempt(&device(rom), |master| master.read_switches(rom))?;
                    for (id, state) in states.unwrap_or_default() {
                        runner.show(&rows::named(id, &registry), &state.into())?;
                    }
                    Ok(())
                }
            })
        })
    }

    pub fn change(&self, bus: &OneWireOptions, change: Change) -> anyhow::Result<Status> {
        let (store, registry) = bus.panel_for_switching()?;
        let ids = rows::distinct(self.ids.iter().map(|text| Named::resolve(text, &store)?.switch()))?;
        bus.runner()?.acting(matches!(change, Change::Toggle)).run(|runner| {
            runner.in_turn(&ids, |runner, &id| {
                runner.sample(&rows::named(id, &registry), |master| {
                    panel::switch(&store, master, id, change).map(Report::from)
                })
            })
        })
    }
}

fn readable(target: Named) -> Result<Named> {
    let family = target.rom().family();
    if family.is_switch() || family.is_thermometer() {
        Ok(target)
    } else {
        target.switch().map(Named::Switch)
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
