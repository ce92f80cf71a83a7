//! `init`: a file to start from, made from a scan. No reading in it is writable.

use std::fmt::Write;

use crate::onewire::{QuantityId, Rom};
use crate::text::{Keyword, command, join};
use crate::{Protocol, Result, an10250, isr, onewire, pbus};

/// The text of one bus's file, as it grows.
pub(crate) struct Draft {
    text: String,
    readings: usize,
    port: String,
}

impl Draft {
    /// `keys` are the bus's port, and the options that were not left at their defaults.
    pub fn new(protocol: Protocol, keys: &[(&str, String)]) -> Self {
        let port = keys.iter().find(|(key, _)| *key == "port").map(|(_, port)| port.clone());
        let mut draft = Self { text: HEADING.to_owned(), readings: 0, port: port.unwrap_or_default() };
        draft.text += "\n[[bus]]\n";
        for (key, value) in
            [("name", protocol.word().into()), ("protocol", protocol.word().into())].iter().chain(keys)
        {
            draft.key(key, value.as_str());
        }
        draft.key("every", "10s");
        draft
    }

    /// `None` if the scan found nothing.
    pub fn finish(self) -> Option<String> {
        (self.readings > 0).then_some(self.text)
    }

    fn key(&mut self, key: &str, value: impl Into<toml_edit::Value>) {
        let _ = writeln!(self.text, "{key} = {}", value.into());
    }

    /// `device` is already spelled as TOML.
    fn reading(&mut self, about: &str, name: &str, device: impl std::fmt::Display) {
        self.readings += 1;
        let _ = writeln!(self.text, "\n# {}\n[[bus.reading]]", crate::text::printable(about));
        self.key("name", name);
        let _ = writeln!(self.text, "device = {device}");
    }

    /// Only the version is asked for, since what any other command does depends on the firmware.
    pub fn scan_pbus(&mut self, master: &mut pbus::Master) -> Result<()> {
        let mut first = None;
        for node in pbus::Address::all() {
            let Some(version) = master.probe(node)? else { continue };
            self.reading(&format!("Node {node} answered {version}"), &format!("node-{node}"), node);
            self.key("read", "version");
            first.get_or_insert(node);
        }
        self.text.extend(first.map(|node| PBUS_EXAMPLES.replace("NODE", &node.to_string())));
        Ok(())
    }

    pub fn scan_isr(&mut self, master: &mut isr::Master) -> Result<()> {
        for unit in isr::Address::all() {
            let Some(presence) = master.probe(unit)? else { continue };
            if presence.table_fits {
                self.reading(
                    "Each read consumes a packet, and fails if the unit has none",
                    &format!("unit-{unit}"),
                    unit,
                );
                self.text += "# as = \"u32be\"\n";
            } else {
                let advice =
                    command::on_port(&format!("`multidrop isr -d {unit} identify` finds it"), &self.port);
                log::warn!("unit {unit} has another CRC table and is left out; {advice}");
                let _ = writeln!(self.text, "\n# Unit {unit} is left out, because it has another CRC table.");
            }
        }
        Ok(())
    }

    pub fn scan_an10250(&mut self, sender: &mut an10250::Sender) -> Result<()> {
        for node in an10250::Address::all() {
            if sender.probe(node)? {
                self.reading("Whether it acknowledges an empty frame", &format!("node-{node}"), node);
            }
        }
        Ok(())
    }

    pub fn scan_onewire(&mut self, master: &mut onewire::Master) -> Result<()> {
        let mut kinds: Vec<&str> = Vec::new();
        for rom in master.search_verified(onewire::Search::default())? {
            let chip = rom.family().name().unwrap_or("unknown device");
            let kind = chip.rsplit(' ').next().unwrap_or(chip);
            kinds.push(kind);
            let name =
                format!("{}-{}", kind.to_lowercase(), kinds.iter().filter(|other| **other == kind).count());
            if !rom.family().channel_names().is_empty() {
                self.channels(master, rom, chip, &name)?;
            } else if QuantityId::all_of(rom).next().is_some() {
                QuantityId::all_of(rom).for_each(|id| self.quantity(id, chip, &name));
            } else {
                self.reading(chip, &name, format_args!("\"{}\"", spelled(rom)));
                if rom.family().is_thermometer() {
                    self.key("unit", "°C");
                } else if !rom.family().is_switch() {
                    self.key("expect", "present");
                }
            }
        }
        Ok(())
    }

    fn channels(&mut self, master: &mut onewire::Master, rom: Rom, chip: &str, name: &str) -> Result<()> {
        for ((id, _), channel) in master.read_switches(rom)?.into_iter().zip(rom.family().channel_names()) {
            let name = format!("{name}-{}", channel.to_lowercase());
            self.reading(chip, &name, format_args!("\"{}/{channel}\"", spelled(rom)));
            if id.expect_activity().is_ok() {
                self.text += "# read = \"activity\"  # for a button, so that no short press is missed\n";
            }
        }
        Ok(())
    }

    /// One that depends on a sensor is left for the user to complete, since a guess gives wrong values.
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
}

/// A few ids read as another one backwards. Those get the owfs spelling, which has one reading.
fn spelled(rom: Rom) -> String {
    let usual = rom.to_string();
    if usual.parse() == Ok(rom) { usual } else { format!("{}.{}", &usual[..2], &usual[2..14]) }
}

const HEADING: &str = "\
# Named readings, for multidrop get, set, test, watch and poll.
# Change the names to ones that say what each reading is.
version = 1
";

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
