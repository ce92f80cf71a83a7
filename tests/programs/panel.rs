use rustix::process::Signal;

use crate::support::{Sandbox, eventually, project};

const PUMP: &str = "05E00432000000B0";
const KEY: &str = "012BC5FB00000066";
const FILE: &str = "config/multidrop/panel.toml";

fn bus(key_attached: bool) -> String {
    format!(
        "device = [{{ id = '{PUMP}' }}, {{ id = '0530033200000025' }}, {{ id = '{KEY}', attached = {key_attached} }}]"
    )
}

#[test]
fn a_locked_panel_refuses_every_change_in_every_spelling_and_still_reads() {
    let sandbox = Sandbox::new();
    sandbox.write("keyless.toml", bus(false));
    sandbox.write("keyed.toml", bus(true));
    let onewire =
        |bus: &str, arguments: &str| sandbox.run(&format!("multidrop onewire -s sim:{bus}.toml {arguments}"));
    onewire("keyless", "panel add 3").fails(2, &format!("{PUMP}, 0530033200000025"));
    onewire("keyless", &format!("panel add 3 {PUMP} --name pump")).ok();
    let enrolled = onewire("keyed", "panel key add").fails(0, &format!("unlocked while {KEY} is on the bus"));
    assert_eq!(enrolled.stdout, format!("{KEY} key\n"));
    let before = sandbox.read(FILE);
    for change in
        ["on 3", "off pump", "toggle 05-0000003204e0", "raw --rom pump", "raw --hex 55 05e00432000000b0"]
            .into_iter()
            .chain([
                "panel add 4",
                "panel remove 3",
                "panel save",
                "panel restore",
                "panel key add 01.010000000000",
                "panel key remove 01.2BC5FB000000",
            ])
    {
        assert!(
            !onewire("keyless", &format!("{change} --trace")).fails(6, "locked").stderr.contains("Match ROM"),
            "{change}"
        );
    }
    assert_eq!(sandbox.read(FILE), before);
    assert_eq!(
        onewire("keyless", "status").ok(),
        format!("{PUMP} off high slot 3 pump\n0530033200000025 off high\n")
    );
    onewire("keyless", "on 0530033200000025").ok();
    assert_eq!(onewire("keyed", "on pump").ok(), format!("{PUMP} on low\n"));

    sandbox.write(FILE, before.replace("keys = [", "keys = "));
    onewire("keyed", &format!("on {PUMP}")).fails(2, "line 4");
    assert_eq!(onewire("keyed", &format!("get {PUMP}")).ok(), format!("{PUMP} off high\n"));
}

#[test]
fn a_failed_write_is_an_error_and_leaves_the_old_file() {
    let sandbox = Sandbox::new();
    sandbox.run("multidrop onewire panel init --slots 7").ok();
    let before = sandbox.read(FILE);
    sandbox.run(&format!("ulimit -f 0; multidrop onewire panel add 0 {PUMP}")).fails(1, "cannot write");
    assert_eq!(sandbox.read(FILE), before);
    assert_eq!(std::fs::read_dir(sandbox.path("config/multidrop")).unwrap().count(), 1);
}

#[test]
fn changes_made_at_once_are_all_kept() {
    let sandbox = Sandbox::new();
    let adds: Vec<_> = (0..10)
        .map(|slot| sandbox.start(&format!("multidrop onewire panel add {slot} 05.0{slot}0000000000")))
        .collect();
    adds.into_iter().for_each(|add| drop(add.finish().ok()));
    assert_eq!(sandbox.run("multidrop onewire panel list").ok().lines().count(), 10);
}

