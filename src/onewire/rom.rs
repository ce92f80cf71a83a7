//! ROM ids.

use std::fmt;

use crc::{CRC_8_MAXIM_DOW, Crc};

use super::family::Family;
use crate::{Error, Result};

pub(crate) static CRC: Crc<u8> = Crc::<u8>::new(&CRC_8_MAXIM_DOW);

/// A device's id, with a right CRC. It prints as 16 hex digits in wire order, and is parsed from the
/// spellings of owfs, digitemp, Linux, Arduino, ESPEasy, ESPHome and the engraving on a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rom([u8; 8]);

impl Rom {
    /// From bytes in wire order. Family 00 is refused: a line stuck low reads as zeros, with a right CRC.
    pub fn from_bytes(bytes: [u8; 8]) -> Option<Self> {
        let [start @ .., crc] = bytes;
        (bytes[0] != 0 && (CRC.checksum(&start) == crc || engraved_crc(start) == crc)).then_some(Self(bytes))
    }

    /// Adds the CRC to a family and serial number in wire order.
    pub(crate) fn completed(start: [u8; 7]) -> Option<Self> {
        let [a, b, c, d, e, f, g] = start;
        Self::from_bytes([a, b, c, d, e, f, g, engraved_crc(start)])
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

    /// Fails unless this is an id of `family`.
    pub(crate) fn expect(self, family: Family) -> Result<Self> {
        if self.family() == family {
            return Ok(self);
        }
        let (kind, wanted) = (self.family().description(), family.description());
        Err(Error::request(format!("{self} is a {kind}, not a {wanted}")))
    }

    pub(crate) fn expect_thermometer(self) -> Result<Self> {
        if self.family().is_thermometer() {
            return Ok(self);
        }
        Err(Error::request(format!("{self} is a {}, not a thermometer", self.family().description())))
    }

    /// The spelling of owfs, without the CRC. Unlike ours, it can be read in only one way.
    pub(crate) fn unambiguous(self) -> String {
        format!("{}.{}", self.family(), hex::encode_upper(&self.0[1..7]))
    }
}

/// The CRC that a chip with this family and serial number is made with.
fn engraved_crc(mut start: [u8; 7]) -> u8 {
    start[1] |= Family(start[0]).chip().address_pins;
    CRC.checksum(&start)
}

impl fmt::Display for Rom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&hex::encode_upper(self.0))
    }
}
