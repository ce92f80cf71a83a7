//! The DS2438 and the DS2423.

use super::rigs::*;
use super::thermometers::{millis, sensor, show};
use crate::onewire::temperature::Method;
use crate::onewire::{QuantityId, Target, temperature};
use crate::sim::onewire::events::Event;
use crate::testing::Rig;
use crate::text::join;
use crate::{ErrorKind, Protocol, Result};

const MONITOR: &str = "26.010000000000";
const COUNTER: &str = "1D.020000000000";

fn scenario(top: &str, keys: &str) -> String {
    format!(
        "{top}\n[[device]]\nid = '{MONITOR}'\ncelsius = 20.125\nvad = 2.2\nvdd = 4.93\n{keys}\n\
         [[device]]\nid = '{COUNTER}'\ncount-a = 115\ncount-b = 4294967295"
    )
}

fn rig(top: &str, keys: &str) -> Rig {
    Rig::new(Protocol::OneWire, &scenario(top, keys))
}

fn id(chip: &str, path: &str) -> QuantityId {
    let Ok(Target::Quantity(id)) = format!("{chip}/{path}").parse() else { panic!("{path}") };
    id
}

fn read(rig: &Rig, chip: &str, path: &str) -> Result<f64> {
    let value = id(chip, path).read(master(rig).adapter());
    assert_eq!(toggles(rig).into_iter().sum::<u64>(), 0);
    value
}

/// The humidities are owserver's, except that the HIH-3600's follows its maker.
#[test]
fn every_quantity_is_read_through_each_adapter_also_from_odd_chips() {
    for adapter in ADAPTERS {
        for keys in ["", "flaw = 'never-busy'", "flaw = 'forgets-input'"] {
            let rig = rig(adapter, keys);
            for (chip, path, value) in [
                (MONITOR, "vad", 2.2),
                (MONITOR, "vdd", 4.93),
                (MONITOR, "temperature", 20.125),
                (MONITOR, "hih4000/humidity", 45.6607),
                (MONITOR, "hih3600/humidity", 45.6607),
                (MONITOR, "hih5030/humidity", 45.8338),
                (MONITOR, "HIH-5031/humidity", 45.8338),
                (MONITOR, "hih4021/humidity", 45.6607),
                (MONITOR, "HIH-4000-001/humidity", 45.6607),
                (MONITOR, "htm1735/humidity", 43.644),
                (COUNTER, "A", 115.0),
                (COUNTER, "B", 4_294_967_295.0),
            ] {
                assert_eq!(read(&rig, chip, path), Ok(value), "{adapter}, {keys}, {path}");
            }
        }
    }
}

#[test]
fn what_is_no_reading_is_an_error() {
    for (flaw, path) in
        [("fixed-input", "vad"), ("deaf", "vad"), ("deaf", "vdd"), ("zeros", "vad"), ("zeros", "temperature")]
    {
        let outcome = read(&rig("", &format!("flaw = '{flaw}'")), MONITOR, path);
        assert_eq!(outcome.map_err(|error| error.kind()), Err(ErrorKind::Damage), "{flaw}, {path}");
    }
    let rig = rig("", "");
    happen(&rig, Event::Set(id(MONITOR, "vad"), 0.0));
    assert_eq!(read(&rig, MONITOR, "vad"), Ok(0.0));
    assert!(read(&rig, MONITOR, "hih4000/humidity").unwrap_err().to_string().ends_with("would be -26%"));
    for (chip, path) in [("26.090000000000", "vad"), ("1D.090000000000", "A")] {
        assert_eq!(read(&rig, chip, path).unwrap_err().kind(), ErrorKind::Silence);
    }
}

