//! `-s w1` on the kernel's real 1-Wire drivers. A boot is dear, so this is one test in several steps.

mod bridge;
mod host;

use self::bridge::{Bridge, Bus};
use self::host::{LOAD_WIRE, MASTER};
use crate::guest::Guest;
use crate::support::Sandbox;

const W1: &str = "multidrop onewire -s w1";
const SWITCH: &str = "05E00432000000B0";
const POWERED: &str = "2801000000000029";
const PARASITE: &str = "28.020000000000";
const CHIPS: usize = 9;
const SCENARIO: &str = "device = [
    { id = '05E00432000000B0' },
    { id = '28.010000000000', celsius = 21.5, conversion = '740ms' },
    { id = '28.020000000000', celsius = -3.25, parasite = true, resolution = 9 },
    { id = '10.030000000000', celsius = 60 },
    { id = '12.070000000000' },
    { id = '29.070000000000', on = [] },
    { id = '26.050000000000', celsius = 20.125, vad = 2.2, vdd = 4.93 },
    { id = '1D.060000000000', count-a = 115 },
    { id = '28.040000000000', parasite = true, flaw = 'resets', resolution = 9 },
]";
const BELL: &str = "[[bus]]
name = 'hall'
protocol = 'onewire'
port = 'w1'
reading = [{ name = 'bell', device = '29.070000000000/2', read = 'activity' }]";

#[test]
#[ignore = "needs QEMU, cpio, systemd, and a kernel with its headers"]
fn the_kernel_s_own_bus_works_while_it_searches_every_second() {
    let folder = Sandbox::new();
    crate::add_services(&folder);
    folder.write("root/bell.toml", BELL);
    let (guest, bridge) = &mut host::boot(folder, SCENARIO);
    what_is_missing_is_named_with_its_cure(guest);
    host::add_master(guest, CHIPS);
    let kernel_s_state = format!("cd {MASTER}; cat *_slaves *_search *_pullup */conv_time; cd /");
    let before = guest.run(&kernel_s_state).output;

    chips_are_found_and_switched(guest, bridge);
    assert_eq!(guest.run(&kernel_s_state).output, before);
    thermometers_are_read(guest, bridge);
    sensors_and_buttons_are_read(guest, bridge);
    the_packaged_services_share_the_bus(guest, bridge);
}

fn what_is_missing_is_named_with_its_cure(guest: &mut Guest) {
    guest.run(&format!("{W1} search")).ends(5, "module is not loaded");
    guest.run(&format!("{LOAD_WIRE} && {W1} search")).ends(5, "dtoverlay=w1-gpio");
    guest.run(&format!("insmod /uart_master.ko spare=1 && {W1} search")).ends(5, "w1:1, w1:2");
    guest.run("multidrop ports").ends(0, "w1:1 driver=w1 access=yes\nw1:2 driver=w1");
    guest.run(&format!("{W1}:2 search")).ends(0, "no device answers");
    guest.run(&format!("unshare -n {W1}:1 search")).ends(5, "--network host");

    guest.run(&format!("start {W1}:1 get {SWITCH} --every 200ms; await 'grep -qs off /job'")).ends(0, "");
    guest.run("rmmod uart_master; await 'grep -q dtoverlay /job'; finish KILL").ends(128 + 9, "");
}

