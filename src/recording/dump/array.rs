//! A dump that is an array in source code: `uint8_t traffic[] = { 0x50, 94, /* CVER */ 0x52 };`

use crate::line::{Char, Framing};
use crate::text::comments::Comments;
use crate::text::{document, number, printable};
use crate::{Error, Result};

/// The values of every array in `text`, in order. `None` if it holds no array.
pub(super) fn read(text: &str, framing: Framing) -> Result<Option<Vec<Char>>> {
    let code = Comments::Code.remove_from(text);
    let (mut chars, mut found, mut place) = (Vec::new(), false, 0);
    while let Some(start) = next_list(&code, place) {
        let mut depth = 0;
        let closes = |c: char| {
            depth += i32::from("{[".contains(c)) - i32::from("}]".contains(c));
            depth == 0
        };
        // A dump that was cut short has no closing bracket.
        let end = code[start..].find(closes).map_or(code.len(), |length| start + length);
        for word in code[start..end]
            .split(|c: char| c.is_whitespace() || "{}[],".contains(c))
            .filter(|word| !word.is_empty())
        {
            let line = || document::line_at(&code, word.as_ptr().addr() - code.as_ptr().addr());
            chars.push(value(word, framing).map_err(|error| error.about(format_args!("line {}", line())))?);
        }
        (found, place) = (true, end);
    }
    Ok(found.then_some(chars))
}

/// Where the next list opens: at a bracket after `=` or at the start of a line, with a number and a comma inside it.
fn next_list(code: &str, from: usize) -> Option<usize> {
    let opens_list = |&place: &usize| {
        let before = code[..place].trim_end();
        let inside = code[place..].trim_start_matches(|c: char| c.is_whitespace() || "{[".contains(c));
        let after_number = inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric()).trim_start();
        let line_so_far = before.rsplit('\n').next().unwrap_or_default().trim_start();
        // A dump's line starts with a digit, and its text column can hold anything.
        let is_assigned =
            before.ends_with(['=', '&']) && !line_so_far.starts_with(|c: char| c.is_ascii_digit());
        (is_assigned || place == 0 || code[..place].ends_with('\n'))
            && inside.starts_with(|c: char| c.is_ascii_digit())
            && after_number.starts_with(',')
    };
    code[from..].match_indices(['{', '[']).map(|(place, _)| from + place).find(opens_list)
}

fn value(word: &str, framing: Framing) -> Result<Char> {
    let digits = word.trim_end_matches("u8").trim_end_matches('u');
    if digits.len() > 1 && digits.starts_with('0') && digits.bytes().all(|c| c.is_ascii_digit()) {
        return Err(Error::request(format!("`{}` could be octal, decimal or hex", printable(word)))
            .with_hint("write hex values as 0x5e"));
    }
    let [ninth, byte] =
        number::within(digits, 0..=if framing.nine_bits { 0x1ff } else { 0xffu16 })?.to_be_bytes();
    Ok(Char { byte, ninth: ninth != 0 })
}
