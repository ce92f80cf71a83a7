//! A table's values, as each language spells them.

use crate::text::number;
use crate::{Error, Result};

pub(super) const SIZE: usize = 256;

/// The base of numbers that name none, unless they have letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bare {
    Decimal,
    /// In a dump or in assembler it may be either.
    Unknown,
}

#[derive(Debug)]
pub(super) struct Word {
    pub line: usize,
    /// In lower case.
    pub text: String,
}

impl Word {
    pub fn all_in(text: &str, line: usize) -> impl Iterator<Item = Self> {
        let pieces = text.split(|c: char| c.is_whitespace() || ",;{}[]()\"\\".contains(c));
        pieces.filter(|piece| !piece.is_empty()).map(move |piece| Self { line, text: piece.to_owned() })
    }

    pub fn may_be_a_number(&self) -> bool {
        self.is_bare() || self.value(10).is_ok()
    }

    /// Whether it has only digits, and so does not say its base.
    fn is_bare(&self) -> bool {
        self.text.len() <= 3 && self.text.chars().all(|c| c.is_ascii_hexdigit())
    }

    fn value(&self, bare_base: u32) -> Result<u8> {
        let text = self.text.trim_end_matches("u8").trim_end_matches(['u', '_']);
        let quoted = |mark: char| text.strip_prefix(mark)?.strip_prefix('\'')?.strip_suffix('\'');
        let spelled = if let Some(digits) = text.strip_prefix('$').or(quoted('h')) {
            format!("0x{digits}")
        } else if let Some(digits) = text.strip_prefix('%').or(quoted('b')) {
            format!("0b{digits}")
        } else if self.is_bare() && bare_base == 16 {
            format!("0x{text}")
        } else {
            text.strip_prefix('.').or(quoted('d')).unwrap_or(text).to_owned()
        };
        number::byte(&spelled).map_err(|error| error.about(format_args!("line {}", self.line)))
    }
}

pub(super) fn values(words: &[Word], bare: Bare) -> Result<Vec<u8>> {
    let texts = || words.iter().filter(|word| word.is_bare()).map(|word| word.text.as_str());
    let is_hex = texts().any(|text| text.contains(|c: char| c.is_ascii_alphabetic()));
    // Assemblers want a 0 before a hex number that starts with a letter.
    let is_decimal = texts().any(|text| text.len() == 3 && !(is_hex && text.starts_with('0')));
    if is_hex == is_decimal
        && bare == Bare::Unknown
        && words.len() == SIZE
        && texts().any(|text| text.len() > 1)
    {
        return Err(Error::request("the base is ambiguous: these values could be hex or decimal")
            .with_hint("write hex values as 0x5e"));
    }
    words.iter().map(|word| word.value(if is_hex { 16 } else { 10 })).collect()
}
