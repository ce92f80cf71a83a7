//! Readings for the devices of a serial bus.

use std::fmt::Write;

use super::Draft;
use crate::readings::query::DeviceId;
use crate::text::command;
use crate::{Result, an10250, isr, pbus};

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

impl Draft {
    /// Only the version is asked for, since what any other command does depends on the firmware.
    pub(super) fn scan_pbus(&mut self, master: &mut pbus::Master) -> Result<()> {
        let mut first = None;
        for node in pbus::Address::all() {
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

    pub(super) fn scan_isr(&mut self, master: &mut isr::Master) -> Result<()> {
        for unit in isr::Address::all() {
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

    pub(super) fn scan_an10250(&mut self, sender: &mut an10250::Sender) -> Result<()> {
        for node in an10250::Address::all() {
            if sender.probe(node)? && self.is_new(DeviceId::Address(node.into())) {
                self.reading("Whether it acknowledges an empty frame", &format!("node-{node}"), node);
            }
        }
        Ok(())
    }
}
