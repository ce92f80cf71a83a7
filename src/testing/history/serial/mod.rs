//! Histories of PBUS, ISR and AN10250.

mod an10250;
mod isr;
mod pbus;
mod process;

use super::{Excuse, World, run};

const PBUS: &[Excuse] = &[
    ("wrong: a late reply passed for that to a lost or unanswered request", 149),
    ("wrong: a late reply, with the runtime files lost", 76),
    ("wrong: a dead pair's nulls, after a true reply of nulls", 109),
    ("wrong: a dead pair's nulls, with a second fault that hid them", 7),
    ("wrong: two faults that hid each other", 7),
];
const ISR: &[Excuse] = &[
    ("wrong: a write dropped after the unit restarted unseen", 1714),
    ("wrong: a lost reading hidden by a restart of the unit", 1714),
    ("wrong: a write after two faults that hid each other", 32),
    ("wrong: a read after two faults that hid each other", 32),
];
const AN10250: &[Excuse] = &[
    ("wrong: a plain frame was damaged, and acknowledged", 5827),
    ("wrong: a late ACK, with the runtime files lost", 371),
];

/// Also checks that enough of the commands ended well.
fn judge<W: World>(histories: u32, excuses: &[Excuse]) {
    let counts = run::<W>(histories, excuses);
    assert!(counts.of("successes") > counts.of("commands") / 4, "{counts:#?}");
}

#[test]
fn pbus_tells_the_truth_after_any_history() {
    judge::<pbus::PbusWorld>(500, PBUS);
}

#[test]
fn isr_tells_the_truth_after_any_history() {
    judge::<isr::IsrWorld>(500, ISR);
}

#[test]
fn an10250_tells_the_truth_after_any_history() {
    judge::<an10250::An10250World>(500, AN10250);
}

#[test]
#[ignore = "takes minutes"]
fn long_soak_of_pbus_histories() {
    judge::<pbus::PbusWorld>(100_000, PBUS);
}

#[test]
#[ignore = "takes minutes"]
fn long_soak_of_isr_histories() {
    judge::<isr::IsrWorld>(100_000, ISR);
}

#[test]
#[ignore = "takes minutes"]
fn long_soak_of_an10250_histories() {
    judge::<an10250::An10250World>(100_000, AN10250);
}
