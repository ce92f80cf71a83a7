//! `multidrop set`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::cli::handover::Handover;
use crate::cli::named::{self, FileOptions, PanelOption};
use crate::cli::options::{self, FormatOptions, explained};
use crate::cli::output::{self, Output};
use crate::cli::signals;
use crate::cli::status::{self, Status};
use crate::line::Stop;
use crate::mutex::lock;
use crate::readings::{
    Bus, Loading, Pulse, PulseEnd, Purpose, Reading, Returned, Site, Written, make_all_safe,
};
use crate::text::duration;
use crate::threads;

const EXAMPLES: &str = "\
Only a reading with writable = true can be set. The value is checked first, sent at most once, and
read back. If it reads back differently, that is printed and the status is 4.

With --for, the value returns when the time is up or a signal comes, and is printed again. If this
program is killed, only a running poller can do that for it. A return that fails is status 7.

The file:
  [[bus]]
  name = \"plant\"
  protocol = \"pbus\"
  port = \"sim\"

  [[bus.reading]]
  name = \"lamp\"
  device = 5
  read = \"porta\"
  bit = 4
  labels = [\"dark\", \"lit\"]
  writable = true
  safe = \"dark\"

Examples:
  multidrop set -f plant.toml lamp on
  multidrop set -f plant.toml lamp dark --json
  multidrop set -f plant.toml lamp on --for 100ms
  multidrop set -f plant.toml --safe";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// READING, or BUS.READING where two buses have the same
    #[arg(required_unless_present = "safe")]
    name: Option<String>,
    /// A number, a label, or on or off for a bit or a switch
    #[arg(allow_negative_numbers = true, required_unless_present = "safe")]
    value: Option<String>,
    /// Wait this long, and then return to the reading's `safe` value, or else to the value before
    #[arg(long = "for", value_name = "DUR", value_parser = explained(duration::parse))]
    lasting: Option<Duration>,
    /// Set every reading that has a `safe` value to it, whatever a panel's lock says
    #[arg(long, conflicts_with_all = ["name", "value", "lasting"])]
    safe: bool,
    /// With --safe: use the readings and ports that `poll --handover` last left in this file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["name", "value", "lasting", "file", "ports"])]
    handover: Option<PathBuf>,
    #[command(flatten)]
    file: FileOptions,
    /// How long to queue for the port, and to go on trying a return that fails [default: the bus's `wait`]
    #[arg(long, value_name = "DUR", value_parser = explained(duration::parse), help_heading = options::PORT)]
    wait: Option<Duration>,
    #[command(flatten)]
    panel: PanelOption,
    #[command(flatten)]
    format: FormatOptions,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let stop = signals::catch()?;
        // Nothing may wait for a reader while a return is due.
        let output = Output::new(self.format.chosen(), named::COLUMNS, &stop).deferring();
        let mut results = Results { output, status: Status::Done };
        match (&self.name, &self.value, &self.handover) {
            (Some(name), Some(value), _) => self.set(name, value, &stop, &mut results)?,
            (.., Some(place)) => make_safe(self.take_over(place, &stop)?, &mut results),
            _ => make_safe(self.load(Purpose::Safety, &stop)?, &mut results),
        }
        let printed = results.output.finish();
        if results.status == Status::Done {
            status::unless_reader_gone(printed)?;
        }
        Ok(results.status)
    }

    fn load(&self, purpose: Purpose, stop: &Stop) -> crate::Result<Site> {
        let panel = if purpose == Purpose::Safety { None } else { Some(self.panel.store()?) };
        Site::load(
            &self.file.path()?,
            &Loading { panel, wait: self.wait, ..self.file.loading(purpose, stop)? },
        )
    }

    fn take_over(&self, place: &Path, stop: &Stop) -> crate::Result<Site> {
        let loading =
            Loading { purpose: Purpose::Safety, wait: self.wait, stop: stop.clone(), ..Loading::default() };
        Handover::take_up(place, loading)
            .map_err(|error| error.and("nothing was set, since no poller has handed its readings over"))
    }

    fn set(&self, name: &str, value: &str, stop: &Stop, results: &mut Results) -> anyhow::Result<()> {
        let mut site =
            self.load(if self.lasting.is_some() { Purpose::Lasting } else { Purpose::Once }, stop)?;
        let reading = site.find(name)?;
        let setting = reading.setting(value)?;
        let Some(span) = self.lasting else {
            results.show(name, false, &reading, &site.set(&reading, &setting));
            return Ok(());
        };
        reading.check_lasting(span)?;
        signals::stop_instead_of_suspending(stop)?;
        let bus = site.bus_of(&reading);
        let (written, pulse) = Pulse::begin(bus, &reading, &setting, span);
        results.show(name, false, &reading, &written);
        let Some(pulse) = pulse else { return Ok(()) };
        match pulse.finish(bus, &mut first_failures()) {
            PulseEnd::Returned(returned) => results.show_return(name, false, &returned),
            PulseEnd::TakenOver => {
                output::remark(format_args!("{name}: a poller or a later `set` has taken the return over"))
            }
        }
        if stop.is_requested() {
            // The value did not stand for as long as was asked, and a loop in a shell must end too.
            results.status.note(crate::ErrorKind::Interrupted);
        }
        Ok(())
    }
}

