//! Typed values, single pins, and the commands over named readings.

use crate::support::Sandbox;

const NODE: &str = "
    [[device]]
    address = 5
    porta = 0x01
    command = [
        { code = 16, reply = [0x60, 0xcb, 0xff] },
        { code = 18, reply = [0x61, 0x3d, 0x31, 0x00] },
    ]
";

const PLANT: &str = "
    [[bus]]
    name = 'plant'
    protocol = 'pbus'
    port = 'bus'
    timeout = '30s'
    reading = [
        { name = 'outside', device = 5, command = 16, as = 'i16le', scale = 0.1, unit = '°C', expect = '18..25', write-command = 17, writable = true },
        { name = 'door', device = 5, read = 'porta', bit = 0, labels = ['closed', 'open'], expect = 'open' },
        { name = 'lamp', device = 5, read = 'porta', bit = 4, writable = true },
    ]
";

fn plant() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("node.toml", NODE);
    std::fs::create_dir_all(sandbox.path("config/multidrop")).unwrap();
    sandbox.write("config/multidrop/buses.toml", PLANT.replace("'bus'", "'../../bus'"));
    sandbox
}

#[test]
fn a_value_prints_alone_in_each_format_and_never_from_a_reply_that_does_not_fit() {
    let sandbox = plant();
    let pbus = |arguments: &str| sandbox.run(&format!("pbus -s sim:node.toml -d 5 {arguments}"));
    assert_eq!(pbus("-c 16 --as i16le --scale 0.1").ok(), "-5.3\n");
    assert_eq!(pbus("--offset -2 porta --scale -1e-1").ok(), "-2.1\n");
    assert_eq!(pbus("-c 16 --as i16le --scale 0.1 --json").json()[0]["value"], -5.3);
    assert!(pbus("-c 16 --as i16le --format csv --no-header").ok().ends_with("Z,pbus,5,true,-53,,\n"));
    assert!(pbus("-c 18 --as text --code 0x61 --format csv").ok().ends_with(",true,'=1,,\n"));
    for (arguments, words) in [
        ("-c 18 --as u8", "code is 0x61"),
        ("-c 16 --as u32le", "needs 4 bytes"),
        ("porta --at 1", "needs 2"),
    ] {
        assert_eq!(pbus(arguments).fails(4, words).stdout, "");
    }
    for arguments in ["version --as u8", "porta 1 --bit 0"] {
        pbus(arguments).fails(2, "apply only to");
    }
    assert_eq!(pbus("porta -n 5 --changes").ok().lines().count(), 1);
}

#[test]
fn single_pins_are_read_changed_and_read_back_and_a_failed_read_writes_nothing() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    for (read_back, printed, warned) in [("01 60 14 8b", "0x14\n", false), ("01 60 05 9a", "0x05\n", true)] {
        let pbus = sandbox.start("pbus -s bus -d 5 porta --set 4 --clear 0,1 --timeout 30s");
        for (request, reply) in
            [("50 54 5c", "01 60 07 98"), ("51 54 14 47", "00 60 a0"), ("50 54 5c", read_back)]
        {
            bus.expect(request);
            bus.send(reply);
        }
        let ended = pbus.finish();
        assert_eq!(ended.stderr.contains("pins 0, 4 did not follow"), warned, "{ended:?}");
        assert_eq!(ended.ok(), printed);
    }
    sandbox.run("pbus -s bus -d 5 porta --set 1 --clear 0-3").fails(2, "pin 1 cannot be both");
    sandbox.run("pbus -s bus -d 5 porta --set 0x10").fails(2, "not a mask");
    sandbox.run("pbus -s bus -d 5 trisa --set 4 --retries 0").fails(3, "nothing was written");
    bus.expect("50 55 5b");
    assert!(bus.is_silent());
}

