//! The rules of ISR.
//!
//! Other units hear every byte, and any byte but 00 and 80 is a call to one of them. So a packet that
//! is only there to be rejected has no others.

mod reads;
mod transfers;
mod writes;

use std::time::Duration;

use self::transfers::{Answer, Read};
use super::Sight;
use super::bench::{Bench, Exchange, Times};
use super::exam::{self, Candidate, Rule, passed};
use crate::checks::{Outcome, Results};
use crate::isr::codec::{Call, READ_BIT};
use crate::isr::{Address, Check, Master, PROMPT, WORKING};
use crate::line::Char;
use crate::link::{Link, OverLink};
use crate::{Error, Protocol, Result};

const ANSWER: &str = "answer";
const ANSWER_DELAY: &str = "answer-delay";
const READ: &str = "read";
const READ_CHECKSUM: &str = "read-checksum";
const READ_CRC: &str = "read-crc";
const PHASE: &str = "phase";
const REJECT: &str = "reject";
const WRITE: &str = "write";
const WRITE_POLARITY: &str = "write-polarity";
const OTHER_ADDRESS: &str = "other-address";

/// Whether packets that a unit would store may be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Writes {
    Forbidden,
    Allowed,
}

pub(crate) fn examine(
    master: &mut Master,
    address: Address,
    writes: Writes,
    sight: &Sight,
    results: &mut Results,
) -> Result<()> {
    // Data may be scarce, so the rules that need it come before those that use it up.
    let rules = [
        Rule::presence(Unit::is_present),
        Rule::new(ANSWER, Unit::answers_its_address),
        Rule::new(ANSWER_DELAY, Unit::answers_in_time).resting_on(&[ANSWER]),
        Rule::new(REJECT, Unit::rejects_a_bad_packet).resting_on(&[ANSWER]),
        Rule::new(READ, Unit::sends_six_bytes).resting_on(&[ANSWER]),
        Rule::new(READ_CHECKSUM, Unit::sends_a_right_checksum).resting_on(&[READ]),
        Rule::new(READ_CRC, Unit::sends_a_right_crc).resting_on(&[READ]),
        Rule::new("read-delay", Unit::fetches_in_time).resting_on(&[READ, ANSWER_DELAY]),
        Rule::new(PHASE, Unit::alternates).resting_on(&[READ_CRC]),
        Rule::new("phase-reject", Unit::keeps_its_phase).resting_on(&[PHASE, REJECT]),
        Rule::new(WRITE, Unit::acknowledges).resting_on(&[ANSWER]),
        Rule::new(WRITE_POLARITY, Unit::returns_the_polarity).resting_on(&[WRITE]),
        Rule::new("write-delay", Unit::stores_in_time).resting_on(&[REJECT, WRITE]),
        Rule::new("phase-write", Unit::flips_on_a_write).resting_on(&[PHASE, WRITE]),
        Rule::new("bad-checksum", Unit::rejects_a_bad_checksum).in_cases(2).resting_on(&[REJECT]),
        Rule::new("bad-crc", Unit::rejects_a_bad_crc).in_cases(2).resting_on(&[REJECT]),
        Rule::new("phase-not-ready", Unit::flips_when_not_ready).resting_on(&[PHASE]),
        Rule::new("not-ready", Unit::declines_with_one_byte).resting_on(&[ANSWER]),
        Rule::new(OTHER_ADDRESS, Unit::ignores_others),
        Rule::new("purge", Unit::survives_a_purge).resting_on(&[REJECT, OTHER_ADDRESS]),
    ];
    let bench = Bench::new(sight, Times { gap: Duration::ZERO, allowance: WORKING }, None);
    let check = master.check().clone();
    let mut unit = Unit {
        master,
        bench,
        address,
        check,
        writes,
        is_found: false,
        greeting: Call::Write(address),
        reads: Vec::new(),
        just_read: false,
        is_busy: false,
    };
    let outcome = exam::run(&mut unit, &rules, results);
    // Our record of the phase follows the rules, which this unit does not.
    if unit.is_found && !unit.bench.failed.is_empty() {
        unit.master.distrust_phase(address)?;
    }
    outcome
}

