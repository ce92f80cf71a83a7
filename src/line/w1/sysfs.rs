//! The kernel's 1-Wire masters as sysfs shows them, and conversions through its `w1_therm` driver.
//!
//! Only that driver can turn the strong pull-up on. Nothing here writes a file.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use super::request::{Id, Outcome};
use crate::os::file::read_attribute;
use crate::runtime::Identity;
use crate::text::join;
use crate::{Error, Result};

const DEVICES: &str = "/sys/bus/w1/devices";
const HOW_TO_GET_A_MASTER: &str = "\
on a Raspberry Pi, add dtoverlay=w1-gpio to /boot/firmware/config.txt and reboot
for a DS9490, plug it in and run `modprobe ds2490`; for a DS2482, declare it to its I2C bus";

/// `w1` or `w1:N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MasterName {
    TheOnlyOne,
    Number(u32),
}

impl MasterName {
    /// `None` for the name of any other kind of port.
    pub fn parse(name: &Path) -> Option<Result<Self>> {
        let name = name.to_str()?;
        if name == "w1" {
            return Some(Ok(Self::TheOnlyOne));
        }
        let number = name.strip_prefix("w1:")?.parse().ok().filter(|&number| number > 0);
        Some(number.map(Self::Number).ok_or_else(|| {
            Error::request(format!("`{name}` names no 1-Wire master: their numbers start at 1"))
                .with_hint("write w1, or w1:N for w1_bus_masterN; `multidrop ports` lists them")
        }))
    }

    /// Whether both names lead to one master. Plain `w1` works only while there is a single master, so it
    /// equals any number.
    pub fn is_same(self, other: Self) -> bool {
        self == other || [self, other].contains(&Self::TheOnlyOne)
    }

    pub(super) fn find(self) -> Result<Master> {
        self.find_in(Path::new(DEVICES))
    }

    fn find_in(self, devices: &Path) -> Result<Master> {
        let mut masters = Master::all_in(devices);
        let names = join(&masters, ", ");
        let (flaw, cure) = match self {
            _ if !devices.exists() => (
                "Linux has no 1-Wire bus here: its w1 module is not loaded".to_owned(),
                HOW_TO_GET_A_MASTER.into(),
            ),
            _ if masters.is_empty() => ("Linux has no 1-Wire master".to_owned(), HOW_TO_GET_A_MASTER.into()),
            Self::TheOnlyOne if masters.len() == 1 => return Ok(masters.remove(0)),
            Self::TheOnlyOne => {
                ("Linux has several 1-Wire masters".to_owned(), format!("name one of them: {names}"))
            }
            Self::Number(number) => match masters.into_iter().find(|master| master.number == number) {
                Some(master) => return Ok(master),
                None => {
                    (format!("Linux has no 1-Wire master {self}"), format!("name one that it has: {names}"))
                }
            },
        };
        Err(Error::port(flaw).with_hint(cure))
    }
}

impl fmt::Display for MasterName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::TheOnlyOne => f.write_str("w1"),
            Self::Number(number) => write!(f, "w1:{number}"),
        }
    }
}

/// One of the kernel's 1-Wire masters. It prints as `w1:N`.
#[derive(Clone, Debug)]
pub(crate) struct Master {
    pub(super) number: u32,
    /// Its folder in sysfs, which holds a folder for each chip that the kernel has found.
    pub(super) folder: PathBuf,
    /// The folder's inode, which tells this master from an earlier one with the same number.
    inode: u64,
}

impl Master {
    pub fn all() -> Vec<Self> {
        Self::all_in(Path::new(DEVICES))
    }

    fn all_in(devices: &Path) -> Vec<Self> {
        let describe = |entry: fs::DirEntry| {
            let number = entry.file_name().to_str()?.strip_prefix("w1_bus_master")?.parse().ok()?;
            Some(Self { number, folder: entry.path(), inode: inode_of(&entry.path())? })
        };
        let mut masters: Vec<Self> =
            fs::read_dir(devices).into_iter().flatten().flatten().filter_map(describe).collect();
        masters.sort_by_key(|master| master.number);
        masters
    }

