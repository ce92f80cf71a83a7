//! The programs against real serial servers on loopback, before the simulator's pty.

mod relay;
#[path = "../support/mod.rs"]
mod support;
mod trials;

use self::relay::Relay;
use self::support::{Running, Sandbox, project};

const PROTOCOLS: [&str; 3] = ["pbus", "isr", "onewire"];
const SOCAT: &str = "socat -d -d TCP4-LISTEN:0,bind=127.0.0.1,fork FILE:bus,rawer,noctty";

fn pyserial() -> String {
    format!("/usr/bin/python3 '{}' bus", project("tests/servers/rfc2217.py").display())
}

/// A simulated bus behind a server.
struct Site {
    server: Running,
    port: u16,
    _sim: Running,
    sandbox: Sandbox,
}

impl Site {
    /// The server must choose a free port, and name it last in a line with `listening on`.
    fn new(protocol: &str, scenario: &str, server: &str) -> Self {
        let sandbox = Sandbox::new();
        let sim = sandbox.sim(protocol, scenario);
        let mut server = sandbox.start(server);
        let line = server.wait_for("listening on");
        assert!(line.contains("127.0.0.1"), "{line}");
        let port = line.rsplit(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse().ok()).unwrap();
        Self { server, port, _sim: sim, sandbox }
    }

    fn socat(protocol: &str) -> Self {
        Self::new(protocol, "", SOCAT)
    }

    fn pyserial(protocol: &str) -> Self {
        Self::new(protocol, "", &pyserial())
    }

    fn url(&self, scheme: &str) -> String {
        format!("{scheme}://127.0.0.1:{}", self.port)
    }
}

#[test]
#[ignore = "needs socat"]
fn socat_carries_each_protocol() {
    for protocol in PROTOCOLS {
        let site = Site::socat(protocol);
        trials::everyday_work(&site.sandbox, &site.url("tcp"), protocol);
    }
}

/// Each of socat's children reads the pty, so one that outlived its client would take the next one's reply.
#[test]
#[ignore = "needs socat"]
fn scripts_queue_for_socat_and_each_gets_its_own_reply() {
    let site = Site::socat("pbus");
    let ping = format!("pbus -s {} -d 5 --timeout 5s --wait 1m --retries 0 -c 95", site.url("socket"));
    let scripts: Vec<_> = (0..8).map(|byte| site.sandbox.start(&format!("{ping} {byte}"))).collect();
    for (byte, script) in scripts.into_iter().enumerate() {
        assert_eq!(script.finish().ok(), format!("6f 0{byte}\n"));
    }
}

#[test]
#[ignore = "needs socat"]
fn a_raw_server_is_not_taken_for_rfc2217() {
    let site = Site::socat("pbus");
    trials::run(&site.sandbox, &site.url("rfc2217"), "pbus -d 5 version").fails(5, "use tcp://127.0.0.1");
}

#[test]
#[ignore = "needs python3-serial"]
fn pyserial_carries_each_protocol_near_and_far() {
    for protocol in PROTOCOLS {
        let site = Site::pyserial(protocol);
        trials::everyday_work(&site.sandbox, &site.url("rfc2217"), protocol);
        let site = Site::pyserial(protocol);
        trials::everyday_work_far_away(&site.sandbox, &Relay::to_port(site.port), "rfc2217", protocol);
    }
}

#[test]
#[ignore = "needs python3-serial"]
fn a_server_need_not_answer_a_purge() {
    let mut site = Site::new("pbus", "", &format!("{} --no-purge-reply", pyserial()));
    let url = site.url("rfc2217");
    trials::everyday_work(&site.sandbox, &url, "pbus");
    site.server.wait_for("withheld the reply to purge 3");
    let after_timeout = site.sandbox.run(&format!("pbus -s {url} -d 9,6 porta --timeout 1s"));
    assert_eq!(after_timeout.fails(3, "check the wiring behind it").stdout, "6: 0x3f\n");
    site.server.wait_for("withheld the reply to purge 1");
}

#[test]
#[ignore = "needs socat"]
fn an_absent_node_behind_a_server_gets_the_wiring_hint_whatever_was_asked() {
    let site = Site::socat("pbus");
    for (request, status) in [("version", 3), ("-c 16", 7), ("porta 1", 7)] {
        let line = format!("pbus -s {} -d 9 {request}", site.url("tcp"));
        site.sandbox.run(&line).fails(status, "check the wiring behind it");
    }
}

