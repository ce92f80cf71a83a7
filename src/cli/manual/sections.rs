//! The parts of the manual pages that `--help` does not have: descriptions, exit statuses, environment and
//! files.

use clap::Command;

/// The paragraphs that describe a command.
pub(super) fn descriptions(command: &str) -> &'static [&'static str] {
    match command {
        "multidrop" => &[
            "multidrop is a bus master for small devices that share a serial wire. It speaks PBUS, ISR \
             Remote Bus, AN10250 and 1-Wire.",
            "The four protocol commands talk to devices by address. The commands get, set, test, watch \
             and poll work on names instead, which a file gives to readings. init prints such a file to \
             start from.",
            "Results go to standard output, and everything else to standard error. Several programs may \
             use one port, and they queue for it.",
        ],
        "pbus" => &[
            "Sends commands to PIC nodes on a PBUS, and prints their replies. pbus and multidrop pbus are \
             the same program.",
            "Give either a verb, or -c with a command code and its data. A bare number is decimal, and \
             replies print in hex. A reply starts with its code: 60 is OK, and 6f answers a ping.",
        ],
        "isr" => {
            &["Reads and writes packets of four bytes on an ISR Remote Bus. A read consumes the unit's \
             packet. A unit that has no data, or no room, answers that it is not ready."]
        }
        "an10250" => {
            &["Sends and receives frames of nine-bit characters, as in the Philips application note \
             AN10250. The ninth bit marks addresses and control characters. Nodes have the addresses 0x70 \
             to 0x7f."]
        }
        "onewire" => &[
            "Finds devices on a 1-Wire bus, reads thermometers, and works switches.",
            "A switch prints as its id, its latch and its pin. The latch is \"on\" when the transistor \
             conducts. The pin is \"high\" or \"low\", so a switch that is on normally reads \"on low\".",
        ],
        "panel" => {
            &["Keeps a panel of 1-Wire switches in numbered slots, with names and saved states. Keys can \
             lock it. The supervisor, started by the verb run, restores the saved states after a power \
             loss."]
        }
        "sim" => {
            &["Plays simulated devices for any program to talk to, on a new pty or on a real port. The \
             devices keep their state until this ends. A scenario file says which devices there are, and \
             what goes wrong."]
        }
        "init" => {
            &["Scans a bus, and prints a file with readings for each device that it finds. Save the file \
             and edit the names. The commands get, set, test, watch and poll then use it."]
        }
        "get" => &["Reads values by the names that a file gives them."],
        "set" => &["Changes a value by the name that a file gives it."],
        "test" => &["A smoke test of the devices that a file names, for scripts and CI."],
        "watch" => {
            &["Shows the readings of a file in a live table. Each row has a value with its unit, the age of \
             the last good value, and a plot of the recent samples. A reading that has failed shows its \
             error instead."]
        }
        "poll" => {
            &["Takes the readings of a file again and again, each on its own schedule, and prints a line \
             for each sample. A failure is reported, and the polling goes on. Other commands can use the \
             ports between samples."]
        }
        "decode" => &[
            "Explains the traffic in a recording, frame by frame: a file that --capture wrote, a hex dump, or a \
             logic analyser's session. It opens no port.",
        ],
        "loopback" => {
            &["Tests an adapter whose output is wired to its input, or two adapters that are wired to each \
             other. It prints a line for each check."]
        }
        "ports" => {
            &["Lists the serial ports of this machine, with what is known of each one's driver. It opens \
             none of them."]
        }
        "completions" => {
            &["Prints a script that teaches a shell to complete the commands and options of multidrop or \
             pbus."]
        }
        other => panic!("`{other}` needs a description here"),
    }
}

type Status = (&'static str, &'static str);

const DONE: Status = ("0", "Done.");
const SCANNED: Status = ("0", "Done. Also a scan or search that finds nothing.");
const OTHER: Status = ("1", "Anything not below, such as output that cannot be written.");
const USAGE: Status = ("2", "Bad arguments or a bad file. Nothing was sent.");
const BAD_INPUT: Status = ("2", "Bad arguments or a bad file.");
const BAD_ARGUMENTS: Status = ("2", "Bad arguments.");
const SILENCE: Status = ("3", "No answer: the device is absent or silent.");
const DAMAGE: Status = ("4", "A damaged or wrong answer, a collision, or a shorted bus.");
const PORT: Status =
    ("5", "The port or adapter is missing, forbidden, busy, unplugged or of the wrong kind.");
const DECLINED: Status =
    ("6", "Declined: the unit is not ready, the panel is locked, or the value needs a deadline.");
const NOT_READY: Status = ("6", "Declined: an ISR unit is not ready.");
const LOCKED: Status = ("6", "Declined: the panel is locked.");
const UNKNOWN: Status =
    ("7", "Outcome unknown: a change may or may not have happened, or data may be missing.");

