//! What reads, writes and probes share: calling a unit, and recovering from a fault.

use std::time::Duration;

use super::codec::{Call, Purge};
use super::memory::{Memory, PhaseDoubt, Unit};
use super::transfer::{self, Aftermath, Fault};
use super::{Address, Check, Phase};
use crate::line::Instant;
use crate::link::{Link, OverLink, Speaker, Topic};
use crate::{Error, ErrorKind, Result};

const DEFAULT_RETRIES: u32 = 3;
/// The longest pause between calls to a busy unit. The first is none, and they grow from there.
const BUSY_PAUSE: Duration = Duration::from_millis(20);

/// The ISR master.
///
/// ```
/// use multidrop::isr::{Address, Check, Master};
/// use multidrop::link::{Link, Options};
/// use multidrop::{Protocol, sim::Scenario};
///
/// let link = Link::new(Scenario::built_in(Protocol::Isr)?.line(), Options::default());
/// let reading = Master::new(link, Check::default())?.read(Address::try_from(12)?)?;
/// assert_eq!(reading.data, Some([1, 2, 3, 4]));
/// # Ok::<(), multidrop::Error>(())
/// ```
pub struct Master {
    pub(super) link: Link,
    pub(super) memory: Memory,
    pub(super) check: Check,
    /// The last unit to refuse a write, and until when it counts as often busy.
    pub(super) often_busy: Option<(Address, Instant)>,
}

/// The attempts at one transfer so far.
pub(super) struct Attempts {
    pub call: Call,
    /// Whether the call has gone out at all.
    pub has_called: bool,
    left: u32,
    wrong_answers: Vec<u8>,
    damage: Option<Error>,
}

impl Attempts {
    /// Counts a failed attempt, and fails if it was the last.
    pub fn spend(&mut self, link: &mut Link, error: Error) -> Result<()> {
        if self.left > 0 {
            link.note_retry(&error);
            self.left -= 1;
            if error.kind() != ErrorKind::Silence {
                self.damage = Some(error);
            }
            return Ok(());
        }
        // Damage shows that the unit is there, which says more than a later silence.
        Err(self.damage.take().filter(|_| error.kind() == ErrorKind::Silence).unwrap_or(error))
    }
}

impl Master {
    /// A master on `link`. On a real port it takes up the phases that the last one left.
    pub fn new(link: Link, check: Check) -> Result<Self> {
        let mut memory = Memory::new(link.notes(Topic::IsrPhases)?);
        if link.note_speaker(Speaker::Isr) {
            memory.doubt_all(PhaseDoubt::OtherTraffic)?;
        }
        Ok(Self { link, memory, check, often_busy: None })
    }

    /// Sets the phase of the next transfer with a unit, which ends any doubt about it.
    pub fn set_phase(&mut self, unit: Address, phase: Phase) -> Result<()> {
        self.memory.set(unit, Unit::sure(phase))
    }

    /// Ends whatever transfer any unit is caught in. To one address, six nulls are a valid write;
    /// it is spared if it is among `suspects`, or has been called on this port.
    pub fn purge(&mut self, suspects: &[Address]) -> Result<()> {
        let risky = suspects.iter().copied().chain(self.memory.known()).any(|unit| self.takes_nulls(unit));
        let heard = transfer::purge(&mut self.link, if risky { Purge::Spoiled } else { Purge::Nulls })?;
        self.doubt_whoever_answered(&heard)
    }

    fn takes_nulls(&self, unit: Address) -> bool {
        self.check.ready(Call::Write(unit)) == 0xff
    }

    pub(super) fn attempts(&self, call: Call) -> Attempts {
        let left = self.link.options().retries.unwrap_or(DEFAULT_RETRIES);
        Attempts { call, has_called: false, left, wrong_answers: Vec::new(), damage: None }
    }

    /// Returns whether the unit is ready. Its phase is left in doubt, for the caller to settle.
    pub(super) fn call(&mut self, attempts: &mut Attempts) -> Result<bool, Fault> {
        transfer::prepare(&mut self.link, &self.check, attempts.call)?;
        self.memory.before_call(attempts.call.unit())?;
        attempts.has_called = true;
        transfer::call(&mut self.link, &self.check, attempts.call)
    }

    /// Purges after a fault. Returns it as an error, with what the purge showed.
    pub(super) fn abort(&mut self, fault: Fault, attempts: &mut Attempts) -> Result<(Error, Aftermath)> {
        let wrong_answer = if let Fault::WrongAnswer(byte) = fault { Some(byte) } else { None };
        attempts.wrong_answers.extend(wrong_answer);
        let risky = self.takes_nulls(attempts.call.unit()) || attempts.wrong_answers.contains(&0xff);
        let error = match (&fault, &attempts.wrong_answers[..]) {
            (Fault::WrongAnswer(_), &[.., one, other]) if one == other || one == !other => {
                self.link.with_late_release(another_table(attempts.call.unit(), other))
            }
            _ => fault.into_error(attempts.call, &self.check, &self.link),
        };
        if !error.is_wire_fault() {
            return Err(error);
        }
        let echo_was_known = self.link.echoes().is_some();
        let mut aftermath =
            transfer::abort(&mut self.link, if risky { Purge::Spoiled } else { Purge::Nulls })?;
        aftermath.heard.splice(..0, wrong_answer);
        if error.kind() == ErrorKind::Collision || (!echo_was_known && self.link.echoes() == Some(true)) {
            // That was our own call, damaged.
            aftermath.heard.drain(..aftermath.heard.len().min(1));
        }
        self.doubt_whoever_answered(&aftermath.heard)?;
        if aftermath.purge_was_disturbed {
            self.doubt_every_phase()?;
        }
        Ok((error, aftermath))
    }

    /// For when noise may have called any unit.
    pub(crate) fn doubt_every_phase(&mut self) -> Result<()> {
        self.memory.doubt_all(PhaseDoubt::LostAnswer)
    }

    /// A damaged character can call another unit, whose answer then changes its phase.
    pub(super) fn doubt_whoever_answered(&mut self, heard: &[u8]) -> Result<()> {
        // An answer comes first, or behind a stray.
        let start = &heard[..heard.len().min(2)];
        let has_answered = |&unit: &Address| {
            let (read, write) = (self.check.ready(Call::Read(unit)), self.check.ready(Call::Write(unit)));
            start.iter().any(|&byte| byte != 0 && [read, !read, !write].contains(&byte))
        };
        for unit in self.memory.known().filter(has_answered).collect::<Vec<_>>() {
            self.memory.doubt(unit, PhaseDoubt::LostAnswer)?;
        }
        Ok(())
    }

    pub(super) fn wait_while_busy(&mut self, unit: Address, waited: Duration, limit: Duration) -> Result<()> {
        if waited >= limit {
            return Err(Error::new(ErrorKind::NotReady, format!("unit {unit} is not ready"))
                .with_hint("it is busy or its buffer is full; try again later"));
        }
        self.link.stop().check()?;
        self.link.pause((waited / 16).min(BUSY_PAUSE))
    }
}

fn another_table(unit: Address, answer: u8) -> Error {
    Error::damage(format!(
        "unit {unit} keeps answering its address with {answer:02x}: \
         its CRC table is probably different from ours"
    ))
    .with_hint(format!("`multidrop isr -d {unit} identify` works out the --crc to use"))
}

impl OverLink for Master {
    fn link(&mut self) -> &mut Link {
        &mut self.link
    }
}
