//! A Linux guest in QEMU that runs shell commands for a test. `tests/kernel/init` is its other half.
#![allow(dead_code, reason = "each test program uses its own part of this")]

mod registers;

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

pub use self::registers::{Pins, Wire};
use crate::support::{Pty, Running, Sandbox, project};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(400);
const A_MOMENT: Timespec = Timespec { tv_sec: 1, tv_nsec: 0 };

/// Where the commands come in, in the guest's words.
#[derive(Clone, Copy, PartialEq)]
pub enum Control {
    /// A UART of the tested kind, so that its bytes are in the log too.
    Logged(&'static str),
    Unlogged(&'static str),
}

pub struct Guest {
    qemu: Running,
    terminal: Pty,
    control: Control,
    log: File,
    pins: Pins,
    _folder: Sandbox,
}

/// How a command ended.
#[derive(Debug)]
pub struct Ran {
    pub command: String,
    pub output: String,
    pub status: u8,
    pub wire: Wire,
}

impl Ran {
    #[track_caller]
    pub fn ends(self, status: u8, words: &str) -> Wire {
        let Self { command, output, .. } = &self;
        assert!(
            self.status == status && output.contains(words) && !output.contains("never: "),
            "`{command}` should end with {status} and `{words}`, not {} and:\n{output}",
            self.status
        );
        self.wire
    }
}

pub fn x86_kernel() -> PathBuf {
    std::env::var_os("MULTIDROP_KERNEL").expect("set MULTIDROP_KERNEL as .ci/run does").into()
}

/// Makes `vmlinuz` and `initrd` in `folder`.
pub fn pack(folder: &Sandbox, kernel: &Path, program: &Path, compiler: &str) {
    let mut pack = folder.command("sh");
    pack.arg(project("tests/kernel/pack")).args([kernel, program]).arg(compiler);
    Running::new(&mut pack).finish_within(PATIENCE).ok();
}

/// Offers QEMU the simulator in `bus` as the character device `name`.
pub fn attach(qemu: &mut Command, name: &str, bus: &Sandbox) {
    qemu.args(["-chardev", &format!("pipe,id={name},path={}", bus.path("bus").display())]);
}

impl Guest {
    /// `qemu` must use the character device `control`. `variables` are `port` and `driver`, for `init`.
    pub fn boot(folder: Sandbox, qemu: &mut Command, control: Control, variables: &str) -> Self {
        let (Control::Logged(name) | Control::Unlogged(name)) = control;
        let terminal = folder.pty("bus");
        folder.write("registers", "");
        attach(qemu, "control", &folder);
        qemu.args(
            "-accel tcg -nodefaults -display none -no-reboot -kernel vmlinuz -initrd initrd".split(' '),
        )
        .args([
            "-D",
            "registers",
            "-append",
            &format!("console=null panic=-1 control={name} {variables}"),
        ]);
        let log = File::open(folder.path("registers")).unwrap();
        let mut guest =
            Self { qemu: Running::new(qemu), terminal, control, log, pins: Pins::default(), _folder: folder };
        guest.answer("booting");
        guest
    }

    pub fn run(&mut self, command: &str) -> Ran {
        writeln!(self.terminal.master, "{command}").unwrap();
        self.answer(command)
    }

    fn answer(&mut self, command: &str) -> Ran {
        let (began, mut heard) = (Instant::now(), Vec::new());
        while !heard.ends_with(b" @\n") {
            if poll(&mut [PollFd::new(&self.terminal.master, PollFlags::IN)], Some(&A_MOMENT)) != Ok(1) {
                assert!(began.elapsed() < PATIENCE, "`{command}` hangs");
                if self.qemu.child.try_wait().unwrap().is_some() {
                    self.qemu.wait_for(&format!("an answer to {command}"));
                }
                continue;
            }
            let mut buffer = [0; 512];
            let length = self.terminal.master.read(&mut buffer).unwrap();
            heard.extend(&buffer[..length]);
        }
        let mut log = String::new();
        self.log.read_to_string(&mut log).unwrap();
        let mut wire = Wire::read(&log, self.pins);
        self.pins = wire.end;
        if let Control::Logged(_) = self.control {
            wire.sent.truncate(wire.sent.len().saturating_sub(heard.len()));
        }
        let text = String::from_utf8_lossy(&heard);
        let (output, status) = text.trim_end_matches(" @\n").rsplit_once("status ").unwrap();
        Ran { command: command.to_owned(), output: output.to_owned(), status: status.parse().unwrap(), wire }
    }
}