#[test]
fn eight_scripts_that_each_set_one_pin_lose_no_update() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("pbus", "device = [{ address = 5, trisa = 0 }]");
    let scripts: Vec<_> = (0..8)
        .map(|pin| sandbox.start(&format!("pbus -s bus -d 5 porta --set {pin} --timeout 30s --wait 50s")))
        .collect();
    for script in scripts {
        script.finish().ok();
    }
    assert_eq!(sandbox.run("pbus -s bus -d 5 porta --timeout 30s").ok(), "0xff\n");
}

#[test]
fn get_prints_one_value_alone_and_readings_of_one_request_share_a_packet() {
    let sandbox = plant();
    assert_eq!(sandbox.run("multidrop get -s sim:node.toml").ok(), "outside -5.3 °C\ndoor open\nlamp 0\n");
    assert_eq!(sandbox.run("multidrop get -s plant=sim:node.toml plant.outside").ok(), "-5.3\n");
    sandbox.run("multidrop get dor").fails(2, "names are: door");
    assert_eq!(sandbox.run("multidrop get door").fails(5, "door: ").stdout, "");

    let bus = sandbox.pty("bus");
    for command in ["get lamp door", "poll -n 1"] {
        let running = sandbox.start(&format!("multidrop {command} --json"));
        if command.starts_with("poll") {
            bus.expect("50 10 a0");
            bus.send("02 60 eb 00 b3");
        }
        bus.expect("50 54 5c");
        bus.send("01 60 10 8f");
        let rows = running.finish().json();
        let value = |name: &str| rows.iter().find(|row| row["reading"] == name).unwrap()["value"].clone();
        assert_eq!([value("lamp"), value("door")], [1, 0]);
        assert!(bus.is_silent());
    }
}

#[test]
fn two_fields_of_an_isr_unit_come_from_one_packet_and_untyped_readings_take_one_each() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "isr.toml",
        "bus = [{ name = 'y', protocol = 'isr', port = 'sim', reading = [{ name = 'a', device = 12, at = 0 },
         { name = 'b', device = 12, as = 'u16be', at = 2 }, { name = 'c', device = 12 }, { name = 'd', device = 12 }] }]",
    );
    assert_eq!(sandbox.run("multidrop get -f isr.toml").ok(), "a 1\nb 772\nc 05 06 07 08\nd 09 0a 0b 0c\n");
}

#[test]
fn set_sends_nothing_for_a_value_or_a_name_that_will_not_do() {
    let sandbox = plant();
    let bus = sandbox.pty("bus");
    for (arguments, words) in [
        ("door open", "not writable"),
        ("lamp 2", "not one of"),
        ("outside -5.35", "nearest value"),
        ("outside 4000", "out of range"),
    ] {
        sandbox.run(&format!("multidrop set {arguments}")).fails(2, words);
    }
    assert!(bus.is_silent());
}

#[test]
fn set_prints_what_it_read_back_and_succeeds_only_if_that_is_what_was_asked() {
    let sandbox = plant();
    sandbox.write("deaf.toml", NODE.replace("{ code = 18", "{ code = 17, reply = [0x60] }, { code = 18"));
    assert_eq!(sandbox.run("multidrop set -s sim lamp on").ok(), "1\n");
    assert_eq!(sandbox.run("multidrop set -s sim:deaf.toml outside -5.3").ok(), "-5.3\n");
    assert_eq!(
        sandbox.run("multidrop set -s sim:deaf.toml outside 20").fails(4, "reads back as -5.3").stdout,
        "-5.3\n"
    );
}

#[test]
fn set_obeys_the_panel_s_lock() {
    let sandbox = Sandbox::new();
    sandbox.write("buses.toml", "bus = [{ name = 'c', protocol = 'onewire', port = 'sim', reading = [{ name = 'pump', device = '05E00432000000B0', writable = true }] }]");
    sandbox
        .write("panel.toml", "keys = ['01.010000000000']\nswitch = [{ slot = 0, id = '05E00432000000B0' }]");
    assert_eq!(sandbox.run("MULTIDROP_FILE=buses.toml multidrop set pump on").ok(), "on low\n");
    sandbox.run("MULTIDROP_PANEL=panel.toml multidrop set -f buses.toml pump on").fails(6, "locked");
    sandbox.run("multidrop set -f buses.toml --panel typo.toml pump on").fails(2, "no panel");
}

