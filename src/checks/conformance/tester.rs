//! Raw exchanges with the node under test: what was sent, everything that came back, and when.

use std::fmt;
use std::fmt::Display;
use std::time::Duration;

use super::limits::{LONGEST_HOLD, PortLimits, Timing};
use crate::checks::finding::{Outcome, passed, skipped};
use crate::line::{Char, Instant};
use crate::link::{FIFO_TRIGGER, Link};
use crate::runtime::Notes;
use crate::text::duration;
use crate::{Error, Result};

/// Extra time for an answer that is due, so that a busy host does not make a good node fail.
const GRACE: Duration = Duration::from_millis(500);
/// The shortest time for which we listen for an answer that must not come.
const SHORTEST_SILENCE: Duration = Duration::from_millis(100);
/// More characters than any answer has, so that a babbling node cannot keep us listening.
const MOST_CHARS: usize = 40;
/// How many stray 00 or FF bytes a turnaround of the bus may add.
pub(super) const MOST_STRAYS: usize = 2;

/// How much of an answer has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Unfinished,
    /// The answer is whole. We listen a little longer, to see that nothing follows it.
    Finished,
    /// The node is waiting for us to send more.
    OurTurn,
}

impl Progress {
    pub fn finished_if(finished: bool) -> Self {
        if finished { Self::Finished } else { Self::Unfinished }
    }

    /// For an answer of one character.
    pub fn of_anything(came: &[u8]) -> Self {
        Self::finished_if(!Char::could_all_be_glitches(came))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Exchange {
    pub sent: Vec<Char>,
    /// What came back, without our own echo.
    pub came: Vec<Char>,
    /// How much longer the answer took than its characters need on the wire. The node's true delay is at most
    /// this, since a port can only add to it.
    delay: Duration,
}

impl Exchange {
    pub fn bytes(&self) -> Vec<u8> {
        Char::to_bytes(&self.came)
    }

    pub fn is_silent(&self) -> bool {
        Char::could_all_be_glitches(&self.bytes())
    }

    pub fn breaks(&self, rule: impl Display) -> Error {
        Error::damage(format!("{self}, but {rule}"))
    }

    pub fn require(&self, holds: bool, rule: impl Display) -> Result<()> {
        if holds { Ok(()) } else { Err(self.breaks(rule)) }
    }
}

impl Display for Exchange {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let came = if self.came.is_empty() { "nothing".to_owned() } else { Char::show(&self.came) };
        write!(f, "sent {}, got {came}", Char::show(&self.sent))
    }
}

/// The times that a protocol lays down.
#[derive(Clone, Copy)]
pub(super) struct Times {
    /// The quiet that a master leaves before it sends.
    pub gap: Duration,
    /// The longest that a node may take over any answer.
    pub allowance: Duration,
}

pub(super) struct Tester {
    pub limits: PortLimits,
    times: Times,
    /// The names of the rules that the node has failed so far.
    pub failed: Vec<&'static str>,
    /// Which case of the current rule is being tried, and how often that case has been tried before.
    pub case: usize,
    pub attempt: usize,
    slowest: Duration,
    /// The notes that tell a master, in this process or the next, until when a late answer may still arrive.
    late_answers: Option<Notes>,
}

impl Tester {
    pub fn new(limits: &PortLimits, times: Times, late_answers: Option<Notes>) -> Self {
        let (limits, failed) = (limits.clone(), Vec::new());
        Self { limits, times, failed, case: 0, attempt: 0, slowest: Duration::ZERO, late_answers }
    }

    pub fn has_failed(&self, rule: &str) -> bool {
        self.failed.contains(&rule)
    }

    /// Sends characters that the node must answer, and collects the answer.
    pub fn ask(
        &mut self,
        link: &mut Link,
        sent: &[Char],
        progress: &dyn Fn(&[u8]) -> Progress,
    ) -> Result<Exchange> {
        let patience = self.patience(link);
        let earlier_deadline =
            self.late_answers.as_ref().map(|notes| notes.deadline(link.now())).unwrap_or_default();
        self.expect_late_answer(
            earlier_deadline.max(link.now() + link.time_of(sent.len()) + patience + GRACE),
        );
        let exchange = self.exchange(link, sent, patience, progress)?;
        if progress(&exchange.bytes()) != Progress::Unfinished {
            self.slowest = self.slowest.max(exchange.delay);
            self.expect_late_answer(earlier_deadline);
            link.answered();
        }
        Ok(exchange)
    }

