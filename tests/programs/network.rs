//! Serial servers that the tests play themselves, on loopback. Real ones are in `tests/servers`.

#[path = "../servers/relay.rs"]
mod relay;
#[path = "../servers/trials.rs"]
mod trials;

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Instant;

use rustix::process::Signal;

use self::relay::{Relay, Way, listen, reserve_port};
use crate::support::{Running, Sandbox};

fn served(protocol: &str) -> (Sandbox, Running, Relay) {
    let sandbox = Sandbox::new();
    let sim = sandbox.sim(protocol, "");
    let relay = Relay::to_pty(sandbox.path("bus"));
    (sandbox, sim, relay)
}

/// A server that treats every client alike. Returns its address.
fn scripted(serve: fn(TcpStream)) -> String {
    let (listener, port) = listen();
    std::thread::spawn(move || {
        for client in listener.incoming() {
            serve(client.unwrap());
        }
    });
    format!("127.0.0.1:{port}")
}

fn hear_out(mut client: TcpStream) {
    let _ = std::io::copy(&mut client, &mut std::io::sink());
}

/// Plays RFC 2217 at a fixed 2400 baud, before a node that gives its version. Old bytes precede the purge.
fn fixed_speed_server(mut client: TcpStream) {
    let (mut heard, mut byte) = (Vec::new(), [0]);
    while client.read_exact(&mut byte).is_ok() {
        heard.push(byte[0]);
        let answer = match heard[..] {
            [0xff, 0xfb, option] => vec![0xff, 0xfd, option],
            [0xff, 0xfd, option] => vec![0xff, 0xfb, option],
            [0xff, 0xfa, 0x2c, 1, .., 0xff, 0xf0] => {
                vec![0xff, 0xfa, 0x2c, 101, 0, 0, 0x09, 0x60, 0xff, 0xf0]
            }
            [0xff, 0xfa, 0x2c, 12, 3, 0xff, 0xf0] => {
                vec![0x01, 0x60, 0x2a, 0x75, 0xff, 0xfa, 0x2c, 112, 3, 0xff, 0xf0]
            }
            [0xff, 0xfa, 0x2c, code, value, 0xff, 0xf0] => {
                vec![0xff, 0xfa, 0x2c, code + 100, value, 0xff, 0xf0]
            }
            [0x50, 0x5e, 0x52] => vec![0x02, 0x60, 0x69, 0x10, 0x25],
            [0x40, 0x5e, 0x62] => Vec::new(),
            _ => continue,
        };
        heard.clear();
        let _ = client.write_all(&answer);
    }
}

#[test]
fn a_poller_replaces_a_connection_that_passes_nothing() {
    let (listener, port) = listen();
    std::thread::spawn(move || {
        let mut clients = listener.incoming().map(Result::unwrap);
        hear_out(clients.next().unwrap());
        clients.for_each(fixed_speed_server);
    });
    let sandbox = Sandbox::new();
    let bus = format!("name = 'b', protocol = 'pbus', port = 'tcp://127.0.0.1:{port}', every = '200ms'");
    let reading = "name = 'x', device = 5, read = 'version'";
    sandbox.write("a.toml", format!("bus = [{{ {bus}, reading = [{{ {reading} }}] }}]"));
    let mut poller = sandbox.start("multidrop poll a.toml");
    poller.wait_for("b x error timeout");
    poller.wait_for("b x pbus=69");
}

#[test]
fn each_protocol_works_through_a_server_that_delays_and_splits() {
    for protocol in ["pbus", "isr", "onewire"] {
        let (sandbox, _sim, relay) = served(protocol);
        trials::everyday_work_far_away(&sandbox, &relay, "tcp", protocol);
    }
}

#[test]
fn a_query_cut_at_any_byte_prints_no_wrong_value() {
    let (sandbox, _sim, relay) = served("pbus");
    trials::cut_query(&sandbox, &relay, "tcp");
}

#[test]
fn a_command_cut_at_any_byte_runs_at_most_once_and_gives_a_true_status() {
    let (sandbox, _sim, relay) = served("pbus");
    trials::cut_command(&sandbox, &relay, "tcp", "pbus -d 6 -c 16", &[0x60, 0x10, 0x90]);
    trials::cut_command(&sandbox, &relay, "tcp", "pbus -d 6 -c 16 --retries 2", &[0x60, 0x10, 0x90]);
}

