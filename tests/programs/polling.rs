use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Sandbox, eventually};

const POLL: &str = "
    [[bus]]
    name = 'plant'
    protocol = 'pbus'
    port = 'bus'
    every = '50ms'
    reading = [{ name = 'door', device = 6, read = 'porta' }]
    [[bus]]
    name = 'cellar'
    protocol = 'onewire'
    port = 'sim'
    every = '200ms'
    reading = [{ name = 'pump', device = '0530033200000025' }]
";

#[test]
fn a_node_that_vanishes_gives_failed_rows_until_it_returns() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let pbus =
        sandbox.start("pbus -s bus -d 5 porta --every 10ms -n 3 --retries 0 --timeout 2s --format csv");
    for reply in ["01 60 01 9e", "", "01 60 03 9c"] {
        bus.expect("50 54 5c");
        bus.send(reply);
    }
    // After a timeout, an answer counts only once the node has shown that it is its latest.
    bus.expect("50 5b 55");
    bus.send("01 60 03 9c");
    let ended = pbus.finish().fails(3, "3 sent, 1 failed (1 timeout); time min");
    let rows: Vec<&str> = ended.stdout.lines().map(|line| line.split_once(',').unwrap().1).collect();
    assert_eq!(
        rows,
        [
            "protocol,device,ok,value,error,message",
            "pbus,5,true,0x01,,",
            "pbus,5,false,,timeout,no answer from node 5 to PORTA",
            "pbus,5,true,0x03,,"
        ]
    );
}

#[test]
fn a_port_that_vanishes_is_found_again_and_holds_up_no_other_bus() {
    let sandbox = Sandbox::new();
    sandbox.write("poll.toml", POLL);
    let sim = sandbox.sim("pbus", "");
    let mut poll = sandbox.start("multidrop poll poll.toml --prometheus out.prom");
    poll.wait_for("plant door 0x3f");

    sim.stop(Signal::TERM);
    poll.wait_for("plant door error port");
    poll.wait_for("cellar pump on low");
    eventually(|| {
        let metrics = sandbox.read("out.prom");
        metrics.contains("multidrop_up{bus=\"plant\",reading=\"door\"} 0\n")
            && !metrics.contains("multidrop_value{bus=\"plant\"")
    });

    let _sim = sandbox.sim("pbus", "");
    poll.wait_for("plant door 0x3f");
    poll.stop(Signal::INT).fails(0, " sent, ");
}

#[test]
fn a_one_shot_gets_its_turn_beside_a_poller_that_never_pauses() {
    let sandbox = Sandbox::new();
    sandbox.write("poll.toml", POLL.replace("50ms", "0"));
    let _sim = sandbox.sim("pbus", "");
    for (poller, value) in
        [("pbus -s bus -d 6 porta --every 0", "0x11"), ("multidrop poll poll.toml", "0x22")]
    {
        let mut poller = sandbox.start(poller);
        poller.wait_for(" 0x");
        sandbox.run(&format!("pbus -s bus -d 6 porta {value} --timeout 30s")).ok();
        poller.wait_for(value);
        poller.stop(Signal::TERM);
    }
}

#[test]
fn every_protocol_repeats_and_a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::new();
    for command in
        ["pbus -d 5 noop", "isr -d 13 read", "an10250 -d 0x75 send 1", "onewire get 0530033200000025"]
    {
        assert_eq!(
            sandbox
                .run(&format!("multidrop {command} -s sim -n 3 --json"))
                .json()
                .iter()
                .filter(|row| row["ok"] == true)
                .count(),
            3
        );
        let ended = sandbox.run(&format!("(multidrop {command} -s sim --every 0; echo $? >&2) | head -n 1"));
        assert_eq!((ended.stdout.lines().count(), ended.stderr.as_str()), (1, "0\n"));
    }
}

#[test]
fn check_opens_no_port_and_names_the_line() {
    let sandbox = Sandbox::new();
    sandbox.write("poll.toml", POLL);
    sandbox.run("multidrop poll poll.toml --check").fails(0, "2 readings on 2 ports");
    sandbox.write("poll.toml", POLL.replace("'200ms'", "200"));
    sandbox.run("multidrop poll poll.toml --check").fails(2, "poll.toml: line 12: every");
}

fn one_bus(port: &str, readings: &str) -> String {
    format!("bus = [{{ name = 'b', protocol = 'pbus', port = '{port}', reading = [{readings}] }}]")
}

#[test]
fn rows_that_nobody_reads_are_dropped_and_counted_while_the_metrics_go_on() {
    let sandbox = Sandbox::new();
    let long = "x".repeat(20_000);
    let reading =
        |bit| format!("{{ name = '{long}{bit}', device = 5, read = 'porta', bit = {bit}, every = '0' }},");
    sandbox.write("a.toml", one_bus("sim", &(0..8).map(reading).collect::<String>()));
    let mut poller = sandbox.command("multidrop");
    poller.args(["poll", "a.toml", "--prometheus", "out"]);
    let mut poller = poller.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let dropped = || {
        let metrics = std::fs::read_to_string(sandbox.path("out")).unwrap_or_default();
        metrics
            .rsplit_once("\nmultidrop_rows_dropped_total ")
            .map_or(0, |(_, count)| count.trim().parse().unwrap())
    };
    eventually(|| dropped() > 20);
    kill_process(Pid::from_child(&poller), Signal::TERM).unwrap();
    assert!(poller.wait().unwrap().success());
    let stderr = std::io::read_to_string(poller.stderr.unwrap()).unwrap();
    assert!(stderr.contains("rows in all had to be dropped"), "{stderr}");
}

