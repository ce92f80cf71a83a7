//! Writing roff that mandoc has no complaint about.

pub(super) fn escape(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-")
}

pub(super) fn list(title: &str, items: &[(&str, &str)]) -> String {
    if items.is_empty() {
        return String::new();
    }
    let items: String = items
        .iter()
        .map(|(name, meaning)| format!(".TP\n.B {}\n{}\n", escape(name), escape(meaning)))
        .collect();
    format!(".SH \"{title}\"\n{items}")
}

/// Drops the empty lines and breaks that mandoc objects to, and wraps long lines.
pub(super) fn tidy(roff: &str) -> String {
    let mut tidied = String::new();
    let lines: Vec<&str> = roff.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
    let mut filling = true;
    for (index, line) in lines.iter().enumerate() {
        filling = *line == ".fi" || (filling && *line != ".nf");
        if *line == ".br" && lines.get(index + 1).is_none_or(|next| next.starts_with('.')) {
            continue;
        }
        let mut column = 0;
        for word in words(line) {
            let is_tag = index > 0 && lines[index - 1] == ".TP";
            if filling && !is_tag && !line.starts_with('.') && column + word.len() > 78 && column > 0 {
                tidied.truncate(tidied.trim_end().len());
                tidied.push_str(if word.starts_with(['.', '\'']) { "\n\\&" } else { "\n" });
                column = 0;
            }
            tidied.push_str(&word);
            column += word.len();
        }
        tidied.push('\n');
    }
    tidied
}

/// Each with the space after it. An escaped space is part of its word.
fn words(line: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    for piece in line.split_inclusive(' ') {
        match words.last_mut() {
            Some(word) if word.ends_with("\\ ") => word.push_str(piece),
            _ => words.push(piece.to_owned()),
        }
    }
    words
}
