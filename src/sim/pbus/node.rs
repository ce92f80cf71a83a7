//! One node: the PBUS library, port A, and the scenario's own commands.

use std::collections::VecDeque;
use std::time::Duration;

use super::application::{Change, Event, Handler, at_most};
use crate::Result;
use crate::line::Instant;
use crate::pbus::codec::{Flaw, MASTER, Packet};
use crate::pbus::{Address, Code, Command, Stats, Version};
use crate::text::fields::{self, Fields};
use crate::text::{duration, number};

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(super) address: Address,
    version: Version,
    echoes_ping: bool,
    has_counters: bool,
    pub(super) delay: Duration,
    handlers: Vec<Handler>,
    /// Those still to come, in order of time.
    pub events: VecDeque<Event>,
    powered: bool,
    stats: Stats,
    /// The output latches.
    pub porta: u8,
    trisa: u8,
    /// PORTA and TRISA after power-up.
    at_reset: (u8, u8),
    /// The levels that the outside gives the pins. Without them, an input floats at its latch's level.
    inputs: Option<u8>,
    last_reply: Option<Vec<u8>>,
    /// What CLAST gives before any other reply. No document says.
    pub reply_at_reset: Option<Vec<u8>>,
    /// How often an application command has run.
    pub runs: u64,
}

impl Node {
    pub(super) fn read(address: Address, fields: &mut Fields) -> Result<Self> {
        let porta = fields.optional("porta", number::byte)?.unwrap_or(0);
        let trisa = fields.optional("trisa", number::byte)?.unwrap_or(0xff);
        let handlers = Handler::read_all(fields)?;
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
            inputs: fields.optional("inputs", number::byte)?,
            events: Event::read_all(fields, &handlers)?.into(),
            handlers,
            powered: true,
            porta,
            trisa,
            at_reset: (porta, trisa),
            stats: Stats::default(),
            last_reply: None,
            reply_at_reset: None,
            runs: 0,
        })
    }

    /// Returns the packet that it answers with.
    pub(super) fn hear(&mut self, packet: Result<Packet, Flaw>, now: Instant) -> Option<Vec<u8>> {
        self.catch_up(now);
        if !self.powered {
            return None;
        }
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

    fn catch_up(&mut self, now: Instant) {
        let due = self.events.iter().take_while(|event| event.at <= now).count();
        for event in self.events.drain(..due).collect::<Vec<_>>() {
            match event.change {
                Change::Inputs(levels) => self.inputs = Some(levels),
                Change::Reply(code, reply) => self.set_reply(code, reply),
                Change::PowerOn => self.powered = true,
                Change::PowerOff => {
                    (self.porta, self.trisa) = self.at_reset;
                    (self.powered, self.stats) = (false, Stats::default());
                    self.last_reply = self.reply_at_reset.clone();
                }
            }
        }
    }

    fn set_reply(&mut self, code: Command, reply: Vec<u8>) {
        if let Some(handler) = self.handlers.iter_mut().find(|handler| handler.code == code) {
            handler.reply = reply;
        }
    }

    /// A PIC reads its pins, and only those that are outputs follow the latches.
    fn pins(&self) -> u8 {
        (self.porta & !self.trisa) | (self.inputs.unwrap_or(self.porta) & self.trisa)
    }

    /// The reply's code and data.
    fn run(&mut self, command: Command, data: &[u8]) -> Option<Vec<u8>> {
        let ok = |data: &[u8]| [&[Code::ROK.0], data].concat();
        if let Some(handler) = self.handlers.iter().find(|handler| handler.code == command).cloned() {
            self.runs += 1;
            if let Some(reader) = handler.stores {
                self.set_reply(reader, ok(data));
            }
            return Some(handler.reply);
        }
        Some(match (command, data) {
            (Command::CVER, _) => ok(&self.version.encode()),
            (Command::CPING, _) => [&[Code::RECHO.0][..], if self.echoes_ping { data } else { &[] }].concat(),
            (Command::CNOOP, _) => ok(&[]),
            (Command::CLAST, _) => self.last_reply.clone()?,
            (Command::CSTAT, _) if self.has_counters => ok(&self.stats.encode()),
            (Command::CRES, _) if self.has_counters => {
                self.stats = Stats::default();
                ok(&[])
            }
            (Command::PORTA, []) => ok(&[self.pins()]),
            (Command::TRISA, []) => ok(&[self.trisa]),
            (Command::PORTA | Command::TRISA, [value, ..]) => {
                *(if command == Command::PORTA { &mut self.porta } else { &mut self.trisa }) = *value;
                self.runs += 1;
                ok(&[])
            }
            _ => return None,
        })
    }
}
