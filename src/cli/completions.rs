//! `multidrop completions`.

use clap::{CommandFactory, ValueEnum};
use clap_complete::Shell;

use super::output::{Format, Output};
use super::status::Status;

const EXAMPLES: &str = "\
Examples:
  multidrop completions bash > multidrop.bash
  multidrop completions fish --program pbus > pbus.fish";

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Program {
    Multidrop,
    Pbus,
}

impl Program {
    pub fn command(self) -> clap::Command {
        match self {
            Self::Multidrop => super::Multidrop::command(),
            Self::Pbus => super::Pbus::command(),
        }
    }

    pub fn completions(self, shell: Shell) -> Vec<u8> {
        let mut script = Vec::new();
        let mut command = match self {
            Self::Multidrop => self.command().mut_subcommand("pbus", without_data),
            Self::Pbus => without_data(self.command()),
        };
        // `help` would repeat the whole tree of commands.
        command = command.disable_help_subcommand(true);
        let name = command.get_name().to_owned();
        clap_complete::generate(shell, &mut command, name, &mut script);
        script
    }
}

/// zsh would take every verb of `pbus` for the data of `-c`, which it cannot complete anyway.
fn without_data(pbus: clap::Command) -> clap::Command {
    clap::Command::new("pbus")
        .about(pbus.get_about().cloned().unwrap_or_default())
        .version(env!("CARGO_PKG_VERSION"))
        .args(pbus.get_arguments().filter(|argument| !argument.is_positional()))
        .subcommands(pbus.get_subcommands().cloned())
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell to complete in
    #[arg(ignore_case = true)]
    shell: Shell,
    /// The program to complete
    #[arg(long, default_value = "multidrop")]
    program: Program,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        Output::new(Format::Text, &[], &Default::default()).write(&self.program.completions(self.shell))?;
        Ok(Status::Done)
    }
}
