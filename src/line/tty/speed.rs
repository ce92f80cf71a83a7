//! Checking that a port runs at the speed that it was given.

use super::device::Device;
use super::driver::Driver;
use super::sys::SerialInfo;
use crate::line::Baud;
use crate::{Error, Result};

const TOLERANCE_PERCENT: u32 = 3;
/// The 8250, 16450, 16550 and 16550A. Their successors have finer ways to divide.
const PLAIN_CHIPS: std::ops::RangeInclusive<i32> = 1..=4;

/// What the kernel says of a port after its speed was set.
pub(super) struct Report<'a> {
    pub speed: u32,
    pub info: Option<SerialInfo>,
    pub driver: Option<&'a Driver>,
}

pub(super) fn check(device: &Device, wanted: Baud, report: &Report) -> Result<()> {
    let wanted = u32::from(wanted);
    let is_wrong = |actual: &u32| actual.abs_diff(wanted) > wanted * TOLERANCE_PERCENT / 100;
    if is_wrong(&report.speed) {
        return Err(cannot_do(device, wanted, report.speed));
    }
    // An 8250 reports the speed that it was asked for, whatever its divisor makes of it.
    let plain = report.info.filter(|info| PLAIN_CHIPS.contains(&info.chip_type));
    let Some(actual) = plain.and_then(|info| divided(info.baud_base, wanted)).filter(is_wrong) else {
        return Ok(());
    };
    match report.driver.map(|driver| driver.name.as_str()) {
        Some("serial8250" | "serial" | "of_serial" | "bcm2835-aux-uart") => {
            Err(cannot_do(device, wanted, actual))
        }
        _ => {
            let name = device.path.display();
            log::warn!(
                "{name} runs at {actual} baud, not {wanted}, unless its chip has a fractional divisor"
            );
            Ok(())
        }
    }
}

/// The speed that the nearest whole divisor gives.
fn divided(base: u32, wanted: u32) -> Option<u32> {
    (wanted <= base).then(|| base / (base.saturating_add(wanted / 2) / wanted))
}

fn cannot_do(device: &Device, wanted: u32, actual: u32) -> Error {
    Error::port(format!("{} cannot do {wanted} baud; it chose {actual}", device.path.display()))
        .with_hint("give another --baud, or use another adapter")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_divisor_is_rounded_as_the_kernel_rounds_it() {
        let speeds = [76800, 80000, 38400, 110, 230400].map(|wanted| divided(115200, wanted));
        assert_eq!(speeds, [Some(57600), Some(115200), Some(38400), Some(110), None]);
    }
}
