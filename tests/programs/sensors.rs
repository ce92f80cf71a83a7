//! Humidity, voltages, counters and buttons.

use std::fs;

use rustix::process::Signal;

use crate::support::{Sandbox, project};

const SCENARIO: &str = "scenario-v1-sensors.toml";
const MONITOR: &str = "26.010000000000";

fn cellar() -> Sandbox {
    let sandbox = Sandbox::new();
    for (fixture, name) in [(SCENARIO, SCENARIO), ("poll-v1-sensors.toml", "buses.toml")] {
        sandbox.write(name, fs::read(project(&format!("tests/fixtures/{fixture}"))).unwrap());
    }
    sandbox
}

/// Each line without its chip's id.
fn values(output: &str) -> Vec<&str> {
    output.lines().map(|line| line[16..].trim()).collect()
}

#[test]
fn get_reads_one_quantity_or_all_of_a_chip_through_either_adapter() {
    let sandbox = cellar();
    for adapter in ["ds2480b", "passive"] {
        let run = |line: &str| {
            sandbox.run(&format!("multidrop onewire -s sim:{SCENARIO} --adapter {adapter} {line}")).ok()
        };
        assert_eq!(run("get 1D020000000000AD/A"), "1D020000000000AD/A 115\n");
        assert_eq!(
            values(&run(&format!("get {MONITOR} 1D.020000000000"))),
            ["/temperature 20.125", "/vad 2.2", "/vdd 4.93", "/A 115", "/B 88"]
        );
        assert_eq!(values(&run(&format!("get {MONITOR}/humidity --sensor HIH-5030"))), ["/humidity 45.8338"]);
        assert_eq!(values(&run(&format!("temp {MONITOR} --fahrenheit"))), ["68.225"]);
        assert_eq!(values(&run("temp --never-busy")), ["21.5", "60"]);
        assert_eq!(values(&run("get 28.020000000000 --never-busy")), ["21.5"]);
    }
}

#[test]
fn what_cannot_be_known_or_read_is_refused_with_its_cure() {
    let sandbox = cellar();
    for (line, cure) in [
        ("get 26.010000000000/humidity", "give --sensor"),
        ("get 26.010000000000/humidity --sensor dht22", "hih4000, hih3600"),
        ("get 26.010000000000/HIH4000/humidity --sensor hih3600", "names the sensor hih4000"),
        ("get 26.010000000000/vad --sensor hih4000", "ID/humidity"),
        ("get 26.010000000000/vis", "/vad, /vdd"),
        ("temp 26.010000000000/vad", "`get` reads it"),
        ("temp 28.010000000000/temphigh", "give the id alone"),
    ] {
        assert_eq!(sandbox.run(&format!("multidrop onewire -s sim {line}")).fails(2, cure).stdout, "");
    }
    for (keys, cure) in [
        ("device = '26.010000000000/humidity', unit = '%'", "the key `sensor`"),
        ("device = '/mnt/1wire/7E.010000000000/EDS0065/humidity', unit = '%'", "cannot be read from"),
        ("device = '26.010000000000/vad', read = 'vdd'", "`device` names"),
        ("device = '3A.070000000000/A', read = 'activity'", "keeps no activity"),
        ("device = '29.070000000000', read = 'activity'", "name its channel"),
    ] {
        let reading = format!("reading = [{{ name = 'r', {keys} }}]");
        sandbox
            .write("bad.toml", format!("[[bus]]\nname = 'b'\nprotocol = 'onewire'\nport = 'sim'\n{reading}"));
        assert_eq!(sandbox.run("multidrop get -f bad.toml").fails(2, cure).stdout, "");
    }
}

#[test]
fn a_path_that_cannot_be_read_fails_its_own_reading_and_no_other() {
    let sandbox = cellar();
    for (keys, outcome) in [
        ("device = '26.010000000000/humidity', unit = '%'", Err("the key `sensor`")),
        ("device = '26.010000000000/vis'", Err("/vad, /vdd")),
        ("device = '28.020000000000/temphigh'", Err("give the id alone")),
        ("device = '28.020000000000/temphigh', unit = '°C', expect = '5..90'", Err("give the id alone")),
        ("device = '3a-000000000007/state'", Err("name its channel")),
        ("device = '3A.070000000000/latch.A'", Err("keeps no activity")),
        ("device = '26.010000000000/VAD', expect = 'on'", Err("is never `on`")),
        (
            "device = '1D.020000000000/counters.B', labels = ['a', 'b'], expect = 'False'",
            Err("is never `False`"),
        ),
        ("device = '1D.020000000000/counters.A', labels = ['off', 'on'], expect = 'on'", Ok("115\n")),
        ("device = '26.010000000000/VAD', expect = 'present'", Ok("present\n")),
        ("device = '20.010000000000/volt.A', expect = 'Absent'", Ok("absent\n")),
    ] {
        let bus = format!("[[bus]]\nname = 'b'\nprotocol = 'onewire'\nport = 'sim:{SCENARIO}'");
        let readings = format!("{{ name = 'gas', device = '1D.020000000000/A' }}, {{ name = 'r', {keys} }}");
        sandbox.write("old.toml", format!("{bus}\nreading = [{readings}]"));
        let get = |name| sandbox.run(&format!("multidrop get -f old.toml {name}"));
        match outcome {
            Ok(value) => assert_eq!(get("r").ok(), value),
            Err(cure) => {
                assert_eq!(get("gas").fails(0, "this reading will fail: line 5").stdout, "115\n");
                assert_eq!(get("r -q").fails(2, cure).stdout, "");
                let rows = sandbox.run("multidrop poll old.toml -n 1 --json").fails(2, cure).json();
                assert!(rows.iter().any(|row| row["reading"] == "r" && row["error"] == "usage"), "{rows:?}");
            }
        }
    }
}

