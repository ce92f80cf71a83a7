use std::cell::Cell;
use std::sync::Arc;

use super::*;
use crate::link::{Link, Options, OverLink};
use crate::protocol::Dialect;
use crate::session::{Port, Target};
use crate::sim::Scenario;
use crate::{ErrorKind, Protocol, Result, isr, pbus};

/// Returns the outcome, and how many settings were tried.
fn run(protocol: Protocol, scenario: &str) -> (Result<Found>, usize) {
    let target = Target::Sim(Arc::new(Scenario::parse(protocol, scenario).unwrap()));
    let (port, dialect) = (Port::new(target, protocol.settings(), Options::default()), Dialect::of(protocol));
    let mut tried = 0;
    let progress = &mut |step: Step| tried += usize::from(matches!(step, Step::Trying(_)));
    let outcome = match protocol {
        Protocol::Pbus => {
            diagnose::<pbus::Master>(&port, &dialect, &Vec::from_iter(pbus::Address::all()), progress)
        }
        _ => diagnose::<isr::Master>(&port, &dialect, &Vec::from_iter(isr::Address::all()), progress),
    };
    (outcome, tried)
}

#[test]
fn the_options_that_work_are_found_through_any_adapter() {
    for (protocol, device) in [(Protocol::Pbus, 15), (Protocol::Isr, 100)] {
        for (wiring, options) in [
            ("baud = 9600", "--baud 9600"),
            ("baud = 19200\nrts-polarity = 'normal'\necho = true", "--baud 19200"),
            ("baud = 4800\nrts-polarity = 'inverted'\nfifo = true", "--baud 4800 --direction rts-inverted"),
            ("baud = 115200\nrts = false\nlatency = '16ms'", "--baud 115200"),
        ] {
            let found = run(protocol, &format!("{wiring}\ndevice = [{{ address = {device} }}]")).0.unwrap();
            assert_eq!((found.options.to_string().as_str(), found.device), (options, device), "{protocol}");
        }
    }
}

#[test]
fn a_bus_that_works_is_never_sent_a_wrong_speed() {
    let (found, tried) = run(Protocol::Isr, "device = [{ address = 127, crc = 7 }]");
    assert!(found.unwrap().has_another_crc_table && tried == 1);
}

#[test]
fn each_fault_has_its_verdict() {
    for protocol in [Protocol::Pbus, Protocol::Isr] {
        for (scenario, kind, start) in [
            ("", ErrorKind::Silence, "silence"),
            ("echo = true", ErrorKind::Silence, "echo only"),
            ("swapped = true\ndevice = [{ address = 5 }]", ErrorKind::Damage, "nulls"),
            ("swapped = true\necho = true\ndevice = [{ address = 5 }]", ErrorKind::Damage, "nulls"),
            ("traffic = [{ every = '5ms', chars = '00' }]", ErrorKind::Damage, "nulls"),
            ("traffic = [{ every = '30ms', chars = '00' }]", ErrorKind::Damage, "nulls"),
            ("traffic = [{ every = '60ms', chars = '00' }]", ErrorKind::Damage, "nulls"),
            ("traffic = [{ every = '7ms', chars = 'e7 93 c1' }]", ErrorKind::Damage, "noise"),
            ("faults = { flip = 1 }\necho = true\ndevice = [{ address = 5 }]", ErrorKind::Damage, "noise"),
        ] {
            let error = run(protocol, scenario).0.unwrap_err();
            assert!(
                error.kind() == kind && error.to_string().starts_with(start),
                "{protocol}, {scenario}: {error}"
            );
        }
    }
}

#[test]
fn nothing_is_sent_over_a_second_master() {
    for (protocol, chars) in [(Protocol::Pbus, "50 5e 52"), (Protocol::Isr, "85")] {
        let traffic = format!("traffic = [{{ at = '900ms', every = '1s', chars = '{chars}' }}]");
        let (outcome, tried) = run(protocol, &format!("device = [{{ address = 5 }}]\n{traffic}"));
        assert!(outcome.unwrap_err().to_string().starts_with("a second master") && tried == 0);
    }
}

#[test]
fn an_isr_master_is_known_under_any_table_and_other_traffic_is_mentioned() {
    let beside = |chars: &str| {
        let traffic = format!("traffic = [{{ every = '200ms', chars = '{chars}' }}]");
        run(Protocol::Isr, &format!("device = [{{ address = 1 }}]\n{traffic}")).0
    };
    // The second is a unit that is not ready, and the third a read, both under another CRC table.
    for chars in ["8d 00 00 00 00 00 00", "8d 33", "8d cc 10 20 30 40 73 5a"] {
        assert!(beside(chars).unwrap_err().to_string().starts_with("a second master"), "{chars}");
    }
    assert!(beside("8d 33 71").unwrap().line_is_noisy);
}

#[test]
fn a_slow_node_is_found_without_its_address() {
    let found = run(Protocol::Pbus, "device = [{ address = 5, delay = '400ms' }]").0.unwrap();
    assert_eq!((found.options.to_string().as_str(), found.device), ("--baud 2400 --timeout 500ms", 5));
}

thread_local! {
    static HAS_STARTED: Cell<bool> = const { Cell::new(false) };
}

/// A master whose node answers nothing until `HAS_STARTED` is set. A scenario cannot say that, since each setting gets a
/// new simulated bus.
struct BeforeStart(pbus::Master);

impl OverLink for BeforeStart {
    fn link(&mut self) -> &mut Link {
        self.0.link()
    }
}

impl Probe for BeforeStart {
    type Address = pbus::Address;

    const USUAL_SPEEDS: &[u32] = &[2400, 9600];

    fn connect(link: Link, dialect: &Dialect) -> Result<Self> {
        pbus::Master::connect(link, dialect).map(Self)
    }

    fn ask(&mut self, node: pbus::Address) -> Result<Option<probe::Answer>> {
        if HAS_STARTED.get() { Probe::ask(&mut self.0, node) } else { Ok(None) }
    }
}

#[test]
fn a_node_that_starts_while_other_speeds_are_tried_is_found() {
    let scenario = Scenario::parse(Protocol::Pbus, "baud = 2400\ndevice = [{ address = 5 }]").unwrap();
    let port = Port::new(Target::Sim(Arc::new(scenario)), pbus::settings(), Options::default());
    let progress = &mut |step: Step| {
        if matches!(step, Step::Trying(trial) if u32::from(trial.baud) == 9600) {
            HAS_STARTED.set(true);
        }
    };
    let nodes = Vec::from_iter(pbus::Address::all());
    let found = diagnose::<BeforeStart>(&port, &Dialect::of(Protocol::Pbus), &nodes, progress).unwrap();
    assert_eq!((found.options.to_string().as_str(), found.was_silent_at_first), ("--baud 2400", true));
}
