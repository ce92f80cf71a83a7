//! What goes wrong around a command when nobody watches: its reader, its disk, its runtime files.

use std::fs::{self, File};
use std::io::{self, PipeReader, PipeWriter, Write};
use std::process::Child;

use rustix::fs::{OFlags, fcntl_setfl};
use rustix::process::{Pid, Resource, Rlimit, Signal, prlimit};

use crate::support::{Running, Sandbox, eventually, open_files};

const SWITCHES: [&str; 3] = ["05E00432000000B0", "0530033200000025", "05BC0432000000E3"];
const POLL: &str =
    "bus = [{ name = 'p', protocol = 'pbus', port = 'bus', timeout = '30s', every = '0', reading = [
    { name = 'a', device = 5, read = 'porta' }, { name = 'b', device = 6, read = 'porta' }] }]";

/// A pipe that takes no more.
fn full_pipe() -> (PipeReader, PipeWriter) {
    let (reader, mut writer) = io::pipe().unwrap();
    fcntl_setfl(&writer, OFlags::NONBLOCK).unwrap();
    while writer.write(&[b'\n'; 4096]).is_ok() {}
    fcntl_setfl(&writer, OFlags::empty()).unwrap();
    (reader, writer)
}

/// With both of its streams on `pipe`.
fn start_on(sandbox: &Sandbox, pipe: PipeWriter, line: &str) -> Child {
    let mut command = sandbox.command("sh");
    command
        .args(["-c", &format!("exec {line}")])
        .stderr(pipe.try_clone().unwrap())
        .stdout(pipe)
        .spawn()
        .unwrap()
}

fn limit_file_size(running: &Running, bytes: Option<u64>) {
    prlimit(Some(Pid::from_child(&running.child)), Resource::Fsize, Rlimit { current: bytes, maximum: None })
        .unwrap();
}

#[test]
fn every_change_is_made_whether_the_output_is_closed_full_or_stalled() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("onewire", "");
    let command = |verb: &str| {
        format!("multidrop onewire -s bus --timeout 5s --wait 50s {verb} {}", SWITCHES.join(" "))
    };
    let count = |latch: &str| sandbox.run(&command("get")).ok().matches(latch).count();

    let closed = io::pipe().unwrap().1;
    assert!(start_on(&sandbox, closed, &command("on")).wait().unwrap().success());
    assert_eq!(count(" on "), 3);

    sandbox.run(&format!("{} > /dev/full", command("off"))).fails(1, "cannot write the output");
    assert_eq!(count(" off "), 3);

    let (reader, stalled) = full_pipe();
    let mut switching = start_on(&sandbox, stalled, &command("on --trace"));
    eventually(|| count(" on ") == 3);
    assert_eq!(io::read_to_string(reader).unwrap().matches(" on low\n").count(), 3);
    assert!(switching.wait().unwrap().success());
}

#[test]
fn a_run_that_is_cut_short_names_what_it_did_not_do() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let start = || sandbox.start("pbus -s bus -d 5-7 porta 1 --timeout 30s -q");
    let pbus = start();
    bus.expect("51 54 01 5a");
    bus.send("00 60 a0");
    bus.expect("61 54 01 4a");
    assert!(pbus.stop(Signal::INT).stderr.contains("not done: 6, 7\n"));
    let pbus = start();
    bus.expect("51 54 01 5a");
    drop(bus);
    pbus.finish().fails(7, "not done: 6, 7\n");
}

#[test]
fn a_poller_whose_reader_has_stalled_does_not_keep_the_port() {
    for (poller, requests) in
        [("pbus -s bus -d 5 porta --every 0 --timeout 30s", 1), ("multidrop poll poll.toml", 257)]
    {
        let sandbox = Sandbox::new();
        sandbox.write("poll.toml", POLL.replace("device = 6", "device = 5"));
        let (bus, (_reader, stalled)) = (sandbox.pty("bus"), full_pipe());
        let mut poller = start_on(&sandbox, stalled, poller);
        let mut answered = 0;
        eventually(|| {
            if !bus.is_silent() {
                bus.expect("50 54 5c");
                bus.send("01 60 01 9e");
                answered += 1;
            }
            answered >= requests && !bus.is_open_in(poller.id())
        });
        rustix::process::kill_process(Pid::from_child(&poller), Signal::TERM).unwrap();
        assert!(poller.wait().unwrap().success());
    }
}

