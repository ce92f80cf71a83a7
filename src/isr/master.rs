//! Transfers with their repeats, and what each outcome means for a unit's phase.

use std::time::Duration;

use super::codec::{Call, Purge, REJECTION};
use super::memory::{Doubt, Memory, Unit};
use super::transfer::{self, Aftermath, Fault};
use super::{Address, Check, Payload, Phase};
use crate::line::{Char, Instant};
use crate::link::{Link, OverLink};
use crate::{Error, ErrorKind, Result};

const DEFAULT_RETRIES: u32 = 3;
/// The longest pause between calls to a busy unit. The first is none, and they grow from there.
const BUSY_PAUSE: Duration = Duration::from_millis(20);
const BUSY_REPUTATION: Duration = Duration::from_secs(1);

/// What a read gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// `None` if the unit was not ready.
    pub data: Option<Payload>,
    /// Whether a packet may have been lost since the last read. A unit cannot be asked for one again.
    pub gap: bool,
    /// Whether this very read saw a packet come damaged or late, so that the gap is certain.
    pub spoiled: bool,
}

/// What is known of a write that the unit acknowledged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Receipt {
    /// The right acknowledgement for this payload is `00 00`, which is also how a unit rejects one.
    pub ambiguous: bool,
    /// It was sent again after a lost acknowledgement. A unit that ignores the phase has it twice.
    pub repeated: bool,
    /// An answer on the way was damaged past recognition. If it said "not ready", a unit that checks
    /// the phase has dropped this packet as a repeat.
    pub unsure: bool,
}

impl Receipt {
    /// The doubts of both.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            ambiguous: self.ambiguous || other.ambiguous,
            repeated: self.repeated || other.repeated,
            unsure: self.unsure || other.unsure,
        }
    }
}

/// A unit that a probe found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Presence {
    /// Whether it would have taken a write.
    pub ready: bool,
    /// Whether its answer fits our CRC table.
    pub table_fits: bool,
}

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
    check: Check,
    /// The last unit to refuse a write, and until when it counts as often busy.
    often_busy: Option<(Address, Instant)>,
}

/// The failures of one transfer so far.
struct Attempts {
    call: Call,
    left: u32,
    wrong_answers: Vec<u8>,
    damage: Option<Error>,
}

impl Master {
    /// A master on `link`. On a real port it takes up the phases that the last one left.
    pub fn new(link: Link, check: Check) -> Result<Self> {
        let memory = Memory::new(link.notes("isr")?);
        Ok(Self { link, memory, check, often_busy: None })
    }

    /// Sets the phase of the next transfer with a unit.
    pub fn set_phase(&mut self, unit: Address, phase: Phase) -> Result<()> {
        self.memory.set(unit, Unit { phase, doubt: None })
    }

    /// Reads one packet, which consumes it. One in the other phase is accepted, and its phase adopted.
    pub fn read(&mut self, unit: Address) -> Result<Reading> {
        let call = Call::Read(unit);
        let mut attempts = self.attempts(call);
        // Failed attempts in which data was seen to come, and those in which it may have come unseen.
        let (mut spoiled, mut unseen) = (0, 0);
        loop {
            let before = self.memory.get(unit);
            let answer = transfer::call(&mut self.link, &self.check, call);
            let was_ready = matches!(answer, Ok(true));
            match answer.and_then(|ready| {
                ready.then(|| transfer::fetch(&mut self.link, &self.check, call)).transpose()
            }) {
                Ok(Some((data, phase))) => {
                    self.set_phase(unit, !phase)?;
                    // Two lost packets would put the phase right again.
                    return Ok(Reading {
                        data: Some(data),
                        gap: phase != before.phase || spoiled + unseen > 1,
                        spoiled: spoiled > 0,
                    });
                }
                Ok(None) => {
                    self.memory.flip(unit)?;
                    return Ok(Reading { data: None, gap: spoiled + unseen > 0, spoiled: spoiled > 0 });
                }
                Err(fault) => {
                    if !matches!(fault, Fault::Unanswered(_)) {
                        self.memory.set(unit, Unit { doubt: Some(Doubt::MissedAnswer), ..before })?;
                    }
                    let aftermath = self.recover(fault, &mut attempts).map_err(|error| {
                        if was_ready || spoiled > 0 || error.kind() == ErrorKind::Damage {
                            error.with_hint("each attempt may have consumed one of the unit's packets")
                        } else {
                            error
                        }
                    })?;
                    if was_ready || aftermath.data_came() {
                        self.memory.set(unit, Unit { doubt: Some(Doubt::MissedAnswer), ..before })?;
                        spoiled += 1;
                    } else if aftermath.shows_completed_transfer(&self.check, call) {
                        self.memory.set(unit, Unit { phase: !before.phase, ..before })?;
                    } else {
                        unseen += 1;
                    }
                }
            }
        }
    }

