use std::time::Duration;

use crate::line::Instant;
use crate::link::OverLink;
use crate::pbus::{Command, Master, Register, Request};
use crate::sim::Scenario;
use crate::testing::{Rig, address};
use crate::{ErrorKind, Protocol};

fn node(keys: &str) -> Master {
    Master::new(Rig::new(Protocol::Pbus, &format!("[[device]]\naddress = 5\n{keys}")).link())
}

fn run(master: &mut Master, code: u8, data: &[u8]) -> String {
    master.run(address(5), &Request::new(Command(code), data).unwrap()).unwrap().to_string()
}

fn wait_until(master: &mut Master, seconds: u64) {
    master.link().sleep_until(Instant::ZERO + Duration::from_secs(seconds)).unwrap();
}

#[test]
fn outputs_follow_their_latches_and_inputs_the_outside() {
    let mut master = node("trisa = 0x0f\ninputs = 0x35");
    master.write(address(5), Register::PortA, 0xaa).unwrap();
    assert_eq!(master.read(address(5), Register::PortA), Ok(0xa5));
    master.write(address(5), Register::TrisA, 0xf0).unwrap();
    assert_eq!(master.read(address(5), Register::PortA), Ok(0x3a));
}

#[test]
fn an_input_that_nothing_drives_reads_its_latch() {
    let mut master = node("");
    master.write(address(5), Register::PortA, 0x2a).unwrap();
    assert_eq!(master.read(address(5), Register::PortA), Ok(0x2a));
}

#[test]
fn events_change_pins_replies_and_power_at_their_times() {
    let mut master = node(
        "command = [{ code = 16, reply = [0x60, 1] }]
        event = [{ at = '4s', powered = false }, { at = '2s', inputs = 1, code = 16, reply = [0x60, 2] }]",
    );
    assert_eq!([run(&mut master, 84, &[]), run(&mut master, 16, &[])], ["60 00", "60 01"]);
    wait_until(&mut master, 2);
    assert_eq!([run(&mut master, 84, &[]), run(&mut master, 16, &[])], ["60 01", "60 02"]);
    wait_until(&mut master, 4);
    assert_eq!(master.noop(address(5)).unwrap_err().kind(), ErrorKind::Silence);
}

#[test]
fn one_command_stores_what_another_returns() {
    let mut master = node("command = [{ code = 17, stores = 16 }, { code = 16, reply = [0x60, 0xeb, 0] }]");
    assert_eq!(run(&mut master, 16, &[]), "60 eb 00");
    assert_eq!(run(&mut master, 17, &[0xcb, 0xff]), "60");
    assert_eq!(run(&mut master, 16, &[]), "60 cb ff");
}

#[test]
fn a_mistake_in_a_command_or_an_event_is_named() {
    for (keys, complaint) in [
        ("command = [{ code = 17, stores = 16 }]", "line 3: command: stores: this node has no command 0x10"),
        ("event = [{ at = '1s', code = 16, reply = [] }]", "line 3: code: this node has no command 0x10"),
        ("event = [{ at = '1s', input = 1 }]", "did you mean `inputs`?"),
        ("event = [{ at = '1s', reply = [] }]", "`code` is missing"),
    ] {
        let error =
            Scenario::parse(Protocol::Pbus, &format!("[[device]]\naddress = 5\n{keys}")).err().unwrap();
        assert!(error.to_string().contains(complaint), "{error}");
    }
}
