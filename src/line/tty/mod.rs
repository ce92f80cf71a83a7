//! The real serial port.

pub(crate) mod device;
mod direction;
pub(crate) mod driver;
mod failure;
pub(crate) mod list;
mod setup;
pub(crate) mod sys;

use std::os::fd::AsFd;
use std::path::Path;
use std::time::Duration;

use serialport::SerialPort;

use self::device::Device;
use self::direction::Pins;
use self::driver::Driver;
use self::setup::Configured;
use super::ninth::{self, Decoder, Parity, ParityPair};
use super::share::Turn;
use super::stream::Stream;
use super::{Baud, Char, Direction, Drain, Framing, Instant, Line, NinthBit, Settings, Stop, drain};
use crate::text::Keyword;
use crate::{Error, Result};

/// How far a USB bridge's output may lag behind the computed time.
const USB_SEND_LAG: Duration = Duration::from_millis(2);
/// How much longer than its wire time a write may take before the port counts as stuck.
const WRITE_PATIENCE: Duration = Duration::from_secs(2);

/// A serial port or pty, locked for this process until it is dropped.
pub struct Tty {
    port: Configured,
    framing: Framing,
    /// `None` on an eight-bit line; never `Auto`.
    ninth_bit: Option<NinthBit>,
    decoder: Decoder,
    /// Whether the driver's "transmitter empty" can be believed. FTDI's is a stale copy.
    reports_drain: bool,
    /// When the last write is due to have left.
    due: Instant,
    stop: Stop,
}

impl Tty {
    /// Queues for the port, opens it and frees the bus.
    pub fn open(path: impl AsRef<Path>, settings: &Settings) -> Result<Self> {
        let device = Device::find(path.as_ref())?;
        let turn = Turn::wait_for(device.identity(), settings.wait, &settings.stop)?;
        let sysfs = device.sysfs();
        let mut port = Configured::open(device, turn, settings)?;
        let driver = Driver::of(&sysfs);
        let ninth_bit = settings
            .framing
            .nine_bits
            .then(|| port.choose_ninth_bit(settings.ninth_bit, driver.as_ref()))
            .transpose()?;
        let reports_drain =
            sys::transmitter_is_empty(port.handles.file.as_fd()).is_ok() && list::usb_id(&sysfs).is_none();
        let mut tty = Self {
            port,
            framing: settings.framing,
            ninth_bit,
            decoder: Decoder::default(),
            reports_drain,
            due: Instant::ZERO,
            stop: settings.stop.clone(),
        };
        tty.expect_frames()?;
        let direction =
            if tty.direction() == Direction::Power { "none (RTS is power)" } else { tty.direction().word() };
        let ninth = ninth_bit.map_or(String::new(), |method| format!(", ninth bit {}", method.word()));
        log::info!(
            "opened {} at {} baud, direction {direction}{ninth}",
            path.as_ref().display(),
            tty.framing.baud
        );
        Ok(tty)
    }

    pub(crate) fn device(&self) -> &Device {
        &self.port.device
    }

    pub(crate) fn turn(&self) -> &Turn {
        &self.port.turn
    }

    pub(crate) fn direction(&self) -> Direction {
        self.port.control.direction
    }

    /// Whether we can see the moment at which the last stop bit leaves.
    pub(crate) fn reports_drain(&self) -> bool {
        self.reports_drain
    }

    /// Whether CTS is asserted; `None` on a port without modem lines.
    pub(crate) fn cts(&mut self) -> Option<bool> {
        self.port.handles.serial.read_clear_to_send().ok()
    }

    fn parities(&self) -> Option<ParityPair> {
        self.ninth_bit.and_then(ParityPair::of)
    }

    fn write_bytes(&mut self, bytes: &[u8], wire_time: Duration) -> Result<()> {
        // A pty has no speed, so nothing is ever queued ahead of these bytes.
        let start = if self.device().is_pty() { self.now() } else { self.due.max(self.now()) };
        self.due = start + wire_time;
        let stream = Stream {
            fd: self.port.handles.file.as_fd(),
            stop: &self.stop,
            lost: &|errno| self.port.lost(errno),
        };
        if stream.write(bytes, self.due + WRITE_PATIENCE)? {
            return Ok(());
        }
        Err(Error::port(format!("{} does not take data", self.device().path.display()))
            .with_hint("check that whatever is on its other end is running"))
    }

