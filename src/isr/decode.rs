//! ISR traffic, explained. A frame is a whole transfer, with the characters of both parties.

use std::collections::BTreeSet;

use super::codec;
use super::codec::{Call, Check, CheckError, PACKET, Phase, Purge, REJECTION};
use super::transfer::{PROMPT, WORKING};
use crate::line::Char;
use crate::text::{Keyword, hex_pairs};
use crate::traffic::timing::{Part, Party, Wait};
use crate::traffic::{Frame, Grammar, Meaning, Parse, Topic};

const LONGEST: usize = 2 + PACKET + 2;

const CALL: Part = Part { release_within: Some(PROMPT), ..Part::at(0, Party::Master) };
const ANSWER: Part = Part { before: Wait::Answer(PROMPT), ..Part::at(1, Party::Device) };
/// What a unit sends once it has fetched or stored the data.
const fn after_work(start: usize) -> Part {
    Part { before: Wait::Answer(WORKING), longest_pause: Some(PROMPT), ..Part::at(start, Party::Device) }
}
const READ: &[Part] = &[CALL, ANSWER, after_work(2)];
/// A unit has no timeout, so the master's packet may come as slowly as it likes.
const WRITE: &[Part] = &[
    CALL,
    ANSWER,
    Part { release_within: Some(WORKING), ..Part::at(2, Party::Master) },
    after_work(2 + PACKET),
];
const PURGE: Part = Part::at(0, Party::Master);

#[derive(Debug)]
pub(crate) struct Transfers {
    check: Check,
    /// The units that have answered as the table says they should.
    known_units: BTreeSet<u8>,
}

impl Grammar for Transfers {
    const SPANS_TURNAROUNDS: bool = true;

    fn parse(&self, chars: &[Char], ended: bool) -> Parse {
        let bytes = Char::to_bytes(&chars[..chars.len().min(LONGEST)]);
        let Some(call) = Call::decode(bytes[0]) else {
            return match bytes.first_chunk() {
                Some(packet) if is_purge(packet) => {
                    Parse::Frame(PACKET, Meaning::sound("purge", "purge").sent_as(&[PURGE]))
                }
                None if bytes[1..].iter().all(|&byte| byte == 0) => Parse::Unfinished,
                _ => Parse::Junk,
            };
        };
        let (ready, unit) = (self.check.ready(call), call.unit());
        let (kind, length, parts) =
            if call == Call::Read(unit) { ("read", 2 + PACKET, READ) } else { ("write", LONGEST, WRITE) };
        let (length, meaning) = match bytes[1..] {
            [] => return Parse::Unfinished,
            [answer, ..] if answer == !ready => (
                2,
                Meaning {
                    declined: true,
                    ..Meaning::sound("not-ready", format!("{kind} unit {unit}: not ready"))
                },
            ),
            [answer, ..] if answer != ready => return Parse::Junk,
            _ if bytes.len() < length && !ended => return Parse::Unfinished,
            _ if bytes.len() < length => {
                (bytes.len(), Meaning::damaged(kind, format!("{kind} unit {unit}: cut short")))
            }
            [_, a, b, c, d, sum, crc, ref closing @ ..] => {
                let packet = [a, b, c, d, sum, crc];
                let (sound, verdict) = self.judge(call, packet, closing);
                let summary = format!("{kind} unit {unit}: {}, {verdict}", hex_pairs(&[a, b, c, d]));
                let mut meaning = Meaning { sound, ..Meaning::sound(kind, summary) }.with_data(&[a, b, c, d]);
                // A rejected probe stored nothing, so its bytes are not the unit's last data.
                if is_rejected_probe(&packet, closing) {
                    meaning.data.clear();
                }
                (length, meaning)
            }
            _ => return Parse::Junk,
        };
        let topic = Topic { device: unit.into(), command: kind.into(), title: format!("unit {unit} {kind}") };
        let meaning = meaning.about(topic).sent_as(parts);
        // Anything less can be the middle of a transfer under another table.
        let is_well_checked = length > 2 && meaning.sound;
        if is_well_checked || self.known_units.contains(&unit.into()) {
            Parse::Frame(length, meaning)
        } else {
            Parse::Plausible(length, meaning)
        }
    }

    fn explain(&self, junk: &[Char], in_step: bool) -> Meaning {
        let bytes = Char::to_bytes(junk);
        let summary = match (Call::decode(bytes[0]).filter(|_| in_step), &bytes[..]) {
            (Some(call), [_]) => format!("call to unit {}, unanswered", call.unit()),
            (Some(call), _) if codec::checksummed_transfer(&bytes).is_some() => {
                format!("transfer with unit {}, under another CRC table", call.unit())
            }
            (None, [0, 0]) => "two nulls, from a unit caught in a write".to_owned(),
            _ => "no transfer: noise, unanswered calls or another CRC table".to_owned(),
        };
        Meaning::damaged("junk", summary)
    }

    fn note(&mut self, frame: &Frame) {
        let topic = frame.meaning.topic.as_ref().filter(|_| frame.meaning.sound);
        self.known_units.extend(topic.map(|topic| topic.device));
    }
}

impl Transfers {
    pub fn new(check: Check) -> Self {
        Self { check, known_units: BTreeSet::new() }
    }

    fn judge(&self, call: Call, packet: [u8; PACKET], closing: &[u8]) -> (bool, String) {
        let good = |phase: Phase| format!("CS and CRC ok, {} phase", phase.word());
        match (call, self.check.open(call, packet)) {
            (Call::Read(_), Ok((_, phase))) => (true, good(phase)),
            (Call::Write(_), Ok((_, phase))) => match closing {
                _ if closing == self.check.check_bytes(call, &packet, phase) => {
                    (true, format!("{}, acknowledged", good(phase)))
                }
                _ if closing == REJECTION => (false, format!("{}, but rejected", good(phase))),
                _ => (false, format!("{}, bad acknowledgement", good(phase))),
            },
            (Call::Write(_), Err(_)) if is_rejected_probe(&packet, closing) => {
                (true, "a probe or purge, rejected".to_owned())
            }
            (_, Err(CheckError::Checksum)) => (false, "bad checksum".to_owned()),
            (_, Err(CheckError::Crc)) => (false, "bad CRC".to_owned()),
        }
    }
}

fn is_purge(packet: &[u8; PACKET]) -> bool {
    [Purge::Nulls.bytes(), Purge::Spoiled.bytes()].contains(packet)
}

fn is_rejected_probe(packet: &[u8; PACKET], closing: &[u8]) -> bool {
    is_purge(packet) && closing == REJECTION
}
