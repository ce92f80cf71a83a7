//! One row of the table: a reading's latest sample, and its recent past.

use std::collections::VecDeque;
use std::time::Duration;

use crate::line::Instant;
use crate::readings::{Kind, ReadingId, Sample, Site};
use crate::text::printable;
use crate::value::Number;
use crate::{Error, Result};

const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const FAILED: char = '·';
/// Enough for the plot in a wide window.
const MOST_SAMPLES: usize = 256;

pub(super) struct Gauge {
    pub name: String,
    unit: String,
    kind: Kind,
    /// `None` until the first sample.
    latest: Option<Result<String>>,
    last_success: Option<Instant>,
    /// The oldest first. A failure is `None`.
    past: VecDeque<Option<f64>>,
}

impl Gauge {
    pub fn all_of(site: &Site) -> Vec<Self> {
        let readings = site.readings.iter().enumerate();
        readings
            .map(|(index, reading)| Self {
                name: printable(&site.name_of(ReadingId(index))),
                unit: printable(reading.meaning.unit.as_deref().unwrap_or_default()),
                kind: reading.meaning.kind(),
                latest: None,
                last_success: None,
                past: VecDeque::new(),
            })
            .collect()
    }

    pub fn note(&mut self, sample: Sample) {
        if self.past.len() == MOST_SAMPLES {
            self.past.pop_front();
        }
        self.past.push_back(sample.outcome.as_ref().ok().and_then(|found| found.number).map(Number::get));
        if sample.outcome.is_ok() {
            self.last_success = Some(sample.at);
        }
        self.latest = Some(sample.outcome.map(|found| printable(&found.text)));
    }

    /// With its unit. A value that has failed is never shown.
    pub fn value(&self) -> String {
        match &self.latest {
            None => "waiting".to_owned(),
            Some(Ok(text)) => format!("{text} {}", self.unit).trim_end().to_owned(),
            Some(Err(error)) => format!("error {}", error.kind().word()),
        }
    }

    pub fn failure(&self) -> Option<&Error> {
        self.latest.as_ref()?.as_ref().err()
    }

    /// How long ago the last good value was read.
    pub fn age(&self, now: Instant) -> String {
        self.last_success.map_or("-".to_owned(), |at| age(now - at))
    }

    /// The last `width` samples, from the lowest of them to the highest. Text has no plot.
    pub fn plot(&self, width: usize) -> String {
        let shown = self.past.range(self.past.len().saturating_sub(width)..).copied();
        let numbers = shown.clone().flatten();
        let (low, high) = match (self.kind, numbers.clone().reduce(f64::min), numbers.reduce(f64::max)) {
            (Kind::Number | Kind::Register, Some(low), Some(high)) => (low, high),
            (_, Some(_), _) => (0.0, 1.0),
            _ => return String::new(),
        };
        let bar = |number: f64| {
            let height = if high > low { (number - low) / (high - low) } else { 0.4 };
            BARS[(height.clamp(0.0, 1.0) * (BARS.len() - 1) as f64).round() as usize]
        };
        shown.map(|number| number.map_or(FAILED, bar)).collect()
    }
}

fn age(time: Duration) -> String {
    match time.as_secs() {
        seconds @ ..120 => format!("{seconds}s"),
        seconds @ ..7200 => format!("{}m", seconds / 60),
        seconds @ ..172_800 => format!("{}h", seconds / 3600),
        seconds => format!("{}d", seconds / 86_400),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plot(kind: Kind, past: &[Option<f64>], width: usize) -> String {
        let (name, unit, past) = (String::new(), String::new(), past.iter().copied().collect());
        Gauge { name, unit, kind, latest: None, last_success: None, past }.plot(width)
    }

    #[test]
    fn a_plot_spans_what_it_shows_and_marks_failures() {
        assert_eq!(plot(Kind::Number, &[Some(900.0), Some(-7.0), None, Some(-4.0), Some(0.0)], 4), "▁·▄█");
        assert_eq!(plot(Kind::Number, &[Some(5.0); 2], 4), "▄▄");
        assert_eq!(plot(Kind::Bit, &[Some(1.0); 2], 4), "██");
        assert_eq!(plot(Kind::Text, &[None; 2], 4), "");
    }

    #[test]
    fn an_age_takes_the_unit_that_keeps_it_short() {
        assert_eq!(
            [119, 120, 7200, 172_800].map(|seconds| age(Duration::from_secs(seconds))),
            ["119s", "2m", "2h", "2d"]
        );
    }
}
