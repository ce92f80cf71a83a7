//! What a poller costs others.

use std::fs;

use rustix::process::Signal;

use crate::measure::{at_most, median, time};
use crate::support::Sandbox;

pub fn run() {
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
