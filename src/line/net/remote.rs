//! A serial port behind a server, as a [`Line`].

use std::net::SocketAddr;
use std::time::Duration;

use super::com_port::Command;
use super::connection::Connection;
use super::endpoint::Endpoint;
use super::handover::{Handover, Parting};
use super::opening::{self, LAG};
use super::{failure, socket};
use crate::Result;
use crate::line::share::{Identity, Turn};
use crate::line::{Baud, Char, Direction, Drain, Framing, Instant, Line, Settings, Stop};

/// A wait for input that ends after this much silence was a timeout, and not a gap between frames.
const SUSPICIOUS_SILENCE: Duration = Duration::from_millis(20);
/// How soon a server closes a connection that we have left, if it means to do so at once.
const HANG_UP_WITHIN: Duration = Duration::from_millis(5);

/// How much a caller minds a moment's wait on connecting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Pace {
    #[default]
    Deliberate,
    /// It has asked for exchanges as fast as the wire allows.
    BackToBack,
}

/// A port of a serial server. Other processes on this host queue for it until this is dropped.
pub(crate) struct Remote {
    connection: Connection,
    framing: Framing,
    round_trip: Duration,
    /// When the last write is due to have left, if the network took no time.
    due: Instant,
    last_traffic: Instant,
    /// Whether something was written that the server is not yet known to have.
    unconfirmed: bool,
    /// Whether the last write has been answered, with no timeout since.
    is_settled: bool,
    /// Whether a wait for an answer has been in vain since the last write.
    has_timed_out: bool,
    handover: Handover,
    stop: Stop,
    /// Last, so that the connection has ended before the next process gets its turn.
    turn: Turn,
}

impl Remote {
    /// Fails if the settings ask for what no network can do.
    pub fn check_settings(server: &Endpoint, settings: &Settings) -> Result<()> {
        if settings.framing.nine_bits {
            return Err(failure::no_ninth_bit(server));
        }
        match settings.direction {
            Direction::Auto | Direction::None | Direction::Power => Ok(()),
            _ => Err(failure::no_direction(server)),
        }
    }

    /// Queues for the server, connects, sets its port up and drops what it had kept.
    pub fn open(server: &Endpoint, settings: &Settings, pace: Pace) -> Result<Self> {
        Self::check_settings(server, settings)?;
        let stop = &settings.stop;
        let candidates = socket::look_up(&server.address, stop)?;
        let turn = Turn::wait_for(identity(server, &candidates), settings.wait, stop)?;
        let handover = Handover::of(&turn.identity)?;
        let mut last = handover.last();
        last.is_unsettled |= pace == Pace::Deliberate && last.is_long_ago();
        last.wait_for_release(stop)?;
        let (connection, round_trip) = opening::open(server, &candidates, settings, last, turn.deadline)?;
        handover.note(Parting::ABRUPT);
        let baud = settings.framing.baud;
        if connection.takes_commands() {
            log::info!("connected to {} at {baud} baud", connection.server);
        } else {
            log::info!("connected to {}, whose own speed must be {baud} baud", connection.server);
        }
        Ok(Self {
            connection,
            framing: settings.framing,
            round_trip,
            due: Instant::ZERO,
            last_traffic: Instant::ZERO,
            unconfirmed: false,
            is_settled: true,
            has_timed_out: false,
            handover,
            stop: stop.clone(),
            turn,
        })
    }

    pub fn turn(&self) -> &Turn {
        &self.turn
    }

    /// A server changes its port at once, even under bytes that are still leaving.
    fn finish_sending(&mut self) -> Result<()> {
        let on_the_wire = self.due - self.now();
        if std::mem::take(&mut self.unconfirmed) {
            self.connection.confirm_delivery()?;
        }
        self.sleep_until(self.now() + on_the_wire)
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        let is_unsettled = !self.is_settled || self.connection.was_cut || self.stop.is_requested();
        let parting = Parting { is_unsettled, released: self.now() };
        let has_let_go = self.connection.hang_up(self.now() + HANG_UP_WITHIN + 2 * self.round_trip);
        self.handover.note(if has_let_go { parting } else { parting.lingering() });
    }
}

