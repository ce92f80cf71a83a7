//! Which variables and files each command uses.

use clap::Command;

/// Who uses a variable or a file.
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
