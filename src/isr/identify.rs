//! Finding units, and working out a unit's CRC table from what it answers.

use std::collections::HashSet;
use std::fmt;
use std::time::Duration;

use super::codec::{Address, Call, Check, PACKET, Phase, Purge, Style};
use super::master::Master;
use super::phases::PhaseDoubt;
use super::table::{Polynomial, Table};
use super::transfer::{Probe, WORKING};
use super::{codec, transfer};
use crate::line::Char;
use crate::link::OverLink;
use crate::text::Keyword;
use crate::{Error, ErrorKind, Result};

/// Each read consumes a packet. Candidates that this many reads cannot tell apart are most likely equivalent.
const MOST_READS: usize = 12;
const MOST_FAILURES: usize = 6;

/// A polynomial and style that fit all that a unit answered. It prints as the options to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// What makes the table.
    pub polynomial: Polynomial,
    /// How the table is applied.
    pub style: Style,
}

impl Candidate {
    /// What to give [`Master::new`].
    pub fn check(self) -> Check {
        Check { table: self.polynomial.table(), style: self.style }
    }

    /// Every distinct table in both styles, each with its check.
    pub(super) fn all() -> Vec<(Self, Check)> {
        let mut seen = HashSet::new();
        let tables = Polynomial::all()
            .map(|polynomial| (polynomial, polynomial.table()))
            .filter(|(_, table)| seen.insert(table.0));
        let both = |(polynomial, table): (Polynomial, Table)| {
            [Style::Chained, Style::Xor]
                .map(|style| (Self { polynomial, style }, Check { table: table.clone(), style }))
        };
        tables.flat_map(both).collect()
    }
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "--crc {} --crc-style {}", self.polynomial, self.style.word())
    }
}

/// The packets that a unit has sent, and the candidates that fit its answers to calls.
struct Evidence {
    read: Call,
    candidates: Vec<(Candidate, Check)>,
    packets: Vec<(u8, [u8; PACKET])>,
}

impl Evidence {
    fn new(unit: Address) -> Self {
        Self { read: Call::Read(unit), candidates: Candidate::all(), packets: Vec::new() }
    }

    /// Drops the candidates that do not fit this answer. A fault can make a ready unit look busy, so an
    /// answer of "not ready" keeps both polarities.
    fn note_answer(&mut self, call: Call, probe: Probe) {
        self.candidates.retain(|(_, check)| {
            check.ready(call) == probe.answer || (!probe.ready && check.ready(call) == !probe.answer)
        });
    }

    /// The candidates that fit the packets. The checksum does not cover the CRC, so one packet's CRC may be
    /// damaged unnoticed. Among three or more packets, one misfit is therefore allowed.
    fn fitting(&self) -> Vec<&(Candidate, Check)> {
        let misfits = |check: &Check| {
            self.packets
                .iter()
                .filter(|&&(ready, packet)| {
                    check.ready(self.read) != ready || check.open(self.read, packet).is_err()
                })
                .count()
        };
        let within = |allowed| {
            self.candidates.iter().filter(|(_, check)| misfits(check) <= allowed).collect::<Vec<_>>()
        };
        Some(within(0))
            .filter(|exact| !exact.is_empty() || self.packets.len() < 3)
            .unwrap_or_else(|| within(1))
    }

    /// The phase of a packet, if all the candidates that fit agree on it.
    fn phase_of(&self, packet: [u8; PACKET]) -> Option<Phase> {
        let mut phases =
            self.fitting().into_iter().map(|(_, check)| Some(check.open(self.read, packet).ok()?.1));
        let first = phases.next()?;
        first.filter(|_| phases.all(|other| other == first))
    }

    /// Whether enough packets have been read. At least one is needed, since only a whole packet shows the
    /// style.
    fn is_conclusive(&self, more_to_be_had: bool) -> bool {
        let wanted = match self.fitting().len() {
            _ if self.candidates.is_empty() => 0,
            0 | 1 if !more_to_be_had => 1,
            0 => 3,
            1 => 2,
            _ => MOST_READS,
        };
        self.packets.len() >= wanted
    }
}

