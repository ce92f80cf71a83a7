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
    assert!(send.stop(Signal::INT).stderr.contains(" bytes confirmed\n  hint: to resume, give --skip "));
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

#[test]
fn a_write_without_a_record_of_the_phase_is_unsure_until_something_settles_it() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("isr", "device = [{ address = 12, readings = [[1, 2, 3, 4]] }, { address = 13 }]");
    let is_unsure = |arguments: &str| {
        let written = sandbox.run(&format!("multidrop isr {arguments} write 1 2 3 4 --json --timeout 30s"));
        let unsure = written.json()[0]["unsure"] == true;
        assert!(written.status.success() && written.stderr.contains("no record") == unsure, "{written:?}");
        unsure
    };
    assert_eq!(["-s bus -d 12", "-s bus -d 12", "-s bus -d 13"].map(is_unsure), [true, false, true]);
    sandbox.run("rm -r run; multidrop isr -s bus -d 12 read --timeout 30s").ok();
    assert_eq!(["-s bus -d 12", "-s bus -d 13 --phase inverted", "-s sim -d 12"].map(is_unsure), [false; 3]);
}

#[test]
fn a_run_that_is_killed_before_the_answer_leaves_a_doubt() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let read = sandbox.start("multidrop isr -s bus -d 12 read --phase normal --timeout 30s");
    bus.expect("8c");
    read.stop(Signal::KILL);
    let write = sandbox.start("multidrop isr -s bus -d 12 write 1 2 3 4 --timeout 30s --json");
    bus.expect("0c");
    bus.send("a3");
    bus.expect("01 02 03 04 58 5f");
    bus.send("5f 9a");
    assert_eq!(write.finish().json()[0]["unsure"], true);
}

#[test]
fn send_ends_with_the_count_and_offsets_of_doubtful_packets() {
    let sandbox = Sandbox::new();
    sandbox.write("data", b"abcdefgh\x2f\x69\x9d\xb5ijklmnop");
    let sent = sandbox.run("multidrop isr -s sim -d 12 send data --json -v");
    assert!(sent.stderr.ends_with("; 2 packets in doubt, at byte offsets 8, 12\n"), "{sent:?}");
    assert_eq!(sent.stderr.matches("warning").count(), 1, "{sent:?}");
    assert_eq!(sandbox.run("multidrop isr -s sim -d 12 send data -q").stderr, "");
    sandbox.run("multidrop isr -s sim -d 12 send data -q --strict").fails(7, "ambiguous");
    sandbox.run("multidrop isr -s sim -d 12 send data -q --strict --skip 12").ok();
    assert!(!sent.stderr.contains('{'), "{sent:?}");
    assert_eq!(sent.json()[0]["doubtful_offsets"], serde_json::json!([8, 12]));
}

#[test]
fn recv_stops_reading_when_its_output_fails_and_names_the_lost_packet() {
    let sandbox = Sandbox::new();
    for format in ["text", "json"] {
        let full =
            sandbox.run(&format!("multidrop isr -s sim -d 12 recv --format {format} --trace > /dev/full"));
        assert_eq!(
            full.fails(1, "`01 02 03 04` was read from unit 12 and is lost").stderr.matches("> 8c").count(),
            1
        );
    }
    let piped = sandbox.run("{ multidrop isr -s sim -d 13 recv; echo status $? >&2; } | head -c 4");
    assert!(piped.stderr.contains("is lost") && piped.stderr.ends_with("status 7\n"), "{piped:?}");
}

#[test]
fn a_line_that_reads_nulls_has_no_units() {
    let sandbox = Sandbox::new();
    sandbox.write("swapped.toml", "swapped = true\necho = false\ndevice = [{ address = 12 }]");
    assert_eq!(sandbox.run("multidrop isr -s sim:swapped.toml scan --echo off").ok(), "");
}

#[test]
fn a_send_that_repeated_a_packet_says_so_even_quietly() {
    for (options, status) in [("", 0), ("--strict", 7)] {
        let sandbox = Sandbox::new();
        let bus = sandbox.pty("bus");
        sandbox.write("data", [9, 9, 9, 9, 1, 2, 3, 4]);
        let send = sandbox.start(&format!(
            "multidrop isr -s bus -d 12 send data --skip 4 -q --phase normal --echo off --timeout 2s {options}"
        ));
        for (before, acknowledgement) in [("0c", "5f 9b"), ("00 00 00 00 00 00 0c", "5f 9a")] {
            bus.expect(before);
            bus.send("a3");
            bus.expect("01 02 03 04 58 5f");
            bus.send(acknowledgement);
        }
        send.finish().fails(status, "may have it twice; 1 packet in doubt, at byte offset 4");
    }
}

#[test]
fn strict_still_shows_a_packet_that_was_read_after_a_gap() {
    let sandbox = Sandbox::new();
    let read = "multidrop isr -s sim -d 12 read --phase inverted --strict";
    assert_eq!(sandbox.run(read).fails(7, "(gap)").stdout, "01 02 03 04\n");
    let rows = sandbox.run(&format!("{read} --json -n 2")).fails(7, "2 sent, 1 failed").json();
    assert_eq!((&rows[0]["ok"], &rows[0]["data"]), (&false.into(), &[1, 2, 3, 4].into()));
    assert_eq!(rows[1]["ok"], true);
}

#[test]
fn a_failed_send_resumes_from_a_file_or_a_pipe_where_it_says() {
    let sandbox = Sandbox::new();
    sandbox.write("data", "aaaabbbbccccdd");
    sandbox.write("small.toml", "device = [{ address = 12, buffer = 1 }]");
    for source in ["< data", "cat data |"] {
        let send = |skip: u8| {
            sandbox.run(&format!(
                "{source} multidrop isr -s sim:small.toml -d 12 send - --pad 0 --trace --skip {skip}"
            ))
        };
        send(0).fails(6, "to resume, give --skip 4");
        let resumed = send(4).fails(6, "to resume, give --skip 8").stderr;
        assert!(resumed.contains("unit 12: 62 62 62 62") && !resumed.contains("61 61"), "{resumed}");
        send(12).fails(0, "unit 12: 64 64 00 00");
        assert_eq!(send(16).fails(0, "").stderr, "");
        send(20).fails(2, "which is 14 bytes long");
        send(2).fails(2, "no multiple of 4");
    }
}
