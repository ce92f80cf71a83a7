//! What must hold over any serial server. Each trial gets the server's URL, and a relay on the way to it.
#![allow(dead_code, reason = "each test program uses its own part of this")]

use std::time::Duration;

use super::relay::{Faults, Relay, Way};
use crate::support::{Ended, Sandbox};

const SWITCH: &str = "05E00432000000B0";

/// Runs `multidrop` with a timeout that a busy machine cannot reach.
pub fn run(sandbox: &Sandbox, url: &str, arguments: &str) -> Ended {
    sandbox.run(&format!("multidrop {arguments} -s {url} --timeout 5s"))
}

/// Everyday work on the protocol's built-in bus.
pub fn everyday_work(sandbox: &Sandbox, url: &str, protocol: &str) {
    let steps: &[(&str, &str)] = match protocol {
        "pbus" => &[
            ("-d 5 -c 94", "60 69 10\n"),
            ("-d 6 -c 95 255 255 250 44 240 13 0 10", "6f ff ff fa 2c f0 0d 00 0a\n"),
        ],
        "isr" => &[
            ("-d 12 read", "01 02 03 04\n"),
            ("-d 12 write 255 0 255 13", ""),
            ("-d 12 read", "05 06 07 08\n"),
        ],
        _ => &[
            ("get 05E00432000000B0", "05E00432000000B0 off high\n"),
            ("on 05E00432000000B0", "05E00432000000B0 on low\n"),
        ],
    };
    for (arguments, printed) in steps {
        assert_eq!(run(sandbox, url, &format!("{protocol} {arguments}")).ok(), *printed, "{url} {arguments}");
    }
}

/// The same with 40 ms each way, and every byte of a reply on its own.
pub fn everyday_work_far_away(sandbox: &Sandbox, relay: &Relay, scheme: &str, protocol: &str) {
    relay.set(Faults { delay: Duration::from_millis(40), split: true, cut: None });
    everyday_work(sandbox, &relay.url(scheme), protocol);
}

/// Calls `attempt` with a cut before each byte in turn, in each direction, until none is left to cut.
fn at_each_byte(attempt: impl FnMut(Faults) -> bool) {
    at_each_byte_of(&[Way::FromClient, Way::ToClient], attempt);
}

fn at_each_byte_of(ways: &[Way], mut attempt: impl FnMut(Faults) -> bool) {
    for &way in ways {
        let cuts =
            (0..).take_while(|&at| attempt(Faults { cut: Some((way, at)), ..Faults::default() })).count();
        assert!(cuts >= 3, "only {cuts} cuts {way:?}");
    }
}

/// Status 0 means once, 5 means not at all, and 7 means at most once. No other is true of a cut.
#[track_caller]
fn judge(ended: &Ended, times: usize, faults: Faults) {
    let is_true = matches!((ended.status.code(), times), (Some(0), 1) | (Some(5), 0) | (Some(7), 0 | 1));
    assert!(is_true, "it happened {times} times with {:?}: {ended:#?}", faults.cut);
    assert!(ended.status.success() || ended.stdout.is_empty(), "{ended:#?}");
}

/// Cuts a command whose effect is that `packet` reaches the bus.
pub fn cut_command(sandbox: &Sandbox, relay: &Relay, scheme: &str, arguments: &str, packet: &[u8]) {
    at_each_byte(|faults| {
        relay.set(faults);
        let ended = run(sandbox, &relay.url(scheme), arguments);
        let sent = relay.passed(Way::FromClient);
        judge(&ended, sent.windows(packet.len()).filter(|&window| window == packet).count(), faults);
        relay.was_cut()
    });
}

/// A read that is cut fails as the port's, and prints no value.
pub fn cut_query(sandbox: &Sandbox, relay: &Relay, scheme: &str) {
    at_each_byte(|faults| {
        relay.set(faults);
        let ended = run(sandbox, &relay.url(scheme), "pbus -d 5 -c 94");
        let outcome = (ended.status.code(), ended.stdout.as_str());
        assert!(matches!(outcome, (Some(0), "60 69 10\n") | (Some(5), "")), "{:?}: {ended:#?}", faults.cut);
        relay.was_cut()
    });
}

/// The switch itself is the witness, and the next process must find the adapter usable.
pub fn cut_toggle(sandbox: &Sandbox, relay: &Relay, scheme: &str) {
    let url = relay.url(scheme);
    let state = || run(sandbox, &url, &format!("onewire get {SWITCH}")).ok();
    let mut before = state();
    at_each_byte(|faults| {
        relay.set(faults);
        let ended = run(sandbox, &url, &format!("onewire toggle {SWITCH}"));
        let was_cut = relay.was_cut();
        relay.set(Faults::default());
        let after = state();
        judge(&ended, usize::from(after != before), faults);
        before = after;
        was_cut
    });
}

/// Each cut gets a new unit, since the last may have been left in the middle of a write.
pub fn cut_isr_write() {
    at_each_byte(|faults| {
        let sandbox = Sandbox::new();
        let _sim = sandbox.sim("isr", "device = [{ address = 12 }]");
        let relay = Relay::to_pty(sandbox.path("bus"));
        relay.set(faults);
        let ended = run(&sandbox, &relay.url("tcp"), "isr -d 12 write 17 34 51 68 --echo off");
        let sent = relay.passed(Way::FromClient);
        // The payload is followed by two check bytes.
        let times = sent.windows(6).filter(|packet| packet.starts_with(&[17, 34, 51, 68])).count();
        judge(&ended, times, faults);
        relay.was_cut()
    });
}

/// With every reply later than the timeout, none may pass for the answer to a later request.
pub fn late_replies(sandbox: &Sandbox, relay: &Relay, scheme: &str, delays: &[u64]) {
    for &millis in delays {
        relay.set(Faults { delay: Duration::from_millis(millis), ..Faults::default() });
        let line = format!("pbus -s {} -d 5,6 porta -n 2 --timeout 50ms --json", relay.url(scheme));
        let rows = sandbox.run(&line).json();
        assert_eq!(rows.len(), 4);
        for row in rows.iter().filter(|row| row["ok"] == true) {
            assert_eq!(
                row["value"],
                if row["device"] == 5 { 0x00 } else { 0x3f },
                "at {millis} ms: {rows:#?}"
            );
        }
    }
}

/// A read consumes a packet, so once the unit has been called, a cut leaves data in doubt.
pub fn cut_isr_read() {
    at_each_byte_of(&[Way::ToClient], |faults| {
        let sandbox = Sandbox::new();
        let _sim = sandbox.sim("isr", "");
        let relay = Relay::to_pty(sandbox.path("bus"));
        relay.set(faults);
        let ended = run(&sandbox, &relay.url("tcp"), "isr -d 12 read --echo off");
        let wanted = if relay.was_cut() { (Some(7), "") } else { (Some(0), "01 02 03 04\n") };
        assert_eq!((ended.status.code(), &*ended.stdout), wanted, "{:?}: {ended:#?}", faults.cut);
        relay.was_cut()
    });
}
