//! ROM ids and their families.

use std::fmt;
use std::str::FromStr;

use crc::{CRC_8_MAXIM_DOW, Crc};

use crate::text::number;
use crate::{Error, Result};

static CRC: Crc<u8> = Crc::<u8>::new(&CRC_8_MAXIM_DOW);

/// The first byte of an id, which says what kind of chip it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Family(pub u8);

impl Family {
    /// The DS1990A key.
    pub const KEY: Self = Self(0x01);
    /// The DS2405 switch.
    pub const SWITCH: Self = Self(0x05);

    /// The usual chip of this family, and what it is.
    pub fn name(self) -> Option<&'static str> {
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

/// A device's id, with a right CRC. It prints as 16 hex digits in wire order, and is parsed from the
/// spellings of owfs, digitemp, Linux, Arduino, ESPEasy, ESPHome and the engraving on a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rom([u8; 8]);

impl Rom {
    /// From bytes in wire order. Family 00 is refused: a line stuck low reads as zeros, with a right CRC.
    pub fn from_bytes(bytes: [u8; 8]) -> Option<Self> {
        (bytes[0] != 0 && CRC.checksum(&bytes) == 0).then_some(Self(bytes))
    }

    /// Adds the CRC to a family and serial number in wire order.
    pub(crate) fn completed(start: [u8; 7]) -> Option<Self> {
        let [a, b, c, d, e, f, g] = start;
        Self::from_bytes([a, b, c, d, e, f, g, CRC.checksum(&start)])
    }

    /// In wire order.
    pub fn bytes(self) -> [u8; 8] {
        self.0
    }

    /// What kind of chip it is.
    pub fn family(self) -> Family {
        Family(self.0[0])
    }

    /// Bit 0 is the first on the wire.
    pub(crate) fn bits(self) -> u64 {
        u64::from_le_bytes(self.0)
    }

    /// Whether `text` has the shape of an id, whatever its CRC.
    pub(crate) fn is_spelled_like(text: &str) -> bool {
        super::spelling::readings(text).is_some()
    }

    /// Fails unless this is an id of `family`.
    pub(crate) fn expect(self, family: Family) -> Result<Self> {
        if self.family() == family {
            return Ok(self);
        }
        let kind = |family: Family| family.name().map_or(format!("chip of family {family}"), str::to_owned);
        Err(Error::request(format!("{self} is a {}, not a {}", kind(self.family()), kind(family))))
    }
}

impl FromStr for Rom {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        super::spelling::parse(text)
    }
}

impl fmt::Display for Rom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&hex::encode_upper(self.0))
    }
}
