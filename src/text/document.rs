//! Reading a text file as any editor saves it.

use std::path::Path;

use crate::os::file::read_bytes;
use crate::{Error, Result};

/// The most that a scenario, poll, panel or table file may hold.
pub(crate) const SIZE_LIMIT: usize = 256 * 1024;

/// Reads a text file and parses it, naming the file in any error.
pub(crate) fn load<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let bytes = read_bytes(path, SIZE_LIMIT)?;
    decode(&bytes).and_then(|text| parse(&text)).map_err(|error| error.about(path.display()))
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, to text whose lines end in LF.
pub(crate) fn decode(bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]).into_owned()
        }),
    };
    let text = text.map_err(|valid| {
        Error::request(format!("line {}: this is neither UTF-8 nor UTF-16", line_at(&valid, valid.len())))
            .with_hint("save the file as UTF-8")
    })?;
    Ok(with_lf_line_ends(text.trim_start_matches('\u{feff}')))
}

pub(crate) fn with_lf_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Decodes UTF-16. The error holds the text that came before the fault.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(c) => text.push(c),
            Err(_) => return Err(text),
        }
    }
    if odd.is_empty() { Ok(text) } else { Err(text) }
}

pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_notepad_saves_reads_like_a_clean_file() {
        let windows = "\u{feff}# ż\r\nb = 1\r\n";
        let little: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = windows.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [windows.as_bytes(), &little, &big, &little[2..], &big[2..]] {
            assert_eq!(decode(bytes).unwrap(), "# ż\nb = 1\n");
        }
    }

    #[test]
    fn a_legacy_code_page_is_refused_with_its_line() {
        assert!(decode(b"a\nb\xe9\n").unwrap_err().to_string().starts_with("line 2:"));
    }
}