fn chips_are_found_and_switched(guest: &mut Guest, bridge: &Bridge) {
    let listed = guest.run(&format!("su guest -c '{W1} search'"));
    assert_eq!(listed.output.lines().count(), CHIPS, "{listed:?}");

    // The kernel drops a chip that has missed ten of its searches, and most have no alarm.
    guest.run(&format!("{W1} search --active --count 11 --family 05")).ends(0, "");
    let selection = format!("55 {SWITCH}");
    guest.run(&format!("{W1} on {SWITCH} && {W1} on {SWITCH} --trace")).ends(0, "Active-Only Search");
    guest.run(&format!("{W1} status")).ends(0, &format!("{SWITCH} on low"));
    assert_eq!(bridge.bus().count(&selection), 1);
    // `w1` and `w1:1` queue for one port.
    guest
        .run(&format!("{W1} toggle {SWITCH} --count 2 & {W1}:1 toggle {SWITCH} --wait 1m; wait $!"))
        .ends(0, "");
    assert_eq!(bridge.bus().count(&selection), 3);
    guest.run(&format!("cat {MASTER}/05-*/output")).ends(0, "1");

    guest.run(&format!("{W1} on 12.070000000000/B 29.070000000000/5")).ends(0, "/B on low");
    let status = guest.run(&format!("{W1} status")).output;
    assert_eq!(status.matches("on low").count(), 2, "{status}");

    bridge.bus().is_shorted = true;
    guest.run(&format!("{W1} get {SWITCH} --timeout 5m")).ends(4, "shorted");
    bridge.bus().is_shorted = false;
}

fn thermometers_are_read(guest: &mut Guest, bridge: &Bridge) {
    let all = guest.run(&format!("{W1} temp"));
    let values = [" 21.5\n", " -3.5\n", " 60\n", "loses power when it converts"];
    assert!(all.status == 4 && values.iter().all(|value| all.output.contains(value)), "{all:?}");

    // The driver remembers 9 bits, and would feed the chip too briefly for 12.
    guest.run(&format!("su guest -c '{W1} temp {PARASITE} --resolution 12'")).ends(0, " -3.25\n");

    let pull_up = format!("{MASTER}/w1_master_pullup");
    guest.run(&format!("echo 0 > {pull_up}; {W1} temp {PARASITE}")).ends(5, "w1_master_pullup");
    guest.run(&format!("echo 1 > {pull_up}")).ends(0, "");

    // The chips lose what they have converted, and the parasites leave.
    *bridge.bus() = Bus::new(&SCENARIO.replace("parasite = true", "attached = false"));
    guest.run(&format!("{W1} temp")).ends(0, &format!("{POWERED} 21.5"));
    assert_eq!(bridge.bus().count("cc 44"), 1);
}

fn sensors_and_buttons_are_read(guest: &mut Guest, bridge: &Bridge) {
    guest.run(&format!("{W1} get 26.050000000000/humidity --sensor hih4000")).ends(0, " 45.66");
    guest.run(&format!("{W1} get 1D.060000000000/A")).ends(0, "/A 115");

    let event = |what| format!("\n[[event]]\nat = '0s'\nwhat = '{what}'\nid = '29.070000000000/2'");
    *bridge.bus() = Bus::new(&[SCENARIO, &event("close"), &event("open")].concat());
    guest.run("multidrop get -f /bell.toml && multidrop get -f /bell.toml").ends(0, "bell 1\nbell 0\n");
}

fn the_packaged_services_share_the_bus(guest: &mut Guest, bridge: &Bridge) {
    let panel = format!("{W1} --panel /etc/multidrop/panel.toml");
    *bridge.bus() = Bus::new(&SCENARIO.replace("parasite = true, flaw", "attached = false, flaw"));
    guest.run("multidrop init onewire -s w1 > /etc/multidrop/buses.toml").ends(0, "");
    let enrol = format!("{panel} panel init && {panel} on {SWITCH} && {panel} panel add 0 {SWITCH}");
    guest.run(&format!("{enrol} && {panel} panel save && chmod -R a+rX /etc")).ends(0, "");
    guest.run("echo MULTIDROP_PORT=w1:1 > /etc/default/multidrop-panel").ends(0, "");

    let have_run = "await 'grep -qs -- -3.5 /run/log && grep -qs found /run/log'";
    guest.run(&format!("start sh /start-systemd; {have_run} || cat /job /run/log")).ends(0, "");
    bridge.bus().is_shorted = true;
    guest.run("await 'grep -q bus-shorted /run/log' || cat /run/log").ends(0, "");
    *bridge.bus() = Bus::new(SCENARIO);
    guest.run("await 'grep -q restored.*on.low /run/log' || cat /run/log").ends(0, "");
    assert_eq!(bridge.bus().count(&format!("55 {SWITCH}")), 1);
}
