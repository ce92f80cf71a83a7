//! `get`.

use super::options::OneWireOptions;
use super::rows::device;
use super::{rows, temp};
use crate::cli::output::Status;
use crate::cli::runner::Runner;
use crate::onewire::switches::activity;
use crate::onewire::temperature::Method;
use crate::onewire::{Master, QuantityId, Rom, SwitchId, Target, switches};
use crate::panel::{Named, Registry, Store};
use crate::readings::read_quantity;
use crate::report::Report;
use crate::{Error, Result};

/// The reader's name under which `get` records the activity that it has seen. Named readings use their own.
const READER: &str = "";

#[derive(clap::Args)]
pub(super) struct Args {
    /// Switches, by id, slot or name; thermometers; or a sensor's quantities, such as ID/vad
    #[arg(value_name = "ID", required = true)]
    pub ids: Vec<String>,
    /// The humidity sensor that is wired to a DS2438: hih4000, hih3600, hih5030 or htm1735
    #[arg(long, value_name = "NAME")]
    sensor: Option<String>,
    /// Accept chips that do not show that they are measuring, such as emulated ones; one that has stopped
    /// may then give its last value
    #[arg(long)]
    never_busy: bool,
}

impl Args {
    pub fn run(&self, bus: &OneWireOptions) -> anyhow::Result<Status> {
        let (store, registry) = bus.panel_for_reading();
        let targets = self.targets(&store)?;
        let thermometers = temp::thermometers_among(&targets);
        let method = Method { resolution: None, never_busy: self.never_busy };
        bus.runner()?.run(|runner| {
            let mut readings = Vec::new();
            runner.in_turn(&targets, |runner, &target| match target {
                Target::Switch(id) => runner.sample(&rows::named(id, &registry), |master| {
                    switches::read(master.adapter(), id).map(Report::from)
                }),
                Target::Activity(id) => runner.sample(&rows::named(id, &registry), |master| {
                    let moved = u8::from(activity::take(master.adapter(), id, READER)?);
                    Ok(Report::text(moved).with("value", moved))
                }),
                Target::Quantity(id) => {
                    runner.sample(&device(id), |master| quantity(master, id.never_busy(self.never_busy)))
                }
                Target::Thermometer(rom) => {
                    if rom == thermometers[0] {
                        readings = temp::measure(runner, &thermometers, method)?;
                    }
                    let Some((_, reading)) = readings.iter().find(|(read, _)| *read == rom) else {
                        return Ok(());
                    };
                    rows::show(runner, &device(rom), reading.clone().map(temp::in_celsius))
                }
                Target::Channels(rom) | Target::Chip(rom) => show_channels(runner, rom, &registry),
            })
        })
    }

    fn targets(&self, store: &Store) -> Result<Vec<Target>> {
        let mut targets = Vec::new();
        for text in &self.ids {
            match resolve(text, store)? {
                Target::Quantity(id) => targets.push(Target::Quantity(self.fitted(id)?.expect_complete()?)),
                Target::Chip(rom) if !rom.family().is_switch() => targets.extend(self.quantities_of(rom)?),
                target => targets.push(target),
            }
        }
        let takes_a_sensor =
            |target: &Target| matches!(target, Target::Quantity(id) if !id.sensors().is_empty());
        if self.sensor.is_some() && !targets.iter().any(takes_a_sensor) {
            return Err(Error::request("--sensor applies to none of these ids")
                .with_hint("it is for a DS2438's humidity, as ID/humidity"));
        }
        rows::distinct(targets.into_iter().map(Ok))
    }

    fn fitted(&self, id: QuantityId) -> Result<QuantityId> {
        self.sensor.as_ref().filter(|_| !id.sensors().is_empty()).map_or(Ok(id), |name| id.with_sensor(name))
    }

    /// The quantities of a chip that can be read with the options given.
    fn quantities_of(&self, rom: Rom) -> Result<Vec<Target>> {
        let all = QuantityId::all_of(rom).map(|id| self.fitted(id)).collect::<Result<Vec<_>>>()?;
        if all.is_empty() {
            let kind = rom.family().description();
            return Err(Error::request(format!(
                "{rom} is a {kind}, not a DS2405 switch or another that `get` reads"
            ))
            .with_hint("`search` shows whether it is there, and `raw` can send it any command"));
        }
        Ok(all.into_iter().filter_map(|id| id.expect_complete().ok()).map(Target::Quantity).collect())
    }
}

fn resolve(text: &str, store: &Store) -> Result<Target> {
    if SwitchId::is_spelled_like(text) {
        return text.parse();
    }
    Named::resolve(text, store)?.switch().map(Target::Switch)
}

fn quantity(master: &mut Master, id: QuantityId) -> Result<Report> {
    let (value, report) = read_quantity(master, id)?;
    let report = report.with_value(value, value);
    Ok(id.nature().unit().into_iter().fold(report, |report, unit| report.with("unit", unit)))
}

fn show_channels(runner: &mut Runner<Master>, rom: Rom, registry: &Registry) -> anyhow::Result<()> {
    let states = runner.attempt(&device(rom), |master| switches::read_chip(master.adapter(), rom))?;
    for (id, state) in states.unwrap_or_default() {
        runner.show(&rows::named(id, registry), &state.into())?;
    }
    Ok(())
}
