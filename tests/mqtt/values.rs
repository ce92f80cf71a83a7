//! Values, availability and the status, with a broker that comes and goes.

use rustix::process::{Pid, Signal, kill_process};

use crate::mosquitto::Mosquitto;
use crate::relay::reserve_port;
use crate::site::{DOOR, LAMP, Site, TARGET, file};
use crate::support::Sandbox;

#[test]
fn polling_goes_on_without_a_broker_and_a_counted_run_says_that_it_published_nothing() {
    let (sandbox, (_reserved, port)) = (Sandbox::new(), reserve_port());
    sandbox.write("plant.toml", file("sim", "200ms", &[DOOR]));
    let ended = sandbox.run(&format!("multidrop poll plant.toml -n 5 --mqtt mqtt://127.0.0.1:{port}"));
    let ended = ended.fails(1, "the last values were not published");
    assert_eq!(ended.stdout.lines().count(), 5);
    assert!(ended.stderr.matches("warning").count() <= 1, "{ended:#?}");
}

#[test]
#[ignore = "needs mosquitto"]
fn a_single_round_is_delivered_whole_and_leaves_no_value_behind() {
    let site = Site::new(
        "1s",
        &[DOOR, TARGET, "name = 'pins', read = 'porta'", "name = 'short', command = 18, as = 'u32le'"],
    );
    let mut watcher = site.broker.watch("p/#");
    site.poll("-n 1").finish().fails(4, "4 sent, 1 failed");
    watcher.wait_for("p/status", "offline");
    let mut values: Vec<_> =
        watcher.seen.iter().filter(|message| message.topic.matches('/').count() == 2).collect();
    values.sort_by_key(|message| &message.topic);
    assert_eq!(values.iter().map(|message| &*message.payload).collect::<Vec<_>>(), ["open", "0x21", "23.5"]);

    let wanted = [
        "p/plant/door/available online",
        "p/plant/pins/available online",
        "p/plant/short/available offline",
        "p/plant/target/available online",
        "p/status offline",
    ];
    assert_eq!(site.broker.retained(), wanted);
}

#[test]
#[ignore = "needs mosquitto"]
fn a_reload_touches_only_what_has_changed_and_retained_values_go_with_their_readings() {
    let site = Site::new("1h", &[DOOR, TARGET]);
    let mut watcher = site.broker.watch("#");
    let poller = site.poll("--reload --mqtt-retain --home-assistant");
    watcher.expect("p/status", "online");
    watcher.expect("p/plant/target/available", "online");
    assert!(site.broker.retained().contains(&"p/plant/target 23.5".to_owned()));

    watcher.next_on("end");
    watcher.seen.clear();
    site.sandbox.write("plant.toml", file("bus", "1h", &[DOOR, LAMP]));
    kill_process(Pid::from_child(&poller.child), Signal::HUP).unwrap();
    watcher.expect("p/plant/lamp/available", "online");
    assert_eq!(watcher.command("p/plant/lamp", "on")["ok"], true);
    watcher.wait_for("p/plant/lamp", "1");
    for message in &watcher.seen {
        // Repeats of what is true disturb nobody.
        let is_repeat = matches!(&*message.payload, "open" | "online") && message.topic != "p/status";
        assert!(
            is_repeat || ["lamp", "target"].iter().any(|name| message.topic.contains(name)),
            "{message:?}"
        );
    }
    let kept = site.broker.retained();
    let kept: Vec<_> = kept.iter().map(|message| message.split(" {").next().unwrap()).collect();
    let wanted = [
        "homeassistant/binary_sensor/p/plant-door/config",
        "homeassistant/switch/p/plant-lamp/config",
        "p/plant/door open",
        "p/plant/door/available online",
        "p/plant/lamp 1",
        "p/plant/lamp/available online",
        "p/status online",
    ];
    assert_eq!(kept, wanted);

    poller.stop(Signal::TERM).ok();
    site.poll("-n 1").finish().ok();
    let wanted = ["p/plant/door/available online", "p/plant/lamp/available online", "p/status offline"];
    assert_eq!(site.broker.retained()[2..], wanted);
}

