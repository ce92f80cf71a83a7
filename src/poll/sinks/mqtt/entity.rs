//! The kind of Home Assistant entity that a reading becomes, and its classes and unit.
//!
//! Home Assistant drops an entity whose class does not fit, and says so only in its own log. So such a class
//! is left out here, with a warning.

use crate::readings::{Kind, Reading, StateClass, is_rate};
use crate::value::Unit;

/// The classes of Home Assistant 2026.12 for numbers, with the units that it takes for them.
const QUANTITIES: &[(&str, &str)] = &[
    ("absolute_humidity", "g/m³,mg/m³"),
    ("apparent_power", "VA,kVA,mVA"),
    ("aqi ph", ""),
    ("area", "ac,cm²,ft²,ha,in²,km²,mi²,mm²,m²,yd²"),
    ("atmospheric_pressure pressure", "Pa,atm,bar,cbar,hPa,inHg,inH₂O,kPa,mPa,mbar,mmHg,psi"),
    ("battery humidity moisture power_factor", "%"),
    ("blood_glucose_concentration", "mg/dL,mmol/L"),
    ("carbon_dioxide", "ppm"),
    ("carbon_monoxide", "mg/m³,ppb,ppm,μg/m³"),
    ("conductivity", "S/cm,mS/cm,μS/cm"),
    ("current", "A,mA,μA"),
    ("data_rate", "B/s,GB/s,Gbit/s,GiB/s,KiB/s,MB/s,Mbit/s,MiB/s,bit/s,kB/s,kbit/s"),
    ("data_size", "B,EB,EiB,GB,Gbit,GiB,KiB,MB,Mbit,MiB,PB,PiB,TB,TiB,YB,YiB,ZB,ZiB,bit,kB,kbit"),
    ("distance", "cm,ft,in,km,m,mi,mm,nmi,yd"),
    ("duration", "d,h,min,ms,s,μs"),
    ("energy energy_storage", "GJ,GWh,Gcal,J,MJ,MWh,Mcal,TWh,Wh,cal,kJ,kWh,kcal,mWh,thm"),
    ("energy_distance", "Wh/km,kWh/100km,km/kWh,mi/kWh"),
    ("frequency", "GHz,Hz,MHz,kHz,mHz"),
    ("gas", "CCF,L,MCF,ft³,m³"),
    ("illuminance", "lx"),
    ("irradiance", "BTU/(h⋅ft²),W/m²"),
    ("nitrogen_dioxide ozone", "ppb,ppm,μg/m³"),
    ("nitrogen_monoxide sulphur_dioxide", "ppb,μg/m³"),
    ("nitrous_oxide pm1 pm10 pm25 pm4", "μg/m³"),
    ("power", "GW,MW,TW,W,kW,mW"),
    ("precipitation", "cm,in,mm"),
    ("precipitation_intensity", "in/d,in/h,mm/d,mm/h"),
    ("radon", "Bq/m³,pCi/L"),
    ("reactive_energy", "kvarh,varh"),
    ("reactive_power", "kvar,mvar,var"),
    ("signal_strength", "dB,dBm"),
    ("sound_pressure", "dB,dBA"),
    ("speed", "Beaufort,ft/s,in/d,in/h,in/s,km/h,kn,m/min,m/s,mm/d,mm/h,mm/s,mph"),
    ("temperature temperature_delta", "K,°C,°F"),
    ("volatile_organic_compounds", "mg/m³,μg/m³"),
    ("volatile_organic_compounds_parts", "ppb,ppm"),
    ("voltage", "MV,V,kV,mV,μV"),
    ("volume volume_storage", "CCF,L,MCF,fl. oz.,ft³,gal,mL,m³"),
    ("volume_flow_rate", "L/h,L/min,L/s,ft³/min,gal/d,gal/h,gal/min,mL/s,m³/h,m³/min,m³/s"),
    ("water", "CCF,L,MCF,ft³,gal,m³"),
    ("weight", "g,kg,lb,mg,oz,st,μg"),
    ("wind_direction", "°"),
    ("wind_speed", "Beaufort,ft/s,in/s,km/h,kn,m/min,m/s,mm/s,mph"),
];
/// A class of numbers whose unit is any currency.
const MONEY: &str = "monetary";
const OF_WORDS: &str = "date enum timestamp uptime";
const OF_EVENTS: &str = "button doorbell motion";
const OF_SWITCHES: &str = "outlet switch";
const OF_BITS: &str = "battery battery_charging carbon_monoxide cold connectivity door garage_door gas glass_break \
    heat light lock moisture motion moving occupancy opening plug power presence problem running safety smoke \
    sound tamper update vibration window";