enum Heard {
    Packet(u8, [u8; PACKET]),
    Lone(u8),
    Noise,
}

impl Master {
    /// Finds the polynomials and styles that fit a unit: one, several that could not be told apart, or
    /// none. It stores nothing, but its reads consume the unit's data. It waits up to `busy_timeout`
    /// for the unit to have some.
    pub fn identify(&mut self, unit: Address, busy_timeout: Duration) -> Result<Vec<Candidate>> {
        let mut evidence = Evidence::new(unit);
        evidence.note_answer(Call::Write(unit), self.steady_answer(unit)?);
        let (call, began) = (evidence.read, self.link.now());
        let (mut failures, mut last_lone) = (0, None);
        while !evidence.is_conclusive(last_lone.is_none()) && failures < MOST_FAILURES {
            self.give_way_to_returns()?;
            let before = self.phases.before_call(unit)?;
            match self.read_blind(call)? {
                Heard::Packet(ready, packet) => {
                    last_lone = None;
                    evidence.packets.push((ready, packet));
                    match evidence.phase_of(packet) {
                        Some(phase) => self.set_phase(unit, !phase)?,
                        None => self.phases.set(unit, before.flipped())?,
                    }
                }
                Heard::Lone(answer) => {
                    let is_not_ready =
                        evidence.candidates.iter().any(|(_, check)| check.ready(call) == !answer);
                    let after = if is_not_ready { before } else { before.doubting(PhaseDoubt::LostAnswer) };
                    self.phases.set(unit, after.flipped())?;
                    if last_lone.replace(answer) == Some(answer) {
                        evidence.note_answer(call, Probe { answer, ready: false });
                    }
                    match self.wait_while_busy(unit, self.link.now() - began, busy_timeout) {
                        Err(error) if error.kind() == ErrorKind::NotReady => break,
                        other => other?,
                    }
                }
                Heard::Noise => {
                    failures += 1;
                    transfer::abort(&mut self.link, Purge::Spoiled)?;
                }
            }
        }
        Ok(evidence.fitting().into_iter().map(|(candidate, _)| *candidate).collect())
    }

    /// The unit's answer to a call for a write, once it has given the same answer twice in a row.
    fn steady_answer(&mut self, unit: Address) -> Result<Probe> {
        let (mut last, mut anything) = (None, false);
        for _ in 0..MOST_FAILURES {
            let answer = self.probe_noting_phase(unit)?;
            match answer {
                Some(answer) if last == Some(answer) => return Ok(answer),
                Some(_) => anything = true,
                None => {
                    transfer::purge(&mut self.link, Purge::Spoiled)?;
                }
            }
            last = answer;
        }
        if anything {
            return Err(Error::damage(format!("unit {unit} never answers the same twice"))
                .with_hint("check its address, power and wiring, and --baud"));
        }
        Err(transfer::no_answer(&self.link, unit))
    }

    /// Reads a packet with no CRC table, and so checks only its checksum.
    fn read_blind(&mut self, call: Call) -> Result<Heard> {
        transfer::learn_echo(&mut self.link)?;
        self.link.drop_input()?;
        self.link.send_bytes(&[call.byte()])?;
        // The checksum cannot see a stray null, so wait to be sure of the length.
        let heard = self.link.gather(self.link.answer_deadline(WORKING, 1 + PACKET), |_| false)?;
        let leading = heard.iter().take_while(|&&byte| Char::data(byte).could_be_glitch()).count();
        Ok(match heard[..] {
            [answer] => Heard::Lone(answer),
            [_, answer] if leading > 0 => Heard::Lone(answer),
            [ready, a, b, c, d, sum, crc]
            | [0 | 0xff, ready @ 1..=0xfe, a, b, c, d, sum, crc]
            | [ready @ 1..=0xfe, a, b, c, d, sum, crc, 0 | 0xff]
                if codec::checksum(ready, &[a, b, c, d]) == sum =>
            {
                Heard::Packet(ready, [a, b, c, d, sum, crc])
            }
            _ => Heard::Noise,
        })
    }

