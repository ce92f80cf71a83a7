//! The kinds of chip, by the first byte of their ids.

use std::fmt;
use std::str::FromStr;

use super::chips::descriptor::{Broadcast, Chip, OutageSign, Role};
use super::chips::list::CHIPS;
use super::chips::quantity::Quantity;
use crate::text::number;
use crate::{Error, Result};

/// The first byte of an id, which says what kind of chip it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Family(pub u8);

impl Family {
    /// The DS1990A key.
    pub const KEY: Self = Self(0x01);
    /// The DS2405 switch.
    pub const SWITCH: Self = Self(0x05);

    pub(super) fn chip(self) -> Chip {
        CHIPS.iter().find(|chip| chip.family == self).copied().unwrap_or(Chip::unnamed(self.0))
    }

    /// The known families that are `wanted`.
    pub(crate) fn all(wanted: fn(Self) -> bool) -> Vec<Self> {
        CHIPS.iter().map(|chip| chip.family).filter(|&family| wanted(family)).collect()
    }

    pub(crate) fn is_switch(self) -> bool {
        matches!(self.chip().role, Role::Toggle | Role::Channels(_))
    }

    /// Whether Match ROM moves its switch, as on a DS2405.
    pub(crate) fn toggles_when_selected(self) -> bool {
        matches!(self.chip().role, Role::Toggle)
    }

    pub(crate) fn is_thermometer(self) -> bool {
        matches!(self.chip().role, Role::Thermometer)
    }

    pub(super) fn is_coupler(self) -> bool {
        matches!(self.chip().role, Role::Coupler)
    }

    /// Whether it is no thermometer, but acts on the commands that go to all thermometers.
    pub(super) fn heeds_broadcasts(self) -> bool {
        self.chip().broadcast != Broadcast::Harmless
    }

    /// There are none if the id alone names the chip's switch, or if it has no switch.
    pub(crate) fn channel_names(self) -> &'static [&'static str] {
        if let Role::Channels(chip) = self.chip().role { chip.names() } else { &[] }
    }

    pub(super) fn quantities(self) -> &'static [Quantity] {
        if let Role::Sensor(quantities) = self.chip().role { quantities } else { &[] }
    }

    pub(crate) fn outage_sign(self) -> OutageSign {
        if let Role::Channels(chip) = self.chip().role { chip.outage_sign() } else { OutageSign::None }
    }

    pub(crate) fn reports_power_loss(self) -> bool {
        self.outage_sign() == OutageSign::Reported
    }

    pub(crate) fn description(self) -> String {
        self.name().map_or(format!("chip of family {self}"), str::to_owned)
    }

    /// The usual chip of this family, and what it is.
    pub fn name(self) -> Option<&'static str> {
        self.chip().name
    }
}

/// Always hex, as in an id: `05`, `28` or `0x3a`.
impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match number::hex_bytes(text.trim_end_matches(['h', 'H'])).as_deref() {
            Ok(&[code @ 1..=u8::MAX]) => Ok(Self(code)),
            _ => Err(Error::request(format!(
                "`{text}` is not a family code; give an id's first two digits, like 05"
            ))),
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:02X}", self.0)
    }
}
