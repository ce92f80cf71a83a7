//! Single transfers, each of which is entered in the master's record of the phase.

use super::super::bench::{Exchange, MOST_STRAYS, Progress, only_strays};
use super::{READ_CHECKSUM, Unit};
use crate::Result;
use crate::isr::codec::{self, Call, PACKET, Purge, REJECTION};
use crate::isr::{Effect, Phase};
use crate::line::Char;
use crate::link::OverLink;

/// What a unit said to its call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Ready,
    NotReady,
    Wrong(u8),
    None,
}

impl Answer {
    /// Also gives what came after it. U' may itself be 00 or FF, so only what cannot be U' is a stray.
    fn in_bytes(came: &[u8], ready: u8) -> (Self, &[u8]) {
        let is_stray = |byte: u8| only_strays(&[byte]) && byte != ready && byte != !ready;
        match &came[came.iter().take_while(|&&byte| is_stray(byte)).count()..] {
            [first, rest @ ..] if *first == ready => (Self::Ready, rest),
            [first, rest @ ..] if *first == !ready => (Self::NotReady, rest),
            [first, rest @ ..] => (Self::Wrong(*first), rest),
            [] => (Self::None, &[]),
        }
    }
}

/// The `N` bytes that came, if only the strays of a turnaround came before them.
fn exactly<const N: usize>(came: &[u8]) -> Option<[u8; N]> {
    let (strays, bytes) = came.split_last_chunk()?;
    (strays.len() <= MOST_STRAYS && only_strays(strays)).then_some(*bytes)
}

#[derive(Clone, Debug)]
pub(super) struct Read {
    pub exchange: Exchange,
    pub answer: Answer,
    /// What came after the answer.
    pub rest: Vec<u8>,
    /// `None` unless its check bytes can be trusted to show it.
    pub phase: Option<Phase>,
}

impl Read {
    pub fn packet(&self) -> Option<[u8; PACKET]> {
        exactly(&self.rest).filter(|_| self.answer == Answer::Ready)
    }

    /// Whether the unit meant to send data, however badly that went.
    pub fn has_data(&self) -> bool {
        self.answer == Answer::Ready || (self.answer != Answer::NotReady && self.rest.len() > MOST_STRAYS)
    }

    pub fn is_declined(&self) -> bool {
        self.answer == Answer::NotReady && self.rest.is_empty()
    }
}

pub(super) struct Write {
    pub call: Exchange,
    pub answer: Answer,
    /// Whether it said that it is not ready, and nothing else.
    pub is_declined: bool,
    /// The packet and what came of it, if the unit was ready.
    pub packet: Option<Exchange>,
}

impl Write {
    pub fn require_answer(&self) -> Result<()> {
        let fits = matches!(self.answer, Answer::Ready | Answer::NotReady);
        self.call.require(fits, "a unit answers its call with U' or the inverse")
    }
}

/// The two bytes that close a write.
pub(super) fn seal(packet: &Exchange) -> Option<[u8; 2]> {
    exactly(&packet.bytes())
}

