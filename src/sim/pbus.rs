//! PBUS nodes, as the published example firmware behaves.

use std::time::Duration;

use super::{Burst, Heard, Model};
use crate::line::Instant;
use crate::pbus::codec::{Flaw, MASTER, Packet};
use crate::pbus::{Address, Code, Command, Stats, Version};
use crate::text::fields::{self, Fields};
use crate::text::{counted, duration, join, number};
use crate::{Error, Result};

/// A longer pause restarts a node's reception.
const LONGEST_PAUSE: Duration = Duration::from_micros(200);
/// The same behind a real port, whose FIFO or bridge makes pauses of its own.
const LONGEST_PAUSE_SEEN_THROUGH_A_PORT: Duration = Duration::from_millis(60);
const QUIET_BEFORE_A_PACKET: Duration = Duration::from_micros(4900);

#[derive(Clone, Debug)]
pub(crate) struct Node {
    address: Address,
    version: Version,
    echoes_ping: bool,
    has_counters: bool,
    delay: Duration,
    /// An empty reply makes a command that runs without answering.
    canned: Vec<(Command, Vec<u8>)>,
    stats: Stats,
    pub porta: u8,
    trisa: u8,
    last_reply: Option<Vec<u8>>,
    /// How often an application command has run.
    pub runs: u64,
}

impl Node {
    fn read(address: Address, fields: &mut Fields) -> Result<Self> {
        let at_most = |limit: usize, bytes: Vec<u8>| {
            if bytes.len() > limit {
                Err(Error::request(format!("at most {limit} bytes fit in the packet")))
            } else {
                Ok(bytes)
            }
        };
        Ok(Self {
            address,
            version: Version {
                pbus: fields.optional("pbus-version", number::byte)?.unwrap_or(0x69),
                main: Some(fields.optional("main-version", number::byte)?.unwrap_or(0x10)),
                text: fields.optional("text", |text| at_most(13, text.into()))?.unwrap_or_default(),
            },
            echoes_ping: fields.optional("ping-echo", fields::boolean)?.unwrap_or(true),
            has_counters: fields.optional("counters", fields::boolean)?.unwrap_or(true),
            delay: fields.optional("delay", duration::parse)?.unwrap_or(Duration::from_micros(500)),
            porta: fields.optional("porta", number::byte)?.unwrap_or(0),
            trisa: fields.optional("trisa", number::byte)?.unwrap_or(0xff),
            canned: fields.keyed_tables("command", "code", str::parse, |code, command| {
                Ok((code, command.required("reply", |text| at_most(16, number::bytes(text)?))?))
            })?,
            stats: Stats::default(),
            last_reply: None,
            runs: 0,
        })
    }

    /// The reply's code and data.
    fn run(&mut self, command: Command, data: &[u8]) -> Option<Vec<u8>> {
        let ok = |data: &[u8]| Some([&[Code::ROK.0], data].concat());
        if let Some((_, reply)) = self.canned.iter().find(|(code, _)| *code == command) {
            self.runs += 1;
            return Some(reply.clone());
        }
        match (command, data) {
            (Command::CVER, _) => ok(&self.version.encode()),
            (Command::CPING, _) => {
                Some([&[Code::RECHO.0][..], if self.echoes_ping { data } else { &[] }].concat())
            }
            (Command::CNOOP, _) => ok(&[]),
            (Command::CLAST, _) => self.last_reply.clone(),
            (Command::CSTAT, _) if self.has_counters => ok(&self.stats.encode()),
            (Command::CRES, _) if self.has_counters => {
                self.stats = Stats::default();
                ok(&[])
            }
            (Command::PORTA, []) => ok(&[self.porta]),
            (Command::TRISA, []) => ok(&[self.trisa]),
            (Command::PORTA | Command::TRISA, [value, ..]) => {
                *(if command == Command::PORTA { &mut self.porta } else { &mut self.trisa }) = *value;
                self.runs += 1;
                ok(&[])
            }
            _ => None,
        }
    }

    fn hear(&mut self, packet: Result<Packet, Flaw>) -> Option<Vec<u8>> {
        let count = |counter: &mut u16| *counter = counter.wrapping_add(1);
        let Ok(packet) = packet else {
            count(&mut self.stats.checksum_errors);
            return None;
        };
        count(&mut self.stats.packets);
        if packet.to != u8::from(self.address) {
            return None;
        }
        count(&mut self.stats.packets_for_node);
        let reply = self.run(Command(packet.code), packet.data)?;
        let (&code, data) = reply.split_first()?;
        let wire = Packet { to: MASTER, code, data }.encode();
        self.last_reply = Some(reply);
        Some(wire)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Nodes {
    pub nodes: Vec<Node>,
    /// `None` from the end of a packet until the bus has been quiet.
    incoming: Option<Vec<u8>>,
    busy_until: Option<Instant>,
}

impl Nodes {
    pub fn read(top: &mut Fields) -> Result<Self> {
        Ok(Self {
            nodes: top.keyed_tables("device", "address", number::address, Node::read)?,
            incoming: None,
            busy_until: None,
        })
    }
}

impl Model for Nodes {
    fn hear(&mut self, heard: Heard, answers: &mut Vec<Burst>) {
        let pause = self.busy_until.map_or(Duration::MAX, |until| heard.start - until);
        self.busy_until = Some(heard.end);
        if heard.start == heard.end {
            if pause > LONGEST_PAUSE_SEEN_THROUGH_A_PORT || self.incoming.is_none() {
                self.incoming = Some(Vec::new());
            }
        } else if pause > LONGEST_PAUSE {
            self.incoming = (pause >= QUIET_BEFORE_A_PACKET).then(Vec::new);
        }
        let Some(incoming) = &mut self.incoming else { return };
        incoming.push(heard.c.byte);
        let packet = Packet::decode(incoming);
        if matches!(packet, Err(Flaw::Unfinished(_))) {
            return;
        }
        for node in &mut self.nodes {
            if let Some(reply) = node.hear(packet) {
                let start = heard.end + node.delay;
                // A slow node leaves the bus free meanwhile.
                if node.delay < QUIET_BEFORE_A_PACKET {
                    self.busy_until = Some(start + (heard.end - heard.start) * reply.len() as u32);
                }
                answers.push(Burst::of(start, &reply));
            }
        }
        self.incoming = None;
    }

    fn summary(&self) -> String {
        join(
            self.nodes.iter().map(|node| {
                format!("node {} ran {}", node.address, counted(node.runs, "application command"))
            }),
            "; ",
        )
    }

    fn started_at(&self, _: Instant) -> Box<dyn Model> {
        Box::new(self.clone())
    }
}