    /// Sends characters that the node must not answer, and collects whatever comes.
    pub fn send_unanswered(&mut self, link: &mut Link, sent: &[Char]) -> Result<Exchange> {
        let patience = self.silence(link);
        self.exchange(link, sent, patience, &Progress::of_anything)
    }

    /// Waits until the rest of a failed exchange has passed.
    pub fn settle(&mut self, link: &mut Link) -> Result<()> {
        link.wait_for_quiet(self.silence(link))?;
        // A damaged echo may have made the link conclude that the port does not echo.
        link.forget_echo();
        Ok(())
    }

    /// How long to listen before concluding that no answer is coming: over twice the node's slowest answer.
    /// The time grows with each attempt, in case a slow port has shortened the pause that the node sees.
    fn silence(&self, link: &Link) -> Duration {
        let usual = (self.times.allowance + link.delivery_lag()).max(SHORTEST_SILENCE) + 2 * self.slowest;
        (usual * (1 + self.attempt as u32)).min(self.patience(link))
    }

    fn patience(&self, link: &Link) -> Duration {
        link.patience(self.times.allowance).max(self.times.allowance + link.delivery_lag()) + GRACE
    }

    fn expect_late_answer(&mut self, until: Instant) {
        if let Some(notes) = &mut self.late_answers {
            notes.set_deadline(until);
        }
    }

    fn exchange(
        &mut self,
        link: &mut Link,
        sent: &[Char],
        patience: Duration,
        progress: &dyn Fn(&[u8]) -> Progress,
    ) -> Result<Exchange> {
        // The gap grows with each attempt: to a node in an overloaded emulator, a pause seems shorter than it
        // is.
        link.wait_for_quiet(self.times.gap * (1 + 10 * self.attempt as u32))?;
        link.send(sent)?;
        let sent_until = link.last_activity();
        let (mut came, mut state) = (Vec::new(), Progress::Unfinished);
        let (mut heard_at, mut due_at) = (sent_until, sent_until);
        while came.len() < MOST_CHARS {
            let deadline = match state {
                Progress::Unfinished => heard_at + patience + link.time_of(FIFO_TRIGGER),
                Progress::Finished => link.last_activity() + link.delivery_lag() + link.time_of(1),
                Progress::OurTurn => break,
            };
            let Some(c) = link.receive(deadline)? else { break };
            came.push(c);
            if state == Progress::Unfinished {
                (heard_at, due_at) = (link.now(), sent_until + link.time_of(came.len()));
                state = progress(&Char::to_bytes(&came));
            }
        }
        if state != Progress::Unfinished && due_at - heard_at > link.time_of(2) {
            self.limits.timing = match self.limits.timing {
                Timing::Approximate => Timing::Hidden(
                    "this port is faster than a wire, so it has no timing of its own",
                    LONGEST_HOLD,
                ),
                timing => timing,
            };
        }
        Ok(Exchange { sent: sent.to_vec(), came, delay: heard_at - due_at })
    }

    /// Judges whether the answer in `exchange`, which messages call `what`, came within `limit`.
    pub fn judge_delay(
        &self,
        link: &Link,
        exchange: &Exchange,
        what: &str,
        limit: Duration,
    ) -> Result<Outcome> {
        let (took, allowed) = (duration::show(exchange.delay), duration::show(limit));
        let uncertainty = match self.limits.timing {
            Timing::Exact => Duration::ZERO,
            Timing::Approximate => link.delivery_lag(),
            Timing::Hidden(_, hold) if exchange.delay > limit + link.delivery_lag() + hold => hold,
            Timing::Hidden(reason, _) => {
                let is_timely = exchange.delay <= link.patience(limit);
                let advice =
                    if is_timely { "" } else { ", for which other commands need a longer --timeout" };
                return skipped(format!("{reason}; {what} reached us after {took}{advice}"));
            }
        };
        if exchange.delay <= limit {
            return passed(format!("{what} came after {took}, of the {allowed} allowed"));
        }
        if exchange.delay <= limit + uncertainty {
            return skipped(format!("{what} reached us after {took}, but the UART may have held it back"));
        }
        Err(Error::damage(format!("{exchange} after {took}, but {what} is due within {allowed}")))
    }
}