#[test]
fn a_writable_ds2405_is_its_switch_whatever_its_path_ends_in() {
    let sandbox = Sandbox::new();
    let reading = "reading = [{ name = 'pump', device = '05.E00432000000/temperature', writable = true }]";
    sandbox.write("old.toml", format!("[[bus]]\nname = 'b'\nprotocol = 'onewire'\nport = 'sim'\n{reading}"));
    assert_eq!(sandbox.run("multidrop set -f old.toml pump on").ok(), "on low\n");
}

#[test]
fn named_readings_have_their_units_and_each_sees_a_press_once_across_processes() {
    let sandbox = cellar();
    let _sim = sandbox.sim("onewire", &sandbox.read(SCENARIO));
    sandbox.write("buses.toml", sandbox.read("buses.toml").replace("port =", "timeout = '5s'\nport ="));
    let get = |names: &str| {
        let output = sandbox.run(&format!("multidrop get -f buses.toml -s bus {names}")).ok();
        output.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        get("damp air supply gas tank"),
        "damp 45.7 % air 68.225 °F supply 4930 mV gas 1.15 m³ tank 21.5 °C"
    );
    assert_eq!(["bell", "bell", "bell-too", "bell-too"].map(get), ["1", "0", "rung", "quiet"]);
}

#[test]
fn init_names_each_quantity_and_guesses_no_sensor() {
    let sandbox = cellar();
    let file = sandbox.run(&format!("multidrop init onewire -s sim:{SCENARIO}")).ok();
    assert!(file.contains("# sensor = \"hih4000\"") && file.contains("# read = \"events\""), "{file}");
    sandbox.write("new.toml", file);
    let get = |name| sandbox.run(&format!("multidrop get -f new.toml {name}")).ok();
    assert_eq!(["monitor-1-vad", "counter-1-b"].map(get), ["2.2\n", "88\n"]);
}

fn one_reading(sandbox: &Sandbox, keys: &str) {
    sandbox.write("a.toml", format!("bus = [{{ name = 'b', protocol = 'onewire', port = 'sim:{SCENARIO}', reading = [{{ name = 'r', {keys} }}] }}]"));
}

#[test]
fn a_path_that_ends_in_a_temperature_polls_as_one() {
    let sandbox = cellar();
    for file in ["temperature", "Temperature12", "w1_slave"] {
        one_reading(&sandbox, &format!("device = '/uncached/28.010000000000/{file}'"));
        assert!(sandbox.run("multidrop poll a.toml -n 1").ok().ends_with(" °C\n"), "{file}");
        one_reading(&sandbox, &format!("device = '28.090000000000/{file}'"));
        sandbox.run("multidrop poll a.toml -n 1").fails(3, "not on the 1-Wire bus");
    }
}

#[test]
fn a_count_takes_a_fraction_as_its_scale_but_no_rate_as_its_unit() {
    let sandbox = cellar();
    one_reading(&sandbox, "device = '1D.020000000000/B', scale = '1/800', unit = 'L/min', every = '1d'");
    let ended = sandbox.run("multidrop get -f a.toml --json").fails(0, "no scale turns into a rate");
    assert_eq!((ended.json()[0]["value"].as_f64(), ended.json()[0]["unit"].as_str()), (Some(0.11), None));
}

#[test]
fn a_path_through_a_coupler_is_named_as_the_cause() {
    let (sandbox, path) = (cellar(), "/1F.010000000000/main/28.090000000000/temperature");
    one_reading(&sandbox, &format!("device = '{path}'"));
    let checked = sandbox.run("multidrop poll a.toml --check").fails(0, "DS2409").stderr;
    assert!(checked.ends_with("but these are likely to fail: r\n"), "{checked}");
    assert!(!sandbox.run("multidrop init --new -f a.toml").fails(0, "DS2409").stderr.contains("is gone"));
    for command in ["get -f a.toml -q".to_owned(), format!("onewire -q -s sim:{SCENARIO} temp {path}")] {
        let said = sandbox
            .run(&format!("multidrop {command}"))
            .fails(3, "hint: this path goes through the DS2409")
            .stderr;
        assert!(!said.contains("contacts"), "{said}");
    }
}