/// Each new simulator is the adapter plugged in again, with every switch off.
#[test]
fn a_supervisor_and_one_shot_commands_work_side_by_side() {
    let sandbox = Sandbox::new();
    let onewire = |arguments: &str| {
        sandbox.run(&format!("multidrop onewire -s bus --timeout 5s --wait 50s {arguments}"))
    };
    let sim = sandbox.sim("onewire", &bus(true));
    for step in ["panel init", &format!("panel add 0 {PUMP} --name pump"), "panel key add"] {
        onewire(step).ok();
    }
    let mut supervisor = sandbox.start("multidrop onewire -s bus --timeout 5s panel run");
    supervisor.wait_for(" unlocked");
    onewire("panel run").fails(5, "another supervisor");

    sandbox.run("rm run/multidrop-panel-*").ok();
    eventually(|| onewire("panel status").stdout.contains("unlocked. A supervisor is running"));

    onewire("panel add 1").ok();
    supervisor.wait_for("found 0530033200000025 off high slot 1");
    onewire("on pump").ok();
    supervisor.wait_for(&format!("changed {PUMP} on low slot 0 pump"));
    onewire("panel save").ok();
    supervisor.wait_for("file-changed");

    sim.stop(Signal::TERM);
    supervisor.wait_for("adapter-lost");
    let sim = sandbox.sim("onewire", &bus(false));
    supervisor
        .wait_for(&format!("restored {PUMP} on low slot 0 pump (it went off while the adapter was silent)"));
    onewire("off pump").ok();
    supervisor.stop(Signal::KILL);
    onewire("on pump").fails(6, "locked");

    let mut supervisor = sandbox.start("multidrop onewire -s bus --timeout 5s panel run --json");
    supervisor.wait_for("\"event\":\"found\"");
    onewire("off pump").fails(6, "unlock the supervisor");
    assert!(!supervisor.stop(Signal::TERM).ok().contains("restored"), "a restart is no outage");
    assert!(sim.stop(Signal::TERM).stderr.contains("2 toggles"));
}

#[test]
fn a_supervisor_s_panel_holds_for_its_port_alone_and_only_while_it_runs() {
    let sandbox = Sandbox::new();
    let panel =
        |keys: &str| format!("keys = [{keys}]\nswitch = [{{ slot = 0, id = '{PUMP}', saved = 'off' }}]");
    sandbox.write("locked.toml", panel(&format!("'{KEY}'")));
    sandbox.write("open.toml", panel(""));
    sandbox.write(
        "buses.toml",
        format!(
            "[[bus]]\nname = 'b'\nprotocol = 'onewire'\nport = 'bus'\ntimeout = '5s'\n\
             [[bus.reading]]\nname = 'pump'\ndevice = '{PUMP}'\nwritable = true"
        ),
    );
    let _sim = sandbox.sim("onewire", &bus(false));
    let command =
        |port: &str, rest: &str| format!("multidrop onewire -s {port} --timeout 5s --wait 50s {rest}");
    let on = command("bus", &format!("on {PUMP}"));
    let supervise = |file: &str| {
        let mut supervisor = sandbox.start(&command("bus", &format!("--panel {file} panel run")));
        supervisor.wait_for("found");
        supervisor
    };
    let (_open, locked) = (supervise("open.toml"), supervise("locked.toml"));
    for change in [
        on.clone(),
        command("$(readlink bus)", &format!("toggle {PUMP}")),
        command("bus", &format!("raw --rom {PUMP}")),
        command("bus", "--panel open.toml off 0"),
        command("bus", "--panel open.toml panel restore"),
        "multidrop set -f buses.toml pump on".to_owned(),
    ] {
        sandbox.run(&change).fails(6, "locked.toml");
    }
    sandbox.run(&command("bus", "on 0530033200000025")).ok();
    sandbox.run(&format!("multidrop sim onewire -- multidrop onewire --timeout 5s on {PUMP}")).ok();
    locked.stop(Signal::KILL);
    sandbox.run(&on).fails(0, "slot 0 is saved as off");
}

#[test]
fn a_supervisor_s_lock_outlasts_its_runtime_files_and_its_panel_s_file() {
    let sandbox = Sandbox::new();
    sandbox.write("panel.toml", CHANNELS);
    let _sim = sandbox.sim("onewire", &bus(false));
    let onewire = "multidrop onewire -s bus --timeout 5s --wait 50s";
    let mut supervisor = sandbox.start(&format!("{onewire} --panel panel.toml panel run"));
    supervisor.wait_for("found");
    for mishap in ["rm run/*", "rm run/*", "rm run/multidrop-panel-*", "echo [ > panel.toml", "rm panel.toml"]
    {
        sandbox.run(&format!("{mishap}; {onewire} on {PUMP}")).fails(6, "locked");
    }
}

#[test]
fn a_switch_that_reads_off_in_both_states_is_toggled_once_and_then_not_trusted() {
    let sandbox = Sandbox::new();
    sandbox.write("panel.toml", format!("keys = []\nswitch = [{{ slot = 0, id = '{PUMP}', saved = 'on' }}]"));
    let scenario = std::fs::read_to_string(project("tests/fixtures/scenario-v1-emulation.toml")).unwrap();
    let sim = sandbox.sim("onewire", &scenario);
    let onewire =
        |line: &str| sandbox.run(&format!("multidrop onewire -s bus --timeout 5s --panel panel.toml {line}"));
    onewire("on 0").fails(7, "toggled once");
    for line in ["off 0", "on 0", "get 0", "status", "panel save"] {
        onewire(line).fails(7, "may be on or off");
    }
    assert!(onewire("panel run --count 2").stdout.contains("doubtful"));
    assert!(sim.stop(Signal::TERM).stderr.contains("1 toggle,"));
}

