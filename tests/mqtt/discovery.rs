//! Real Home Assistant. `MULTIDROP_HOME_ASSISTANT` names the Python that has it; see `.ci/run`.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::Stdio;

use rustix::process::Signal;

use crate::site::{DOOR, LAMP, Site, TARGET, file};
use crate::support::{Running, project};

const OTHERS: [&str; 6] = [
    "name = 'outside', command = 16, as = 'i16le', scale = -0.1, unit = '°C'",
    "name = 'pins', read = 'porta'",
    "name = 'directions', read = 'trisa', writable = true",
    "name = 'mode', command = 18, write-command = 19, writable = true, as = 'u8', labels = ['eco', \"it's }} on\", 'żar']",
    "name = 'sign', command = 20, write-command = 21, writable = true, as = 'text'",
    "name = 'raw/#1.', command = 18",
];

struct HomeAssistant {
    process: Running,
    /// The last line about each entity.
    entities: BTreeMap<String, String>,
}

impl HomeAssistant {
    fn start(site: &Site) -> Self {
        let python = std::env::var("MULTIDROP_HOME_ASSISTANT").expect("MULTIDROP_HOME_ASSISTANT is not set");
        let mut command = site.sandbox.command(&python);
        command.arg(project("tests/mqtt/home_assistant.py")).arg("home").arg(site.broker.port.to_string());
        Self { process: Running::new(command.stdin(Stdio::piped())), entities: BTreeMap::new() }
    }

    /// Waits until every one of these lines is the last about its entity. A bad description shows only as
    /// a complaint in the log, so any fails the test.
    #[track_caller]
    fn shows(&mut self, lines: &[&str]) {
        while !lines.iter().all(|wanted| self.entities.values().any(|line| line == wanted)) {
            let line = self.process.wait_for("");
            assert!(!line.starts_with("complaint"), "{line}");
            if let Some((entity, _)) = line.split_once(' ') {
                self.entities.insert(entity.to_owned(), line.trim_end().to_owned());
            }
        }
    }

    fn call(&mut self, service: &str) {
        writeln!(self.process.child.stdin.as_ref().unwrap(), "{service}").unwrap();
    }
}

#[test]
#[ignore = "needs mosquitto and Home Assistant"]
fn each_reading_is_an_entity_that_works_and_goes_when_the_reading_does() {
    // Readings an hour apart are known to a Home Assistant that starts later only if they are repeated.
    let site = Site::new("1h", &[&[DOOR, LAMP, TARGET], &OTHERS[..]].concat());
    let mut poller = site.poll("--home-assistant");
    poller.wait_for("raw/#1.");
    let mut home = HomeAssistant::start(&site);
    home.shows(&[
        "binary_sensor.plant_door is on opening",
        "switch.plant_lamp is off",
        "number.plant_target is 23.5 °C temperature 5.0 30.0",
        "sensor.plant_outside is -23.5 °C temperature",
        "sensor.plant_pins is 33",
        "number.plant_directions is 0 0.0 255.0",
        "select.plant_mode is it's }} on",
        "text.plant_sign is hi 1 255",
        "sensor.plant_raw_1 is 60 01",
    ]);

    home.call(r#"switch turn_on {"entity_id": "switch.plant_lamp"}"#);
    home.call(r#"number set_value {"entity_id": "number.plant_target", "value": 19.3}"#);
    home.call(r#"number set_value {"entity_id": "number.plant_directions", "value": 12}"#);
    home.call(r#"select select_option {"entity_id": "select.plant_mode", "option": "\u017car"}"#);
    home.call(r#"text set_value {"entity_id": "text.plant_sign", "value": "shut"}"#);
    home.shows(&[
        "switch.plant_lamp is on",
        "number.plant_target is 19.3 °C temperature 5.0 30.0",
        "number.plant_directions is 12 0.0 255.0",
        "select.plant_mode is żar",
        "text.plant_sign is shut 1 255",
    ]);
    assert_eq!(site.sandbox.run("multidrop get -f plant.toml lamp target").ok(), "lamp 1\ntarget 19.3 °C\n");

    poller.stop(Signal::KILL);
    home.shows(&["switch.plant_lamp is unavailable"]);
    let (read_only_lamp, low_target) = (LAMP.replace("true", "false"), TARGET.replace("30", "10"));
    site.sandbox.write("plant.toml", file("bus", "200ms", &[&read_only_lamp, &low_target]));
    let _poller = site.poll("--home-assistant");
    home.shows(&[
        "binary_sensor.plant_door removed",
        "switch.plant_lamp removed",
        "binary_sensor.plant_lamp is on",
        "number.plant_target is unknown °C temperature 5.0 10.0",
    ]);
    site.sim.stop(Signal::TERM);
    home.shows(&["binary_sensor.plant_lamp is unavailable"]);
}
