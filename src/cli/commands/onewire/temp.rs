//! `temp`.

use super::options::OneWireOptions;
use super::rows::{self, device};
use crate::cli::options::explained;
use crate::cli::output::Subject;
use crate::cli::runner::Runner;
use crate::cli::status::Status;
use crate::onewire::temperature::{self, Method, Reading};
use crate::onewire::{Celsius, Master, Resolution, Rom};
use crate::report::Report;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Thermometers [default: all on the bus]
    #[arg(value_name = "ID", value_parser = explained(|text| text.parse().and_then(Rom::expect_thermometer)))]
    ids: Vec<Rom>,
    /// From 9 bits (0.5 degrees, quick) to 12 (0.0625); it lasts until the chip loses power
    #[arg(long, value_name = "BITS")]
    resolution: Option<Resolution>,
    /// Print degrees Fahrenheit, not Celsius
    #[arg(long)]
    fahrenheit: bool,
    /// Accept thermometers that do not show that they are converting, such as emulated ones
    #[arg(long)]
    never_busy: bool,
}

impl Args {
    pub fn run(&self, bus: &OneWireOptions) -> anyhow::Result<Status> {
        let roms = rows::distinct(self.ids.iter().copied().map(Ok))?;
        let report = if self.fahrenheit { in_fahrenheit } else { in_celsius };
        let method = Method { resolution: self.resolution, never_busy: self.never_busy };
        bus.runner()?.run(|runner| {
            for (rom, reading) in measure(runner, &roms, method)? {
                rows::show(runner, &device(rom), reading.map(report))?;
            }
            Ok(())
        })
    }
}

/// Reads these thermometers, or else all. A failure of the whole is printed, and gives no readings.
pub(super) fn measure(
    runner: &mut Runner<Master>,
    roms: &[Rom],
    method: Method,
) -> anyhow::Result<Vec<Reading>> {
    let subject = if let [rom] = roms { device(rom) } else { Subject::default() };
    let readings = runner.attempt_in_steps(&subject, |session| {
        // Even a single run takes long enough for a supervisor to miss a key.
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
