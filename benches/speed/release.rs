//! Releasing the transmitter under load: the real program on the real clock, over a mock UART.

use rustix::thread::{
    CapabilitySet, CpuSet, remove_capability_from_bounding_set, sched_getcpu, sched_setaffinity,
};

use crate::measure::{row, wire};
use crate::support::{Running, Sandbox, project};

const RELEASES: usize = 3000;
const LATE_MS: f64 = 1.0;
const WORK: &str = "Releases over 1 ms late, with two busy loops on the core";

#[derive(Clone, Copy, PartialEq)]
enum Priority {
    Permitted,
    Denied,
}

pub fn run() {
    if !Sandbox::new().run("chrt -f 1 true").status.success() {
        println!("| {WORK} | not measured: real-time priority is not permitted | | |");
        return;
    }
    // In a thread, whose children alone inherit its core and its lost privilege.
    let measure = |priority| std::thread::spawn(move || delays(priority)).join().unwrap();
    let (with, without) = (measure(Priority::Permitted), measure(Priority::Denied));
    let against = format!("without priority: {}; target 1 in 1000", describe(&without));
    row(WORK, describe(&with), against, count_late(&with) * 1000 <= RELEASES);
}

fn count_late(delays: &[f64]) -> usize {
    delays.iter().filter(|&&delay| delay > LATE_MS).count()
}

fn describe(delays: &[f64]) -> String {
    let worst = delays.iter().copied().fold(0.0, f64::max);
    format!("{} of {}, worst {worst:.2} ms", count_late(delays), delays.len())
}

/// In milliseconds after the last stop bit.
fn delays(priority: Priority) -> Vec<f64> {
    let sandbox = Sandbox::new();
    Running::new(
        sandbox
            .command("cc")
            .args(["-shared", "-fPIC", "-o", "uart.so"])
            .arg(project("benches/speed/uart.c")),
    )
    .finish()
    .ok();
    let _sim = sandbox.sim("pbus", "baud = 9600\ndevice = [{ address = 5 }]");

    let mut core = CpuSet::new();
    core.set(sched_getcpu());
    sched_setaffinity(None, &core).unwrap();
    let _load = [(); 2].map(|()| sandbox.start("sh -c 'while :; do :; done'"));
    let mut limit = "";
    if priority == Priority::Denied {
        // The first is for root, and the second for anybody else.
        let _ = remove_capability_from_bounding_set(CapabilitySet::SYS_NICE);
        limit = "prlimit --rtprio=0";
    }
    let mock = format!("env LD_PRELOAD=./uart.so FRAME_NS={:.0}", wire(3, 10, 9600) * 1e6);
    let requests = format!("pbus -s bus -b 9600 -d 5 -c 94 --direction rts --timeout 5s -n {RELEASES}");
    sandbox
        .start(&format!("{limit} {mock} {requests}"))
        .finish_within(std::time::Duration::from_secs(600))
        .ok();

    let delays: Vec<f64> =
        sandbox.read("late").lines().map(|nanos| nanos.parse::<f64>().unwrap() / 1e6).collect();
    assert_eq!(delays.len(), RELEASES);
    delays
}
