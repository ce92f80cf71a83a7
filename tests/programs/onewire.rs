use rustix::process::Signal;

use crate::support::Sandbox;

#[test]
fn switching_over_a_pty_toggles_only_when_it_must() {
    let sandbox = Sandbox::new();
    let sim = sandbox.sim("onewire", "");
    let onewire =
        |arguments: &str| sandbox.run(&format!("multidrop onewire -s bus --timeout 5s {arguments}")).ok();
    assert_eq!(
        onewire("get 05-0000003204e0 05BC0432000000E3"),
        "05E00432000000B0 off high\n05BC0432000000E3 off low\n"
    );
    assert_eq!(onewire("on 05E00432000000B0"), "05E00432000000B0 on low\n");
    assert_eq!(onewire("on 05.E00432000000"), "05E00432000000B0 on low\n");
    assert_eq!(onewire("match 05E00432000000B0 B00000003204E005"), "05E00432000000B0 off high\n");
    assert_eq!(onewire("search --active"), "0530033200000025 DS2405 switch\n");
    assert!(sim.stop(Signal::TERM).stderr.contains("2 toggles, 0 12 V pulses"));
}

#[test]
fn what_is_not_a_ds2480b_is_status_5() {
    let sandbox = Sandbox::new();
    let (_silent, plug) = (sandbox.pty("silent"), sandbox.pty("plug"));
    plug.wire_to(&plug, |byte| byte);
    sandbox.run("multidrop onewire -s silent search").fails(5, "no DS2480B");
    sandbox.run("multidrop onewire -s plug search --timeout 500ms").fails(5, "loopback or a passive DS9097");
}

#[test]
fn each_state_of_the_bus_has_its_status() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.toml", "");
    sandbox.write("short.toml", "event = [{ at = '0', what = 'short' }]");
    assert_eq!(sandbox.run("multidrop onewire -s sim:empty.toml search").ok(), "");
    sandbox.run("multidrop onewire -s sim:empty.toml get 05E00432000000B0").fails(3, "not on the 1-Wire bus");
    sandbox.run("multidrop onewire -s sim:short.toml search").fails(4, "shorted");
    sandbox.run("multidrop onewire -s sim read-rom").fails(4, "several devices");
    sandbox.run("multidrop onewire -s sim on 05E00432000000B1").fails(2, "CRC");
    sandbox.run("multidrop onewire -s sim on 012BC5FB00000066").fails(2, "not a DS2405");
    sandbox.run("multidrop onewire -s sim raw --rom 05E00432000000B0").fails(0, "toggles it");
}

#[test]
fn channels_are_read_together_and_switched_one_at_a_time() {
    let sandbox = Sandbox::new();
    sandbox.write("bus.toml", "device = [{ id = '3A0700000000001A', on = ['B'] }]");
    let onewire = |arguments: &str| sandbox.run(&format!("multidrop onewire -s sim:bus.toml {arguments}"));
    let both = "3A0700000000001A/A off high\n3A0700000000001A/B on low\n";
    assert_eq!([onewire("get 3A0700000000001A").ok(), onewire("status").ok()], [both; 2]);
    assert_eq!(
        onewire("toggle 3A0700000000001A/a 3A.070000000000/PIO.A").ok(),
        "3A0700000000001A/A on low\n"
    );
    onewire("on 3A0700000000001A").fails(2, "3A0700000000001A/A");
    onewire("get 3A0700000000001A/0").fails(2, "no channel");
}

#[test]
fn a_search_reports_a_bad_id_and_lists_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "bus.toml",
        "device = [{ id = '012BC5FB00000066', bad-crc = true }, { id = '05E00432000000B0' }]",
    );
    let listed =
        sandbox.run("multidrop onewire -s sim:bus.toml search --verify").fails(4, "012BC5FB00000067");
    assert_eq!(listed.stdout, "05E00432000000B0 DS2405 switch\n");
}

#[test]
fn a_doubt_about_a_switch_outlives_the_process_that_had_it() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("onewire", "device = [{ id = '05E00432000000B0', active-search = false }]");
    let onewire =
        |verb: &str| sandbox.run(&format!("multidrop onewire -s bus --timeout 5s {verb} 05E00432000000B0"));
    onewire("on").fails(7, "active-only search");
    onewire("off").fails(7, "may be on");
    assert_eq!(onewire("toggle").ok(), "05E00432000000B0 off high\n");
}

#[test]
fn what_makes_no_sense_on_the_kernel_s_bus_is_refused_before_it_is_looked_for() {
    let sandbox = Sandbox::new();
    let bus = |name: &str, keys: &str| {
        let reading = format!("[[bus.reading]]\nname = '{name}'\ndevice = '28.010000000000'");
        format!("[[bus]]\nname = '{name}'\nprotocol = 'onewire'\n{keys}\n{reading}\n")
    };
    sandbox.write("twice.toml", bus("a", "port = 'w1'") + &bus("b", "port = 'w1:999'"));
    sandbox.write("cable.toml", bus("a", "port = 'w1:999'\ncable = 'long'"));
    for (command, status, words) in [
        ("onewire -s w1:999 search", 5, "Linux has no 1-Wire"),
        ("onewire -s w1:0 search", 2, "start at 1"),
        ("onewire -s w1:999 search --adapter ds2480b", 2, "the kernel drives its own"),
        ("onewire -s w1:999 search --baud 9600", 2, "--baud does not apply to w1"),
        ("init onewire -s w1:999 --cable short", 2, "only for a DS2480B"),
        ("onewire -s sim search --adapter passive --cable long", 2, "only for a DS2480B"),
        ("pbus -s w1:999 -d 5 noop", 2, "write ./w1:999"),
        ("loopback -s w1:999", 2, "no serial port"),
        ("sim onewire -s w1:999", 2, "cannot play on"),
        ("get -f twice.toml", 2, "another [[bus]] has this port"),
        ("get -f cable.toml", 2, "only for a DS2480B"),
    ] {
        sandbox.run(&format!("multidrop {command}")).fails(status, words);
    }
}

#[test]
fn a_cable_goes_from_the_option_through_the_file_to_the_adapter() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("onewire", "");
    let init = sandbox.run("multidrop init onewire -s bus --cable long --timeout 9s --trace > buses.toml");
    assert!(
        init.stderr.contains("17 47 5f") && sandbox.read("buses.toml").contains("cable = \"long\""),
        "{init:?}"
    );
    assert!(sandbox.run("multidrop get -f buses.toml").ok().contains("21.5"));
}
