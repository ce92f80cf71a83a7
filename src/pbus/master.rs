//! Asking nodes, and running each command at most once.

use std::time::Duration;

use super::codec::{self, Flaw};
use super::late::Overdue;
use super::{Address, Code, Command, Reply, Request, Stats, Version};
use crate::line::Char;
use crate::link::{FIFO_TRIGGER, Link, OverLink};
use crate::text::hex_pairs;
use crate::{Error, ErrorKind, Result};

/// The quiet that a master leaves before each packet.
const GAP: Duration = Duration::from_micros(8500);
/// How soon a node starts its reply.
const ALLOWANCE: Duration = Duration::from_millis(1);
const DEFAULT_RETRIES: u32 = 2;

/// An I/O register of the example firmware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Register {
    /// The pins.
    PortA,
    /// Their directions; a 1 is an input.
    TrisA,
}

impl Register {
    fn command(self) -> Command {
        match self {
            Self::PortA => Command::PORTA,
            Self::TrisA => Command::TRISA,
        }
    }
}

/// The PBUS master.
///
/// ```
/// use multidrop::link::{Link, Options};
/// use multidrop::pbus::{Address, Master};
/// use multidrop::{Protocol, sim::Scenario};
///
/// // For a real bus: Link::open("/dev/ttyUSB0", &multidrop::pbus::settings(), Options::default())?
/// let link = Link::new(Scenario::built_in(Protocol::Pbus)?.line(), Options::default());
/// let version = Master::new(link).version(Address::try_from(5)?)?;
/// assert_eq!((version.pbus, version.main), (0x69, Some(0x10)));
/// # Ok::<(), multidrop::Error>(())
/// ```
pub struct Master {
    link: Link,
    overdue: Overdue,
    next_marker: u16,
}

impl Master {
    /// A master on `link`.
    pub fn new(link: Link) -> Self {
        Self { overdue: Overdue::new(&link), link, next_marker: fastrand::u16(..) }
    }

    /// Runs any command and returns the reply, whatever its code.
    ///
    /// A request that is not [repeatable](Request::repeatable) is sent once. If the link's options ask
    /// for retries, it is sent again only when the node shows that it never ran.
    pub fn run(&mut self, node: Address, request: &Request) -> Result<Reply> {
        self.overdue.begin_question(self.link.now());
        match self.link.options().retries {
            _ if request.repeatable => self.query(node, request, |reply| Some(reply.clone())),
            Some(retries @ 1..) => self.run_exactly_once(node, request, retries),
            _ => self.ask(node, request).map_err(|error| match error.kind() {
                ErrorKind::Silence | ErrorKind::Damage | ErrorKind::Collision => advise(error, node, request)
                    .with_hint(
                        "the command may have run, so it was not sent again; --retries repeats it safely",
                    ),
                _ => error.if_interrupted(format_args!("{} may have run on node {node}", request.command)),
            }),
        }
    }

    /// Reads the node's version.
    pub fn version(&mut self, node: Address) -> Result<Version> {
        self.query(node, &Request::bare(Command::CVER), as_version)
    }

    /// Returns the data that came back: all of it, or none from an old node.
    pub fn ping(&mut self, node: Address, data: &[u8]) -> Result<Vec<u8>> {
        self.query(node, &Request::new(Command::CPING, data)?, |reply| {
            (reply.code == Code::RECHO && (reply.data == data || reply.data.is_empty()))
                .then(|| reply.data.clone())
        })
    }

    /// Has the node do nothing, and say so.
    pub fn noop(&mut self, node: Address) -> Result<()> {
        self.query(node, &Request::bare(Command::CNOOP), as_done)
    }

    /// Reads the node's last reply again.
    pub fn last(&mut self, node: Address) -> Result<Reply> {
        self.run(node, &Request::bare(Command::CLAST))
    }

    /// Reads the node's counters.
    pub fn stats(&mut self, node: Address) -> Result<Stats> {
        self.query(node, &Request::bare(Command::CSTAT), |reply| Stats::decode(ok_data(reply)?))
    }

