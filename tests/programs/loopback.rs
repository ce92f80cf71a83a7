use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::support::{Ended, Sandbox};

fn results(ended: &Ended, check: &str) -> Vec<String> {
    ended
        .json()
        .iter()
        .filter(|row| row["check"] == check)
        .map(|row| row["result"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_good_plug_passes_and_what_a_pty_cannot_do_is_skipped() {
    let sandbox = Sandbox::new();
    let plug = sandbox.pty("plug");
    plug.wire_to(&plug, |byte| byte);
    let ended = sandbox.run("multidrop loopback -s plug --timeout 20s --json --junit out.xml").fails(0, "");
    assert_eq!(results(&ended, "bytes"), ["passed"; 4]);
    assert_eq!(results(&ended, "verdict"), ["skipped", "skipped", "skipped", "passed"]);
    assert_eq!(
        ["rts-cts", "release", "ninth-bit"].map(|check| results(&ended, check)).concat(),
        ["skipped"; 5]
    );

    let xml = sandbox.read("out.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let count = |tag| document.descendants().filter(|node| node.has_tag_name(tag)).count();
    assert_eq!([count("testcase"), count("skipped"), count("failure")], [ended.json().len(), 8, 0]);
}

#[test]
fn a_seven_bit_plug_is_damage_and_no_plug_is_silence() {
    let sandbox = Sandbox::new();
    let (narrow, _open) = (sandbox.pty("narrow"), sandbox.pty("open"));
    narrow.wire_to(&narrow, |byte| byte & 0x7f);
    assert!(
        sandbox
            .run("multidrop loopback -s narrow")
            .fails(4, "")
            .stdout
            .contains("80 came back as 00; the top bit is lost")
    );
    assert!(
        !sandbox.run("multidrop loopback -s open --junit out.xml").fails(3, "").stdout.contains("passed")
    );
    assert!(sandbox.read("out.xml").contains("<failure type=\"timeout\""));
}

#[test]
fn a_line_that_adds_bytes_is_damage() {
    let sandbox = Sandbox::new();
    sandbox.write("noisy.toml", "echo = true\ntraffic = [{ at = '1.075s', chars = '00' }]");
    assert!(
        sandbox
            .run("multidrop loopback -s sim:noisy.toml")
            .fails(4, "")
            .stdout
            .contains("00 came back after all that was sent")
    );
}

#[test]
fn a_plug_that_is_slow_only_now_and_then_fails_on_latency() {
    static SAMPLES: AtomicUsize = AtomicUsize::new(0);
    let sandbox = Sandbox::new();
    let plug = sandbox.pty("plug");
    plug.wire_to(&plug, |byte| {
        if byte == 0x55 && SAMPLES.fetch_add(1, Ordering::Relaxed) % 5 == 4 {
            std::thread::sleep(Duration::from_millis(100));
        }
        byte
    });
    let ended = sandbox.run("multidrop loopback -s plug --json").fails(1, "");
    assert_eq!(results(&ended, "latency"), ["failed"; 4]);
}

#[test]
fn a_late_release_fails_the_verdict_with_a_cure() {
    let ended = Sandbox::new().run("multidrop loopback -s sim --rts-hold 2ms --json").fails(1, "");
    assert_eq!(results(&ended, "verdict"), ["failed", "failed", "failed", "passed"]);
    assert!(ended.stdout.contains("lower --rts-hold"));
}

#[test]
fn two_joined_ports_pass_as_peers_and_two_apart_do_not() {
    let sandbox = Sandbox::new();
    let (near, far, _apart) = (sandbox.pty("near"), sandbox.pty("far"), sandbox.pty("apart"));
    near.wire_to(&far, |byte| byte);
    far.wire_to(&near, |byte| byte);
    assert_eq!(
        results(&sandbox.run("multidrop loopback -s near --peer far --json").fails(0, ""), "exchange"),
        ["passed"; 3]
    );
    assert_eq!(
        results(&sandbox.run("multidrop loopback -s near --peer apart --json").fails(3, ""), "exchange"),
        ["failed"; 3]
    );
}
