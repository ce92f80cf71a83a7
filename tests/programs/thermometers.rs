use rustix::process::Signal;

use crate::support::{Sandbox, project};

const SENSOR: &str = "285A1B2C00000091";

#[test]
fn a_temperature_is_read_over_a_pty_through_either_adapter() {
    for adapter in ["ds2480b", "passive"] {
        let script =
            format!("multidrop sim onewire --adapter {adapter} -- multidrop onewire --adapter {adapter}");
        let read = Sandbox::new().run(&format!("{script} --timeout 5s temp --fahrenheit --json"));
        let row = &read.json()[0];
        assert_eq!(
            (&row["id"], &row["celsius"], &row["fahrenheit"]),
            (&SENSOR.into(), &21.5.into(), &70.7.into())
        );
    }
}

#[test]
fn a_bad_sensor_is_status_4_and_the_others_are_printed() {
    let scenario = project("tests/fixtures/scenario-v1-onewire.toml");
    let read = Sandbox::new().run(&format!("multidrop onewire -s 'sim:{}' temp", scenario.display()));
    assert_eq!(read.fails(4, "lack of power").stdout, "2801000000000029 -4.5\n");
}

#[test]
fn get_takes_thermometers_among_switches_and_temp_takes_no_switch() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.run(&format!("multidrop onewire -s sim get 05E00432000000B0 {SENSOR}")).ok(),
        format!("05E00432000000B0 off high\n{SENSOR} 21.5\n")
    );
    sandbox.run("multidrop onewire -s sim temp 05E00432000000B0").fails(2, "not a thermometer");
    sandbox.run("multidrop onewire -s sim temp --resolution 8").fails(2, "out of range");
    sandbox.run("multidrop onewire -s sim temp 28.010000000000").fails(3, "not on the 1-Wire bus");
    sandbox.write("empty.toml", "");
    sandbox.run("multidrop onewire -s sim:empty.toml temp").fails(3, "no thermometer");
}

#[test]
fn a_scenario_s_data_is_read_as_a_scratchpad() {
    let sandbox = Sandbox::new();
    let temp = |data: &str| {
        sandbox.write("data.toml", format!("device = [{{ id = '{SENSOR}', data = '{data}' }}]"));
        sandbox.run("multidrop onewire -s sim:data.toml temp")
    };
    assert_eq!(temp("3Fh 00h 4Bh 46h 7Fh FFh 01h 10h 47h").ok(), format!("{SENSOR} 3.9375\n"));
    assert_eq!(temp("50h 05h 4Bh 46h 7Fh FFh 0Ch 10h 1Ch").fails(4, "power-on").stdout, "");
}

#[test]
fn a_trace_of_a_reading_finds_no_fault() {
    for adapter in ["ds2480b", "passive"] {
        let traced =
            Sandbox::new().run(&format!("multidrop onewire -s sim --adapter {adapter} temp --trace"));
        assert!(traced.stderr.contains("58 01 4b 46"), "{traced:?}");
        assert!(
            !["short", "unasked", "12 V", "came back"].iter().any(|word| traced.stderr.contains(word)),
            "{traced:?}"
        );
    }
}

#[test]
fn a_signal_during_a_conversion_ends_the_strong_pull_up() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("onewire", &format!("device = [{{ id = '{SENSOR}', parasite = true }}]"));
    let mut reader =
        sandbox.start(&format!("multidrop onewire -s bus --timeout 5s temp {SENSOR} --every 0 --trace"));
    reader.wait_for("strong pull-up");
    let trace = reader.stop(Signal::INT).stderr;
    assert_eq!(trace.matches("strong pull-up").count(), trace.matches("> f1 ").count(), "{trace}");
}

fn named(sandbox: &Sandbox, port: &str, keys: &str) {
    let reading = format!("[[bus.reading]]\nname = 't'\ndevice = '285A1B2C00000091'\n{keys}");
    sandbox.write("t.toml", format!("[[bus]]\nname = 'b'\nprotocol = 'onewire'\nport = '{port}'\n{reading}"));
}

#[test]
fn a_named_temperature_follows_its_unit() {
    let sandbox = Sandbox::new();
    for (keys, value) in [
        ("unit = '°F'", "70.7"),
        ("unit = 'K'", "294.65"),
        ("unit = '°F'\nscale = 1.8\noffset = 31", "69.7"),
        ("unit = '°C'\noffset = -1", "20.5"),
    ] {
        named(&sandbox, "sim", keys);
        assert_eq!(sandbox.run("multidrop get -f t.toml t").ok().trim(), value);
    }
}

#[test]
fn a_faulty_thermometer_that_is_polled_for_presence_says_why_it_has_no_temperature() {
    let sandbox = Sandbox::new();
    sandbox.write("weak.toml", "device = [{ id = '285A1B2C00000091', flaw = 'weak' }]");
    named(&sandbox, "sim:weak.toml", "");
    let row = &sandbox.run("multidrop poll t.toml -n 1 --json").json()[0];
    assert!(row["celsius"].is_null() && row["temperature_error"].is_string(), "{row}");
}

#[test]
fn a_coupler_is_said_to_hide_chips_and_a_ds28e04_is_no_bad_key() {
    let sandbox = Sandbox::new();
    let devices =
        format!("{{ id = '{SENSOR}' }}, {{ id = '1F.010000000000' }}, {{ id = '1C.050100000000' }}");
    sandbox.write("hub.toml", format!("device = [{devices}]"));
    for (verb, lines) in [("temp", 1), ("search", 3), ("search --family 28", 1), ("status", 0)] {
        let run = sandbox.run(&format!("multidrop onewire -s sim:hub.toml {verb}"));
        assert_eq!(run.stderr.matches("its branches are not searched").count(), 1, "{run:?}");
        assert_eq!(run.ok().lines().count(), lines, "{verb}");
    }
    // The CRC is that of 1C 7F 01 00 00 00 00.
    let found = sandbox.run("multidrop onewire -s sim:hub.toml search --family 1c").ok();
    assert_eq!(found, "1C0501000000008F DS28E04 EEPROM\n");
}
