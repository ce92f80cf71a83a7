//! One slow or dead thing spoils nothing else.

use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::mosquitto::Mosquitto;
use crate::relay::Relay;
use crate::site::{DOOR, LAMP, NODE, Site, TARGET, file};
use crate::support::{Running, Sandbox};

#[test]
#[ignore = "needs mosquitto"]
fn a_reader_of_stdout_that_has_stalled_makes_nothing_stale() {
    /// Each row is over 100 bytes, so these are far more than a pipe holds.
    const SAMPLES: usize = 2000;
    let sandbox = Sandbox::new();
    let broker = Mosquitto::new(&sandbox);
    let doors: Vec<String> = (0..50).map(|n| DOOR.replace("'door'", &format!("'door{n}'"))).collect();
    let readings: Vec<&str> = doors.iter().map(String::as_str).chain([LAMP]).collect();
    let _sim = sandbox.sim("pbus", NODE);
    sandbox.write("plant.toml", file("bus", "20ms", &readings));
    let mut watcher = broker.watch("p/#");
    let (_unread, stdout) = std::io::pipe().unwrap();
    let line = format!("exec multidrop poll plant.toml --json --mqtt {} >&0", broker.url("p"));
    let _poller = Running::new(sandbox.command("sh").args(["-c", &line]).stdin(Stdio::from(stdout)));
    for _ in 0..SAMPLES {
        watcher.wait_until(|message| message.payload == "open");
    }
    assert_eq!(watcher.command("p/plant/lamp", "on")["ok"], true);
    for _ in 0..5 {
        assert_eq!(watcher.next_on("p/plant/lamp"), "1");
    }
}

#[test]
#[ignore = "needs mosquitto"]
fn all_off_reaches_every_relay_beside_a_dead_node_which_is_tried_too() {
    let sandbox = Sandbox::new();
    let broker = Mosquitto::new(&sandbox);
    let _sim = sandbox.sim("pbus", "device = [{ address = 5, porta = 0xff, trisa = 0 }]");
    let server = Relay::to_pty(sandbox.path("bus"));
    let relay = |name: &str, node: u8, bit: u8| {
        format!("{{ name = '{name}{bit}', device = {node}, read = 'porta', bit = {bit}, writable = true }},")
    };
    let readings: String = (0..8).map(|bit| relay("relay", 5, bit) + &relay("dead", 9, bit)).collect();
    let bus = format!("name = 'plant', protocol = 'pbus', port = '{}', every = '200ms'", server.url("tcp"));
    sandbox.write("plant.toml", format!("bus = [{{ {bus}, reading = [{readings}] }}]"));
    let mut watcher = broker.watch("p/#");
    let _poller = sandbox.start(&format!("multidrop poll plant.toml --mqtt {}", broker.url("p")));
    watcher.expect("p/status", "online");
    watcher.expect("p/plant/dead0/available", "offline");

    for bit in 0..8 {
        if bit % 4 == 0 {
            watcher.publish(&format!("p/plant/dead{bit}/set"), "off");
        }
        watcher.publish(&format!("p/plant/relay{bit}/set"), "off");
    }
    for result in watcher.results(10) {
        if result["device"] == 9 {
            assert!(result["error"] == "timeout", "{result}");
        } else {
            assert!(result["ok"] == true && result["value"] == 0, "{result}");
        }
    }
}

#[test]
#[ignore = "needs mosquitto"]
fn a_slider_ends_on_its_last_value_and_a_switch_takes_every_command_in_order() {
    const SWITCHING: [&str; 6] = ["on", "off", "on", "on", "off", "on"];
    let site = Site::new("1h", &[DOOR, LAMP, TARGET]);
    let (poller, mut watcher) = site.poll_and_watch();
    watcher.expect("p/plant/target", "23.5");
    let signal_node = |signal| kill_process(Pid::from_child(&site.sim.child), signal).unwrap();

    // With the node stopped, the first command holds the bus and all the others wait.
    signal_node(Signal::STOP);
    SWITCHING.iter().for_each(|word| watcher.publish("p/plant/lamp/set", *word));
    (6..=25).for_each(|degrees| watcher.publish("p/plant/target/set", degrees.to_string()));
    for (degrees, result) in (6..).zip(watcher.results(19)) {
        assert!(result["command"] == *degrees.to_string() && result["error"] == "superseded", "{result}");
    }
    signal_node(Signal::CONT);
    let results = watcher.results(SWITCHING.len() + 1);
    assert!(results.iter().all(|result| result["ok"] == true), "{results:?}");
    let commands: Vec<&Value> = results.iter().map(|result| &result["command"]).collect();
    assert_eq!(commands, [&SWITCHING[..], &["25"]].concat());
    watcher.wait_for("p/plant/target", "25");
    poller.stop(Signal::TERM).ok();
    assert_eq!(site.sandbox.run("multidrop get -f plant.toml lamp target").ok(), "lamp 1\ntarget 25 °C\n");
}
