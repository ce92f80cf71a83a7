//! Things that happen to a 1-Wire bus from outside.

use super::bus::Bus;
use crate::line::Instant;
use crate::onewire::Rom;
use crate::text::duration;
use crate::text::fields::{self, Fields};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Attach(Rom),
    Detach(Rom),
    /// A contact pulls a switch's pin low.
    Close(Rom),
    Open(Rom),
    Short,
    /// The cable is parted next to the adapter.
    Cut,
    /// Ends a short or a cut.
    Repair,
    PowerLoss,
}

impl Event {
    pub(super) fn read(fields: &mut Fields, bus: &Bus) -> Result<(Instant, Self)> {
        let at = Instant::ZERO + fields.required("at", duration::parse)?;
        let what = fields.required("what", fields::text)?;
        let mut id = || {
            fields.required("id", |text| {
                let rom = text.parse()?;
                if bus.devices.iter().any(|device| device.rom == rom) {
                    Ok(rom)
                } else {
                    Err(Error::request(format!("no [[device]] has the id {rom}")))
                }
            })
        };
        let event =
            match what.trim().to_ascii_lowercase().as_str() {
                "attach" => Self::Attach(id()?),
                "detach" => Self::Detach(id()?),
                "close" => Self::Close(id()?),
                "open" => Self::Open(id()?),
                "short" => Self::Short,
                "cut" => Self::Cut,
                "repair" => Self::Repair,
                "power-loss" => Self::PowerLoss,
                _ => return Err(fields.blame(
                    "what",
                    Error::request(format!(
                        "`{what}` is not one of: attach, detach, close, open, short, cut, repair, power-loss"
                    )),
                )),
            };
        Ok((at, event))
    }
}
