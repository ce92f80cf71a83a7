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
