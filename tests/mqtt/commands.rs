//! What moves a relay, and what must not.

use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::mosquitto::Mosquitto;
use crate::site::{DOOR, LAMP, Site, TARGET};
use crate::support::{Sandbox, eventually, open_files};

#[track_caller]
fn assert_refused(result: &Value, error: &str, words: &str) {
    let message = result["message"].as_str().unwrap_or_default();
    assert!(result["ok"] == false && result["error"] == error && message.contains(words), "{result}");
}

#[test]
#[ignore = "needs mosquitto"]
fn a_command_runs_once_and_the_value_read_back_is_published() {
    let site = Site::new("1h", &[TARGET]);
    let (poller, mut watcher) = site.poll_and_watch();
    watcher.expect("p/plant/target", "23.5");
    let result = watcher.command("p/plant/target", "21.50");
    assert_eq!(
        [&result["ok"], &result["command"], &result["value"]],
        [&json!(true), &json!("21.50"), &json!(21.5)]
    );
    watcher.expect("p/plant/target", "21.5");
    poller.stop(Signal::TERM).ok();
    // The first reading, the write, and reading back.
    assert!(site.sim.stop(Signal::TERM).stderr.contains("ran 3 application commands"));
}

#[test]
#[ignore = "needs mosquitto"]
fn a_bad_command_is_answered_and_moves_nothing() {
    let site = Site::new("1h", &[DOOR, LAMP, TARGET]);
    let mut watcher = site.broker.watch("p/#");
    watcher.retain("p/plant/lamp/set", "on");
    let _poller = site.poll("");
    assert_refused(&watcher.next_on("p/plant/lamp/result").parse().unwrap(), "usage", "retained");
    for (name, payload, words) in [
        ("lamp", Vec::new(), "empty"),
        ("lamp", b"toggle".into(), "not one of"),
        ("lamp", b"on\0".into(), "not one of"),
        ("lamp", vec![0xff], "not UTF-8"),
        ("lamp", [&b"on"[..], &vec![b' '; 2_000_000]].concat(), "2000002 bytes long"),
        ("door", b"closed".into(), "not writable"),
        ("target", b"30.1".into(), "above the max"),
    ] {
        assert_refused(&watcher.command(&format!("p/plant/{name}"), payload), "usage", words);
    }
    assert_eq!(site.sandbox.run("multidrop get -f plant.toml").ok(), "door open\nlamp 0\ntarget 23.5 °C\n");
}

#[test]
#[ignore = "needs mosquitto"]
fn a_retained_message_too_large_to_take_in_does_not_keep_the_poller_out() {
    let site = Site::new("1h", &[LAMP]);
    let mut watcher = site.broker.watch("p/#");
    watcher.retain("p/plant/lamp/set", vec![b'1'; 17 * 1024 * 1024]);
    watcher.seen.clear();
    let _poller = site.poll("");
    assert_refused(&watcher.next_on("p/plant/lamp/result").parse().unwrap(), "usage", "bytes long");
    assert_eq!(watcher.command("p/plant/lamp", "on")["value"], 1);
}

#[test]
#[ignore = "needs mosquitto"]
fn a_command_that_has_waited_too_long_for_the_bus_is_dropped() {
    const BEYOND_THE_EXPIRY: Duration = Duration::from_secs(6);
    let site = Site::new("1h", &[DOOR, LAMP]);
    let signal_node = |signal| kill_process(Pid::from_child(&site.sim.child), signal).unwrap();
    signal_node(Signal::STOP);
    let (poller, mut watcher) = site.poll_and_watch();
    // The first reading has the bus.
    eventually(|| open_files(poller.child.id()).iter().any(|path| path.starts_with("/dev/pts")));
    watcher.publish("p/plant/lamp/set", "on");
    // This answer shows that the poller has the command before it.
    watcher.command("p/plant/door", "open");
    std::thread::sleep(BEYOND_THE_EXPIRY);
    signal_node(Signal::CONT);
    assert_refused(&watcher.next_on("p/plant/lamp/result").parse().unwrap(), "busy", "waited too long");
    assert_eq!(site.sandbox.run("multidrop get -f plant.toml lamp").ok(), "0\n");
}

#[test]
#[ignore = "needs mosquitto"]
fn a_switch_shows_its_latch_and_obeys_the_panels_lock() {
    let sandbox = Sandbox::new();
    let broker = Mosquitto::new(&sandbox);
    sandbox.write("keyless.toml", "device = [{ id = '05E00432000000B0' }]");
    let reading = "{ name = 'pump', device = '05E00432000000B0', writable = true }";
    let bus =
        format!("name = 'cellar', protocol = 'onewire', port = 'sim:keyless.toml', reading = [{reading}]");
    sandbox.write("plant.toml", format!("bus = [{{ {bus} }}]"));
    let mut watcher = broker.watch("p/#");
    let _poller = sandbox.start(&format!("multidrop poll plant.toml --mqtt {}", broker.url("p")));
    watcher.wait_for("p/cellar/pump", "off");
    assert_eq!(watcher.command("p/cellar/pump", "on")["latch"], "on");
    watcher.expect("p/cellar/pump", "on");

    let panel = "multidrop onewire -s sim panel";
    sandbox.run(&format!("{panel} init && {panel} add 0 05E00432000000B0 && {panel} key add")).ok();
    assert_refused(&watcher.command("p/cellar/pump", "off"), "locked", "locked");
    assert_eq!(watcher.next_on("p/cellar/pump"), "on");
}

#[test]
#[ignore = "needs mosquitto"]
fn a_supervisor_s_warnings_and_its_lock_reach_a_poller_that_was_given_no_panel() {
    const PUMP: &str = "05E00432000000B0";
    let sandbox = Sandbox::new();
    let broker = Mosquitto::new(&sandbox);
    let _sim = sandbox.sim("onewire", &format!("device = [{{ id = '{PUMP}' }}]"));
    let reading = format!("{{ name = 'pump', device = '{PUMP}', writable = true }}");
    let bus = "name = 'cellar', protocol = 'onewire', port = 'bus', timeout = '5s', every = '1h'";
    sandbox.write("plant.toml", format!("bus = [{{ {bus}, reading = [{reading}] }}]"));
    let supervise = |keys: &str| {
        let switch = format!("{{ slot = 0, id = '{PUMP}', saved = 'off' }}");
        sandbox.write("panel.toml", format!("keys = [{keys}]\nswitch = [{switch}]"));
        let mut supervisor =
            sandbox.start("multidrop onewire -s bus --timeout 5s --panel panel.toml panel run");
        supervisor.wait_for("found");
        supervisor
    };
    let mut watcher = broker.watch("p/#");
    let _poller = sandbox.start(&format!("multidrop poll plant.toml --mqtt {}", broker.url("p")));
    watcher.wait_for("p/cellar/pump", "off");

    let locked = supervise("'012BC5FB00000066'");
    assert_refused(&watcher.command("p/cellar/pump", "on"), "locked", "locked");
    locked.stop(Signal::TERM);
    let _open = supervise("");
    let result = watcher.command("p/cellar/pump", "on");
    let warning = result["warnings"][0].as_str().unwrap_or_default();
    assert!(result["latch"] == "on" && warning.contains("is saved as off"), "{result}");
}
