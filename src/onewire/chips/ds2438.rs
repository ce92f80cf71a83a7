//! The DS2438: a thermometer and a voltmeter with two inputs, to one of which a humidity sensor is often
//! wired. No command here writes its EEPROM.
//!
//! Both voltages share one register. So a command that the chip misses leaves the other voltage there,
//! with a right CRC, and each step must show that it has happened.

use std::ops::{Range, RangeInclusive};

use super::quantity::{Nature, Quantity, Sensor, Source};
use super::query::{ask, failed_check};
use crate::onewire::adapter::{Adapter, Then};
use crate::onewire::ids::{CRC, DS2438_MEASURING_TIME, Rom};
use crate::{Error, Result};

const MEASURE_TEMPERATURE: u8 = 0x44;
const MEASURE_VOLTAGE: u8 = 0xb4;
/// The commands for page 0. RECALL copies the page to the scratchpad, which READ and WRITE work on.
const RECALL: [u8; 2] = [0xb8, 0x00];
const READ: [u8; 2] = [0xbe, 0x00];
const WRITE: [u8; 2] = [0x4e, 0x00];

/// The flags that are about measuring current, which are kept as they are.
const CURRENT_FLAGS: u8 = 0x07;
const INPUT_FLAG: u8 = 0x08;
const BUSY_FLAGS: u8 = 0x50;
/// In centivolts. The chip cannot run on less than 2.4 V, so a lower supply is the value that a restart leaves.
const SUPPLY: Range<u16> = 200..1024;
/// A sound sensor strays a little beyond 0 and 100.
const PLAUSIBLE_HUMIDITY: RangeInclusive<f64> = -10.0..=120.0;

const VOLTS: Nature = Nature::Level { unit: "V", class: None };

