//! Deciding who switches the transmitter, and leaving the bus free afterwards.

use std::os::fd::RawFd;

use super::gpio::Pin;
use super::handles::Handles;
use super::memory::{KernelMode, Memory, Rest};
use super::sys::{self, Rs485};
use crate::line::Direction;
use crate::{Error, Result};

/// What the last close does to RTS and DTR: the HUPCL flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OnClose {
    DropLines,
    KeepLines,
}

/// A [`Direction`] in force.
pub(super) struct Control {
    /// `Auto` until one has been taken.
    pub direction: Direction,
    pin: Option<Pin>,
    memory: Memory,
    found: OnClose,
}

impl Control {
    pub fn new(mut memory: Memory, found: OnClose) -> Self {
        if found == OnClose::DropLines && matches!(memory.facts().rest, Rest::High | Rest::Powered) {
            // The lines have dropped since.
            memory.set_rest(Rest::Unknown);
        }
        Self { direction: Direction::Auto, pin: None, memory, found }
    }

    /// Frees the bus, which opening the port has just jammed, and puts `wanted` in force.
    pub fn take(&mut self, port: &mut Handles, wanted: Direction) -> Result<()> {
        let kernel_mode = self.running_kernel_mode(port);
        self.direction = match (wanted, kernel_mode) {
            (Direction::Auto | Direction::Kernel, Some(mode)) => {
                // Whoever turned it on may have left RTS at its sending level.
                port.enable_rs485(mode);
                Direction::Kernel
            }
            (Direction::Kernel, None) => self.enable_kernel_mode(port).map(|()| wanted)?,
            (Direction::Auto, None) if self.feeds_adapter() || !port.set_rts(false) => Direction::None,
            (Direction::Auto, None) => Direction::Rts,
            (Direction::Rts | Direction::RtsInverted, _) if !port.set_rts(wanted != Direction::Rts) => {
                return Err(lacks("RTS line"));
            }
            (Direction::Gpio(line), _) => self.hold(Pin::high_to_send(line)?, wanted),
            (Direction::GpioInverted(line), _) => self.hold(Pin::low_to_send(line)?, wanted),
            _ => wanted,
        };
        if let (Direction::Rts | Direction::RtsInverted | Direction::Power, Some(mode)) =
            (wanted, kernel_mode)
        {
            self.suspend_kernel_mode(port, mode);
        }
        match self.direction {
            Direction::Rts => self.memory.set_rest(Rest::Low),
            Direction::RtsInverted => self.memory.set_rest(Rest::High),
            _ => {}
        }
        Ok(())
    }

    fn hold(&mut self, pin: Pin, direction: Direction) -> Direction {
        self.pin = Some(pin);
        direction
    }

    /// The kernel's mode if it is on, or should be because a killed run left it suspended.
    fn running_kernel_mode(&mut self, port: &mut Handles) -> Option<Rs485> {
        let running = port.rs485().filter(|mode| mode.is_enabled());
        let Some(owed) = self.suspended() else { return running };
        self.memory.set_kernel_mode(KernelMode::Untouched);
        running.or_else(|| port.enable_rs485(owed).then_some(owed))
    }

    /// It stays on after the run, because turning it off would wipe the board's polarity and delays.
    fn enable_kernel_mode(&mut self, port: &mut Handles) -> Result<()> {
        let mut mode = port.rs485().unwrap_or_default();
        mode.flags |= Rs485::ENABLED;
        if mode.flags & Rs485::RTS_AFTER_SEND == 0 {
            mode.flags |= Rs485::RTS_ON_SEND;
        }
        if !port.enable_rs485(mode) {
            return Err(lacks("kernel RS-485 mode"));
        }
        self.memory.set_kernel_mode(if is_default(mode) {
            KernelMode::Guessed
        } else {
            KernelMode::Untouched
        });
        Ok(())
    }

    /// While the kernel's mode is on, our changes of RTS succeed but never reach the pin.
    fn suspend_kernel_mode(&mut self, port: &mut Handles, mode: Rs485) {
        let was_a_guess = self.memory.facts().kernel_mode == KernelMode::Guessed && is_default(mode);
        // A user who now names RTS has found that guess wrong, and its idle level may jam the bus.
        let is_over = was_a_guess && self.direction != Direction::Power;
        self.memory.set_kernel_mode(if is_over {
            KernelMode::Untouched
        } else {
            KernelMode::Suspended(mode)
        });
        port.disable_rs485();
    }

