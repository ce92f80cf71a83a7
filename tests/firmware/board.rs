//! A node on an emulated Uno or PIC, behind a pty. The other half is `uno_board.c` or `pic_board.cpp`, in
//! `firmware/tests`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

use crate::support::{Ended, Running, Sandbox, project};
use crate::wire::{Processor, Wire};

/// The commands that every PBUS node has, and their replies from one that has just started.
pub const LIBRARY_COMMANDS: &[(&str, &str)] = &[
    ("-c 94", "60 69 10"),
    ("-c 95 --hex de6f54", "6f de 6f 54"),
    ("-c 91", "6f de 6f 54"),
    ("-c 93", "60 00 00 04 00 04 00"),
    ("-c 88", "60"),
    ("-c 92", "60"),
    ("-c 93", "60 00 00 01 00 01 00"),
    ("-c 95 --hex ff00ff0102030405060708090a0b0c", "6f ff 00 ff 01 02 03 04 05 06 07 08 09 0a 0b 0c"),
];

/// A node's program, and its protocol's rules.
#[derive(Clone, Copy)]
pub struct Firmware {
    pub name: &'static str,
    pub protocol: &'static str,
    pub baud: u32,
    pub data_bits: u32,
    pub reply_within: Duration,
}

pub const PBUS: Firmware = Firmware {
    name: "pbus",
    protocol: "pbus",
    baud: 2400,
    data_bits: 8,
    reply_within: Duration::from_millis(1),
};
pub const ISR: Firmware = Firmware {
    name: "isr",
    protocol: "isr",
    baud: 38400,
    data_bits: 8,
    reply_within: Duration::from_millis(1),
};
pub const AN10250: Firmware = Firmware {
    name: "an10250",
    protocol: "an10250",
    baud: 9600,
    data_bits: 9,
    reply_within: Duration::from_millis(100),
};
pub const AN10250_EXTENDED: Firmware = Firmware { name: "an10250_extended", ..AN10250 };

/// The timeout where the node must stay silent too, so that it is waited out.
pub const SILENCE: &str = "1s";
/// A sender of extended frames waits out its timeout once, to see that the bus is free.
pub const EXTENDED_TIMEOUT: &str = "3s";

/// Addresses in the ATmega328P's memory.
#[derive(Clone, Copy)]
pub enum Register {
    PortB = 0x25,
    DirectionsC = 0x27,
    PortC = 0x28,
    DirectionsD = 0x2a,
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

#[derive(Clone, Copy, Debug)]
pub enum Pic {
    F628,
    F88,
}

#[derive(Clone, Copy, Debug)]
pub enum Wiring {
    /// TX and RX are tied to the one wire, and each end hears itself.
    ThreeWire,
    Rs485,
}

/// Makes those targets of `firmware/Makefile`, and returns the folder that holds them.
pub fn make(folder: &Path, arguments: &[&str]) -> PathBuf {
    let mut make = Command::new("make");
    make.current_dir(project("firmware")).arg(format!("BUILD={}", folder.display()));
    Running::new(make.arg("--always-make").args(arguments)).finish_within(Duration::from_secs(900)).ok();
    folder.to_owned()
}

static UNO_FILES: LazyLock<PathBuf> =
    LazyLock::new(|| make(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("uno"), &["sketches", "uno_board"]));
static PIC_FILES: LazyLock<PathBuf> =
    LazyLock::new(|| make(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("pic"), &["pic", "pic_board"]));

pub struct Board {
    emulator: Running,
    firmware: Firmware,
    processor: Processor,
    pub sandbox: Sandbox,
}

impl Board {
    pub fn uno(firmware: Firmware, echo: Echo) -> Self {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(UNO_FILES.join("uno_board").to_str().unwrap());
        command.arg(UNO_FILES.join(format!("{}_node.elf", firmware.name))).arg("bus");
        command.args([firmware.baud, firmware.data_bits].map(|number| number.to_string()));
        command.args((echo == Echo::On).then_some("echo"));
        Self::start(command, firmware, Processor::Atmega, sandbox)
    }

    /// The example PBUS node, at address 5.
    pub fn pic(chip: Pic, wiring: Wiring) -> Self {
        Self::pic_from(&PIC_FILES, chip, wiring, None)
    }

    /// The same, recording into the file `samples`, which is whole after `finish`. It has a byte for each
    /// microsecond since power-up, in which bit 0 is the wire and bit 1 the enable pin.
    pub fn recorded_pic(chip: Pic, wiring: Wiring, samples: &Path) -> Self {
        Self::pic_from(&PIC_FILES, chip, wiring, Some(samples))
    }

