//! Characters, and the time that they take.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use crate::text::{join, number};
use crate::{Error, Result};

/// One character on the wire. It prints as `5e`, or `75*` with the ninth bit set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Char {
    /// The eight data bits.
    pub byte: u8,
    /// The ninth bit; always clear on an eight-bit line.
    pub ninth: bool,
}

impl Char {
    /// A character with the ninth bit clear.
    pub const fn data(byte: u8) -> Self {
        Self { byte, ninth: false }
    }

    /// A character with the ninth bit set.
    pub const fn control(byte: u8) -> Self {
        Self { byte, ninth: true }
    }

    /// Whether a floating line could have produced this character: a long low reads as 00, a short dip as FF.
    pub(crate) fn could_be_glitch(self) -> bool {
        matches!(self.byte, 0x00 | 0xff)
    }

    /// Whether a floating line could have produced all that was heard, so that nobody need have sent anything.
    pub(crate) fn could_all_be_glitches(heard: &[impl Copy + Into<Self>]) -> bool {
        heard.iter().all(|&c| c.into().could_be_glitch())
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Vec<Self> {
        bytes.iter().copied().map(Self::data).collect()
    }

    pub(crate) fn to_bytes(chars: &[Self]) -> Vec<u8> {
        chars.iter().map(|c| c.byte).collect()
    }

    pub(crate) fn show(chars: &[Self]) -> String {
        join(chars, " ")
    }

    /// Reads what [`Char::show`] writes.
    pub(crate) fn parse_all(text: &str) -> Result<Vec<Self>> {
        text.split_whitespace().map(str::parse).collect()
    }
}

impl From<u8> for Char {
    fn from(byte: u8) -> Self {
        Self::data(byte)
    }
}

impl fmt::Display for Char {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:02x}{}", self.byte, if self.ninth { "*" } else { "" })
    }
}

impl FromStr for Char {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.strip_suffix('*');
        let mut byte = [0];
        hex::decode_to_slice(digits.unwrap_or(text), &mut byte).map_err(|_| {
            Error::request(format!("`{text}` is not a character; write 5e, or 75* with the ninth bit"))
        })?;
        Ok(Self { byte: byte[0], ninth: digits.is_some() })
    }
}

/// A line speed in bits a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Baud(u32);

impl Baud {
    const RANGE: std::ops::RangeInclusive<u32> = 50..=4_000_000;

    pub(crate) const fn fixed(rate: u32) -> Self {
        assert!(*Self::RANGE.start() <= rate && rate <= *Self::RANGE.end());
        Self(rate)
    }
}

impl TryFrom<u32> for Baud {
    type Error = Error;

    fn try_from(rate: u32) -> Result<Self> {
        if Self::RANGE.contains(&rate) {
            return Ok(Self(rate));
        }
        Err(Error::request(format!(
            "{rate} baud is out of range; use {} to {}",
            Self::RANGE.start(),
            Self::RANGE.end()
        )))
    }
}

impl From<Baud> for u32 {
    fn from(baud: Baud) -> Self {
        baud.0
    }
}

impl FromStr for Baud {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        number::within(text, Self::RANGE).map(Self)
    }
}

impl fmt::Display for Baud {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Speed and character size: one start bit, eight or nine bits, one stop bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Framing {
    /// The speed.
    pub baud: Baud,
    /// Whether characters carry a ninth bit.
    pub nine_bits: bool,
}

impl Framing {
    /// 8N1.
    pub const fn eight_bit(baud: Baud) -> Self {
        Self { baud, nine_bits: false }
    }

    /// Eight data bits and a ninth in the place of parity.
    pub const fn nine_bit(baud: Baud) -> Self {
        Self { baud, nine_bits: true }
    }

    /// How long `chars` characters take, back to back.
    pub fn time_of(self, chars: usize) -> Duration {
        let bits = if self.nine_bits { 11 } else { 10 };
        Duration::from_nanos((chars as u64).saturating_mul(bits * 1_000_000_000 / u64::from(self.baud.0)))
    }
}
