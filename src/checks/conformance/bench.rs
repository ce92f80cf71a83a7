//! Single exchanges, with everything that came back and when.

use std::fmt::{self, Display};
use std::time::Duration;

use super::exam::{passed, skipped};
use super::sight::{LONGEST_HOLD, Sight, Timing};
use crate::checks::Outcome;
use crate::line::{Char, Instant};
use crate::link::{FIFO_TRIGGER, Link, Notes};
use crate::text::duration;
use crate::{Error, Result};

/// How much longer than the timeout we wait for an answer that is due, since a busy machine is no flaw.
const GRACE: Duration = Duration::from_millis(500);
/// The least that we listen for an answer that must not come.
const SHORTEST_SILENCE: Duration = Duration::from_millis(100);
/// More than any answer, so that a babbling node cannot keep us listening.
const MOST_CHARS: usize = 40;
/// How many stray 00 or FF a turnaround of the bus may add.
pub(super) const MOST_STRAYS: usize = 2;

/// How far an answer has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Unfinished,
    /// Nothing more should come, which we listen for.
    Finished,
    /// The node is waiting for us.
    OurTurn,
}

impl Progress {
    pub fn finished_if(finished: bool) -> Self {
        if finished { Self::Finished } else { Self::Unfinished }
    }

    /// For an answer that is finished with its first character.
    pub fn of_anything(came: &[u8]) -> Self {
        Self::finished_if(!only_strays(came))
    }
}

pub(super) fn only_strays(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| Char::data(byte).could_be_glitch())
}

#[derive(Clone, Debug)]
pub(super) struct Exchange {
    pub sent: Vec<Char>,
    /// Without our own echo.
    pub came: Vec<Char>,
    /// How long the answer took beyond its time on the wire. The port can only have added to this.
    delay: Duration,
}

impl Exchange {
    pub fn bytes(&self) -> Vec<u8> {
        Char::to_bytes(&self.came)
    }

    pub fn is_silent(&self) -> bool {
        only_strays(&self.bytes())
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

/// A protocol's times.
#[derive(Clone, Copy)]
pub(super) struct Times {
    /// The quiet that a master leaves before it sends.
    pub gap: Duration,
    /// The longest that a node may take over any answer.
    pub allowance: Duration,
}

pub(super) struct Bench {
    pub sight: Sight,
    times: Times,
    /// The rules that the node has broken so far.
    pub failed: Vec<&'static str>,
    /// Which form of the present rule is being tried, and how often it has been before.
    pub case: usize,
    pub attempt: usize,
    slowest: Duration,
    /// Until when a master, in this process or the next, must expect an answer that we did not get.
    overdue: Option<Notes>,
}

impl Bench {
    pub fn new(sight: &Sight, times: Times, overdue: Option<Notes>) -> Self {
        let (sight, failed) = (sight.clone(), Vec::new());
        Self { sight, times, failed, case: 0, attempt: 0, slowest: Duration::ZERO, overdue }
    }

    pub fn has_failed(&self, rule: &str) -> bool {
        self.failed.contains(&rule)
    }

    /// Sends what the node must answer.
    pub fn ask(
        &mut self,
        link: &mut Link,
        sent: &[Char],
        progress: &dyn Fn(&[u8]) -> Progress,
    ) -> Result<Exchange> {
        let patience = self.patience(link);
        let owed_before = self.overdue.as_ref().map(|notes| notes.deadline(link.now())).unwrap_or_default();
        self.note_overdue(owed_before.max(link.now() + link.time_of(sent.len()) + patience + GRACE));
        let exchange = self.exchange(link, sent, patience, progress)?;
        if progress(&exchange.bytes()) != Progress::Unfinished {
            self.slowest = self.slowest.max(exchange.delay);
            self.note_overdue(owed_before);
            link.answered();
        }
        Ok(exchange)
    }

    /// Sends what the node must not answer.
    pub fn tell(&mut self, link: &mut Link, sent: &[Char]) -> Result<Exchange> {
        let patience = self.silence(link);
        self.exchange(link, sent, patience, &Progress::of_anything)
    }

    /// Lets the rest of a failed exchange pass.
    pub fn settle(&mut self, link: &mut Link) -> Result<()> {
        link.wait_for_quiet(self.silence(link))?;
        // A damaged echo may have taught the link that there is none.
        link.forget_echo();
        Ok(())
    }

    /// How long it takes to be sure that no answer is coming: over twice what the node has ever taken. It
    /// grows with each attempt, in case a slow port had closed up the pause that it leaves.
    fn silence(&self, link: &Link) -> Duration {
        let usual = (self.times.allowance + link.delivery_lag()).max(SHORTEST_SILENCE) + 2 * self.slowest;
        (usual * (1 + self.attempt as u32)).min(self.patience(link))
    }

    fn patience(&self, link: &Link) -> Duration {
        link.patience(self.times.allowance).max(self.times.allowance + link.delivery_lag()) + GRACE
    }

    fn note_overdue(&mut self, until: Instant) {
        if let Some(notes) = &mut self.overdue {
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
        // A node on a starved emulator feels a pause as shorter than it is.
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
            self.sight.timing = match self.sight.timing {
                Timing::Blurred => Timing::Hidden(
                    "this port is faster than a wire, so it has no timing of its own",
                    LONGEST_HOLD,
                ),
                timing => timing,
            };
        }
        Ok(Exchange { sent: sent.to_vec(), came, delay: heard_at - due_at })
    }

    /// Whether `what`, the end of this exchange, came within `limit`.
    pub fn judge_delay(
        &self,
        link: &Link,
        exchange: &Exchange,
        what: &str,
        limit: Duration,
    ) -> Result<Outcome> {
        let (took, allowed) = (duration::show(exchange.delay), duration::show(limit));
        let blur = match self.sight.timing {
            Timing::Exact => Duration::ZERO,
            Timing::Blurred => link.delivery_lag(),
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
        if exchange.delay <= limit + blur {
            return skipped(format!("{what} reached us after {took}, but the UART may have held it back"));
        }
        Err(Error::damage(format!("{exchange} after {took}, but {what} is due within {allowed}")))
    }
}
