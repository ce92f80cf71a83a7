//! Runs a table of rules on a node, with retries, so that a glitch on the wire is not blamed on the node.

use super::tester::Tester;
use crate::checks::finding::{Outcome, Results, skipped};
use crate::error::split_wire_fault;
use crate::link::{Link, OverLink};
use crate::{Protocol, Result};

/// The name of the first rule in every table.
const PRESENT: &str = "present";
/// How often a failed rule is tried again, unless `--retries` says otherwise.
const RETRIES: u32 = 3;

/// One attempt at a rule. An error that blames the wire leads to a retry, and any other error ends the run.
/// `Outcome::Failed` is final: it is for failures that no glitch could cause.
pub(super) type Attempt<N> = fn(&mut N) -> Result<Outcome>;

pub(super) struct Rule<N> {
    name: &'static str,
    /// Earlier rules that this one needs. If one of them has failed, this one is skipped, so that one defect
    /// fails only one row.
    depends_on: &'static [&'static str],
    /// How many cases the rule has. Each must pass, and the last one gives the row its text.
    cases: usize,
    run: Attempt<N>,
}

impl<N> Rule<N> {
    pub fn new(name: &'static str, run: Attempt<N>) -> Self {
        Self { name, depends_on: &[], cases: 1, run }
    }

    /// The rule that the node answers at all. If it fails, every later rule is skipped.
    pub fn presence(run: Attempt<N>) -> Self {
        Self::new(PRESENT, run)
    }

    pub fn depending_on(self, depends_on: &'static [&'static str]) -> Self {
        Self { depends_on, ..self }
    }

    pub fn in_cases(self, cases: usize) -> Self {
        Self { cases, ..self }
    }
}

/// A node that is being checked, with whatever the rules of its protocol keep track of.
pub(super) trait NodeUnderTest {
    const PROTOCOL: Protocol;

    fn parts(&mut self) -> (&mut Tester, &mut Link);

    /// As [`OverLink::give_way_to_returns`](crate::link::OverLink::give_way_to_returns).
    fn give_way(&mut self) -> Result<()> {
        self.parts().1.give_way_to_returns().map(drop)
    }

    /// Ends whatever a failed attempt left half done. Returns whether the node still answers.
    fn recover(&mut self) -> Result<bool>;
}

pub(super) fn run<N: NodeUnderTest>(node: &mut N, rules: &[Rule<N>], results: &mut Results) -> Result<()> {
    // Each rule that failed or was skipped for a failure, with the name of the rule that failed.
    let mut unusable: Vec<(&str, &str)> = Vec::new();
    let mut is_gone = false;
    for rule in rules {
        let cause = unusable.iter().find(|(name, _)| rule.depends_on.contains(name)).map(|&(_, cause)| cause);
        let mut outcome = match cause {
            _ if is_gone => Outcome::Skipped("the node does not answer".to_owned()),
            Some(cause) => {
                unusable.push((rule.name, cause));
                Outcome::Skipped(format!("it cannot be judged while `{cause}` fails"))
            }
            None => judge(node, rule)?,
        };
        if let Outcome::Failed(error) = &mut outcome {
            unusable.push((rule.name, rule.name));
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

fn judge<N: NodeUnderTest>(node: &mut N, rule: &Rule<N>) -> Result<Outcome> {
    let mut case = 0;
    loop {
        let outcome = judge_case(node, rule, case)?;
        case += 1;
        if case == rule.cases || !matches!(outcome, Outcome::Passed(_)) {
            return Ok(outcome);
        }
    }
}

/// A case fails once every retry is used up. After a failure it needs two passes in a row, so that a node
/// which fails every other time does not pass.
fn judge_case<N: NodeUnderTest>(node: &mut N, rule: &Rule<N>, case: usize) -> Result<Outcome> {
    let retries = node.parts().1.options().retries.unwrap_or(RETRIES);
    let (mut last_failure, mut failures, mut passes_needed) = (None, 0, 1);
    let mut attempt = 0;
    loop {
        // An attempt is one transaction: other traffic in the middle of it would spoil its counts.
        node.give_way()?;
        let (tester, link) = node.parts();
        link.stop().check()?;
        (tester.case, tester.attempt) = (case, attempt);
        attempt += 1;
        match ((rule.run)(node), last_failure.take()) {
            (Err(error), _) if !error.is_wire_fault() => return Err(error),
            (Err(error), _) if failures == retries => return Ok(Outcome::Failed(error)),
            (Err(error), _) => {
                log::info!("{}: {error}; trying again", rule.name);
                (last_failure, failures, passes_needed) = (Some(error), failures + 1, 2);
                recover(node)?;
            }
            (Ok(Outcome::Passed(_)), earlier) if passes_needed > 1 => {
                (last_failure, passes_needed) = (earlier, 1)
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

fn recover<N: NodeUnderTest>(node: &mut N) -> Result<bool> {
    let (tester, link) = node.parts();
    let answers = tester.settle(link).and_then(|()| node.recover());
    Ok(split_wire_fault(answers)?.unwrap_or(false))
}
