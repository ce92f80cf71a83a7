//! From a server's address to a connection that is set up and quiet.

use std::net::SocketAddr;
use std::time::Duration;

use super::com_port::Command;
use super::connection::Connection;
use super::endpoint::Endpoint;
use super::handover::Parting;
use super::{failure, socket};
use crate::line::{Direction, Instant, Settings};
use crate::text::counted;
use crate::{ErrorKind, Result};

/// What a network and a server's buffering may add to a round trip, beyond what connecting showed.
pub(super) const LAG: Duration = Duration::from_millis(250);
/// A packet that was lost makes a round trip look far longer than it is.
const LONGEST_ROUND_TRIP: Duration = Duration::from_millis(800);
/// How soon a server starts to hand a new client the bytes that it had kept.
const STALE_WITHIN: Duration = Duration::from_millis(30);
/// How long a server may take to notice that its last client has left.
const SECOND_CHANCE: Duration = Duration::from_millis(250);

/// Returns the connection and its round trip. A server that says it is busy is tried until `deadline`,
/// and one that only hangs up gets a second chance. That is safe, since no serial data has been sent.
pub(super) fn open(
    server: &Endpoint,
    candidates: &[SocketAddr],
    settings: &Settings,
    last: Parting,
    deadline: Instant,
) -> Result<(Connection, Duration)> {
    let stop = &settings.stop;
    let last_chance = deadline.min(Instant::real_now() + SECOND_CHANCE);
    loop {
        let (socket, round_trip) = socket::connect(server, candidates, stop)?;
        let mut connection = Connection::new(server, socket, stop);
        let (error, give_up) = match set_up(&mut connection, settings, last, round_trip) {
            Ok(round_trip) => return Ok((connection, round_trip)),
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            Err(_) if says_in_use(&connection.input) => (failure::in_use(server), deadline),
            Err(_) if connection.was_cut => (failure::turned_away(server, &connection.input), last_chance),
            Err(error) => return Err(error),
        };
        connection.abort(error.clone());
        if Instant::real_now() >= give_up {
            return Err(error);
        }
        stop.sleep_until(Instant::real_now() + SECOND_CHANCE)?;
        stop.check()?;
    }
}

/// Returns the best measure of a round trip.
pub(super) fn set_up(
    connection: &mut Connection,
    settings: &Settings,
    last: Parting,
    mut round_trip: Duration,
) -> Result<Duration> {
    if connection.takes_commands() {
        connection.negotiate()?;
        configure(connection, settings)?;
        // Unlike connecting, this passes through any tunnel on the way.
        let asked = Instant::real_now();
        connection.purge(&Command::PURGE_BOTH)?;
        round_trip = Instant::real_now() - asked;
    }
    let round_trip = round_trip.min(LONGEST_ROUND_TRIP);
    // Without a purge, only time tells. So where old bytes are likely, they get as long as a reply would.
    let are_likely = last.is_unsettled && !connection.takes_commands();
    await_quiet(connection, if are_likely { LAG } else { STALE_WITHIN }, round_trip)?;
    if says_in_use(&connection.input) {
        return Err(failure::in_use(&connection.server));
    }
    if !connection.takes_commands() && is_telnet(&connection.input) {
        return Err(failure::not_raw(&connection.server));
    }
    if !connection.input.is_empty() {
        log::info!("dropped {} that the server had kept", counted(connection.input.len(), "byte"));
        connection.input.clear();
    }
    Ok(round_trip)
}

fn configure(connection: &mut Connection, settings: &Settings) -> Result<()> {
    connection.tell(&Command::NO_FLOW_CONTROL);
    if settings.direction == Direction::Power {
        connection.tell(&Command::DTR_ON);
        connection.tell(&Command::RTS_ON);
    }
    let speed = Command::baud(settings.framing.baud.into());
    let wanted = [&speed, &Command::EIGHT_BITS, &Command::NO_PARITY, &Command::ONE_STOP_BIT];
    let in_use = connection.ask(wanted)?;
    wanted
        .into_iter()
        .zip(in_use)
        .try_for_each(|(command, value)| compare(&connection.server, command, value))
}

/// Fails unless the server uses what `command` asked for.
pub(super) fn compare(server: &Endpoint, command: &Command, in_use: u32) -> Result<()> {
    // A server may report the speed that its divider really gives.
    if command.value.abs_diff(in_use) <= command.value / 50 {
        return Ok(());
    }
    Err(failure::setting_refused(server, command.code.noun(), command.value, in_use))
}

/// Collects old bytes until they stop. A bus with another master never stops, so there is a limit.
fn await_quiet(connection: &mut Connection, first_within: Duration, round_trip: Duration) -> Result<()> {
    let limit = Instant::real_now() + 2 * (LAG + round_trip);
    loop {
        let heard = connection.input.len();
        let quiet = round_trip + if heard == 0 { first_within } else { LAG };
        let deadline = limit.min(Instant::real_now() + quiet);
        if !connection.receive_until(deadline, |connection| connection.input.len() > heard)? {
            return Ok(());
        }
    }
}

/// ser2net tells a second client so in plain words.
fn says_in_use(bytes: &[u8]) -> bool {
    String::from_utf8_lossy(bytes).contains("already in use")
}

/// Whether a greeting starts with talk of two Telnet options, or of the one for serial ports.
fn is_telnet(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfb..=0xfe, 0x2c, ..] | [0xff, 0xfb..=0xfe, _, 0xff, 0xfb..=0xfe, ..])
}
