use crate::support::Sandbox;

#[test]
fn each_published_command_line_works_with_and_without_echo() {
    for echo in [false, true] {
        for (arguments, request, reply, printed) in [
            ("-s bus -d 5 -c 94", "50 5e 52", "02 60 69 10 25", "60 69 10\n"),
            ("-s bus -d 6 -c 94", "60 5e 42", "02 60 69 10 25", "60 69 10\n"),
            (
                "-s bus -d 5 -c 95 5 10 15 20 25",
                "55 5f 05 0a 0f 14 19 01",
                "05 6f 05 0a 0f 14 19 41",
                "6f 05 0a 0f 14 19\n",
            ),
            ("-s bus -d 5 -c 17 i16le:215", "52 11 d7 00 c6", "00 60 a0", "60\n"),
            ("-s bus -d 5 PORTA", "50 54 5c", "01 60 3f 60", "0x3f\n"),
            ("-sbus -d5 -c84", "50 54 5c", "01 60 3f 60", "60 3f\n"),
            ("-s bus -d5 -c85 0", "51 55 00 5a", "00 60 a0", "60\n"),
            ("-s bus -d5 -c84 63", "51 54 3f 1c", "00 60 a0", "60\n"),
            ("ping --hex DE:6F:54 -d 5 -s bus", "53 5f de 6f 54 ad", "ff 03 6f de 6f 54 ed", "ok de 6f 54\n"),
            (
                "-d 5 stats -s bus",
                "50 5d 53",
                "06 60 00 00 04 00 04 00 92",
                "checksum-errors=0 packets=4 for-node=4\n",
            ),
        ] {
            let sandbox = Sandbox::new();
            let bus = sandbox.pty("bus");
            let pbus = sandbox.start(&format!("pbus {arguments} --timeout 30s"));
            bus.expect(request);
            bus.send(&format!("{} {reply}", if echo { request } else { "" }));
            assert_eq!(pbus.finish().ok(), printed, "{arguments}");
            assert!(bus.is_silent());
        }
    }
}

#[test]
fn a_bad_request_is_status_2_with_nothing_sent() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    for (arguments, words) in [
        ("-d 0 -c 94", "use 1 to 15"),
        ("-d 5,16 -c 94", "use 1 to 15"),
        ("-d 5 -c 256", "out of range"),
        ("-d 5 -c 95 256", "out of range"),
        ("-d 5 -c 95 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16", "at most 15"),
        ("-d 5 -c 17 u8:256", "use 0 to 255"),
        ("-d 5 -c 17 text:sixteen-letters!", "at most 15"),
        ("-d 5 porta 11111111", "0b11111111"),
        ("-d 5 ping de", "--hex"),
        ("-d 5 ping --timeout 5", "needs a unit"),
        ("-d 5 pign", "not a verb"),
        ("version", "-d ADDRESS"),
    ] {
        assert_eq!(sandbox.run(&format!("pbus -s bus {arguments}")).fails(2, words).stdout, "");
    }
    assert!(bus.is_silent());
}

#[test]
fn a_list_tries_every_node_and_gives_the_first_failure_s_status() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.run("pbus -s sim -d 5,4,6 porta").fails(3, "`pbus -s sim -d 4 ping`").stdout,
        "5: 0x00\n6: 0x3f\n"
    );
    let rows = sandbox.run("multidrop pbus -s sim -d 4,5 -c cver --json").fails(3, "no answer").json();
    assert_eq!(
        (&rows[0]["ok"], &rows[0]["error"], rows[0].get("data")),
        (&false.into(), &"timeout".into(), None)
    );
    assert_eq!(
        (&rows[1]["protocol"], &rows[1]["code"], &rows[1]["data"]),
        (&"pbus".into(), &0x60.into(), &[0x69, 0x10].into())
    );
}

#[test]
fn the_simulator_keeps_state_between_commands_and_passes_on_their_status() {
    let script = "pbus -d 5 porta 0x2a --timeout 30s; pbus -d 5 porta --timeout 30s; exit 9";
    assert_eq!(
        Sandbox::new().run(&format!("multidrop sim pbus -- sh -c '{script}'")).fails(9, "").stdout,
        "0x2a\n"
    );
}

#[test]
fn a_reply_that_one_run_gave_up_on_does_not_answer_the_next() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let runs = sandbox.start("sh -c 'pbus -s bus -d 5 -c 84; pbus -s bus -d 6 -c 84 --timeout 1s'");
    bus.expect("50 54 5c 60 54 4c");
    bus.send("01 60 55 4a");
    bus.expect("60 5b 45");
    assert_eq!(runs.finish().fails(3, "node 6").stdout, "");
}

#[test]
fn the_summary_counts_what_was_retried() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let pings = sandbox.start("pbus -s bus -d 5 noop -n 2 --timeout 30s --echo off");
    // The second reply is sound, but no answer to this command.
    for reply in ["00 60 a0", "00 6f 91", "00 60 a0"] {
        bus.expect("50 58 58");
        bus.send(reply);
    }
    pings.finish().fails(0, "2 sent, 0 failed, 1 retried;");
    sandbox.run("pbus -s sim -d 5 noop -n 2").fails(0, "2 sent, 0 failed;");
}

#[test]
fn a_reply_fetched_without_counters_is_unsure() {
    let sandbox = Sandbox::new();
    let node = "device = [{ address = 5, counters = false, command = [{ code = 16, reply = [0x60, 'u16be:500'] }] }]";
    sandbox.write("old.toml", format!("faults = {{ seed = 1, silence = 0.2 }}\n{node}"));
    let run = sandbox.run("pbus -s sim:old.toml -d 5 -c 16 --retries 5 -n 40 --json --strict -q");
    let rows = run.fails(7, "without counters it cannot").json();
    let unsure: Vec<_> = rows.iter().filter(|row| row["unsure"] == true).collect();
    assert!(!unsure.is_empty() && rows.iter().any(|row| row["ok"] == true));
    for row in unsure {
        assert_eq!((&row["error"], &row["data"]), (&"unknown-outcome".into(), &[1, 0xf4].into()));
    }
}
