//! What a poller's readings and deadlines suffer from dead nodes and from the page's visitors.

use std::time::{Duration, Instant};

use crate::measure::{at_most, row, wire};
use crate::support::{Running, Sandbox};

/// By then the probes of a dead node are as far apart as they get.
const SETTLING: Duration = Duration::from_secs(25);
const MEASURED: Duration = Duration::from_secs(40);
const DOOR_PERIOD: Duration = Duration::from_millis(200);
const DOOR: &str = "{ name = 'door', device = 5, read = 'porta', bit = 0, every = '200ms' },";
pub const NODE: &str = "device = [{ address = 5, trisa = 0, delay = '500us' }]";

pub fn run() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("pbus", NODE);
    door_beside_dead_nodes(&sandbox, "bus", "A door read every 200 ms beside 3 dead nodes", (0.6, 90.0));
    return_of_a_held_value(&sandbox);
    #[cfg(feature = "http")]
    door_beside_visitors(&sandbox);
    node_that_returns();
}

fn write_file(sandbox: &Sandbox, port: &str, readings: &str) {
    let bus = format!("name = 'b', protocol = 'pbus', port = '{port}', reading = [{readings}]");
    sandbox.write("site.toml", format!("bus = [{{ {bus} }}]"));
}

/// The targets are the longest gap in seconds, and the percentage of its samples.
pub fn door_beside_dead_nodes(sandbox: &Sandbox, port: &str, work: &str, targets: (f64, f64)) {
    let mut readings = DOOR.to_owned();
    for device in 7..10 {
        for (number, read) in
            ["read = 'porta'", "read = 'trisa'", "read = 'version'", "command = 16"].iter().enumerate()
        {
            readings += &format!("{{ name = 'dead-{device}-{number}', device = {device}, {read} }},");
        }
    }
    write_file(sandbox, port, &readings);
    measure_door(&mut sandbox.start("multidrop poll site.toml"), SETTLING, work, targets);
}

fn measure_door(poller: &mut Running, settling: Duration, work: &str, (longest, share): (f64, f64)) {
    let (began, mut times) = (Instant::now(), Vec::new());
    while began.elapsed() < settling + MEASURED {
        poller.wait_for("b door 0");
        times.push(began.elapsed());
    }
    times.retain(|&time| time >= settling);
    let gap = times.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap().as_secs_f64();
    let percent = 100.0 * (times.len() - 1) as f64 / MEASURED.div_duration_f64(DOOR_PERIOD);
    let measured = format!("longest gap {gap:.2} s, {percent:.1}% of its samples");
    row(work, measured, format!("target {longest} s and {share}%"), gap <= longest && percent >= share);
}

/// Each asks for all values ten times a second, which is far more than the page does.
#[cfg(feature = "http")]
fn door_beside_visitors(sandbox: &Sandbox) {
    use std::io::{Read, Write};
    use std::net::TcpStream;
    use std::sync::atomic::{AtomicU32, Ordering};

    write_file(sandbox, "bus", DOOR);
    let mut poller = sandbox.start("multidrop poll site.toml --http 127.0.0.1:0");
    let line = poller.wait_for("http://");
    let address = line.split("http://").nth(1).unwrap().split(['/', '\n']).next().unwrap();
    let (end, answered) = (Instant::now() + MEASURED, AtomicU32::new(0));
    let visit = || {
        while Instant::now() < end {
            let (mut stream, mut answer) = (TcpStream::connect(address).unwrap(), String::new());
            write!(stream, "GET /values HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n\r\n").unwrap();
            stream.read_to_string(&mut answer).unwrap();
            assert!(answer.starts_with("HTTP/1.1 200"), "{answer}");
            answered.fetch_add(1, Ordering::Relaxed);
            std::thread::sleep(Duration::from_millis(100));
        }
    };
    std::thread::scope(|scope| {
        (0..50).for_each(|_| drop(scope.spawn(visit)));
        measure_door(&mut poller, Duration::ZERO, "The same door, with 50 clients of the page", (0.3, 99.0));
    });
    println!("| Requests answered meanwhile | {} | | |", answered.into_inner());
}

/// The return is timed at its end, from outside, less the time that its three exchanges need on the wire.
fn return_of_a_held_value(sandbox: &Sandbox) {
    let heater = "{ name = 'heater', device = 5, read = 'porta', bit = 4, writable = true, safe = 0, hold = '1s', every = '1h' }";
    write_file(
        sandbox,
        "bus",
        &format!("{{ name = 'busy', device = 5, read = 'porta', every = '0' }}, {heater}"),
    );
    let mut poller = sandbox.start("multidrop poll site.toml --changes");
    poller.wait_for("b heater 0");
    let lateness = |_| {
        let set = sandbox.run("multidrop set -f site.toml heater on --json").json().remove(0);
        let reported: jiff::Timestamp = set["time"].as_str().unwrap().parse().unwrap();
        let due = reported + Duration::from_secs_f64(set["seconds_left"].as_f64().unwrap());
        poller.wait_for("returned to 0");
        jiff::Timestamp::now().duration_since(due).as_secs_f64() * 1e3
    };
    let exchange = 8.5 + wire(7, 10, 2400) + 0.5;
    let latest = (0..15).map(lateness).fold(0.0, f64::max) - 3.0 * exchange;
    at_most("The latest of 15 returns on a busy bus begins after", latest, (100.0 + exchange).round(), "ms");
}

/// It returns just after a probe, when those are as far apart as they ever get.
fn node_that_returns() {
    const AWAY: Duration = Duration::from_millis(25_500);
    let sandbox = Sandbox::new();
    let events =
        format!("{{ at = '0', powered = false }}, {{ at = '{}ms', powered = true }}", AWAY.as_millis());
    let _sim = sandbox.sim("pbus", &format!("device = [{{ address = 5, event = [{events}] }}]"));
    let began = Instant::now();
    write_file(&sandbox, "bus", "{ name = 'slow', device = 5, read = 'version', every = '1h' }");
    sandbox.start("multidrop poll site.toml").wait_for("slow pbus=");
    at_most("A node that was long away is seen within", (began.elapsed() - AWAY).as_secs_f64(), 10.0, "s");
}
