//! Opening and configuring a tty, and putting everything back on every way out.

use std::fs::File;
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::time::Duration;

use rustix::termios::{self, ControlModes, InputModes, OptionalActions, Termios};
use serialport::{ClearBuffer, DataBits, FlowControl, SerialPort, StopBits, TTYPort};

use super::device::Device;
use super::direction::{Control, Pins};
use super::driver::{Driver, Sends};
use super::failure;
use super::sys::{self, Rs485};
use crate::line::ninth::Parity;
use crate::line::share::{self, Turn, retry_until};
use crate::line::{Baud, NinthBit, Settings};
use crate::{Error, Result};

/// Each look at a port that another program holds may mean opening it, so looks are rare.
const LOOK_AT_FOREIGN_OWNER: Duration = Duration::from_millis(100);

/// One open tty, as a file for the calls whose `errno` matters and as `serialport` sees it.
pub(super) struct Handles {
    pub file: File,
    pub serial: TTYPort,
}

impl Pins for Handles {
    fn set_rts(&mut self, asserted: bool) -> bool {
        self.serial.write_request_to_send(asserted).is_ok()
    }

    fn set_dtr(&mut self, asserted: bool) -> bool {
        self.serial.write_data_terminal_ready(asserted).is_ok()
    }

    fn rs485(&mut self) -> Option<Rs485> {
        sys::rs485(self.file.as_fd()).ok()
    }

    fn set_rs485(&mut self, mode: Rs485) -> Option<Rs485> {
        sys::set_rs485(self.file.as_fd(), mode).ok()
    }
}

impl Drop for Handles {
    fn drop(&mut self) {
        // A pty whose other end stays open would keep the flag, and shut out the next user.
        let _ = termios::ioctl_tiocnxcl(&self.file);
    }
}

/// A tty in raw mode. Dropping it, also in a panic, frees the bus and restores the settings.
pub(super) struct Configured {
    pub handles: Handles,
    pub control: Control,
    original: Termios,
    restore_latency: bool,
    pub device: Device,
    /// Last, so that the port is closed before the next in line opens it.
    pub turn: Turn,
}

impl Configured {
    pub fn open(device: Device, turn: Turn, settings: &Settings) -> Result<Self> {
        let path = &device.path;
        let file =
            retry_until(turn.deadline, &settings.stop, LOOK_AT_FOREIGN_OWNER, || open_if_free(&device))?
                .ok_or_else(|| {
                    share::busy(
                        path.display(),
                        share::lock_holder(&device.node).or_else(|| share::openers(path).pop()),
                    )
                })?;
        let original = termios::tcgetattr(&file).map_err(|_| failure::not_a_tty(path))?;
        let serial = sys::adopt(file.try_clone().map_err(|cause| failure::cannot_open(path, &cause))?.into());
        let mut handles = Handles { file, serial };
        let control =
            Control::take(&mut handles, settings.direction).map_err(|error| error.about(path.display()))?;

        let mut port = Self { handles, control, original, restore_latency: false, device, turn };
        port.make_raw()?;
        port.set_baud(settings.framing.baud)?;
        // Leaving speed 0 asserts RTS once more.
        port.control.rest(&mut port.handles);
        if port.device.is_pty() {
            // On a pty the flag would outlive a killed process.
            let _ = termios::ioctl_tiocnxcl(&port.handles.file);
        } else {
            port.restore_latency = sys::swap_low_latency(port.handles.file.as_fd(), true) == Ok(false);
        }
        Ok(port)
    }

    fn make_raw(&mut self) -> Result<()> {
        let keep_lines_high = self.control.needs_lines_high_after_close();
        self.edit(|modes| {
            modes.make_raw();
            modes.input_modes = InputModes::empty();
            modes.control_modes |= ControlModes::CREAD | ControlModes::CLOCAL;
            modes.control_modes -= ControlModes::PARODD | ControlModes::CMSPAR;
            // Elsewhere, hanging up on close is what frees the bus after a crash.
            if keep_lines_high {
                modes.control_modes -= ControlModes::HUPCL;
            }
        })?;
        let serial = &mut self.handles.serial;
        let set = serial
            .set_flow_control(FlowControl::None)
            .and_then(|()| serial.set_data_bits(DataBits::Eight))
            .and_then(|()| serial.set_stop_bits(StopBits::One));
        set.map_err(|cause| self.lost(cause))
    }

    pub fn set_baud(&mut self, baud: Baud) -> Result<()> {
        const TOLERANCE_PERCENT: u32 = 3;
        let wanted = u32::from(baud);
        self.handles.serial.set_baud_rate(wanted).map_err(|cause| self.lost(cause))?;
        let actual = self.modes()?.output_speed();
        if actual.abs_diff(wanted) > wanted * TOLERANCE_PERCENT / 100 {
            return Err(Error::port(format!(
                "{} cannot do {wanted} baud; it chose {actual}",
                self.device.path.display()
            ))
            .with_hint("give another --baud, or use another adapter"));
        }
        Ok(())
    }