#[test]
fn test_tries_every_reading_and_reports_even_a_file_that_cannot_be_read() {
    let sandbox = plant();
    assert_eq!(
        sandbox
            .run("multidrop test -s sim:node.toml --junit out.xml")
            .fails(4, "3 readings, 1 failed")
            .stdout,
        "failed  outside  expected 18..25, found -5.3 °C\npassed  door     expected open, found open\npassed  lamp     found 0\n"
    );
    let counts = || {
        let xml = sandbox.read("out.xml");
        let document = roxmltree::Document::parse(&xml).unwrap();
        ["testcase", "failure"]
            .map(|tag| document.descendants().filter(|node| node.has_tag_name(tag)).count())
    };
    assert_eq!(counts(), [3, 1]);
    sandbox.run("multidrop test -s sim:node.toml door lamp").ok();
    sandbox.run("multidrop test --junit out.xml").fails(5, "3 failed");
    assert_eq!(counts(), [3, 3]);
    sandbox.run("multidrop test -f node.toml --junit out.xml").fails(2, "node.toml");
    assert_eq!(counts(), [1, 1]);
}

#[test]
fn what_init_prints_works_from_another_folder_and_nothing_in_it_is_writable() {
    let sandbox = plant();
    for (arguments, first) in [
        ("pbus -s sim:node.toml --timeout 1500us --echo off", "node-5 pbus=69 main=10"),
        ("isr -s sim --crc 0x1d", "unit-40 01 02 03 04"),
        ("an10250 -s sim", "node-0x75 ok"),
        ("onewire -s sim", "key-1 present"),
    ] {
        let file = sandbox.run(&format!("multidrop init {arguments}")).ok();
        assert!(!file.contains("\nwritable"), "{file}");
        sandbox.write("config/multidrop/buses.toml", file);
        assert!(sandbox.run("multidrop get").ok().lines().any(|line| line == first), "{arguments}");
    }
    sandbox.write("empty.toml", "");
    assert_eq!(sandbox.run("multidrop init pbus -s sim:empty.toml").fails(3, "no device").stdout, "");
    sandbox.run("multidrop init onewire -s sim --crc 7").fails(2, "does not apply");
}

#[test]
fn a_typed_reading_is_one_series() {
    let sandbox = plant();
    sandbox.run("multidrop poll -s sim:node.toml -n 1 --prometheus out").ok();
    assert_eq!(
        sandbox.run("grep ^multidrop_value out | cut -d , -f 2-").ok(),
        "reading=\"outside\",field=\"value\"} -5.3\nreading=\"door\",field=\"value\"} 1\nreading=\"lamp\",field=\"value\"} 0\n"
    );
}

#[test]
fn on_change_runs_once_for_each_real_change_in_order_with_values_only_in_its_environment() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    sandbox.write("buses.toml", "bus = [{ name = 'p', protocol = 'pbus', port = 'bus', timeout = '30s', every = '0', reading = [{ name = '$(touch run-me)', device = 5, command = 16, at = 0 }] }]");
    // The first command waits until the polling is over, which it could not be if it waited in turn.
    sandbox.run("mkfifo gate").ok();
    let script = "test -e log || cat gate; echo \"$MULTIDROP_BUS $MULTIDROP_NAME $MULTIDROP_PREVIOUS $MULTIDROP_VALUE\" >> log; echo noise $MULTIDROP_MQTT_PASSWORD; false";
    let poll = sandbox.start(&format!(
        "env MULTIDROP_MQTT_PASSWORD=secret multidrop poll buses.toml -n 7 --changes --on-change '{script}'"
    ));
    let (one, two, too_short) = ("01 60 01 9e", "01 60 02 9d", "00 60 a0");
    for reply in [one, too_short, one, two, two, too_short, one] {
        bus.expect("50 10 a0");
        bus.send(reply);
    }
    sandbox.run(": > gate").ok();
    let ended = poll.finish().fails(4, "command failed").fails(4, "noise\n");
    assert_eq!(sandbox.read("log"), "p $(touch run-me) 1 2\np $(touch run-me) 2 1\n");
    assert!(
        ended.stdout.lines().count() == 6
            && !ended.stdout.contains("noise")
            && !sandbox.path("run-me").exists()
    );
}

