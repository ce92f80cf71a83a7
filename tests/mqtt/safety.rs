//! `hold` and `safe`, as a controller on the broker sees them.

use std::time::{Duration, Instant};

use rustix::process::Signal;
use serde_json::json;

use crate::site::{NODE, Site};

fn heater(hold: &str) -> String {
    format!(
        "name = 'heater', read = 'porta', bit = 4, labels = ['off', 'on'], writable = true, safe = 'off', \
         hold = '{hold}'"
    )
}

#[test]
#[ignore = "needs mosquitto"]
fn a_held_value_stands_while_commands_renew_it_and_returns_when_they_or_the_broker_stop() {
    const HOLD: Duration = Duration::from_secs(3);
    let mut site = Site::new("1h", &[&heater("3s")]);
    let (mut poller, mut watcher) = site.poll_and_watch();
    let (began, mut renewed) = (Instant::now(), Instant::now());
    while began.elapsed() < HOLD + HOLD / 2 {
        renewed = Instant::now();
        let result = watcher.command("p/plant/heater", "on");
        assert!(result["label"] == "on" && result["returns_to"] == "off", "{result}");
        let left = Duration::from_secs_f64(result["seconds_left"].as_f64().unwrap());
        assert!(left <= HOLD && left + renewed.elapsed() >= HOLD - Duration::from_millis(5), "{result}");
    }
    let result = &watcher.results(1)[0];
    assert!(renewed.elapsed() >= HOLD);
    assert_eq!(
        [&result["return"], &result["ok"], &result["label"]],
        [&json!(true), &json!(true), &json!("off")]
    );
    assert_eq!(watcher.next_on("p/plant/heater"), "off");
    poller.wait_for("returned to off");

    watcher.command("p/plant/heater", "on");
    site.broker.kill();
    poller.wait_for("returned to off");
    assert_eq!(site.sandbox.run("multidrop get -f plant.toml heater").ok(), "off\n");
}

#[test]
#[ignore = "needs mosquitto"]
fn a_return_that_fails_is_published_and_so_is_its_later_success() {
    let mut site = Site::new("1h", &[&heater("2s")]);
    let (_poller, mut watcher) = site.poll_and_watch();
    assert_eq!(watcher.command("p/plant/heater", "on")["ok"], true);
    site.sim.stop(Signal::KILL);
    std::fs::remove_file(site.sandbox.path("bus")).unwrap();
    let failed = &watcher.results(1)[0];
    assert!(failed["return"] == true && failed["error"] == "unknown-outcome", "{failed}");
    watcher.wait_for("p/plant/heater/available", "offline");

    site.sim = site.sandbox.sim("pbus", &NODE.replace("0x21", "0x31"));
    let done = &watcher.results(1)[0];
    assert!(done["return"] == true && done["label"] == "off", "{done}");
    watcher.wait_for("p/plant/heater/available", "online");
    assert_eq!(site.sandbox.run("multidrop get -f plant.toml heater").ok(), "off\n");
}

#[test]
#[ignore = "needs mosquitto"]
fn a_poller_that_ends_publishes_the_safe_value_before_it_goes_offline() {
    let site = Site::new("1h", &[&heater("1h")]);
    let (poller, mut watcher) = site.poll_and_watch();
    watcher.command("p/plant/heater", "on");
    watcher.wait_for("p/plant/heater", "on");
    watcher.seen.clear();
    poller.stop(Signal::TERM).ok();
    watcher.wait_for("p/status", "offline");
    let last_on = |topic: &str| &watcher.seen.iter().rfind(|message| message.topic == topic).unwrap().payload;
    assert_eq!(last_on("p/plant/heater"), "off");
    assert!(last_on("p/plant/heater/result").contains(r#""return":true"#));
}
