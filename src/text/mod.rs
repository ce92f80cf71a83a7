//! Text as people write it: numbers, durations, and the files that they edit.

pub(crate) mod comments;
pub(crate) mod document;
pub(crate) mod duration;
pub(crate) mod fields;
pub(crate) mod number;
mod syntax;

use std::fmt::Display;

/// Bytes as lower-case hex pairs with spaces.
pub(crate) fn hex_pairs(bytes: &[u8]) -> String {
    join(bytes.iter().map(|byte| hex::encode([*byte])), " ")
}

/// A CRC-32 of the text, as a short name for it or to notice that it has changed.
pub(crate) fn checksum(text: &[u8]) -> u32 {
    crc::Crc::<u32, crc::NoTable>::new(&crc::CRC_32_ISO_HDLC).checksum(text)
}

pub(crate) fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

/// `1 packet`, `2 packets`.
pub(crate) fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    let plural = if count == N::from(1) { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// Escapes whatever could move a terminal's cursor, start a new line or reorder the text.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// An enum that users spell as one of a few words, in any letter case.
pub(crate) trait Keyword: Copy + PartialEq + 'static {
    const WORDS: &'static [(&'static str, Self)];

    fn from_word(text: &str) -> crate::Result<Self> {
        let found = Self::WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(text.trim()));
        found.map(|&(_, value)| value).ok_or_else(|| {
            let words = join(Self::WORDS.iter().map(|(word, _)| word), ", ");
            crate::Error::request(format!("`{text}` is not one of: {words}"))
        })
    }

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, value)| *value == self).map_or("?", |(word, _)| word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_cannot_reach_a_terminal() {
        assert_eq!(printable("a\x1b[2J\nżb\u{202e}"), "a\\u{1b}[2J\\nżb\\u{202e}");
    }
}
