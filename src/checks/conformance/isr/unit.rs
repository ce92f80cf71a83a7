//! The ISR unit under test: its single transfers, and the rules about its answer to a call. Each transfer
//! also updates the master's record of the phase.

use crate::checks::conformance::rules::NodeUnderTest;
use crate::checks::conformance::tester::{Exchange, MOST_STRAYS, Progress, Tester};
use crate::checks::finding::{Outcome, passed};
use crate::isr::codec::{Call, PACKET, Purge, READ_BIT, REJECTION};
use crate::isr::{Address, Check, Effect, Master, PROMPT, Phase, codec};
use crate::line::Char;
use crate::link::{Link, OverLink};
use crate::{Error, Protocol, Result};

/// A unit's answer to its call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Ready,
    NotReady,
    Wrong(u8),
    None,
}

impl Answer {
    /// Finds the answer in the bytes that came, and returns the bytes after it too. The "ready" byte (U') may
    /// itself be 00 or FF, so a byte counts as a stray only if it is neither U' nor its inverse.
    fn in_bytes(came: &[u8], ready: u8) -> (Self, &[u8]) {
        let is_stray = |byte: u8| Char::data(byte).could_be_glitch() && byte != ready && byte != !ready;
        match &came[came.iter().take_while(|&&byte| is_stray(byte)).count()..] {
            [first, rest @ ..] if *first == ready => (Self::Ready, rest),
            [first, rest @ ..] if *first == !ready => (Self::NotReady, rest),
            [first, rest @ ..] => (Self::Wrong(*first), rest),
            [] => (Self::None, &[]),
        }
    }
}

/// The last `N` bytes, provided that only strays from a turnaround came before them.
fn exactly<const N: usize>(came: &[u8]) -> Option<[u8; N]> {
    let (strays, bytes) = came.split_last_chunk()?;
    (strays.len() <= MOST_STRAYS && Char::could_all_be_glitches(strays)).then_some(*bytes)
}

#[derive(Clone, Debug)]
pub(super) struct Read {
    pub exchange: Exchange,
    pub answer: Answer,
    /// The bytes after the answer.
    pub rest: Vec<u8>,
    /// The read's phase, or `None` if its check bytes cannot be trusted to show it.
    pub phase: Option<Phase>,
}

impl Read {
    pub fn packet(&self) -> Option<[u8; PACKET]> {
        exactly(&self.rest).filter(|_| self.answer == Answer::Ready)
    }

    /// Whether the unit tried to send data, even if the data was malformed.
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
    /// Whether the unit answered "not ready", and nothing else.
    pub is_declined: bool,
    /// Our packet and the reply to it, if the unit was ready.
    pub packet: Option<Exchange>,
}

impl Write {
    pub fn require_answer(&self) -> Result<()> {
        let fits = matches!(self.answer, Answer::Ready | Answer::NotReady);
        self.call.require(fits, "a unit answers its call with U' or the inverse")
    }
}

/// The two bytes with which a unit ends a write.
pub(super) fn check_bytes(packet: &Exchange) -> Option<[u8; 2]> {
    exactly(&packet.bytes())
}

