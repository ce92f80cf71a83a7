//! Commands that cannot have all the threads that they want, because memory is short.

use crate::support::{Ended, Sandbox};

/// A file of simulated buses, each with one value that can be made safe.
fn write_buses(sandbox: &Sandbox, count: usize) {
    let bus = |number| {
        format!(
            "[[bus]]\nname = 'b{number}'\nprotocol = 'pbus'\nport = 'sim'\n\
             reading = [{{ name = 'a', device = 5, read = 'porta', writable = true, safe = 7 }}]\n"
        )
    };
    sandbox.write("poll.toml", (0..count).map(bus).collect::<String>());
}

fn run_within(sandbox: &Sandbox, kib: usize, line: &str) -> Ended {
    sandbox.run(&format!("ulimit -c 0; ulimit -v {kib}; {line}"))
}

/// A limit in KiB under which a command has room to work, and none for a second thread.
fn room_for_one_thread(sandbox: &Sandbox) -> usize {
    let is_enough =
        |&kib: &usize| run_within(sandbox, kib, "multidrop pbus -s sim -d 5 porta").status.success();
    (4000..200_000).step_by(1000).find(is_enough).unwrap() + 1000
}

#[test]
fn a_poller_that_cannot_have_its_threads_says_so() {
    let sandbox = Sandbox::new();
    write_buses(&sandbox, 600);
    let poll = "multidrop poll poll.toml -n 1";
    assert_eq!(run_within(&sandbox, 1_000_000, poll).ok().lines().count(), 600);
    // One thread takes under 300 KiB, in several parts. The memory must be seen to run out within each.
    for kib in (120_000..120_300).step_by(8) {
        assert_eq!(run_within(&sandbox, kib, poll).fails(1, "of the 600 buses").stdout, "");
    }
}

#[test]
fn every_safe_value_is_set_however_few_threads_there_are() {
    let sandbox = Sandbox::new();
    write_buses(&sandbox, 40);
    let wanted: String = (0..40).map(|number| format!("b{number}.a 0x07\n")).collect();
    let least = room_for_one_thread(&sandbox);
    let make_safe = |kib| run_within(&sandbox, kib, "multidrop set -f poll.toml --safe");
    assert_eq!(make_safe(least).fails(0, "some buses take turns").stdout, wanted);
    // With room for a few, they may be done before the next is wanted.
    for more in [12_000, 20_000, 30_000] {
        assert_eq!(make_safe(least + more).ok(), wanted);
    }
}

#[test]
fn a_simulator_without_its_thread_does_not_run_the_command() {
    let sandbox = Sandbox::new();
    let ended = run_within(&sandbox, room_for_one_thread(&sandbox), "multidrop sim pbus -- touch ran");
    ended.fails(1, "cannot start a thread for the simulator").fails(1, "ulimit -v");
    assert!(!sandbox.path("ran").exists());
}
