use std::time::Duration;

use super::rigs::*;
use crate::line::Instant;
use crate::onewire::{AdapterKind, Cable, Entry, Hardware, Latch, Master, Search, Transaction};
use crate::sim::faults::{AnswerFault, CharFault};
use crate::sim::onewire::Network;
use crate::sim::onewire::ds2480b::Mode;
use crate::testing::{Rig, bytes};
use crate::{ErrorKind, Protocol};

#[test]
fn the_simulated_bus_answers_a_search_without_the_accelerator_literally() {
    let rig = bus("", "");
    let mut link = rig.link();
    link.send_bytes(&bytes(
        "c1 c5 e1 F0 DF B7 6D DB B6 FF DB B7 6D FB F6 6F DB B6 6D DB B6 6D DB B6 6D DB F6 EF",
    ))
    .unwrap();
    link.pause(Duration::from_millis(9)).unwrap();
    assert_eq!(
        bytes(&rig.sent_by(true)),
        bytes("cd F0 15 25 49 92 84 B6 52 25 49 AA D4 4A 92 24 49 92 24 49 92 24 49 92 D4 AA")
    );
}

#[test]
fn the_chip_is_recovered_without_a_break_from_every_mode_and_rate() {
    for mode in [Mode::AwaitingTiming, Mode::Command, Mode::Data, Mode::Check] {
        for (accelerated, rate) in [(false, 0), (true, 0), (false, 1), (true, 3)] {
            let rig = bus("break = false", "");
            rig.model(|net: &mut Network| {
                let chip = &mut net.ds2480b;
                (chip.mode, chip.accelerated, chip.settings[7]) = (mode, accelerated, rate)
            });
            assert_eq!(search(&rig).unwrap().len(), 3, "{mode:?} at rate {rate}");
            assert_eq!(toggles(&rig), [0; 3]);
        }
    }
}

#[test]
fn clones_revisions_bridges_and_a_late_first_reply_are_accepted() {
    for top in ["answers-timing-byte = true\nlatency = '16ms'", "revision = 7", "revision = 1\nfifo = true"] {
        for late in [0, 40, 250] {
            let rig = bus(top, "");
            rig.spoil_answer(0, AnswerFault::Late(Duration::from_millis(late)));
            assert_eq!(search(&rig).unwrap().len(), 3, "{top}, {late} ms late");
        }
    }
}

#[test]
fn an_unasked_presence_byte_changes_no_result_wherever_it_comes() {
    for at in 0..120 {
        let rig = bus("", "");
        rig.spoil_char(at, CharFault::Stray(0xcd));
        assert_eq!(search(&rig).unwrap(), [KEY, SWITCH, NEIGHBOUR].map(rom), "at {at}");
    }
}

#[test]
fn no_adapter_a_loopback_a_short_and_an_empty_bus_are_told_apart() {
    let outcome = |scenario: &str| {
        search(&Rig::new(Protocol::OneWire, scenario)).map_err(|error| (error.kind(), error.to_string()))
    };
    let complaint = |scenario: &str, kind, words: &str| {
        outcome(scenario).is_err_and(|(found, message)| found == kind && message.contains(words))
    };
    assert!(complaint("faults = { silence = 1 }", ErrorKind::Port, "no DS2480B"));
    assert!(complaint("echo = true\nfaults = { silence = 1 }", ErrorKind::Port, "loopback or a passive"));
    assert!(complaint("event = [{ at = '0', what = 'short' }]", ErrorKind::Shorted, "shorted"));
    assert_eq!(outcome(""), Ok(vec![]));
    assert_eq!(master(&bus_of([])).get(rom(SWITCH)).unwrap_err().kind(), ErrorKind::Silence);
}

#[test]
fn a_chip_that_slips_into_a_search_s_data_mode_is_not_taken_for_an_empty_bus() {
    let rig = bus("", "");
    let mut master = master(&rig);
    master.get(rom(SWITCH)).unwrap();
    rig.model(|net: &mut Network| (net.ds2480b.mode, net.ds2480b.accelerated) = (Mode::Data, true));
    assert_eq!(master.search(Search::default(), |_| {}).unwrap().len(), 3);
}