pub(super) const QUANTITIES: &[Quantity] = &[
    Quantity {
        name: "temperature",
        aliases: &["latesttemp"],
        nature: Nature::Temperature,
        source: Source::Chip(temperature),
    },
    Quantity { name: "vad", aliases: &[], nature: VOLTS, source: Source::Chip(vad) },
    Quantity { name: "vdd", aliases: &[], nature: VOLTS, source: Source::Chip(vdd) },
    Quantity {
        name: "humidity",
        aliases: &[],
        nature: Nature::Level { unit: "%", class: Some("humidity") },
        source: Source::Sensors(&[
            (&["hih4000", "hih4010", "hih4020", "hih4021", "hih4030", "hih4031"], |sensor| {
                humidity(sensor, Air::by_hih4000)
            }),
            // Its maker gives the same formula. The one in owfs reads low on a supply below 5 V.
            (&["hih3600", "hih3605", "hih3610"], |sensor| humidity(sensor, Air::by_hih4000)),
            (&["hih5030", "hih5031"], |sensor| humidity(sensor, Air::by_hih5030)),
            (&["htm1735"], |sensor| humidity(sensor, Air::by_htm1735)),
        ]),
    },
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Input {
    Vad,
    Vdd,
}

/// Page 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Page([u8; 8]);

impl Page {
    /// The length of a page with its CRC.
    const LENGTH: usize = 9;
    /// What a line that is held low reads as, with a right CRC.
    const BLANK: Self = Self([0; 8]);

    fn parse(answer: &[u8]) -> Result<Self> {
        let page = answer.first_chunk().filter(|_| CRC.checksum(answer) == 0);
        page.copied().map(Self).ok_or_else(failed_check)
    }

    fn flags(self) -> u8 {
        self.0[0]
    }

    fn input(self) -> Input {
        if self.flags() & INPUT_FLAG != 0 { Input::Vdd } else { Input::Vad }
    }

    fn celsius(self) -> f64 {
        f64::from(i16::from_le_bytes([self.0[1], self.0[2]]) >> 3) / 32.0
    }

    fn centivolts(self) -> u16 {
        u16::from_le_bytes([self.0[3], self.0[4]])
    }
}

/// The page after a command to measure.
#[derive(Clone, Copy)]
struct Measurement {
    page: Page,
    /// Whether the chip showed that it was busy. An emulation may never do so.
    was_busy: bool,
}

fn temperature(sensor: &mut Sensor) -> Result<f64> {
    sensor.once("temperature", measure_temperature)
}

fn vad(sensor: &mut Sensor) -> Result<f64> {
    sensor.once("vad", |sensor| voltage(sensor, Input::Vad))
}

fn vdd(sensor: &mut Sensor) -> Result<f64> {
    sensor.once("vdd", |sensor| voltage(sensor, Input::Vdd))
}

fn measure_temperature(sensor: &mut Sensor) -> Result<f64> {
    let (bus, rom) = (&mut *sensor.bus, sensor.rom);
    let Measurement { mut page, was_busy } = measure(bus.adapter()?, rom, MEASURE_TEMPERATURE)?;
    // Measure again if the chip may have missed the command, or may have restarted since, which leaves 0.
    if !was_busy || page.celsius() == 0.0 {
        page = measure(bus.adapter()?, rom, MEASURE_TEMPERATURE)?.page;
    }
    if !(-55.0..=125.0).contains(&page.celsius()) {
        return Err(no_reading(rom, "its temperature is outside -55 to 125"));
    }
    Ok(page.celsius())
}

fn voltage(sensor: &mut Sensor, input: Input) -> Result<f64> {
    let (adapter, rom) = (sensor.bus.adapter()?, sensor.rom);
    let kept_flags = read_page(adapter, rom)?.flags() & CURRENT_FLAGS;
    let range = if input == Input::Vdd { SUPPLY } else { 0..SUPPLY.end };
    let mut error = no_reading(rom, "it does not show that it has measured the voltage that was asked for");
    let mut were_equal = false;
    for attempt in 0..=adapter.retries() {
        if attempt > 0 {
            sensor.bus.adapter()?.link.note_retry(format_args!("{rom} may have given the wrong voltage"));
        }
        match measure_voltage(sensor, input, kept_flags)? {
            Voltage::Proven(centivolts) if range.contains(&centivolts) => return Ok(volts(centivolts)),
            // Both inputs then have the supply's voltage. Any other value means that the chip measures nothing.
            Voltage::SameAtBoth(centivolts) if SUPPLY.contains(&centivolts) => {
                if sensor.is_never_busy {
                    return Ok(volts(centivolts));
                }
                were_equal = true;
            }
            _ => {}
        }
    }
    if were_equal {
        error = error.with_first_hint(
            "an emulated chip cannot show that while both its voltages are equal; to accept it, give --never-busy, or \
             never-busy = true on its reading",
        );
    }
    Err(error)
}

fn volts(centivolts: u16) -> f64 {
    f64::from(centivolts) / 100.0
}

/// What measuring one input has shown, in centivolts.
enum Voltage {
    Proven(u16),
    /// The chip takes our choice of input, but its register has not moved. An emulation with equal voltages looks
    /// like that, and so does a chip that has stopped measuring.
    SameAtBoth(u16),
    /// The register may hold the other voltage.
    Unproven,
}

fn measure_voltage(sensor: &mut Sensor, input: Input, kept_flags: u8) -> Result<Voltage> {
    // Other work may come between two measurements, but not within one, where it could choose the other input.
    let mut measure_at = |input: Input| {
        let (adapter, rom) = (sensor.bus.adapter()?, sensor.rom);
        let flags = kept_flags | if input == Input::Vdd { INPUT_FLAG } else { 0 };
        send(adapter, rom, &[&WRITE[..], &[flags]].concat())?;
        measure(adapter, rom, MEASURE_VOLTAGE)
    };
    let first = measure_at(input)?;
    if first.was_busy && first.page.input() == input {
        return Ok(Voltage::Proven(first.page.centivolts()));
    }
    // Some chips are never busy, and some forget the input as soon as they have measured. They show that
    // they obey by a register that goes to the other voltage and back.
    let other = measure_at(if input == Input::Vdd { Input::Vad } else { Input::Vdd })?.page;
    let again = measure_at(input)?.page;
    let swing = again.centivolts().abs_diff(other.centivolts());
    let drift = again.centivolts().abs_diff(first.page.centivolts());
    // A supply can ripple by itself. So unless the input flag has followed our writes, a small swing proves
    // nothing.
    let follows_writes = again.input() == input && other.input() != input;
    let least_swing = if follows_writes { 1 } else { 25 };
    Ok(match swing {
        _ if drift > swing / 4 => Voltage::Unproven,
        0 if follows_writes => Voltage::SameAtBoth(again.centivolts()),
        _ if swing >= least_swing => Voltage::Proven(again.centivolts()),
        _ => Voltage::Unproven,
    })
}

fn measure(adapter: &mut Adapter, rom: Rom, command: u8) -> Result<Measurement> {
    let was_busy = start(adapter, rom, command)?;
    for _ in 0..3 {
        let page = read_page(adapter, rom)?;
        if page.flags() & BUSY_FLAGS == 0 {
            return Ok(Measurement { page, was_busy });
        }
    }
    Err(no_reading(rom, "it is still busy long after it should be done"))
}

/// Starts a measurement and waits as long as the chip may need. Returns whether it showed that it was busy.
fn start(adapter: &mut Adapter, rom: Rom, command: u8) -> Result<bool> {
    let slots = adapter.retrying(|adapter| adapter.begin(Some(rom), &[command], 0, Then::Slots(8)))?.slots;
    adapter.link.pause(DS2438_MEASURING_TIME)?;
    Ok(slots.contains(&false))
}

fn read_page(adapter: &mut Adapter, rom: Rom) -> Result<Page> {
    let mut page = recall(adapter, rom)?;
    if page == Page::BLANK {
        // A chip that restarted after the recall has an empty scratchpad.
        page = recall(adapter, rom)?;
    }
    if page != Page::BLANK {
        return Ok(page);
    }
    // A sound chip has these bytes too, at 0 degrees with no flag set. It shows that it is sound by taking a flag.
    send(adapter, rom, &[&WRITE[..], &[INPUT_FLAG]].concat())?;
    let flagged = recall(adapter, rom)?;
    send(adapter, rom, &[&WRITE[..], &[0]].concat())?;
    match flagged {
        Page([INPUT_FLAG, rest @ ..]) if rest == [0; 7] => Ok(page),
        Page::BLANK => Err(no_reading(rom, "it reads as all zeros")),
        // The zeros were a passing fault.
        _ => Ok(flagged),
    }
}

fn recall(adapter: &mut Adapter, rom: Rom) -> Result<Page> {
    // Twice, because nothing shows that it was missed, and the scratchpad then holds an older page.
    send(adapter, rom, &RECALL)?;
    send(adapter, rom, &RECALL)?;
    ask(adapter, rom, &READ, Page::LENGTH, Page::parse)?.ok_or_else(|| adapter.absent(rom))
}

fn send(adapter: &mut Adapter, rom: Rom, command: &[u8]) -> Result<()> {
    adapter.retrying(|adapter| adapter.begin(Some(rom), command, 0, Then::End)).map(drop)
}

fn no_reading(rom: Rom, cause: &str) -> Error {
    Error::damage(format!("{rom} gives no reading: {cause}")).with_hint("check its supply and ground")
}

/// The measurements from which a humidity is computed.
#[derive(Clone, Copy)]
struct Air {
    celsius: f64,
    vad: f64,
    vdd: f64,
}

impl Air {
    fn by_hih4000(self) -> f64 {
        self.by_honeywell(0.16, 0.0062)
    }

    fn by_hih5030(self) -> f64 {
        self.by_honeywell(0.1515, 0.00636)
    }

    fn by_htm1735(self) -> f64 {
        38.92 * self.vad - 41.98
    }

    /// Honeywell's formula. `dry` is the output in dry air and `rise` the increase for each percent, both as
    /// fractions of the supply.
    fn by_honeywell(self, dry: f64, rise: f64) -> f64 {
        (self.vad / self.vdd - dry) / rise / (1.0546 - 0.00216 * self.celsius)
    }
}

fn humidity(sensor: &mut Sensor, formula: fn(Air) -> f64) -> Result<f64> {
    let (air, rom) =
        (Air { celsius: temperature(sensor)?, vad: vad(sensor)?, vdd: vdd(sensor)? }, sensor.rom);
    let percent = (formula(air) * 1e4).round() / 1e4;
    if PLAUSIBLE_HUMIDITY.contains(&percent) {
        return Ok(percent);
    }
    let message = format!("{rom} gives no humidity: {} V of {} V would be {percent:.0}%", air.vad, air.vdd);
    Err(Error::damage(message)
        .with_hint("check that the sensor is the one named, and that it is wired to VAD"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::bytes;

    #[test]
    fn the_pages_are_literal() {
        let read =
            |text| Page::parse(&bytes(text)).map(|page| (page.celsius(), page.centivolts(), page.input()));
        assert_eq!(read("09 20 14 AC 00 40 01 00 E6"), Ok((20.125, 172, Input::Vdd)));
        assert_eq!(read("0A E8 13 EF 01 00 00 00 DA"), Ok((19.90625, 495, Input::Vdd)));
        assert!(read("08 B0 13 C5 01 00 00 00 D5").is_err());
        assert_eq!(Page([0, 0xf0, 0xe6, 0, 0, 0, 0, 0]).celsius(), -25.0625);
    }
}
