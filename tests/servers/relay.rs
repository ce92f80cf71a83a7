//! A proxy on loopback that delays, splits and cuts a stream. Before a pty it is a raw serial server.
#![allow(dead_code, reason = "each test program uses its own part of this")]

use std::collections::VecDeque;
use std::fs::File;
use std::io::{Read, Write};
use std::net::{Ipv4Addr, SocketAddrV4, TcpListener, TcpStream};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::net::{self, AddressFamily, SocketFlags, SocketType};
use rustix::termios::{self, OptionalActions, QueueSelector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    FromClient,
    ToClient,
}

/// What happens to a connection.
#[derive(Clone, Copy, Debug, Default)]
pub struct Faults {
    /// In each direction.
    pub delay: Duration,
    /// Whether the client gets each byte in a packet of its own.
    pub split: bool,
    /// The connection is closed when one byte more than this is about to pass.
    pub cut: Option<(Way, usize)>,
}

#[derive(Default)]
struct State {
    faults: Faults,
    /// What has passed each way since the faults were set.
    passed: [Vec<u8>; 2],
    connections: usize,
    was_cut: bool,
    /// Set to end the connection in progress.
    hang_up: bool,
    /// While set, everything is held back.
    stalled: bool,
}

pub struct Relay {
    pub port: u16,
    state: Arc<Mutex<State>>,
    done: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

pub fn listen() -> (TcpListener, u16) {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = listener.local_addr().unwrap().port();
    (listener, port)
}

/// A port that is ours but does not listen, and so refuses every connection. A server that the test
/// starts may still listen on it.
pub fn reserve_port() -> (OwnedFd, u16) {
    let socket =
        net::socket_with(AddressFamily::INET, SocketType::STREAM, SocketFlags::CLOEXEC, None).unwrap();
    net::bind(&socket, &SocketAddrV4::new(Ipv4Addr::LOCALHOST, 0)).unwrap();
    net::sockopt::set_socket_reuseaddr(&socket, true).unwrap();
    let port = SocketAddrV4::try_from(net::getsockname(&socket).unwrap()).unwrap().port();
    (socket, port)
}

fn wait_for_input(fds: &[&dyn AsFd], patience: Duration) -> Vec<bool> {
    let mut watched: Vec<_> =
        fds.iter().map(|fd| PollFd::from_borrowed_fd(fd.as_fd(), PollFlags::IN)).collect();
    let _ = poll(&mut watched, Some(&Timespec::try_from(patience).unwrap()));
    watched.iter().map(|fd| !fd.revents().is_empty()).collect()
}

impl Relay {
    pub fn to_pty(path: PathBuf) -> Self {
        Self::start(move || {
            let pty = File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(&path).ok()?;
            let mut modes = termios::tcgetattr(&pty).ok()?;
            modes.make_raw();
            termios::tcsetattr(&pty, OptionalActions::Now, &modes).ok()?;
            termios::tcflush(&pty, QueueSelector::IFlush).ok()?;
            Some(pty)
        })
    }

    /// `port` is that of a server which the test has started on loopback.
    pub fn to_port(port: u16) -> Self {
        Self::start(move || TcpStream::connect((Ipv4Addr::LOCALHOST, port)).ok().map(without_nagle))
    }

    /// Serves one client at a time.
    fn start(open: impl Fn() -> Option<File> + Send + 'static) -> Self {
        let (listener, port) = listen();
        let (state, done) = (Arc::<Mutex<State>>::default(), Arc::<AtomicBool>::default());
        let (shared, is_done) = (Arc::clone(&state), Arc::clone(&done));
        let thread = std::thread::spawn(move || {
            while !is_done.load(Ordering::SeqCst) {
                if wait_for_input(&[&listener], Duration::from_millis(20))[0] {
                    let client = without_nagle(listener.accept().unwrap().0);
                    shared.lock().unwrap().connections += 1;
                    if let Some(far_end) = open() {
                        carry([client, far_end], &shared);
                    }
                }
            }
        });
        Self { port, state, done, thread: Some(thread) }
    }

    pub fn url(&self, scheme: &str) -> String {
        format!("{scheme}://127.0.0.1:{}", self.port)
    }

    /// Also starts the counts afresh. A cut happens once.
    pub fn set(&self, faults: Faults) {
        *self.state.lock().unwrap() = State { faults, ..State::default() };
    }

    pub fn hang_up(&self) {
        self.state.lock().unwrap().hang_up = true;
    }

    pub fn stall(&self) {
        self.state.lock().unwrap().stalled = true;
    }

    pub fn resume(&self) {
        self.state.lock().unwrap().stalled = false;
    }

    pub fn passed(&self, way: Way) -> Vec<u8> {
        self.state.lock().unwrap().passed[way as usize].clone()
    }

    pub fn was_cut(&self) -> bool {
        self.state.lock().unwrap().was_cut
    }

    pub fn connections(&self) -> usize {
        self.state.lock().unwrap().connections
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.done.store(true, Ordering::SeqCst);
        self.hang_up();
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

fn without_nagle(stream: TcpStream) -> File {
    stream.set_nodelay(true).unwrap();
    OwnedFd::from(stream).into()
}

/// Passes bytes between the client and the far end until either has gone, or the connection is cut.
fn carry(ends: [File; 2], state: &Mutex<State>) {
    let mut on_the_way: VecDeque<(Instant, Way, Vec<u8>)> = VecDeque::new();
    loop {
        let (faults, stalled) = {
            let mut state = state.lock().unwrap();
            if std::mem::take(&mut state.hang_up) {
                return;
            }
            (state.faults, state.stalled)
        };
        let look_again = Duration::from_millis(if on_the_way.is_empty() { 20 } else { 1 });
        if stalled {
            std::thread::sleep(look_again);
            continue;
        }
        let ready = wait_for_input(&[&ends[0], &ends[1]], look_again);
        for way in [Way::FromClient, Way::ToClient].into_iter().filter(|&way| ready[way as usize]) {
            let mut buffer = [0; 4096];
            let Ok(length @ 1..) = (&ends[way as usize]).read(&mut buffer) else { return };
            on_the_way.push_back((Instant::now() + faults.delay, way, buffer[..length].to_vec()));
        }
        while on_the_way.front().is_some_and(|(due, ..)| *due <= Instant::now()) {
            let (_, way, bytes) = on_the_way.pop_front().unwrap();
            if !deliver(&ends[1 - way as usize], way, &bytes, state) {
                return;
            }
        }
    }
}

/// Returns whether the connection goes on.
fn deliver(mut to: &File, way: Way, bytes: &[u8], state: &Mutex<State>) -> bool {
    let mut state = state.lock().unwrap();
    let room = match state.faults.cut {
        Some((cut_way, at)) if cut_way == way && !state.was_cut => at - state.passed[way as usize].len(),
        _ => usize::MAX,
    };
    let passing = &bytes[..bytes.len().min(room)];
    state.passed[way as usize].extend(passing);
    state.was_cut |= passing.len() < bytes.len();
    let split = state.faults.split && way == Way::ToClient;
    for piece in passing.chunks(if split { 1 } else { usize::MAX }) {
        if to.write_all(piece).is_err() {
            return false;
        }
        if split {
            std::thread::sleep(Duration::from_micros(300));
        }
    }
    passing.len() == bytes.len()
}
