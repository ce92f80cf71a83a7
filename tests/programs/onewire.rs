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
