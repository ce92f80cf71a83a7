//! The PBUS node under test: how the rules talk to it, and what earlier rules have learnt about it.

use crate::checks::conformance::rules::NodeUnderTest;
use crate::checks::conformance::tester::{Exchange, Progress, Tester};
use crate::checks::finding::{Outcome, passed};
use crate::line::Char;
use crate::link::Link;
use crate::pbus::codec::{OVERHEAD, Packet, PacketError};
use crate::pbus::{Address, Code, Command, Reply, codec};
use crate::{Protocol, Result};

pub(super) const REPLY_ADDRESS: &str = "reply-address";
pub(super) const REPLY_LENGTH: &str = "reply-length";
pub(super) const REPLY_CHECKSUM: &str = "reply-checksum";
pub(super) const CVER: &str = "cver";
pub(super) const CNOOP: &str = "cnoop";
pub(super) const CPING: &str = "cping";
pub(super) const CSTAT: &str = "cstat";
pub(super) const CLAST: &str = "clast";
pub(super) const BAD_CHECKSUM: &str = "bad-checksum";
pub(super) const OTHER_ADDRESS: &str = "other-address";
pub(super) const CUT_PACKET: &str = "cut-packet";

pub(super) struct Node<'a> {
    pub link: &'a mut Link,
    pub tester: Tester,
    pub address: Address,
    pub is_found: bool,
    /// A command that the node is known to answer, sent to see that the node is alive.
    pub known_good: Command,
    /// Whether the node echoes a ping's data. `None` until a ping has shown it.
    pub echoes_data: Option<bool>,
    pub has_counters: bool,
    /// An address at which nobody answers.
    pub free_address: u8,
}

impl NodeUnderTest for Node<'_> {
    const PROTOCOL: Protocol = Protocol::Pbus;

    fn parts(&mut self) -> (&mut Tester, &mut Link) {
        (&mut self.tester, self.link)
    }

    fn recover(&mut self) -> Result<bool> {
        Ok(self.is_found && !self.ask_known_good()?.is_silent())
    }
}

impl Node<'_> {
    /// A node may lack any one command, so each attempt after a failure uses another.
    pub fn is_present(&mut self) -> Result<Outcome> {
        let mut exchange = self.ask_known_good()?;
        // Noise does not answer twice.
        if !exchange.is_silent() {
            exchange = self.ask_known_good()?;
        }
        if !exchange.is_silent() {
            self.is_found = true;
            return passed(format!("node {} answers {}", self.address, self.known_good));
        }
        self.known_good = match self.known_good {
            Command::CVER => Command::CPING,
            Command::CPING => Command::CNOOP,
            _ => Command::CVER,
        };
        let address = self.address;
        Err(self
            .link
            .silence(format!("no answer from node {address}: {exchange}"))
            .with_hint(format!("check its address, power and wiring, or run `pbus -d {address} diagnose`")))
    }

    pub fn packet(&self, command: Command, data: &[u8]) -> Vec<u8> {
        Packet { to: self.address.into(), code: command.0, data }.encode()
    }

    pub fn ask_known_good(&mut self) -> Result<Exchange> {
        self.ask(self.known_good, &[])
    }

    pub fn ask(&mut self, command: Command, data: &[u8]) -> Result<Exchange> {
        let length_is_wrong = self.tester.has_failed(REPLY_LENGTH);
        let progress = |came: &[u8]| {
            let is_whole = codec::find_reply(came, false).is_ok()
                || !matches!(Packet::decode(came), Err(PacketError::Unfinished(_)));
            Progress::finished_if(!Char::could_all_be_glitches(came) && (is_whole || length_is_wrong))
        };
        let sent = Char::from_bytes(&self.packet(command, data));
        self.tester.ask(self.link, &sent, &progress)
    }

    pub fn send_unanswered(&mut self, bytes: &[u8]) -> Result<Exchange> {
        self.tester.send_unanswered(self.link, &Char::from_bytes(bytes))
    }

    /// The reply in an exchange. If the node has failed a rule about the form of its replies, that defect is
    /// overlooked here.
    pub fn reply(&self, exchange: &Exchange) -> Option<Reply> {
        let came = exchange.bytes();
        let misframes =
            [REPLY_ADDRESS, REPLY_LENGTH, REPLY_CHECKSUM].iter().any(|rule| self.tester.has_failed(rule));
        match (codec::find_reply(&came, false), &came[..]) {
            (Ok((reply, strays)), _) if misframes || came.len() == strays + OVERHEAD + reply.data.len() => {
                Some(reply)
            }
            (_, [_, code, data @ .., _]) if misframes => {
                Some(Reply { code: Code(*code), data: data.to_vec() })
            }
            _ => None,
        }
    }

    /// The reply's data, if the reply has this code.
    pub fn data(&self, exchange: &Exchange, code: Code) -> Option<Vec<u8>> {
        self.reply(exchange).filter(|reply| reply.code == code).map(|reply| reply.data)
    }
}
