//! Linux's own 1-Wire bus, as a line: each write is one [`Request`], and each read gives its reply.

mod masters;
mod netlink;
mod request;
mod socket;
mod therm;

use std::time::Duration;

pub(crate) use self::masters::{Master, MasterName};
use self::netlink::Command;
pub(crate) use self::request::{Outcome, Request};
use self::socket::Socket;
use super::share::Turn;
use super::{Baud, Char, Drain, Framing, Instant, Line, Settings, Stop};
use crate::{Error, Result};

/// One of the kernel's bus masters, and our turn on it.
pub(crate) struct KernelBus {
    master: Master,
    socket: Socket,
    /// The reply of a request that did not go through the socket.
    ready: Option<Vec<u8>>,
    framing: Framing,
    stop: Stop,
    turn: Turn,
}

impl KernelBus {
    pub fn open(name: MasterName, settings: &Settings) -> Result<Self> {
        let master = name.find()?;
        let socket = Socket::open()?;
        let turn = Turn::wait_for(master.identity(), settings.wait, &settings.stop)?;
        log::info!("opened {master}");
        Ok(Self { master, socket, ready: None, framing: settings.framing, stop: settings.stop.clone(), turn })
    }

    /// Whether this process can reach the kernel's masters at all.
    pub fn is_reachable() -> bool {
        Socket::open().is_ok()
    }

    pub fn turn(&self) -> &Turn {
        &self.turn
    }
}

impl Line for KernelBus {
    fn now(&self) -> Instant {
        Instant::real_now()
    }

    fn sleep_until(&mut self, deadline: Instant) -> Result<()> {
        self.stop.sleep_until(deadline)
    }

    fn framing(&self) -> Framing {
        self.framing
    }

    fn set_baud(&mut self, _: Baud) -> Result<()> {
        Err(Error::port(format!("{} has no baud rate", self.master)))
    }

    fn set_transmitter(&mut self, _: bool) -> Result<bool> {
        Ok(false)
    }

    fn write(&mut self, chars: &[Char]) -> Result<Instant> {
        self.stop.check_grace()?;
        let bytes = Char::to_bytes(chars);
        let request = Request::decode(&bytes)
            .ok_or_else(|| Error::request(format!("{} carries only 1-Wire", self.master)))?;
        let number = self.master.number;
        self.ready = None;
        match request {
            Request::Transact(bytes) => self.socket.send(number, &[Command::Reset, Command::Touch(bytes)])?,
            Request::Continue(bytes) => self.socket.send(number, &[Command::Touch(bytes)])?,
            Request::ListChips => self.socket.send(number, &[Command::ListChips])?,
            Request::CanConvert(id) => self.ready = Some(vec![therm::readiness(&self.master, id).encode()]),
            Request::Convert(id) => self.ready = Some(vec![therm::convert(&self.master, id).encode()]),
        }
        Ok(self.now())
    }

    fn drain(&mut self) -> Result<Drain> {
        Ok(Drain::Done)
    }

    fn read(&mut self, into: &mut Vec<Char>, deadline: Instant) -> Result<()> {
        let reply = match self.ready.take() {
            Some(reply) => Some(reply),
            None => self.socket.receive(deadline, &self.stop).map_err(|error| error.about(&self.master))?,
        };
        into.extend(Char::from_bytes(&reply.unwrap_or_default()));
        Ok(())
    }

    fn send_break(&mut self, _: Duration) -> Result<bool> {
        Ok(false)
    }

    fn check(&mut self) -> Result<()> {
        if self.master.is_there() { Ok(()) } else { Err(masters::gone().about(&self.master)) }
    }
}
