//! Readings for the chips of a 1-Wire bus. A switch that the panel has a name for gets that name.

use std::fmt::Write;

use super::Draft;
use crate::Result;
use crate::onewire::{self, QuantityId, Rom, SwitchId};
use crate::readings::query::DeviceId;
use crate::text::join;

impl Draft {
    pub(super) fn scan_onewire(&mut self, master: &mut onewire::Master) -> Result<()> {
        for rom in master.search_verified(onewire::Search::default())? {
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
        for ((id, _), channel) in master.read_switches(rom)?.into_iter().zip(rom.family().channel_names()) {
            let name = format!("{name}-{}", channel.to_lowercase());
            self.switch(id, chip, &name, format!("{}/{channel}", spelled(rom)));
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
    if usual.parse() == Ok(rom) { usual } else { rom.unambiguous() }
}