fn make_safe(mut site: Site, results: &mut Results) {
    let returns = make_buses_safe(&mut site.buses);
    if returns.is_empty() {
        output::remark("no reading has a safe value, so nothing was set");
    }
    for returned in &returns {
        results.show_return(&site.name_of(&returned.reading), true, returned);
    }
}

/// The buses work side by side, so that a dead one delays no other's safe values. Short of threads, they take turns.
fn make_buses_safe(buses: &mut [Bus]) -> Vec<Returned> {
    let count = buses.len();
    let mut returns: Vec<Vec<Returned>> = buses.iter().map(|_| Vec::new()).collect();
    let waiting = Mutex::new(buses.iter_mut().zip(&mut returns));
    let next = || lock(&waiting).next();
    let work = || {
        while let Some((bus, returns)) = next() {
            let readings: Vec<Arc<Reading>> =
                bus.readings.iter().filter(|reading| reading.safe.is_some()).cloned().collect();
            *returns = make_all_safe(bus, &readings, &mut first_failures());
        }
    };
    std::thread::scope(|scope| {
        let helpers = (1..count).try_for_each(|_| threads::spawn_in(scope, "every bus", work).map(drop));
        if let Err(error) = helpers {
            log::warn!("{error}; some buses take turns");
        }
        work();
    });
    returns.into_iter().flatten().collect()
}

/// Tells at once of each return that has begun to fail, though it is tried again.
fn first_failures() -> impl FnMut(&Returned) {
    let mut told = HashSet::new();
    move |returned| {
        if let Err(error) = &returned.written.outcome
            && told.insert(returned.reading.id)
        {
            log::error!("{}: {error}; trying again", returned.reading.name);
        }
    }
}

struct Results {
    output: Output,
    status: Status,
}

impl Results {
    fn show(&mut self, name: &str, is_named: bool, reading: &Reading, written: &Written) {
        let written = Written {
            outcome: written.outcome.clone().map_err(|error| error.about(name)),
            ..written.clone()
        };
        if let Err(error) = &written.outcome {
            output::complain(error);
            self.status.note(error.kind());
        }
        let line = written.found.as_ref().map(|found| {
            if is_named {
                format!("{name} {}", reading.meaning.show(&found.text))
            } else {
                found.text.clone()
            }
        });
        // A failure of the output is kept for the end.
        let _ = named::with_written_row(reading, named::subject(reading), &written, |row| {
            self.output.print_as(row, line)
        });
    }

    /// A value that may still be unsafe matters more than any earlier failure.
    fn show_return(&mut self, name: &str, is_named: bool, returned: &Returned) {
        if returned.written.outcome.is_err() {
            self.status = Status::Done;
        }
        self.show(name, is_named, &returned.reading, &returned.written);
    }
}
