//! The completion scripts.

use std::path::{Path, PathBuf};

use clap::{Command, CommandFactory};
use clap_complete::{Generator, Shell};

use crate::cli::{Multidrop, Pbus};

/// zsh would take every verb of `pbus` for the data of `-c`, which it cannot complete anyway.
fn without_data(pbus: Command) -> Command {
    Command::new("pbus")
        .about(pbus.get_about().cloned().unwrap_or_default())
        .version(env!("CARGO_PKG_VERSION"))
        .args(pbus.get_arguments().filter(|argument| !argument.is_positional()))
        .subcommands(pbus.get_subcommands().cloned())
}

/// fish's `argparse` fails on an option whose value is still being typed, so hide that option from it.
fn with_values_before_the_verb(fish: &str) -> String {
    fish.replace(
        "    argparse ",
        "    string match -q -- '-*' \"$cmd[-1]\"; and set -e cmd[-1]\n    argparse ",
    )
}

fn script(program: &Command, shell: Shell) -> (PathBuf, Vec<u8>) {
    let (name, mut script) = (program.get_name(), Vec::new());
    // `help` would repeat the whole tree of commands.
    clap_complete::generate(shell, &mut program.clone().disable_help_subcommand(true), name, &mut script);
    let script = String::from_utf8(script).unwrap();
    let script = if shell == Shell::Fish { with_values_before_the_verb(&script) } else { script };
    (Path::new("completions").join(shell.file_name(name)), script.into())
}

pub(super) fn generate() -> Vec<(PathBuf, Vec<u8>)> {
    [Multidrop::command().mut_subcommand("pbus", without_data), without_data(Pbus::command())]
        .iter()
        .flat_map(|program| [Shell::Bash, Shell::Zsh, Shell::Fish].map(|shell| script(program, shell)))
        .collect()
}
