use crate::support::Sandbox;

fn without_times(text: &str) -> Vec<&str> {
    text.lines().filter(|line| line.starts_with("20")).map(|line| line.split_once(' ').unwrap().1).collect()
}

#[test]
fn a_monitor_joins_in_mid_frame_shows_damage_and_never_sends() {
    for (protocol, heard, lines) in [
        (
            "pbus",
            "10 25 50 5e 52 02 60 69 11 25",
            [
                "10 25  ! cut short of its 3 bytes",
                "50 5e 52  to node 5: CVER, checksum ok",
                "02 60 69 11 25  ! bad checksum 25, expected 24",
            ],
        ),
        (
            "isr",
            "e7 8c d0 0c a3 01 02 03 04 58 5e 00 00",
            [
                "e7  ! call to unit 103, unanswered",
                "8c d0  read unit 12: not ready",
                "0c a3 01 02 03 04 58 5e 00 00  ! write unit 12: 01 02 03 04, bad CRC",
            ],
        ),
        (
            "an10250",
            "09 ff 00 60 ff 00 75 01 ff 00 76 ff 00 60",
            [
                "09 60*  ! the end of a frame whose start was missed",
                "75* 01  ! to 0x75: 1 byte, cut short by 76*",
                "76* 60*  to 0x76: 0 bytes, unchecked",
            ],
        ),
    ] {
        let sandbox = Sandbox::new();
        let bus = sandbox.pty("bus");
        bus.send(heard);
        let shown = sandbox.run(&format!("multidrop {protocol} -s bus monitor -n 3 --capture log")).ok();
        assert_eq!(without_times(&shown), lines.map(|line| format!("< {line}")));
        assert_eq!(without_times(&sandbox.run("multidrop decode log").ok()), without_times(&shown));
        let damaged = lines.iter().filter(|line| line.contains(" ! ")).count();
        sandbox.run("multidrop decode log").fails(0, &format!("3 frames, {damaged} damaged"));
        assert!(bus.is_silent());
    }
}

#[test]
fn decoding_a_capture_gives_what_the_trace_gave() {
    let sandbox = Sandbox::new();
    for (command, words) in [
        ("pbus -d 5 stats", "ROK checksum-errors=0"),
        ("isr -d 40 --crc 0x1d write 1 2 3 4", "normal phase, acknowledged"),
        ("an10250 -d 0x7a --extended --from 0x71 send 1", "from 0x71"),
        ("onewire on 05BC0432000000E3", "Match ROM"),
    ] {
        let trace =
            sandbox.run(&format!("multidrop {command} -s sim --trace --capture log")).fails(0, words).stderr;
        assert!(!trace.contains(" ! "), "{trace}");
        assert_eq!(sandbox.run("multidrop decode log").ok(), trace);
        assert!(
            sandbox
                .run("head -c -2 log | multidrop decode -")
                .fails(0, "middle of a line")
                .stdout
                .contains(" > ")
        );
    }
}

#[test]
fn a_capture_that_cannot_be_written_stops_the_command_before_it_sends() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    sandbox.run("pbus -s bus -d 5 version --capture /dev/full").fails(1, "cannot write");
    assert!(bus.is_silent());
}
