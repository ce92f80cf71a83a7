//! The board in Prometheus's text format.

use std::fmt::Write;
use std::sync::Arc;

use litemap::LiteMap;
use serde_json::Value;

use super::row_queue::RowQueue;
use crate::line::Instant;
use crate::order::map_of;
use crate::poll::{Board, Entry};
use crate::readings::{Observation, Reading};

/// A series' further labels, and its value.
type Series = (String, f64);

struct Family {
    name: &'static str,
    help: &'static str,
    series: fn(&Entry) -> Vec<Series>,
}

const FAMILIES: [Family; 7] = [
    Family {
        name: "multidrop_up",
        help: "Whether the last attempt succeeded.",
        series: |entry| only(entry.latest.as_ref().map(|latest| latest.as_polled().outcome.is_ok().into())),
    },
    Family {
        name: "multidrop_value",
        help: "What the last attempt read; absent if it failed.",
        series: |entry| {
            let latest = entry.latest.as_ref().map(|latest| latest.as_polled());
            let found = latest.as_ref().and_then(|latest| latest.outcome.as_ref().ok());
            found.map(|found| series_of(found, &entry.reading)).unwrap_or_default()
        },
    },
    Family {
        name: "multidrop_last_attempt_timestamp_seconds",
        help: "When the last attempt was made.",
        series: |entry| only(entry.latest.as_ref().map(|latest| seconds(latest.at))),
    },
    Family {
        name: "multidrop_failures_total",
        help: "Attempts that failed.",
        series: |entry| only(entry.latest.as_ref().map(|_| entry.failures as f64)),
    },
    Family {
        name: "multidrop_retried_total",
        help: "Attempts whose exchange had to be repeated.",
        series: |entry| only(entry.latest.as_ref().map(|_| entry.retried as f64)),
    },
    Family {
        name: "multidrop_deadline_timestamp_seconds",
        help: "When the value is due to return to its safe one.",
        series: |entry| only(entry.countdown.as_ref().map(|countdown| seconds(countdown.due()))),
    },
    Family {
        name: "multidrop_return_failed",
        help: "Whether the return to a safe value is failing.",
        series: |entry| {
            let applies = entry.reading.safe.is_some() || entry.countdown.is_some();
            only(applies.then(|| entry.failed_return.is_some().into()))
        },
    },
];

#[derive(Clone)]
pub(crate) struct Metrics {
    pub(super) board: Arc<Board>,
    rows: Arc<RowQueue>,
    /// What each counter starts from.
    earlier: LiteMap<String, f64>,
}

impl Metrics {
    pub fn new(board: &Arc<Board>, rows: &Arc<RowQueue>) -> Self {
        Self { board: Arc::clone(board), rows: Arc::clone(rows), earlier: LiteMap::new() }
    }

    /// Goes on from the counters in what an earlier run has rendered.
    pub(super) fn count_on_from(&mut self, text: &str) {
        let counter = |line: &str| {
            let (series, value) = line.rsplit_once(' ')?;
            let value = value.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0)?;
            is_counter(series.split('{').next()?).then(|| (series.to_owned(), value))
        };
        self.earlier = map_of(text.lines().filter_map(counter));
    }

    pub fn render(&self) -> String {
        let (entries, mut text) = (self.board.entries(), String::new());
        let labels: Vec<String> = entries.iter().map(|entry| labels_of(&entry.reading)).collect();
        for Family { name, help, series } in FAMILIES {
            describe(&mut text, name, help);
            for (entry, labels) in entries.iter().zip(&labels) {
                for (more, value) in series(entry) {
                    self.write(&mut text, &format!("{name}{{{labels}{more}}}"), value);
                }
            }
        }
        let name = "multidrop_rows_dropped_total";
        describe(&mut text, name, "Rows that were dropped because nothing read them.");
        if self.rows.dropped() > 0 || self.earlier.contains_key(name) {
            self.write(&mut text, name, self.rows.dropped() as f64);
        }
        text
    }

    fn write(&self, text: &mut String, series: &str, value: f64) {
        let _ =
            writeln!(text, "{series} {}", self.earlier.get(series).map_or(value, |earlier| earlier + value));
    }
}

fn labels_of(reading: &Reading) -> String {
    format!("bus=\"{}\",reading=\"{}\"", escape(&reading.bus), escape(&reading.name))
}

fn is_counter(name: &str) -> bool {
    name.ends_with("_total")
}

fn describe(text: &mut String, name: &str, help: &str) {
    let kind = if is_counter(name) { "counter" } else { "gauge" };
    let _ = writeln!(text, "# HELP {name} {help}\n# TYPE {name} {kind}");
}

fn only(value: Option<f64>) -> Vec<Series> {
    value.map(|value| (String::new(), value)).into_iter().collect()
}

fn seconds(at: Instant) -> f64 {
    at.timestamp().as_millisecond() as f64 / 1e3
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
