//! `--direction`.

use super::options::{PORT, keyword};
use crate::line::Direction;

#[derive(Clone, Copy, clap::Args)]
pub(super) struct DirectionOption {
    /// What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none
    #[arg(long, global = true, value_name = "MODE", default_value = "auto", value_parser = keyword::<Direction>(), ignore_case = true, help_heading = PORT)]
    pub direction: Direction,
}
