//! `init`: readings to start from, made from a scan. None of them is writable.

mod onewire;
mod serial;

use std::collections::HashSet;
use std::fmt::{Display, Write};
use std::sync::Arc;

use super::bus::Bus;
use super::query::{DeviceId, Master};
use super::reading::Reading;
use crate::panel::{Registry, Store};
use crate::text::{Keyword, printable};
use crate::{Protocol, Result};

const HEADING: &str = "\
# Named readings, for multidrop get, set, test, watch and poll.
# Change the names to ones that say what each reading is.
version = 1
";

/// The readings for one bus, as they grow.
#[derive(Default)]
pub(crate) struct Draft {
    port: String,
    text: String,
    readings: usize,
    /// In lower case, those of the file and of the panel included.
    names: HashSet<String>,
    /// The devices that the file already has, and those that have answered.
    known: HashSet<DeviceId>,
    found: HashSet<DeviceId>,
    panel: Registry,
    /// Whether `device` can be a name in the panel.
    can_use_panel: bool,
    has_registered_switch: bool,
}

/// What a scan shows that a file does not say.
pub(crate) struct News {
    /// The readings for new devices. `None` if there is none.
    pub text: Option<String>,
    /// The readings whose devices did not answer.
    pub gone: Vec<Arc<Reading>>,
}

impl Draft {
    /// A file for one bus. `keys` are its port, and the options that were not left at their defaults. `None` if
    /// the scan finds nothing.
    pub fn file(
        master: &mut Master,
        protocol: Protocol,
        keys: &[(&str, String)],
        store: &Store,
    ) -> Result<Option<String>> {
        let port =
            keys.iter().find(|(key, _)| *key == "port").map(|(_, port)| port.clone()).unwrap_or_default();
        let mut draft = Self { port, can_use_panel: true, ..Self::default() };
        draft.scan(master, Some(store).filter(|_| protocol.profile().has_ids))?;

        let readings = std::mem::replace(&mut draft.text, format!("{HEADING}\n[[bus]]\n"));
        draft.key("name", protocol.word());
        draft.key("protocol", protocol.word());
        keys.iter().for_each(|(key, value)| draft.key(key, value.as_str()));
        if draft.has_registered_switch {
            // A path in a file counts from the file's folder, which we do not know.
            draft.key("panel", &*std::path::absolute(store.path()).unwrap_or_default().to_string_lossy());
        }
        draft.key("every", "10s");
        Ok((draft.readings > 0).then(|| draft.text + &readings))
    }

    /// Scans a bus of a file. `all` are the file's readings, whose names are taken.
    pub fn news(bus: &mut Bus, all: &[Arc<Reading>]) -> Result<News> {
        let mut draft = Self {
            port: bus.session.port_name(),
            names: all.iter().map(|reading| reading.name.to_lowercase()).collect(),
            known: bus.readings.iter().map(|reading| reading.device_id()).collect(),
            ..Self::default()
        };
        let store = bus.readings[0].panel.clone();
        let scanned = bus.session.run(|master| draft.scan(master, store.as_ref()));
        bus.release();
        scanned?;
        let gone = bus.readings.iter().filter(|reading| !draft.found.contains(&reading.device_id()));
        Ok(News { gone: gone.cloned().collect(), text: Some(draft.text).filter(|text| !text.is_empty()) })
    }

    fn scan(&mut self, master: &mut Master, store: Option<&Store>) -> Result<()> {
        let loaded = store.map(|store| store.load().inspect_err(|error| log::warn!("{error}")));
        self.panel = loaded.and_then(Result::ok).flatten().unwrap_or_default();
        match master {
            Master::Pbus(master) => self.scan_pbus(master),
            Master::Isr(master) => self.scan_isr(master),
            Master::An10250(sender) => self.scan_an10250(sender),
            Master::OneWire(master) => self.scan_onewire(master),
        }
    }

    /// Takes note of a device that has answered. Returns whether it needs readings.
    fn is_new(&mut self, device: DeviceId) -> bool {
        self.found.insert(device);
        !self.known.contains(&device)
    }

    fn key(&mut self, key: &str, value: impl Into<toml_edit::Value>) {
        let _ = writeln!(self.text, "{key} = {}", value.into());
    }

    /// `device` is already spelled as TOML.
    fn reading(&mut self, about: &str, name: &str, device: impl Display) {
        let names = std::iter::once(name.to_owned()).chain((2..).map(|number| format!("{name}-{number}")));
        let name = names.into_iter().find(|name| self.names.insert(name.to_lowercase())).unwrap_or_default();
        self.readings += 1;
        let _ = writeln!(self.text, "\n# {}\n[[bus.reading]]", printable(about));
        self.key("name", name);
        let _ = writeln!(self.text, "device = {device}");
    }
}
