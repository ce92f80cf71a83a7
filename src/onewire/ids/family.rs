//! The families of chips, by the first byte of their ids, and what is known of each.
//!
//! This is only data. The code that drives a chip is in `chips`.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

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
    /// The MAX31850. The DS1825 has the same family, so an id cannot tell the two apart.
    pub(crate) const THERMOCOUPLE: Self = Self(0x3b);

    pub(crate) fn chip(self) -> Chip {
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

    pub(crate) fn is_coupler(self) -> bool {
        matches!(self.chip().role, Role::Coupler)
    }

    /// Whether it is no thermometer, but acts on the commands that go to all thermometers.
    pub(crate) fn heeds_broadcasts(self) -> bool {
        self.chip().broadcast != Broadcast::Harmless
    }

    /// The names of the chip's channels. Empty for a DS2405, whose id alone names its switch, and for a chip
    /// with no switch.
    pub(crate) fn channel_names(self) -> &'static [&'static str] {
        match self.chip().role {
            Role::Channels(ChannelModel::Ds2406 | ChannelModel::Ds2413) => &["A", "B"],
            Role::Channels(ChannelModel::Ds2408) => &["0", "1", "2", "3", "4", "5", "6", "7"],
            _ => &[],
        }
    }

    pub(crate) fn outage_sign(self) -> OutageSign {
        match self.chip().role {
            Role::Channels(ChannelModel::Ds2406 | ChannelModel::Ds2408) => OutageSign::Reported,
            Role::Channels(ChannelModel::Ds2413) => OutageSign::AllOff,
            _ => OutageSign::None,
        }
    }

    /// Whether its latches have a random state at power-up. Those of any other switch are off.
    pub(crate) fn wakes_at_random(self) -> bool {
        matches!(self.chip().role, Role::Channels(ChannelModel::Ds2408))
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

/// What is known of one family.
#[derive(Clone, Copy)]
pub(crate) struct Chip {
    pub family: Family,
    /// The usual chip of this family, and what it is.
    pub name: Option<&'static str>,
    /// Whether the family is common. Where an id is valid in both byte orders, the order that gives a common
    /// family wins. With more such families, fewer ids would be settled.
    pub is_common: bool,
    pub role: Role,
    pub broadcast: Broadcast,
    /// The bits of the id's second byte that come from address pins. The id's CRC is computed with all of
    /// them high.
    pub address_pins: u8,
}

/// What a chip is, for the commands that drive it.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// It can be used only through raw transactions.
    Other,
    /// One switch, which toggles whenever the chip is selected by its id.
    Toggle,
    /// It has several switches.
    Channels(ChannelModel),
    Thermometer,
    /// It measures or counts something.
    Sensor(SensorModel),
    /// It has branches of the bus behind it, which are off at power-up.
    Coupler,
}

/// Which driver in `chips` serves a chip that has several switches.
#[derive(Clone, Copy)]
pub(crate) enum ChannelModel {
    Ds2406,
    Ds2408,
    Ds2413,
}

/// Which driver in `chips` serves a chip that measures or counts.
#[derive(Clone, Copy)]
pub(crate) enum SensorModel {
    Ds2423,
    Ds2438,
}

/// The longest that a DS2438 needs for one measurement.
pub(crate) const DS2438_MEASURING_TIME: Duration = Duration::from_millis(10);

/// What a chip does on the commands that go to all thermometers at once, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Broadcast {
    Harmless,
    /// It starts a measurement too, and holds read slots low for this long.
    BusyFor(Duration),
    /// It takes the command to convert for one that unlocks its memory.
    Harmful,
}

/// How a switch chip itself shows that it has been without power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OutageSign {
    /// Nothing reliable. Its latch is off, but other programs toggle it by accident too.
    None,
    /// All its latches are off, and no other program moves them by accident.
    AllOff,
    /// It has a flag or a mark for that. Such a chip can also have its own supply, so an outage of the bus
    /// says little about it.
    Reported,
}

impl Chip {
    pub const fn unnamed(code: u8) -> Self {
        Self {
            family: Family(code),
            name: None,
            is_common: false,
            role: Role::Other,
            broadcast: Broadcast::Harmless,
            address_pins: 0,
        }
    }

    pub const fn rare(code: u8, name: &'static str) -> Self {
        Self { name: Some(name), ..Self::unnamed(code) }
    }