#[test]
fn an_emulation_is_read_at_zero_degrees_and_with_equal_voltages() {
    let emulation = |vad| {
        Rig::new(
            Protocol::OneWire,
            &format!("[[device]]\nid = '{MONITOR}'\ncelsius = 0\nvad = {vad}\nvdd = 5\nflaw = 'never-busy'"),
        )
    };
    let rig = emulation(0);
    // With no flag set, the page is then all zeros.
    master(&rig)
        .adapter()
        .begin(MONITOR.parse().ok(), &[0x4e, 0, 0], 0, crate::onewire::adapter::Then::End)
        .unwrap();
    assert_eq!(
        ["temperature", "vad", "temperature", "vdd"].map(|path| read(&rig, MONITOR, path)),
        [0.0, 0.0, 0.0, 5.0].map(Ok)
    );

    let rig = emulation(5);
    assert!(read(&rig, MONITOR, "vad").unwrap_err().hint().unwrap().starts_with("an emulated chip"));
    assert_eq!(id(MONITOR, "vad").never_busy(true).read(master(&rig).adapter()), Ok(5.0));
}

#[test]
fn a_chip_that_measures_nothing_gives_no_voltage_even_as_never_busy() {
    let rig = rig("", "flaw = 'deaf'");
    for path in ["vad", "vdd"] {
        for is_never_busy in [false, true] {
            let error = id(MONITOR, path).never_busy(is_never_busy).read(master(&rig).adapter()).unwrap_err();
            assert_eq!(error.hint(), Some("check its supply and ground"), "{path}");
        }
    }
}

#[test]
fn a_count_that_falls_has_restarted_for_every_later_process() {
    let rig = rig("", "");
    let restarts = [115.0, 120.0, 3.0, 3.0, 0.0]
        .map(|count| id(COUNTER, "A").note_restarts(master(&rig).adapter(), count));
    assert_eq!(restarts, [0, 0, 1, 1, 2]);
}

#[test]
fn a_loss_of_power_at_any_moment_never_shows_one_voltage_as_the_other() {
    for (path, value) in [("vad", 2.2), ("vdd", 4.93), ("temperature", 20.125)] {
        for at in (0..200).step_by(2) {
            let rig = rig(&format!("event = [{{ at = '{at}ms', what = 'power-loss' }}]"), "");
            assert_eq!(id(MONITOR, path).read(master(&rig).adapter()), Ok(value), "{path} at {at} ms");
        }
    }
}

#[test]
fn any_single_fault_leaves_a_voltage_and_a_count_true() {
    let both = |rig: &Rig| [read(rig, MONITOR, "vad"), read(rig, COUNTER, "A")];
    let scenario = scenario(ADAPTERS[0], "");
    for (rig, at, fault) in faults_that_matter(&scenario, |rig| drop(both(rig))) {
        assert_eq!(both(&rig), [Ok(2.2), Ok(115.0)], "{fault:?} at {at}");
    }
}

#[test]
fn a_ds2438_neither_slows_thermometers_nor_hides_what_they_are() {
    let bus = |neighbour: &str, keys: &str| {
        let table = |serial| format!("{{ id = '{}', {keys} }}", sensor(0x28, serial).unambiguous());
        Rig::new(
            Protocol::OneWire,
            &format!("device = [{}, {{ id = '{neighbour}' }}]", join((0..10).map(table), ", ")),
        )
    };
    let time = |rig: Rig| {
        assert_eq!(
            show(temperature::measure_all(master(&rig).adapter(), Method::default()).unwrap()),
            ["20"; 10]
        );
        millis(&rig)
    };
    for keys in ["resolution = 9", "parasite = true"] {
        let (without, with) = (time(bus(SWITCH, keys)), time(bus(MONITOR, keys)));
        assert!(with <= without + 80, "{keys}: {with} ms, against {without}");
    }
    // Its own busy signal must not speak for chips that ignore the command.
    let rig = bus(MONITOR, "model = 'emulation', conversion = '700ms'");
    let never_busy = Method { resolution: None, never_busy: true };
    assert_eq!(show(temperature::measure_all(master(&rig).adapter(), never_busy).unwrap()), ["20"; 10]);
    let rows = show(
        temperature::read_together(master(&rig).adapter(), &[sensor(0x28, 0), sensor(0x28, 1)]).unwrap(),
    );
    assert!(rows.iter().all(|row| row.ends_with("an old one")), "{rows:?}");
}