#[test]
fn counted_changes_that_a_closed_pipe_cuts_short_are_a_failure() {
    let sandbox = Sandbox::new();
    for command in [
        "pbus -d 5 -c 84 1",
        "isr -d 12 write 1 2 3 4",
        "an10250 -d 0x75 send 1",
        "onewire toggle 05E00432000000B0",
    ] {
        let script =
            format!("(multidrop {command} -s sim --json -n 1000000; echo status $? >&2) | head -n 1");
        let ended = sandbox.run(&script);
        assert!(ended.stderr.ends_with("of 1000000 repeats were sent\nstatus 1\n"), "{ended:?}");
    }
}

#[test]
fn a_port_is_closed_when_it_hangs_up_between_two_samples() {
    let is_closed_before_the_next_sample = || {
        let sandbox = Sandbox::new();
        let bus = sandbox.pty("bus");
        let mut poller = sandbox.start("pbus -s bus -d 5 porta --every 2s --timeout 30s");
        bus.expect("50 54 5c");
        bus.send("01 60 01 9e");
        poller.wait_for("0x01");
        drop(bus);
        eventually(|| !open_files(poller.child.id()).iter().any(|path| path.starts_with("/dev/pts")));
        poller.stop(Signal::INT).status.success()
    };
    // A machine that stalls can let the next sample fall due first.
    assert!((0..5).any(|_| is_closed_before_the_next_sample()));
}

#[test]
fn a_poller_steps_aside_after_its_runtime_files_are_deleted() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("pbus", "");
    let mut poller = sandbox.start("pbus -s bus -d 6 porta --every 0 --timeout 30s");
    poller.wait_for("0x3f");
    sandbox.run("rm run/* && pbus -s bus -d 6 porta 0x11 --timeout 30s --wait 30s").ok();
    poller.wait_for("0x11");
}

#[test]
fn a_counted_run_publishes_only_whole_sets() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    sandbox.write("poll.toml", POLL);
    sandbox.write("out", "the last run's");
    let mut poll = sandbox.start("multidrop poll poll.toml -n 1 --prometheus out");
    bus.expect("50 54 5c");
    bus.send("01 60 01 9e");
    poll.wait_for("p a 0x01");
    assert_eq!(sandbox.read("out"), "the last run's");
    bus.expect("60 54 4c");
    bus.send("01 60 01 9e");
    poll.finish().ok();
    assert_eq!(sandbox.read("out").matches("\nmultidrop_up{").count(), 2);
    sandbox.write("empty.toml", "");
    sandbox.write("poll.toml", POLL.replace("30s", "50ms"));
    let dead = "multidrop poll poll.toml -s sim:empty.toml -n 1 --prometheus out";
    assert_eq!(start_on(&sandbox, io::pipe().unwrap().1, dead).wait().unwrap().code(), Some(3));
    assert_eq!(sandbox.run("grep -c '^multidrop_up.* 0$' out").ok(), "2\n");
    sandbox.run("multidrop poll poll.toml -n 1 --prometheus none/out").fails(1, "cannot write");
    assert!(bus.is_silent());
}

#[test]
fn a_full_disk_takes_the_metrics_away_until_there_is_room() {
    let sandbox = Sandbox::new();
    sandbox.write("poll.toml", POLL);
    let mut poll = sandbox.start("multidrop poll poll.toml -s sim --prometheus out");
    eventually(|| fs::read_to_string(sandbox.path("out")).is_ok_and(|text| text.contains("multidrop_up{")));
    limit_file_size(&poll, Some(0));
    poll.wait_for("cannot write out");
    poll.wait_for("p a 0x00");
    eventually(|| File::open(sandbox.path("out")).is_err());
    limit_file_size(&poll, None);
    poll.wait_for("written again");
    assert_eq!(poll.stop(Signal::TERM).fails(0, "").stderr.matches("cannot write").count(), 1);
    assert!(sandbox.read("out").contains("multidrop_up{"));
}

#[test]
fn a_capture_reports_a_full_disk_at_once_and_goes_on_with_whole_lines() {
    let sandbox = Sandbox::new();
    let mut pbus = sandbox.start("pbus -s sim -d 5 porta --every 10ms --capture log");
    pbus.wait_for("0x00");
    limit_file_size(&pbus, Some(fs::metadata(sandbox.path("log")).unwrap().len() + 500));
    pbus.wait_for("cannot write log");
    pbus.wait_for("0x00");
    limit_file_size(&pbus, None);
    pbus.wait_for("goes on");
    pbus.stop(Signal::TERM).fails(1, "it lacks");
    assert!(sandbox.read("log").contains("could not be written here\n20"));
    assert_eq!(sandbox.run("multidrop decode log").fails(0, " frames, 0 damaged").stderr.lines().count(), 1);
}
