//! What an id stands for when it is read, with or without a path of owfs or sysfs around it.

use std::fmt;
use std::str::FromStr;

use super::chips::quantity_id::QuantityId;
use super::ids::{Family, Rom, SwitchId, rom};
use crate::text::join;
use crate::{Error, ErrorKind, Result};

/// The files of owfs and sysfs that stand for their chip as a whole.
const IDENTITY: [&str; 6] = ["address", "r_address", "id", "r_id", "name", "present"];
const TEMPERATURE: [&str; 10] = [
    "temperature",
    "temperature9",
    "temperature10",
    "temperature11",
    "temperature12",
    "fasttemp",
    "latesttemp",
    "thermocouple",
    "w1_slave",
    "temp1_input",
];
/// The files that hold all of a chip's switches.
const SWITCHES: [&str; 5] = ["pio", "sensed", "state", "output", "rw"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Switch(SwitchId),
    /// Whether a channel's pin has moved.
    Activity(SwitchId),
    /// Every channel of a chip, asked for as such.
    Channels(Rom),
    Thermometer(Rom),
    Quantity(QuantityId),
    /// A chip that has several things to read, or none.
    Chip(Rom),
}

impl Target {
    pub fn rom(self) -> Rom {
        match self {
            Self::Switch(id) | Self::Activity(id) => id.rom(),
            Self::Quantity(id) => id.rom(),
            Self::Channels(rom) | Self::Thermometer(rom) | Self::Chip(rom) => rom,
        }
    }

    /// Whether `text` is a path that ends in a file which holds a temperature.
    pub fn names_a_temperature(text: &str) -> bool {
        rom::split_path(text).1.last().is_some_and(|file| TEMPERATURE.contains(&&*file.to_lowercase()))
    }

    /// Warnings for a path that would give something else in owfs than it gives here.
    pub fn differences_from_owfs(text: &str) -> Vec<String> {
        let mut warnings = Vec::from_iter(Branch::in_path(text).map(|branch| branch.to_string()));
        let (id, path) = rom::split_path(text);
        // Linux spells an id with a dash, and its `temperature` is the thermocouple's, as ours is.
        let is_of_owfs = id.contains('.');
        let may_be_a_thermocouple = id.parse::<Rom>().is_ok_and(|rom| rom.family() == Family::THERMOCOUPLE);
        let names_the_cold_junction = Self::names_a_temperature(text)
            && path.last().is_some_and(|file| !file.eq_ignore_ascii_case("thermocouple"));
        if is_of_owfs && may_be_a_thermocouple && names_the_cold_junction {
            warnings.push(format!(
                "if {id} is a MAX31850, this path reads its thermocouple, and not its cold junction as in owfs; to \
                 mean that, end the path in /thermocouple, or give the id alone"
            ));
        }
        warnings
    }

    /// The chip in `text`, whatever follows it.
    pub fn chip_of(text: &str) -> Result<Self> {
        let rom: Rom = rom::split_path(text).0.parse()?;
        Ok(match rom.try_into() {
            Ok(id) => Self::Switch(id),
            Err(_) if rom.family().is_thermometer() => Self::Thermometer(rom),
            Err(_) => Self::Chip(rom),
        })
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (chip, path) = (Self::chip_of(text)?, rom::split_path(text).1);
        let (rom, whole_path) = (chip.rom(), path.join("/"));
        let file = match path[..] {
            [] => return Ok(chip),
            [file] | ["hwmon", _, file] => file.to_lowercase(),
            _ => String::new(),
        };
        let (file, is_switch) = (file.as_str(), rom.family().is_switch());
        match (chip, file.split_once('.')) {
            _ if IDENTITY.contains(&file) => Ok(chip),
            (Self::Thermometer(_), _) if TEMPERATURE.contains(&file) => Ok(chip),
            (Self::Switch(_), _) if SWITCHES.contains(&file) => Ok(chip),
            _ if is_switch && SWITCHES.contains(&file) => Ok(Self::Channels(rom)),
            _ if is_switch && SwitchId::names_a_channel(text) => text.parse().map(Self::Switch),
            // In owfs, `latch` means the activity latch.
            (_, Some(("latch", channel))) if is_switch => {
                SwitchId::new(rom, Some(channel))?.expect_activity().map(Self::Activity)
            }
            _ => {
                QuantityId::find(rom, &whole_path).map(Self::Quantity).ok_or_else(|| lacks(rom, &whole_path))
            }
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Switch(id) | Self::Activity(id) => id.fmt(f),
            Self::Quantity(id) => id.fmt(f),
            Self::Channels(rom) | Self::Thermometer(rom) | Self::Chip(rom) => rom.fmt(f),
        }
    }
}

