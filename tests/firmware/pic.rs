//! The PIC node on gpsim.

use crate::board::{self, Board, Pic, Wiring};
use crate::support::Sandbox;

const CHIPS: [Pic; 2] = [Pic::F628, Pic::F88];
/// The cycles in a period of the USART's baud clock.
const PHASES: u32 = 416;

const CVER: &str = "50 5e 52";
const VERSION: &str = "02 60 69 10 25";
const CSTAT: &str = "50 5d 53";
const DONE: &str = "00 60 a0";

/// Sends a packet without the master program, and returns the reply.
fn exchange(board: &mut Board, packet: &str) -> String {
    board.order(&format!("exchange 0 {packet}"))
}

fn with_checksum(bytes: &str) -> String {
    let sum = hex::decode(bytes.replace(' ', "")).unwrap().into_iter().fold(0, u8::wrapping_add);
    format!("{bytes} {:02x}", sum.wrapping_neg())
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn the_pic_gives_the_published_replies() {
    for chip in CHIPS {
        for wiring in [Wiring::ThreeWire, Wiring::Rs485] {
            let board = Board::pic(chip, wiring);
            board.check_pbus_replies(board::LIBRARY_COMMANDS);
            board.finish().check_replies();
        }
    }
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn the_pic16f628_passes_check() {
    passes_check(Pic::F628);
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn the_pic16f88_passes_check() {
    passes_check(Pic::F88);
}

fn passes_check(chip: Pic) {
    let board = Board::pic(chip, Wiring::ThreeWire);
    assert_eq!(board.unjudged_by_check("-d 5 check"), [""; 0]);
    board.finish().check_replies();
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn the_pic_begins_its_reply_in_time_at_every_phase_of_the_baud_clock() {
    // No command takes more work than the longest ping. The emulator needs too long for that at every phase.
    let data = "ff 00 ff 01 02 03 04 05 06 07 08 09 0a 0b 0c";
    let [ping, echo] = ["5f 5f", "0f 6f"].map(|header| with_checksum(&format!("{header} {data}")));
    for chip in CHIPS {
        let mut board = Board::pic(chip, Wiring::ThreeWire);
        for phase in 0..PHASES {
            assert_eq!(board.order(&format!("exchange {phase} {CVER}")), VERSION, "{chip:?} {phase}");
        }
        for phase in (0..PHASES).step_by(8) {
            assert_eq!(board.order(&format!("exchange {phase} {ping}")), echo, "{chip:?} {phase}");
        }
        let begun = board.finish().check_replies();
        assert!(begun.end - begun.start >= f64::from(PHASES - 1), "the phase hardly varied: {begun:?}");
    }
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn a_pause_of_over_200_us_drops_the_pics_packet() {
    for chip in CHIPS {
        let mut board = Board::pic(chip, Wiring::ThreeWire);
        for (pause, reply) in [(200, VERSION), (201, ""), (0, VERSION)] {
            for phase in (0..PHASES).step_by(21) {
                board.order(&format!("pause {pause}"));
                assert_eq!(board.order(&format!("exchange {phase} {CVER}")), reply, "{chip:?} {pause} us");
            }
        }
        board.finish();
    }
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn the_pic_is_silent_where_it_must_be_and_counts_past_255() {
    for chip in CHIPS {
        let mut board = Board::pic(chip, Wiring::ThreeWire);
        for (what, packet) in [
            ("CLAST before any reply", "50 5b 55".to_owned()),
            ("an unknown command", with_checksum("50 10")),
            ("PORTA with two bytes", with_checksum("52 54 01 02")),
            ("a packet in the data of one whose length is damaged", format!("60 5f 00 {CVER}")),
        ] {
            assert_eq!(exchange(&mut board, &packet), "", "{chip:?}: {what}");
        }
        for _ in 0..16 {
            assert_eq!(exchange(&mut board, &[DONE; 16].join(" ")), "");
        }
        assert_eq!(exchange(&mut board, CSTAT), with_checksum("06 60 01 00 04 01 04 00"));
        assert_eq!(exchange(&mut board, &with_checksum("50 10")), "");
        assert_eq!(exchange(&mut board, "50 5b 55"), with_checksum("06 60 01 00 04 01 04 00"));
        assert_eq!(board.finish().enables.len(), 2);
    }
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn the_master_sets_and_reads_the_pics_pins() {
    for chip in CHIPS {
        let mut board = Board::pic(chip, Wiring::ThreeWire);
        let read = |board: &Board, register: &str| {
            let printed = board.ask(&format!("-d 5 {register}")).ok();
            u8::from_str_radix(printed.trim().trim_start_matches("0x"), 16).unwrap() & 0x0f
        };
        assert_eq!(read(&board, "trisa"), 0x0f);
        for setting in ["-c 85 0", "-c 84 63", "porta --clear 0,2"] {
            board.ask(&format!("-d 5 {setting}")).ok();
        }
        assert_eq!(board.order("pins"), 0b1010.to_string(), "{chip:?}");
        assert_eq!([read(&board, "porta"), read(&board, "trisa")], [0b1010, 0], "{chip:?}");
        board.finish().check_replies();
    }
}

fn drive_four_pins_high(board: &mut Board) {
    for setting in ["51 55 f0", "51 54 0f"] {
        assert_eq!(exchange(board, &with_checksum(setting)), DONE);
    }
    assert_eq!(board.order("pins"), "15");
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn the_pics_outputs_fall_when_the_master_leaves_it_alone() {
    for chip in CHIPS {
        let mut board = Board::pic(chip, Wiring::ThreeWire);
        drive_four_pins_high(&mut board);
        board.order("wait 3000");
        assert_eq!(exchange(&mut board, CVER), VERSION);
        board.order("wait 8000");
        assert_eq!(board.order("pins"), "15", "{chip:?}");

        // Talk with another node does not count.
        assert_eq!(exchange(&mut board, &with_checksum("60 58")), "");
        board.order("wait 2100");
        assert_eq!(board.order("pins"), "0", "{chip:?}");
        // The pins are still outputs.
        assert_eq!(exchange(&mut board, &with_checksum("51 54 02")), DONE);
        assert_eq!(board.order("pins"), "2", "{chip:?}");
        board.finish();
    }
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn a_pic_that_hangs_lets_go_of_the_bus_and_its_outputs() {
    for chip in CHIPS {
        let mut board = Board::pic(chip, Wiring::ThreeWire);
        drive_four_pins_high(&mut board);
        board.order("hang");
        board.write(&[0x50, 0x5e, 0x52]);
        let held = board.await_release();
        assert!((5..20).contains(&held.as_millis()), "{chip:?}: {held:?}");
        board.order("wait 20");
        assert_eq!(board.order("pins"), "0", "{chip:?}");
        assert_eq!(exchange(&mut board, CSTAT), with_checksum("06 60 00 00 01 00 01 00"), "{chip:?}");
    }
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn make_gives_the_pic_another_address() {
    let sandbox = Sandbox::new();
    let folder = board::make(&sandbox.path("hex"), &["pic", "ADDRESS=12"]);
    for chip in CHIPS {
        let mut board = Board::pic_from(&folder, chip, Wiring::ThreeWire, None);
        assert_eq!(exchange(&mut board, CVER), "");
        assert_eq!(board.ask("-d 12 -c 94").ok(), "60 69 10\n");
    }
}

#[test]
#[ignore = "needs gpsim and gputils"]
fn a_recording_shows_the_wire_and_the_enable_pin() {
    let sandbox = Sandbox::new();
    for wiring in [Wiring::ThreeWire, Wiring::Rs485] {
        let board = Board::recorded_pic(Pic::F628, wiring, &sandbox.path("samples"));
        board.ask("-d 5 -c 94").ok();
        let enables = board.finish().enables;
        let samples = std::fs::read(sandbox.path("samples")).unwrap();

        let mut rest = &samples[..];
        let mut characters = Vec::new();
        while let Some(start) = rest.iter().position(|sample| sample & 1 == 0) {
            let middle_of = |bit: usize| start + (2 * bit + 1) * 1_000_000 / (2 * 2400);
            let byte: u8 = (0..8).map(|bit| (rest[middle_of(bit + 1)] & 1) << bit).sum();
            characters.push(format!("{byte:02x}"));
            rest = &rest[middle_of(9)..];
        }
        assert_eq!(characters.join(" "), format!("{CVER} {VERSION}"), "{wiring:?}");
        let enabled = samples.iter().filter(|&sample| sample & 2 != 0).count();
        assert_eq!(enabled as u64, enables[0].end - enables[0].start, "{wiring:?}");
    }
}