#[test]
fn a_register_write_cut_at_any_byte_gives_a_true_status() {
    let (sandbox, _sim, relay) = served("pbus");
    trials::cut_command(&sandbox, &relay, "tcp", "pbus -d 5 porta 63", &[0x51, 0x54, 0x3f, 0x1c]);
}

#[test]
fn an_isr_transfer_cut_at_any_byte_gives_a_true_status() {
    trials::cut_isr_write();
    trials::cut_isr_read();
}

#[test]
fn a_server_that_refuses_is_busy_or_is_silent_is_the_ports_fault() {
    let sandbox = Sandbox::new();
    let version = |url: String| sandbox.run(&format!("pbus -s {url} -d 5 version --wait 300ms --timeout 5s"));
    let (_socket, port) = reserve_port();
    version(format!("tcp://127.0.0.1:{port}")).fails(5, "refused the connection");
    version(format!("tcp://{}", scripted(|_| {}))).fails(5, "closed");
    version(format!("rfc2217://{}", scripted(hear_out))).fails(5, "does not answer in RFC 2217");
    let busy = scripted(|mut client| {
        client.write_all(b"Port already in use\r\n").unwrap();
        let _ = client.read(&mut [0; 64]);
    });
    version(format!("rfc2217://{busy}")).fails(5, "is busy");
}

#[test]
fn rfc2217_drops_old_bytes_and_checks_the_speed() {
    let (sandbox, server) = (Sandbox::new(), scripted(fixed_speed_server));
    let line = format!("pbus -s rfc2217://{server} -d 5 -c 94 --timeout 5s --retries 0");
    assert_eq!(sandbox.run(&line).ok(), "60 69 10\n");
    sandbox.run(&format!("{line} -b 9600")).fails(5, "did not take 9600 as its speed: it uses 2400");
}

#[test]
fn rfc2217_purges_after_a_timeout() {
    let server = scripted(fixed_speed_server);
    let relay = Relay::to_port(server.rsplit(':').next().unwrap().parse().unwrap());
    let line = format!("pbus -s {} -d 4 version --timeout 100ms --retries 1", relay.url("rfc2217"));
    Sandbox::new().run(&line).fails(3, "no answer");
    // The question about the speed comes between, since its reply shows that the purge is done.
    let purge_and_retry = hex::decode(["fffa2c0c01fff0", "fffa2c0100000000fff0", "405e62"].concat()).unwrap();
    assert!(relay.passed(Way::FromClient).windows(purge_and_retry.len()).any(|sent| sent == purge_and_retry));
}

#[test]
fn after_a_killed_command_the_next_gives_its_reply_time_to_arrive() {
    let (sandbox, (listener, port)) = (Sandbox::new(), listen());
    let start = || sandbox.start(&format!("pbus -s tcp://127.0.0.1:{port} -d 5 version --timeout 30s"));
    let (killed, (mut first, _)) = (start(), listener.accept().unwrap());
    first.read_exact(&mut [0; 3]).unwrap();
    killed.stop(Signal::KILL);
    let began = Instant::now();
    let (_next, (mut second, _)) = (start(), listener.accept().unwrap());
    second.read_exact(&mut [0; 3]).unwrap();
    assert!(began.elapsed().as_millis() >= 250);
}

#[test]
fn a_raw_server_that_is_new_to_us_gets_time_to_hand_over_old_bytes() {
    let (sandbox, (listener, port), began) = (Sandbox::new(), listen(), Instant::now());
    let _command = sandbox.start(&format!("pbus -s tcp://127.0.0.1:{port} -d 5 porta --set 0"));
    listener.accept().unwrap().0.read_exact(&mut [0; 3]).unwrap();
    assert!(began.elapsed().as_millis() >= 250);
}

