//! 1-Wire readings: a switch, a temperature, or whether any other chip is there.

use super::driver::Asker;
use crate::Result;
use crate::onewire::{Family, Latch, Master, Rom};
use crate::panel::{Store, authorize_switching};
use crate::plant::meaning::{Answer, View};
use crate::plant::reading::Source;
use crate::plant::setting::Setting;
use crate::text::fields::Fields;

impl Asker for Master {
    type Question = Rom;

    fn question(fields: &mut Fields) -> Result<(Rom, Source)> {
        let rom: Rom = fields.required("device", str::parse)?;
        let is_switch = rom.family() == Family::SWITCH;
        let view = if is_switch { View::Switch } else { View::Presence };
        Ok((rom, Source { device: rom.to_string().into(), view, can_be_set: is_switch }))
    }

    fn is_same_request(one: &Rom, other: &Rom) -> bool {
        one == other
    }

    fn ask(&mut self, &rom: &Rom) -> Result<Answer> {
        if rom.family() == Family::SWITCH {
            self.get(rom).map(Answer::Switch)
        } else {
            self.is_present(rom).map(Answer::Presence)
        }
    }

    fn change(&mut self, &rom: &Rom, setting: &Setting, panel: &Store) -> Result<Answer> {
        authorize_switching(panel, self, rom.try_into()?)?;
        self.set(rom, if setting.is_on() { Latch::On } else { Latch::Off }).map(Answer::Switch)
    }
}
