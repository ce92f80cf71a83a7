//! Deciding who switches the transmitter, and leaving the bus free afterwards.

use super::sys::Rs485;
use crate::line::Direction;
use crate::{Error, Result};

/// The port's modem lines and kernel RS-485 mode. Each call says whether the port has the feature.
pub(super) trait Pins {
    fn set_rts(&mut self, asserted: bool) -> bool;
    fn set_dtr(&mut self, asserted: bool) -> bool;
    fn rs485(&mut self) -> Option<Rs485>;
    fn set_rs485(&mut self, mode: Rs485) -> Option<Rs485>;
}

/// A [`Direction`] in force.
#[derive(Debug)]
pub(super) struct Control {
    /// Never `Auto`.
    pub direction: Direction,
    rs485_to_restore: Option<Rs485>,
}

impl Control {
    /// Frees the bus, which opening the port has just jammed, and puts `wanted` in force.
    pub fn take(pins: &mut impl Pins, wanted: Direction) -> Result<Self> {
        let kernel_mode = pins.rs485().filter(|mode| mode.is_enabled());
        let mut control = Self { direction: wanted, rs485_to_restore: None };
        match (wanted, kernel_mode) {
            (Direction::None, _) => {}
            (Direction::Auto | Direction::Kernel, Some(_)) => control.direction = Direction::Kernel,
            (Direction::Auto, None) => {
                control.direction = if pins.set_rts(false) { Direction::Rts } else { Direction::None };
            }
            (Direction::Kernel, None) => {
                pins.set_rts(false);
                control.rs485_to_restore = Some(enable_kernel_mode(pins)?);
            }
            (Direction::Rts | Direction::RtsInverted | Direction::Power, _) => {
                // While the kernel's mode is on, our RTS changes succeed but never reach the pin.
                if kernel_mode.is_some() {
                    pins.set_rs485(Rs485::default());
                }
                let has_modem_lines = control.rest(pins);
                if wanted != Direction::Power {
                    control.rs485_to_restore = kernel_mode;
                    if !has_modem_lines {
                        control.give_back(pins);
                        return Err(lacks("RTS line"));
                    }
                }
            }
        }
        Ok(control)
    }

    /// The RTS level that turns the transmitter on, if switching it is our job.
    pub fn rts_to_transmit(&self) -> Option<bool> {
        match self.direction {
            Direction::Rts => Some(true),
            Direction::RtsInverted => Some(false),
            _ => None,
        }
    }

    /// Whether the kernel's habit of dropping RTS and DTR on close would do harm.
    pub fn needs_lines_high_after_close(&self) -> bool {
        matches!(self.direction, Direction::RtsInverted | Direction::Power)
    }

    /// Puts the lines in their idle state. Returns `false` if the port has none.
    pub fn rest(&self, pins: &mut impl Pins) -> bool {
        match self.rts_to_transmit() {
            Some(transmit) => pins.set_rts(!transmit),
            None if self.direction == Direction::Power => pins.set_dtr(true) & pins.set_rts(true),
            None => true,
        }
    }

    pub fn give_back(&self, pins: &mut impl Pins) {
        self.rest(pins);
        if let Some(mode) = self.rs485_to_restore {
            pins.set_rs485(mode);
            if !mode.is_enabled() {
                pins.set_rts(false);
            }
        }
    }
}

/// Returns the mode that it replaced.
fn enable_kernel_mode(pins: &mut impl Pins) -> Result<Rs485> {
    let missing = || lacks("kernel RS-485 mode");
    let old = pins.rs485().ok_or_else(missing)?;
    let mut new = old;
    new.flags |= Rs485::ENABLED;
    // A polarity that is already there came from the board's device tree.
    if new.flags & Rs485::RTS_AFTER_SEND == 0 {
        new.flags |= Rs485::RTS_ON_SEND;
    }
    pins.set_rs485(new).filter(|applied| applied.is_enabled()).map(|_| old).ok_or_else(missing)
}

fn lacks(feature: &str) -> Error {
    Error::port(format!("this port has no {feature}"))
        .with_hint("use --direction auto, or --direction none if the adapter switches by itself")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A native UART just after open. As in the kernel, RS-485 mode cuts RTS off from the pin.
    struct Uart {
        rts_pin: bool,
        mode: Rs485,
        has_kernel_mode: bool,
    }

    impl Uart {
        fn new(has_kernel_mode: bool, flags: u32) -> Self {
            let mut mode = Rs485::default();
            mode.flags = flags;
            Self { rts_pin: !mode.is_enabled(), mode, has_kernel_mode }
        }
    }

    impl Pins for Uart {
        fn set_rts(&mut self, asserted: bool) -> bool {
            if !self.mode.is_enabled() {
                self.rts_pin = asserted;
            }
            true
        }

        fn set_dtr(&mut self, _: bool) -> bool {
            true
        }

        fn rs485(&mut self) -> Option<Rs485> {
            Some(self.mode)
        }

        fn set_rs485(&mut self, mode: Rs485) -> Option<Rs485> {
            self.has_kernel_mode.then(|| {
                self.mode = mode;
                mode
            })
        }
    }

    #[test]
    fn auto_leaves_a_running_kernel_mode_in_charge() {
        let mut uart = Uart::new(true, Rs485::ENABLED);
        let control = Control::take(&mut uart, Direction::Auto).unwrap();
        assert_eq!((control.direction, control.rts_to_transmit()), (Direction::Kernel, None));
        control.give_back(&mut uart);
        assert!(uart.mode.is_enabled());
    }

    #[test]
    fn kernel_mode_is_turned_on_and_then_off_again_with_the_bus_free() {
        let mut uart = Uart::new(true, 0);
        let control = Control::take(&mut uart, Direction::Kernel).unwrap();
        assert_eq!(uart.mode.flags, Rs485::ENABLED | Rs485::RTS_ON_SEND);
        control.give_back(&mut uart);
        assert_eq!((uart.mode.flags, uart.rts_pin), (0, false));
    }

    #[test]
    fn a_port_without_kernel_mode_is_refused_with_the_bus_free() {
        let mut uart = Uart::new(false, 0);
        assert_eq!(Control::take(&mut uart, Direction::Kernel).unwrap_err().kind(), crate::ErrorKind::Port);
        assert!(!uart.rts_pin);
    }

    #[test]
    fn a_named_rts_mode_suspends_kernel_mode() {
        let mut uart = Uart::new(true, Rs485::ENABLED);
        let control = Control::take(&mut uart, Direction::RtsInverted).unwrap();
        assert!(uart.rts_pin && !uart.mode.is_enabled());
        control.give_back(&mut uart);
        assert!(uart.mode.is_enabled());
    }
}