    /// Writes one packet, waiting up to `busy_timeout` while the unit is not ready.
    ///
    /// Fails with [`ErrorKind::Unknown`] where the unit may or may not have stored it.
    pub fn write(&mut self, unit: Address, payload: Payload, busy_timeout: Duration) -> Result<Receipt> {
        let mut unconfirmed = false;
        self.write_noting_doubt(unit, payload, busy_timeout, &mut unconfirmed).map_err(|error| {
            match error.kind() {
                ErrorKind::Unknown => error,
                _ if unconfirmed => error
                    .leaves_unknown(format_args!("unit {unit} may or may not have stored the packet"))
                    .with_hint("writing the same packet again is safe if the unit checks the phase"),
                _ => error,
            }
        })
    }

    fn write_noting_doubt(
        &mut self,
        unit: Address,
        payload: Payload,
        busy_timeout: Duration,
        unconfirmed: &mut bool,
    ) -> Result<Receipt> {
        let call = Call::Write(unit);
        let mut attempts = self.attempts(call);
        let began = self.link.now();
        let (mut answer_missed, mut unsure) = (false, false);
        // From here on, a bare `purge` knows that this unit may be caught in a write.
        self.memory.make_known(unit)?;
        loop {
            let answer = transfer::call(&mut self.link, &self.check, call);
            if matches!(answer, Ok(false)) {
                self.often_busy = Some((unit, self.link.now() + BUSY_REPUTATION));
            }
            let seen_busy = self.often_busy.is_some_and(|(busy, until)| busy == unit && until > began);
            // If the unit is busy around a missed answer, that may well have been "not ready" too.
            if seen_busy && std::mem::take(&mut answer_missed) {
                self.memory.set(unit, Unit { doubt: Some(Doubt::MissedAnswer), ..self.memory.get(unit) })?;
            }
            match answer {
                Ok(true) => {}
                Ok(false) => {
                    self.memory.flip(unit)?;
                    self.wait_while_busy(unit, self.link.now() - began, busy_timeout)?;
                    continue;
                }
                Err(fault) => {
                    let aftermath = self.recover(fault, &mut attempts)?;
                    if aftermath.shows_completed_transfer(&self.check, call) {
                        self.memory.flip(unit)?;
                    } else {
                        answer_missed |= !aftermath.unit_was_waiting;
                        unsure |= !aftermath.unit_was_waiting
                            && aftermath.heard.iter().any(|&byte| !Char::data(byte).could_be_glitch());
                    }
                    continue;
                }
            }
            let before = self.memory.get(unit);
            let may_be_dropped = before.doubt.is_some_and(|doubt| doubt != Doubt::Unconfirmed(payload));
            let doubt = if may_be_dropped { Doubt::MissedAnswer } else { Doubt::Unconfirmed(payload) };
            self.memory.set(unit, Unit { doubt: Some(doubt), ..before })?;
            let repeated = std::mem::replace(unconfirmed, true);
            match transfer::deliver(&mut self.link, &self.check, call, payload, before.phase) {
                Ok(ambiguous) => {
                    self.set_phase(unit, !before.phase)?;
                    return if may_be_dropped {
                        Err(possibly_dropped(unit))
                    } else {
                        Ok(Receipt { ambiguous, repeated, unsure })
                    };
                }
                Err(fault) => {
                    let rejected = matches!(fault, Fault::Rejected);
                    let aftermath = self.recover(fault, &mut attempts);
                    // The purge may complete a packet that lacked a byte, and the unit then rejects that.
                    let nulls_acknowledge =
                        self.check.seal(call, &self.check.packet(call, payload, before.phase), before.phase)
                            == REJECTION;
                    if rejected
                        || (aftermath.as_ref().is_ok_and(|aftermath| aftermath.unit_was_waiting)
                            && !nulls_acknowledge)
                    {
                        *unconfirmed = repeated;
                        self.memory.set(unit, before)?;
                    }
                    aftermath?;
                }
            }
        }
    }

