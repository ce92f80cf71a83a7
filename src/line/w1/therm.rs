//! Conversions by the kernel's `w1_therm`, which alone can turn the strong pull-up on. This only reads files.

use std::fs;
use std::path::{Path, PathBuf};

use super::masters::Master;
use super::request::{Id, Outcome};

/// Reading this file has the chip convert.
const CONVERTS: &str = "w1_slave";
/// The driver chooses the pull-up and its length by what it last saw of these. Reading has it look again.
const REMEMBERED: [&str; 2] = ["ext_power", "resolution"];

/// `Done` if a conversion would get a strong pull-up.
pub(super) fn readiness(master: &Master, id: Id) -> Outcome {
    let chip = folder_of(master, id);
    if !chip.exists() {
        Outcome::Unlisted
    } else if !chip.join(CONVERTS).exists() {
        Outcome::NoDriver
    } else if read(&master.folder, "w1_master_pullup").as_deref() == Some("0") {
        Outcome::PullUpOff
    } else {
        Outcome::Done
    }
}

/// The reading is left in the chip, where the caller gets it with the checks of any other.
pub(super) fn convert(master: &Master, id: Id) -> Outcome {
    let chip = folder_of(master, id);
    for setting in REMEMBERED {
        read(&chip, setting);
    }
    // After somebody's conversion of all chips, the first read only hands over that old result.
    if read(&master.folder, "therm_bulk_read").is_some_and(|state| state != "0") {
        read(&chip, CONVERTS);
    }
    match read(&chip, CONVERTS) {
        Some(text) if text.lines().next().is_some_and(|line| line.ends_with("YES")) => Outcome::Done,
        _ => Outcome::Failed,
    }
}

/// The family, and then the serial number with its high byte first.
fn folder_of(master: &Master, [family, mut serial @ .., _crc]: Id) -> PathBuf {
    serial.reverse();
    master.folder.join(format!("{family:02x}-{}", hex::encode(serial)))
}

fn read(folder: &Path, file: &str) -> Option<String> {
    fs::read_to_string(folder.join(file)).ok().map(|text| text.trim().to_owned())
}
