//! A master that outlives its port: it opens the port when needed, opens it again after a failure, and
//! can step aside for others who are queueing.

mod observer;
mod port;

use std::time::Duration;

pub(crate) use self::observer::Observer;
pub(crate) use self::port::{Port, Target, Traffic};
use crate::line::share::Waiters;
use crate::line::{Instant, Stop};
use crate::link::{Link, OverLink};
use crate::onewire::survey::Access;
use crate::{ErrorKind, Result, onewire};

/// How often an idle session looks for others who want the port.
const LOOK_EVERY: Duration = Duration::from_millis(40);
/// A longer wait is spent with the port closed, so that a replugged adapter gets its old name back and
/// other programs get their chance.
const LONG_WAIT: Duration = Duration::from_secs(2);
/// Keeps a back-to-back run from spinning on a port that is gone.
const REOPEN_PAUSE: Duration = Duration::from_millis(250);

type Connect<M> = Box<dyn FnMut(Link) -> Result<M> + Send>;

pub(crate) struct Session<M> {
    port: Port,
    connect: Connect<M>,
    open: Option<(M, Option<Waiters>)>,
    /// Whether it gives the port up between operations to anybody waiting.
    pub gives_way: bool,
    /// Zero unless the port has failed.
    not_before: Instant,
}

impl<M: OverLink> Session<M> {
    pub fn new(port: Port, connect: impl FnMut(Link) -> Result<M> + Send + 'static) -> Self {
        Self { port, connect: Box::new(connect), open: None, gives_way: false, not_before: Instant::ZERO }
    }

    pub fn stop(&self) -> &Stop {
        &self.port.settings.stop
    }

    pub fn now(&mut self) -> Instant {
        self.open.as_mut().map_or_else(Instant::real_now, |(master, _)| master.link().now())
    }

    /// Opens the port unless it is open, first letting in anybody who should go ahead.
    pub fn prepare(&mut self) -> Result<&mut M> {
        self.stop().check()?;
        self.give_way();
        self.held()
    }

    /// The master, without giving way first, so that an operation follows its own `prepare`.
    pub fn held(&mut self) -> Result<&mut M> {
        let open = match self.open.take() {
            Some(open) => open,
            None => {
                self.stop().sleep_until(self.not_before)?;
                self.not_before = Instant::real_now() + REOPEN_PAUSE;
                let (link, waiters) = self.port.open()?;
                let master = (self.connect)(link)?;
                self.not_before = Instant::ZERO;
                (master, waiters)
            }
        };
        Ok(&mut self.open.insert(open).0)
    }

    /// Whether the last operation failed for want of the port.
    pub fn has_failed(&self) -> bool {
        self.not_before != Instant::ZERO
    }

    /// Fails if the capture file could not be kept up.
    pub fn close(&mut self) -> Result<()> {
        self.open = None;
        self.port.observer.iter().try_for_each(|observer| {
            observer.settle();
            observer.check()
        })
    }

    pub fn run<T>(&mut self, operation: impl FnOnce(&mut M) -> Result<T>) -> Result<T> {
        self.run_in_steps(|session| operation(session.held()?))
    }

    pub fn run_in_steps<T>(&mut self, operation: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outcome = operation(self);
        self.open.iter_mut().for_each(|(master, _)| master.link().flush_tap());
        self.port.observer.iter().for_each(Observer::settle);
        // A descriptor that has hung up never recovers. A simulated bus must keep its state.
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Port) && !self.port.is_simulated() {
            self.open = None;
            self.not_before = Instant::real_now() + REOPEN_PAUSE;
        }
        outcome
    }

    /// Waits until `deadline`, or fails at once on a stop request.
    pub fn idle_until(&mut self, deadline: Instant) -> Result<()> {
        if deadline - self.now() > LONG_WAIT && !self.port.is_simulated() {
            self.open = None;
        }
        loop {
            self.stop().check()?;
            let (now, left) = (self.now(), deadline - self.now());
            if left.is_zero() {
                return Ok(());
            }
            self.give_way();
            match &mut self.open {
                Some((master, _)) if self.port.is_simulated() => {
                    master.link().sleep_until(now + left.min(LOOK_EVERY))?
                }
                _ => std::thread::sleep(left.min(LOOK_EVERY)),
            }
        }
    }

    fn give_way(&mut self) {
        if self.gives_way && matches!(&self.open, Some((_, Some(waiters))) if waiters.any()) {
            self.open = None;
        }
    }
}

impl Access for Session<onewire::Master> {
    fn master(&mut self) -> Result<&mut onewire::Master> {
        self.prepare()
    }
}
