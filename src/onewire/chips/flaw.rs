//! Why a thermometer gives no temperature, and what to do about it.

use std::fmt;

use crate::Error;
use crate::onewire::rom::Rom;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) enum Flaw {
    NotConverted,
    TooWeak,
    OutOfRange,
    LosesPower,
    NeverBusy,
    NeverBusySincePowerOn,
    StaysBusy,
    Thermocouple(Lead),
}

/// What is wrong with a thermocouple's leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::onewire) enum Lead {
    Open,
    ToGround,
    ToSupply,
    Unknown,
}

impl Flaw {
    pub fn is_lack_of_power(self) -> bool {
        matches!(self, Self::LosesPower | Self::TooWeak)
    }

    pub fn error(self, rom: Rom) -> Error {
        let cure = match self {
            Self::Thermocouple(_) => "check the thermocouple's leads",
            Self::NeverBusy | Self::NeverBusySincePowerOn => {
                "an emulated chip never looks busy, nor may one whose VDD pin is open; to accept it, give \
                 --never-busy, or never-busy = true on its reading\n\
                 for any other chip, check its supply and ground"
            }
            Self::StaysBusy => "check its supply and the pull-up, or replace it",
            _ => "check its supply and ground; on parasite power, try a shorter cable or wire its VDD pin",
        };
        Error::damage(format!("{rom} gives no temperature: {self}")).with_hint(cure)
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NotConverted => "it still shows its power-on value",
            Self::TooWeak => "its conversion failed for lack of power (it gives 127.94)",
            Self::OutOfRange => "it gives a value outside -55 to 125",
            Self::LosesPower => "it loses power when it converts, and shows its power-on value",
            Self::NeverBusy => "it does not show that it converts, so its value may be an old one",
            Self::NeverBusySincePowerOn => "it does not show that it converts, and has its power-on value",
            Self::StaysBusy => "it is still busy long after it should be done, so its value is an old one",
            Self::Thermocouple(Lead::Open) => "its thermocouple is open",
            Self::Thermocouple(Lead::ToGround) => "its thermocouple is shorted to ground",
            Self::Thermocouple(Lead::ToSupply) => "its thermocouple is shorted to the supply",
            Self::Thermocouple(Lead::Unknown) => "its thermocouple has a fault",
        })
    }
}