const CHANNELS: &str = "keys = ['012BC5FB00000066']
switch = [
    { slot = 0, id = '3A0700000000001A/A', name = 'valve', saved = 'on' },
    { slot = 12, id = '05E00432000000B0', saved = 'off' },
]";

#[test]
fn raw_cannot_get_round_the_lock_on_a_registered_chip() {
    let sandbox = Sandbox::new();
    sandbox.write("panel.toml", CHANNELS);
    sandbox.write("bus.toml", "device = [{ id = '3A0700000000001A' }]");
    let onewire =
        |line: &str| sandbox.run(&format!("multidrop onewire -s sim:bus.toml --panel panel.toml {line}"));
    for change in [
        "on valve",
        "raw --rom valve --hex 5a fc 03",
        "raw --hex 55 3A0700000000001A 5a fc 03",
        "raw --hex cc 5a fc 03",
        "raw --hex a5 5a fc 03",
        "raw --hex 33 ffffffffffffffff 5a fc 03",
    ] {
        onewire(change).fails(6, "locked");
    }
    onewire("raw --hex cc 44").ok();
    onewire("on 3A0700000000001A/B").ok();
}

#[test]
fn a_missing_switch_is_a_failed_row_and_shows_in_the_table() {
    let sandbox = Sandbox::new();
    sandbox.write("panel.toml", CHANNELS);
    sandbox.write("bus.toml", "device = [{ id = '3A0700000000001A' }]");
    sandbox.write("cut.toml", "");
    let onewire = |line: &str| sandbox.run(&format!("multidrop onewire --panel panel.toml {line}"));
    assert_eq!(
        onewire("-s sim:bus.toml panel status").fails(3, "slot 12").stdout,
        "The panel is locked. No supervisor is running.\n\
         NAME   SLOT  LIVE      SAVED  ID\n\
         valve  0     off high  on     3A0700000000001A/A  not as saved\n\
         -      12    missing   off    05E00432000000B0\n"
    );
    let rows = onewire("-s sim:bus.toml panel status --json").json();
    assert_eq!(
        (&rows[0]["saved"], &rows[0]["locked"], &rows[1]["ok"]),
        (&"on".into(), &true.into(), &false.into())
    );
    let csv = onewire("-s sim:bus.toml panel status --format csv").stdout;
    assert!(csv.contains(",3A0700000000001A/A,0,valve,on,true,false,true,off high,"), "{csv}");
    let rows = onewire("-s sim:cut.toml status --json").fails(3, "not on the 1-Wire bus").json();
    assert_eq!(rows.iter().map(|row| row["error"].as_str()).collect::<Vec<_>>(), [Some("timeout"); 2]);
}

#[test]
fn a_command_says_what_an_outage_will_undo_and_when_the_named_panel_is_not_there() {
    let sandbox = Sandbox::new();
    sandbox.write("panel.toml", CHANNELS);
    let switch = |panel: &str, verb: &str| {
        sandbox.run(&format!("MULTIDROP_PANEL={panel} multidrop onewire -s sim {verb} {PUMP}"))
    };
    switch("panel.toml", "on").fails(0, "after an outage a supervisor turns it off");
    switch("panel.toml", "raw --rom").fails(0, "after an outage a supervisor turns it off");
    assert_eq!(switch("panel.toml", "off").stderr, "");
    switch("typo.toml", "on").fails(0, "MULTIDROP_PANEL names typo.toml");
}

#[test]
fn a_supervisor_names_the_channels_that_came_up_on_and_that_it_leaves_so() {
    let sandbox = Sandbox::new();
    sandbox
        .write("panel.toml", "keys = []\nswitch = [{ slot = 0, id = '29.070000000000/1', saved = 'off' }]");
    sandbox.write("bus.toml", "device = [{ id = '29.070000000000', on = [1, 6] }]");
    let run = sandbox.run("multidrop onewire -s sim:bus.toml --panel panel.toml panel run --count 1");
    let events = run.fails(0, "no saved state: 29070000000000A6/6\n").stdout;
    assert!(events.contains("power-lost 29070000000000A6\n"), "{events}");
    assert!(events.contains("restored 29070000000000A6/1 off high slot 0 (its chip lost power)"), "{events}");
}
