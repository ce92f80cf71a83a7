//! Characters with no times: a hex dump in any of the usual layouts, or raw bytes.

mod array;
mod line;
mod rows;
#[cfg(test)]
mod tests;

use std::io::Read;

use super::unreadable;
use crate::line::{Char, Framing, ninth};
use crate::text::document;
use crate::{Error, Result};

/// This much of a file tells text from raw bytes.
const SAMPLE: usize = 4096;
/// Text is read whole, so that a dump that cannot be read rightly is refused before any of it is shown.
const LONGEST_TEXT: usize = 32 << 20;
const PIECE: usize = 256;

/// Gives a dump's characters, some at a time.
pub(crate) struct Dump<R> {
    /// What has been read, and how much of that has been given out.
    chars: Vec<Char>,
    given: usize,
    /// The rest of a file of raw bytes.
    raw: Option<R>,
    /// For a dump in which `ff 00` marks a ninth bit, as Linux does with PARMRK.
    unescape: Option<ninth::Decoder>,
}

impl<R: Read> Dump<R> {
    pub fn open(mut source: R, framing: Framing) -> Result<Self> {
        let mut bytes = Vec::new();
        (&mut source).take(SAMPLE as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() == SAMPLE && bytes.iter().all(|&byte| byte == bytes[0]) || bytes.is_empty() {
            let what = bytes
                .first()
                .map_or("is empty".to_owned(), |byte| format!("starts with {SAMPLE} bytes of {byte:02x}"));
            return Err(Error::request(format!("it {what}, so it holds no traffic"))
                .with_hint("check the wiring and the speed, and record again"));
        }
        let (chars, raw) = if looks_like_text(&bytes) {
            (&mut source)
                .take((LONGEST_TEXT + 1 - bytes.len()) as u64)
                .read_to_end(&mut bytes)
                .map_err(unreadable)?;
            (read_text(&bytes, framing)?, None)
        } else {
            (Char::from_bytes(&bytes), Some(source))
        };
        let needs_unescaping = framing.nine_bits && !chars.iter().any(|c| c.ninth);
        if needs_unescaping && !chars.windows(2).any(|pair| pair == [0xff, 0x00].map(Char::data)) {
            return Err(Error::request(
                "this dump has no ninth bits, and so does not show where frames start",
            )
            .with_hint(
                "record with `monitor --capture`, with a logic analyser, or with sigrok-cli's data_bits=9",
            )
            .with_hint("in a dump, write a character with the ninth bit as 175 or 75*"));
        }
        Ok(Self { chars, given: 0, raw, unescape: needs_unescaping.then(ninth::Decoder::default) })
    }
}

impl<R: Read> Iterator for Dump<R> {
    type Item = Result<Vec<Char>>;

    fn next(&mut self) -> Option<Self::Item> {
        let piece = match self.chars[self.given..].chunks(PIECE).next() {
            Some(piece) => {
                self.given += piece.len();
                piece.to_vec()
            }
            None => {
                let mut bytes = [0; PIECE];
                match self.raw.as_mut()?.read(&mut bytes) {
                    Ok(0) => return None,
                    Ok(length) => Char::from_bytes(&bytes[..length]),
                    Err(cause) => return Some(Err(unreadable(cause))),
                }
            }
        };
        Some(Ok(match &mut self.unescape {
            Some(decoder) => piece.iter().filter_map(|c| decoder.push(c.byte)).collect(),
            None => piece,
        }))
    }
}

/// Traffic is full of control characters and of bytes above 7f, but a few requests alone may have neither. So text
/// must also have words or hex digits.
fn looks_like_text(start: &[u8]) -> bool {
    let text = to_text(start);
    let count = |is_counted: fn(char) -> bool| text.chars().filter(|&c| is_counted(c)).count();
    let (length, spaces, digits) = (count(|_| true), count(|c| c == ' '), count(|c| c.is_ascii_hexdigit()));
    let odd = count(|c| c == char::REPLACEMENT_CHARACTER || (c.is_control() && !"\t\n\x1a".contains(c)));
    let has_a_byte = text.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_hexdigit));
    // A terminal program may put raw bytes in its text column, which is at most a quarter of a line.
    let most_odd = if length > 16 { length / 4 } else { 0 };
    let is_dump = has_a_byte && 5 * digits >= 2 * length && odd <= most_odd;
    is_dump || (spaces > 1 && 20 * odd < length) || (has_a_byte && odd == 0 && length > 8)
}

/// Only ASCII is data, so whatever is in some legacy code page can be replaced.
fn to_text(bytes: &[u8]) -> String {
    // The end may cut a UTF-16 character in half.
    let decoded = document::decode(bytes).or_else(|_| document::decode(&bytes[..bytes.len() & !1]));
    decoded.unwrap_or_else(|_| document::with_lf_line_ends(&String::from_utf8_lossy(bytes)))
}

fn read_text(bytes: &[u8], framing: Framing) -> Result<Vec<Char>> {
    if bytes.len() > LONGEST_TEXT {
        return Err(Error::request(format!("a dump as text may have at most {} MiB", LONGEST_TEXT >> 20))
            .with_hint("split it, or turn it into raw bytes, which may be of any length"));
    }
    let text = to_text(bytes).trim_start_matches('\u{feff}').trim_end_matches('\x1a').to_ascii_lowercase();
    let chars = match array::read(&text, framing)? {
        Some(chars) => chars,
        None => rows::read(&text, framing)?,
    };
    if chars.is_empty() {
        Err(Error::request("this is text with no hex bytes in it").with_hint(line::CURE))
    } else {
        Ok(chars)
    }
}