impl Unit<'_> {
    /// A packet that a unit must reject: its six bytes call no unit, and its checksum is wrong after
    /// `answer`.
    pub fn spoiled_packet(&self, answer: u8) -> [u8; PACKET] {
        let spoiled = Purge::Spoiled.bytes();
        if codec::checksum(answer, &spoiled[..4]) == spoiled[4] { Purge::Nulls.bytes() } else { spoiled }
    }

    pub fn read(&mut self) -> Result<Read> {
        let call = Call::Read(self.address);
        let ready = self.check.ready(call);
        let progress = |came: &[u8]| match Answer::in_bytes(came, ready) {
            (Answer::Ready, rest) => Progress::finished_if(rest.len() >= PACKET),
            (answer, _) => Progress::finished_if(answer != Answer::None),
        };
        self.just_read = false;
        let begun = self.master.begin_own_transfer(self.address)?;
        let exchange = self.tester.ask(self.master.link(), &[Char::data(call.byte())], &progress)?;
        let came = exchange.bytes();
        let (answer, rest) = Answer::in_bytes(&came, ready);
        let mut read = Read { exchange, answer, rest: rest.to_vec(), phase: None };
        let sound =
            read.packet().and_then(|packet| self.check.open(call, packet).ok()).map(|(_, phase)| phase);
        let checksum_is_wrong = self.tester.has_failed(READ_CHECKSUM);
        read.phase =
            sound.or(read.packet().filter(|_| checksum_is_wrong).and_then(|packet| self.crc_phase(packet)));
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

    /// The phase in which the packet's CRC is right. A wrong checksum fails a rule of its own, so here the
    /// CRC may cover either the checksum that was sent or the right one.
    pub fn crc_phase(&self, [payload @ .., checksum, crc]: [u8; PACKET]) -> Option<Phase> {
        let call = Call::Read(self.address);
        [Phase::Normal, Phase::Inverted].into_iter().find(|&phase| {
            crc == self.check.check_bytes(call, &payload, phase)[1]
                || crc == self.check.crc(call, &payload, checksum, phase)
        })
    }

    /// Calls the unit for a write, and sends a packet that it must reject.
    pub fn probe(&mut self) -> Result<Write> {
        self.write(self.spoiled_packet(self.check.ready(Call::Write(self.address))))
    }

    pub fn write(&mut self, packet: [u8; PACKET]) -> Result<Write> {
        self.write_in_parts(&[], &packet)
    }

    /// Writes a packet in two parts, with a pause between them unless `start` is empty.
    pub fn write_in_parts(&mut self, start: &[u8], rest: &[u8]) -> Result<Write> {
        let call = Call::Write(self.address);
        let ready = self.check.ready(call);
        let progress = |came: &[u8]| match Answer::in_bytes(came, ready).0 {
            Answer::None => Progress::Unfinished,
            Answer::NotReady | Answer::Wrong(_) => Progress::Finished,
            Answer::Ready => Progress::OurTurn,
        };
        self.just_read = false;
        let begun = self.master.begin_own_transfer(self.address)?;
        let called = self.tester.ask(self.master.link(), &[Char::data(call.byte())], &progress)?;
        let came = called.bytes();
        let (answer, after) = Answer::in_bytes(&came, ready);
        let is_declined = answer == Answer::NotReady && after.is_empty();
        let (mut effect, mut packet) = (Effect::Unclear(&came), None);
        match answer {
            _ if is_declined => effect = Effect::Flipped,
            Answer::Ready => {
                if !start.is_empty() {
                    self.send_unanswered(start)?;
                }
                let closed = |came: &[u8]| Progress::finished_if(came.len() >= REJECTION.len());
                let exchange = self.tester.ask(self.master.link(), &Char::from_bytes(rest), &closed)?;
                effect = self.effect_of(&[start, rest].concat(), check_bytes(&exchange)).unwrap_or(effect);
                packet = Some(exchange);
            }
            // Whichever unit answered may be waiting for a packet.
            Answer::Wrong(byte) => drop(self.send_unanswered(&self.spoiled_packet(byte))?),
            Answer::NotReady | Answer::None => {}
        }
        self.master.end_own_transfer(begun, effect)?;
        self.is_busy = answer == Answer::NotReady;
        Ok(Write { call: called, answer, is_declined, packet })
    }

    fn effect_of(&self, packet: &[u8], check_bytes: Option<[u8; 2]>) -> Option<Effect<'static>> {
        let call = Call::Write(self.address);
        match self.check.open(call, packet.try_into().ok()?) {
            Ok((_, phase)) => {
                (check_bytes? == self.check.check_bytes(call, packet, phase)).then_some(Effect::Next(!phase))
            }
            Err(_) => (check_bytes? == REJECTION).then_some(Effect::Unchanged),
        }
    }

    pub fn next_phase(&self) -> Phase {
        self.master.next_phase(self.address)
    }

    pub fn ask_known_good(&mut self) -> Result<(Exchange, Answer)> {
        match self.known_good {
            Call::Write(_) => self.probe().map(|probe| (probe.call, probe.answer)),
            Call::Read(_) => self.read().map(|read| (read.exchange, read.answer)),
        }
    }

    pub fn is_present(&mut self) -> Result<Outcome> {
        // An answer may equal its call, so first learn whether the port echoes, from a call that nobody
        // answers.
        self.send_unanswered(&[READ_BIT])?;
        self.master.link().answered();
        let (mut exchange, mut answer) = self.ask_known_good()?;
        // Noise does not answer twice.
        if answer != Answer::None {
            (exchange, answer) = self.ask_known_good()?;
        }
        let address = self.address;
        if answer != Answer::None {
            self.is_found = true;
            return passed(format!("unit {address} answers its address"));
        }
        // A read consumes data, so it is only tried on a unit that does not answer a write.
        if self.tester.attempt > 0 {
            self.known_good = Call::Read(address);
        }
        Err(self.master.link().silence(format!("no answer from unit {address}: {exchange}")).with_hint(
            format!("check its address, power and wiring, or run `multidrop isr -d {address} diagnose`"),
        ))
    }

    pub fn answers_its_address(&mut self) -> Result<Outcome> {
        let probe = self.probe()?;
        if matches!(probe.answer, Answer::Ready | Answer::NotReady) {
            return passed("its answer is the CRC table's entry for the call, or the inverse");
        }
        let ready = self.check.ready(Call::Write(self.address));
        let rule = format!("a unit answers this call with {ready:02x}, or {:02x} if it is not ready", !ready);
        Err(self.with_table_hint(probe.call.breaks(rule)))
    }

    pub fn answers_in_time(&mut self) -> Result<Outcome> {
        let probe = self.probe()?;
        probe.require_answer()?;
        self.tester.judge_delay(self.master.link(), &probe.call, "the answer", PROMPT)
    }

    /// Looks for one other address that gets no answer, using the probe of a scan. An answer names no sender,
    /// so it may be a neighbour's and proves nothing. The search starts far from the unit's address, where a
    /// neighbour is least likely.
    pub fn ignores_others(&mut self) -> Result<Outcome> {
        for _ in 0..2 {
            let exchange = self.send_unanswered(&[READ_BIT])?;
            exchange.require(exchange.is_silent(), "that calls address 0, which is the master's")?;
        }
        let own = u8::from(self.address);
        for other in (0x40..0x80).chain(1..0x40).filter_map(|bits| Address::try_from(own ^ bits).ok()) {
            if self.master.probe(other)?.is_none() && self.master.probe(other)?.is_none() {
                // An answer that came too late for the probe has left its unit waiting for a packet.
                self.recover()?;
                return passed(format!("silent to calls for 0 and {other}"));
            }
            log::info!("{other} is answered, perhaps by another unit");
            self.master.link().stop().check()?;
        }
        // So many answers are no glitch, and asking again would only disturb any neighbours.
        let error = Error::damage(
            "sent a call to each of the 126 other addresses, got an answer to each, but a unit answers only its own",
        );
        Ok(Outcome::Failed(error.with_hint("if the bus has 127 units, take one off it")))
    }

    pub fn send_unanswered(&mut self, bytes: &[u8]) -> Result<Exchange> {
        self.tester.send_unanswered(self.master.link(), &Char::from_bytes(bytes))
    }

    pub fn with_table_hint(&self, error: Error) -> Error {
        let address = self.address;
        error.with_hint(format!(
            "if its table is not ours, `multidrop isr -d {address} identify` finds the --crc"
        ))
    }
}