    /// One step of a scan. It needs no right table, consumes no data and stores none.
    pub fn probe(&mut self, unit: Address) -> Result<Option<Presence>> {
        let ready = self.check.ready(Call::Write(unit));
        let mut tries = self.link.options().retries.unwrap_or(0);
        let mut odd_answer = None;
        loop {
            let probe = self.probe_noting_phase(unit)?;
            if let Some(probe) = probe {
                let table_fits = probe.answer == ready || probe.answer == !ready;
                let could_be_glitch = !probe.ready && Char::data(probe.answer).could_be_glitch();
                // An answer that does not fit the table could be noise, or the previous unit's late answer.
                // It counts only if it comes twice.
                if (table_fits && !could_be_glitch) || odd_answer == Some(probe.answer.min(!probe.answer)) {
                    let found = Presence { ready: probe.ready, table_fits };
                    return Ok((table_fits || !could_be_glitch).then_some(found));
                }
            }
            match probe {
                Some(_) if odd_answer.is_none() => {}
                _ if tries == 0 => return Ok(None),
                _ => {
                    self.link.note_retry(format_args!("no sound answer from unit {unit}"));
                    tries -= 1;
                }
            }
            odd_answer = probe.map(|probe| probe.answer.min(!probe.answer)).or(odd_answer);
        }
    }

    /// As [`probe`](Self::probe), for a line that may answer every call with some byte.
    pub(crate) fn probe_through_noise(&mut self, unit: Address) -> Result<Option<Presence>> {
        if self.probe(unit)?.is_none() {
            return Ok(None);
        }
        let noise = transfer::call_nobody(&mut self.link)?;
        if Char::could_all_be_glitches(&noise) { self.probe(unit) } else { Ok(None) }
    }

    fn probe_noting_phase(&mut self, unit: Address) -> Result<Option<Probe>> {
        transfer::learn_echo(&mut self.link)?;
        let before = self.phases.before_call(unit)?;
        let began = self.link.now();
        let Some(probe) = transfer::probe(&mut self.link, Call::Write(unit))? else { return Ok(None) };
        let could_be_glitch = Char::data(probe.answer).could_be_glitch();
        if could_be_glitch && !self.line_stays_silent(self.link.now() - began)? {
            return Ok(None);
        }
        let ready = self.check.ready(Call::Write(unit));
        if probe.answer == ready {
            self.phases.set(unit, before)?;
        } else if probe.answer == !ready && !probe.ready {
            self.phases.set(unit, before.flipped())?;
        } else {
            // With another table or a damaged answer, only the missing rejection shows that the unit was not
            // ready.
            if !probe.ready && !could_be_glitch {
                self.phases.set(unit, before.doubting(PhaseDoubt::LostAnswer).flipped())?;
            }
            self.doubt_whoever_answered(&[probe.answer])?;
        }
        Ok(Some(probe))
    }

    /// Whether the line stays silent when no unit is called. Noise that could have passed for an answer
    /// during a probe would come again in twice the time.
    fn line_stays_silent(&mut self, probe_length: Duration) -> Result<bool> {
        if !transfer::call_nobody(&mut self.link)?.is_empty() {
            return Ok(false);
        }
        let until = self.link.now() + (2 * probe_length).min(LONGEST_LISTEN);
        Ok(self.link.gather(until, |heard| !heard.is_empty())?.is_empty())
    }
}

const LONGEST_LISTEN: Duration = Duration::from_millis(300);

/// A unit that a probe found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Presence {
    /// Whether it would have taken a write.
    pub ready: bool,
    /// Whether its answer fits our CRC table.
    pub table_fits: bool,
}
