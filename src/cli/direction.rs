//! `--direction`.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser};

use super::options::{PORT, explained};
use crate::line::Direction;
use crate::text::Keyword;

#[derive(Clone, Copy, clap::Args)]
pub(super) struct DirectionOption {
    /// What switches the transmitter; auto is kernel RS-485 mode if that is on, else RTS, else none.
    /// For a GPIO, give gpio:CHIP:LINE or gpio-inverted:CHIP:LINE
    #[arg(long, global = true, value_name = "MODE", default_value = "auto", value_parser = Modes, help_heading = PORT)]
    pub direction: Direction,
}

/// Takes every [`Direction`], and offers those that are one word to the help and to completion.
#[derive(Clone)]
struct Modes;

impl TypedValueParser for Modes {
    type Value = Direction;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Direction, clap::Error> {
        explained(str::parse).parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Direction::WORDS.iter().map(|&(word, _)| PossibleValue::new(word))))
    }
}