#[test]
fn an_on_change_command_can_set_a_value_on_the_bus_that_is_being_polled() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("pbus", &NODE.replace("porta = 0x01", "trisa = 0"));
    sandbox.write("buses.toml", PLANT);
    let mut poll = sandbox.start(
        "multidrop poll buses.toml --on-change 'test $MULTIDROP_NAME = lamp || multidrop set lamp on'",
    );
    poll.wait_for("lamp 0");
    sandbox.run("pbus -s bus -d 5 porta --set 0 --timeout 30s").ok();
    poll.wait_for("lamp 1");
}

const CELLAR: &str = "
    device = [
        { id = '28.010000000000', celsius = -10.125 },
        { id = '28.020000000000', celsius = 85 },
        { id = '28.030000000000', celsius = 20, attached = false },
        { id = '3A.070000000000', on = ['B'] },
    ]
";

fn cellar(readings: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("cellar.toml", CELLAR);
    let bus = "name = 'c'\nprotocol = 'onewire'\nport = 'sim:cellar.toml'\nevery = '0'";
    sandbox.write("buses.toml", format!("[[bus]]\n{bus}\nreading = [{readings}]"));
    sandbox
}

#[test]
fn thermometers_and_channels_have_names_and_one_bad_sensor_spoils_no_other() {
    let sandbox = cellar(
        "{ name = 'cold', device = '28.010000000000' }, { name = 'gone', device = '28.030000000000' },
         { name = 'hot', device = '28.020000000000', scale = 1.8, offset = 32, unit = '°F' },
         { name = 'a', device = '3A.070000000000/A', writable = true }, { name = 'b', device = '3A.070000000000/B', read = 'latch' },
         { name = 'chip', device = '3A.070000000000' }",
    );
    assert_eq!(
        sandbox.run("multidrop get -f buses.toml").fails(3, "gone: ").stdout,
        "cold -10.125 °C\nhot 185 °F\na off high\nb on\nchip present\n"
    );
    assert_eq!(sandbox.run("multidrop set -f buses.toml a on").ok(), "on low\n");
    let drafted = sandbox
        .run("multidrop init onewire -s sim:cellar.toml > new.toml && multidrop get -f new.toml | sort")
        .ok();
    assert_eq!(
        drafted,
        "switch-1-a off high\nswitch-1-b on low\nthermometer-1 85 °C\nthermometer-2 -10.125 °C\n"
    );
}

#[test]
fn thermometers_that_are_due_together_convert_together_while_other_readings_go_on() {
    let sandbox = cellar(
        "{ name = 'cold', device = '28.010000000000', unit = '°C' }, { name = 'hot', device = '28.020000000000', unit = '°C' },
         { name = 'b', device = '3A.070000000000/B' }",
    );
    let rows = sandbox.run("multidrop poll buses.toml -n 2 --json").json();
    let names: Vec<&str> = rows.iter().map(|row| row["reading"].as_str().unwrap()).collect();
    assert_eq!(names, ["b", "b", "cold", "hot", "cold", "hot"]);
    assert_eq!([&rows[2]["value"], &rows[3]["celsius"]], [-10.125, 85.0]);
}

#[test]
fn a_thermometer_in_an_older_file_is_still_polled_for_its_presence() {
    let sandbox = cellar(
        "{ name = 'cold', device = '28.010000000000' }, { name = 'gone', device = '28.030000000000' }, { name = 'b', device = '3A.070000000000' }",
    );
    assert_eq!(
        sandbox.run("multidrop poll buses.toml -n 1 | cut -d ' ' -f 2-").ok(),
        "c cold present\nc gone absent\nc b present\n"
    );
    let rows = sandbox.run("multidrop poll buses.toml -n 1 --json").fails(0, "read = \"temperature\"").json();
    assert!(
        rows[1]["present"] == true && rows[1]["celsius"] == -10.125 && rows[2]["present"] == false,
        "{rows:?}"
    );
}

