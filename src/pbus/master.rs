//! What can be asked of a node, and what each failure leaves in doubt.

use super::codec::{Address, Code, Command, Reply, Request};
use super::exchange::{Exchanger, device_name};
use super::once;
use super::once::{Once, Outcome};
use super::reports::{Stats, Version};
use crate::link::{Link, OverLink};
use crate::outputs::{Change, Data, Intent, OutputId};
use crate::{ErrorKind, Result, outputs};

const MAY_HAVE_RUN: &str = "the command may have run, so it was not sent again; \
    with --retries, it is sent again only if the node's counters show that it never arrived";
const MAY_HAVE_RESET: &str = "the counters may have been reset";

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
    pub(crate) fn command(self) -> Command {
        match self {
            Self::PortA => Command::PORTA,
            Self::TrisA => Command::TRISA,
        }
    }

    /// The register that `command` reads and sets, if any.
    pub(crate) fn of(command: Command) -> Option<Self> {
        [Self::PortA, Self::TrisA].into_iter().find(|register| register.command() == command)
    }

    /// The intent of the verb that sets this register.
    pub(crate) fn direct_intent(self) -> Intent {
        Intent::direct(if self == Self::PortA { "pbus porta" } else { "pbus trisa" })
    }

    /// One pin of this register, as an output.
    pub(crate) fn pin(self, node: Address, pin: u8) -> OutputId {
        device_name(node).output(format_args!("{}.{pin}", self.command().0))
    }

    /// A write of the whole register, as a change of each pin.
    fn changes(self, node: Address, value: u8) -> Vec<Change> {
        (0..8).map(|pin| Change::new(self.pin(node, pin), (value >> pin & 1 == 1).into(), None)).collect()
    }
}

/// The value that an application command sets, as an output.
pub(crate) fn command_output(node: Address, command: Command) -> OutputId {
    device_name(node).output(command.0)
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
    bus: Exchanger,
    once: Once,
}

impl Master {
    /// A master on `link`.
    pub fn new(link: Link) -> Self {
        Self { bus: Exchanger::new(link), once: Once::new() }
    }

    /// Runs any command and returns the reply, whatever its code.
    ///
    /// A request that is not [repeatable](Request::repeatable) is sent once. If the link's options ask
    /// for retries, it is sent again only when the node's counters show that it never arrived.
    pub fn run(&mut self, node: Address, request: &Request) -> Result<Reply> {
        self.run_directly(node, request).map(|outcome| outcome.reply)
    }

    /// As [`run`](Self::run), with any doubt about the reply.
    pub(crate) fn run_directly(&mut self, node: Address, request: &Request) -> Result<Outcome> {
        const COMMAND: &str = "pbus -c";
        let changes = match (Register::of(request.command), &request.data[..]) {
            (Some(register), &[value, ..]) => register.changes(node, value),
            (Some(_), []) => Vec::new(),
            (None, _) if request.command.is_library() => Vec::new(),
            (None, data) => {
                self.link().note_unknown_command(device_name(node), COMMAND);
                // A file may have this command as a reading's `write-command`.
                let change = || Change::new(command_output(node, request.command), Data(data.to_vec()), None);
                Vec::from_iter((!data.is_empty()).then(change))
            }
        };
        if changes.is_empty() {
            return self.run_for_outcome(node, request);
        }
        let announced = self.link().announce(changes, &Intent::direct(COMMAND))?;
        let result = self.run_for_outcome(node, request);
        let outcome = match &result {
            Ok(Outcome { reply, unsure }) if reply.code != Code::ROK || *unsure => outputs::Outcome::Unknown,
            result => outputs::Outcome::of(result),
        };
        self.link().settle(announced, |_| outcome);
        result
    }

    /// As `run_directly`, for a reading's own command, which is taken to move no output.
    pub(crate) fn run_for_outcome(&mut self, node: Address, request: &Request) -> Result<Outcome> {
        let reply = match self.bus.link.options().retries {
            _ if request.command == Command::CRES => {
                self.change(node, request, self.bus.retries(), as_is, MAY_HAVE_RESET)
            }
            _ if request.repeatable => self.query(node, request, as_is),
            Some(1..) => return self.bus.indivisibly(|bus| self.once.run(bus, node, request)),
            _ => self.change(node, request, 0, as_is, MAY_HAVE_RUN),
        };
        reply.map(Outcome::from)
    }

    /// As [`run`](Self::run) with retries, even if the link's options ask for none.
    pub(crate) fn run_once(&mut self, node: Address, request: &Request) -> Result<Outcome> {
        if request.repeatable {
            return self.run_for_outcome(node, request);
        }
        self.bus.indivisibly(|bus| self.once.run(bus, node, request))
    }