/// The lowest address stands for the host, so that all of its names share one queue.
fn identity(server: &Endpoint, candidates: &[SocketAddr]) -> Identity {
    let lowest = candidates.iter().map(|candidate| candidate.ip().to_canonical()).min();
    let host = lowest.map_or(server.address.host.clone(), |number| number.to_string());
    Identity {
        title: server.to_string(),
        name: format!("net-{}-{}", host.replace([':', '.'], "_"), server.address.port),
        made: (0, 0),
        plugging: None,
        lasting_name: None,
    }
}

impl Line for Remote {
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
        if baud == self.framing.baud {
            return Ok(());
        }
        if !self.connection.takes_commands() {
            return Err(failure::fixed_speed(&self.connection.server));
        }
        self.finish_sending()?;
        let command = Command::baud(baud.into());
        let [in_use] = self.connection.ask([&command])?;
        self.framing.baud = Baud::try_from(in_use).unwrap_or(self.framing.baud);
        opening::compare(&self.connection.server, &command, in_use)?;
        self.framing.baud = baud;
        Ok(())
    }

    fn set_transmitter(&mut self, _on: bool) -> Result<bool> {
        Ok(false)
    }

    fn write(&mut self, chars: &[Char]) -> Result<Instant> {
        self.stop.check_grace()?;
        if std::mem::take(&mut self.has_timed_out) {
            self.connection.purge_input()?;
        }
        self.connection.send_data(&Char::to_bytes(chars))?;
        self.due = self.due.max(self.now()) + self.framing.time_of(chars.len());
        (self.last_traffic, self.unconfirmed, self.is_settled) = (self.now(), true, false);
        Ok(self.due)
    }

    fn drain(&mut self) -> Result<Drain> {
        Ok(Drain::Unknown)
    }

    fn read(&mut self, into: &mut Vec<Char>, deadline: Instant) -> Result<()> {
        if self.connection.receive_until(deadline, |connection| !connection.input.is_empty())? {
            into.extend(self.connection.input.drain(..).map(Char::data));
            // The server may be faster than we were told, and then `due` must not run away.
            (self.last_traffic, self.due) = (self.now(), self.due.min(self.now()));
            self.is_settled = true;
        } else if self.unconfirmed && deadline - self.last_traffic >= SUSPICIOUS_SILENCE {
            // Silence is the device's only if the server has the request. This also keeps a request that
            // is held up on the way from reaching the bus together with the next.
            (self.unconfirmed, self.is_settled, self.has_timed_out) = (false, false, true);
            self.connection.confirm_delivery()?;
        }
        Ok(())
    }

    fn send_break(&mut self, length: Duration) -> Result<bool> {
        if !self.connection.takes_commands() {
            return Ok(false);
        }
        self.finish_sending()?;
        self.connection.tell(&Command::BREAK_ON);
        self.connection.confirm_delivery()?;
        let refused = self.connection.reply(&Command::BREAK_ON) == Some(Command::BREAK_OFF.value);
        let slept = self.sleep_until(self.now() + length);
        self.connection.tell(&Command::BREAK_OFF);
        self.connection.confirm_delivery()?;
        slept.map(|()| !refused)
    }

    fn check(&mut self) -> Result<()> {
        self.connection.check()
    }

    fn network_lag(&self) -> Option<Duration> {
        Some(LAG + self.round_trip)
    }

    fn causes_of_silence(&self) -> Vec<String> {
        let (server, baud) = (&self.connection.server, self.framing.baud);
        let mut causes =
            vec![format!("{server} is connected, so check the wiring behind it, and the device's power")];
        if !self.connection.takes_commands() {
            causes.push(format!(
                "raw TCP sets nothing: check that {server} is set to {baud} baud and 8N1, and that it has no other client"
            ));
        }
        causes
    }
}
