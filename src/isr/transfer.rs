//! The steps of one transfer on the wire. Nothing here repeats or remembers.

use std::time::Duration;

use super::codec::{Address, Call, Check, CheckError, PACKET, Payload, Phase, Purge, READ_BIT, REJECTION};
use crate::line::Char;
use crate::link::{FIFO_TRIGGER, Link};
use crate::text::hex_pairs;
use crate::{Error, ErrorKind, Result};

/// How late a unit may send any character.
pub(crate) const PROMPT: Duration = Duration::from_millis(1);
/// How late a unit may be where it fetches or stores data.
pub(crate) const WORKING: Duration = Duration::from_millis(1 + 10);
const MOST_STRAYS: usize = 2;

/// Why a transfer failed: the specification's four errors, the unit's rejection, and the link's own.
#[derive(Debug)]
pub(super) enum Fault {
    CutShort,
    WrongAnswer(u8),
    BadCheck(CheckError),
    WrongPhase,
    Rejected,
    Link(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Link(error)
    }
}

impl Fault {
    pub fn into_error(self, call: Call, check: &Check, link: &Link) -> Error {
        let unit = call.unit();
        let identify = format!("`multidrop isr -d {unit} identify` finds the unit's CRC table and style");
        let noise = "check the wiring, termination and bias";
        let error = match self {
            Self::Link(error) => return error,
            Self::CutShort => {
                Error::new(ErrorKind::Silence, format!("unit {unit} timed out in mid-transfer"))
                    .with_hint(noise)
            }
            Self::WrongAnswer(byte) => {
                let ready = check.ready(call);
                Error::damage(format!(
                    "unit {unit} answered its address with {byte:02x}, not {ready:02x} or {:02x}",
                    !ready
                ))
                .with_hint(identify)
            }
            Self::BadCheck(CheckError::Checksum) => {
                Error::damage(format!("bad checksum from unit {unit}")).with_hint(noise)
            }
            Self::BadCheck(CheckError::Crc) => {
                Error::damage(format!("bad CRC from unit {unit}, with a good checksum")).with_hint(identify)
            }
            Self::WrongPhase => Error::damage(format!("unit {unit} acknowledged in the other phase"))
                .with_hint("set the phase with --phase"),
            Self::Rejected => Error::damage(format!("unit {unit} rejected the packet with two nulls"))
                .with_hint(format!("{noise}; {identify}")),
        };
        link.with_late_release(error)
    }
}

/// Makes sure that the answer to `call` can be told from an echo and from old input.
pub(super) fn prepare(link: &mut Link, check: &Check, call: Call) -> Result<()> {
    let ready = check.ready(call);
    let like_an_echo = |byte: u8| byte == call.byte() || Char::data(byte).could_be_glitch();
    if link.echoes().is_none() && (like_an_echo(ready) || like_an_echo(!ready)) {
        learn_echo(link)?;
    }
    link.drop_input()
}

/// Sends U. Returns whether the unit is ready.
pub(super) fn call(link: &mut Link, check: &Check, call: Call) -> Result<bool, Fault> {
    let ready = check.ready(call);
    link.send_bytes(&[call.byte()])?;
    let deadline = link.answer_deadline(PROMPT, FIFO_TRIGGER);
    let mut strays = Vec::new();
    while let Some(byte) = link.receive_byte(deadline)? {
        if byte == ready || byte == !ready {
            link.answered();
            // If the two answers are 00 and FF, a glitch looks like an answer, and the true answer follows
            // it.
            let alone = byte != ready || call == Call::Write(call.unit());
            let next = if alone && Char::data(byte).could_be_glitch() {
                link.receive_byte(link.now() + PROMPT + link.time_of(2))?
            } else {
                None
            };
            return match next {
                Some(next) if next != byte => Err(Fault::WrongAnswer(next)),
                _ => Ok(byte == ready),
            };
        }
        if !Char::data(byte).could_be_glitch() || strays.len() == MOST_STRAYS {
            return Err(Fault::WrongAnswer(
                strays.first().copied().filter(|&stray| stray == 0xff).unwrap_or(byte),
            ));
        }
        strays.push(byte);
    }
    // With another table, FF may be the unit's U', and then only the spoiled purge is safe.
    if strays.contains(&0xff) {
        return Err(Fault::WrongAnswer(0xff));
    }
    Err(Fault::Link(no_answer(link, call.unit())))
}

pub(super) fn no_answer(link: &Link, unit: Address) -> Error {
    link.silence(format!("no answer from unit {unit}"))
        .with_hint("check its address, power and wiring; `multidrop isr scan` lists the units")
        .with_hint(format!("`multidrop isr -d {unit} diagnose` tries other speeds and directions"))
}

/// The rest of a read.
pub(super) fn fetch(link: &mut Link, check: &Check, call: Call) -> Result<(Payload, Phase), Fault> {
    let (opened, [.., crc]) =
        collect(link, |packet| Ok((check.open(call, packet).map_err(Fault::BadCheck)?, packet)))?;
    // If the CRC is 00 or FF, a glitch before it can pass for the CRC of the other phase. The true CRC then
    // follows.
    if Char::data(crc).could_be_glitch()
        && link.receive_byte(link.now() + PROMPT + link.time_of(2))? == Some(!crc)
    {
        return Err(Fault::BadCheck(CheckError::Crc));
    }
    Ok(opened)
}

