//! Reads, "not ready", and the phase, which only a read shows.

use super::super::exam::{passed, skipped};
use super::transfers::Read;
use super::writes::BUSY;
use super::{PROMPT, Unit, WORKING};
use crate::Result;
use crate::checks::Outcome;
use crate::isr::Phase;
use crate::isr::codec::{self, Call, PACKET};
use crate::link::OverLink;
use crate::text::hex_pairs;

const NO_DATA: &str = "the unit has no data to read";
pub(super) const NO_MORE_DATA: &str = "the unit has too little data to read";
/// How many reads may go on waiting for the unit to be not ready, or ready again.
const MOST_READS: usize = 4;

impl Unit<'_> {
    /// A read with data for this attempt: one that another rule has used, if there is one.
    fn sample(&mut self) -> Result<Option<Read>> {
        for _ in 0..MOST_READS {
            if self.reads.len() <= self.bench.attempt {
                self.read()?;
            }
        }
        Ok(self.reads.get(self.bench.attempt).cloned())
    }

    fn judge_sample(
        &mut self,
        judge: fn(&mut Self, &Read, [u8; PACKET]) -> Result<Outcome>,
    ) -> Result<Outcome> {
        let Some(read) = self.sample()? else {
            return skipped(if self.reads.is_empty() { NO_DATA } else { NO_MORE_DATA });
        };
        let ready = self.check.ready(Call::Read(self.address));
        let rule = format_args!("a read is answered with {ready:02x}, four data bytes, CS and CRC");
        let packet = read.packet().ok_or_else(|| read.exchange.breaks(rule))?;
        judge(self, &read, packet)
    }

    pub(super) fn sends_six_bytes(&mut self) -> Result<Outcome> {
        self.judge_sample(|_, _, _| passed("a read gives four data bytes, CS and CRC"))
    }

    pub(super) fn sends_a_right_checksum(&mut self) -> Result<Outcome> {
        self.judge_sample(|unit, read, [payload @ .., checksum, _]| {
            let due = codec::checksum(unit.check.ready(Call::Read(unit.address)), &payload);
            let rule = format_args!("CS is FF xor every byte from the answer on, which is {due:02x}");
            read.exchange.require(checksum == due, rule)?;
            passed("a read's CS is right")
        })
    }

    pub(super) fn sends_a_right_crc(&mut self) -> Result<Outcome> {
        self.judge_sample(|unit, read, [payload @ .., _, _]| {
            let [_, due] = unit.check.seal(Call::Read(unit.address), &payload, Phase::Normal);
            let rule = format_args!(
                "the CRC of every byte from the answer on is {due:02x}, or {:02x} inverted",
                !due
            );
            read.exchange.require(read.phase.is_some(), rule).map_err(|error| unit.with_table_hint(error))?;
            passed("a read's CRC is right")
        })
    }

    pub(super) fn fetches_in_time(&mut self) -> Result<Outcome> {
        self.judge_sample(|unit, read, _| {
            unit.bench.judge_delay(unit.master.link(), &read.exchange, "the data", PROMPT + WORKING)
        })
    }

    /// A read that is the latest transfer, and its phase. `None` if the unit has no data.
    pub(super) fn latest_read(&mut self) -> Result<Option<(Read, Phase)>> {
        let kept = self.reads.last().filter(|read| self.just_read && read.phase.is_some()).cloned();
        if let Some(read) = kept {
            return Ok(read.phase.map(|phase| (read, phase)));
        }
        for _ in 0..MOST_READS {
            if let Some(found) = self.phased_read()? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// `None` if the unit is not ready.
    pub(super) fn phased_read(&mut self) -> Result<Option<(Read, Phase)>> {
        let read = self.read()?;
        match read.phase {
            Some(phase) => Ok(Some((read, phase))),
            None if read.has_data() => Err(read.exchange.breaks("a read ends with a right CRC")),
            None => Ok(None),
        }
    }

    /// Reads again, and compares the phase with that of `first`.
    fn judge_next(&mut self, (first, before): (Read, Phase), rule: &str) -> Result<Outcome> {
        let Some((second, after)) = self.phased_read()? else { return skipped(NO_MORE_DATA) };
        second.exchange.require(after != before, same_polarity(&first, rule))?;
        passed(rule)
    }

    pub(super) fn alternates(&mut self) -> Result<Outcome> {
        let Some(first) = self.latest_read()? else { return skipped(NO_MORE_DATA) };
        self.judge_next(first, "each read flips the polarity of the CRC")
    }

    pub(super) fn keeps_its_phase(&mut self) -> Result<Outcome> {
        if self.is_busy {
            return skipped(BUSY);
        }
        let Some(first) = self.latest_read()? else { return skipped(NO_MORE_DATA) };
        let probe = self.probe()?;
        probe.require_answer()?;
        if self.is_busy {
            return skipped(BUSY);
        }
        self.judge_next(first, "a rejected write between two reads does not count for the polarity")
    }

    pub(super) fn declines_with_one_byte(&mut self) -> Result<Outcome> {
        const DETAIL: &str = "\"not ready\" is the inverted answer, and nothing else";
        for _ in 0..MOST_READS {
            let read = self.read()?;
            if !read.has_data() {
                let due = !self.check.ready(Call::Read(self.address));
                let rule = format_args!("a unit with nothing to read answers {due:02x}, and nothing else");
                return read.exchange.require(read.is_declined(), rule).and(passed(DETAIL));
            }
        }
        if self.has_declined { passed(DETAIL) } else { skipped("the unit was always ready") }
    }

    /// With an odd number of "not ready" between them, two reads have the same polarity.
    pub(super) fn flips_when_not_ready(&mut self) -> Result<Outcome> {
        const RULE: &str = "\"not ready\" flips the polarity as a read does";
        const UNSEEN: &str = "the unit was never not ready between two reads";
        if !self.has_declined {
            return skipped(UNSEEN);
        }
        let Some((mut first, mut before)) = self.latest_read()? else { return skipped(NO_MORE_DATA) };
        let mut declined = 0;
        if self.is_busy {
            self.probe()?.require_answer()?;
            declined += usize::from(self.is_busy);
        }
        for _ in 0..2 * MOST_READS {
            match self.phased_read()? {
                None => declined += 1,
                Some((second, after)) if declined % 2 == 1 => {
                    let earlier = hex_pairs(&first.exchange.bytes());
                    let rule = format_args!(
                        "after the read {earlier} and {declined} \"not ready\" the polarity is the same again, since {RULE}"
                    );
                    return second.exchange.require(after == before, rule).and(passed(RULE));
                }
                Some(next) => ((first, before), declined) = (next, 0),
            }
        }
        skipped(UNSEEN)
    }
}

fn same_polarity(first: &Read, rule: &str) -> String {
    let earlier = hex_pairs(&first.exchange.bytes());
    format!("its CRC has the same polarity as in the read before, {earlier}, and {rule}")
}