#[test]
#[ignore = "needs python3-serial"]
fn pyserial_is_given_the_speed_the_power_and_the_break() {
    let mut site = Site::pyserial("isr");
    trials::run(&site.sandbox, &site.url("rfc2217"), "isr -d 12 read").ok();
    site.server.wait_for("left at 38400 baud");

    // Only an adapter that does not answer gets a break, and this bus has none.
    let mut site = Site::new("pbus", "echo = false", &pyserial());
    site.sandbox.run(&format!("multidrop onewire -s {} search", site.url("rfc2217"))).fails(5, "no DS2480B");
    for control in ["dtr True", "rts True", "break True", "break False", "left at 9600 baud"] {
        site.server.wait_for(control);
    }
}

#[test]
#[ignore = "needs python3-serial"]
fn pyserial_tells_an_absent_node_from_a_silent_server() {
    let site = Site::pyserial("pbus");
    let relay = Relay::to_port(site.port);
    site.sandbox
        .run(&format!("pbus -s {} -d 9 version", relay.url("rfc2217")))
        .fails(3, "no answer from node 9");
    let mut run = site.sandbox.start(&format!("pbus -s {} -d 5 version --every 0", relay.url("rfc2217")));
    run.wait_for("pbus=");
    relay.stall();
    run.wait_for("has stopped answering");
    relay.resume();
    run.wait_for("pbus=");
}

#[test]
#[ignore = "needs python3-serial"]
fn pyserial_is_not_taken_for_a_raw_server() {
    let site = Site::pyserial("pbus");
    let relay = Relay::to_port(site.port);
    // On a busy machine the greeting may come too late to be told from noise.
    let mut runs = (0..20).map(|_| site.sandbox.run(&format!("pbus -s {} -d 5 version", relay.url("tcp"))));
    assert!(runs.any(|ended| ended.stderr.contains("use rfc2217://127.0.0.1")));
}

#[test]
#[ignore = "needs python3-serial"]
fn a_telnet_stream_cut_at_any_byte_gives_a_true_status() {
    let site = Site::pyserial("pbus");
    let relay = Relay::to_port(site.port);
    trials::cut_query(&site.sandbox, &relay, "rfc2217");
    trials::cut_command(&site.sandbox, &relay, "rfc2217", "pbus -d 6 -c 16", &[0x60, 0x10, 0x90]);
}

#[test]
#[ignore = "needs minutes: it runs the program twice for each byte"]
fn a_toggle_cut_at_any_byte_gives_a_true_status() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("onewire", "");
    trials::cut_toggle(&sandbox, &Relay::to_pty(sandbox.path("bus")), "tcp");
}

#[test]
#[ignore = "needs python3-serial"]
fn late_replies_over_rfc2217_are_never_taken_for_later_ones() {
    let site = Site::pyserial("pbus");
    trials::late_replies(&site.sandbox, &Relay::to_port(site.port), "rfc2217", &[40, 150]);
}

#[test]
#[ignore = "needs a minute of real timeouts"]
fn late_replies_over_raw_tcp_are_never_taken_for_later_ones() {
    for echo in [false, true] {
        let sandbox = Sandbox::new();
        let nodes = "device = [{ address = 5 }, { address = 6, porta = 0x3f }]";
        let _sim = sandbox.sim("pbus", &format!("echo = {echo}\n{nodes}"));
        let delays = [60, 100, 120, 150, 220, 240, 330, 350, 450];
        trials::late_replies(&sandbox, &Relay::to_pty(sandbox.path("bus")), "tcp", &delays);
    }
}

#[test]
#[ignore = "needs socat and python3-serial"]
fn a_passive_adapter_works_only_where_the_speed_can_change() {
    const PASSIVE: &str = "adapter = 'passive'\ndevice = [{ id = '05E00432000000B0' }]";
    let on = "onewire --adapter passive on 05E00432000000B0";
    let site = Site::new("onewire", PASSIVE, &pyserial());
    assert_eq!(trials::run(&site.sandbox, &site.url("rfc2217"), on).ok(), "05E00432000000B0 on low\n");
    let site = Site::new("onewire", PASSIVE, SOCAT);
    trials::run(&site.sandbox, &site.url("tcp"), on).fails(2, "raw TCP carries only data");
}