    fn suspended(&self) -> Option<Rs485> {
        match self.memory.facts().kernel_mode {
            KernelMode::Suspended(mode) => Some(mode),
            KernelMode::Untouched | KernelMode::Guessed => None,
        }
    }

    /// Whether an adapter that lives on RTS and DTR has answered on this port.
    pub fn feeds_adapter(&self) -> bool {
        self.memory.facts().rest == Rest::Powered
    }

    /// Whether we switch RTS ourselves on a port that somebody has set up for the kernel to do it.
    pub fn overrides_board(&self, port: &Handles) -> bool {
        let has_settings =
            |mode: Rs485| mode.flags & Rs485::RTS_AFTER_SEND != 0 || mode.delays_and_addresses != [0; 7];
        self.rts_to_transmit().is_some()
            && (self.suspended().is_some() || port.rs485().is_some_and(has_settings))
    }

    /// Returns whether that is news.
    pub fn keep_powered(&mut self) -> bool {
        let is_news =
            self.direction == Direction::Power && (!self.feeds_adapter() || self.suspended().is_some());
        if is_news {
            self.memory.set_rest(Rest::Powered);
            self.memory.set_kernel_mode(KernelMode::Untouched);
        }
        is_news
    }

    /// The level of RTS that turns the transmitter on, if we switch it so.
    pub fn rts_to_transmit(&self) -> Option<bool> {
        match self.direction {
            Direction::Rts => Some(true),
            Direction::RtsInverted => Some(false),
            _ => None,
        }
    }

    /// Whether switching the transmitter is our job.
    pub fn switches(&self) -> bool {
        self.pin.is_some() || self.rts_to_transmit().is_some()
    }

    pub fn pin_descriptor(&self) -> Option<RawFd> {
        self.pin.as_ref().map(Pin::descriptor)
    }

    /// Returns `false` if the port or the GPIO chip has gone.
    pub fn set_transmitter(&self, port: &mut Handles, on: bool) -> bool {
        match (&self.pin, self.rts_to_transmit()) {
            (Some(pin), _) => pin.set_transmitter(on),
            (None, Some(transmit)) => port.set_rts(transmit == on),
            (None, None) => true,
        }
    }

    /// Puts the lines as they should be between frames.
    pub fn idle(&self, port: &mut Handles) {
        if self.direction == Direction::Power {
            port.raise_rts_and_dtr();
        } else {
            self.set_transmitter(port, false);
        }
    }

    /// Every open raises RTS, even that of a program which only looks, as `stty -F` does.
    pub fn undo_other_opens(&self, port: &mut Handles) {
        if self.rts_to_transmit().is_some_and(|transmit| sys::rts(port.fd()) == Ok(transmit)) {
            log::info!("another program moved RTS; putting it back");
            self.idle(port);
        }
    }

    /// What closing should do if we are killed.
    pub fn on_sudden_close(&self) -> OnClose {
        match self.direction {
            Direction::Rts => OnClose::DropLines,
            Direction::RtsInverted => OnClose::KeepLines,
            _ => self.on_close(),
        }
    }

    pub fn on_close(&self) -> OnClose {
        match self.memory.facts().rest {
            Rest::High | Rest::Powered if self.suspended().is_none() => OnClose::KeepLines,
            _ => self.found,
        }
    }

    /// Leaves the lines as they should stay after the port is closed.
    pub fn give_back(&self, port: &mut Handles) {
        let leaves_rts_alone =
            matches!(self.direction, Direction::None | Direction::Kernel) || self.pin.is_some();
        match (self.suspended(), self.memory.facts().rest) {
            (Some(mode), _) => port.enable_rs485(mode),
            (None, Rest::High | Rest::Powered) => port.set_rts(true),
            (None, Rest::Unknown) if leaves_rts_alone => true,
            (None, Rest::Unknown | Rest::Low) => port.set_rts(false),
        };
    }

    /// Notes that [`give_back`](Self::give_back) has run.
    pub fn settle(&mut self) {
        if self.suspended().is_some() {
            self.memory.set_kernel_mode(KernelMode::Untouched);
        }
    }
}

fn is_default(mode: Rs485) -> bool {
    mode == Rs485 { flags: Rs485::ENABLED | Rs485::RTS_ON_SEND, ..Rs485::default() }
}

fn lacks(feature: &str) -> Error {
    Error::port(format!("this port has no {feature}"))
        .with_hint("use --direction auto, or --direction none if the adapter switches by itself")
}
