//! The kinds of chip, by the first byte of their ids.

use std::fmt;
use std::str::FromStr;

use crate::text::number;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum SwitchChip {
    Ds2405,
    Ds2406,
    Ds2408,
    Ds2413,
}

impl SwitchChip {
    pub(super) fn channel_names(self) -> &'static [&'static str] {
        match self {
            Self::Ds2405 => &[],
            Self::Ds2406 | Self::Ds2413 => &["A", "B"],
            Self::Ds2408 => &["0", "1", "2", "3", "4", "5", "6", "7"],
        }
    }
}

/// The first byte of an id, which says what kind of chip it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Family(pub u8);

impl Family {
    /// The DS1990A key.
    pub const KEY: Self = Self(0x01);
    /// The DS2405 switch.
    pub const SWITCH: Self = Self(0x05);

    /// Family 85 is a clone of the DS2413.
    pub(crate) const SWITCHES: [Self; 5] = [Self::SWITCH, Self(0x12), Self(0x29), Self(0x3a), Self(0x85)];
    pub(crate) const THERMOMETERS: [Self; 5] = [Self(0x28), Self(0x10), Self(0x22), Self(0x3b), Self(0x42)];

    pub(crate) fn switch_chip(self) -> Option<SwitchChip> {
        match self.0 {
            0x05 => Some(SwitchChip::Ds2405),
            0x12 => Some(SwitchChip::Ds2406),
            0x29 => Some(SwitchChip::Ds2408),
            0x3a | 0x85 => Some(SwitchChip::Ds2413),
            _ => None,
        }
    }

    pub(crate) fn is_switch(self) -> bool {
        self.switch_chip().is_some()
    }

    pub(crate) fn is_thermometer(self) -> bool {
        Self::THERMOMETERS.contains(&self)
    }

    /// Whether the chip can tell that it has lost power. These can also have a supply of their own, so
    /// what happens to the bus says little about them.
    pub(crate) fn reports_power_loss(self) -> bool {
        matches!(self.switch_chip(), Some(SwitchChip::Ds2406 | SwitchChip::Ds2408))
    }

    pub(crate) fn description(self) -> String {
        self.name().map_or(format!("chip of family {self}"), str::to_owned)
    }

    /// The usual chip of this family, and what it is.
    pub fn name(self) -> Option<&'static str> {
        self.common_name().or(match self.0 {
            0x0f => Some("DS2506 EPROM"),
            0x1b => Some("DS2436 battery monitor"),
            0x1c => Some("DS28E04 EEPROM"),
            0x24 => Some("DS2415 clock"),
            0x27 => Some("DS2417 clock"),
            0x2c => Some("DS2890 potentiometer"),
            0x30 => Some("DS2760 battery monitor"),
            0x33 => Some("DS2432 secure EEPROM"),
            0x37 => Some("DS1977 EEPROM"),
            0x41 => Some("DS1922 or DS1923 logger"),
            0x85 => Some("DS2413 clone"),
            _ => None,
        })
    }

    /// These families settle an id that is valid both ways round. With more, fewer ids would be settled.
    pub(super) fn common_name(self) -> Option<&'static str> {
        Some(match self.0 {
            0x01 => "DS1990A key",
            0x02 => "DS1991 secure memory",
            0x04 => "DS2404 clock",
            0x05 => "DS2405 switch",
            0x06 => "DS1993 memory",
            0x08 => "DS1992 memory",
            0x09 => "DS2502 EPROM",
            0x0a => "DS1995 memory",
            0x0b => "DS2505 EPROM",
            0x0c => "DS1996 memory",
            0x10 => "DS18S20 thermometer",
            0x12 => "DS2406 switch",
            0x14 => "DS2430A EEPROM",
            0x1d => "DS2423 counter",
            0x1f => "DS2409 coupler",
            0x20 => "DS2450 converter",
            0x21 => "DS1921 logger",
            0x22 => "DS1822 thermometer",
            0x23 => "DS2433 EEPROM",
            0x26 => "DS2438 battery monitor",
            0x28 => "DS18B20 thermometer",
            0x29 => "DS2408 switch",
            0x2d => "DS2431 EEPROM",
            0x3a => "DS2413 switch",
            0x3b => "DS1825 thermometer",
            0x42 => "DS28EA00 thermometer",
            0x43 => "DS28EC20 EEPROM",
            0x81 => "DS1420 id",
            _ => return None,
        })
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
