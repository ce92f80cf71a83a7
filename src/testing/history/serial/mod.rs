//! Histories of PBUS, ISR and AN10250.

mod an10250;
mod isr;
mod pbus;
mod process;

use super::{Counts, World, run};

/// Prints what a run of histories counted, and checks that enough of its commands ended well.
fn judge<W: World>(protocol: &str, histories: u32) -> Counts {
    let counts = run::<W>(histories);
    println!("{protocol}, {histories} histories: {counts:#?}");
    assert!(counts.of("successes") > counts.of("commands") / 4, "{counts:#?}");
    counts
}

#[test]
fn pbus_tells_the_truth_after_any_history() {
    judge::<pbus::PbusWorld>("pbus", 500);
}

#[test]
fn isr_tells_the_truth_after_any_history() {
    judge::<isr::IsrWorld>("isr", 500);
}

#[test]
fn an10250_tells_the_truth_after_any_history() {
    judge::<an10250::An10250World>("an10250", 500);
}

#[test]
#[ignore = "takes minutes"]
fn long_soak_of_pbus_histories() {
    judge::<pbus::PbusWorld>("pbus", 100_000);
}

#[test]
#[ignore = "takes minutes"]
fn long_soak_of_isr_histories() {
    judge::<isr::IsrWorld>("isr", 100_000);
}

#[test]
#[ignore = "takes minutes"]
fn long_soak_of_an10250_histories() {
    judge::<an10250::An10250World>("an10250", 100_000);
}