pub(super) fn exit_statuses(command: &str) -> &'static [Status] {
    match command {
        "multidrop" => &[SCANNED, OTHER, USAGE, SILENCE, DAMAGE, PORT, DECLINED, UNKNOWN],
        "pbus" | "an10250" => &[SCANNED, OTHER, USAGE, SILENCE, DAMAGE, PORT, UNKNOWN],
        "isr" => &[SCANNED, OTHER, USAGE, SILENCE, DAMAGE, PORT, NOT_READY, UNKNOWN],
        "onewire" => &[SCANNED, OTHER, USAGE, SILENCE, DAMAGE, PORT, LOCKED, UNKNOWN],
        "panel" => &[DONE, OTHER, USAGE, SILENCE, DAMAGE, PORT, LOCKED, UNKNOWN],
        "set" => &[DONE, OTHER, USAGE, SILENCE, DAMAGE, PORT, DECLINED, UNKNOWN],
        "get" | "test" | "poll" => &[DONE, OTHER, USAGE, SILENCE, DAMAGE, PORT, NOT_READY, UNKNOWN],
        "init" => &[DONE, OTHER, USAGE, ("3", "No device answered."), DAMAGE, PORT],
        "loopback" => &[
            ("0", "Every check that ran has passed."),
            ("1", "The timing is not met, or anything not below."),
            USAGE,
            ("3", "Nothing came back."),
            ("4", "What came back was damaged."),
            PORT,
        ],
        "sim" => &[("0", "Stopped. With a COMMAND, the status is that command's."), OTHER, BAD_INPUT, PORT],
        "watch" | "decode" => &[DONE, OTHER, BAD_INPUT],
        "ports" | "completions" => &[DONE, OTHER, BAD_ARGUMENTS],
        other => panic!("`{other}` needs its exit statuses here"),
    }
}

/// Which commands use an environment variable or a file.
#[derive(Clone, Copy)]
enum Users {
    All,
    /// Commands that have this option.
    With(&'static str),
    Named(&'static [&'static str]),
}

type Entry = (&'static str, &'static str, Users);

const ONE_PORT: Users = Users::Named(&["pbus", "isr", "an10250", "onewire", "panel", "init", "loopback"]);
const ANY_PORT: Users = Users::With("port");
const READINGS: Users = Users::Named(&["init", "get", "set", "test", "watch", "poll"]);
const CONFIGURED: Users = Users::Named(&["init", "get", "set", "test", "watch", "poll", "onewire", "panel"]);

const VARIABLES: [Entry; 10] = [
    ("MULTIDROP_PORT", "The port, where -s is not given.", ONE_PORT),
    ("MULTIDROP_FILE", "The file of readings, where none is given.", READINGS),
    (
        "MULTIDROP_FILE_PORTS",
        "Values of -s, a line each, that apply to MULTIDROP_FILE. poll sets it for the commands that it runs.",
        READINGS,
    ),
    ("MULTIDROP_PANEL", "The panel's file, where --panel is not given.", Users::With("panel")),
    ("MULTIDROP_MQTT_USER", "The user for the broker, where none is given.", Users::With("mqtt")),
    (
        "MULTIDROP_MQTT_PASSWORD",
        "The password, where --mqtt-password-file is not given.",
        Users::With("mqtt"),
    ),
    (
        "MULTIDROP_RUNTIME_DIR",
        "The folder for locks and bus state. All users of a port need the same one.",
        ANY_PORT,
    ),
    ("XDG_CONFIG_HOME", "The folder that takes the place of ~/.config.", CONFIGURED),
    ("NO_COLOR", "Turns colour off, unless it is empty.", Users::Named(&["watch"])),
    ("RUST_LOG", "What to log on stderr, such as debug.", Users::All),
];

const FILES: [Entry; 3] = [
    ("~/.config/multidrop/buses.toml", "The default file of readings.", READINGS),
    ("~/.config/multidrop/panel.toml", "The default switch panel.", Users::With("panel")),
    (
        "/run/lock/multidrop-*",
        "Port locks and bus state, until a reboot. There are copies in /run/multidrop, /dev/shm and /tmp.",
        ANY_PORT,
    ),
];

pub(super) fn variables(command: &Command) -> Vec<(&'static str, &'static str)> {
    used_by(command, &VARIABLES)
}

pub(super) fn files(command: &Command) -> Vec<(&'static str, &'static str)> {
    used_by(command, &FILES)
}

fn used_by(command: &Command, entries: &[Entry]) -> Vec<(&'static str, &'static str)> {
    let uses = |users: Users| match users {
        Users::All => true,
        _ if command.get_name() == "multidrop" => true,
        Users::With(option) => command.get_arguments().any(|argument| argument.get_long() == Some(option)),
        Users::Named(names) => names.contains(&command.get_name()),
    };
    entries.iter().filter(|entry| uses(entry.2)).map(|&(name, meaning, _)| (name, meaning)).collect()
}
