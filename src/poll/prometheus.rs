//! The latest samples, in a file that node_exporter's textfile collector reads.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::readings::{Observation, Reading, ReadingId, Sample};
use crate::text::file;
use crate::{Error, Result};

/// A series' further labels, and its value.
type Series = (String, f64);

#[derive(Debug, Default)]
struct Latest {
    /// `None` after a failure, so that no old value passes for a new one.
    values: Option<Vec<Series>>,
    seconds: f64,
    failures: u64,
}

pub(crate) struct MetricsFile<'a> {
    path: PathBuf,
    readings: &'a [Reading],
    latest: BTreeMap<ReadingId, Latest>,
    /// Whether the last run's file stays until every reading has been tried.
    whole_sets_only: bool,
    failure: Option<Error>,
}

impl<'a> MetricsFile<'a> {
    /// For a run that ends by itself, as from cron: a scrape sees the last run's set or this one's.
    pub fn of_whole_sets(path: &Path, readings: &'a [Reading]) -> Result<Self> {
        file::check_replaceable(path)?;
        Ok(Self {
            path: path.to_owned(),
            readings,
            latest: BTreeMap::new(),
            whole_sets_only: true,
            failure: None,
        })
    }

    /// For a service. It starts empty, because an earlier run's values may be of any age.
    pub fn live(path: &Path, readings: &'a [Reading]) -> Result<Self> {
        let mut metrics = Self { whole_sets_only: false, ..Self::of_whole_sets(path, readings)? };
        metrics.publish();
        Ok(metrics)
    }

    pub fn note(&mut self, sample: &Sample) {
        let latest = self.latest.entry(sample.reading).or_default();
        latest.values =
            sample.outcome.as_ref().ok().map(|found| series_of(found, &self.readings[sample.reading.0]));
        latest.seconds = sample.at.timestamp().as_millisecond() as f64 / 1e3;
        latest.failures += u64::from(sample.outcome.is_err());
    }

    /// A failure is logged when it begins, and takes the old file away so that nobody trusts it.
    pub fn publish(&mut self) {
        if self.whole_sets_only && self.latest.len() < self.readings.len() {
            return;
        }
        let failure = file::replace(&self.path, &self.render()).err();
        match (&failure, &self.failure) {
            (Some(error), None) => log::error!("{error}; there are no metrics until it can be written again"),
            (None, Some(_)) => log::warn!("{} is being written again", self.path.display()),
            _ => {}
        }
        if failure.is_some() {
            let _ = file::remove(&self.path);
        }
        self.failure = failure;
    }

    /// Fails if the file is not up to date.
    pub fn check(self) -> Result<()> {
        self.failure.map_or(Ok(()), Err)
    }

    fn render(&self) -> String {
        fn only(value: f64) -> Vec<Series> {
            vec![(String::new(), value)]
        }
        let up = |latest: &Latest| only(latest.values.is_some().into());
        let values = |latest: &Latest| latest.values.clone().unwrap_or_default();
        let time = |latest: &Latest| only(latest.seconds);
        let failures = |latest: &Latest| only(latest.failures as f64);
        [
            self.family("multidrop_up", "gauge", "Whether the last attempt succeeded.", up),
            self.family(
                "multidrop_value",
                "gauge",
                "What the last attempt read; absent if it failed.",
                values,
            ),
            self.family(
                "multidrop_last_attempt_timestamp_seconds",
                "gauge",
                "When the last attempt was made.",
                time,
            ),
            self.family("multidrop_failures_total", "counter", "Attempts that failed.", failures),
        ]
        .concat()
    }

    fn family(&self, name: &str, kind: &str, help: &str, series: fn(&Latest) -> Vec<Series>) -> String {
        let mut text = format!("# HELP {name} {help}\n# TYPE {name} {kind}\n");
        for (id, latest) in &self.latest {
            let reading = &self.readings[id.0];
            let labels = format!("bus=\"{}\",reading=\"{}\"", escape(&reading.bus), escape(&reading.name));
            for (more, value) in series(latest) {
                text += &format!("{name}{{{labels}{more}}} {value}\n");
            }
        }
        text
    }
}

fn series_of(found: &Observation, reading: &Reading) -> Vec<Series> {
    if reading.meaning.is_typed() && !reading.is_bare_thermometer {
        return found
            .number
            .map(|number| (",field=\"value\"".to_owned(), number.get()))
            .into_iter()
            .collect();
    }
    let mut series = Vec::new();
    for (field, value) in
        found.report.json().iter().filter(|(field, _)| !matches!(*field, "unit" | "celsius"))
    {
        match value {
            Value::Array(items) => series.extend(items.iter().enumerate().filter_map(|(index, item)| {
                Some((format!(",field=\"{field}\",index=\"{index}\""), number(item)?))
            })),
            single => series.extend(number(single).map(|value| (format!(",field=\"{field}\""), value))),
        }
    }
    series
}

fn number(value: &Value) -> Option<f64> {
    match value.as_str() {
        Some("on" | "high") => Some(1.0),
        Some("off" | "low") => Some(0.0),
        _ => value.as_f64().or(value.as_bool().map(f64::from)),
    }
}

/// The format has no escape for most control characters. Each becomes U+FFFD and its number, as does
/// U+FFFD itself, so that no two names give the same label.
fn escape(label: &str) -> String {
    let escaped = label.chars().map(|c| match c {
        '\\' | '"' | '\n' => c.escape_default().to_string(),
        _ if c.is_control() || c == char::REPLACEMENT_CHARACTER => format!("\u{fffd}{:04x}", u32::from(c)),
        _ => c.to_string(),
    });
    escaped.collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn names_stay_inside_their_quotes_and_apart() {
        assert_eq!(escape("a\"b\\\n°"), "a\\\"b\\\\\\n°");
        let names = ["a\u{1}", "a\u{2}", "a\u{fffd}", "a\u{fffd}0001", "a\\u{1}", "a\t", "a\\t"];
        assert_eq!(BTreeSet::from(names.map(escape)).len(), names.len());
    }
}
