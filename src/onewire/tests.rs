use std::collections::BTreeSet;
use std::time::Duration;

use proptest::prelude::*;

use super::*;
use crate::line::Instant;
use crate::sim::faults::{AnswerFault, CharFault};
use crate::sim::onewire::{Ds2480b, Mode};
use crate::testing::{Rig, bytes};
use crate::text::join;
use crate::{ErrorKind, Protocol, Result};

const KEY: &str = "012BC5FB00000066";
const SWITCH: &str = "05E00432000000B0";
const NEIGHBOUR: &str = "0530033200000025";

fn rom(text: &str) -> Rom {
    text.parse().unwrap()
}

/// The first switch is `SWITCH`, with `extra` keys.
fn scenario(top: &str, extra: &str) -> String {
    format!(
        "{top}\n[[device]]\nid = '{SWITCH}'\n{extra}\n[[device]]\nid = '{NEIGHBOUR}'\nlatch = 'on'\n[[device]]\nid = '{KEY}'"
    )
}

fn bus(top: &str, extra: &str) -> Rig {
    Rig::new(Protocol::OneWire, &scenario(top, extra))
}

fn bus_of(ids: impl IntoIterator<Item = Rom>) -> Rig {
    Rig::unlogged(
        Protocol::OneWire,
        &join(
            ids.into_iter()
                .map(|id| format!("[[device]]\nid = '{}.{}'\n", id.family(), &id.to_string()[2..14])),
            "",
        ),
    )
}

fn master(rig: &Rig) -> Master {
    Master::new(rig.link())
}

fn search(rig: &Rig) -> Result<Vec<Rom>> {
    master(rig).search(Search::default(), |_| {})
}

fn toggles(rig: &Rig) -> Vec<u64> {
    rig.model(|chip: &mut Ds2480b| {
        assert_eq!(chip.pulses_of_12_volts, 0);
        chip.bus.devices.iter().map(|device| device.toggles).collect()
    })
}

fn numbered(count: u16) -> impl Iterator<Item = Rom> {
    (0..count).map(|n| Rom::completed([5, n.to_le_bytes()[0], n.to_le_bytes()[1], 0, 0, 0, 0]).unwrap())
}

#[test]
fn a_search_is_literal_and_takes_one_round_trip_for_each_device() {
    let rig = bus("", "");
    assert_eq!(search(&rig).unwrap(), [KEY, SWITCH, NEIGHBOUR].map(rom));
    let pass = |start: &str| format!("e1 f0 e3 b5 e1 {start}{} e3 a5 c5", " 00".repeat(12));
    assert_eq!(
        rig.sent_by(false),
        format!(
            "c1 e3 f1 a1 17 45 5b 0f 91 c5 {} {} {}",
            pass("00 00 00 00"),
            pass("22 00 00 00"),
            pass("22 00 00 02")
        )
    );
    assert_eq!(
        rig.sent_by(true),
        "16 44 5a 00 93 cd f0 12 00 8a 08 22 a0 8a aa 00 00 00 00 00 00 28 28 cd f0 32 00 00 a9 20 00 08 0a 00 00 00 00 00 00 00 8a cd \
         f0 32 00 00 0b 0a 00 08 0a 00 00 00 00 00 00 22 08 cd"
    );
}

#[test]
fn a_switch_is_read_and_matched_with_the_literal_bytes() {
    let rig = bus("", "");
    master(&rig).toggle(rom(SWITCH)).unwrap();
    let sent = rig.sent_by(false);
    for command in ["f0", "ec"] {
        assert!(sent.contains(&format!(
            "c5 e1 {command} e3 b5 e1 22 00 00 a8 20 00 08 0a 00 00 00 00 00 00 00 0a e3 a5"
        )));
    }
    assert!(sent.contains("c5 e1 55 05 e0 04 32 00 00 00 b0 e3 a5"));
}