    /// Parity applies as a byte is shifted out, so it may change only once the last has left.
    fn switch_parity(&mut self, parity: Parity) -> Result<()> {
        if self.decoder.parity != Some(parity) {
            self.finish_sending()?;
            self.port.set_parity(parity)?;
            self.decoder.parity = Some(parity);
        }
        Ok(())
    }

    fn finish_sending(&mut self) -> Result<()> {
        if self.device().is_pty() {
            return Ok(());
        }
        let due = if self.reports_drain { self.due } else { self.due + USB_SEND_LAG };
        self.due = self.due.min(drain::until_sent(self, due)?);
        Ok(())
    }
}

impl Drop for Tty {
    /// Lets a last frame leave before the old speed returns. A stop request cuts this short.
    fn drop(&mut self) {
        if self.port.control.rts_to_transmit().is_none() {
            let _ = self.finish_sending();
        }
    }
}

impl Line for Tty {
    fn now(&self) -> Instant {
        Instant::real_now()
    }

    fn sleep_until(&mut self, deadline: Instant) -> Result<()> {
        self.stop.sleep_until(deadline)
    }

    fn framing(&self) -> Framing {
        self.framing
    }

    fn set_baud(&mut self, baud: Baud) -> Result<()> {
        self.finish_sending()?;
        self.port.set_baud(baud)?;
        self.framing.baud = baud;
        Ok(())
    }

    fn set_transmitter(&mut self, on: bool) -> Result<bool> {
        let Some(transmit) = self.port.control.rts_to_transmit() else { return Ok(false) };
        if self.port.handles.set_rts(transmit == on) {
            Ok(true)
        } else {
            Err(self.port.lost("RTS cannot be set"))
        }
    }

    fn write(&mut self, chars: &[Char]) -> Result<Instant> {
        if let Some(parities) = self.parities() {
            self.decoder.sending(chars);
            for (parity, run) in parities.runs(chars) {
                self.switch_parity(parity)?;
                self.write_bytes(&Char::to_bytes(run), self.framing.time_of(run.len()))?;
            }
        } else {
            let bytes = if self.ninth_bit.is_some() { ninth::escape(chars) } else { Char::to_bytes(chars) };
            self.write_bytes(&bytes, Framing::eight_bit(self.framing.baud).time_of(bytes.len()))?;
            if self.device().is_pty() {
                // What plays the far end may pace these as nine-bit characters.
                self.due = self.due.max(self.now() + self.framing.time_of(chars.len()));
            }
        }
        Ok(self.due)
    }

    fn drain(&mut self) -> Result<Drain> {
        if !self.reports_drain {
            return Ok(Drain::Unknown);
        }
        let empty = sys::transmitter_is_empty(self.port.handles.file.as_fd())
            .map_err(|errno| self.port.lost(errno))?;
        Ok(if empty { Drain::Done } else { Drain::Sending })
    }

    fn read(&mut self, into: &mut Vec<Char>, deadline: Instant) -> Result<()> {
        let stream = Stream {
            fd: self.port.handles.file.as_fd(),
            stop: &self.stop,
            lost: &|errno| self.port.lost(errno),
        };
        stream.read(into, self.ninth_bit.map(|_| &mut self.decoder), deadline)
    }

    fn send_break(&mut self, length: Duration) -> Result<bool> {
        if self.port.handles.serial.set_break().is_err() {
            return Ok(false);
        }
        let slept = self.sleep_until(self.now() + length);
        self.port.handles.serial.clear_break().map_err(|cause| self.port.lost(cause))?;
        slept.map(|()| true)
    }

    fn check(&mut self) -> Result<()> {
        self.port.modes().map(drop)
    }

    fn expect_frames(&mut self) -> Result<()> {
        self.parities().map_or(Ok(()), |parities| self.switch_parity(parities.resting))
    }
}