#[test]
fn a_raw_transaction_is_right_or_an_error_and_never_sends_12_volts() {
    let devices = "device = [{ id = '28.5A1B2C000000', data = [0x50, 0x05] }]";
    let transaction = Transaction::new(Some(rom("28.5A1B2C000000")), &[0xbe], 3).unwrap();
    assert_eq!(master(&Rig::new(Protocol::OneWire, devices)).transact(&transaction), Ok(bytes("50 05 ff")));
    for (rig, at, fault) in Rig::with_each_fault(Protocol::OneWire, devices, |rig| {
        master(rig).transact(&transaction).unwrap();
    }) {
        let read = master(&rig).transact(&transaction);
        // Nothing checks the bytes read, so a flip there is for the chip's own CRC to find.
        assert!(
            matches!(fault, CharFault::Flip(_))
                || read.as_ref().map_or(true, |read| *read == bytes("50 05 ff")),
            "{fault:?} at {at}: {read:?}"
        );
        assert_eq!(toggles(&rig), [0]);
    }
}

#[test]
fn a_passive_adapter_gets_a_reset_and_a_byte_for_each_slot() {
    let rig = bus("adapter = 'passive'", "");
    assert_eq!(search(&rig).unwrap(), [KEY, SWITCH, NEIGHBOUR].map(rom));
    assert!(rig.sent_by(false).starts_with("f0 f0 00 00 00 00 ff ff ff ff ff ff ff ff ff 00 ff ff"));
    assert_eq!(master(&rig).set(rom(SWITCH), Latch::On).unwrap().to_string(), "on low");
    assert_eq!(toggles(&rig), [1, 0, 0]);
}

#[test]
fn a_passive_adapter_reads_a_known_switch_in_a_round_trip_for_each_reset_and_pass() {
    let rig = bus("adapter = 'passive'\nlatency = '16ms'", "");
    master(&rig).get(rom(SWITCH)).unwrap();
    assert!(rig.now() - Instant::ZERO <= Duration::from_millis(16 + 4 * 48), "{:?}", rig.now());
}

#[test]
fn the_wrong_adapter_is_named_and_moves_nothing() {
    for (actual, wrong, hint) in [
        ("passive", AdapterKind::Ds2480b, "give --adapter passive"),
        ("ds2480b", AdapterKind::Passive, "leave out --adapter passive"),
    ] {
        let rig = bus(&format!("adapter = '{actual}'"), "");
        let error = Master::with_adapter(rig.link(), wrong).set(rom(SWITCH), Latch::On).unwrap_err();
        assert!(error.kind() == ErrorKind::Port && error.on_one_line().contains(hint), "{error:?}");
        assert_eq!(toggles(&rig), [0; 3]);
    }
}

#[test]
fn a_passive_adapter_tells_a_short_from_an_empty_bus() {
    let outcome = |rest: &str| search(&Rig::new(Protocol::OneWire, &format!("adapter = 'passive'\n{rest}")));
    assert_eq!(outcome(""), Ok(vec![]));
    assert_eq!(outcome("event = [{ at = '0', what = 'short' }]").unwrap_err().kind(), ErrorKind::Shorted);
}

#[test]
fn each_cable_has_its_timing_and_a_change_of_it_is_no_restart() {
    let rig = bus("", "");
    master(&rig).is_occupied().unwrap();
    let signs_of_trouble =
        |master: &Master| [Entry::Restart, Entry::Glitch].map(|sign| master.journal().latest(sign));
    let before = signs_of_trouble(&master(&rig));
    for (cable, greeting) in [(Cable::Long, "17 47 5f 0f 91"), (Cable::Short, "17 41 51 0f 91")] {
        let mut master =
            Master::with_adapter(rig.process(Default::default()), Hardware::Ds2480b(Some(cable)));
        assert!(master.is_occupied().unwrap() && master.is_present(rom(KEY)).unwrap());
        assert!(rig.sent_by(false).contains(greeting), "{}", rig.sent_by(false));
        assert_eq!(signs_of_trouble(&master), before);
    }
}
