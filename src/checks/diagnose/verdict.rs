//! What was seen when no device answered, and what to do about it.

use super::heard::Heard;
use super::trial::Trial;
use crate::{Error, ErrorKind};

/// From what says least to what says most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sign {
    Silence,
    EchoOnly,
    Nulls,
    /// In answer to our requests.
    Garbage,
    /// While we sent nothing. They also garble whatever is sent over them.
    IdleNulls,
    /// While we sent nothing.
    Noise,
}

impl Sign {
    pub fn of(heard: Heard) -> Self {
        match heard {
            Heard { other, nulls, .. } if other > 0 && other * 4 > nulls => Self::Garbage,
            Heard { nulls: 1.., .. } => Self::Nulls,
            Heard { echo: 1.., .. } => Self::EchoOnly,
            _ => Self::Silence,
        }
    }

    /// `trial` is the first that gave this sign.
    pub fn verdict(self, trial: Trial) -> Error {
        match self {
            Self::Silence => Error::new(ErrorKind::Silence, "silence: nothing came back with any setting")
                .with_hint("check the devices' power, the cable and the address, and try A and B the other way round")
                .with_hint("`multidrop loopback` tests the adapter by itself"),
            Self::EchoOnly => Error::new(ErrorKind::Silence, "echo only: the port hears itself, but no device answers")
                .with_hint("the adapter sends, so check the devices' power, the cable and the address"),
            Self::Nulls | Self::IdleNulls => Error::damage(format!("nulls: with {trial}, the line reads as 00 or FF"))
                .with_hint("A and B are swapped, or the bus has no bias resistors"),
            Self::Garbage => Error::damage(format!("noise: with {trial}, what comes back is no valid answer"))
                .with_hint("check the termination and the ground, and that no two devices share an address")
                .with_hint("if the devices use an unusual speed, give it with --baud"),
            Self::Noise => Error::damage("noise: the line is not quiet even when we send nothing")
                .with_hint("check the termination and the ground, and look for a device that babbles")
                .with_hint("no other speed was tried, in case this is the traffic of another protocol"),
        }
    }
}

pub(super) fn second_master(trial: Trial) -> Error {
    Error::new(ErrorKind::Collision, format!("a second master is at work on this bus, heard with {trial}"))
        .with_hint("a bus takes one master, so stop the other one first; `monitor` shows its traffic")
}
