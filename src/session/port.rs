//! What `--port` names, and how to open it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Observer;
use crate::line::share::Waiters;
use crate::line::tty::device::Device;
use crate::line::tty::driver::Driver;
use crate::line::{Instant, Line, Settings, Tty};
use crate::link::{Link, Options, Shelf};
use crate::sim::Scenario;
use crate::{Protocol, Result};

/// Whether the built-in bus has another master on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Traffic {
    OursOnly,
    Others,
}

#[derive(Clone)]
pub(crate) enum Target {
    Tty(PathBuf),
    Sim(Arc<Scenario>),
}

impl Target {
    pub fn names_a_simulator(name: &Path) -> bool {
        name.to_str().is_some_and(|name| name == "sim" || name.starts_with("sim:"))
    }

    /// A tty's path, `sim` or `sim:FILE`. Paths may be relative to `folder`.
    pub fn named(name: &Path, protocol: Protocol, traffic: Traffic, folder: &Path) -> Result<Self> {
        if !Self::names_a_simulator(name) {
            return Ok(Self::Tty(folder.join(name)));
        }
        let scenario = match name.to_str().and_then(|name| name.strip_prefix("sim:")) {
            Some(file) => Scenario::load(protocol, &folder.join(file)),
            None if traffic == Traffic::Others => Scenario::built_in_with_traffic(protocol),
            None => Scenario::built_in(protocol),
        };
        Ok(Self::Sim(Arc::new(scenario?)))
    }
}

#[derive(Clone)]
pub(crate) struct Port {
    pub target: Target,
    pub settings: Settings,
    pub options: Options,
    pub observer: Option<Observer>,
    /// Whether a simulated bus keeps to real time, because the schedule is what the user is after.
    pub real_time: bool,
}

impl Port {
    pub fn new(target: Target, settings: Settings, options: Options) -> Self {
        Self { target, settings, options, observer: None, real_time: false }
    }

    pub fn is_simulated(&self) -> bool {
        matches!(self.target, Target::Sim(_))
    }

    /// The driver behind a real port, found without opening it.
    pub fn driver(&self) -> Option<Driver> {
        let Target::Tty(path) = &self.target else { return None };
        Driver::of(&Device::find(path).ok()?.sysfs())
    }

    pub fn open(&self) -> Result<(Link, Option<Waiters>)> {
        let (link, waiters) = match &self.target {
            Target::Tty(path) => {
                let tty = Tty::open(path, &self.settings)?;
                let (waiters, shelf) = (tty.turn().waiters(), Shelf::Runtime(tty.turn().identity.clone()));
                (Link::new(tty, self.options.clone()).keeping_notes(shelf), Some(waiters))
            }
            Target::Sim(scenario) => {
                let mut line =
                    scenario.line_from(Instant::real_now()).attended(&self.settings, self.real_time);
                line.set_baud(self.settings.framing.baud)?;
                (Link::new(line, self.options.clone()), None)
            }
        };
        let link = link.stopped_by(&self.settings.stop);
        let link = match &self.observer {
            Some(observer) => link.tapped(Box::new(observer.clone())),
            None => link,
        };
        Ok((link, waiters))
    }
}