pub(super) const ANSWER: &str = "answer";
pub(super) const ANSWER_DELAY: &str = "answer-delay";
pub(super) const READ: &str = "read";
pub(super) const READ_CHECKSUM: &str = "read-checksum";
pub(super) const READ_CRC: &str = "read-crc";
pub(super) const PHASE: &str = "phase";
pub(super) const REJECT: &str = "reject";
pub(super) const WRITE: &str = "write";
pub(super) const WRITE_POLARITY: &str = "write-polarity";
pub(super) const OTHER_ADDRESS: &str = "other-address";

/// Whether the check may send packets that a unit would store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Writes {
    Forbidden,
    Allowed,
}

pub(super) struct Unit<'a> {
    pub master: &'a mut Master,
    pub tester: Tester,
    pub address: Address,
    pub check: Check,
    pub writes: Writes,
    pub is_found: bool,
    /// A call that the unit is known to answer, sent to see that the unit is alive.
    pub known_good: Call,
    /// Every read that gave data. A read consumes the data, so several rules are judged on each.
    pub reads: Vec<Read>,
    /// Whether the last entry of `reads` was also the latest transfer.
    pub just_read: bool,
    /// Whether the unit answered "not ready" to the latest write.
    pub is_busy: bool,
}

impl NodeUnderTest for Unit<'_> {
    const PROTOCOL: Protocol = Protocol::Isr;

    fn parts(&mut self) -> (&mut Tester, &mut Link) {
        (&mut self.tester, self.master.link())
    }

    fn give_way(&mut self) -> Result<()> {
        self.just_read &= !self.master.give_way_to_returns()?;
        Ok(())
    }

    fn recover(&mut self) -> Result<bool> {
        let purge = self.spoiled_packet(self.check.ready(Call::Write(self.address)));
        if !self.send_unanswered(&purge)?.is_silent() {
            // A device sent during the purge, which can turn one of its nulls into a call to any unit.
            self.master.doubt_every_phase()?;
        }
        self.master.link().answered();
        Ok(self.is_found && self.ask_known_good()?.1 != Answer::None)
    }
}

pub(super) const BUSY: &str = "the unit is not ready for a write";

pub(super) const NO_MORE_DATA: &str = "the unit has too little data to read";