/// The words that Home Assistant's classes have for off and for on, each with the class that they imply if only one does.
const STATES: [([&str; 2], Option<&str>); 8] = [
    (["closed", "open"], Some("opening")),
    (["dry", "wet"], Some("moisture")),
    (["absent", "present"], Some("connectivity")),
    (["disconnected", "connected"], None),
    (["locked", "unlocked"], None),
    (["clear", "detected"], None),
    (["stopped", "running"], None),
    (["ok", "problem"], None),
];

/// The words of a bit that Home Assistant must take for off and for on. It goes by what they mean, whichever of them
/// is 0. A switch goes only by `on` and `off` themselves, since a closed valve is off but a closed contact is on.
pub(crate) fn off_and_on(reading: &Reading) -> [String; 2] {
    let [zero, one] = [false, true].map(|bit| reading.meaning.word_for(bit.into()));
    let is_reversed =
        |([off, on], _): &([&str; 2], _)| zero.eq_ignore_ascii_case(on) || one.eq_ignore_ascii_case(off);
    if reading.meaning.is_on_at_zero() || !reading.writable && STATES.iter().any(is_reversed) {
        [one, zero]
    } else {
        [zero, one]
    }
}

#[derive(Debug, Default)]
pub(crate) struct Classes<'a> {
    pub unit: Option<&'a str>,
    pub device: Option<&'a str>,
    pub state: Option<StateClass>,
    /// Why a class that the file gives is not among these.
    pub flaws: Vec<String>,
}

impl<'a> Classes<'a> {
    pub fn of(reading: &'a Reading) -> Self {
        let component = Component::of(reading);
        let mut classes = Self { unit: unit(reading).filter(|_| component.is_numeric()), ..Self::default() };
        if let Some(class) = reading.device_class.as_deref() {
            match check_count(class, reading)
                .and_then(|()| check_device_class(class, component, classes.unit))
            {
                Ok(()) => classes.device = Some(class),
                Err(why) => classes.flaws.push(format!("device-class {class} is left out, because {why}")),
            }
        }
        if let Some(class) = reading.state_class {
            match check_state_class(class, component, classes.unit) {
                Ok(()) => classes.state = Some(class),
                Err(why) => classes.flaws.push(format!("its state-class is left out, because {why}")),
            }
        }
        classes.device = classes.device.or_else(|| classes.usual_device_class(reading, component));
        if component == Component::Sensor && reading.meaning.kind() == Kind::Number {
            let mut usual = classes.usual_state_class().filter(|_| classes.state.is_none());
            if usual == Some(StateClass::TotalIncreasing) && !reading.meaning.rises_from_zero() {
                usual = None;
                classes.flaws.push("it gets no state-class, because after a restart of its device Home Assistant would book its whole offset as use".to_owned());
            }
            classes.state = classes.state.or(usual);
        }
        classes
    }

    fn usual_device_class(&self, reading: &Reading, component: Component) -> Option<&'static str> {
        if component == Component::BinarySensor {
            let [off, on] = off_and_on(reading).map(|word| word.to_lowercase());
            // A class makes Home Assistant show its own words for the two states.
            return STATES.iter().find(|(words, _)| *words == [&*off, &*on]).and_then(|&(_, class)| class);
        }
        if matches!(self.state, Some(StateClass::Total | StateClass::TotalIncreasing)) {
            return matches!(self.unit?, "Wh" | "kWh" | "MWh").then_some("energy");
        }
        Some(match self.unit? {
            "°C" | "°F" => "temperature",
            "V" | "mV" => "voltage",
            "A" | "mA" => "current",
            "W" | "kW" => "power",
            "Hz" => "frequency",
            "Pa" | "hPa" | "kPa" | "bar" | "mbar" => "pressure",
            "lx" => "illuminance",
            _ => return None,
        })
    }

    fn usual_state_class(&self) -> Option<StateClass> {
        match self.device {
            Some("energy" | "gas" | "reactive_energy" | "volume" | "water") => {
                Some(StateClass::TotalIncreasing)
            }
            Some(MONEY) => Some(StateClass::Total),
            Some("wind_direction") => self.unit.map(|_| StateClass::MeasurementAngle),
            _ => Some(StateClass::Measurement),
        }
    }
}

