//! CRC tables: made from a polynomial, or read as people have them.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crc::{Algorithm, Crc, NoTable};

use crate::text::{file, number};
use crate::{Error, Result};

const SIZE: usize = 256;

/// A CRC-8 polynomial and its bit order. It is written `0x07` or `0x31:reflected`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Polynomial {
    /// The coefficients below x⁸, highest first, whatever the bit order.
    pub value: u8,
    /// Whether bytes are taken lowest bit first.
    pub reflected: bool,
}

/// The `crc` crate wants its parameters to live for ever.
static ALGORITHMS: [[Algorithm<u8>; SIZE]; 2] = [algorithms(false), algorithms(true)];

const fn algorithms(reflected: bool) -> [Algorithm<u8>; SIZE] {
    let mut all = [const {
        Algorithm { width: 8, poly: 0, init: 0, refin: false, refout: false, xorout: 0, check: 0, residue: 0 }
    }; SIZE];
    let mut poly = 0;
    while poly < SIZE {
        (all[poly].poly, all[poly].refin, all[poly].refout) = (poly as u8, reflected, reflected);
        poly += 1;
    }
    all
}

impl Polynomial {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        [false, true]
            .into_iter()
            .flat_map(|reflected| (0..=u8::MAX).map(move |value| Self { value, reflected }))
    }

    /// Its table.
    pub fn table(self) -> Table {
        let crc = Crc::<u8, NoTable>::new(&ALGORITHMS[usize::from(self.reflected)][usize::from(self.value)]);
        Table(std::array::from_fn(|index| crc.checksum(&[index as u8])))
    }
}

impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (value, order) = text.split_once(':').unwrap_or((text, "normal"));
        let reflected = match order.trim().to_ascii_lowercase().as_str() {
            "reflected" => true,
            "normal" => false,
            _ => {
                return Err(Error::request(format!(
                    "`{order}` is not a bit order; write {value} or {value}:reflected"
                )));
            }
        };
        // Some write the x⁸ term too, as in 0x131.
        Ok(Self { value: number::within(value, 0..=0x1ffu16)?.to_le_bytes()[0], reflected })
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:#04x}{}", self.value, if self.reflected { ":reflected" } else { "" })
    }
}

/// The 256 values that a unit's firmware holds. The default is that of `0x31:reflected`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Table(pub [u8; SIZE]);

impl Default for Table {
    fn default() -> Self {
        Polynomial { value: 0x31, reflected: true }.table()
    }
}

impl Table {
    pub(crate) fn at(&self, index: u8) -> u8 {
        self.0[usize::from(index)]
    }

    /// A polynomial, or else the name of a file, which may be relative to `folder`.
    pub(crate) fn named(text: &str, folder: &Path) -> Result<Self> {
        let path = folder.join(text);
        match text.parse::<Polynomial>() {
            Ok(polynomial) => Ok(polynomial.table()),
            Err(error) if !path.exists() && text.starts_with(|c: char| c.is_ascii_digit()) => Err(error),
            Err(_) => Self::load(&path),
        }
    }

    /// Reads raw binary, a C array, or hex or decimal text with comments.
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&file::read_bytes(path, file::SIZE_LIMIT)?).map_err(|error| error.about(path.display()))
    }

    pub(crate) fn parse(bytes: &[u8]) -> Result<Self> {
        let text = file::decode(bytes)
            .ok()
            .filter(|text| !text.chars().any(|c| c.is_control() && !c.is_whitespace()));
        let values = match text {
            Some(text) => values(&text)?,
            // A comment in some legacy code page does not make a file binary.
            None if bytes.len() > 2 * SIZE && !bytes.contains(&0) => values(&String::from_utf8_lossy(bytes))?,
            None if bytes.len() == SIZE => bytes.to_vec(),
            None => {
                return Err(Error::request(format!(
                    "a CRC table has {SIZE} values, but this is not text and holds {} bytes",
                    bytes.len()
                )));
            }
        };
        let count = values.len();
        values
            .try_into()
            .map(Self)
            .map_err(|_| Error::request(format!("a CRC table has {SIZE} values, but this holds {count}")))
    }
}