impl Unit<'_> {
    /// Six bytes that call nobody, and whose checksum is wrong after this answer.
    pub(super) fn spoiled_packet(&self, answer: u8) -> [u8; PACKET] {
        let spoiled = Purge::Spoiled.bytes();
        if codec::checksum(answer, &spoiled[..4]) == spoiled[4] { Purge::Nulls.bytes() } else { spoiled }
    }

    pub(super) fn read(&mut self) -> Result<Read> {
        let call = Call::Read(self.address);
        let ready = self.check.ready(call);
        let progress = |came: &[u8]| match Answer::in_bytes(came, ready) {
            (Answer::Ready, rest) => Progress::finished_if(rest.len() >= PACKET),
            (answer, _) => Progress::finished_if(answer != Answer::None),
        };
        self.just_read = false;
        let begun = self.master.begin_own_transfer(self.address)?;
        let exchange = self.bench.ask(self.master.link(), &[Char::data(call.byte())], &progress)?;
        let came = exchange.bytes();
        let (answer, rest) = Answer::in_bytes(&came, ready);
        let mut read = Read { exchange, answer, rest: rest.to_vec(), phase: None };
        let sound =
            read.packet().and_then(|packet| self.check.open(call, packet).ok()).map(|(_, phase)| phase);
        let checksum_is_flawed = self.bench.has_failed(READ_CHECKSUM);
        read.phase =
            sound.or(read.packet().filter(|_| checksum_is_flawed).and_then(|packet| self.crc_phase(packet)));
        let effect = match sound {
            Some(phase) => Effect::Next(!phase),
            _ if read.is_declined() => Effect::Flipped,
            _ => Effect::Unclear(&came),
        };
        self.master.end_own_transfer(begun, effect)?;
        if read.has_data() {
            self.reads.push(read.clone());
            self.just_read = true;
        }
        Ok(read)
    }

    /// The phase in which the CRC is right. A wrong checksum has a row of its own, so the CRC may cover
    /// either that or the right one.
    pub(super) fn crc_phase(&self, [payload @ .., checksum, crc]: [u8; PACKET]) -> Option<Phase> {
        let call = Call::Read(self.address);
        [Phase::Normal, Phase::Inverted].into_iter().find(|&phase| {
            crc == self.check.seal(call, &payload, phase)[1]
                || crc == self.check.crc(call, &payload, checksum, phase)
        })
    }

    /// Calls the unit for a write, and sends a packet that it must reject.
    pub(super) fn probe(&mut self) -> Result<Write> {
        self.write(self.spoiled_packet(self.check.ready(Call::Write(self.address))))
    }

    pub(super) fn write(&mut self, packet: [u8; PACKET]) -> Result<Write> {
        self.write_in_parts(&[], &packet)
    }

    /// There is a pause after `start`, if there is one.
    pub(super) fn write_in_parts(&mut self, start: &[u8], rest: &[u8]) -> Result<Write> {
        let call = Call::Write(self.address);
        let ready = self.check.ready(call);
        let progress = |came: &[u8]| match Answer::in_bytes(came, ready).0 {
            Answer::None => Progress::Unfinished,
            Answer::NotReady | Answer::Wrong(_) => Progress::Finished,
            Answer::Ready => Progress::OurTurn,
        };
        self.just_read = false;
        let begun = self.master.begin_own_transfer(self.address)?;
        let called = self.bench.ask(self.master.link(), &[Char::data(call.byte())], &progress)?;
        let came = called.bytes();
        let (answer, after) = Answer::in_bytes(&came, ready);
        let is_declined = answer == Answer::NotReady && after.is_empty();
        let (mut effect, mut packet) = (Effect::Unclear(&came), None);
        match answer {
            _ if is_declined => effect = Effect::Flipped,
            Answer::Ready => {
                if !start.is_empty() {
                    self.tell(start)?;
                }
                let closed = |came: &[u8]| Progress::finished_if(came.len() >= REJECTION.len());
                let exchange = self.bench.ask(self.master.link(), &Char::from_bytes(rest), &closed)?;
                effect = self.effect_of(&[start, rest].concat(), seal(&exchange)).unwrap_or(effect);
                packet = Some(exchange);
            }
            // Whoever answered may be waiting for a packet.
            Answer::Wrong(byte) => drop(self.tell(&self.spoiled_packet(byte))?),
            Answer::NotReady | Answer::None => {}
        }
        self.master.end_own_transfer(begun, effect)?;
        self.is_busy = answer == Answer::NotReady;
        Ok(Write { call: called, answer, is_declined, packet })
    }

    fn effect_of(&self, packet: &[u8], seal: Option<[u8; 2]>) -> Option<Effect<'static>> {
        let call = Call::Write(self.address);
        match self.check.open(call, packet.try_into().ok()?) {
            Ok((_, phase)) => (seal? == self.check.seal(call, packet, phase)).then_some(Effect::Next(!phase)),
            Err(_) => (seal? == REJECTION).then_some(Effect::Unchanged),
        }
    }

    pub(super) fn next_phase(&self) -> Phase {
        self.master.next_phase(self.address)
    }
}