    /// Sets the node's counters to zero.
    pub fn reset_stats(&mut self, node: Address) -> Result<()> {
        self.query(node, &Request::bare(Command::CRES), as_done)
    }

    /// Reads a register.
    pub fn read(&mut self, node: Address, register: Register) -> Result<u8> {
        self.query(node, &Request::bare(register.command()), |reply| match ok_data(reply)? {
            [value] => Some(*value),
            _ => None,
        })
    }

    /// Sets a register.
    pub fn write(&mut self, node: Address, register: Register, value: u8) -> Result<()> {
        self.query(node, &Request::new(register.command(), &[value])?, as_done)
            .map_err(|error| error.if_interrupted(format_args!("node {node} may have taken the value")))
    }

    /// One step of a scan: the version of the node at this address, if there is one.
    pub fn probe(&mut self, node: Address) -> Result<Option<Version>> {
        // A scan has no time to wait for late replies. Confirming each find keeps them out instead.
        self.overdue.guard_until = self.link.now();
        self.overdue.begin_question(self.link.now());
        let request = Request::bare(Command::CVER);
        let version = match self.exchange(node, &request) {
            Err(error)
                if error.kind() == ErrorKind::Silence && self.link.options().retries.unwrap_or(0) == 0 =>
            {
                return Ok(None);
            }
            first => {
                match first.and_then(|reply| self.confirm(node, reply)).map(|reply| as_version(&reply)) {
                    Ok(Some(version)) => Ok(version),
                    Err(error) if !error.is_wire_fault() => Err(error),
                    _ => self.version(node),
                }
            }
        };
        match version {
            Err(error) if error.kind() == ErrorKind::Silence => Ok(None),
            other => other.map(Some),
        }
    }

    /// Repeats a harmless request until `understand` accepts the reply.
    fn query<T>(
        &mut self,
        node: Address,
        request: &Request,
        understand: impl Fn(&Reply) -> Option<T>,
    ) -> Result<T> {
        let mut retries = self.link.options().retries.unwrap_or(DEFAULT_RETRIES);
        let mut damage = None;
        self.overdue.begin_question(self.link.now());
        loop {
            let error = match self.ask(node, request) {
                Ok(reply) => match understand(&reply) {
                    Some(value) => return Ok(value),
                    None => Error::damage(format!(
                        "node {node} answered {} with `{reply}`, which does not fit",
                        request.command
                    )),
                },
                Err(error) => error,
            };
            if !error.is_wire_fault() {
                return Err(error);
            }
            if retries == 0 {
                // Damage shows that the node is there, which says more than a later silence.
                return Err(advise(damage.unwrap_or(error), node, request));
            }
            log::info!("{error}; trying again");
            damage = damage.or(Some(error).filter(|error| error.kind() != ErrorKind::Silence));
            retries -= 1;
        }
    }

    /// A ping first leaves a marker as the node's last reply. After a failure, CLAST gives either that
    /// marker, so the command never ran, or the command's own reply.
    fn run_exactly_once(&mut self, node: Address, request: &Request, mut retries: u32) -> Result<Reply> {
        self.next_marker = self.next_marker.wrapping_add(1);
        let marker = Reply { code: Code::RECHO, data: self.ping(node, &self.next_marker.to_le_bytes())? };
        let may_have_run = || format!("{} may or may not have run on node {node}", request.command);
        loop {
            self.overdue.begin_question(self.link.now());
            let error = match self.ask(node, request) {
                Ok(reply) => return Ok(reply),
                Err(error) if error.is_wire_fault() => error,
                Err(error) => return Err(error.leaves_unknown(may_have_run())),
            };
            log::info!("{error}; asking for the last reply");
            let last = self.last(node).map_err(|error| {
                error
                    .leaves_unknown(may_have_run())
                    .with_hint("read the node's state before you send it again")
            })?;
            if last != marker {
                return Ok(last);
            }
            if retries == 0 {
                return Err(error
                    .with_hint(format!("node {node} answers a ping, so it probably ignores this command")));
            }
            retries -= 1;
        }
    }

