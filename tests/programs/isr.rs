use rustix::process::Signal;

use crate::support::Sandbox;

#[test]
fn the_phase_is_carried_from_run_to_run() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    for (phase, packet, ack) in [
        ("", "58 5f", "5f 9a"),
        ("", "58 a0", "a0 d1"),
        ("--phase inverted", "58 a0", "a0 d1"),
        ("", "58 5f", "5f 9a"),
    ] {
        let write = sandbox.start(&format!("multidrop isr -s bus -d 12 write 1 2 3 4 --timeout 30s {phase}"));
        bus.expect("0c");
        bus.send("a3");
        bus.expect(&format!("01 02 03 04 {packet}"));
        bus.send(ack);
        assert_eq!(write.finish().ok(), "");
    }
}

#[test]
fn three_runs_store_three_values_in_a_unit_that_checks_the_phase() {
    let sandbox = Sandbox::new();
    let sim = sandbox.sim("isr", "device = [{ address = 12, check-phase = true }]");
    sandbox
        .run("for n in 1 2 3; do multidrop isr -s bus -d 12 write 0 0 0 $n --timeout 30s || exit; done")
        .ok();
    assert!(sim.stop(Signal::TERM).stderr.contains("unit 12 stored 3 packets"));
}

#[test]
fn send_needs_padding_and_says_how_far_it_got() {
    let sandbox = Sandbox::new();
    sandbox.write("five", "abcde");
    sandbox.write("full.toml", "device = [{ address = 12, buffer = 1 }]");
    assert!(
        !sandbox.run("multidrop isr -s sim -d 20 send five --trace").fails(2, "--pad").stderr.contains(" > ")
    );
    sandbox.run("cat five | multidrop isr -s sim -d 20 send -").fails(1, "4 bytes confirmed");
    sandbox.run("multidrop isr -s sim:full.toml -d 12 send five --pad 0").fails(6, "4 bytes confirmed");
    let sent = sandbox.run("multidrop isr -s sim -d 20 send five --pad 0x20 --json --trace");
    assert!(sent.json()[0]["bytes"] == 5 && sent.stderr.contains("65 20 20 20"), "{sent:?}");
}

#[test]
fn an_interrupted_send_says_how_far_it_got() {
    let sandbox = Sandbox::new();
    let mut send = sandbox.start("multidrop isr -s sim -d 12 send /dev/zero --trace");
    send.wait_for("acknowledged");
    assert!(send.stop(Signal::INT).stderr.ends_with(" bytes confirmed\n"));
}

#[test]
fn recv_ends_at_not_ready_and_reports_a_possible_gap() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("multidrop isr -s sim -d 12 recv").ok().as_bytes(), (1..=12).collect::<Vec<u8>>());
    assert_eq!(
        sandbox
            .run("multidrop isr -s sim -d 12 recv --packets 1 --phase inverted")
            .fails(7, "may be missing")
            .stdout,
        "\x01\x02\x03\x04"
    );
    sandbox.run("multidrop isr -s sim -d 20 read").fails(6, "not ready");
}

#[test]
fn identify_prints_options_that_work_and_lists_candidates_when_unsure() {
    let sandbox = Sandbox::new();
    sandbox.run("multidrop isr -s sim -d 40 read").fails(4, "identify");
    assert_eq!(
        sandbox.run("multidrop isr -s sim -d 40 read $(multidrop isr -s sim -d 40 identify)").ok(),
        "01 02 03 04\n"
    );
    assert!(
        sandbox
            .run("multidrop isr -s sim -d 20 identify")
            .fails(7, "candidates")
            .stdout
            .lines()
            .all(|line| line.starts_with("candidate: "))
    );
}

#[test]
fn an_ambiguous_acknowledgement_is_flagged() {
    let written = Sandbox::new().run("multidrop isr -s sim -d 12 write --hex 2f699db5 --json");
    assert!(written.json()[0]["ambiguous"] == true && written.stderr.contains("ambiguous"), "{written:?}");
}
