//! Commands that a hint suggests, made ready to paste.

/// How the commands that take `-s` begin.
const TAKE_A_PORT: [&str; 6] = [
    "pbus ",
    "multidrop pbus ",
    "multidrop isr ",
    "multidrop an10250 ",
    "multidrop onewire ",
    "multidrop loopback ",
];

/// Puts `-s PORT` into each command between backticks that needs a port and names none.
pub(crate) fn on_port(text: &str, port: &str) -> String {
    let complete = |(place, piece): (usize, &str)| {
        let words = format!("{piece} ");
        let is_quoted = place % 2 == 1;
        match TAKE_A_PORT.iter().find(|start| words.starts_with(**start)) {
            Some(start) if is_quoted && !words.contains(" -s ") => {
                let (program, rest) = piece.split_at(start.len() - 1);
                format!("{program} -s {}{rest}", for_a_shell(port))
            }
            _ => piece.to_owned(),
        }
    };
    super::join(text.split('`').enumerate().map(complete), "`")
}

fn for_a_shell(word: &str) -> String {
    if word.chars().all(|c| c.is_alphanumeric() || "/:._-+@=,".contains(c)) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_commands_that_lack_a_port_get_one() {
        for (hint, port, wanted) in [
            (
                "`pbus -d 4 ping` or `multidrop loopback`",
                "sim",
                "`pbus -s sim -d 4 ping` or `multidrop loopback -s sim`",
            ),
            ("`multidrop isr scan`", "tcp://[::1]:1", "`multidrop isr -s 'tcp://[::1]:1' scan`"),
            ("`pbus scan`", "it's", r"`pbus -s 'it'\''s' scan`"),
        ] {
            assert_eq!(on_port(hint, port), wanted);
            assert_eq!(on_port(wanted, port), wanted);
        }
        let unchanged = "pbus is `multidrop ports`, not `scan`";
        assert_eq!(on_port(unchanged, "sim"), unchanged);
    }
}
