//! `multidrop completions`. It prints the scripts in `completions/`, which are the ones tried in each
//! shell. Generating one at run time would take more memory than any bus command does.

use clap::ValueEnum;

use crate::cli::output::{Format, Output};
use crate::cli::status::Status;

const EXAMPLES: &str = "\
Examples:
  multidrop completions bash > multidrop.bash
  multidrop completions fish --program pbus > pbus.fish";

#[derive(Clone, Copy, ValueEnum)]
enum Shell {
    Bash,
    Zsh,
    Fish,
}

#[derive(Clone, Copy, ValueEnum)]
enum Program {
    Multidrop,
    Pbus,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The shell to complete in
    #[arg(ignore_case = true)]
    shell: Shell,
    /// The program to complete
    #[arg(long, default_value = "multidrop")]
    program: Program,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let script: &[u8] = match (self.program, self.shell) {
            (Program::Multidrop, Shell::Bash) => include_bytes!("../../../completions/multidrop.bash"),
            (Program::Multidrop, Shell::Zsh) => include_bytes!("../../../completions/_multidrop"),
            (Program::Multidrop, Shell::Fish) => include_bytes!("../../../completions/multidrop.fish"),
            (Program::Pbus, Shell::Bash) => include_bytes!("../../../completions/pbus.bash"),
            (Program::Pbus, Shell::Zsh) => include_bytes!("../../../completions/_pbus"),
            (Program::Pbus, Shell::Fish) => include_bytes!("../../../completions/pbus.fish"),
        };
        Output::new(Format::Text, &[], &Default::default()).write(script)?;
        Ok(Status::Done)
    }
}
