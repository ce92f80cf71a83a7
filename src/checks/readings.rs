//! Whether a named reading is as its file expects.

use super::finding::Check;
use crate::readings::{Reading, Sample};

pub(crate) fn judge(reading: &Reading, sample: &Sample) -> Check {
    let verdict = match (&sample.outcome, &reading.expect) {
        (Ok(found), Some(expected)) => expected.judge(found, &reading.meaning),
        (Ok(found), None) => Ok(format!("found {}", reading.meaning.show(&found.text))),
        (Err(error), Some(expected)) => Err(error.clone().about(format_args!("expected {expected}"))),
        (Err(error), None) => Err(error.clone()),
    };
    Check { group: reading.bus.clone(), name: reading.name.clone(), outcome: verdict.into() }
}
