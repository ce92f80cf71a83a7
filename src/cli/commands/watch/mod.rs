//! `multidrop watch`.

use crate::cli::named::FileOptions;
use crate::cli::status::Status;

#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    file: FileOptions,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        anyhow::bail!("there is no live table of {} yet", self.file.path()?.display())
    }
}