/// A chip whose owfs path goes through a DS2409 coupler. It prints as the warning that such a path gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Branch {
    coupler: Rom,
    pub chip: Rom,
}

impl Branch {
    pub fn in_path(text: &str) -> Option<Self> {
        let mut ids: Vec<Rom> = text
            .split('/')
            .filter(|part| Rom::is_spelled_like(part))
            .filter_map(|part| part.parse().ok())
            .collect();
        let chip = ids.pop()?;
        ids.into_iter().find(|rom| rom.family().is_coupler()).map(|coupler| Self { coupler, chip })
    }

    /// A chip behind a coupler that is off is silent, and its contacts are not to blame.
    pub fn explain(self, error: Error) -> Error {
        if error.kind() == ErrorKind::Silence {
            error.without_hints().with_hint(self.to_string())
        } else {
            error
        }
    }
}

impl fmt::Display for Branch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "this path goes through the DS2409 coupler {}, whose branches multidrop does not switch on; wire the chip to the main line, or leave it to owfs",
            self.coupler
        )
    }
}

fn lacks(rom: Rom, property: &str) -> Error {
    let family = rom.family();
    let quantities = QuantityId::all_of(rom).map(QuantityId::name);
    let parts: Vec<&str> = family.channel_names().iter().copied().chain(quantities).collect();
    let cure = match parts[..] {
        [] if family.is_thermometer() => "for its temperature, give the id alone".to_owned(),
        [] if family.is_switch() => "for its switch, give the id alone".to_owned(),
        [] => "a reading of the id alone tells whether it is present".to_owned(),
        _ => format!("end the id in one of: /{}", join(parts, ", /")),
    };
    Error::request(format!("`{property}` cannot be read from {rom}, a {}", family.description()))
        .with_hint(cure)
        .with_hint("`multidrop onewire raw` can send a chip any other command")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        let kind = |target: Target| format!("{target:?}").split('(').take(1).collect::<String>();
        let shown = |target: Target| format!("{}{}", kind(target), &target.to_string()[16..]);
        text.parse().map_or_else(|error: Error| error.to_string(), shown)
    }

    #[test]
    fn a_path_stands_for_what_its_file_holds() {
        for (text, target) in [
            ("/mnt/1wire/uncached/26.010000000000/VAD", "Quantity/vad"),
            ("26.010000000000/HIH4000/humidity", "Quantity/humidity"),
            ("A6.010000000000/temperature", "Quantity/temperature"),
            ("1D.020000000000/counters.B", "Quantity/B"),
            ("1D020000000000AD/a", "Quantity/A"),
            ("29.070000000000/latch.3", "Activity/3"),
            ("12.070000000000/sensed.B", "Switch/B"),
            ("/sys/bus/w1/devices/3a-000000000007/state", "Channels"),
            ("05.E00432000000/PIO", "Switch"),
            ("28.010000000000/temperature12", "Thermometer"),
            ("28-000000000001/hwmon/hwmon0/temp1_input", "Thermometer"),
            ("01.2BC5FB000000/present", "Chip"),
            ("05.E00432000000/present", "Switch"),
            ("26.010000000000/", "Chip"),
        ] {
            assert_eq!(read(text), target, "{text}");
        }
    }

    #[test]
    fn only_a_path_that_owfs_reads_otherwise_gets_a_warning() {
        for (text, warnings) in [
            ("/mnt/1wire/3B.010000000000/temperature", 1),
            ("1F.010000000000/aux/3B.010000000000/fasttemp", 2),
            ("3B.010000000000/thermocouple", 0),
            ("3B.010000000000", 0),
            ("/sys/bus/w1/devices/3b-000000000001/temperature", 0),
            ("28.010000000000/temperature", 0),
        ] {
            assert_eq!(Target::differences_from_owfs(text).len(), warnings, "{text}");
        }
    }

    #[test]
    fn a_property_that_we_lack_is_refused() {
        for text in [
            "26.010000000000/vis",
            "26.010000000000/DATANAB/humidity",
            "26.010000000000/HIH4000/vad",
            "28.010000000000/temphigh",
            "28.010000000000/errata/trim",
            "1D.020000000000/counters.ALL",
            "20.010000000000/volt.A",
            "29.070000000000/strobe",
            "7E.010000000000/EDS0065/humidity",
        ] {
            assert!(read(text).contains("cannot be read from"), "{text}: {}", read(text));
        }
        assert!(read("3A.070000000000/latch.A").contains("keeps no activity"));
    }
}
