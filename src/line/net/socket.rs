//! Finding a server and connecting to it, with deadlines and in a way that a stop request can end.

use std::net::{SocketAddr, ToSocketAddrs};
use std::os::fd::{AsFd, OwnedFd};
use std::time::Duration;

use rustix::event::PollFlags;
use rustix::io::Errno;
use rustix::net::{self, AddressFamily, SocketFlags, SocketType, sockopt};

use super::endpoint::{Address, Endpoint};
use super::failure;
use crate::line::share::retry_until;
use crate::line::{Instant, Stop};
use crate::{Result, threads};

const LOOKUP_PATIENCE: Duration = Duration::from_secs(12);
/// TCP repeats its first packet after one second and after three.
const CONNECT_PATIENCE: Duration = Duration::from_secs(4);
const KEEPALIVE_IDLE: Duration = Duration::from_secs(10);
const KEEPALIVE_INTERVAL: Duration = Duration::from_secs(5);
/// When the kernel gives up on a server that acknowledges nothing, not even a keepalive.
const GIVE_UP_MILLIS: u32 = 25_000;

/// The host's addresses, of which there is at least one.
pub(super) fn look_up(address: &Address, stop: &Stop) -> Result<Vec<SocketAddr>> {
    if let Ok(number) = address.host.parse() {
        return Ok(vec![SocketAddr::new(number, address.port)]);
    }
    // The system's resolver has no deadline and ignores signals.
    let name = (address.host.clone(), address.port);
    let lookup = threads::spawn("the lookup", move || name.to_socket_addrs().map(Vec::from_iter))
        .map_err(|error| failure::unknown_host(address, error).with_hint(threads::CURE))?;
    let deadline = Instant::real_now() + LOOKUP_PATIENCE;
    let ended =
        retry_until(deadline, stop, Duration::from_millis(1), || Ok(lookup.is_finished().then_some(())))?;
    match ended.and_then(|()| lookup.join().ok()) {
        Some(Ok(found)) if !found.is_empty() => Ok(found),
        Some(Err(cause)) => Err(failure::unknown_host(address, cause)),
        _ => Err(failure::unknown_host(address, "the name server gave no address")),
    }
}

/// Connects to the first of `candidates` that will have us. Also returns how long that took, which is
/// one round trip.
pub(super) fn connect(
    server: &Endpoint,
    candidates: &[SocketAddr],
    stop: &Stop,
) -> Result<(OwnedFd, Duration)> {
    let mut last_failure = Errno::ADDRNOTAVAIL;
    for candidate in candidates {
        let began = Instant::real_now();
        let outcome = match start_connecting(candidate) {
            Ok(socket)
                if stop.wait_for(socket.as_fd(), PollFlags::OUT, Some(began + CONNECT_PATIENCE))? =>
            {
                sockopt::socket_error(&socket).and_then(|state| state).map(|()| socket)
            }
            Ok(_) => Err(Errno::TIMEDOUT),
            Err(errno) => Err(errno),
        };
        match outcome {
            Ok(socket) => return Ok((socket, Instant::real_now() - began)),
            Err(errno) => last_failure = errno,
        }
    }
    Err(failure::cannot_connect(server, last_failure))
}

fn start_connecting(to: &SocketAddr) -> rustix::io::Result<OwnedFd> {
    let family = if to.is_ipv4() { AddressFamily::INET } else { AddressFamily::INET6 };
    let socket =
        net::socket_with(family, SocketType::STREAM, SocketFlags::NONBLOCK | SocketFlags::CLOEXEC, None)?;
    sockopt::set_tcp_nodelay(&socket, true)?;
    sockopt::set_socket_keepalive(&socket, true)?;
    sockopt::set_tcp_keepidle(&socket, KEEPALIVE_IDLE)?;
    sockopt::set_tcp_keepintvl(&socket, KEEPALIVE_INTERVAL)?;
    sockopt::set_tcp_user_timeout(&socket, GIVE_UP_MILLIS)?;
    // However this process ends, the connection is aborted. After an orderly close, TCP would go on
    // trying to deliver a command that we have given up on.
    sockopt::set_socket_linger(&socket, Some(Duration::ZERO))?;
    match net::connect(&socket, to) {
        Ok(()) | Err(Errno::INPROGRESS) => Ok(socket),
        Err(errno) => Err(errno),
    }
}