    pub const fn common(code: u8, name: &'static str) -> Self {
        Self { is_common: true, ..Self::rare(code, name) }
    }

    pub const fn driven_as(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub const fn with_address_pins(self, address_pins: u8) -> Self {
        Self { address_pins, ..self }
    }

    pub const fn on_broadcast(self, broadcast: Broadcast) -> Self {
        Self { broadcast, ..self }
    }
}

/// Every family that is known. A search for several families takes them in this order, and is quickest if the
/// likeliest is first.
pub(crate) static CHIPS: &[Chip] = &[
    Chip::common(0x05, "DS2405 switch").driven_as(Role::Toggle),
    Chip::common(0x12, "DS2406 switch").driven_as(Role::Channels(ChannelModel::Ds2406)),
    Chip::common(0x29, "DS2408 switch").driven_as(Role::Channels(ChannelModel::Ds2408)),
    Chip::common(0x3a, "DS2413 switch").driven_as(Role::Channels(ChannelModel::Ds2413)),
    Chip::rare(0x85, "DS2413 clone").driven_as(Role::Channels(ChannelModel::Ds2413)),
    Chip::common(0x28, "DS18B20 thermometer").driven_as(Role::Thermometer),
    Chip::common(0x10, "DS18S20 thermometer").driven_as(Role::Thermometer),
    Chip::common(0x22, "DS1822 thermometer").driven_as(Role::Thermometer),
    Chip::common(0x3b, "DS1825 thermometer").driven_as(Role::Thermometer),
    Chip::common(0x42, "DS28EA00 thermometer").driven_as(Role::Thermometer),
    Chip::rare(0x1b, "DS2436 battery monitor").on_broadcast(Broadcast::Harmful),
    Chip::unnamed(0x53).on_broadcast(Broadcast::Harmful),
    Chip::common(0x01, "DS1990A key"),
    Chip::common(0x02, "DS1991 secure memory"),
    Chip::common(0x04, "DS2404 clock"),
    Chip::common(0x06, "DS1993 memory"),
    Chip::common(0x08, "DS1992 memory"),
    Chip::common(0x09, "DS2502 EPROM"),
    Chip::common(0x0a, "DS1995 memory"),
    Chip::common(0x0b, "DS2505 EPROM"),
    Chip::common(0x0c, "DS1996 memory"),
    Chip::rare(0x0f, "DS2506 EPROM"),
    Chip::common(0x14, "DS2430A EEPROM"),
    Chip::rare(0x1c, "DS28E04 EEPROM").with_address_pins(0x7f),
    Chip::common(0x1d, "DS2423 counter").driven_as(Role::Sensor(SensorModel::Ds2423)),
    Chip::common(0x1f, "DS2409 coupler").driven_as(Role::Coupler),
    Chip::common(0x20, "DS2450 converter"),
    Chip::common(0x21, "DS1921 logger"),
    Chip::common(0x23, "DS2433 EEPROM"),
    Chip::rare(0x24, "DS2415 clock"),
    Chip::common(0x26, "DS2438 battery monitor")
        .driven_as(Role::Sensor(SensorModel::Ds2438))
        .on_broadcast(Broadcast::BusyFor(DS2438_MEASURING_TIME)),
    Chip::rare(0x27, "DS2417 clock"),
    Chip::rare(0x2c, "DS2890 potentiometer"),
    Chip::common(0x2d, "DS2431 EEPROM"),
    Chip::rare(0x30, "DS2760 battery monitor"),
    Chip::rare(0x33, "DS2432 secure EEPROM"),
    Chip::rare(0x37, "DS1977 EEPROM"),
    Chip::rare(0x41, "DS1922 or DS1923 logger"),
    Chip::common(0x43, "DS28EC20 EEPROM"),
    Chip::common(0x81, "DS1420 id"),
    Chip::rare(0xa6, "DS2438 battery monitor")
        .driven_as(Role::Sensor(SensorModel::Ds2438))
        .on_broadcast(Broadcast::BusyFor(DS2438_MEASURING_TIME)),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_family_is_listed_twice() {
        let families: std::collections::BTreeSet<u8> = CHIPS.iter().map(|chip| chip.family.0).collect();
        assert_eq!(families.len(), CHIPS.len());
    }
}