    pub(super) fn wait_while_busy(&mut self, unit: Address, waited: Duration, limit: Duration) -> Result<()> {
        if waited >= limit {
            return Err(Error::new(ErrorKind::NotReady, format!("unit {unit} is not ready"))
                .with_hint("it is busy or its buffer is full; try again later"));
        }
        self.link.stop().check()?;
        self.link.pause((waited / 16).min(BUSY_PAUSE))
    }

    /// One step of a scan. It needs no right table, consumes no data and stores none.
    pub fn probe(&mut self, unit: Address) -> Result<Option<Presence>> {
        let ready = self.check.ready(Call::Write(unit));
        let fits = |answer| answer == ready || answer == !ready;
        let mut tries = self.link.options().retries.unwrap_or(0);
        let mut odd_answer = None;
        loop {
            let probe = self.probe_noting_phase(unit)?;
            match probe {
                // An answer that does not fit could be noise or the last unit's, unless it comes twice.
                Some(probe)
                    if (fits(probe.answer) && (probe.ready || !matches!(probe.answer, 0 | 0xff)))
                        || odd_answer == Some(probe.answer.min(!probe.answer)) =>
                {
                    if !probe.ready && matches!(probe.answer, 0 | 0xff) && !fits(probe.answer) {
                        return Ok(None);
                    }
                    return Ok(Some(Presence { ready: probe.ready, table_fits: fits(probe.answer) }));
                }
                Some(_) if odd_answer.is_none() => tries += 1,
                _ if tries == 0 => return Ok(None),
                _ => tries -= 1,
            }
            odd_answer = probe.map(|probe| probe.answer.min(!probe.answer)).or(odd_answer);
        }
    }

    pub(super) fn probe_noting_phase(&mut self, unit: Address) -> Result<Option<transfer::Probe>> {
        let probe = transfer::probe(&mut self.link, Call::Write(unit))?;
        let ready = self.check.ready(Call::Write(unit));
        // Neither a ready unit whose nulls were lost nor a glitch has completed a transfer.
        if probe.is_some_and(|probe| {
            !probe.ready
                && probe.answer != ready
                && (probe.answer == !ready || !matches!(probe.answer, 0 | 0xff))
        }) {
            self.memory.flip(unit)?;
        }
        Ok(probe)
    }

    /// Ends whatever transfer any unit is caught in. To one address, six nulls are a valid write;
    /// it is spared if it is among `suspects`, or has been called on this port.
    pub fn purge(&mut self, suspects: &[Address]) -> Result<()> {
        let risky = suspects
            .iter()
            .copied()
            .chain(self.memory.known())
            .any(|unit| self.check.ready(Call::Write(unit)) == 0xff);
        transfer::purge(&mut self.link, if risky { Purge::Spoiled } else { Purge::Nulls }).map(drop)
    }

    fn attempts(&self, call: Call) -> Attempts {
        Attempts {
            call,
            left: self.link.options().retries.unwrap_or(DEFAULT_RETRIES),
            wrong_answers: Vec::new(),
            damage: None,
        }
    }

    /// Purges after a fault, and fails if no attempt is left.
    fn recover(&mut self, fault: Fault, attempts: &mut Attempts) -> Result<Aftermath> {
        let unit = attempts.call.unit();
        let wrong_answer = if let Fault::WrongAnswer(byte) = fault { Some(byte) } else { None };
        attempts.wrong_answers.extend(wrong_answer);
        let risky = self.check.ready(Call::Write(unit)) == 0xff || attempts.wrong_answers.contains(&0xff);
        let error = fault.into_error(attempts.call, &self.check);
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
        if attempts.left > 0 {
            log::info!("{error}; purged, trying again");
            attempts.left -= 1;
            if error.kind() != ErrorKind::Silence {
                attempts.damage = Some(error);
            }
            return Ok(aftermath);
        }
        Err(match attempts.wrong_answers[..] {
            [.., one, other] if one == other || one == !other => {
                Error::damage(format!("unit {unit} keeps answering its address with {other:02x}: its CRC table is probably different from ours"))
                    .with_hint(format!("`multidrop isr -d {unit} identify` works out the --crc to use"))
            }
            _ if error.kind() == ErrorKind::Silence => attempts.damage.take().unwrap_or(error),
            _ => error,
        })
    }
}

fn possibly_dropped(unit: Address) -> Error {
    Error::new(
        ErrorKind::Unknown,
        format!("unit {unit} acknowledged the packet, but may have dropped it as a repeat"),
    )
    .with_hint(
        "an earlier fault left its phase in doubt; the phases agree again now, so check what the unit holds",
    )
}

impl OverLink for Master {
    fn link(&mut self) -> &mut Link {
        &mut self.link
    }
}
