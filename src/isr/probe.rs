//! Finding units without consuming or storing anything.

use std::time::Duration;

use super::Address;
use super::codec::Call;
use super::master::Master;
use super::memory::PhaseDoubt;
use super::transfer::{self, Probe};
use crate::Result;
use crate::line::Char;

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

impl Master {
    /// One step of a scan. It needs no right table, consumes no data and stores none.
    pub fn probe(&mut self, unit: Address) -> Result<Option<Presence>> {
        let ready = self.check.ready(Call::Write(unit));
        let mut tries = self.link.options().retries.unwrap_or(0);
        let mut odd_answer = None;
        loop {
            let probe = self.probe_noting_phase(unit)?;
            if let Some(probe) = probe {
                let table_fits = probe.answer == ready || probe.answer == !ready;
                let is_faint = !probe.ready && Char::data(probe.answer).could_be_glitch();
                // An answer that does not fit could be noise or the last unit's, unless it comes twice.
                if (table_fits && !is_faint) || odd_answer == Some(probe.answer.min(!probe.answer)) {
                    let found = Presence { ready: probe.ready, table_fits };
                    return Ok((table_fits || !is_faint).then_some(found));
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
        if noise.iter().all(|&byte| Char::data(byte).could_be_glitch()) { self.probe(unit) } else { Ok(None) }
    }

    pub(super) fn probe_noting_phase(&mut self, unit: Address) -> Result<Option<Probe>> {
        transfer::learn_echo(&mut self.link)?;
        let before = self.memory.before_call(unit)?;
        let began = self.link.now();
        let Some(probe) = transfer::probe(&mut self.link, Call::Write(unit))? else { return Ok(None) };
        let could_be_glitch = Char::data(probe.answer).could_be_glitch();
        if could_be_glitch && !self.line_stays_silent(self.link.now() - began)? {
            return Ok(None);
        }
        let ready = self.check.ready(Call::Write(unit));
        if probe.answer == ready {
            self.memory.set(unit, before)?;
        } else if probe.answer == !ready && !probe.ready {
            self.memory.set(unit, before.flipped())?;
        } else {
            // With another table or a damaged answer, the missing nulls are our only guide.
            if !probe.ready && !could_be_glitch {
                self.memory.set(unit, before.doubting(PhaseDoubt::LostAnswer).flipped())?;
            }
            self.doubt_whoever_answered(&[probe.answer])?;
        }
        Ok(Some(probe))
    }

    /// Strays that could fill a probe of this length would come again in twice the time.
    fn line_stays_silent(&mut self, probe_length: Duration) -> Result<bool> {
        if !transfer::call_nobody(&mut self.link)?.is_empty() {
            return Ok(false);
        }
        let until = self.link.now() + (2 * probe_length).min(LONGEST_LISTEN);
        Ok(self.link.gather(until, |heard| !heard.is_empty())?.is_empty())
    }
}
