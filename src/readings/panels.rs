//! The switch panel that a 1-Wire bus's readings obey, and whether they agree with it.

use std::path::{Path, PathBuf};

use super::reading::Reading;
use crate::onewire::{Latch, SwitchId};
use crate::panel::{Named, Registry, Store};
use crate::text::Keyword;
use crate::text::fields::Fields;
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct BusPanel {
    pub path: PathBuf,
    registry: Registry,
    /// Whether the bus names it, so that its readings can use its names.
    is_own: bool,
}

impl BusPanel {
    /// The bus's own panel, which must be sound if `is_strict`, or else the `usual` one.
    pub fn read(fields: &mut Fields, folder: &Path, usual: &Store, is_strict: bool) -> Result<Self> {
        let own = fields.optional("panel", |text| {
            let store = Store::at(Some(&folder.join(text)));
            let registry = store
                .require()
                .or_else(|error| if is_strict { Err(error) } else { Ok(Registry::default()) })?;
            Ok(Self { path: store.path().to_owned(), registry, is_own: true })
        })?;
        // Reading always works, and a damaged panel is reported when a switch is to be moved.
        let registry = || usual.load().ok().flatten().unwrap_or_default();
        Ok(own.unwrap_or_else(|| Self { path: usual.path().to_owned(), registry: registry(), is_own: false }))
    }

    /// The switch that a slot or a name stands for. `None` for what can only be meant as an id.
    pub fn find(&self, device: &str) -> Option<Result<SwitchId>> {
        if SwitchId::names_a_channel(device) || SwitchId::is_spelled_like(device) {
            return None;
        }
        match self.registry.find(device) {
            found if self.is_own => Some(found.map(|switch| switch.id)),
            Ok(_) => Some(Err(Error::request(format!("`{device}` is not an id")).with_hint(format!(
                "to use the panel's names, give the bus panel = {:?}",
                self.path.display().to_string()
            )))),
            Err(_) => None,
        }
    }

    pub fn warn_of_other_relay(&self, reading: &Reading) {
        let is_namesake =
            |name: &crate::panel::Name| name.to_string().to_lowercase() == reading.name.to_lowercase();
        let namesake =
            self.registry.switches().iter().find(|switch| switch.name.as_ref().is_some_and(is_namesake));
        if let Some((ours, theirs)) =
            reading.query.switch().zip(namesake).filter(|(ours, theirs)| *ours != theirs.id)
        {
            log::warn!(
                "{} is {ours} in this file, but {} in the panel {}; rename one, or `set` and `onewire on` move \
                 different relays",
                reading.name,
                Named::Switch(theirs.id),
                self.path.display()
            );
        }
    }

    /// Fails if a supervisor would turn the switch to a state that its `hold` forbids to last.
    pub fn check_saved_state(&self, reading: &Reading) -> Result<()> {
        let Some(safe) = reading.safe.as_ref().filter(|_| reading.hold.is_some()) else { return Ok(()) };
        let Some(switch) = reading.query.switch().and_then(|id| self.registry.switch(id)) else {
            return Ok(());
        };
        match switch.saved {
            Some(saved) if (saved == Latch::On) != safe.is_on() => Err(Error::request(format!(
                "the panel {} has {} saved as {}, which is not its safe value",
                self.path.display(),
                switch.place(),
                saved.word()
            ))
            .with_hint(
                "a supervisor would put that back after an outage; run `set --safe`, and then `panel save`",
            )),
            _ => Ok(()),
        }
    }
}