    /// A PIC whose hex file is in `folder`.
    pub fn pic_from(folder: &Path, chip: Pic, wiring: Wiring, samples: Option<&Path>) -> Self {
        let (name, number) = match chip {
            Pic::F628 => ("pbus628", "628"),
            Pic::F88 => ("pbus88", "88"),
        };
        let wiring = match wiring {
            Wiring::ThreeWire => "three-wire",
            Wiring::Rs485 => "rs485",
        };
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(PIC_FILES.join("pic_board").to_str().unwrap());
        command.arg(folder.join(format!("{name}.hex"))).args([number, "bus", wiring]).args(samples);
        Self::start(command, Firmware { name, ..PBUS }, Processor::Pic, sandbox)
    }

    fn start(mut command: Command, firmware: Firmware, processor: Processor, sandbox: Sandbox) -> Self {
        let mut emulator = Running::new(command.stdin(Stdio::piped()));
        emulator.wait_for("ready");
        Self { emulator, firmware, processor, sandbox }
    }

    /// Runs the master with each set of arguments on node 5, and checks what it prints.
    pub fn check_pbus_replies(&self, commands: &[(&str, &str)]) {
        for (arguments, printed) in commands {
            let reply = self.ask(&format!("-d 5 {arguments}")).ok();
            assert_eq!(reply.trim_end(), *printed, "{arguments} on {:?}", self.processor);
        }
    }

    /// Runs the master, with a timeout that a busy machine cannot reach.
    pub fn ask(&self, arguments: &str) -> Ended {
        self.ask_within("10s", arguments)
    }

    pub fn ask_within(&self, timeout: &str, arguments: &str) -> Ended {
        let program = match self.firmware.protocol {
            "pbus" => "pbus".to_owned(),
            protocol => format!("multidrop {protocol}"),
        };
        let line = format!("{program} -s bus --timeout {timeout} {arguments}");
        self.sandbox.start(&line).finish_within(Duration::from_secs(300))
    }

    /// Writes bytes to the pty.
    pub fn write(&self, bytes: &[u8]) {
        let escapes: String = bytes.iter().map(|byte| format!("\\{byte:o}")).collect();
        self.sandbox.run(&format!("printf '{escapes}' > bus")).ok();
    }

    /// Puts bytes on the wire, and returns once the last has begun.
    pub fn play(&mut self, bytes: &[u8]) {
        self.write(bytes);
        for _ in bytes {
            self.emulator.wait_for("master");
        }
    }

    /// Runs `check`, in which no rule may fail. Returns the rules that it did not judge.
    ///
    /// The rules of timing are left out. `check` times a reply by the wall clock, which on a busy machine
    /// runs ahead of the emulator's. `Wire::check_replies` times it in cycles.
    pub fn unjudged_by_check(&self, arguments: &str) -> Vec<String> {
        let ended = self.ask_within(SILENCE, arguments);
        let rule = |row: &str| row.split_whitespace().nth(2).unwrap().to_owned();
        let is_late = |row: &str| row.starts_with("failed") && rule(row).ends_with("-delay");
        let rows = Vec::from_iter(ended.stdout.lines());
        let status = if rows.iter().any(|row| is_late(row)) { 4 } else { 0 };
        assert!(rows.len() > 10 && ended.status.code() == Some(status), "{ended:#?}");

        let is_of_timing = |row: &str| is_late(row) || row.contains("a pty has no timing");
        let others = rows.into_iter().filter(|row| !row.starts_with("passed") && !is_of_timing(row));
        others.inspect(|row| assert!(row.starts_with("skipped"), "{row}")).map(rule).collect()
    }

    /// Gives the emulator one of the lines that it obeys, and returns its answer.
    pub fn order(&mut self, line: &str) -> String {
        writeln!(self.emulator.child.stdin.as_ref().unwrap(), "{line}").unwrap();
        self.emulator.wait_for("done").trim_start_matches("done").trim().to_owned()
    }

    /// Waits until the node's transmitter next goes off. Returns how long it was on.
    pub fn await_release(&mut self) -> Duration {
        let wire = Wire::read(&self.emulator.wait_for("enable"), self.firmware, self.processor);
        Duration::from_secs_f64(wire.micros(wire.enables[0].end - wire.enables[0].start) / 1e6)
    }

    pub fn peek(&mut self, register: Register) -> u8 {
        self.order(&format!("peek {}", register as u8)).parse().unwrap()
    }

    /// Ends the run, and checks that the node drove the wire as it should.
    pub fn finish(mut self) -> Wire {
        drop(self.emulator.child.stdin.take());
        let wire = Wire::read(&self.emulator.finish().ok(), self.firmware, self.processor);
        wire.check_driving();
        wire
    }
}