/// The rest of a write. Returns whether the acknowledgement could also have been a rejection.
pub(super) fn deliver(
    link: &mut Link,
    check: &Check,
    call: Call,
    payload: Payload,
    phase: Phase,
) -> Result<bool, Fault> {
    let packet = check.packet(call, payload, phase);
    link.take_arrived();
    link.send_bytes(&packet)?;
    collect(link, |check_bytes| match check.verify(call, &packet, check_bytes) {
        Ok(answered) if answered == phase => Ok(check_bytes == REJECTION),
        _ if check_bytes == REJECTION => Err(Fault::Rejected),
        Ok(_) => Err(Fault::WrongPhase),
        Err(flaw) => Err(Fault::BadCheck(flaw)),
    })
}

/// Receives `N` characters that `accept` takes. A leading 00 or FF is skipped as a glitch only if `accept`
/// fails with it.
fn collect<const N: usize, T>(
    link: &mut Link,
    accept: impl Fn([u8; N]) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let deadline = link.answer_deadline(WORKING, 1 + N + MOST_STRAYS);
    let (mut heard, mut fault) = (Vec::new(), Fault::CutShort);
    while let Some(byte) = link.receive_byte(deadline)? {
        heard.push(byte);
        let Some((strays, &last)) = heard.split_last_chunk() else { continue };
        match accept(last) {
            Ok(value) => return Ok(value),
            Err(latest) => fault = latest,
        }
        if strays.len() == MOST_STRAYS || !Char::data(last[0]).could_be_glitch() {
            break;
        }
    }
    log::debug!("refused `{}`", hex_pairs(&heard));
    Err(fault)
}

/// Sends a purge and waits out the two nulls of a unit that it caught in a write. Returns what came.
pub(super) fn purge(link: &mut Link, purge: Purge) -> Result<Vec<u8>> {
    link.drop_input()?;
    link.forget_echo();
    link.send_bytes(&purge.bytes())?;
    let heard = link.gather(link.answer_deadline(WORKING, REJECTION.len()), |_| false)?;
    if heard.len() <= REJECTION.len() {
        link.answered();
    }
    Ok(heard)
}

/// Lets a broken transfer run out, and then purges.
pub(super) fn abort(link: &mut Link, kind: Purge) -> Result<AbortFindings> {
    let mut heard = link.gather(link.last_activity() + WORKING + link.delivery_lag(), |_| false)?;
    link.wait_for_quiet(link.time_of(PACKET))?;
    let late = purge(link, kind)?;
    let unit_was_waiting = late.ends_with(&REJECTION) && late.len() < PACKET - 1;
    heard.extend(late.iter().filter(|&&byte| byte != 0));
    let purge_was_disturbed = !Char::could_all_be_glitches(&late);
    Ok(AbortFindings { heard, unit_was_waiting, purge_was_disturbed })
}

/// What an abort showed about the transfer that failed.
pub(super) struct AbortFindings {
    /// What others sent, from the character that showed the fault on, late answers included.
    pub heard: Vec<u8>,
    pub unit_was_waiting: bool,
    /// Whether somebody may have talked over the purge, which can turn a null into a call to any unit.
    pub purge_was_disturbed: bool,
}

impl AbortFindings {
    /// Whether more bytes came than an answer and a glitch would explain.
    pub fn data_came(&self) -> bool {
        self.heard.len() > 2
    }

    /// Whether the unit evidently completed a transfer that moved none of our data, and so changed
    /// phase: its "not ready" came late, after a stray or with one bit wrong, or it misheard the call.
    pub fn shows_completed_transfer(&self, check: &Check, call: Call) -> bool {
        let (not_ready, other) = (!check.ready(call), check.ready(call.reversed()));
        !self.unit_was_waiting
            && match self.heard[..] {
                [only] => only == !other || (only ^ not_ready).count_ones() <= 1,
                [_, second] => second == not_ready,
                [first, ..] => first == other && call == Call::Write(call.unit()),
                [] => false,
            }
    }
}

/// Calls address 0. No unit has that address, so whatever comes back is noise.
pub(super) fn call_nobody(link: &mut Link) -> Result<Vec<u8>> {
    link.drop_input()?;
    link.send_bytes(&[READ_BIT])?;
    link.gather(link.answer_deadline(PROMPT, 1), |_| false)
}

/// Finds out whether the port echoes, by sending a purge. One character could not show that, since U' may
/// equal U.
pub(super) fn learn_echo(link: &mut Link) -> Result<()> {
    for _ in 0..3 {
        if link.echoes().is_some() {
            return Ok(());
        }
        purge(link, Purge::Spoiled)?;
    }
    link.echoes().map(drop).ok_or_else(|| {
        Error::damage("cannot tell whether the port echoes, because the line is too noisy")
            .with_hint("give --echo on or --echo off")
    })
}

/// What a unit did when called for a write and then sent a packet that it must reject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Probe {
    pub answer: u8,
    pub ready: bool,
}

/// Calls a unit for a write, and sends a packet that it must reject. This needs no table, consumes nothing
/// and stores nothing. Whether the port echoes must be known.
pub(super) fn probe(link: &mut Link, call: Call) -> Result<Option<Probe>> {
    link.drop_input()?;
    link.send_bytes(&[call.byte()])?;
    let deadline = link.answer_deadline(PROMPT, 1);
    let heard =
        link.gather(deadline, |heard| heard.last().is_some_and(|&byte| !Char::data(byte).could_be_glitch()))?;
    let Some(&answer) = heard.last() else { return Ok(None) };
    // Each kind of purge has a right checksum for one value of U', so choose the other kind for that value.
    let packet = if heard.contains(&0x7f) { Purge::Nulls } else { Purge::Spoiled };
    link.send_bytes(&packet.bytes())?;
    let verdict =
        link.gather(link.answer_deadline(WORKING, REJECTION.len()), |heard| heard.ends_with(&REJECTION))?;
    Ok(Some(Probe { answer, ready: verdict.ends_with(&REJECTION) }))
}