#[test]
fn a_fault_is_told_when_it_begins_and_ends_and_runs_its_command_once_for_each_reading() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "late.toml",
        "device = [{ address = 5, event = [{ at = '0', powered = false }, { at = '2s', powered = true }] }]",
    );
    let readings = "{ name = 'a', device = 5, read = 'porta', every = '100ms' }, { name = 'b', device = 5, read = 'version', every = '1h' }";
    sandbox.write("a.toml", one_bus("sim:late.toml", readings));
    let mut poller =
        sandbox.start("multidrop poll a.toml --on-failure 'echo $MULTIDROP_NAME $MULTIDROP_ERROR'");
    poller.wait_for_all(&["b b pbus=69", "answers again", "b a 0x00"]);
    let stderr = poller.stop(Signal::TERM).stderr;
    let count = |words| stderr.matches(words).count();
    assert_eq!(
        ["no answer from", "answers again", "a timeout\n", "b timeout\n"].map(count),
        [1; 4],
        "{stderr}"
    );
}

#[test]
fn a_counted_run_reports_a_dead_node_to_a_closed_pipe_and_counts_on_under_cron() {
    let sandbox = Sandbox::new();
    sandbox.write("a.toml", one_bus("sim", "{ name = 'a', device = 9, read = 'porta', every = '0' }"));
    sandbox.run("{ multidrop poll a.toml -n 500; echo status $? >&2; } | head -1").fails(0, "status 3");
    for total in 1..=2 {
        sandbox.run("multidrop poll a.toml -n 1 --prometheus out").fails(3, "");
        assert!(
            sandbox
                .read("out")
                .contains(&format!("multidrop_failures_total{{bus=\"b\",reading=\"a\"}} {total}\n"))
        );
    }
    sandbox.run("multidrop poll a.toml --check --prometheus missing/out").fails(1, "cannot write");
    sandbox.run("multidrop poll a.toml --check --panel missing").fails(2, "there is no panel");
}

#[test]
fn a_reload_takes_a_good_file_and_no_bad_one_and_without_the_option_the_signal_ends_the_poller() {
    let sandbox = Sandbox::new();
    let slow = "{ name = 'slow', device = 5, read = 'version', every = '1h' }";
    sandbox.write("a.toml", one_bus("sim", slow));
    let mut poller = sandbox.start("multidrop poll a.toml --reload");
    poller.wait_for("b slow");
    sandbox.write("a.toml", one_bus("sim", "{ name = 'slow' }"));
    poller.signal(Signal::HUP);
    poller.wait_for("`device` is missing; the reload has changed nothing");
    sandbox
        .write("a.toml", one_bus("sim", &format!("{{ name = 'new', device = 6, read = 'porta' }}, {slow}")));
    poller.signal(Signal::HUP);
    poller.wait_for_all(&["2 readings, 1 unchanged", "b new 0x3f"]);
    poller.wait_for("b new");
    assert_eq!(poller.stop(Signal::TERM).ok().matches("b slow").count(), 1);

    let mut poller = sandbox.start("multidrop poll a.toml");
    poller.wait_for("b slow");
    poller.stop(Signal::HUP).fails(0, " sent, ");
}

#[test]
fn a_reload_reads_a_crc_table_again() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("isr", "");
    let write_table = |polynomial: u8| {
        let shift = |crc: u8, _| if crc & 1 == 1 { crc >> 1 ^ polynomial } else { crc >> 1 };
        sandbox.write(
            "crc",
            (0..=255).map(|byte| (0..8).fold(byte, shift).to_string() + " ").collect::<String>(),
        );
    };
    let bus = "name = 'b', protocol = 'isr', port = 'bus', crc = 'crc', every = '200ms'";
    sandbox.write("a.toml", format!("bus = [{{ {bus}, reading = [{{ name = 'x', device = 12 }}] }}]"));
    write_table(0xe0);
    let mut poller = sandbox.start("multidrop poll a.toml --reload");
    poller.wait_for("b x error damaged");
    write_table(0x8c);
    poller.signal(Signal::HUP);
    poller.wait_for("unit 12 is not ready: it has nothing to report");
}

#[test]
fn a_deadband_counts_from_the_last_value_that_was_reported() {
    let sandbox = Sandbox::new();
    let events: String = [(1, 2), (3, 3), (5, 2), (7, 0)]
        .map(|(half, value)| format!("{{ at = '{}ms', code = 16, reply = [0x60, {value}] }},", half * 250))
        .concat();
    sandbox.write(
        "n.toml",
        format!(
            "device = [{{ address = 5, command = [{{ code = 16, reply = [0x60, 1] }}], event = [{events}] }}]"
        ),
    );
    let reading = "{ name = 'a', device = 5, command = 16, scale = 0.1, deadband = 0.2, every = '500ms' }";
    sandbox.write("a.toml", one_bus("sim:n.toml", reading));
    let ended = sandbox.run(
        "multidrop poll a.toml -n 5 -q --changes --on-change 'echo $MULTIDROP_PREVIOUS $MULTIDROP_VALUE'",
    );
    assert_eq!(ended.stderr, "0.1 0.3\n0.3 0\n");
    assert_eq!(
        ended.stdout.lines().map(|line| line.rsplit(' ').next().unwrap()).collect::<Vec<_>>(),
        ["0.1", "0.3", "0"]
    );
}