struct Unit<'a> {
    master: &'a mut Master,
    bench: Bench,
    address: Address,
    check: Check,
    writes: Writes,
    is_found: bool,
    /// A call that it is known to answer.
    greeting: Call,
    /// Every read that gave data. Several rules are judged on each, since a read consumes it.
    reads: Vec<Read>,
    /// Whether the latest of those was also the latest transfer.
    just_read: bool,
    /// Whether it was not ready for the latest write.
    is_busy: bool,
}

impl Candidate for Unit<'_> {
    const PROTOCOL: Protocol = Protocol::Isr;

    fn parts(&mut self) -> (&mut Bench, &mut Link) {
        (&mut self.bench, self.master.link())
    }

    fn recover(&mut self) -> Result<bool> {
        let purge = self.spoiled_packet(self.check.ready(Call::Write(self.address)));
        if !self.tell(&purge)?.is_silent() {
            // Somebody talked over it, which can turn a null into a call to any unit.
            self.master.doubt_every_phase()?;
        }
        self.master.link().answered();
        Ok(self.is_found && self.greet()?.1 != Answer::None)
    }
}

impl Unit<'_> {
    fn greet(&mut self) -> Result<(Exchange, Answer)> {
        match self.greeting {
            Call::Write(_) => self.probe().map(|probe| (probe.call, probe.answer)),
            Call::Read(_) => self.read().map(|read| (read.exchange, read.answer)),
        }
    }

    fn is_present(&mut self) -> Result<Outcome> {
        // An answer may equal its call, so the echo is learnt first, from a call that nobody answers.
        self.tell(&[READ_BIT])?;
        self.master.link().answered();
        let (mut exchange, mut answer) = self.greet()?;
        // Noise does not answer twice.
        if answer != Answer::None {
            (exchange, answer) = self.greet()?;
        }
        let address = self.address;
        if answer != Answer::None {
            self.is_found = true;
            return passed(format!("unit {address} answers its address"));
        }
        // A read consumes data, so it is the last resort, for a unit that ignores writes.
        if self.bench.attempt > 0 {
            self.greeting = Call::Read(address);
        }
        Err(self.master.link().silence(format!("no answer from unit {address}: {exchange}")).with_hint(
            format!("check its address, power and wiring, or run `multidrop isr -d {address} diagnose`"),
        ))
    }

    fn answers_its_address(&mut self) -> Result<Outcome> {
        let probe = self.probe()?;
        if matches!(probe.answer, Answer::Ready | Answer::NotReady) {
            return passed("its answer is the CRC table's entry for the call, or the inverse");
        }
        let ready = self.check.ready(Call::Write(self.address));
        let rule = format!("a unit answers this call with {ready:02x}, or {:02x} if it is not ready", !ready);
        Err(self.with_table_hint(probe.call.breaks(rule)))
    }

    fn answers_in_time(&mut self) -> Result<Outcome> {
        let probe = self.probe()?;
        probe.require_answer()?;
        self.bench.judge_delay(self.master.link(), &probe.call, "the answer", PROMPT)
    }

    /// An answer names no sender, so this looks for one address that stays silent, with the probe of a scan.
    /// It starts far from the unit, where a neighbour is least likely, and stops at the first.
    fn ignores_others(&mut self) -> Result<Outcome> {
        for _ in 0..2 {
            let exchange = self.tell(&[READ_BIT])?;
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
        // So many answers are no glitch, and asking again would only trouble any neighbours.
        let error = Error::damage(
            "sent a call to each of the 126 other addresses, got an answer to each, but a unit answers only its own",
        );
        Ok(Outcome::Failed(error.with_hint("if the bus has 127 units, take one off it")))
    }

    fn tell(&mut self, bytes: &[u8]) -> Result<Exchange> {
        self.bench.tell(self.master.link(), &Char::from_bytes(bytes))
    }

    fn with_table_hint(&self, error: Error) -> Error {
        let address = self.address;
        error.with_hint(format!(
            "if its table is not ours, `multidrop isr -d {address} identify` finds the --crc"
        ))
    }
}
