//! What a port lets us see of a node.

use std::time::Duration;

use crate::line::NinthBit;
use crate::line::tty::device::Device;
use crate::session::{Port, Target};
use crate::sim::station::Adapter;

/// How well the time of an answer can be seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timing {
    Exact,
    /// A UART's FIFO and the scheduler may add to it, but only so much.
    Blurred,
    /// With the reason, and the most that such a port can add beyond its usual lag.
    Hidden(&'static str, Duration),
}

#[derive(Clone, Debug)]
pub(crate) struct Sight {
    pub(super) timing: Timing,
    /// Why the ninth bit of an answer cannot be seen.
    pub(super) ninth_bit_blindness: Option<String>,
}

/// The longest that a USB bridge or a serial server can be set to hold a byte back.
pub(super) const LONGEST_HOLD: Duration = Duration::from_millis(255);
const USB: Timing = Timing::Hidden("a USB adapter hides the wire's timing", LONGEST_HOLD);
/// Only a busy machine delays it.
const PTY: Timing = Timing::Hidden("a pty has no timing of its own", Duration::from_millis(100));

impl Sight {
    pub fn through(port: &Port) -> Self {
        let timing = match &port.target {
            Target::Sim(scenario) => return Self::simulated(scenario.adapter),
            Target::Net(_) | Target::W1(_) => {
                Timing::Hidden("a serial server hides the wire's timing", LONGEST_HOLD)
            }
            Target::Tty(path) => match Device::find(path) {
                Ok(device) if device.is_pty() => PTY,
                Ok(device) if device.is_usb() => USB,
                Ok(_) if port.driver().is_some() => Timing::Blurred,
                _ => Timing::Hidden(
                    "this port's driver is unknown, and may hide the wire's timing",
                    LONGEST_HOLD,
                ),
            },
        };
        let driver = port.driver().filter(|_| port.settings.ninth_bit != NinthBit::Escaped);
        Self { timing, ninth_bit_blindness: driver.and_then(|driver| driver.ninth_bit_blindness()) }
    }

    pub(super) fn simulated(adapter: Adapter) -> Self {
        let timing = match adapter {
            Adapter { latency, .. } if !latency.is_zero() => USB,
            Adapter { fifo: true, .. } => Timing::Blurred,
            _ => Timing::Exact,
        };
        Self { timing, ninth_bit_blindness: None }
    }
}