#[test]
fn no_single_fault_makes_even_one_pass_say_that_an_off_switch_is_on() {
    let is_on =
        |rig: &Rig| super::master::find(&mut master(rig).adapter, codec::SEARCH_ACTIVE, rom(SWITCH), false);
    for (rig, at, fault) in
        Rig::with_each_fault(Protocol::OneWire, &format!("device = [{{ id = '{SWITCH}' }}]"), |rig| {
            drop(is_on(rig))
        })
    {
        assert!(!matches!(is_on(&rig), Ok(Some(_))), "{fault:?} at {at}");
    }
}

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
fn e3_in_an_id_is_doubled() {
    let rig = Rig::new(Protocol::OneWire, "device = [{ id = '05BC0432000000E3' }]");
    assert_eq!(master(&rig).set(rom("05BC0432000000E3"), Latch::On).unwrap().to_string(), "on low");
    assert!(rig.sent_by(false).contains("55 05 bc 04 32 00 00 00 e3 e3 e3 a5"));
}

#[test]
fn the_chip_is_recovered_without_a_break_from_every_mode_and_rate() {
    for mode in [Mode::AwaitingTiming, Mode::Command, Mode::Data, Mode::Check] {
        for (accelerated, rate) in [(false, 0), (true, 0), (false, 1), (true, 3)] {
            let rig = bus("break = false", "");
            rig.model(|chip: &mut Ds2480b| {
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
    let complaint = |scenario: &str, kind, words: &str| matches!(outcome(scenario), Err((found, message)) if found == kind && message.contains(words));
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
    rig.model(|chip: &mut Ds2480b| (chip.mode, chip.accelerated) = (Mode::Data, true));
    assert_eq!(master.search(Search::default(), |_| {}).unwrap().len(), 3);
}

#[test]
fn latch_and_pin_are_separate_and_reading_moves_nothing() {
    let rig = bus("", "contact-closed = true");
    let mut master = master(&rig);
    for _ in 0..100 {
        assert_eq!(master.get(rom(SWITCH)).unwrap().to_string(), "off low");
    }
    let status: Vec<String> =
        master.status(|_| {}).unwrap().iter().map(|(id, state)| format!("{id} {state}")).collect();
    assert_eq!(status, [format!("{SWITCH} off low"), format!("{NEIGHBOUR} on low")]);
    assert_eq!(master.search(Search { active: true, family: None }, |_| {}).unwrap(), [rom(NEIGHBOUR)]);
    assert_eq!(master.search(Search::of(Family::KEY), |_| {}).unwrap(), [rom(KEY)]);
    assert_eq!(master.search(Search::of(Family(0x28)), |_| {}).unwrap(), []);
    for _ in 0..5 {
        master.set(rom(NEIGHBOUR), Latch::Off).unwrap();
    }
    assert_eq!(toggles(&rig), [0, 1, 0]);
}

#[test]
fn any_single_fault_leaves_the_state_true_and_toggles_no_more_than_needed() {
    type Act = fn(&mut Master, Rom) -> Result<State>;
    let cases: [(&str, Act, Latch, u64); 5] = [
        ("off", |master, id| master.set(id, Latch::On), Latch::On, 1),
        ("on", |master, id| master.set(id, Latch::On), Latch::On, 0),
        ("on", |master, id| master.set(id, Latch::Off), Latch::Off, 1),
        ("off", |master, id| master.set(id, Latch::Off), Latch::Off, 0),
        ("on", Master::toggle, Latch::Off, 1),
    ];
    // This id holds E3 and both 12 V commands.
    let id = rom("05.E3FFFD000000");
    for (before, act, latch, moves) in cases {
        let devices = format!(
            "break = false\ndevice = [{{ id = '{id}', latch = '{before}' }}, {{ id = '05.E3FFFD000001', latch = 'on' }}]"
        );
        for (rig, at, fault) in
            Rig::with_each_fault(Protocol::OneWire, &devices, |rig| drop(act(&mut master(rig), id)))
        {
            let level = if latch == Latch::On { Level::Low } else { Level::High };
            assert_eq!(act(&mut master(&rig), id), Ok(State { latch, level }), "{fault:?} at {at}");
            assert_eq!(toggles(&rig), [moves, 0], "{fault:?} at {at}");
        }
    }
}

#[test]
fn any_single_fault_leaves_each_line_of_a_status_true() {
    let status = |rig: &Rig| master(rig).status(|_| {}).unwrap();
    let truth = status(&bus("", "latch = 'on'"));
    for (rig, at, fault) in
        Rig::with_each_fault(Protocol::OneWire, &scenario("", "latch = 'on'"), |rig| drop(status(rig)))
    {
        assert!(status(&rig).iter().all(|line| truth.contains(line)), "{fault:?} at {at}");
        assert_eq!(toggles(&rig), [0; 3]);
    }
}

#[test]
fn a_switch_that_never_answers_the_active_search_is_toggled_once() {
    let rig = bus("", "active-search = false");
    assert_eq!(master(&rig).set(rom(SWITCH), Latch::On).unwrap_err().kind(), ErrorKind::Unknown);
    assert_eq!(toggles(&rig), [1, 0, 0]);
}

#[test]
fn a_search_keeps_what_stays_while_others_come_and_go() {
    for at in (20..300).step_by(2) {
        let ids: Vec<Rom> = numbered(8).collect();
        let devices = join(
            ids.iter().map(|id| {
                format!("[[device]]\nid = '05.{}'\nattached = {}\n", &id.to_string()[2..14], *id != ids[5])
            }),
            "",
        );
        let event = |what: &str, id: Rom| {
            format!("[[event]]\nat = '{at}ms'\nwhat = '{what}'\nid = '05.{}'\n", &id.to_string()[2..14])
        };
        let found = search(&Rig::new(
            Protocol::OneWire,
            &(devices + &event("detach", ids[2]) + &event("attach", ids[5])),
        ))
        .unwrap();
        assert_eq!(found.iter().collect::<BTreeSet<_>>().len(), found.len(), "a duplicate at {at} ms");
        assert!(found.iter().all(|id| ids.contains(id)), "a phantom at {at} ms");
        assert!([0, 1, 3, 4, 6, 7].iter().all(|&index| found.contains(&ids[index])), "a loss at {at} ms");
    }
}

#[test]
fn a_search_stops_past_its_limit() {
    assert_eq!(search(&bus_of(numbered(1024))).unwrap().len(), 1024);
    assert!(search(&bus_of(numbered(1025))).unwrap_err().to_string().contains("1024"));
}

#[test]
fn read_rom_refuses_several_devices_even_if_their_mix_has_a_right_crc() {
    let ids: Vec<Rom> = numbered(256).collect();
    let mix_is_valid =
        |a: Rom, b: Rom| a != b && Rom::from_bytes((a.bits() & b.bits()).to_le_bytes()).is_some();
    let pair = ids
        .iter()
        .flat_map(|&a| ids.iter().map(move |&b| [a, b]))
        .find(|&[a, b]| mix_is_valid(a, b))
        .unwrap();
    assert_eq!(master(&bus_of(pair)).read_rom().unwrap_err().kind(), ErrorKind::Collision);
    assert_eq!(master(&bus_of([pair[0]])).read_rom(), Ok(pair[0]));
}

#[test]
fn a_raw_transaction_is_right_or_an_error_and_never_sends_12_volts() {
    let devices = "device = [{ id = '28.5A1B2C000000', data = [0x50, 0x05] }]";
    let transaction = Transaction::new(Some(rom("28.5A1B2C000000")), &[0xbe], 3).unwrap();
    assert_eq!(master(&Rig::new(Protocol::OneWire, devices)).transact(&transaction), Ok(bytes("50 05 ff")));
    for (rig, at, fault) in
        Rig::with_each_fault(Protocol::OneWire, devices, |rig| drop(master(rig).transact(&transaction)))
    {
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
fn thirty_devices_are_listed_close_to_the_wire_s_floor() {
    let rig = bus_of(numbered(30));
    search(&rig).unwrap();
    assert!(rig.now() - Instant::ZERO < Duration::from_millis(860), "{:?}", rig.now());
    assert_eq!(rig.model(|chip: &mut Ds2480b| chip.overruns), 0);
}

proptest! {
    #![proptest_config(crate::testing::seeded(24))]

    #[test]
    fn a_search_returns_exactly_the_devices_present(base: u64, changes in prop::collection::vec((0..56u32, any::<u64>(), any::<bool>()), 0..=300)) {
        let near_or_far = |&(bit, far, is_near): &(u32, u64, bool)| if is_near { base ^ 1 << bit } else { far };
        let ids: BTreeSet<Rom> = changes.iter().filter_map(|change| Rom::completed(*near_or_far(change).to_le_bytes().first_chunk()?)).collect();
        let mut found = search(&bus_of(ids.clone())).unwrap();
        found.sort();
        prop_assert_eq!(found, Vec::from_iter(ids));
    }
}
