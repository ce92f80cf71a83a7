use rustix::process::Signal;

use crate::support::Sandbox;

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
    crate::support::eventually(|| {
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
