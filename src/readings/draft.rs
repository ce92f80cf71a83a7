//! `init`: scanning a bus, and writing readings for what is found. None of the readings is writable.

use std::collections::HashSet;
use std::fmt::{Display, Write};
use std::sync::Arc;

use super::bus::Bus;
use super::query::{DeviceId, Master};
use super::reading::Reading;
use crate::link::OverLink;
use crate::onewire::{QuantityId, Rom, Search, SwitchId, switches};
use crate::panel::{Registry, Store};
use crate::text::{Keyword, join, printable};
use crate::{Protocol, Result, an10250, error, isr, onewire, pbus};

const HEADING: &str = "\
# Named readings, for multidrop get, set, test, watch and poll.
# Change the names to ones that say what each reading is.
version = 1
";

/// The text of one bus's readings, while it is being written.
#[derive(Default)]
pub(crate) struct Draft {
    port: String,
    text: String,
    readings: usize,
    /// The names that are taken, in lower case.
    names: HashSet<String>,
    /// The devices that the file already has.
    known: HashSet<DeviceId>,
    found: HashSet<DeviceId>,
    panel: Registry,
    /// Whether `device` can be a name in the panel.
    can_use_panel: bool,
    has_registered_switch: bool,
}

/// The differences between a scan and the file.
pub(crate) struct ScanResult {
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
        // The example PBUS sketch turns its outputs off when it has not been asked anything for 10 s.
        draft.key("every", if protocol == Protocol::Pbus { "2s" } else { "10s" });
        Ok((draft.readings > 0).then(|| draft.text + &readings))
    }

    /// Scans a bus of a file. `all` are the file's readings, whose names are taken.
    pub fn rescan(bus: &mut Bus, all: &[Arc<Reading>]) -> Result<ScanResult> {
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
        let gone = bus
            .readings
            .iter()
            .filter(|reading| !draft.found.contains(&reading.device_id()) && !reading.is_behind_coupler());
        Ok(ScanResult {
            gone: gone.cloned().collect(),
            text: Some(draft.text).filter(|text| !text.is_empty()),
        })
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

    /// Records that a device has answered. Returns whether the file lacks it.
    fn is_new(&mut self, device: DeviceId) -> bool {
        self.found.insert(device);
        !self.known.contains(&device)
    }

    fn key(&mut self, key: &str, value: impl Into<toml_edit::Value>) {
        let _ = writeln!(self.text, "{key} = {}", value.into());
    }

    /// Starts a reading with a comment and a free name. `device` must already be spelled as TOML.
    fn reading(&mut self, about: &str, name: &str, device: impl Display) {
        let names = std::iter::once(name.to_owned()).chain((2..).map(|number| format!("{name}-{number}")));
        let name = names.into_iter().find(|name| self.names.insert(name.to_lowercase())).unwrap_or_default();
        self.readings += 1;
        let _ = writeln!(self.text, "\n# {}\n[[bus.reading]]", printable(about));
        self.key("name", name);
        let _ = writeln!(self.text, "device = {device}");
    }

    fn scan_onewire(&mut self, master: &mut onewire::Master) -> Result<()> {
        for rom in master.search_verified(Search::default())? {
            if !self.is_new(DeviceId::Chip(rom)) {
                continue;
            }
            let chip = rom.family().name().unwrap_or("unknown device");
            let name = self.next_name(&chip.rsplit(' ').next().unwrap_or(chip).to_lowercase());
            if !rom.family().channel_names().is_empty() {
                self.channels(master, rom, chip, &name)?;
            } else if QuantityId::all_of(rom).next().is_some() {
                QuantityId::all_of(rom).for_each(|id| self.quantity(id, chip, &name));
            } else if let Ok(id) = SwitchId::try_from(rom) {
                self.switch(id, chip, &name, spelled(rom));
            } else {
                self.reading(chip, &name, format_args!("\"{}\"", spelled(rom)));
                if rom.family().is_thermometer() {
                    self.key("unit", "°C");
                } else {
                    self.key("expect", "present");
                }
            }
        }
        Ok(())
    }

    /// The first of `KIND-1`, `KIND-2` and so on that no reading and no switch of the panel has, or starts with.
    fn next_name(&self, kind: &str) -> String {
        let in_panel = self.panel.switches().iter().filter_map(|switch| switch.name.as_ref());
        let taken: Vec<String> =
            in_panel.map(|name| name.to_string().to_lowercase()).chain(self.names.clone()).collect();
        let is_free = |name: &String| {
            taken.iter().all(|other| other != name && !other.starts_with(&format!("{name}-")))
        };
        (1..).map(|number| format!("{kind}-{number}")).find(is_free).unwrap_or_default()
    }

    fn switch(&mut self, id: SwitchId, chip: &str, name: &str, spelling: String) {
        let registered = self.panel.switch(id);
        self.has_registered_switch |= registered.is_some();
        let in_panel = registered.and_then(|switch| switch.name.as_ref()).map(ToString::to_string);
        let device = in_panel.clone().filter(|_| self.can_use_panel).unwrap_or(spelling);
        self.reading(chip, in_panel.as_deref().unwrap_or(name), toml_edit::Value::from(device));
    }

    fn channels(&mut self, master: &mut onewire::Master, rom: Rom, chip: &str, name: &str) -> Result<()> {
        for ((id, _), channel) in
            switches::read_chip(master.adapter(), rom)?.into_iter().zip(rom.family().channel_names())
        {
            let name = format!("{name}-{}", channel.to_lowercase());
            self.switch(id, chip, &name, format!("{}/{channel}", spelled(rom)));
            if id.expect_activity().is_ok() {
                self.text +=
                    "# read = \"events\"  # for a button: each press is one event, however short or long\n";
            }
        }
        Ok(())
    }

    /// Adds a reading for a quantity. One that depends on an external sensor is commented out for the user to
    /// complete, since a guess would give wrong values.
    fn quantity(&mut self, id: QuantityId, chip: &str, name: &str) {
        let name = format!("{name}-{}", id.name().to_lowercase());
        let device = format!("\"{}/{}\"", spelled(id.rom()), id.name());
        if let [first, ..] = id.sensors()[..] {
            let _ = writeln!(
                self.text,
                "\n# If a sensor is wired to it, name which: {}\n# [[bus.reading]]\n# name = \"{name}\"\n\
                 # device = {device}\n# sensor = \"{first}\"",
                join(id.sensors(), ", "),
            );
            return;
        }
        self.reading(chip, &name, device);
        if let Some(unit) = id.nature().unit() {
            self.key("unit", unit);
        }
    }

    /// Only the version is asked for, since what any other command does depends on the firmware.
    fn scan_pbus(&mut self, master: &mut pbus::Master) -> Result<()> {
        let mut first = None;
        for node in pbus::Address::all() {
            master.give_way_to_returns()?;
            let Some(version) = master.probe(node)? else { continue };
            if !self.is_new(DeviceId::Address(node.into())) {
                continue;
            }
            self.reading(&format!("Node {node} answered {version}"), &format!("node-{node}"), node);
            self.key("read", "version");
            first.get_or_insert(node);
        }
        let first = first.filter(|_| self.known.is_empty());
        self.text.extend(first.map(|node| PBUS_EXAMPLES.replace("NODE", &node.to_string())));
        Ok(())
    }

    fn scan_isr(&mut self, master: &mut isr::Master) -> Result<()> {
        for unit in isr::Address::all() {
            master.give_way_to_returns()?;
            let Some(presence) = master.probe(unit)? else { continue };
            if !self.is_new(DeviceId::Address(unit.into())) {
                continue;
            }
            if presence.table_fits {
                self.reading(
                    "Each read consumes a packet, and fails if the unit has none",
                    &format!("unit-{unit}"),
                    unit,
                );
                self.text += "# as = \"u32be\"\n# read = \"events\"  # for a keypad: each packet is an event, and none is no failure\n";
            } else {
                let advice = error::with_port_option(
                    &format!("`multidrop isr -d {unit} identify` finds it"),
                    &self.port,
                );
                log::warn!("unit {unit} has another CRC table and is left out; {advice}");
                let _ = writeln!(self.text, "\n# Unit {unit} is left out, because it has another CRC table.");
            }
        }
        Ok(())
    }

    fn scan_an10250(&mut self, sender: &mut an10250::Sender) -> Result<()> {
        for node in an10250::Address::all() {
            sender.give_way_to_returns()?;
            if sender.probe(node)? && self.is_new(DeviceId::Address(node.into())) {
                self.reading("Whether it acknowledges an empty frame", &format!("node-{node}"), node);
            }
        }
        Ok(())
    }
}

/// An id as a file should spell it. A few ids are valid backwards too, and get the owfs spelling, which has
/// only one meaning.
fn spelled(rom: Rom) -> String {
    let usual = rom.to_string();
    if usual.parse() == Ok(rom) { usual } else { rom.unambiguous() }
}

const PBUS_EXAMPLES: &str = "
# One pin of the example firmware:
# [[bus.reading]]
# name = \"door\"
# device = NODE
# read = \"porta\"
# bit = 0
# labels = [\"closed\", \"open\"]

# A number that a command of your own returns:
# [[bus.reading]]
# name = \"temperature\"
# device = NODE
# command = 16
# as = \"i16le\"
# scale = 0.1
# unit = \"°C\"
";