fn values(text: &str) -> Result<Vec<u8>> {
    let code = without_comments(text);
    // In a C array, only what is between the braces counts.
    let (before, body) = code.split_once('{').unwrap_or(("", &code));
    let body = body.split('}').next().unwrap_or(body);
    let first_line = file::line_at(before, before.len());
    let words: Vec<(usize, String)> = (first_line..)
        .zip(body.split('\n'))
        .flat_map(|(line, text)| {
            text.split(|c: char| c.is_whitespace() || ",;[]\"".contains(c)).map(move |word| (line, word))
        })
        .filter(|(_, word)| !word.is_empty())
        .map(|(line, word)| (line, word.to_ascii_lowercase().trim_end_matches('u').replace('$', "0x")))
        .collect();
    if let [(_, digits)] = &words[..] {
        return hex::decode(digits)
            .map_err(|_| Error::request(format!("a CRC table has {SIZE} values, but this holds 1")));
    }
    let bare =
        || words.iter().map(|(_, word)| word).filter(|word| word.chars().all(|c| c.is_ascii_hexdigit()));
    let has_letters = bare().any(|word| word.contains(|c: char| c.is_ascii_alphabetic()));
    let has_three_digits = bare().any(|word| word.len() > 2);
    let is_c = code.contains('{');
    if has_letters == has_three_digits && !is_c && words.len() == SIZE && bare().any(|word| word.len() > 1) {
        return Err(Error::request("the base is ambiguous: these values could be hex or decimal")
            .with_hint("write hex values as 0x5e"));
    }
    let parse = |word: &str| match word.len() {
        1 | 2 if has_letters && !word.ends_with('h') => number::byte(&format!("0x{word}")),
        _ => number::byte(word),
    };
    words
        .iter()
        .map(|(line, word)| parse(word).map_err(|error| error.about(format_args!("line {line}"))))
        .collect()
}

/// Takes out `/* */`, `//`, `#` and `;` comments, and keeps the line ends.
fn without_comments(text: &str) -> String {
    let (mut code, mut rest) = (String::new(), text);
    // On a line of its own or after a space a semicolon starts a comment; between values it parts them.
    let starts_comment = |rest: &str, code: &str| {
        rest.starts_with("//")
            || rest.starts_with('#')
            || (rest.starts_with(';') && code.chars().last().is_none_or(char::is_whitespace))
    };
    while let Some(c) = rest.chars().next() {
        if let Some(inside) = rest.strip_prefix("/*") {
            let (comment, after) = inside.split_once("*/").unwrap_or((inside, ""));
            code.extend(comment.matches('\n').chain([" "]));
            rest = after;
        } else if starts_comment(rest, &code) {
            rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
        } else {
            code.push(c);
            rest = &rest[c.len_utf8()..];
        }
    }
    code
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::join;

    fn written(form: impl Fn(&u8) -> String, separator: &str) -> String {
        join(Table::default().0.iter().map(form), separator)
    }

    #[test]
    fn tables_start_as_their_published_ones_do() {
        assert_eq!(Table::default().0[..4], [0x00, 0x5e, 0xbc, 0xe2]);
        assert_eq!("0x107".parse::<Polynomial>().unwrap().table().0[..4], [0x00, 0x07, 0x0e, 0x09]);
    }

    #[test]
    fn every_usual_form_gives_the_same_table() {
        let array = written(|value| format!("{value:#04X}u"), ", /* 7 */\r\n");
        for file in [
            Table::default().0.to_vec(),
            format!("#include <stdint.h>\n// CRC-8 {{0x31}}\nconst uint8_t t[256] = {{ {array}, }};\n")
                .into(),
            format!("; dump 2\n{}", written(|value| format!("{value:02x}"), " ")).into(),
            format!("\u{feff}{} # the end", written(u8::to_string, ";")).into(),
            written(|value| format!("\"{value}\""), ",").into(),
            written(|value| format!("{value:02X}h"), "\n").into(),
            written(|value| format!("{value:02x}"), "").into(),
            [&b"# caf\xe9\n"[..], written(u8::to_string, " ").as_bytes()].concat(),
        ] {
            assert_eq!(Table::parse(&file), Ok(Table::default()), "{}", String::from_utf8_lossy(&file));
        }
    }

    #[test]
    fn a_wrong_count_an_ambiguous_base_and_a_bad_value_each_say_so() {
        for (file, complaint) in [
            ("0x01 ".repeat(255).into_bytes(), "holds 255"),
            (vec![0x80; 257], "holds 257"),
            ("10 ".repeat(256).into_bytes(), "ambiguous"),
            (b"1\n2\n300\n".to_vec(), "line 3: 300 is out of range"),
        ] {
            let message = Table::parse(&file).unwrap_err().to_string();
            assert!(message.contains(complaint), "{message}");
        }
    }
}
