//! The release program against the paced simulator over a pty. Each figure stands beside its floor, or
//! beside digitemp's from the same run.

#[path = "../tests/support/mod.rs"]
mod support;

use std::fs;
use std::time::{Duration, Instant};

use rustix::process::Signal;
use support::{Sandbox, programs, switches};

const RUNS: usize = 5;

/// Milliseconds on the wire.
fn wire(chars: u32, bits: u32, baud: u32) -> f64 {
    1e3 * f64::from(chars * bits) / f64::from(baud)
}

/// How long a whole process takes.
fn time(sandbox: &Sandbox, line: &str) -> Duration {
    let (program, arguments) = line.split_once(' ').unwrap();
    let began = Instant::now();
    let output = sandbox.command(program).args(arguments.split(' ')).output().unwrap();
    assert!(output.status.success(), "{line}: {output:?}");
    began.elapsed()
}

/// In milliseconds.
fn median(runs: usize, once: impl FnMut() -> Duration) -> f64 {
    let mut times: Vec<Duration> = std::iter::repeat_with(once).take(runs).collect();
    times.sort();
    times[runs / 2].as_secs_f64() * 1e3
}

/// Each run has a fresh simulator, so each is a cold start.
fn against_sim(protocol: &str, scenario: &str, line: &str, runs: usize) -> f64 {
    median(runs, || {
        let sandbox = Sandbox::new();
        sandbox.write("data", [0x55; 2000]);
        let _sim = sandbox.sim(protocol, scenario);
        time(&sandbox, &format!("{line} -s {}", fs::read_link(sandbox.path("bus")).unwrap().display()))
    })
}

fn row(work: &str, measured: String, reference: String, met: bool) {
    println!("| {work} | {measured} | {reference} | {} |", if met { "met" } else { "MISSED" });
}

fn ratio(work: &str, measured: f64, (name, reference): (&str, f64), target: f64) {
    let ratio = measured / reference;
    row(
        work,
        format!("{measured:.1} ms"),
        format!("{ratio:.3} x {name} of {reference:.1} ms; target {target}"),
        ratio <= target,
    );
}

fn at_most(work: &str, measured: f64, target: f64, unit: &str) {
    row(work, format!("{measured:.2} {unit}"), format!("target {target} {unit}"), measured <= target);
}

fn is_installed(program: &str) -> bool {
    let found = Sandbox::new().run(&format!("command -v {program}")).status.success();
    if !found {
        println!("| not measured: {program} is not installed | | | |");
    }
    found
}

fn serial_buses() {
    let node = "echo = true\ndevice = [{ address = 5, delay = '500us' }]";
    let floor = 8.5 + wire(3 + 5, 10, 2400) + 0.5;
    ratio(
        "PBUS CVER, back to back",
        against_sim("pbus", node, "pbus -d 5 -c 94 -n 50", RUNS) / 50.0,
        ("floor", floor),
        1.03,
    );
    let once = against_sim("pbus", node, "pbus -d 5 -c 94", 31);
    row(
        "One PBUS command, whole process",
        format!("{once:.1} ms"),
        format!("floor of {floor:.1} ms + {:.1}; target + 5", once - floor),
        once <= floor + 5.0,
    );
    at_most("PBUS scan", against_sim("pbus", "", "pbus scan", 3) / 1e3, 2.0, "s");

    let unit = "device = [{ address = 12, delay = '1ms' }]";
    ratio(
        "ISR send, per packet",
        against_sim("isr", unit, "multidrop isr -d 12 send data", RUNS) / 500.0,
        ("floor", wire(10, 10, 38400) + 0.1 + 1.0),
        1.15,
    );
    at_most("ISR scan", against_sim("isr", "", "multidrop isr scan", 1) / 1e3, 6.0, "s");

    let send = format!("multidrop an10250 -d 0x75 send --text {}", "x".repeat(64));
    ratio(
        "AN10250 send, 64 bytes, whole process",
        against_sim("an10250", "device = [{ address = 0x75, delay = '1ms' }]", &send, 15),
        ("floor", wire(67, 11, 9600) + 1.0),
        1.10,
    );
}

fn one_wire() {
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

fn poller() {
    const SECONDS: u32 = 10;
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("pbus", "");
    let mut poller = sandbox.start("pbus -s bus -d 5 version --every 1s");
    let schedstat = format!("/proc/{}/schedstat", poller.child.id());
    let mut busy_after = |samples: u32| {
        (0..samples).for_each(|_| drop(poller.wait_for("pbus=")));
        fs::read_to_string(&schedstat).unwrap().split(' ').next().unwrap().parse::<f64>().unwrap() / 1e9
    };
    let (start, end) = (busy_after(1), busy_after(SECONDS));
    at_most("Processor, at one reading a second", 100.0 * (end - start) / f64::from(SECONDS), 1.0, "%");
    poller.stop(Signal::TERM);

    let mut poller = sandbox.start("pbus -s bus -d 5 version --every 0");
    poller.wait_for("pbus=");
    at_most(
        "One command beside a back-to-back poller",
        median(15, || time(&sandbox, "pbus -s bus -d 6 version")) / 1e3,
        1.0,
        "s",
    );
}

fn footprint() {
    const MIB: f64 = 1024.0 * 1024.0;
    at_most(
        "Stripped `multidrop`",
        fs::metadata(programs().join("multidrop")).unwrap().len() as f64 / MIB,
        3.0,
        "MiB",
    );
    if !is_installed("/usr/bin/time") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("many.toml", switches(300, 100));
    sandbox.write("data", vec![0x55; 400_000]);
    let poll = support::project("tests/fixtures/poll-v1.toml");
    let commands = [
        "pbus -s sim -d 5 stats -n 20000 --json",
        "isr -s sim -d 12 send data --capture log",
        "decode log",
        "isr -s sim -d 40 identify",
        "an10250 -s sim listen --address 0x75 -n 2",
        "onewire -s sim:many.toml status",
        "onewire -s sim panel add 0 05E00432000000B0",
        "onewire -s sim panel run -n 6",
        &format!("poll '{}' -n 2 --prometheus out", poll.display()),
        "loopback -s sim",
        "completions zsh",
    ];
    let peak = |command: &&str| {
        sandbox.run(&format!("/usr/bin/time -f %M -o peak multidrop {command} > /dev/null")).ok();
        sandbox.read("peak").trim().parse::<u32>().unwrap()
    };
    let (kib, worst) =
        commands.iter().map(|command| (peak(command), command.split(' ').next().unwrap())).max().unwrap();
    at_most(
        &format!("Peak memory of {} commands (`{worst}`)", commands.len()),
        f64::from(kib) / 1024.0,
        5.0,
        "MiB",
    );
}

fn main() {
    println!("| Work | Measured | Against | Target |\n|---|---|---|---|");
    serial_buses();
    one_wire();
    poller();
    footprint();
}
