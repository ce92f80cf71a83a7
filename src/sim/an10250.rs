//! AN10250 nodes, plain or extended.

use std::time::Duration;

use super::{Burst, Heard, Model};
use crate::Result;
use crate::an10250::codec::{ACK, EOF, Received, Receiver};
use crate::an10250::extended;
use crate::an10250::{Address, Format, Inbox, Message, Verdict};
use crate::line::{Char, Instant};
use crate::text::fields::{self, Fields};
use crate::text::{Keyword, counted, duration, hex_pairs, join, number};

const USUAL_DELAY: Duration = Duration::from_millis(1);
const LATE_DELAY: Duration = Duration::from_millis(150);
/// When a node that does not wait for the EOF takes its frame to be over.
const GUESSED_FRAME: Duration = Duration::from_millis(30);

/// The mistakes that a scenario can build into a node. Each is named after the row of `check` that it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Flaw {
    AnswersWithEof,
    AcknowledgesAsData,
    AcknowledgesLate,
    IgnoresEmptyFrames,
    TakesFfForControl,
    AcknowledgesItsAddress,
    NeverStartsAfresh,
    TakesDataForEof,
    AcknowledgesEveryEof,
    TakesDataForItsAddress,
    IgnoresAddresses,
    NeverYields,
    TakesPlainFrames,
    IgnoresMarkers,
    IgnoresLengths,
    IgnoresCrcs,
    IgnoresResends,
}

impl Keyword for Flaw {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("ack", Self::AnswersWithEof),
        ("ack-ninth-bit", Self::AcknowledgesAsData),
        ("ack-delay", Self::AcknowledgesLate),
        ("empty-frame", Self::IgnoresEmptyFrames),
        ("data", Self::TakesFfForControl),
        ("early-ack", Self::AcknowledgesItsAddress),
        ("cut-frame", Self::NeverStartsAfresh),
        ("stray-eof", Self::AcknowledgesEveryEof),
        ("data-as-address", Self::TakesDataForItsAddress),
        ("other-address", Self::IgnoresAddresses),
        ("new-address", Self::NeverYields),
        ("data-as-control", Self::TakesDataForEof),
        ("plain-frame", Self::TakesPlainFrames),
        ("bad-marker", Self::IgnoresMarkers),
        ("bad-length", Self::IgnoresLengths),
        ("bad-crc", Self::IgnoresCrcs),
        ("resend", Self::IgnoresResends),
    ];
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    address: Address,
    flaw: Option<Flaw>,
    delay: Duration,
    receiver: Receiver,
    inbox: Inbox,
    pub deliveries: u64,
    pub last: Option<Message>,
}

impl Node {
    fn read(address: Address, fields: &mut Fields) -> Result<Self> {
        let extended = fields.optional("extended", fields::boolean)?.unwrap_or(false);
        let flaw = fields.optional("flaw", Flaw::from_word)?;
        let delay = if flaw == Some(Flaw::AcknowledgesLate) { LATE_DELAY } else { USUAL_DELAY };
        Ok(Self {
            address,
            flaw,
            delay: fields.optional("delay", duration::parse)?.unwrap_or(delay),
            receiver: Receiver::new(address),
            inbox: Inbox::new(address, if extended { Format::Extended } else { Format::Plain }),
            deliveries: 0,
            last: None,
        })
    }

    /// Returns how long after this character it answers.
    fn hear(&mut self, c: Char) -> Option<Duration> {
        let is_accepted =
            self.misread(c).and_then(|c| self.receiver.push(c)).is_some_and(|frame| self.accepts(frame));
        match self.flaw {
            Some(Flaw::AcknowledgesItsAddress) => {
                (Address::of(c) == Some(self.address)).then_some(GUESSED_FRAME)
            }
            Some(Flaw::AcknowledgesEveryEof) => (c == EOF).then_some(self.delay),
            _ => is_accepted.then_some(self.delay),
        }
    }

    /// What it takes a character for, if anything.
    fn misread(&self, c: Char) -> Option<Char> {
        let (own, in_frame) = (Char::control(self.address.into()), self.receiver.is_in_frame());
        let is_foreign = c != own && Address::of(c).is_some();
        Some(match self.flaw {
            Some(Flaw::TakesFfForControl) if c.byte == 0xff => Char::control(0xff),
            Some(Flaw::NeverStartsAfresh) if c == own && in_frame => Char::control(0xff),
            Some(Flaw::TakesDataForEof) if c.byte == EOF.byte => EOF,
            Some(Flaw::TakesDataForItsAddress) if c.byte == own.byte => own,
            Some(Flaw::IgnoresAddresses) if is_foreign => own,
            Some(Flaw::NeverYields) if is_foreign && in_frame => return None,
            _ => c,
        })
    }

    /// Delivers a frame that is new. Returns whether it is one to acknowledge.
    fn accepts(&mut self, frame: Received) -> bool {
        let length = frame.data.len();
        match (self.inbox.judge(frame), self.flaw) {
            (_, Some(Flaw::IgnoresEmptyFrames)) if length == 0 => false,
            (Verdict::Deliver(message), _) => {
                log::debug!("node {} received `{}`", self.address, hex_pairs(&message.data));
                self.inbox.note_delivered(&message);
                self.deliveries += 1;
                self.last = Some(message);
                true
            }
            (Verdict::AcknowledgeOnly, flaw) => length == 0 || flaw != Some(Flaw::IgnoresResends),
            (Verdict::Ignore(extended::Flaw::Plain), Some(Flaw::TakesPlainFrames)) => true,
            (Verdict::Ignore(extended::Flaw::Plain), Some(Flaw::IgnoresMarkers)) => {
                length >= extended::OVERHEAD
            }
            (Verdict::Ignore(extended::Flaw::Length), Some(Flaw::IgnoresLengths)) => true,
            (Verdict::Ignore(extended::Flaw::Crc), Some(Flaw::IgnoresCrcs)) => true,
            (Verdict::Ignore(_), _) => false,
        }
    }

    fn ack(&self) -> Char {
        match self.flaw {
            Some(Flaw::AnswersWithEof) => EOF,
            Some(Flaw::AcknowledgesAsData) => Char::data(ACK.byte),
            _ => ACK,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Nodes(pub Vec<Node>);

impl Nodes {
    pub fn read(top: &mut Fields) -> Result<Self> {
        top.keyed_tables("device", "address", number::address, Node::read).map(Self)
    }
}

impl Model for Nodes {
    fn hear(&mut self, heard: Heard, answers: &mut Vec<Burst>) {
        for node in &mut self.0 {
            answers.extend(
                node.hear(heard.c).map(|delay| Burst { start: heard.end + delay, chars: vec![node.ack()] }),
            );
        }
    }

    fn summary(&self) -> String {
        let describe = |node: &Node| {
            let last = node.last.as_ref().map_or(String::new(), |message| {
                format!(", the last of {}", counted(message.data.len(), "byte"))
            });
            format!("node {} received {}{last}", node.address, counted(node.deliveries, "frame"))
        };
        join(self.0.iter().map(describe), "; ")
    }

    fn started_at(&self, _: Instant) -> Box<dyn Model> {
        Box::new(self.clone())
    }
}
