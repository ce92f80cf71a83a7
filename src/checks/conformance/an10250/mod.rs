//! The rules of AN10250.

mod extended;

use std::time::Duration;

use super::Sight;
use super::bench::{Bench, Exchange, Progress, Times};
use super::exam::{self, Candidate, Rule, passed, skipped};
use crate::an10250::codec::{self, ACK, EOF};
use crate::an10250::extended::{Envelope, MessageId};
use crate::an10250::{ALLOWANCE, Address, Format, Sender};
use crate::checks::{Outcome, Results};
use crate::line::Char;
use crate::link::{Link, OverLink, Topic};
use crate::{Protocol, Result};

const ACK_CHARACTER: &str = "ack";
const DATA: &str = "data";
const EARLY_ACK: &str = "early-ack";
const STRAY_EOF: &str = "stray-eof";
const DATA_AS_ADDRESS: &str = "data-as-address";
const OTHER_ADDRESS: &str = "other-address";
/// Short, since the note leaves the size of a node's buffer open.
const MESSAGE: [u8; 4] = [0x00, 0xff, 0x55, 0xaa];
/// Silence is asked for twice, so that a lost character does not hide a flaw.
const TWICE: usize = 2;

/// Extended frames come `from` the node's own address unless another is given. No other sender has that
/// one, so the node forgets nobody's last message id.
pub(crate) fn examine(
    sender: &mut Sender,
    address: Address,
    (format, from): (Format, Option<Address>),
    sight: &Sight,
    results: &mut Results,
) -> Result<()> {
    let source = (format == Format::Extended).then(|| from.unwrap_or(address));
    let mut rules = vec![
        Rule::presence(Node::is_present),
        Rule::new(ACK_CHARACTER, Node::acknowledges_once),
        Rule::new("ack-ninth-bit", Node::marks_its_ack),
        Rule::new("ack-delay", Node::acknowledges_in_time),
        Rule::new("empty-frame", Node::takes_an_empty_frame),
        Rule::new(STRAY_EOF, Node::ignores_a_stray_eof).in_cases(TWICE),
        Rule::new(DATA_AS_ADDRESS, Node::sleeps_through_data).in_cases(TWICE).resting_on(&[STRAY_EOF]),
        // The data of an extended frame has an address in it.
        Rule::new(DATA, Node::takes_data).resting_on(if source.is_some() { &[DATA_AS_ADDRESS] } else { &[] }),
        Rule::new(EARLY_ACK, Node::waits_for_eof).in_cases(TWICE).resting_on(&[DATA]),
        Rule::new("cut-frame", Node::drops_a_cut_frame).resting_on(&[EARLY_ACK]),
        Rule::new(OTHER_ADDRESS, Node::ignores_others).resting_on(&[STRAY_EOF]),
        Rule::new("new-address", Node::yields_to_a_new_address)
            .in_cases(TWICE)
            .resting_on(&[EARLY_ACK, OTHER_ADDRESS]),
        Rule::new("data-as-control", Node::keeps_data_as_data).resting_on(&[EARLY_ACK]),
    ];
    if source.is_some() {
        rules.extend(extended::rules());
    }
    let link = sender.link();
    let overdue = link.optional_notes(Topic::An10250LateAcks);
    let bench = Bench::new(sight, Times { gap: Duration::ZERO, allowance: ALLOWANCE }, Some(overdue));
    let mut node = Node {
        link,
        bench,
        address,
        source,
        next_id: MessageId::first(),
        is_found: false,
        greeting: &[],
        vacant: None,
    };
    exam::run(&mut node, &rules, results)
}

struct Node<'a> {
    link: &'a mut Link,
    bench: Bench,
    address: Address,
    /// Of extended frames; `None` sends plain ones.
    source: Option<Address>,
    next_id: MessageId,
    is_found: bool,
    /// The message of a frame that it is known to answer.
    greeting: &'static [u8],
    /// An address at which nobody answers.
    vacant: Option<Address>,
}

impl Candidate for Node<'_> {
    const PROTOCOL: Protocol = Protocol::An10250;

    fn parts(&mut self) -> (&mut Bench, &mut Link) {
        (&mut self.bench, self.link)
    }

    fn recover(&mut self) -> Result<bool> {
        Ok(self.is_found && !self.send(self.greeting)?.is_silent())
    }
}

