//! The name of one quantity of one chip, and reading it.

use std::fmt;

use super::quantity::{Nature, Quantity, Read, Sensor, Source};
use super::{ds2423, ds2438};
use crate::onewire::adapter::{Adapter, AdapterSource};
use crate::onewire::ids::{Role, Rom, SensorModel};
use crate::runtime::Topic;
use crate::text::join;
use crate::{Error, ErrorKind, Result};

/// One quantity of one chip. It prints as `2601000000000056/vad` or `1D020000000000AD/A`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct QuantityId {
    rom: Rom,
    /// Its index among the quantities of its family.
    place: usize,
    sensor: Option<&'static str>,
    /// Whether the user vouches for a chip that does not show that it is measuring.
    is_never_busy: bool,
}

impl QuantityId {
    pub fn all_of(rom: Rom) -> impl Iterator<Item = Self> {
        (0..quantities(rom).len()).map(move |place| Self { rom, place, sensor: None, is_never_busy: false })
    }

    /// Finds a quantity by our name or owfs's, in any letter case. owfs puts the sensor first:
    /// `HIH4000/humidity`.
    pub fn find(rom: Rom, path: &str) -> Option<Self> {
        let (sensor, name) = path.split_once('/').map_or((None, path), |(sensor, name)| (Some(sensor), name));
        let is_named = |id: &Self| {
            [id.name()]
                .iter()
                .chain(id.quantity().aliases)
                .any(|known| known.eq_ignore_ascii_case(name.trim()))
        };
        let id = Self::all_of(rom).find(is_named)?;
        sensor.map_or(Some(id), |sensor| id.with_sensor(sensor).ok())
    }

    fn quantity(self) -> &'static Quantity {
        &quantities(self.rom)[self.place]
    }

    pub fn rom(self) -> Rom {
        self.rom
    }

    pub fn name(self) -> &'static str {
        self.quantity().name
    }

    pub fn nature(self) -> Nature {
        self.quantity().nature
    }

    /// The sensors that it can come from. There are none if the chip measures it by itself.
    pub fn sensors(self) -> Vec<&'static str> {
        match self.quantity().source {
            Source::Chip(_) => Vec::new(),
            Source::Sensors(sensors) => sensors.iter().map(|&(names, _)| names[0]).collect(),
        }
    }

    pub fn with_sensor(self, name: &str) -> Result<Self> {
        let (sensors, typed) = (self.sensors(), model_in(name));
        let models = if let Source::Sensors(models) = self.quantity().source { models } else { &[] };
        let known =
            models.iter().find(|(names, _)| names.iter().any(|known| known.eq_ignore_ascii_case(&typed)));
        match (known.map(|(names, _)| &names[0]), self.sensor) {
            _ if sensors.is_empty() => Err(Error::request(format!("{self} needs no sensor"))),
            (None, _) => Err(Error::request(format!("`{name}` is not one of: {}", join(sensors, ", ")))),
            (Some(&given), Some(own)) if given != own => {
                Err(Error::request(format!("the path of {self} names the sensor {own}, not {given}")))
            }
            (given, _) => Ok(Self { sensor: given.copied(), ..self }),
        }
    }

    pub fn never_busy(self, is_never_busy: bool) -> Self {
        Self { is_never_busy, ..self }
    }

    /// Fails if it needs a sensor and has none.
    pub fn expect_complete(self) -> Result<Self> {
        self.reader().map(|_| self)
    }

    fn reader(self) -> Result<Read> {
        let sensors = match self.quantity().source {
            Source::Chip(read) => return Ok(read),
            Source::Sensors(sensors) => sensors,
        };
        sensors.iter().find(|&&(names, _)| Some(names[0]) == self.sensor).map(|&(_, read)| read).ok_or_else(
            || {
                let names = join(self.sensors(), ", ");
                Error::request(format!(
                    "{self} depends on the sensor, and the chip does not say which it has"
                ))
                .with_hint(format!("give --sensor, or the key `sensor` on a reading, with one of: {names}"))
            },
        )
    }
    /// Reads the quantity, in the unit of its [`Nature`].
    pub fn read(self, bus: &mut dyn AdapterSource) -> Result<f64> {
        self.reader()?(&mut Sensor::new(bus, self.rom, self.is_never_busy))
    }

    /// Takes note of a count that was just read. Returns how often it has fallen since the machine started.
    /// A count falls only when its chip loses power, and the pulses until then are no longer in it.
    pub fn note_restarts(self, adapter: &mut Adapter, value: f64) -> u64 {
        let (notes, key) = (adapter.notes(Topic::OneWireCounts), self.to_string());
        let noted = notes
            .get(&key)
            .and_then(|note| note.split_once(' '))
            .and_then(|(last, restarts)| Some((last.parse::<f64>().ok()?, restarts.parse::<u64>().ok()?)));
        let (last, earlier_restarts) = noted.unwrap_or_default();
        let restarts = earlier_restarts + u64::from(value < last);
        if let Err(error) = notes.set(&key, Some(format!("{value} {restarts}"))) {
            log::warn!("a restart of {self} may go unnoticed: {error}");
        }
        if value < last {
            adapter.link.warnings().warn_of_harm(format_args!("{self} has restarted, most likely after a loss of power: its count fell from {last} to {value}, so a total that is made from it is now too low"));
        }
        restarts
    }

    /// Reads quantities of the chip `rom`. Those that need the same measurement share it. Damage fails only the
    /// quantity that meets it, and any other fault fails them all.
    pub fn read_each(bus: &mut dyn AdapterSource, rom: Rom, ids: &[Self]) -> Result<Vec<Result<f64>>> {
        let mut sensor = Sensor::new(bus, rom, ids.iter().any(|id| id.is_never_busy));
        let read = |id: &Self| match id.reader()?(&mut sensor) {
            Err(error) if error.kind() != ErrorKind::Damage => Err(error),
            value => Ok(value),
        };
        ids.iter().map(read).collect()
    }
}

/// What a chip measures or counts. Empty for any chip but a sensor.
fn quantities(rom: Rom) -> &'static [Quantity] {
    match rom.family().chip().role {
        Role::Sensor(SensorModel::Ds2423) => ds2423::QUANTITIES,
        Role::Sensor(SensorModel::Ds2438) => ds2438::QUANTITIES,
        _ => &[],
    }
}

impl fmt::Display for QuantityId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.rom, self.name())
    }
}

/// The letters and digits of a sensor's model. A part number may end in the code of its package, as HIH-4000-001 does.
fn model_in(part_number: &str) -> String {
    let is_package = |code: &str| code.len() == 3 && code.bytes().all(|c| c.is_ascii_digit());
    let part_number = part_number.trim();
    let model = part_number
        .rsplit_once('-')
        .filter(|(_, code)| is_package(code))
        .map_or(part_number, |(model, _)| model);
    model.replace(['-', '_', ' '], "")
}