#[test]
#[ignore = "needs mosquitto"]
fn availability_follows_the_bus_and_the_status_follows_the_process() {
    let mut site = Site::new("100ms", &[DOOR]);
    let (poller, mut watcher) = site.poll_and_watch();
    watcher.expect("p/plant/door/available", "online");
    site.sim.stop(Signal::TERM);
    watcher.wait_for("p/plant/door/available", "offline");
    site.sim = site.sandbox.sim("pbus", "");
    watcher.wait_for("p/plant/door", "closed");
    watcher.wait_for("p/plant/door/available", "online");
    poller.stop(Signal::KILL);
    watcher.wait_for("p/status", "offline");

    let poller = site.poll("");
    watcher.wait_for("p/status", "online");
    poller.stop(Signal::TERM).ok();
    watcher.wait_for("p/status", "offline");
}

#[test]
#[ignore = "needs mosquitto"]
fn a_restarted_broker_gets_current_values_and_passes_commands_again() {
    let mut site = Site::new("100ms", &[TARGET, LAMP]);
    let (mut poller, mut watcher) = site.poll_and_watch();
    watcher.expect("p/plant/target", "23.5");
    site.broker.kill();
    poller.wait_for("polling goes on");
    poller.wait_for("target 23.5");
    site.sandbox.run("multidrop set -f plant.toml target 7").ok();
    poller.wait_for("target 7");

    site.broker.start(&site.sandbox);
    let mut watcher = site.broker.watch("p/#");
    assert_eq!(watcher.next_on("p/plant/target"), "7");
    watcher.expect("p/status", "online");
    watcher.expect("p/plant/lamp/available", "online");
    assert_eq!(watcher.command("p/plant/lamp", "on")["ok"], true);
}

#[test]
#[ignore = "needs mosquitto"]
fn a_stalled_broker_delays_no_bus_and_gets_no_backlog() {
    const ROUNDS: usize = 30;
    let site = Site::new("100ms", &[TARGET]);
    let (mut poller, mut watcher) = site.poll_and_watch();
    assert_eq!(watcher.command("p/plant/target", "8")["ok"], true);
    poller.wait_for("target 8");
    site.broker.signal(Signal::STOP);
    for _ in 0..ROUNDS {
        poller.wait_for("target 8");
    }
    site.sandbox.run("multidrop set -f plant.toml target 9").ok();
    poller.wait_for("target 9");
    site.broker.signal(Signal::CONT);
    watcher.wait_for("p/plant/target", "9");
    let old = watcher.seen.iter().filter(|message| message.payload == "8").count();
    assert!(old < ROUNDS / 2, "{old} old values");
}

#[test]
#[ignore = "needs mosquitto"]
fn any_name_gets_a_topic_of_its_own() {
    let names = ["a/b", "a%2Fb", "a/b/set", "#", "+", "żar \\u0001\\uffff", "status"];
    let topics = ["a%2Fb", "a%252Fb", "a%2Fb%2Fset", "%23", "%2B", "żar %01%EF%BF%BF", "status"];
    let readings = names.map(|name| format!("name = \"{name}\", read = 'porta', bit = 0"));
    let site = Site::new("1s", &readings.each_ref().map(String::as_str));
    let (_poller, mut watcher) = site.poll_and_watch();
    for topic in topics {
        watcher.expect(&format!("p/plant/{topic}"), "1");
    }
}

#[test]
#[ignore = "needs mosquitto"]
fn two_pollers_with_one_prefix_are_told_so() {
    let sandbox = Sandbox::new();
    let broker = Mosquitto::new(&sandbox);
    sandbox.write("plant.toml", file("sim", "1h", &[DOOR]));
    let start = || sandbox.start(&format!("multidrop poll plant.toml --mqtt {}", broker.url("p")));
    let (mut one, _other) = (start(), start());
    one.wait_for("if another poller has the prefix p");
}