/// The unit to publish. Home Assistant knows no `%RH`, so a humidity gets `%`.
fn unit(reading: &Reading) -> Option<&str> {
    let unit = reading.meaning.unit.as_deref()?;
    let is_humidity = reading.device_class.as_deref() == Some("humidity");
    Some(
        Unit::PERCENT
            .same_dimension_named(unit)
            .filter(|_| is_humidity)
            .map_or(unit, |percent| percent.symbol),
    )
}

fn check_count(class: &str, reading: &Reading) -> Result<(), String> {
    if reading.meaning.is_count() && units_of(class).is_some_and(|units| units.split(',').any(is_rate)) {
        return Err("it is for a rate, and this is a count".to_owned());
    }
    Ok(())
}

/// The units that Home Assistant takes for a class of numbers, with commas between them.
fn units_of(class: &str) -> Option<&'static str> {
    let is_named = |(classes, _): &&(&str, &str)| classes.split(' ').any(|known| known == class);
    QUANTITIES.iter().find(is_named).map(|&(_, units)| units)
}

fn check_device_class(class: &str, component: Component, unit: Option<&str>) -> Result<(), String> {
    let known = match component {
        Component::BinarySensor => OF_BITS,
        Component::Switch => OF_SWITCHES,
        Component::WordSensor => OF_WORDS,
        Component::Event => OF_EVENTS,
        Component::Select | Component::Text => return Err(format!("a {} has none", component.word())),
        Component::Sensor | Component::Number if class == MONEY => return Ok(()),
        Component::Sensor | Component::Number => {
            return check_unit(unit, units_of(class).ok_or("Home Assistant has no such class for a number")?);
        }
    };
    if known.split(' ').any(|known| known == class) {
        return Ok(());
    }
    Err(format!("this {} takes only one of: {}", component.word(), known.replace(' ', ", ")))
}

fn check_unit(unit: Option<&str>, units: &str) -> Result<(), String> {
    // Home Assistant accepts the micro sign in place of the Greek letter.
    match unit.map(|unit| unit.replace('\u{b5}', "\u{3bc}")) {
        Some(_) if units.is_empty() => Err("it goes with no unit".to_owned()),
        Some(unit) if units.split(',').all(|known| known != unit) => {
            Err(format!("its unit must be one of: {}", units.replace(',', ", ")))
        }
        _ => Ok(()),
    }
}

fn check_state_class(
    class: StateClass,
    component: Component,
    unit: Option<&str>,
) -> Result<(), &'static str> {
    if component != Component::Sensor {
        Err("only a number that is not writable and has no labels can have one")
    } else if class == StateClass::MeasurementAngle && unit != Some("°") {
        Err("an angle's unit must be °")
    } else {
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Component {
    BinarySensor,
    Switch,
    /// One that shows a number.
    Sensor,
    /// A sensor that shows a label or text.
    WordSensor,
    Number,
    Select,
    Text,
    Event,
}

impl Component {
    pub fn of(reading: &Reading) -> Self {
        let has_labels = !reading.meaning.labels.is_empty();
        // A writable reading is still a sensor if its `min` and `max` leave no value to offer.
        match (reading.meaning.kind(), reading.writable) {
            _ if reading.is_events() => Self::Event,
            (Kind::Bit, false) => Self::BinarySensor,
            (Kind::Bit, true) => Self::Switch,
            (Kind::Text, false) => Self::WordSensor,
            (Kind::Text, true) => Self::Text,
            _ if !choices(reading).is_empty() => Self::Select,
            _ if has_labels => Self::WordSensor,
            (_, true) if reading.range().is_some() => Self::Number,
            _ => Self::Sensor,
        }
    }

    pub fn takes_commands(self) -> bool {
        matches!(self, Self::Switch | Self::Number | Self::Select | Self::Text)
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Sensor | Self::Number)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::BinarySensor => "binary_sensor",
            Self::Switch => "switch",
            Self::Sensor | Self::WordSensor => "sensor",
            Self::Number => "number",
            Self::Select => "select",
            Self::Text => "text",
            Self::Event => "event",
        }
    }
}

/// The labels that `min`, `max` and the type allow.
pub(crate) fn choices(reading: &Reading) -> Vec<&str> {
    reading.meaning.labels.iter().map(String::as_str).filter(|label| reading.setting(label).is_ok()).collect()
}
