//! Timing whole processes, and printing rows.

use std::fs;
use std::time::{Duration, Instant};

use crate::support::Sandbox;

pub const RUNS: usize = 5;

/// Milliseconds on the wire.
pub fn wire(chars: u32, bits: u32, baud: u32) -> f64 {
    1e3 * f64::from(chars * bits) / f64::from(baud)
}

/// How long a whole process takes.
pub fn time(sandbox: &Sandbox, line: &str) -> Duration {
    let (program, arguments) = line.split_once(' ').unwrap();
    let began = Instant::now();
    let output = sandbox.command(program).args(arguments.split(' ')).output().unwrap();
    assert!(output.status.success(), "{line}: {output:?}");
    began.elapsed()
}

/// In milliseconds.
pub fn median(runs: usize, once: impl FnMut() -> Duration) -> f64 {
    let mut times: Vec<Duration> = std::iter::repeat_with(once).take(runs).collect();
    times.sort();
    times[runs / 2].as_secs_f64() * 1e3
}

/// Each run has a fresh simulator, so each is a cold start.
pub fn against_sim(protocol: &str, scenario: &str, line: &str, runs: usize) -> f64 {
    median(runs, || {
        let sandbox = Sandbox::new();
        sandbox.write("data", [0x55; 2000]);
        let _sim = sandbox.sim(protocol, scenario);
        time(&sandbox, &format!("{line} -s {}", fs::read_link(sandbox.path("bus")).unwrap().display()))
    })
}

pub fn row(work: &str, measured: String, reference: String, met: bool) {
    println!("| {work} | {measured} | {reference} | {} |", if met { "met" } else { "MISSED" });
}

pub fn ratio(work: &str, measured: f64, (name, reference): (&str, f64), target: f64) {
    let ratio = measured / reference;
    row(
        work,
        format!("{measured:.1} ms"),
        format!("{ratio:.3} x {name} of {reference:.1} ms; target {target}"),
        ratio <= target,
    );
}

pub fn at_most(work: &str, measured: f64, target: f64, unit: &str) {
    row(work, format!("{measured:.2} {unit}"), format!("target {target} {unit}"), measured <= target);
}

pub fn is_installed(program: &str) -> bool {
    let found = Sandbox::new().run(&format!("command -v {program}")).status.success();
    if !found {
        println!("| not measured: {program} is not installed | | | |");
    }
    found
}
