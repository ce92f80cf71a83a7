//! The real programs against the sketches in `firmware/`, on simavr. `.ci/run firmware` installs what this
//! needs. The emulator spaces the master's characters, so the timing that is checked is the node's.

mod board;
#[path = "../support/mod.rs"]
mod support;
mod wire;

use std::time::Duration;

use board::{Board, Echo, Register, Sketch};

const PBUS: Sketch =
    Sketch { protocol: "pbus", baud: 2400, data_bits: 8, reply_within: Duration::from_millis(1) };
const ISR: Sketch =
    Sketch { protocol: "isr", baud: 38400, data_bits: 8, reply_within: Duration::from_millis(1) };
const AN10250: Sketch =
    Sketch { protocol: "an10250", baud: 9600, data_bits: 9, reply_within: Duration::from_millis(100) };

/// The timeout where the node must stay silent too, so that it is waited out.
const SILENCE: &str = "1s";

/// Runs `check`, which must succeed. Returns the rules that it did not judge, apart from those of timing.
fn unjudged_by_check(board: &Board, arguments: &str) -> Vec<String> {
    let rows = board.ask_within(SILENCE, arguments).ok();
    assert!(rows.lines().count() > 10, "{rows}");
    let others =
        rows.lines().filter(|row| !row.starts_with("passed") && !row.contains("a pty has no timing"));
    others.map(|row| row.split_whitespace().nth(2).unwrap().to_owned()).collect()
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_pbus_node_passes_check() {
    let board = Board::new(PBUS, Echo::Off);
    assert_eq!(unjudged_by_check(&board, "-d 5 check"), [""; 0]);
    board.finish().check_replies();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_isr_unit_passes_check() {
    let board = Board::new(ISR, Echo::Off);
    board.sandbox.write("packets", Vec::from_iter(1..=24));
    board.ask("-d 12 send packets --phase normal").ok();
    let mut unjudged = unjudged_by_check(&board, "-d 12 check --write");
    board.ask("-d 12 recv");
    let when_empty = unjudged_by_check(&board, "-d 12 check");
    unjudged.retain(|rule| when_empty.contains(rule));
    // That one needs a unit whose data comes back by itself.
    assert_eq!(unjudged, ["phase-not-ready"]);
    board.finish().check_replies();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_an10250_node_passes_check() {
    let board = Board::new(AN10250, Echo::Off);
    assert_eq!(unjudged_by_check(&board, "-d 0x75 check"), [""; 0]);
    board.finish().check_replies();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_pbus_node_answers_every_command_in_time() {
    for echo in [Echo::Off, Echo::On] {
        let board = Board::new(PBUS, echo);
        for (arguments, printed) in [
            ("-c 94", "60 69 10"),
            ("-c 95 --hex de6f54", "6f de 6f 54"),
            ("-c 91", "6f de 6f 54"),
            ("-c 93", "60 00 00 04 00 04 00"),
            ("-c 88", "60"),
            ("-c 92", "60"),
            ("-c 93", "60 00 00 01 00 01 00"),
            ("-c 95 --hex ff00ff0102030405060708090a0b0c", "6f ff 00 ff 01 02 03 04 05 06 07 08 09 0a 0b 0c"),
            ("trisa", "0xff"),
            ("-c 85 0", "60"),
            ("-c 84 63", "60"),
            ("porta --clear 0,5", "0x1e"),
            ("-c 16 200 --retries 1", "60"),
            ("-c 16 --as u8", "200"),
        ] {
            assert_eq!(board.ask(&format!("-d 5 {arguments}")).ok().trim_end(), printed, "{arguments}");
        }
        board.finish().check_replies();
    }
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn a_pause_of_over_200_us_drops_a_pbus_packet() {
    const TRIES: usize = 20;
    // The core's limit is exact. The sketch times a byte up to 15 us late, if the clock's interrupt comes first.
    for (pause, replies) in [(180, TRIES), (220, 0)] {
        let mut board = Board::new(PBUS, Echo::Off);
        for _ in 0..TRIES {
            board.order(&format!("pause {pause}"));
            board.play(&[0x50, 0x58, 0x58]);
            board.order("wait 20");
        }
        assert_eq!(board.finish().enables.len(), replies, "with a pause of {pause} us");
    }
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_pbus_nodes_outputs_fall_when_the_master_leaves_it_alone() {
    let outputs = |board: &mut Board| {
        let is_dimming = board.peek(Register::TimerControl) & 0x80 != 0;
        let dimmer = is_dimming.then(|| board.peek(Register::Pwm));
        (board.peek(Register::DirectionsC), board.peek(Register::PortC), dimmer)
    };
    let mut board = Board::new(PBUS, Echo::Off);
    assert_eq!(outputs(&mut board), (0, 0, None));
    for setting in ["-c 84 0x35", "-c 85 0xf0", "-c 16 200"] {
        board.ask(&format!("-d 5 {setting}")).ok();
    }
    board.order("wait 3000");
    board.ask("-d 5 noop").ok();
    board.order("wait 8000");
    assert_eq!(outputs(&mut board), (0x0f, 0x05, Some(200)));

    // Talk with another node does not count.
    board.ask_within("10ms", "-d 6 noop --retries 0").fails(3, "");
    board.order("wait 2100");
    assert_eq!(outputs(&mut board), (0x0f, 0, None));
    assert_eq!(board.ask("-d 5 -c 16").ok(), "60 00\n");
    assert_eq!(board.ask("-d 5 porta --set 1").ok(), "0x02\n");
    board.finish().check_replies();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_isr_unit_gives_back_what_it_took_and_keeps_the_phase() {
    for echo in [Echo::Off, Echo::On] {
        let board = Board::new(ISR, echo);
        assert_eq!(board.ask_within(SILENCE, "-d 11-13 scan").ok(), "12 ready\n");
        board.ask("-d 12 write 1 2 3 4 --phase normal").ok();
        // The same phase again, as if the acknowledgement had been lost.
        board.ask("-d 12 write 1 2 3 4 --phase normal").ok();
        assert_eq!(board.ask("-d 12 read").ok(), "01 02 03 04\n");
        board.ask("-d 12 read").fails(6, "not ready");

        let text: String = ('0'..).take(64).collect();
        board.sandbox.write("text", &text);
        board.ask("-d 12 send text").ok();
        board.ask("-d 12 write 1 2 3 4").fails(6, "not ready");
        assert_eq!(board.ask("-d 12 recv").ok(), text);
        board.finish().check_replies();
    }
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_an10250_node_takes_its_own_frames_only() {
    let is_lit = |board: &mut Board| board.peek(Register::PortB) & 1 << 5 != 0;
    for echo in [Echo::Off, Echo::On] {
        let mut board = Board::new(AN10250, echo);
        board.ask("-d 0x75 send --text on").ok();
        assert!(is_lit(&mut board));
        board.ask("-d 0x76 send --text off --no-ack").ok();
        board.sandbox.write("every-byte", Vec::from_iter(0..=u8::MAX));
        board.ask("-d 0x75 send --file every-byte").ok();
        assert!(is_lit(&mut board));
        board.ask("-d 0x75 send --text off").ok();
        assert!(!is_lit(&mut board));
        let wire = board.finish();
        assert_eq!(wire.enables.len(), 3);
        wire.check_replies();
    }
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_an10250_node_reports_a_press_and_notices_a_missing_ack() {
    let lacks_ack = |board: &mut Board| board.peek(Register::PortD) & 1 << 4 != 0;
    // Long enough for the node to see the button, send its frame, and give up on the ACK.
    let press =
        |board: &mut Board| ["button 0", "wait 300", "button 1", "wait 25"].map(|line| board.order(line));
    let mut board = Board::new(AN10250, Echo::Off);
    assert!(!lacks_ack(&mut board));
    press(&mut board);
    assert!(lacks_ack(&mut board));
    assert_eq!(
        board.sandbox.run("head -c 13 bus | od -An -tx1").ok(),
        " ff 00 70 70 72 65 73 73 65 64 ff 00 60\n"
    );

    // On a busy machine the ACK may be late, so there may be several tries.
    support::eventually(|| {
        let listener =
            board.sandbox.start("multidrop an10250 -s bus --timeout 10s listen --address 0x70 -n 1");
        let pty = board.sandbox.path("bus").read_link().unwrap();
        support::eventually(|| support::open_files(listener.child.id()).contains(&pty));
        press(&mut board);
        assert_eq!(listener.finish().ok(), "70 72 65 73 73 65 64\n");
        board.order("wait 50");
        !lacks_ack(&mut board)
    });
    board.finish();
}
