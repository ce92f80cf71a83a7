//! Histories: commands, faults and outages in any order, each command in a process of its own.
//!
//! After every step the simulated devices are the judge of three rules:
//!
//! 1. Success with no stated doubt means that the devices are as reported.
//! 2. No side effect ran more often than asked, unless that was stated.
//! 3. No relay that a command turned off came on again without a later power loss.
//!
//! A breach that the master has no way to see is counted as "wrong: ...", and each kind has a ceiling.

mod onewire;
#[cfg(feature = "mqtt")]
mod poller;
mod serial;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::prelude::*;
use proptest::test_runner::{TestCaseError, TestRunner};

const MOST_STEPS: usize = 24;

/// How often each thing happened: steps of each kind, and breaches that a protocol cannot prevent.
#[derive(Debug, Default)]
pub struct Counts(BTreeMap<&'static str, u64>);

impl Counts {
    pub fn note(&mut self, what: &'static str) {
        *self.0.entry(what).or_default() += 1;
    }

    pub fn of(&self, what: &str) -> u64 {
        self.0.get(what).copied().unwrap_or_default()
    }
}

/// A bus with a past.
pub trait World: Sized {
    /// What the bus is like at the start.
    type Setup: Debug;
    type Step: Debug;

    fn setups() -> impl Strategy<Value = Self::Setup>;

    fn steps() -> impl Strategy<Value = Self::Step>;

    fn new(setup: &Self::Setup) -> Self;

    /// Fails with the rule that the step broke.
    fn apply(&mut self, step: &Self::Step, counts: &mut Counts) -> Result<(), String>;
}

/// A kind of breach that is excused, and about how often it comes in 100,000 histories.
pub type Excuse = (&'static str, u64);

/// Runs seeded histories, and panics with the shortest that it can find of any that breaks a rule.
pub fn run<W: World>(histories: u32, excuses: &[Excuse]) -> Counts {
    let counts = RefCell::new(Counts::default());
    let strategy = (W::setups(), prop::collection::vec(W::steps(), 1..=MOST_STEPS));
    let verdict = TestRunner::new(super::seeded(histories)).run(&strategy, |(setup, steps)| {
        let mut world = W::new(&setup);
        for (number, step) in steps.iter().enumerate() {
            let outcome = world.apply(step, &mut counts.borrow_mut());
            outcome.map_err(|breach| TestCaseError::fail(format!("step {number}: {breach}")))?;
        }
        Ok(())
    });
    if let Err(failure) = verdict {
        panic!("{failure}");
    }
    let counts = counts.into_inner();
    println!("{histories} histories: {counts:#?}");
    for (kind, &count) in counts.0.iter().filter(|(kind, _)| kind.starts_with("wrong: ")) {
        // Half as many again, and a few more for chance.
        let ceiling = |&(_, usual): &Excuse| usual * u64::from(histories) / 100_000 * 3 / 2 + 3;
        let ceiling = excuses.iter().find(|(excused, _)| excused == kind).map_or(0, ceiling);
        assert!(count <= ceiling, "{kind}: {count} times, and at most {ceiling} are excused");
    }
    counts
}