    /// Settles how the ninth bit travels. The answer is never `Auto`.
    pub fn choose_ninth_bit(&mut self, wanted: NinthBit, driver: Option<&Driver>) -> Result<NinthBit> {
        match wanted {
            NinthBit::Auto if self.device.is_pty() => return Ok(NinthBit::Escaped),
            _ if self.device.is_pty() || wanted == NinthBit::Escaped => return Ok(wanted),
            _ => self.set_parity(Parity::Space)?,
        }
        let kept = self.modes()?.control_modes;
        let has_stick =
            kept.contains(ControlModes::CMSPAR) && driver.is_none_or(|driver| driver.sends != Sends::Parity);
        let lacks = |what: &str, cure: &str| {
            Err(Error::port(format!("{} has no {what}", self.device.path.display())).with_hint(cure))
        };
        match wanted {
            _ if !kept.contains(ControlModes::PARENB) => lacks(
                "parity bit to carry a ninth bit",
                "use another port; `multidrop ports` shows which can",
            ),
            NinthBit::Stick if !has_stick => lacks("mark and space parity", "use --ninth-bit parity"),
            NinthBit::Auto | NinthBit::Stick if has_stick => Ok(NinthBit::Stick),
            _ => Ok(NinthBit::Parity),
        }
    }

    /// Takes effect at once, and has the kernel mark each received byte that differs.
    pub fn set_parity(&mut self, parity: Parity) -> Result<()> {
        self.edit(|modes| {
            modes.input_modes = InputModes::INPCK | InputModes::PARMRK;
            modes.control_modes |= ControlModes::PARENB;
            modes.control_modes.set(ControlModes::CMSPAR, matches!(parity, Parity::Mark | Parity::Space));
            modes.control_modes.set(ControlModes::PARODD, matches!(parity, Parity::Mark | Parity::Odd));
        })
    }

    /// Throws away output that has not left. On a pty, that would be bytes already sent.
    pub fn abandon_output(&mut self) {
        if !self.device.is_pty() {
            let _ = self.handles.serial.clear(ClearBuffer::Output);
        }
    }

    /// A call on an open port fails only when the port has gone.
    pub fn lost(&self, cause: impl std::fmt::Display) -> Error {
        failure::unplugged(&self.device.path, cause)
    }

    pub fn modes(&self) -> Result<Termios> {
        termios::tcgetattr(&self.handles.file).map_err(|cause| self.lost(cause))
    }

    fn edit(&mut self, change: impl FnOnce(&mut Termios)) -> Result<()> {
        let mut modes = self.modes()?;
        change(&mut modes);
        termios::tcsetattr(&self.handles.file, OptionalActions::Now, &modes).map_err(|cause| self.lost(cause))
    }
}

impl Drop for Configured {
    fn drop(&mut self) {
        self.control.rest(&mut self.handles);
        self.abandon_output();
        if self.restore_latency {
            let _ = sys::swap_low_latency(self.handles.file.as_fd(), false);
        }
        let mut modes = self.original.clone();
        modes.control_modes -= ControlModes::CMSPAR;
        if self.control.rts_to_transmit().is_some() {
            // Hardware flow control would hand RTS back to the driver.
            modes.control_modes -= ControlModes::CRTSCTS;
        }
        if self.control.needs_lines_high_after_close() {
            modes.control_modes -= ControlModes::HUPCL | ControlModes::CRTSCTS;
            if modes.output_speed() == 0 {
                let _ = modes.set_speed(termios::speed::B9600);
            }
        }
        let _ = termios::tcsetattr(&self.handles.file, OptionalActions::Now, &modes);
        self.control.give_back(&mut self.handles);
    }
}

/// Opens the device and takes its own `flock`, which other programs honour.
fn open_if_free(device: &Device) -> Result<Option<File>> {
    // Opening would raise RTS under the owner. Looking first costs milliseconds, and a pty has no RTS.
    if !device.is_pty() && share::lock_holder(&device.node).is_some() {
        return Ok(None);
    }
    match File::options()
        .read(true)
        .write(true)
        .custom_flags(libc::O_NOCTTY | libc::O_NONBLOCK)
        .open(&device.path)
    {
        Ok(file) => Ok(share::try_lock(&file).then_some(file)),
        Err(cause) if cause.raw_os_error() == Some(libc::EBUSY) => Ok(None),
        Err(cause) => Err(failure::cannot_open(&device.path, &cause)),
    }
}
