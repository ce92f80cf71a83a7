//! Finding a reading by `READING` or `BUS.READING`.

use std::sync::Arc;

use super::reading::Reading;
use crate::order::Order;
use crate::text::join;
use crate::{Error, Result};

/// How many names an error lists.
const MOST_LISTED: usize = 20;

fn qualified(reading: &Reading) -> String {
    format!("{}.{}", reading.bus, reading.name)
}

fn answers_to(reading: &Reading, name: &str) -> bool {
    let after_bus = name.strip_prefix(&reading.bus).and_then(|rest| rest.strip_prefix('.'));
    reading.name == name || after_bus == Some(&reading.name)
}

/// The shortest name that stands for this reading alone.
pub(crate) fn shortest(readings: &[Arc<Reading>], reading: &Reading) -> String {
    let is_unique = readings.iter().filter(|other| answers_to(other, &reading.name)).count() == 1;
    if is_unique { reading.name.clone() } else { qualified(reading) }
}

pub(super) fn find(readings: &[Arc<Reading>], name: &str) -> Result<Arc<Reading>> {
    let found: Vec<&Arc<Reading>> = readings.iter().filter(|reading| answers_to(reading, name)).collect();
    match found[..] {
        [reading] => Ok(Arc::clone(reading)),
        [] => Err(unknown(readings, name)),
        _ => {
            let names = join(found.iter().map(|reading| qualified(reading)), " or ");
            Err(Error::request(format!("more than one reading is called {name}"))
                .with_hint(format!("write {names}")))
        }
    }
}

fn unknown(readings: &[Arc<Reading>], name: &str) -> Error {
    let distance =
        |reading: &Reading| strsim::damerau_levenshtein(&reading.name.to_lowercase(), &name.to_lowercase());
    let mut nearest: Vec<_> = readings.iter().map(|reading| (distance(reading), reading)).collect();
    nearest.order_by_key(|&(distance, _)| distance);
    let names = join(nearest.iter().take(MOST_LISTED).map(|(_, reading)| shortest(readings, reading)), ", ");
    let which = if readings.len() > MOST_LISTED { "nearest names" } else { "names" };
    Error::request(format!("no reading is called {name}")).with_hint(format!("the {which} are: {names}"))
}
