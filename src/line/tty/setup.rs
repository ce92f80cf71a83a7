//! Configuring a tty, and putting everything back on every way out.

use libc::c_int;
use rustix::process::Pid;
use rustix::termios::{self, ControlModes, InputModes, LocalModes, OptionalActions, Termios};
use serialport::{ClearBuffer, DataBits, FlowControl, SerialPort, StopBits};

use super::claim::{self, Claim};
use super::device::Device;
use super::direction::{Control, OnClose};
use super::driver::Driver;
use super::guard::Guard;
use super::handles::Handles;
use super::lock_file::LockFile;
use super::memory::Memory;
use super::sys::{self, SerialInfo};
use super::{failure, parity, speed};
use crate::line::ninth::Parity;
use crate::line::share::Turn;
use crate::line::{Baud, NinthBit, Settings};
use crate::{Error, Result};

/// The speed that `setserial` can replace with another.
const ALIASED_SPEED: Baud = Baud::fixed(38400);
const SAME_AS_OUTPUT: u32 = 0;

/// A tty in raw mode. Dropping it, also in a panic, frees the bus and restores the settings.
///
/// The fields are dropped in this order, so the port is closed before the next in line opens it.
pub(super) struct Configured {
    guard: Option<Guard>,
    pub control: Control,
    pub handles: Handles,
    lock_file: LockFile,
    pub turn: Turn,
    pub device: Device,
    pub driver: Option<Driver>,
    original: Termios,
    /// If we have changed them.
    original_serial_flags: Option<c_int>,
    /// The speeds that have passed their check.
    good_speeds: Vec<Baud>,
}

impl Configured {
    pub fn open(device: Device, turn: Turn, settings: &Settings) -> Result<Self> {
        let (memory, driver) = if device.is_pty() {
            (Memory::default(), None)
        } else {
            (Memory::open(&turn.identity), Driver::of(&device.sysfs()))
        };
        let Claim { file, lock_file, no_suspending } =
            claim::wait_for(&device, turn.deadline, &settings.stop)?;
        let original = termios::tcgetattr(&file).map_err(|_| failure::not_a_tty(&device.path))?;
        // Before anything slow: a fresh tty sends what it hears back onto the bus.
        let _ = termios::tcsetattr(&file, OptionalActions::Now, &without_echo(original.clone()));
        let hangs_up = original.control_modes.contains(ControlModes::HUPCL);
        let mut port = Self {
            guard: None,
            control: Control::new(memory, if hangs_up { OnClose::DropLines } else { OnClose::KeepLines }),
            handles: Handles::new(file).map_err(|cause| failure::cannot_open(&device.path, &cause))?,
            lock_file,
            turn,
            device,
            driver,
            original,
            original_serial_flags: None,
            good_speeds: Vec::new(),
        };
        port.configure(settings)?;
        port.post_guard();
        drop(no_suspending);
        Ok(port)
    }

    fn configure(&mut self, settings: &Settings) -> Result<()> {
        if self.device.is_pty() {
            // Here the flag would outlive a killed process.
            self.handles.admit_others();
        }
        let taken = self.control.take(&mut self.handles, settings.direction);
        taken.map_err(|error| error.about(self.device.path.display()))?;
        self.make_raw()?;
        self.set_serial_flags();
        self.set_baud(settings.framing.baud)?;
        // Leaving speed 0 asserts RTS once more.
        self.control.idle(&mut self.handles);
        // What came before now came at another speed, and was edited as if it had been typed.
        self.discard(ClearBuffer::All);
        Ok(())
    }

    fn post_guard(&mut self) {
        if !self.device.is_pty() {
            let descriptors = self.handles.descriptors().into_iter().chain(self.control.pin_descriptor());
            self.guard = Guard::post(descriptors.collect(), || {
                self.put_back();
                self.lock_file.remove();
            });
        }
    }

    pub fn guard(&self) -> Option<Pid> {
        self.guard.as_ref().map(|guard| guard.pid)
    }

    fn make_raw(&mut self) -> Result<()> {
        let on_close = self.control.on_sudden_close();
        self.edit(|modes| {
            modes.make_raw();
            modes.input_modes = InputModes::empty();
            modes.control_modes |= ControlModes::CREAD | ControlModes::CLOCAL;
            modes.control_modes -= ControlModes::PARODD | ControlModes::CMSPAR;
            modes.control_modes.set(ControlModes::HUPCL, on_close == OnClose::DropLines);
        })?;
        let serial = &mut self.handles.serial;
        let set = serial
            .set_flow_control(FlowControl::None)
            .and_then(|()| serial.set_data_bits(DataBits::Eight))
            .and_then(|()| serial.set_stop_bits(StopBits::One));
        set.map_err(|cause| self.lost(cause))
    }

    /// Asks for low latency, and sets aside any speed that stands in for 38400.
    fn set_serial_flags(&mut self) {
        let Ok(SerialInfo { flags, .. }) = sys::serial_info(self.handles.fd()) else { return };
        let wanted = (flags | SerialInfo::LOW_LATENCY) & !SerialInfo::SPEED_ALIASES;
        if wanted != flags && sys::set_serial_flags(self.handles.fd(), wanted).is_ok() {
            self.original_serial_flags = Some(flags);
        }
    }