#[test]
fn an_on_change_command_uses_the_poller_s_file_ports_and_lock_and_outlives_a_closed_pipe() {
    let sandbox = Sandbox::new();
    let real = sandbox.pty("bus");
    let pump = "[[bus]]\nname = 'c'\nprotocol = 'onewire'\nport = 'sim'\nreading = [{ name = 'pump', device = '05E00432000000B0', writable = true }]";
    sandbox.write("buses.toml", format!("{}{pump}", PLANT.replace("timeout = '30s'", "every = '100ms'")));
    sandbox
        .write("door.toml", format!("{NODE}trisa = 1\ninputs = 0\nevent = [{{ at = '400ms', inputs = 1 }}]"));
    sandbox
        .write("panel.toml", "keys = ['01.010000000000']\nswitch = [{ slot = 0, id = '05E00432000000B0' }]");
    // It is still at work well after the reader has gone.
    let script = "sleep 1; multidrop set lamp on > log; multidrop set pump on; echo $? >> log";
    let poll =
        format!("multidrop poll buses.toml -s plant=sim:door.toml --panel panel.toml --on-change '{script}'");
    sandbox.run(&format!("MULTIDROP_FILE=other.toml {poll} | grep -m 1 'door open'")).ok();
    assert_eq!(sandbox.read("log"), "1\n6\n");
    assert!(real.is_silent());
    sandbox
        .run("MULTIDROP_PORT=sim multidrop get -f buses.toml pump")
        .fails(0, "the file's own ports are used");
}

#[test]
fn init_takes_the_panels_names_and_then_tells_what_is_new_and_what_is_gone() {
    let sandbox = Sandbox::new();
    sandbox.write("panel.toml", "keys = []\nswitch = [{ slot = 0, id = '0530033200000025', name = 'saw' }]");
    let file = sandbox.run("MULTIDROP_PORT=sim multidrop init onewire --panel panel.toml | tee a.toml").ok();
    assert!(
        file.contains("name = \"saw\"\ndevice = \"saw\"\n") && file.contains("/panel.toml\"\n"),
        "{file}"
    );
    assert!(sandbox.run("multidrop get -f a.toml saw --json").ok().contains("0530033200000025"));
    assert_eq!(sandbox.run("multidrop init --new -f a.toml").fails(0, "no device is new").stdout, "");

    sandbox.write("later.toml", "device = [{ id = '28.000000000007' }, { id = '0530033200000025' }]");
    let news = sandbox
        .run("multidrop init --new -f a.toml -s sim:later.toml >> a.toml")
        .fails(0, "thermometer-1 is gone");
    assert!(!news.stderr.contains("saw"), "{news:?}");
    sandbox.run("multidrop get -f a.toml -s sim:later.toml thermometer-2").ok();

    sandbox.write(
        "a.toml",
        file.replace("name = \"saw\"", "name = \"x\"").replace("name = \"switch-1\"", "name = \"saw\""),
    );
    sandbox.run("multidrop poll a.toml --check").fails(0, "move different relays");
}

#[test]
fn a_chip_that_is_absent_passes_a_test_only_if_that_is_expected() {
    let sandbox = Sandbox::new();
    for (expectation, status) in [("", 3), (", expect = 'absent'", 0)] {
        let reading = format!("{{ name = 'key', device = '01.000000000007'{expectation} }}");
        sandbox.write(
            "a.toml",
            format!("bus = [{{ name = 'b', protocol = 'onewire', port = 'sim', reading = [{reading}] }}]"),
        );
        sandbox.run("multidrop test -f a.toml").fails(status, "1 reading");
    }
}
