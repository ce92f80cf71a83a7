//! Reading the command line: verbs in any letter case, and tips for words that are out of place.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, Command, Parser};

use super::applicability;

/// Options of the bus commands that a file of readings has as keys instead.
const KEYS_OF_THE_FILE: [&str; 25] = [
    "-b",
    "--baud",
    "--direction",
    "--echo",
    "--rts-lead",
    "--rts-hold",
    "--timeout",
    "--retries",
    "--wait",
    "--every",
    "--crc",
    "--crc-style",
    "--ninth-bit",
    "--adapter",
    "--cable",
    "-d",
    "--device",
    "-c",
    "--command",
    "--as",
    "--at",
    "--bit",
    "--scale",
    "--offset",
    "--code",
];

/// Parses the program's arguments, and returns them with any warnings about them. Exits on a mistake, and after
/// printing the help.
pub(super) fn parse<P: Parser>() -> (P, Vec<String>) {
    let mut program = P::command();
    let mut words: Vec<OsString> = std::env::args_os().collect();
    let (path, given) = walk(&program, words.get_mut(1..).unwrap_or_default());
    let warnings = applicability::warnings(&path, &given);
    let parse = |program: &mut Command| {
        program.try_get_matches_from_mut(&words).and_then(|mut found| P::from_arg_matches_mut(&mut found))
    };
    let parsed = parse(&mut program).unwrap_or_else(|_| {
        // Hiding options in every verb takes milliseconds, and only a help or an error shows the result.
        let mut program = applicability::hide_unused_options(P::command());
        parse(&mut program).unwrap_or_else(|error| with_tip(error, &program, &words).exit())
    });
    (parsed, warnings)
}

/// Returns the command with its verbs, and the long name of each option given. It puts the verbs in lower case. Only
/// words that stand where a verb can are touched, so no name, path or text changes.
fn walk<'a>(program: &'a Command, words: &mut [OsString]) -> (Vec<&'a str>, Vec<&'a str>) {
    let (mut command, mut given) = (program, Vec::new());
    let mut path = Vec::from_iter(Some(program.get_name()).filter(|&name| name == "pbus"));
    let mut options: Vec<&Arg> = command.get_arguments().collect();
    let mut words = words.iter_mut();
    while let Some(word) = words.next().filter(|word| *word != "--") {
        let text = word.to_string_lossy().into_owned();
        let lower = text.to_ascii_lowercase();
        if let Some((option, awaits_value)) = option_in(&options, &text) {
            given.extend(option.get_long());
            if awaits_value {
                words.next();
            }
        } else if let Some(verb) = command.find_subcommand(&lower) {
            command = verb;
            path.push(verb.get_name());
            options.extend(verb.get_arguments());
            *word = lower.into();
        } else if lower == "help" && command.has_subcommands() {
            *word = lower.into();
        }
    }
    (path, given)
}

/// The option that `word` is, and whether its value is the next word. Of several short options in one word, it is
/// the one that takes a value.
fn option_in<'a>(options: &[&'a Arg], word: &str) -> Option<(&'a Arg, bool)> {
    let takes_value = |option: &Arg| option.get_action().takes_values();
    if let Some(long) = word.strip_prefix("--") {
        let (name, value) = long.split_once('=').map_or((long, None), |(name, value)| (name, Some(value)));
        let option = options.iter().find(|option| option.get_long() == Some(name))?;
        return Some((option, takes_value(option) && value.is_none()));
    }
    let letters = word.strip_prefix('-')?;
    letters.char_indices().find_map(|(at, letter)| {
        let option =
            options.iter().find(|option| option.get_short() == Some(letter) && takes_value(option))?;
        Some((*option, at + letter.len_utf8() == letters.len()))
    })
}

fn with_tip(mut error: clap::Error, program: &Command, words: &[OsString]) -> clap::Error {
    let first = words.get(1).and_then(|word| word.to_str()).unwrap_or_default().to_ascii_lowercase();
    let culprit = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    let tip = match (error.kind(), first.as_str()) {
        _ if program.get_name() != "multidrop" => return error,
        (ErrorKind::InvalidSubcommand, "panel") => "the switch panel is `multidrop onewire panel`",
        (ErrorKind::InvalidSubcommand, "check") => {
            "a node is checked with `multidrop pbus -s PORT -d 5 check`, and a file with `multidrop poll --check`"
        }
        (ErrorKind::InvalidSubcommand, "diagnose" | "scan" | "monitor") => {
            "the protocol comes first, as in `multidrop pbus -s PORT diagnose`; on 1-Wire, use `search`"
        }
        (ErrorKind::UnknownArgument, "sim") if !culprit.starts_with('-') => {
            "a scenario goes after --scenario, and a command after --"
        }
        (ErrorKind::UnknownArgument, _) if culprit == "--for" => {
            "a value is timed by its name in a file, as in `multidrop set NAME on --for 5s`"
        }
        (ErrorKind::UnknownArgument, "get" | "test")
            if ["--every", "--count", "-n"].contains(&culprit.as_str()) =>
        {
            "`multidrop poll` and `watch` repeat readings, at the `every` among the keys of the file"
        }
        (ErrorKind::ArgumentConflict, "poll") if culprit.contains("FILE") => {
            "`poll` takes one file and no names; `get` and `watch` take names"
        }
        (ErrorKind::MissingRequiredArgument, "init" | "sim") if culprit.contains("PROTOCOL") => {
            "the protocols are pbus, isr, an10250 and onewire"
        }
        (ErrorKind::UnknownArgument, "get" | "set" | "test" | "watch" | "poll")
            if KEYS_OF_THE_FILE.contains(&culprit.as_str()) =>
        {
            "settings such as baud, timeout and every are keys of the file; see `man 5 multidrop`"
        }
        (ErrorKind::UnknownArgument, option)
            if ["-s", "-d", "-b", "--port", "--json"].iter().any(|name| option.starts_with(name)) =>
        {
            "options follow the protocol or the command, as in `multidrop pbus -s PORT scan`"
        }
        _ => return error,
    };
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    error
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::Multidrop;
    use crate::text::join;

    #[test]
    fn verbs_are_lowered_and_values_that_look_like_them_are_not() {
        for (typed, wanted) in [
            ("-v PBUS -s SCAN -vd 5 Reset-Stats", "-v pbus -s SCAN -vd 5 reset-stats"),
            ("pbus -sS -d5 --port=P PING text:PING", "pbus -sS -d5 --port=P ping text:PING"),
            ("OneWire PANEL --panel LIST Key ADD", "onewire panel --panel LIST key add"),
            ("onewire MATCH OFF", "onewire match OFF"),
            ("SET GET ON", "set GET ON"),
        ] {
            let mut words: Vec<OsString> = typed.split(' ').map(Into::into).collect();
            walk(&Multidrop::command(), &mut words);
            assert_eq!(join(words.iter().map(|word| word.display()), " "), wanted);
        }
    }
}
