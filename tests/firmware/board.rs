//! A sketch on an emulated Uno, behind a pty. `firmware/tests/board.c` is the other half.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::LazyLock;
use std::time::Duration;

use crate::support::{Ended, Running, Sandbox, project};
use crate::wire::Wire;

/// A sketch, and its protocol's rules.
#[derive(Clone, Copy)]
pub struct Sketch {
    pub protocol: &'static str,
    pub baud: u32,
    pub data_bits: u32,
    pub reply_within: Duration,
}

/// Addresses in the ATmega328P's memory.
#[derive(Clone, Copy)]
pub enum Register {
    PortB = 0x25,
    DirectionsC = 0x27,
    PortC = 0x28,
    PortD = 0x2b,
    /// Its top bit connects the PWM to pin 9.
    TimerControl = 0x80,
    Pwm = 0x88,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Echo {
    Off,
    On,
}

static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("firmware");
    let mut make = std::process::Command::new("make");
    make.current_dir(project("firmware")).arg(format!("BUILD={}", folder.display()));
    Running::new(make.args(["--always-make", "sketches", "board"]))
        .finish_within(Duration::from_secs(900))
        .ok();
    folder
});

pub struct Board {
    emulator: Running,
    sketch: Sketch,
    pub sandbox: Sandbox,
}

impl Board {
    pub fn new(sketch: Sketch, echo: Echo) -> Self {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(BUILT.join("board").to_str().unwrap());
        command.arg(BUILT.join(format!("{}_node.elf", sketch.protocol))).arg("bus");
        command.args([sketch.baud, sketch.data_bits].map(|number| number.to_string()));
        command.args((echo == Echo::On).then_some("echo"));
        let mut emulator = Running::new(command.stdin(Stdio::piped()));
        emulator.wait_for("ready");
        Self { emulator, sketch, sandbox }
    }

    /// Runs the master, with a timeout that a busy machine cannot reach.
    pub fn ask(&self, arguments: &str) -> Ended {
        self.ask_within("10s", arguments)
    }

    pub fn ask_within(&self, timeout: &str, arguments: &str) -> Ended {
        let program = match self.sketch.protocol {
            "pbus" => "pbus".to_owned(),
            protocol => format!("multidrop {protocol}"),
        };
        let line = format!("{program} -s bus --timeout {timeout} {arguments}");
        self.sandbox.start(&line).finish_within(Duration::from_secs(300))
    }

    /// Puts bytes on the wire, and returns once the last has begun.
    pub fn play(&mut self, bytes: &[u8]) {
        let escapes: String = bytes.iter().map(|byte| format!("\\{byte:o}")).collect();
        self.sandbox.run(&format!("printf '{escapes}' > bus")).ok();
        for _ in bytes {
            self.emulator.wait_for("master");
        }
    }

    /// One of the lines that `board.c` obeys.
    pub fn order(&mut self, line: &str) -> u8 {
        writeln!(self.emulator.child.stdin.as_ref().unwrap(), "{line}").unwrap();
        self.emulator.wait_for("done").trim_start_matches("done").trim().parse().unwrap()
    }

    pub fn peek(&mut self, register: Register) -> u8 {
        self.order(&format!("peek {}", register as u8))
    }

    /// Ends the run, and checks that the node drove the wire as it should.
    pub fn finish(mut self) -> Wire {
        drop(self.emulator.child.stdin.take());
        let wire = Wire::read(&self.emulator.finish().ok(), self.sketch);
        wire.check_driving();
        wire
    }
}
