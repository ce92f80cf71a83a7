//! Comments in source code from which numbers are read.

/// The languages whose comments a text may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comments {
    /// `/* */`, `//` and `#`.
    Code,
    /// Also `;`, at the start of a line or after a space. Elsewhere a semicolon separates values.
    CodeAndAssembler,
}

impl Comments {
    /// The text without its comments. Line ends stay, so that an error can name its line.
    pub fn remove_from(self, text: &str) -> String {
        let (mut code, mut rest) = (String::new(), text);
        while let Some(c) = rest.chars().next() {
            if let Some(inside) = rest.strip_prefix("/*") {
                let (comment, after) = inside.split_once("*/").unwrap_or((inside, ""));
                code.extend(comment.matches('\n').chain([" "]));
                rest = after;
            } else if let Some(string) = string_at(rest) {
                code.push_str(string);
                rest = &rest[string.len()..];
            } else if self.starts_line_comment(&code, rest) {
                rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
            } else {
                code.push(c);
                rest = &rest[c.len_utf8()..];
            }
        }
        code
    }

    fn starts_line_comment(self, before: &str, rest: &str) -> bool {
        let is_in_url = before.ends_with(':');
        let follows_space = before.chars().last().is_none_or(char::is_whitespace);
        (rest.starts_with("//") && !is_in_url)
            || rest.starts_with('#')
            || (self == Self::CodeAndAssembler && rest.starts_with(';') && follows_space)
    }
}

/// The quoted string that `text` starts with, if it ends on the same line.
fn string_at(text: &str) -> Option<&str> {
    let end = 1 + text.strip_prefix('"')?.find(['"', '\n'])?;
    text[end..].starts_with('"').then(|| &text[..=end])
}
