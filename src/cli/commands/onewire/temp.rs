//! `temp`.

use super::options::{OneWireOptions, Typed, typed};
use super::rows;
use super::rows::device;
use crate::cli::output::{Status, Subject};
use crate::cli::runner::Runner;
use crate::onewire::temperature::{Method, Reading};
use crate::onewire::{Celsius, Master, Nature, QuantityId, Resolution, Rom, Target, temperature};
use crate::report::Report;
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Thermometers [default: all on the bus]
    #[arg(value_name = "ID", value_parser = typed(|text| text.parse().and_then(temperature_of)))]
    pub ids: Vec<Typed<Target>>,
    /// From 9 bits (0.5 degrees, quick) to 12 (0.0625); it lasts until the chip loses power
    #[arg(long, value_name = "BITS")]
    resolution: Option<Resolution>,
    /// Print degrees Fahrenheit, not Celsius
    #[arg(long)]
    fahrenheit: bool,
    /// Accept thermometers that do not show that they are converting, such as emulated ones; one that has
    /// stopped may then give its last value
    #[arg(long)]
    never_busy: bool,
}

impl Args {
    pub fn run(&self, bus: &OneWireOptions) -> anyhow::Result<Status> {
        let targets = rows::distinct(self.ids.iter().map(|typed| Ok(typed.id)))?;
        let roms = thermometers_among(&targets);
        let report = if self.fahrenheit { in_fahrenheit } else { in_celsius };
        let method = Method { resolution: self.resolution, never_busy: self.never_busy };
        bus.runner()?.run(|runner| {
            if targets.is_empty() || !roms.is_empty() {
                for (rom, reading) in measure(runner, &roms, method)? {
                    rows::show(runner, &device(rom), reading.map(report))?;
                }
            }
            for &target in &targets {
                if let Target::Quantity(id) = target {
                    runner.sample(&device(id.rom()), |master| {
                        id.read(master.adapter()).map(Celsius).map(report)
                    })?;
                }
            }
            Ok(())
        })
    }
}

/// A thermometer, or the temperature of another kind of sensor.
fn temperature_of(target: Target) -> Result<Target> {
    let is_meant = |&id: &QuantityId| [Target::Chip(id.rom()), Target::Quantity(id)].contains(&target);
    match QuantityId::all_of(target.rom()).filter(is_meant).find(|id| id.nature() == Nature::Temperature) {
        Some(id) => Ok(Target::Quantity(id)),
        None if matches!(target, Target::Quantity(_)) => {
            Err(Error::request(format!("{target} is no temperature; `get` reads it")))
        }
        None => target.rom().expect_thermometer().map(Target::Thermometer),
    }
}

pub(super) fn thermometers_among(targets: &[Target]) -> Vec<Rom> {
    targets
        .iter()
        .filter(|target| matches!(target, Target::Thermometer(_)))
        .map(|target| target.rom())
        .collect()
}

/// Reads these thermometers, or else all. A failure of the whole is printed, and gives no readings.
pub(super) fn measure(
    runner: &mut Runner<Master>,
    roms: &[Rom],
    method: Method,
) -> anyhow::Result<Vec<Reading>> {
    let subject = if let [rom] = roms { device(rom) } else { Subject::default() };
    let readings = runner.attempt_in_steps(&subject, |session| {
        // Give way even in a single run, which takes long enough for a supervisor to miss a key.
        let usually_gives_way = std::mem::replace(&mut session.gives_way, true);
        let readings = match roms {
            [] => temperature::measure_all(session, method),
            _ => temperature::measure(session, roms, method),
        };
        session.gives_way = usually_gives_way;
        readings
    })?;
    Ok(readings.unwrap_or_default())
}

pub(super) fn in_celsius(value: Celsius) -> Report {
    Report::text(value).with("celsius", value.0)
}

fn in_fahrenheit(value: Celsius) -> Report {
    Report::text(value.fahrenheit()).with("celsius", value.0).with("fahrenheit", value.fahrenheit())
}
