//! ISR readings: one read each.

use super::driver::Asker;
use crate::error::warn_of_harm;
use crate::isr::{Address, Master, Payload};
use crate::readings::meaning::{Answer, View};
use crate::readings::reading::{BareThermometers, Source};
use crate::readings::typing::Typing;
use crate::report::{Doubt, Report};
use crate::text::fields::Fields;
use crate::text::number;
use crate::{Error, ErrorKind, Result};

impl Asker for Master {
    type Question = Address;

    fn question(fields: &mut Fields, _: BareThermometers) -> Result<(Address, Source)> {
        let unit: Address = fields.required("device", number::address)?;
        let typing = Typing::read(fields, None, Some(size_of::<Payload>()))?;
        let view = typing.or(fields.has("labels").then_some(Typing::BYTE)).map_or(View::Whole, View::Typed);
        Ok((unit, Source::new(u8::from(unit), view)))
    }

    fn is_same_request(one: &Address, other: &Address) -> bool {
        one == other
    }

    fn ask(&mut self, &unit: &Address) -> Result<Answer> {
        read_isr(self, unit).map(Answer::Data)
    }
}

/// A single read, in which "not ready" is a failure.
pub(crate) fn read_isr(master: &mut Master, unit: Address) -> Result<Report> {
    let reading = master.read(unit)?;
    match (reading.data, reading.spoiled) {
        (Some(data), _) => {
            if reading.gap {
                warn_of_harm(format_args!("an earlier reading from unit {unit} may have been missed"));
            }
            Ok(Report::bytes(&data).with_doubt(Doubt::Gap, reading.gap))
        }
        (None, true) => Err(lost(unit)),
        (None, false) => Err(Error::new(
            ErrorKind::NotReady,
            format!("unit {unit} is not ready: it has nothing to report"),
        )),
    }
}

fn lost(unit: Address) -> Error {
    Error::new(ErrorKind::Unknown, format!("a reading from unit {unit} was damaged, and it has no other"))
        .with_hint("a unit cannot be asked for a reading again; check the wiring")
}
