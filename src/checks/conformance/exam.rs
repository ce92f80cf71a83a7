//! Running a table of rules on a node, so that a glitch is not taken for a flaw.

use super::bench::Bench;
use crate::checks::{Outcome, Results};
use crate::link::Link;
use crate::{Protocol, Result};

/// The first row of every table.
const PRESENT: &str = "present";
/// How often a broken rule is tried again, unless the user says.
const RETRIES: u32 = 3;

/// One attempt at a rule. An error that blames the wire is tried again, and any other ends the exam. An
/// outcome of `Failed` is final, for what no glitch could cause.
pub(super) type Trial<N> = fn(&mut N) -> Result<Outcome>;

pub(super) struct Rule<N> {
    name: &'static str,
    /// Earlier rules without which this one cannot be judged, so that a flaw fails only its own row.
    rests_on: &'static [&'static str],
    /// How many forms the trial has. Each must hold, and the last one words the row.
    cases: usize,
    trial: Trial<N>,
}

impl<N> Rule<N> {
    pub fn new(name: &'static str, trial: Trial<N>) -> Self {
        Self { name, rests_on: &[], cases: 1, trial }
    }

    /// The rule that the node answers at all. Nothing more is tried if it does not.
    pub fn presence(trial: Trial<N>) -> Self {
        Self::new(PRESENT, trial)
    }

    pub fn resting_on(self, rests_on: &'static [&'static str]) -> Self {
        Self { rests_on, ..self }
    }

    pub fn in_cases(self, cases: usize) -> Self {
        Self { cases, ..self }
    }
}

/// A node under examination.
pub(super) trait Candidate {
    const PROTOCOL: Protocol;

    fn parts(&mut self) -> (&mut Bench, &mut Link);

    /// Ends whatever a failed trial left half done. Returns whether the node still answers.
    fn recover(&mut self) -> Result<bool>;
}

pub(super) fn passed(detail: impl Into<String>) -> Result<Outcome> {
    Ok(Outcome::Passed(detail.into()))
}

pub(super) fn skipped(reason: impl Into<String>) -> Result<Outcome> {
    Ok(Outcome::Skipped(reason.into()))
}

pub(super) fn run<N: Candidate>(node: &mut N, rules: &[Rule<N>], results: &mut Results) -> Result<()> {
    // Each rule that is in doubt, with the failure that made it so.
    let mut doubted: Vec<(&str, &str)> = Vec::new();
    let mut is_gone = false;
    for rule in rules {
        let cause = doubted.iter().find(|(name, _)| rule.rests_on.contains(name)).map(|&(_, cause)| cause);
        let mut outcome = match cause {
            _ if is_gone => Outcome::Skipped("the node does not answer".to_owned()),
            Some(cause) => {
                doubted.push((rule.name, cause));
                Outcome::Skipped(format!("it cannot be judged while `{cause}` fails"))
            }
            None => judge(node, rule)?,
        };
        if let Outcome::Failed(error) = &mut outcome {
            doubted.push((rule.name, rule.name));
            node.parts().0.failed.push(rule.name);
            is_gone = rule.name == PRESENT || !(recover(node)? || recover(node)?);
            if is_gone && rule.name != PRESENT {
                *error = error.clone().and("the node has not answered since");
            }
        }
        results.note(Some(N::PROTOCOL), rule.name, outcome)?;
    }
    Ok(())
}

fn judge<N: Candidate>(node: &mut N, rule: &Rule<N>) -> Result<Outcome> {
    let mut case = 0;
    loop {
        let outcome = judge_case(node, rule, case)?;
        case += 1;
        if case == rule.cases || !matches!(outcome, Outcome::Passed(_)) {
            return Ok(outcome);
        }
    }
}

/// A rule is broken if every retry is used up. After a failure it takes two passes running to clear the
/// node, so that one which fails every other time is not let off.
fn judge_case<N: Candidate>(node: &mut N, rule: &Rule<N>, case: usize) -> Result<Outcome> {
    let retries = node.parts().1.options().retries.unwrap_or(RETRIES);
    let (mut last_failure, mut failures, mut owed_passes) = (None, 0, 1);
    let mut attempt = 0;
    loop {
        let (bench, link) = node.parts();
        link.stop().check()?;
        (bench.case, bench.attempt) = (case, attempt);
        attempt += 1;
        match ((rule.trial)(node), last_failure.take()) {
            (Err(error), _) if !error.is_wire_fault() => return Err(error),
            (Err(error), _) if failures == retries => return Ok(Outcome::Failed(error)),
            (Err(error), _) => {
                log::info!("{}: {error}; trying again", rule.name);
                (last_failure, failures, owed_passes) = (Some(error), failures + 1, 2);
                recover(node)?;
            }
            (Ok(Outcome::Passed(_)), earlier) if owed_passes > 1 => {
                (last_failure, owed_passes) = (earlier, 1)
            }
            (Ok(Outcome::Skipped(reason)), Some(error)) => {
                return skipped(format!("{reason}, so this may have been a glitch: {error}"));
            }
            (Ok(outcome), Some(error)) if rule.name != PRESENT => {
                log::warn!("{}: taken for a glitch, as it passed when tried again: {error}", rule.name);
                return Ok(outcome);
            }
            (Ok(outcome), _) => return Ok(outcome),
        }
    }
}

fn recover<N: Candidate>(node: &mut N) -> Result<bool> {
    let (bench, link) = node.parts();
    let answers = bench.settle(link).and_then(|()| node.recover());
    answers.or_else(|error| if error.is_wire_fault() { Ok(false) } else { Err(error) })
}