    pub fn set_baud(&mut self, baud: Baud) -> Result<()> {
        // serialport codes every speed as "other", which `stty` and a program on a pty's far end cannot read.
        let mut modes = self.modes()?;
        modes
            .set_output_speed(baud.into())
            .and_then(|()| modes.set_input_speed(SAME_AS_OUTPUT))
            .and_then(|()| termios::tcsetattr(self.handles.fd(), OptionalActions::Now, &modes))
            .map_err(|cause| self.lost(cause))?;
        if !self.good_speeds.contains(&baud) {
            self.check_speed(baud)?;
            self.good_speeds.push(baud);
        }
        Ok(())
    }

    fn check_speed(&self, baud: Baud) -> Result<()> {
        let info = sys::serial_info(self.handles.fd()).ok();
        let replaces_speed = |flags: c_int| baud == ALIASED_SPEED && flags & SerialInfo::SPEED_ALIASES != 0;
        if info.is_some_and(|info| replaces_speed(info.flags)) {
            return Err(self.aliased_speed());
        }
        if self.original_serial_flags.is_some_and(replaces_speed) {
            log::warn!(
                "ignoring the spd_cust or spd_hi setting of {}, to run at a true {baud} baud",
                self.device.path.display()
            );
        }
        let report =
            speed::Report { speed: self.modes()?.output_speed(), info, driver: self.driver.as_ref() };
        speed::check(&self.device, baud, &report)
    }

    fn aliased_speed(&self) -> Error {
        let name = self.device.path.display();
        Error::port(format!("{name} has a setting such as spd_cust, which replaces {ALIASED_SPEED} baud"))
            .with_hint(format!("clear it with `setserial {name} spd_normal`"))
    }

    /// From now on RTS and DTR stay high, however we end.
    pub fn keep_powered(&mut self) {
        if self.control.keep_powered() {
            let _ = self.edit(|modes| modes.control_modes -= ControlModes::HUPCL);
            self.post_guard();
        }
    }

    /// Settles how the ninth bit travels. The answer is never `Auto`.
    pub fn choose_ninth_bit(&mut self, wanted: NinthBit) -> Result<NinthBit> {
        match wanted {
            NinthBit::Auto if self.device.is_pty() => return Ok(NinthBit::Escaped),
            _ if self.device.is_pty() || wanted == NinthBit::Escaped => return Ok(wanted),
            _ => self.set_parity(Parity::Space)?,
        }
        parity::choose(wanted, self.modes()?.control_modes, self.driver.as_ref()).map_err(|(what, cure)| {
            Error::port(format!("{} has no {what}", self.device.path.display())).with_hint(cure)
        })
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

    /// A pty is spared, because its queues hold bytes that have been sent already.
    fn discard(&self, queue: ClearBuffer) {
        if !self.device.is_pty() {
            let _ = self.handles.serial.clear(queue);
        }
    }

    /// A call on an open port fails only when the port has gone.
    pub fn lost(&self, cause: impl std::fmt::Display) -> Error {
        failure::unplugged(&self.device.path, cause)
    }

    pub fn modes(&self) -> Result<Termios> {
        termios::tcgetattr(self.handles.fd()).map_err(|cause| self.lost(cause))
    }

    fn edit(&mut self, change: impl FnOnce(&mut Termios)) -> Result<()> {
        let mut modes = self.modes()?;
        change(&mut modes);
        termios::tcsetattr(self.handles.fd(), OptionalActions::Now, &modes).map_err(|cause| self.lost(cause))
    }

    /// The settings that we found, less those that would harm the bus.
    fn modes_to_leave(&self) -> Termios {
        let mut modes = self.original.clone();
        modes.control_modes -= ControlModes::CMSPAR;
        if self.control.on_close() == OnClose::KeepLines {
            modes.control_modes -= ControlModes::HUPCL;
        }
        if self.control.rts_to_transmit().is_some() || self.control.feeds_adapter() {
            // Flow control would hand RTS back to the driver, and speed 0 would drop it.
            modes.control_modes -= ControlModes::CRTSCTS;
            if modes.output_speed() == 0 {
                let _ = modes.set_speed(termios::speed::B9600);
            }
        }
        if self.device.is_pty() { modes } else { without_echo(modes) }
    }

    /// The guard runs this too, so it must not log or take any other lock.
    fn put_back(&mut self) {
        self.control.set_transmitter(&mut self.handles, false);
        self.discard(ClearBuffer::Output);
        if let Some(flags) = self.original_serial_flags {
            let _ = sys::set_serial_flags(self.handles.fd(), flags);
        }
        let _ = termios::tcsetattr(self.handles.fd(), OptionalActions::Now, &self.modes_to_leave());
        self.control.give_back(&mut self.handles);
        self.handles.admit_others();
    }
}

impl Drop for Configured {
    fn drop(&mut self) {
        self.put_back();
        self.control.settle();
    }
}

/// Without the settings under which a tty answers what it receives.
fn without_echo(mut modes: Termios) -> Termios {
    modes.local_modes -= LocalModes::ECHO | LocalModes::ECHONL;
    modes.input_modes -= InputModes::IXOFF;
    modes
}
