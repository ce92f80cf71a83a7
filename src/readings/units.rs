//! A reading's `unit`. A number is never shown with a unit that it is not in.

use super::meaning::View;
use crate::text::fields::Fields;
use crate::text::join;
use crate::value::{Scale, Unit};
use crate::{Error, Result};

const CALIBRATE: &str = "leave out scale and offset, and correct the sensor with `calibrate`";

/// What a chip that measures in `native` gives, after the keys `scale`, `offset` and `unit`. A known unit
/// brings its own conversion, unless the file has one.
pub(super) fn read_measure(fields: &mut Fields, native: Option<Unit>) -> Result<View> {
    let given = (fields.optional("scale", str::parse)?, fields.optional("offset", str::parse)?);
    let wanted = fields.optional("unit", |text| Ok(native.and_then(|native| native.kin_called(text))))?;
    let scale = match (wanted.flatten(), given) {
        (Some(unit), (None, None)) => unit.conversion(),
        _ => Scale::new(given.0, given.1).map_err(|error| fields.blame("scale", error))?,
    };
    Ok(View::Measure { scale, native })
}

/// The unit to show. One that the value is not in is left out, with a warning.
pub(super) fn read_unit(fields: &mut Fields, view: View) -> Result<Option<String>> {
    let written = fields.optional("unit", |text| Ok(text.trim().to_owned()))?;
    let unit = match (written, view) {
        (None, View::Measure { native: Some(native), .. }) if !fields.has("scale") => {
            native.symbol.to_owned()
        }
        (Some(unit), _) if !unit.is_empty() => unit,
        _ => return Ok(None),
    };
    let warn = |flaw: String| log::warn!("{}", fields.blame_any(&["unit", "offset"], Error::request(flaw)));
    let flaw = match view {
        View::Typed(_) | View::Register => return Ok(Some(unit)),
        View::Measure { native: None, .. } => return Ok(Some(unit)),
        View::Measure { scale, native: Some(native) } => match native.kin_called(&unit) {
            Some(known) if known.is_given_by(scale) => return Ok(Some(unit)),
            Some(_) => {
                format!("this scale and offset do not turn {} into {unit}; {CALIBRATE}", native.symbol)
            }
            None => {
                // A voltage may stand for anything, but a corrected temperature is still one.
                if scale == Scale::NONE || native == Unit::CELSIUS && native.is_given_by(scale) {
                    let known = join(native.kin().map(|unit| unit.symbol), ", ");
                    warn(format!(
                        "the number is in {}, and is not converted to {unit}; use one of: {known}",
                        native.symbol
                    ));
                }
                return Ok(Some(unit));
            }
        },
        View::Whole => {
            "the reading is bytes or words, not a number; say what its data holds, such as as = \"i16le\""
                .to_owned()
        }
        View::Switch | View::Latch | View::Pin | View::Activity | View::Presence => {
            "the reading is a state, not a number; remove the unit".to_owned()
        }
    };
    warn(format!("{unit} is not shown, because {flaw}"));
    Ok(None)
}
