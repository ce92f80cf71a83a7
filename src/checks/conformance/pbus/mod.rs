//! The rules of PBUS. Only the six library commands are ever sent, whole, cut or damaged.

mod commands;
mod counters;
mod packets;

use self::counters::Counter;
use super::Sight;
use super::bench::{Bench, Exchange, Progress, Times, only_strays};
use super::exam::{self, Candidate, Rule, passed};
use crate::checks::{Outcome, Results};
use crate::line::Char;
use crate::link::{Link, OverLink, Topic};
use crate::pbus::codec::{self, Flaw, MASTER, OVERHEAD, Packet};
use crate::pbus::{ALLOWANCE, Address, Code, Command, GAP, Master, Reply};
use crate::{Protocol, Result};

const REPLY_ADDRESS: &str = "reply-address";
const REPLY_LENGTH: &str = "reply-length";
const REPLY_CHECKSUM: &str = "reply-checksum";
const CVER: &str = "cver";
const CNOOP: &str = "cnoop";
const CPING: &str = "cping";
const CSTAT: &str = "cstat";
const CLAST: &str = "clast";
const BAD_CHECKSUM: &str = "bad-checksum";
const OTHER_ADDRESS: &str = "other-address";
const CUT_PACKET: &str = "cut-packet";

pub(crate) fn examine(
    master: &mut Master,
    address: Address,
    sight: &Sight,
    results: &mut Results,
) -> Result<()> {
    let rules = [
        Rule::presence(Node::is_present),
        Rule::new(REPLY_ADDRESS, Node::replies_to_the_master),
        Rule::new(REPLY_LENGTH, Node::states_its_length),
        Rule::new(REPLY_CHECKSUM, Node::sums_to_zero),
        Rule::new("reply-delay", Node::replies_in_time),
        Rule::new(CVER, Node::gives_its_version),
        Rule::new(CNOOP, Node::does_nothing),
        Rule::new(CPING, Node::echoes_pings).in_cases(commands::PING_DATA.len() + 1),
        Rule::new(CSTAT, Node::gives_its_counters),
        Rule::new(CLAST, Node::repeats_its_reply).in_cases(commands::REPEATED.len()),
        Rule::new(BAD_CHECKSUM, Node::ignores_a_bad_checksum).in_cases(packets::DAMAGE.len()),
        Rule::new(OTHER_ADDRESS, Node::ignores_others).in_cases(packets::OTHERS).resting_on(&[CLAST]),
        Rule::new(Counter::Errors.rule(), |node: &mut Node| node.counts(Counter::Errors))
            .resting_on(&[CSTAT, BAD_CHECKSUM]),
        Rule::new(Counter::Packets.rule(), |node: &mut Node| node.counts(Counter::Packets))
            .resting_on(&[CSTAT]),
        Rule::new(Counter::Own.rule(), |node: &mut Node| node.counts(Counter::Own)).resting_on(&[CSTAT]),
        Rule::new("cres", Node::resets_its_counters).resting_on(&[CSTAT]),
        Rule::new(CUT_PACKET, Node::drops_a_cut_packet).in_cases(packets::CUTS.len()),
        Rule::new("gap", Node::drops_a_paused_packet).in_cases(2).resting_on(&[CUT_PACKET]),
    ];
    let link = master.link();
    let overdue = link.optional_notes(Topic::PbusLateReplies);
    let bench = Bench::new(sight, Times { gap: GAP, allowance: ALLOWANCE }, Some(overdue));
    let mut node = Node {
        link,
        bench,
        address,
        is_found: false,
        greeting: Command::CVER,
        echoes_data: None,
        has_counters: false,
        vacant: MASTER,
    };
    exam::run(&mut node, &rules, results)
}

struct Node<'a> {
    link: &'a mut Link,
    bench: Bench,
    address: Address,
    is_found: bool,
    /// A command that it is known to answer.
    greeting: Command,
    /// Whether its pings come back with their data, once one has shown it.
    echoes_data: Option<bool>,
    has_counters: bool,
    /// An address at which nobody answers.
    vacant: u8,
}

impl Candidate for Node<'_> {
    const PROTOCOL: Protocol = Protocol::Pbus;

    fn parts(&mut self) -> (&mut Bench, &mut Link) {
        (&mut self.bench, self.link)
    }

    fn recover(&mut self) -> Result<bool> {
        Ok(self.is_found && !self.greet()?.is_silent())
    }
}

impl Node<'_> {
    /// It may lack any one command, so each failure moves on to another.
    fn is_present(&mut self) -> Result<Outcome> {
        let mut exchange = self.greet()?;
        // Noise does not answer twice.
        if !exchange.is_silent() {
            exchange = self.greet()?;
        }
        if !exchange.is_silent() {
            self.is_found = true;
            return passed(format!("node {} answers {}", self.address, self.greeting));
        }
        self.greeting = match self.greeting {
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

    fn packet(&self, command: Command, data: &[u8]) -> Vec<u8> {
        Packet { to: self.address.into(), code: command.0, data }.encode()
    }

    fn greet(&mut self) -> Result<Exchange> {
        self.ask(self.greeting, &[])
    }

    fn ask(&mut self, command: Command, data: &[u8]) -> Result<Exchange> {
        let length_is_wrong = self.bench.has_failed(REPLY_LENGTH);
        let progress = |came: &[u8]| {
            let is_whole = codec::find_reply(came, false).is_ok()
                || !matches!(Packet::decode(came), Err(Flaw::Unfinished(_)));
            Progress::finished_if(!only_strays(came) && (is_whole || length_is_wrong))
        };
        let sent = Char::from_bytes(&self.packet(command, data));
        self.bench.ask(self.link, &sent, &progress)
    }

    fn tell(&mut self, bytes: &[u8]) -> Result<Exchange> {
        self.bench.tell(self.link, &Char::from_bytes(bytes))
    }

    /// What the node said. A flaw in its packets that has failed a row already is overlooked.
    fn reply(&self, exchange: &Exchange) -> Option<Reply> {
        let came = exchange.bytes();
        let misframes =
            [REPLY_ADDRESS, REPLY_LENGTH, REPLY_CHECKSUM].iter().any(|rule| self.bench.has_failed(rule));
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

    /// The data of a reply with this code.
    fn data(&self, exchange: &Exchange, code: Code) -> Option<Vec<u8>> {
        self.reply(exchange).filter(|reply| reply.code == code).map(|reply| reply.data)
    }
}
