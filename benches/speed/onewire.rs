//! 1-Wire, beside digitemp.

use crate::measure::{RUNS, against_sim, at_most, is_installed, ratio};
use crate::support::switches;

pub fn run() {
    let list = |scenario: &str, runs| against_sim("onewire", scenario, "multidrop onewire search", runs);
    let (direct, bridged) = (switches(30, 12), format!("latency = '16ms'\n{}", switches(30, 12)));
    let thirty = list(&direct, RUNS);
    if is_installed("digitemp_DS9097U") {
        let digitemp = |scenario: &str| {
            ("digitemp", against_sim("onewire", scenario, "digitemp_DS9097U -q -w -c /dev/null", 3))
        };
        ratio("1-Wire list of 30, cold", thirty, digitemp(&direct), 0.55);
        ratio("The same behind a 16 ms bridge", list(&bridged, RUNS), digitemp(&bridged), 0.42);
    }
    ratio("1-Wire list of 300", list(&switches(300, 0), 1), ("the list of 30", thirty), 10.5);
    at_most(
        "1-Wire status of 30, 12 on",
        against_sim("onewire", &direct, "multidrop onewire status", RUNS) / 1e3,
        1.3,
        "s",
    );
}