#[test]
fn an_isr_packet_that_comes_after_a_second_call_leaves_a_gap() {
    let server = scripted(|mut client| {
        let (mut calls, mut byte) = (0, [0]);
        while client.read_exact(&mut byte).is_ok() {
            calls += u32::from(byte == [0x8c]);
            if byte == [0x8c] && calls == 2 {
                let _ = client.write_all(&[0x2f, 1, 2, 3, 4, 0xd4, 0xe7]);
            }
        }
    });
    let line =
        format!("multidrop isr -s tcp://{server} -d 12 read --echo off --phase normal --timeout 1s --json");
    assert_eq!(Sandbox::new().run(&line).json()[0]["gap"], true);
}

#[test]
fn a_server_that_is_gone_fails_all_that_is_due_at_one_try() {
    let (sandbox, (_socket, port)) = (Sandbox::new(), reserve_port());
    let readings = "{ name = 'a', device = 5, read = 'ping' }, { name = 'b', device = 6, read = 'ping' }";
    let bus =
        format!("name = 'c', protocol = 'pbus', port = 'tcp://127.0.0.1:{port}', reading = [{readings}]");
    sandbox.write("poll.toml", format!("bus = [{{ {bus} }}]"));
    let rows = sandbox.run("multidrop poll poll.toml -n 1 --json").fails(5, "refused").json();
    let time = |row: &serde_json::Value| row["time"].as_str().unwrap().parse::<jiff::Timestamp>().unwrap();
    assert!(rows.len() == 2 && time(&rows[0]).duration_until(time(&rows[1])).as_millis() < 100, "{rows:?}");
}

#[test]
fn what_no_network_can_do_is_refused_before_connecting() {
    let (sandbox, _sim, relay) = served("pbus");
    for (arguments, reason) in [
        ("pbus -d 5 version --direction rts", "too slow to release RTS"),
        ("isr -d 5 read --rts-hold 1ms", "too slow to release RTS"),
        ("an10250 -d 0x75 send 1", "the ninth bit"),
    ] {
        for scheme in ["tcp", "rfc2217"] {
            trials::run(&sandbox, &relay.url(scheme), arguments).fails(2, reason);
        }
    }
    trials::run(&sandbox, &relay.url("tcp"), "onewire --adapter passive search").fails(2, "needs two speeds");
    assert_eq!(relay.connections(), 0);
}

#[test]
fn a_repeating_run_reconnects_and_steps_aside_for_a_script() {
    let (sandbox, _sim, relay) = served("pbus");
    let mut run = sandbox.start(&format!("pbus -s {} -d 5 version --every 0 --timeout 5s", relay.url("tcp")));
    run.wait_for("pbus=");
    relay.hang_up();
    while relay.connections() < 2 {
        run.wait_for("pbus=");
    }
    // This server takes one client at a time, so the script is served only if the run disconnects.
    assert_eq!(trials::run(&sandbox, &relay.url("socket"), "pbus -d 6 -c 16 --wait 1m").ok(), "60 2a\n");
    while !relay.passed(Way::FromClient).ends_with(&[0x50, 0x5e, 0x52]) {
        run.wait_for("pbus=");
    }
    run.stop(Signal::TERM);
}

#[test]
fn a_repeating_run_pauses_between_refused_connections() {
    let ((_socket, port), began) = (reserve_port(), Instant::now());
    let ended = Sandbox::new().run(&format!("pbus -s tcp://127.0.0.1:{port} -d 5 version -n 4"));
    assert_eq!(ended.fails(5, "4 sent, 4 failed").stdout.matches("error port").count(), 4);
    assert!(began.elapsed().as_millis() >= 3 * 250);
}

#[test]
fn a_poll_file_takes_a_server_but_only_once() {
    let (sandbox, _sim, relay) = served("pbus");
    let bus = |name: &str, scheme: &str| {
        format!(
            "[[bus]]\nname = '{name}'\nprotocol = 'pbus'\nport = '{}'\ntimeout = '5s'\n\
             [[bus.reading]]\nname = 'pins'\ndevice = 6\nread = 'porta'\n",
            relay.url(scheme)
        )
    };
    sandbox.write("one.toml", bus("cellar", "tcp"));
    assert!(sandbox.run("multidrop poll one.toml -n 1").ok().ends_with("cellar pins 0x3f\n"));
    sandbox.write("two.toml", bus("cellar", "tcp") + &bus("attic", "socket"));
    sandbox.run("multidrop poll two.toml --check").fails(2, "another [[bus]] has this port");
}
