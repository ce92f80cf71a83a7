//! The exit statuses that each command can end with.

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

pub(super) fn of(command: &str) -> &'static [Status] {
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