    /// A new master may be another bus, or one that has been without power, so it starts with no notes.
    pub(super) fn identity(&self) -> Identity {
        Identity {
            title: self.to_string(),
            name: format!("w1-{}", self.number),
            created: (self.inode as i64, 0),
            plug_id: None,
            stable_name: None,
        }
    }

    pub(super) fn is_there(&self) -> bool {
        inode_of(&self.folder) == Some(self.inode)
    }
}

impl fmt::Display for Master {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        MasterName::Number(self.number).fmt(f)
    }
}

fn inode_of(folder: &Path) -> Option<u64> {
    fs::metadata(folder).ok().map(|found| found.ino())
}

pub(super) fn gone() -> Error {
    Error::port("the 1-Wire master has gone").with_hint("plug it in again, or load its driver")
}

/// The file of a thermometer that starts a conversion when it is read.
const CONVERTS: &str = "w1_slave";
/// The driver chooses the pull-up and its length from the values that it last read for these files. Reading
/// the files makes it ask the chip again.
const REMEMBERED: [&str; 2] = ["ext_power", "resolution"];

/// `Done` if a conversion would get a strong pull-up.
pub(super) fn readiness(master: &Master, id: Id) -> Outcome {
    let chip = folder_of(master, id);
    if !chip.exists() {
        Outcome::Unlisted
    } else if !chip.join(CONVERTS).exists() {
        Outcome::NoDriver
    } else if read_attribute(&master.folder, "w1_master_pullup").as_deref() == Some("0") {
        Outcome::PullUpOff
    } else {
        Outcome::Done
    }
}

/// Has the driver convert. The result stays in the chip, from which the caller reads it with the usual
/// checks.
pub(super) fn convert(master: &Master, id: Id) -> Outcome {
    let chip = folder_of(master, id);
    for setting in REMEMBERED {
        read_attribute(&chip, setting);
    }
    // After another program's bulk conversion, the first read only returns that old result.
    if read_attribute(&master.folder, "therm_bulk_read").is_some_and(|state| state != "0") {
        read_attribute(&chip, CONVERTS);
    }
    match read_attribute(&chip, CONVERTS) {
        Some(text) if text.lines().next().is_some_and(|line| line.ends_with("YES")) => Outcome::Done,
        _ => Outcome::Failed,
    }
}

/// A chip's folder in sysfs: the family, and then the serial number with its high byte first.
fn folder_of(master: &Master, [family, mut serial @ .., _crc]: Id) -> PathBuf {
    serial.reverse();
    master.folder.join(format!("{family:02x}-{}", hex::encode(serial)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_finds_its_master_or_says_how_to_get_one() {
        let root = tempfile::tempdir().unwrap();
        let devices = root.path().join("devices");
        let add = |name: &str| fs::create_dir_all(devices.join(name)).unwrap();
        let find = |name: &str| {
            let master = MasterName::parse(Path::new(name)).unwrap().and_then(|name| name.find_in(&devices));
            master.map_or_else(|error| error.on_one_line(), |master| master.identity().name)
        };
        assert!(find("w1").contains("not loaded; on a Raspberry Pi, add dtoverlay=w1-gpio"));
        add("28-000000000001");
        assert!(find("w1:1").contains("no 1-Wire master; on a Raspberry Pi"));
        add("w1_bus_master10");
        assert_eq!([find("w1"), find("w1:10")], ["w1-10", "w1-10"]);
        add("w1_bus_master2");
        assert!(find("w1").ends_with("name one of them: w1:2, w1:10"));
        assert!(find("w1:1").ends_with("name one that it has: w1:2, w1:10"));
        assert!(["w1:0", "w1:", "w1:x"].into_iter().all(|name| find(name).contains("start at 1")));
        assert!(["./w1", "w10"].into_iter().all(|name| MasterName::parse(Path::new(name)).is_none()));
    }
}
