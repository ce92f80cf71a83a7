//! The sketches on simavr.

use crate::board::{
    AN10250, AN10250_EXTENDED, Board, EXTENDED_TIMEOUT, Echo, ISR, LIBRARY_COMMANDS, PBUS, Register, SILENCE,
};
use crate::support::{self, Running};

fn is_lit(board: &mut Board) -> bool {
    board.peek(Register::PortB) & 1 << 5 != 0
}

fn lacks_ack(board: &mut Board) -> bool {
    board.peek(Register::PortD) & 1 << 4 != 0
}

/// Holds the button long enough for the node to see it, send a plain frame, and give up on the ACK.
fn press(board: &mut Board) {
    for line in ["button 0", "wait 300", "button 1", "wait 25"] {
        board.order(line);
    }
}

/// Starts a listener for one message from the AN10250 node, and waits until it has opened the port.
fn listen(board: &Board, options: &str) -> Running {
    let listener = board
        .sandbox
        .start(&format!("multidrop an10250 -s bus --timeout 10s {options} listen --address 0x70 -n 1"));
    let pty = board.sandbox.path("bus").read_link().unwrap();
    support::eventually(|| support::open_files(listener.child.id()).contains(&pty));
    listener
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_pbus_node_passes_check() {
    let board = Board::uno(PBUS, Echo::Off);
    assert_eq!(board.unjudged_by_check("-d 5 check"), [""; 0]);
    board.finish().check_replies();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_isr_unit_passes_check() {
    let board = Board::uno(ISR, Echo::Off);
    board.sandbox.write("packets", Vec::from_iter(1..=24));
    board.ask("-d 12 send packets --phase normal").ok();
    let mut unjudged = board.unjudged_by_check("-d 12 check --write");
    board.ask("-d 12 recv");
    let when_empty = board.unjudged_by_check("-d 12 check");
    unjudged.retain(|rule| when_empty.contains(rule));
    // That one needs a unit whose data comes back by itself.
    assert_eq!(unjudged, ["phase-not-ready"]);
    board.finish().check_replies();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_an10250_node_passes_check() {
    let board = Board::uno(AN10250, Echo::Off);
    assert_eq!(board.unjudged_by_check("-d 0x75 check"), [""; 0]);
    board.finish().check_replies();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_pbus_node_answers_every_command_in_time() {
    for echo in [Echo::Off, Echo::On] {
        let board = Board::uno(PBUS, echo);
        board.check_pbus_replies(LIBRARY_COMMANDS);
        board.check_pbus_replies(&[
            ("trisa", "0xff"),
            ("-c 85 0", "60"),
            ("-c 84 63", "60"),
            ("porta --clear 0,5", "0x1e"),
            ("-c 16 200 --retries 1", "60"),
            ("-c 16 --as u8", "200"),
        ]);
        board.finish().check_replies();
    }
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn a_pause_of_over_200_us_drops_a_pbus_packet() {
    const TRIES: usize = 20;
    // The core's limit is exact. The sketch times a byte up to 15 us late, if the clock's interrupt comes first.
    for (pause, replies) in [(180, TRIES), (220, 0)] {
        let mut board = Board::uno(PBUS, Echo::Off);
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
    let mut board = Board::uno(PBUS, Echo::Off);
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
        let board = Board::uno(ISR, echo);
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
    for echo in [Echo::Off, Echo::On] {
        let mut board = Board::uno(AN10250, echo);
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
    let mut board = Board::uno(AN10250, Echo::Off);
    assert!(!lacks_ack(&mut board));
    press(&mut board);
    assert!(lacks_ack(&mut board));
    assert_eq!(
        board.sandbox.run("head -c 13 bus | od -An -tx1").ok(),
        " ff 00 70 70 72 65 73 73 65 64 ff 00 60\n"
    );

    // On a busy machine the ACK may be late, so there may be several tries.
    support::eventually(|| {
        let listener = listen(&board, "");
        press(&mut board);
        assert_eq!(listener.finish().ok(), "70 72 65 73 73 65 64\n");
        board.order("wait 50");
        !lacks_ack(&mut board)
    });
    board.finish();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn a_poller_takes_the_an10250_nodes_presses_while_a_shell_sets_its_led() {
    let mut board = Board::uno(AN10250, Echo::Off);
    board.sandbox.write(
        "a.toml",
        "[[bus]]\nname = 'b'\nprotocol = 'an10250'\nport = 'bus'\ntimeout = '10s'\n\
[[bus.reading]]\nname = 'button'\ndevice = 0x70\nread = 'events'\nas = 'text'\n\
[[bus.reading]]\nname = 'led'\ndevice = 0x75\nread = 'none'\nas = 'text'\nwritable = true\n",
    );
    let mut poller = board.sandbox.start("multidrop poll a.toml");
    let pty = board.sandbox.path("bus").read_link().unwrap();
    for word in ["on", "off", "on"] {
        board.sandbox.run(&format!("multidrop set -f a.toml led {word}")).ok();
        assert_eq!(is_lit(&mut board), word == "on");
        support::eventually(|| support::open_files(poller.child.id()).contains(&pty));
        press(&mut board);
        poller.wait_for("b button pressed");
        board.order("wait 150");
    }
    let rows = poller.stop(rustix::process::Signal::TERM).stdout;
    assert_eq!(rows.matches("b button pressed").count(), 3, "{rows}");
    board.finish();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_extended_an10250_node_passes_check() {
    let board = Board::uno(AN10250_EXTENDED, Echo::Off);
    assert_eq!(board.unjudged_by_check("-d 0x75 check --extended"), [""; 0]);
    board.finish().check_replies();
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_extended_an10250_node_takes_extended_frames_only() {
    for echo in [Echo::Off, Echo::On] {
        let mut board = Board::uno(AN10250_EXTENDED, echo);
        board.ask_within(EXTENDED_TIMEOUT, "-d 0x75 --extended --from 0x70 send --text on").ok();
        assert!(is_lit(&mut board));
        board.ask("-d 0x75 send --text off --no-ack").ok();
        board.sandbox.write("every-byte", Vec::from_iter(0..=u8::MAX));
        board.ask_within(EXTENDED_TIMEOUT, "-d 0x75 --extended --from 0x70 send --file every-byte").ok();
        assert!(is_lit(&mut board));
        board.ask_within(EXTENDED_TIMEOUT, "-d 0x75 --extended --from 0x71 send --text off").ok();
        assert!(!is_lit(&mut board));
        board.finish().check_replies();
    }
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn the_extended_an10250_node_resends_a_press_and_then_gives_up() {
    let mut board = Board::uno(AN10250_EXTENDED, Echo::Off);
    press(&mut board);
    // Six tries, each of at most 23 ms for the frame, 100 ms for the ACK, and 8 slots of 21 ms.
    board.order("wait 1800");
    assert!(lacks_ack(&mut board));
    assert_eq!(board.finish().enables.len(), 6);
}

#[test]
#[ignore = "needs simavr and Arduino's tools"]
fn each_press_on_the_extended_an10250_node_is_heard_even_after_a_restart() {
    let mut board = Board::uno(AN10250_EXTENDED, Echo::Off);
    // A listener remembers the last id, so it would print nothing if the node used that id again.
    for restarts in [true, false, false] {
        let listener = listen(&board, "--extended --json");
        press(&mut board);
        let heard = listener.finish().json();
        assert_eq!(
            (&heard[0]["from"], &heard[0]["data"]),
            (&0x75.into(), &b"pressed".to_vec().into()),
            "{heard:?}"
        );
        if restarts {
            board.order("restart");
        }
        // On a busy machine the ACK may be late, and the node must be through with its resends.
        board.order("wait 1800");
    }
}
