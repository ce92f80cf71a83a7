//! What one process leaves the next of a unit's phase.

use super::*;
use crate::link::{Options, Speaker};

fn process(rig: &Rig, options: Options) -> Master {
    Master::new(rig.process(options), Check::default()).unwrap()
}

fn write(rig: &Rig, packet: Payload) -> Receipt {
    process(rig, Options::default()).write(address(12), packet, PATIENCE).unwrap()
}

#[test]
fn a_replug_keeps_the_phase_and_the_next_write_reports_the_doubt() {
    let rig = bus("");
    write(&rig, PACKETS[0]);
    rig.runtime.replug();
    // Another unit's transfer makes the notes current again.
    process(&rig, Options::default()).set_phase(address(13), Phase::Normal).unwrap();
    assert_eq!([write(&rig, PACKETS[1]).unsure, write(&rig, PACKETS[2]).unsure], [true, false]);
    assert_eq!(unit(&rig).stored, PACKETS);
}

#[test]
fn a_damaged_not_ready_on_the_last_attempt_is_reported_by_the_next_write() {
    for fault in [CharFault::Flip(0x01), CharFault::Flip(0x0f), CharFault::Drop] {
        let rig = bus("ready-after = '5ms'");
        let mut first = process(&rig, retries(0));
        first.set_phase(address(12), Phase::Normal).unwrap();
        rig.spoil_char(1, fault);
        first.write(address(12), PACKETS[0], Duration::ZERO).unwrap_err();
        drop(first);
        assert!(write(&rig, PACKETS[1]).unsure, "{fault:?}");
    }
}

/// Nothing tells this from a lost call, after which the packet would have been stored.
#[test]
fn a_not_ready_that_is_lost_whole_drops_the_packet_and_we_say_that_it_may_have() {
    let rig = bus("ready-after = '5ms'");
    rig.spoil_answer(0, AnswerFault::Silence);
    assert!(send(&rig, 12).unwrap()[0].unsure);
    assert_eq!(unit(&rig).stored, &PACKETS[1..]);
}

#[test]
fn a_write_that_ends_in_a_rejection_leaves_a_doubt() {
    let rig = bus("");
    write(&rig, PACKETS[0]);
    rig.spoil_char(3, CharFault::Flip(0x01));
    let error = process(&rig, retries(0)).write(address(12), PACKETS[1], PATIENCE).unwrap_err();
    assert!(error.hint().unwrap().contains("unless a short"), "{error:?}");
    assert!(write(&rig, PACKETS[1]).unsure);
}

#[test]
fn another_speaker_on_the_port_leaves_one_doubt() {
    let rig = bus("");
    write(&rig, PACKETS[0]);
    rig.process(Options::default()).note_speaker(Speaker::Pbus);
    assert_eq!([write(&rig, PACKETS[1]).unsure, write(&rig, PACKETS[2]).unsure], [true, false]);
}

#[test]
fn only_a_read_with_data_settles_a_doubt() {
    for (readings, unsure) in [("", true), (INPUT, false)] {
        let rig = bus(readings);
        process(&rig, Options::default()).read(address(12)).unwrap();
        assert_eq!(write(&rig, PACKETS[0]).unsure, unsure);
    }
}

#[test]
fn a_clean_scan_raises_no_doubt() {
    let rig = bus("");
    write(&rig, PACKETS[0]);
    let mut scanner = process(&rig, Options::default());
    assert_eq!(Address::all().filter(|&unit| scanner.probe(unit).unwrap().is_some()).count(), 1);
    drop(scanner);
    assert_eq!(write(&rig, PACKETS[1]), Receipt::default());
}