    fn ask(&mut self, node: Address, request: &Request) -> Result<Reply> {
        let reply = self.exchange(node, request)?;
        self.confirm(node, reply)
    }

    /// While another request's reply is overdue, has the node show that this one was its own.
    fn confirm(&mut self, node: Address, reply: Reply) -> Result<Reply> {
        if !self.overdue.casts_doubt(self.link.now())
            || self.exchange(node, &Request::bare(Command::CLAST))? == reply
        {
            return Ok(reply);
        }
        self.overdue.note(self.link.now(), self.link.patience(ALLOWANCE));
        Err(Error::damage(format!("a late reply to an earlier request came in place of node {node}'s"))
            .with_hint("some node is slower than the timeout; raise --timeout"))
    }

    fn exchange(&mut self, node: Address, request: &Request) -> Result<Reply> {
        self.let_late_reply_pass()?;
        self.link.wait_for_quiet(GAP)?;
        self.link.send_bytes(&request.encode(node))?;
        let outcome = match self.collect(node) {
            Ok(Some(reply)) => return Ok(reply),
            Ok(None) => self.link.silence(format!("no answer from node {node} to {}", request.command)),
            Err(error) => self.link.garbled(error),
        };
        self.overdue.note(self.link.now(), self.link.patience(ALLOWANCE));
        Err(outcome)
    }

    fn collect(&mut self, node: Address) -> Result<Option<Reply>> {
        let (mut heard, mut ended) = (Vec::new(), false);
        loop {
            match codec::find_reply(&heard, ended) {
                Ok((reply, strays)) => {
                    if strays > 0 {
                        log::info!("skipped stray {} before the reply", hex_pairs(&heard[..strays]));
                    }
                    self.link.answered();
                    return Ok(Some(reply));
                }
                Err(Flaw::Unfinished(length)) if !ended => {
                    match self
                        .link
                        .receive_byte(self.link.answer_deadline(ALLOWANCE, length.max(FIFO_TRIGGER)))?
                    {
                        Some(byte) => heard.push(byte),
                        None => ended = true,
                    }
                }
                Err(Flaw::Unfinished(_)) if heard.iter().all(|&byte| Char::data(byte).could_be_glitch()) => {
                    return Ok(None);
                }
                Err(flaw) => {
                    return Err(Error::damage(format!(
                        "damaged reply from node {node}: {flaw} ({})",
                        hex_pairs(&heard)
                    ))
                    .with_hint("check the wiring and --baud, and that no two nodes share the address"));
                }
            }
        }
    }

    fn let_late_reply_pass(&mut self) -> Result<()> {
        if self.overdue.guard_until > self.link.now() {
            let late = self.link.gather(self.overdue.guard_until, |_| false)?;
            if let Ok((reply, _)) = codec::find_reply(&late, false) {
                log::warn!(
                    "the reply `{reply}` came after the timeout and was dropped; a longer --timeout would wait for it"
                );
            }
        }
        Ok(())
    }
}

impl Drop for Master {
    /// So that the next request on the port does not run into a late reply.
    fn drop(&mut self) {
        let _ = self.let_late_reply_pass();
    }
}

impl OverLink for Master {
    fn link(&mut self) -> &mut Link {
        &mut self.link
    }
}

fn advise(error: Error, node: Address, request: &Request) -> Error {
    match error.kind() {
        ErrorKind::Silence if request.command == Command::CPING => {
            error.with_hint("the node is absent or silent: check its address, power and wiring, and --baud")
        }
        ErrorKind::Silence => error.with_hint(format!(
            "the node may be absent, or may ignore this command; `pbus -d {node} ping` tells which"
        )),
        _ => error,
    }
}

fn ok_data(reply: &Reply) -> Option<&[u8]> {
    (reply.code == Code::ROK).then_some(&reply.data)
}

fn as_version(reply: &Reply) -> Option<Version> {
    Version::decode(ok_data(reply)?)
}

fn as_done(reply: &Reply) -> Option<()> {
    ok_data(reply)?.is_empty().then_some(())
}
