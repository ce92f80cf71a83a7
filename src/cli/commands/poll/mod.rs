//! `multidrop poll`.

mod faults;
#[cfg(feature = "http")]
mod http;
#[cfg(feature = "mqtt")]
mod mqtt;
mod rows;
mod run;
mod watchdog;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use self::run::Run;
use crate::cli::handover::Handover;
use crate::cli::named::{FileOptions, PanelOption};
use crate::cli::options::{self, FormatOptions};
use crate::cli::output::{self, Format};
use crate::cli::signals;
use crate::cli::status::Status;
use crate::line::net::ends_in_tcp_port;
use crate::poll::Mode;
use crate::readings::{Loading, Purpose, Reading, Site};
use crate::text::{counted, file};

const EXAMPLES: &str = "\
The file:
  [[bus]]
  name = \"plant\"
  protocol = \"pbus\"
  port = \"sim\"

  [[bus.reading]]
  name = \"door\"
  device = 5
  read = \"porta\"
  bit = 0
  labels = [\"closed\", \"open\"]
  every = \"1s\"

Examples:
  multidrop poll plant.toml --check
  multidrop poll plant.toml --json --count 1
  multidrop poll plant.toml --prometheus plant.prom --count 1
  multidrop poll plant.toml --count 2 --on-change 'echo \"$MULTIDROP_NAME is $MULTIDROP_VALUE\"'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The file of buses and readings; the same as --file
    #[arg(value_name = "FILE", conflicts_with = "file")]
    path: Option<PathBuf>,
    #[command(flatten)]
    file: FileOptions,
    /// Check the file and the options, and stop without opening any port
    #[arg(long)]
    check: bool,
    /// Stop after N samples of each reading
    #[arg(short = 'n', long, value_name = "N", value_parser = options::count)]
    count: Option<u64>,
    /// Keep the latest values in this file, for node_exporter's textfile collector
    #[arg(long, value_name = "FILE", value_parser = file::output_path)]
    prometheus: Option<PathBuf>,
    #[cfg(feature = "http")]
    #[command(flatten)]
    http: http::HttpOption,
    /// Run this with `sh -c` for each change of a value, with MULTIDROP_BUS, MULTIDROP_NAME,
    /// MULTIDROP_VALUE and MULTIDROP_PREVIOUS set
    #[arg(long, value_name = "COMMAND")]
    on_change: Option<OsString>,
    /// Run this likewise when a reading or its return to a safe value begins to fail, with MULTIDROP_ERROR
    /// and MULTIDROP_MESSAGE set
    #[arg(long, value_name = "COMMAND")]
    on_failure: Option<OsString>,
    /// Read the file again on SIGHUP, instead of ending
    #[arg(long)]
    reload: bool,
    /// Keep a copy of the readings and ports in use in this file, for `set --safe --handover`
    #[arg(long, value_name = "FILE", value_parser = file::output_path)]
    handover: Option<PathBuf>,
    #[command(flatten)]
    panel: PanelOption,
    /// Print a reading only when it differs from the last one printed
    #[arg(long, help_heading = options::OUTPUT)]
    changes: bool,
    #[command(flatten)]
    format: FormatOptions,
    #[cfg(feature = "mqtt")]
    #[command(flatten)]
    mqtt: mqtt::MqttOptions,
}

/// The options and the file, resolved and checked. No port has been opened yet.
struct Plan {
    mode: Mode,
    /// Whether samples go anywhere but into rows.
    has_other_duties: bool,
    loading: Loading,
    site: Site,
    #[cfg(feature = "mqtt")]
    broker: Option<crate::poll::outputs::mqtt::Broker>,
}

impl Args {
    pub fn run(mut self) -> anyhow::Result<Status> {
        self.file.file = self.path.take().or(self.file.file);
        if self.reload {
            signals::reload_on_hangup()?;
        }
        let plan = self.plan()?;
        self.warn_of_surprises(&plan.site.readings);
        if self.check {
            #[cfg(feature = "mqtt")]
            self.mqtt.discovery().warn_of_misfits(&plan.site.readings);
            let (readings, ports) =
                (counted(plan.site.readings.len(), "reading"), counted(plan.site.buses.len(), "port"));
            output::remark(format_args!("{} is sound: {readings} on {ports}", self.file.path()?.display()));
            return Ok(Status::Done);
        }
        let mut run = Run::start(&self, plan)?;
        run.tend();
        run.finish()
    }

    fn plan(&self) -> anyhow::Result<Plan> {
        let has_other_duties = self.has_other_duties();
        let shows_only_presence = !has_other_duties && self.format.chosen() != Format::Json;
        let purpose = if shows_only_presence { Purpose::PlainRows } else { Purpose::Lasting };
        let loading =
            Loading { panel: Some(self.panel.store()?), ..self.file.loading(purpose, &signals::catch()?)? };
        let (site, handover) = Handover::load_site(&self.file.path()?, &loading)?;
        // At once, so that even a poller that cannot start is followed by its safe values.
        handover.leave(self.handover.as_deref().filter(|_| !self.check))?;
        let plan = Plan {
            mode: self.count.map_or(Mode::Keeping, Mode::Counted),
            has_other_duties,
            site,
            loading,
            #[cfg(feature = "mqtt")]
            broker: self.mqtt.broker()?,
        };
        self.prometheus.as_deref().map_or(Ok(()), file::check_replaceable)?;
        Ok(plan)
    }

    fn has_other_duties(&self) -> bool {
        #[cfg(feature = "http")]
        if self.http.is_wanted() {
            return true;
        }
        #[cfg(feature = "mqtt")]
        if self.mqtt.is_wanted() {
            return true;
        }
        self.prometheus.is_some() || self.on_change.is_some() || self.on_failure.is_some()
    }

    fn warn_of_surprises(&self, readings: &[Arc<Reading>]) {
        #[cfg(feature = "http")]
        self.http.warn_of_exposure();
        if let Some(bare) = readings.iter().find(|reading| reading.is_bare_thermometer) {
            output::remark(format_args!(
                "the rows of {} say only whether it is present; for degrees, give it read = \"temperature\"",
                bare.name
            ));
        }
        if self.on_change.is_some() && self.count == Some(1) {
            log::warn!("--on-change never runs with --count 1, since a run's first sample is no change");
        }
        if let Some(path) = self.prometheus.as_deref().filter(|path| ends_in_tcp_port(path)) {
            let name = path.display();
            log::warn!("--prometheus serves no port; it writes the file {name}, for node_exporter to read");
        }
    }
}