    /// Reads the node's version.
    pub fn version(&mut self, node: Address) -> Result<Version> {
        self.query(node, &Request::bare(Command::CVER), as_version)
    }

    /// Returns the data that came back: all of it, or none from an old node.
    pub fn ping(&mut self, node: Address, data: &[u8]) -> Result<Vec<u8>> {
        self.bus.ping(node, data, self.bus.retries())
    }

    /// Has the node do nothing, and say so.
    pub fn noop(&mut self, node: Address) -> Result<()> {
        self.query(node, &Request::bare(Command::CNOOP), as_done)
    }

    /// Reads the node's last reply again.
    pub fn last(&mut self, node: Address) -> Result<Reply> {
        self.query(node, &Request::bare(Command::CLAST), as_is)
    }

    /// Reads the node's counters.
    pub fn stats(&mut self, node: Address) -> Result<Stats> {
        self.query(node, &Request::bare(Command::CSTAT), |reply| Stats::decode(reply.ok_data()?))
    }

    /// Sets the node's counters to zero.
    pub fn reset_stats(&mut self, node: Address) -> Result<()> {
        self.change(node, &Request::bare(Command::CRES), self.bus.retries(), as_done, MAY_HAVE_RESET)
    }

    /// Reads a register.
    pub fn read(&mut self, node: Address, register: Register) -> Result<u8> {
        self.query(node, &Request::bare(register.command()), |reply| match reply.ok_data()? {
            [value] => Some(*value),
            _ => None,
        })
    }

    /// Sets a register.
    pub fn write(&mut self, node: Address, register: Register, value: u8) -> Result<()> {
        let announced = self.link().announce(register.changes(node, value), &register.direct_intent())?;
        let result = self.write_unrecorded(node, register, value);
        self.link().settle(announced, |_| outputs::Outcome::of(&result));
        result
    }

    /// As `write`, for a caller that keeps the pins' records itself.
    pub(super) fn write_unrecorded(&mut self, node: Address, register: Register, value: u8) -> Result<()> {
        let request = Request::new(register.command(), &[value])?;
        self.change(node, &request, self.bus.retries(), as_done, "the node may have taken the value")
    }

    /// One step of a scan: the version of the node at this address, if there is one.
    pub fn probe(&mut self, node: Address) -> Result<Option<Version>> {
        let may_retry = self.bus.link.options().retries.is_some_and(|retries| retries > 0);
        match self.bus.ask_at_once(node, &Request::bare(Command::CVER)).map(|reply| as_version(&reply)) {
            Ok(Some(version)) => return Ok(Some(version)),
            Err(error) if error.kind() == ErrorKind::Silence && !may_retry => return Ok(None),
            Err(error) if !error.is_wire_fault() => return Err(error),
            _ => self.bus.link.note_retry(format_args!("no sound answer from node {node}")),
        }
        match self.version(node) {
            Err(error) if error.kind() == ErrorKind::Silence => Ok(None),
            other => other.map(Some),
        }
    }

    /// Whether any reply since the last call may have been another node's late one.
    pub(crate) fn take_doubt(&mut self) -> bool {
        std::mem::take(&mut self.bus.is_unsure)
    }

    fn query<T>(&mut self, node: Address, request: &Request, decode: Decode<T>) -> Result<T> {
        self.bus.query(node, request, self.bus.retries(), decode)
    }

    /// A request with a side effect. A failure after it has gone out carries `doubt`.
    fn change<T>(
        &mut self,
        node: Address,
        request: &Request,
        retries: u32,
        decode: Decode<T>,
        doubt: &str,
    ) -> Result<T> {
        let before = self.bus.packets;
        let outcome = self.bus.query(node, request, retries, decode);
        outcome.map_err(|error| match error.kind() {
            _ if self.bus.packets == before => error,
            ErrorKind::Interrupted => {
                error.after_change().and(format_args!("{} may have run on node {node}", request.command))
            }
            // A network may have lost the reply, or may yet deliver the request.
            ErrorKind::Silence if self.bus.link.is_remote() => once::unknown(error, node, request.command),
            _ if error.is_wire_fault() => error.after_change().with_hint(doubt),
            _ => once::unknown(error, node, request.command),
        })
    }
}

impl OverLink for Master {
    fn link(&mut self) -> &mut Link {
        &mut self.bus.link
    }

    fn reload_notes(&mut self) -> Result<()> {
        self.bus.reload_notes()
    }
}

/// What a reply says, if it fits its request.
type Decode<T> = fn(&Reply) -> Option<T>;

fn as_is(reply: &Reply) -> Option<Reply> {
    Some(reply.clone())
}

fn as_version(reply: &Reply) -> Option<Version> {
    Version::decode(reply.ok_data()?)
}

fn as_done(reply: &Reply) -> Option<()> {
    reply.ok_data()?.is_empty().then_some(())
}