#[test]
fn nothing_behind_a_coupler_is_called_absent() {
    let sandbox = Sandbox::new();
    sandbox.write(SCENARIO, "device = [{ id = '1F.010000000000' }]");
    one_reading(&sandbox, "device = '1F.010000000000/main/01.2BC5FB000000'");
    assert_eq!(sandbox.run("multidrop get -f a.toml -q").fails(3, "hint: this path goes through").stdout, "");
    sandbox
        .run(&format!("multidrop onewire -s sim:{SCENARIO} temp"))
        .fails(3, "hint: they may be behind the coupler");
}

#[test]
fn a_sensor_that_is_named_without_a_quantity_says_which_it_has() {
    let sandbox = cellar();
    for (keys, status, cure) in [
        ("device = '26.010000000000', unit = '°C'", 0, "one of: /temperature, /vad, /vdd, /humidity"),
        ("device = '1D.020000000000', scale = 0.1", 2, "one of: /A, /B"),
    ] {
        one_reading(&sandbox, keys);
        sandbox.run("multidrop get -f a.toml").fails(status, cure);
    }
    one_reading(&sandbox, "device = '26.010000000000', read = 'presence'");
    let ended = sandbox.run("multidrop get -f a.toml");
    assert_eq!((&*ended.stdout, &*ended.stderr), ("r present\n", ""));
}

#[test]
fn a_restarted_count_is_among_the_metrics() {
    let sandbox = Sandbox::new();
    let fall = "event = [{ at = '1s', what = 'set', id = '1D.020000000000/A', value = 0 }]";
    sandbox.write(SCENARIO, format!("device = [{{ id = '1D.020000000000', count-a = 3000 }}]\n{fall}"));
    one_reading(&sandbox, "device = '1D.020000000000/A', offset = 12000, every = '100ms'");
    let mut poller = sandbox.start("multidrop poll a.toml --prometheus a.prom");
    poller.wait_for("has restarted");
    poller.stop(Signal::TERM).ok();
    let metrics = sandbox.read("a.prom");
    assert!(metrics.contains("\nmultidrop_count_restarts{bus=\"b\",reading=\"r\"} 1\n"), "{metrics}");
}

#[cfg(feature = "mqtt")]
#[test]
fn a_count_gets_no_class_of_a_rate() {
    let sandbox = cellar();
    for (class, is_left_out) in [("power", true), ("volume_flow_rate", true), ("water", false)] {
        one_reading(&sandbox, &format!("device = '1D.020000000000/A', device-class = '{class}'"));
        let ended = sandbox.run("multidrop poll a.toml --check --mqtt mqtt://127.0.0.1:1 --home-assistant");
        assert_eq!(ended.fails(0, "is sound").stderr.contains("it is for a rate"), is_left_out, "{class}");
    }
}

#[test]
fn a_coupler_is_not_blamed_for_a_chip_on_the_main_line() {
    let ids = "28.080000000000 /1F.010000000000/main/28.090000000000";
    let rows =
        cellar().run(&format!("multidrop onewire -s sim:{SCENARIO} temp {ids} --json")).fails(3, "").json();
    let blames_coupler = Vec::from_iter(rows.iter().map(|row| row.to_string().contains("DS2409")));
    assert_eq!(blames_coupler, [false, true], "{rows:?}");
}

#[test]
fn temp_names_a_ds2438_that_is_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("alone.toml", "device = [{ id = '26.010000000000' }]");
    sandbox.run("multidrop onewire -s sim:alone.toml temp").fails(3, "temp 2601000000000056`");
}

#[test]
fn each_thermometer_has_its_own_count_of_retries() {
    let sandbox = Sandbox::new();
    let each = |item: &dyn Fn(u8) -> String| (1..=6).map(item).collect::<String>();
    let chips = each(&|number| format!("{{ id = '28.0{number}0000000000' }},"));
    sandbox.write("noisy.toml", format!("faults = {{ seed = 1, flip = 0.002 }}\ndevice = [{chips}]"));
    let readings =
        each(&|number| format!("{{ name = 't{number}', device = '28.0{number}0000000000', unit = 'K' }},"));
    sandbox.write("a.toml", format!("bus = [{{ name = 'b', protocol = 'onewire', port = 'sim:noisy.toml', every = '0', reading = [{readings}] }}]"));
    sandbox.run("multidrop poll a.toml -n 6 --prometheus out");
    let metrics = sandbox.read("out");
    let counts = metrics
        .lines()
        .filter(|line| line.starts_with("multidrop_retried_total"))
        .filter_map(|line| line.rsplit(' ').next());
    assert!(std::collections::BTreeSet::from_iter(counts).len() > 1, "{metrics}");
}
