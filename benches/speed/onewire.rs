//! 1-Wire, beside digitemp.

use std::fs;

use crate::measure::{RUNS, against_sim, at_most, is_installed, median, ratio, time};
use crate::support::{Sandbox, switches};

pub fn run() {
    lists();
    passive_lists();
    temperatures();
}

fn lists() {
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

fn passive_lists() {
    if !is_installed("digitemp_DS9097") {
        return;
    }
    for (work, bridge, count) in [
        ("Passive 1-Wire list of 30", "", 30),
        ("Passive list of 3 behind a 16 ms bridge", "latency = '16ms'", 3),
    ] {
        let scenario = format!("adapter = 'passive'\n{bridge}\n{}", switches(count, 0));
        let ours = against_sim("onewire", &scenario, "multidrop onewire --adapter passive search", 3);
        let theirs = against_sim("onewire", &scenario, "digitemp_DS9097 -q -w -c /dev/null", 1);
        ratio(work, ours, ("digitemp", theirs), 1.0);
    }
}

/// Twenty DS18B20s with scattered ids, which convert in 600 ms.
fn thermometers(keys: &str) -> String {
    switches(20, 0).replace("'05.", "'28.").replace("latch = 'off'", &format!("celsius = 21.5\n{keys}"))
}

fn temperatures() {
    if !is_installed("digitemp_DS9097U") {
        return;
    }
    for (work, keys, target) in [
        ("20 thermometers, powered, cold", "", 0.09),
        ("20 thermometers on parasite power", "parasite = true", 0.10),
    ] {
        let scenario = thermometers(keys);
        let ours = against_sim("onewire", &scenario, "multidrop onewire temp", RUNS);
        // digitemp reads the list from a file, and making that is not timed.
        let theirs = median(1, || {
            let sandbox = Sandbox::new();
            let _sim = sandbox.sim("onewire", &scenario);
            let pty = fs::read_link(sandbox.path("bus")).unwrap();
            time(&sandbox, &format!("digitemp_DS9097U -q -i -c list -s {}", pty.display()));
            time(&sandbox, "digitemp_DS9097U -q -a -c list")
        });
        ratio(work, ours, ("digitemp", theirs), target);
    }
}
