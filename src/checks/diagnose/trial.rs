//! The settings to try, and their order.

use std::fmt;
use std::ops::Range;
use std::time::Duration;

use super::offer::Offer;
use crate::line::{Baud, Direction};

/// So many addresses are tried with every setting before the others are tried with any.
const FIRST_ADDRESSES: usize = 16;
/// For a device that is slower than its protocol allows.
const LONG_TIMEOUT_MS: u64 = 500;

/// One way to set the port. It prints as options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trial {
    pub baud: Baud,
    /// `None` where there is no need to name one.
    pub direction: Option<Direction>,
    pub timeout: Option<Duration>,
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "--baud {}", self.baud)?;
        if let Some(direction) = self.direction {
            write!(f, " --direction {direction}")?;
        }
        if let Some(timeout) = self.timeout {
            write!(f, " --timeout {}ms", timeout.as_millis())?;
        }
        Ok(())
    }
}

/// Trials, each with which of the `addresses` to ask. The likeliest come first, since time may run out,
/// and since a wrong speed is best not tried at all.
pub(super) fn plan(offer: &Offer, addresses: usize, timeout: Option<Duration>) -> Vec<(Trial, Range<usize>)> {
    let has_choice = offer.directions.len() > 1;
    let trial = |baud, direction| Trial { baud, direction: has_choice.then_some(direction), timeout: None };
    let (own_speed, other_speeds) = (offer.speeds[0], &offer.speeds[1..]);
    let mut plan: Vec<_> =
        offer.directions.iter().map(|&direction| (trial(own_speed, direction), 0..addresses)).collect();
    let split = addresses.min(FIRST_ADDRESSES);
    if timeout.is_none() {
        let timeout = Some(Duration::from_millis(LONG_TIMEOUT_MS));
        plan.push((Trial { timeout, ..plan[0].0 }, 0..split));
    }
    for part in [0..split, split..addresses].into_iter().filter(|part| !part.is_empty()) {
        for &direction in &offer.directions {
            plan.extend(other_speeds.iter().map(|&baud| (trial(baud, direction), part.clone())));
        }
    }
    plan
}