/// What came, without the strays of a turnaround.
fn answer(exchange: &Exchange) -> Vec<Char> {
    exchange.came.iter().copied().filter(|c| !c.could_be_glitch()).collect()
}

impl Node<'_> {
    /// The data bytes that carry `message`. An empty frame is the same in both formats.
    fn wrap(&mut self, message: &[u8]) -> Result<Vec<u8>> {
        match self.source.filter(|_| !message.is_empty()) {
            Some(from) => Envelope { from, id: self.next_id.advance(), message }.encode(self.address),
            None => Ok(message.to_vec()),
        }
    }

    fn frame(&mut self, message: &[u8]) -> Result<Vec<Char>> {
        codec::encode(self.address, &self.wrap(message)?)
    }

    fn unfinished_frame(&mut self, message: &[u8]) -> Result<Vec<Char>> {
        let mut frame = self.frame(message)?;
        frame.pop();
        Ok(frame)
    }

    fn ask(&mut self, chars: &[Char]) -> Result<Exchange> {
        self.bench.ask(self.link, chars, &Progress::of_anything)
    }

    fn send(&mut self, message: &[u8]) -> Result<Exchange> {
        let frame = self.frame(message)?;
        self.ask(&frame)
    }

    /// A wrong ACK that has failed its own row counts as one.
    fn require_ack(&self, exchange: &Exchange, rule: &str) -> Result<()> {
        let is_ack = Char::to_bytes(&answer(exchange)) == [ACK.byte];
        exchange.require(is_ack || (self.bench.has_failed(ACK_CHARACTER) && !exchange.is_silent()), rule)
    }

    fn acknowledged(&mut self, message: &[u8], rule: &str) -> Result<Exchange> {
        let exchange = self.send(message)?;
        self.require_ack(&exchange, rule).map(|()| exchange)
    }

    fn greet(&mut self) -> Result<Exchange> {
        self.acknowledged(self.greeting, "a node answers the EOF of its frame with one ACK (61*)")
    }

    /// The frame that follows shows that the node is alive, and leaves nothing unfinished in it.
    fn ignores(&mut self, chars: &[Char], rule: &str) -> Result<()> {
        let exchange = self.bench.tell(self.link, chars)?;
        exchange.require(exchange.is_silent(), rule)?;
        let rule = format!("a node must still acknowledge a frame after {}", Char::show(chars));
        self.acknowledged(self.greeting, &rule).map(drop)
    }

    fn is_present(&mut self) -> Result<Outcome> {
        let mut exchange = self.send(self.greeting)?;
        // Noise does not answer twice.
        if !exchange.is_silent() {
            exchange = self.send(self.greeting)?;
        }
        if !exchange.is_silent() {
            self.is_found = true;
            return passed(format!("node {} answers a frame", self.address));
        }
        self.greeting = if self.greeting.is_empty() { &MESSAGE } else { &[] };
        Err(self
            .link
            .silence(format!("no answer from node {}: {exchange}", self.address))
            .with_hint("check its address, power and wiring, --baud and --ninth-bit"))
    }

    fn acknowledges_once(&mut self) -> Result<Outcome> {
        self.greet()?;
        passed("a frame gets one ACK, and nothing else")
    }

    fn marks_its_ack(&mut self) -> Result<Outcome> {
        if let Some(reason) = &self.bench.sight.ninth_bit_blindness {
            return skipped(reason);
        }
        let exchange = self.greet()?;
        let is_marked = answer(&exchange).iter().any(|c| c.ninth);
        exchange.require(is_marked, "an ACK is a control character, with the ninth bit set (61*)")?;
        passed("the ACK has its ninth bit set")
    }

    fn acknowledges_in_time(&mut self) -> Result<Outcome> {
        let exchange = self.greet()?;
        self.bench.judge_delay(self.link, &exchange, "the ACK", ALLOWANCE)
    }

    fn takes_an_empty_frame(&mut self) -> Result<Outcome> {
        self.acknowledged(&[], "a frame without data is acknowledged too, which is how `scan` finds a node")?;
        passed("acknowledges a frame without data")
    }

    fn takes_data(&mut self) -> Result<Outcome> {
        let rule = match self.source {
            Some(_) => "a sound extended frame gets one ACK",
            None => "a frame gets one ACK whatever its data, unless the node expects --extended",
        };
        self.acknowledged(&MESSAGE, rule)?;
        passed("acknowledges a frame with data")
    }

    fn waits_for_eof(&mut self) -> Result<Outcome> {
        let frame = self.unfinished_frame(&MESSAGE)?;
        let exchange = self.bench.tell(self.link, &frame)?;
        exchange.require(exchange.is_silent(), "a node is silent until the EOF (60*)")?;
        // This ends the frame, in a node that still has it.
        self.bench.tell(self.link, &[EOF])?;
        passed("silent until the EOF")
    }

    fn drops_a_cut_frame(&mut self) -> Result<Outcome> {
        let chars = [&self.frame(&MESSAGE)?[..3], &self.frame(&MESSAGE)?].concat();
        let exchange = self.ask(&chars)?;
        self.require_ack(&exchange, "its address starts a frame afresh, and that frame gets one ACK")?;
        passed("takes the frame after one that was cut short")
    }

    fn keeps_data_as_data(&mut self) -> Result<Outcome> {
        const RULE: &str = "a byte without the ninth bit is data, so only 60* ends a frame and gets an ACK";
        let is_awake_to_data = self.bench.has_failed(DATA_AS_ADDRESS);
        let addresses = [Some(self.address), self.vacant].into_iter().flatten().filter(|_| !is_awake_to_data);
        let message = Vec::from_iter(addresses.map(u8::from).chain([ACK.byte, EOF.byte]));
        let frame = self.unfinished_frame(&message)?;
        let exchange = self.bench.tell(self.link, &frame)?;
        exchange.require(exchange.is_silent(), RULE)?;
        self.bench.tell(self.link, &[EOF])?;
        self.acknowledged(&message, RULE)?;
        passed("takes 60, 61 and addresses without the ninth bit as data")
    }

    fn ignores_a_stray_eof(&mut self) -> Result<Outcome> {
        self.greet()?;
        self.ignores(&[EOF], "an EOF outside a frame gets no answer")?;
        passed("silent to an EOF outside a frame")
    }

    fn sleeps_through_data(&mut self) -> Result<Outcome> {
        let chars = [Char::data(self.address.into()), EOF];
        self.ignores(&chars, "a byte without the ninth bit is no address")?;
        passed("does not take a data byte for its address")
    }

    /// An ACK names no sender, so this looks for one address that stays silent, with the empty frame of a
    /// scan. It starts far from the node, where a neighbour is least likely, and stops at the first.
    fn ignores_others(&mut self) -> Result<Outcome> {
        let own = u8::from(self.address);
        let others = (8..16).chain(1..8).filter_map(|bits| Address::try_from(own ^ bits).ok());
        let mut answered = Vec::new();
        for other in others {
            let frame = codec::encode(other, &[])?;
            let mut exchange = self.bench.tell(self.link, &frame)?;
            if exchange.is_silent() {
                exchange = self.bench.tell(self.link, &frame)?;
            }
            if exchange.is_silent() {
                self.vacant = Some(other);
                self.greet()?;
                return passed(format!("silent to a frame for {other}"));
            }
            self.require_ack(&exchange, "a frame for another address gets silence, or that node's ACK")?;
            log::info!("{other} is answered, perhaps by another node");
            answered.push(exchange);
        }
        // Sixteen answers are no glitch, and asking again would only trouble any neighbours.
        let rule = "a node is silent to other addresses, and here all 16 are answered";
        Ok(Outcome::Failed(answered[0].breaks(rule).with_hint("if the bus has 16 nodes, take one off it")))
    }

    fn yields_to_a_new_address(&mut self) -> Result<Outcome> {
        let Some(other) = self.vacant else { return skipped("no address is known to be free") };
        let chars = [self.unfinished_frame(&MESSAGE)?, codec::encode(other, &[])?].concat();
        self.ignores(&chars, "a new address abandons an unfinished frame, so that EOF is another node's")?;
        passed("abandons its frame when another address comes")
    }
}
