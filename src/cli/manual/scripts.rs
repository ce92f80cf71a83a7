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

fn script(program: &Command, shell: Shell) -> (PathBuf, Vec<u8>) {
    let (name, mut script) = (program.get_name(), Vec::new());
    // `help` would repeat the whole tree of commands.
    clap_complete::generate(shell, &mut program.clone().disable_help_subcommand(true), name, &mut script);
    (Path::new("completions").join(shell.file_name(name)), script)
}

pub(super) fn generate() -> Vec<(PathBuf, Vec<u8>)> {
    [Multidrop::command().mut_subcommand("pbus", without_data), without_data(Pbus::command())]
        .iter()
        .flat_map(|program| [Shell::Bash, Shell::Zsh, Shell::Fish].map(|shell| script(program, shell)))
        .collect()
}
