//! Size and memory.

use std::fs;

use crate::measure::{at_most, is_installed};
use crate::support::{self, Sandbox, programs, switches};

pub fn run() {
    const MIB: f64 = 1024.0 * 1024.0;
    at_most(
        "Stripped `multidrop`",
        fs::metadata(programs().join("multidrop")).unwrap().len() as f64 / MIB,
        3.0,
        "MiB",
    );
    if !is_installed("/usr/bin/time") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("many.toml", switches(300, 100));
    sandbox.write("data", vec![0x55; 400_000]);
    let poll = support::project("tests/fixtures/poll-v1.toml");
    let commands = [
        "pbus -s sim -d 5 stats -n 20000 --json",
        "isr -s sim -d 12 send data --capture log",
        "decode log",
        "isr -s sim -d 40 identify",
        "an10250 -s sim listen --address 0x75 -n 2",
        "onewire -s sim:many.toml status",
        "onewire -s sim panel add 0 05E00432000000B0",
        "onewire -s sim panel run -n 6",
        &format!("poll '{}' -n 2 --prometheus out", poll.display()),
        "loopback -s sim",
        "completions zsh",
    ];
    let peak = |command: &&str| {
        sandbox.run(&format!("/usr/bin/time -f %M -o peak multidrop {command} > /dev/null")).ok();
        sandbox.read("peak").trim().parse::<u32>().unwrap()
    };
    let (kib, worst) =
        commands.iter().map(|command| (peak(command), command.split(' ').next().unwrap())).max().unwrap();
    at_most(
        &format!("Peak memory of {} commands (`{worst}`)", commands.len()),
        f64::from(kib) / 1024.0,
        5.0,
        "MiB",
    );
}
