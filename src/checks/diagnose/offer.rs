//! Which speeds and directions a port offers.

use crate::Result;
use crate::line::net::Scheme;
use crate::line::tty::driver::Support;
use crate::line::{Baud, Direction, Tty};
use crate::session::{Port, Target};

/// Each list starts with what the port is set to.
#[derive(Debug)]
pub(super) struct Offer {
    pub speeds: Vec<Baud>,
    pub directions: Vec<Direction>,
    /// What cannot be tried from here, and why.
    pub limit: Option<&'static str>,
}

impl Offer {
    pub fn of(port: &Port, usual_speeds: &[u32]) -> Result<Self> {
        let mut speeds = vec![port.settings.framing.baud];
        speeds.extend(usual_speeds.iter().map(|&rate| Baud::fixed(rate)));
        let given = port.settings.direction;
        let (directions, limit) = match &port.target {
            Target::Tty(path) => (directions_of(Tty::open(path, &port.settings)?, port), None),
            Target::Net(server) if server.scheme == Scheme::Raw => {
                speeds.truncate(1);
                (vec![given], Some("raw TCP cannot set the speed or the direction: check both on the server"))
            }
            Target::Net(_) => {
                (vec![given], Some("the direction cannot be set from here: check it on the server"))
            }
            Target::W1(_) => (vec![given], None),
            Target::Sim(scenario) if !scenario.adapter.rts => (vec![given], None),
            Target::Sim(_) => {
                let first = if given == Direction::Auto { Direction::Rts } else { given };
                (vec![first, Direction::Rts, Direction::RtsInverted, Direction::None], None)
            }
        };
        Ok(Self { speeds: distinct(speeds), directions: distinct(directions), limit })
    }
}

fn directions_of(mut tty: Tty, port: &Port) -> Vec<Direction> {
    let first = tty.direction();
    match first {
        Direction::Gpio(line) => vec![first, Direction::GpioInverted(line)],
        Direction::GpioInverted(line) => vec![first, Direction::Gpio(line)],
        // There is no RTS, or a 1-Wire adapter lives on it.
        _ if tty.cts().is_none() || tty.feeds_adapter() => vec![first],
        _ => {
            let may_have_kernel_mode = port.driver().is_none_or(|driver| driver.kernel_rs485 != Support::No);
            let mut all = vec![first];
            all.extend(may_have_kernel_mode.then_some(Direction::Kernel));
            all.extend([Direction::Rts, Direction::RtsInverted, Direction::None]);
            all
        }
    }
}

fn distinct<T: PartialEq>(items: Vec<T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
