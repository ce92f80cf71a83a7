//! The system calls that no crate wraps safely. All of the crate's `unsafe` is here.
#![allow(unsafe_code)]

use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, IntoRawFd, OwnedFd};

use libc::{c_int, c_uint};
use rustix::io::{Errno, Result};
use serialport::TTYPort;

/// The kernel's `struct serial_rs485`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rs485 {
    pub flags: u32,
    delays_and_addresses: [u32; 7],
}

impl Rs485 {
    pub const ENABLED: u32 = 0x01;
    pub const RTS_ON_SEND: u32 = 0x02;
    pub const RTS_AFTER_SEND: u32 = 0x04;

    pub fn is_enabled(self) -> bool {
        self.flags & Self::ENABLED != 0
    }
}

/// The kernel's `struct serial_struct`, with room to spare on every architecture.
#[repr(C)]
#[derive(Default)]
struct SerialInfo {
    type_line_port_irq: [c_int; 4],
    flags: c_int,
    rest: [u64; 16],
}

/// # Safety
/// `T` must be plain data, at least as large as what `request` reads or writes.
unsafe fn ioctl<T>(fd: BorrowedFd, request: libc::Ioctl, argument: &mut T) -> Result<()> {
    // SAFETY: the descriptor is open, and the caller vouches for the argument.
    match unsafe { libc::ioctl(fd.as_raw_fd(), request, std::ptr::from_mut(argument)) } {
        -1 => Err(Errno::from_io_error(&std::io::Error::last_os_error()).unwrap_or(Errno::IO)),
        _ => Ok(()),
    }
}

pub(crate) fn rs485(fd: BorrowedFd) -> Result<Rs485> {
    let mut mode = Rs485::default();
    // SAFETY: TIOCGRS485 writes one `serial_rs485`.
    unsafe { ioctl(fd, libc::TIOCGRS485, &mut mode) }.map(|()| mode)
}

/// Returns the mode that the driver applied.
pub(crate) fn set_rs485(fd: BorrowedFd, mut mode: Rs485) -> Result<Rs485> {
    // SAFETY: TIOCSRS485 reads one `serial_rs485` and writes it back.
    unsafe { ioctl(fd, libc::TIOCSRS485, &mut mode) }.map(|()| mode)
}

/// Whether the kernel's buffer, the FIFO and the shift register are all empty.
pub(crate) fn transmitter_is_empty(fd: BorrowedFd) -> Result<bool> {
    const TIOCSER_TEMT: c_uint = 1;
    let mut status: c_uint = 0;
    // SAFETY: TIOCSERGETLSR writes one `unsigned int`.
    unsafe { ioctl(fd, libc::TIOCSERGETLSR, &mut status) }.map(|()| status & TIOCSER_TEMT != 0)
}

/// Sets the driver's low-latency flag and returns what it was.
pub(crate) fn swap_low_latency(fd: BorrowedFd, on: bool) -> Result<bool> {
    const ASYNC_LOW_LATENCY: c_int = 0x2000;
    let mut info = SerialInfo::default();
    // SAFETY: TIOCGSERIAL writes one `serial_struct`.
    unsafe { ioctl(fd, libc::TIOCGSERIAL, &mut info) }?;
    let was_on = info.flags & ASYNC_LOW_LATENCY != 0;
    if was_on != on {
        info.flags ^= ASYNC_LOW_LATENCY;
        // SAFETY: TIOCSSERIAL reads the `serial_struct` that the driver just filled in.
        unsafe { ioctl(fd, libc::TIOCSSERIAL, &mut info) }?;
    }
    Ok(was_on)
}

/// Hands an open tty to `serialport`. Its own `open` would overwrite the settings that we must put
/// back, and would leave RTS raised while it did.
pub(crate) fn adopt(fd: OwnedFd) -> TTYPort {
    // SAFETY: the descriptor is open and its ownership passes to the port.
    unsafe { TTYPort::from_raw_fd(fd.into_raw_fd()) }
}

/// Whether our parent chose to have `signal` ignored, as `nohup` does.
pub(crate) fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}
