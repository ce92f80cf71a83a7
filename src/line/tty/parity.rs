//! Choosing how a port carries the ninth bit, from what its driver is known to do.

use rustix::termios::ControlModes;

use super::driver::{Driver, Sends};
use crate::line::NinthBit;

/// What a port lacks, and the cure.
pub(super) type Lack = (&'static str, &'static str);

/// `kept` is what the port reported after being asked for space parity. The answer is never `Auto`.
pub(super) fn choose(
    wanted: NinthBit,
    kept: ControlModes,
    driver: Option<&Driver>,
) -> Result<NinthBit, Lack> {
    if !kept.contains(ControlModes::PARENB) {
        return Err((
            "parity bit to carry a ninth bit",
            "use another port; `multidrop ports` shows which can",
        ));
    }
    // Many drivers keep the flag and ignore it, so only its loss proves anything.
    let sends = match driver {
        _ if !kept.contains(ControlModes::CMSPAR) => Sends::Parity,
        Some(driver) => driver.sends,
        None => Sends::Unknown,
    };
    match (wanted, sends) {
        (NinthBit::Auto | NinthBit::Stick, Sends::Stick) => Ok(NinthBit::Stick),
        (NinthBit::Stick, Sends::Unknown) => {
            log::warn!("this driver is not known to have stick parity; `loopback --peer` tests it");
            Ok(NinthBit::Stick)
        }
        (NinthBit::Stick, _) => Err(("mark and space parity", "use --ninth-bit parity")),
        _ => Ok(NinthBit::Parity),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn auto_uses_stick_parity_only_where_it_is_known_to_work() {
        let all = ControlModes::PARENB | ControlModes::CMSPAR;
        let on = |name: &str, wanted, kept| choose(wanted, kept, Some(&Driver::named(name.to_owned()))).ok();
        assert_eq!(on("uart-pl011", NinthBit::Auto, all), Some(NinthBit::Stick));
        assert_eq!(on("cp210x", NinthBit::Auto, ControlModes::PARENB), Some(NinthBit::Parity));
        for name in ["meson_uart", "fsl-lpuart", "imx-uart", "cdc_acm", "never-heard-of"] {
            assert_eq!(on(name, NinthBit::Auto, all), Some(NinthBit::Parity), "{name}");
        }
        assert_eq!(choose(NinthBit::Auto, all, None), Ok(NinthBit::Parity));
        assert_eq!(on("meson_uart", NinthBit::Stick, all), None);
        assert_eq!(on("never-heard-of", NinthBit::Stick, all), Some(NinthBit::Stick));
        assert_eq!(on("bcm2835-aux-uart", NinthBit::Auto, ControlModes::empty()), None);
    }
}
