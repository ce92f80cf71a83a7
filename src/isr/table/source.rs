//! Finding the table in a text: plain values, an array in any language's brackets, or assembler rows.

use std::ops::Range;

use crate::text::comments::Comments;
use crate::text::{document, join, number};
use crate::{Error, Result};

const DIRECTIVES: [&str; 8] = ["dt", "retlw", "db", ".db", ".byte", "dc.b", "defb", "fcb"];
const SMALLEST_PART: usize = 16;
/// Casts, which stand between an array's values.
const TYPES: [&str; 3] = ["(byte)", "(uint8_t)", "(unsigned char)"];

/// Words that may be the table.
#[derive(Clone, Copy)]
struct List<'a> {
    words: &'a [Word],
    bare: Bare,
}

pub(super) fn find_table(text: &str) -> Result<[u8; SIZE]> {
    let code =
        Comments::CodeAndAssembler.remove_from(&document::with_lf_line_ends(text)).to_ascii_lowercase();
    let ((words, groups), (operands, runs)) = (bracketed(&code), assembler_rows(&code));
    if let [only] = &words[..] {
        let values = hex::decode(&only.text).unwrap_or(vec![0]);
        return values[..].try_into().map_err(|_| wrong_count("this", values.len()));
    }
    let whole = List { words: &words, bare: Bare::Unknown };
    let mut lists: Vec<List> =
        groups.into_iter().map(|group| List { words: &words[group], bare: Bare::Decimal }).collect();
    lists.extend(runs.into_iter().map(|run| List { words: &operands[run], bare: Bare::Unknown }));
    lists.push(whole);
    let mut tables: Vec<(usize, [u8; SIZE])> = Vec::new();
    for list in lists.iter().filter(|list| list.words.len() == SIZE) {
        if let Ok(table) = read(*list, whole)
            && tables.iter().all(|(_, other)| *other != table)
        {
            tables.push((list.words[0].line, table));
        }
    }
    match tables[..] {
        [(_, table)] => Ok(table),
        // No list is a table. The one nearest to it in length gives the most useful error.
        [] => read(lists.into_iter().min_by_key(|list| misfit(*list)).unwrap_or(whole), whole),
        _ => Err(several(&tables)),
    }
}

/// How far a list is from being 256 numbers.
fn misfit(list: List) -> usize {
    let others = list.words.iter().take(2 * SIZE).filter(|word| !word.may_be_a_number()).count();
    list.words.len().abs_diff(SIZE) + 2 * others
}

fn read(list: List, whole: List) -> Result<[u8; SIZE]> {
    let values = values(list.words, list.bare)?;
    values[..].try_into().map_err(|_| match list.words.first() {
        Some(first) if list.words.len() != whole.words.len() => {
            wrong_count(&format!("the list at line {}", first.line), values.len())
        }
        _ => wrong_count("this", values.len()),
    })
}

fn wrong_count(subject: &str, count: usize) -> Error {
    Error::request(format!("a CRC table has {SIZE} values, but {subject} holds {count}"))
}

fn several(tables: &[(usize, [u8; SIZE])]) -> Error {
    let lines = join(tables.iter().map(|(line, _)| line), ", ");
    Error::request(format!("this holds {} different tables, at lines {lines}", tables.len()))
        .with_hint("copy the one that the units use to a file of its own")
}

/// Every word of the code, and the range of words inside each pair of brackets.
fn bracketed(code: &str) -> (Vec<Word>, Vec<Range<usize>>) {
    let (mut words, mut groups, mut opened) = (Vec::new(), Vec::new(), Vec::new());
    let code = TYPES.iter().fold(code.to_owned(), |code, cast| code.replace(cast, " "));
    for (line, text) in (1..).zip(code.lines()) {
        for piece in text.split_inclusive(['{', '[', '(', ')', ']', '}']) {
            words.extend(Word::all_in(piece, line));
            if piece.ends_with(['{', '[', '(']) {
                opened.push(words.len());
            } else if piece.ends_with([')', ']', '}']) {
                groups.extend(opened.pop().map(|start| start..words.len()));
            }
        }
    }
    groups.dedup();
    groups.retain(|group| group.len() > 1);
    (words, groups)
}

/// The operands of an assembler's data rows, and the ranges of operands that could be one table: those
/// between two labels, and those between two pieces of other code.
fn assembler_rows(code: &str) -> (Vec<Word>, Vec<Range<usize>>) {
    let (mut operands, mut runs) = (Vec::new(), Vec::new());
    let (mut since_other_code, mut since_label) = (0, 0);
    let mut blocks = Vec::new();
    for (line, text) in (1..).zip(code.lines().chain(["end of the file"])) {
        let statement = text.split(';').next().unwrap_or_default().replace(':', " ");
        let words = Vec::from_iter(Word::all_in(&statement, line));
        let directive = words.iter().take(2).position(|word| DIRECTIVES.contains(&word.text.as_str()));
        if directive != Some(0) && !words.is_empty() {
            runs.push(std::mem::replace(&mut since_label, operands.len())..operands.len());
        }
        match directive {
            Some(place) => operands.extend(words.into_iter().skip(place + 1)),
            None if words.len() > 1 => {
                blocks.push(std::mem::replace(&mut since_other_code, operands.len())..operands.len());
            }
            None => {}
        }
    }
    runs.retain(|run| !run.is_empty());
    blocks.retain(|block| !block.is_empty());
    // A table that is split over pages has code between its parts. A lone `retlw` is too short to be a part.
    let is_part = |run: &Range<usize>| run.len() >= SMALLEST_PART;
    for parts in runs.chunk_by(|one, next| is_part(one) && is_part(next)) {
        blocks.push(parts[0].start..parts[parts.len() - 1].end);
    }
    runs.extend(blocks);
    (operands, runs)
}

pub(super) const SIZE: usize = 256;

/// The base of numbers that have no prefix and no letters.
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
