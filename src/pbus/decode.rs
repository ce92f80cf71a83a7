//! PBUS traffic, explained.

use std::time::Duration;

use super::codec::{Code, Command, MASTER, OVERHEAD, Packet, PacketError};
use super::exchange::ALLOWANCE;
use super::reports::{Stats, Version};
use crate::line::Char;
use crate::text::hex_pairs;
use crate::traffic::timing::{Part, Party, Wait};
use crate::traffic::{Frame, Grammar, Meaning, Parse, Topic};

/// A longer pause makes a node drop what it has received.
const LONGEST_PAUSE: Duration = Duration::from_micros(200);
/// The quiet that a node expects before a packet. A master should leave more.
const LEAST_QUIET: Duration = Duration::from_micros(4900);

const REQUEST: Part = Part {
    before: Wait::Quiet(LEAST_QUIET),
    longest_pause: Some(LONGEST_PAUSE),
    release_within: Some(ALLOWANCE),
    ..Part::at(0, Party::Master)
};
const REPLY_TO_UNKNOWN: Part = Part {
    longest_pause: Some(LONGEST_PAUSE),
    release_within: Some(LEAST_QUIET),
    ..Part::at(0, Party::Device)
};
const REPLY: Part = Part { before: Wait::Answer(ALLOWANCE), ..REPLY_TO_UNKNOWN };

#[derive(Clone, Copy, Debug)]
struct Asked {
    node: u8,
    command: Command,
}

impl Asked {
    fn by(request: Packet) -> Self {
        Self { node: request.to, command: Command(request.code) }
    }

    fn topic(self) -> Topic {
        let Self { node, command } = self;
        Topic { device: node, command: command.0.into(), title: format!("node {node} {command}") }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Packets {
    /// What the next reply answers.
    asked: Option<Asked>,
}

impl Grammar for Packets {
    fn parse(&self, chars: &[Char], _: bool) -> Parse {
        let bytes = Char::to_bytes(&chars[..chars.len().min(OVERHEAD + 15)]);
        let packet = match Packet::decode(&bytes) {
            // A line held low reads as nulls, whose sum is zero too.
            Ok(Packet { to: MASTER, code: 0, data: [] })
            | Err(PacketError::Checksum { .. } | PacketError::NotAReply(_)) => return Parse::Junk,
            Err(PacketError::Unfinished(_)) => return Parse::Unfinished,
            Ok(packet) => packet,
        };
        let raw = Some(hex_pairs(packet.data)).filter(|data| !data.is_empty());
        let line = |start: String, details: Option<String>| {
            format!("{start}{}, checksum ok", details.map_or(String::new(), |details| format!(" {details}")))
        };
        let meaning = if packet.to == MASTER {
            let decoded = match (self.asked.map(|asked| asked.command), Code(packet.code)) {
                (Some(Command::CVER), Code::ROK) => {
                    Version::decode(packet.data).map(|version| version.to_string())
                }
                (Some(Command::CSTAT), Code::ROK) => {
                    Stats::decode(packet.data).map(|stats| stats.to_string())
                }
                _ => None,
            };
            Meaning::sound("reply", line(format!("reply: {}", Code(packet.code)), decoded.or(raw)))
                .about(self.asked.map(Asked::topic))
                .with("code", packet.code)
                .sent_as(if self.asked.is_some() { &[REPLY] } else { &[REPLY_TO_UNKNOWN] })
        } else {
            Meaning::sound("request", line(format!("to node {}: {}", packet.to, Command(packet.code)), raw))
                .about(Asked::by(packet).topic())
                .sent_as(&[REQUEST])
        };
        Parse::Frame(OVERHEAD + packet.data.len(), meaning.with_data(packet.data))
    }

    fn explain(&self, junk: &[Char], _: bool) -> Meaning {
        match Packet::decode(&Char::to_bytes(junk)) {
            Err(flaw) if !Char::could_all_be_glitches(junk) => {
                let starts_as_reply = junk[0].byte >> 4 == MASTER;
                Meaning::damaged("junk", flaw.to_string())
                    .about(self.asked.filter(|_| starts_as_reply).map(Asked::topic))
            }
            _ => Meaning::damaged("junk", "stray bytes"),
        }
    }

    fn note(&mut self, frame: &Frame) {
        // Other junk may have been a request, so a reply that follows it is nobody's.
        if !Char::could_all_be_glitches(&frame.chars) {
            let bytes = Char::to_bytes(&frame.chars);
            let request =
                Packet::decode(&bytes).ok().filter(|packet| frame.meaning.sound && packet.to != MASTER);
            self.asked = request.map(Asked::by);
        }
    }
}
