//! What the commands over named readings share: their file, and their rows.

use std::path::{Path, PathBuf};

use super::options::{PORT, explained};
use super::output::Subject;
use crate::line::Stop;
use crate::panel::Store;
use crate::plant::{Loading, Plant, PortChoice, Reading, Timing};
use crate::text::file;
use crate::{Error, Result};

pub(super) const FILE_VARIABLE: &str = "MULTIDROP_FILE";
/// Of the commands that came with units. `poll` has all but the last.
pub(super) const COLUMNS: &[&str] = &["bus", "reading", "device", "unit"];

#[derive(clap::Args)]
pub(super) struct FileOptions {
    /// The file of buses and readings [default: MULTIDROP_FILE, else multidrop/buses.toml under the XDG
    /// configuration folder]
    #[arg(short, long, value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// Use this port for a bus, in place of the file's; BUS may be left out where there is only one
    #[arg(short = 's', long = "port", value_name = "[BUS=]PORT", value_parser = explained(str::parse::<PortChoice>), help_heading = PORT)]
    pub ports: Vec<PortChoice>,
}

impl FileOptions {
    pub fn path(&self) -> Result<PathBuf> {
        let in_environment = std::env::var_os(FILE_VARIABLE).filter(|path| !path.is_empty());
        if let Some(chosen) = self.file.clone().or(in_environment.map(Into::into)) {
            return Ok(chosen);
        }
        let usual = file::in_configuration("buses.toml");
        if usual.symlink_metadata().is_err() {
            return Err(no_file(&usual));
        }
        Ok(usual)
    }

    pub fn load(&self, timing: Timing, stop: &Stop) -> Result<Plant> {
        Plant::load(&self.path()?, &Loading { ports: self.ports.clone(), timing, stop: stop.clone() })
    }
}

fn no_file(usual: &Path) -> Error {
    Error::request(format!("no file of readings is given, and there is none at {}", usual.display()))
        .with_hint(
            "give -f FILE or set MULTIDROP_FILE; `multidrop init PROTOCOL -s PORT` prints one to start from",
        )
}

#[derive(clap::Args)]
pub(super) struct PanelOption {
    /// The switch panel whose lock applies [default: MULTIDROP_PANEL, else multidrop/panel.toml under the
    /// XDG configuration folder]
    #[arg(long, value_name = "FILE")]
    panel: Option<PathBuf>,
}

impl PanelOption {
    /// A mistyped `--panel` must not pass for a panel without a lock.
    pub fn store(&self) -> Result<Store> {
        let Some(path) = &self.panel else { return Ok(Store::from_environment()) };
        let store = Store::at(Some(path));
        store.require().map(|_| store)
    }
}

pub(super) fn subject(reading: &Reading) -> Subject {
    Subject::default()
        .with("bus", &*reading.bus)
        .with("reading", &*reading.name)
        .with("device", reading.device.clone())
}
