//! The board in Prometheus's text format, and the file that `--prometheus` keeps for node_exporter's textfile
//! collector.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;

use serde_json::Value;

use super::row_queue::RowQueue;
use crate::line::Instant;
use crate::os::file;
use crate::os::threads::spawn;
use crate::poll::agenda::Mode;
use crate::poll::board::{Board, Entry, Listener, Update};
use crate::readings::{Observation, Reading};
use crate::{Error, Result};

/// The extra labels of a series, and its value.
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
            let latest = entry
                .latest
                .as_ref()
                .filter(|_| !entry.is_outdated && !entry.reading.is_events())
                .map(|latest| latest.as_polled());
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

/// This is left out, even its description, until a count has restarted.
const RESTARTS: Family = Family {
    name: "multidrop_count_restarts",
    help: "How often a chip's count has fallen back to zero since the host started.",
    series: |entry| {
        let found = entry.latest.as_ref().and_then(|latest| latest.outcome.as_ref().ok());
        only(found.and_then(|found| found.report.restarts()).map(|count| count as f64))
    },
};

/// These are left out, even their descriptions, unless the file has a reading of events.
const EVENT_FAMILIES: [Family; 3] = [
    Family {
        name: "multidrop_events_total",
        help: "Events that a device has reported.",
        series: |entry| only(entry.reading.is_events().then_some(entry.events as f64)),
    },
    Family {
        name: "multidrop_events_lost_total",
        help: "Times that an event may have been lost, on the wire or in a queue.",
        series: |entry| only(entry.reading.is_events().then(|| entry.losses.get() as f64)),
    },
    Family {
        name: "multidrop_last_event_timestamp_seconds",
        help: "When the last event came.",
        series: |entry| only(entry.last_event.as_ref().map(|event| seconds(event.at))),
    },
];

#[derive(Clone)]
pub(crate) struct Metrics {
    pub(super) board: Arc<Board>,
    rows: Arc<RowQueue>,
    /// What each counter starts from.
    earlier: BTreeMap<String, f64>,
}

impl Metrics {
    pub fn new(board: &Arc<Board>, rows: &Arc<RowQueue>) -> Self {
        Self { board: Arc::clone(board), rows: Arc::clone(rows), earlier: BTreeMap::new() }
    }

    /// Starts the counters from their values in `text`, which an earlier run rendered.
    fn continue_from(&mut self, text: &str) {
        let counter = |line: &str| {
            let (series, value) = line.rsplit_once(' ')?;
            let value = value.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0)?;
            is_counter(series.split('{').next()?).then(|| (series.to_owned(), value))
        };
        self.earlier = text.lines().filter_map(counter).collect();
    }

    pub fn render(&self) -> String {
        let (entries, mut text) = (self.board.entries(), String::new());
        let labels: Vec<String> = entries.iter().map(|entry| labels_of(&entry.reading)).collect();
        let has_events = entries.iter().any(|entry| entry.reading.is_events());
        let has_restarts = entries.iter().any(|entry| !(RESTARTS.series)(entry).is_empty());
        let families = FAMILIES
            .into_iter()
            .chain(has_restarts.then_some(RESTARTS))
            .chain(EVENT_FAMILIES.into_iter().filter(|_| has_events));
        for Family { name, help, series } in families {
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
    let by_meaning = |number: f64| if reading.meaning.is_on_at_zero() { 1.0 - number } else { number };
    if reading.meaning.is_typed() && !reading.is_bare_thermometer {
        return found
            .number
            .map(|number| (",field=\"value\"".to_owned(), by_meaning(number.get())))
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

/// Escapes a label. The format has no escape for most control characters, so each becomes U+FFFD followed by
/// its number. So does U+FFFD itself, so that no two names give the same label.
fn escape(label: &str) -> String {
    let escaped = label.chars().map(|c| match c {
        '\\' | '"' | '\n' => c.escape_default().to_string(),
        _ if c.is_control() || c == char::REPLACEMENT_CHARACTER => format!("\u{fffd}{:04x}", u32::from(c)),
        _ => c.to_string(),
    });
    escaped.collect()
}

/// Room for the counters of the largest file of readings.
const LARGEST_FILE: usize = 16 * 1024 * 1024;

/// Wakes the thread that writes the file after each update. That thread ends once this is dropped.
struct Waker(SyncSender<()>);

impl Listener for Waker {
    fn hear(&mut self, _: &Update) {
        let _ = self.0.try_send(());
    }
}

pub(crate) struct MetricsFile {
    path: PathBuf,
    metrics: Metrics,
    /// Whether the last run's file stays until every reading has been tried.
    whole_sets_only: bool,
    failure: Option<Error>,
}

impl MetricsFile {
    /// Starts a thread that keeps the file up to date until the board drops its listeners. The thread returns
    /// an error if its last write failed.
    ///
    /// A service starts with an empty file, because an earlier run's values may be of any age. A run with
    /// `--count`, as from cron, replaces the last run's file only when it has tried every reading, and
    /// continues its counters.
    pub fn start(path: &Path, mut metrics: Metrics, mode: Mode) -> Result<JoinHandle<Result<()>>> {
        let whole_sets_only = matches!(mode, Mode::Counted(_));
        if whole_sets_only && let Ok(earlier) = file::read_bytes(path, LARGEST_FILE) {
            metrics.continue_from(&String::from_utf8_lossy(&earlier));
        }
        let (waker, wakes) = mpsc::sync_channel(1);
        metrics.board.add(Waker(waker));
        let mut file = Self { path: path.to_owned(), metrics, whole_sets_only, failure: None };
        file.publish();
        spawn("--prometheus", move || {
            while wakes.recv().is_ok() {
                file.publish();
            }
            file.failure.map_or(Ok(()), Err)
        })
    }

    /// Writes the file. On a failure the old file is removed, so that nobody trusts it, and the first failure
    /// is logged.
    fn publish(&mut self) {
        let is_untried = |entry: &Entry| {
            entry.reading.is_readable() && !entry.reading.is_events() && entry.latest.is_none()
        };
        if self.whole_sets_only && self.metrics.board.entries().iter().any(is_untried) {
            return;
        }
        let failure = file::replace(&self.path, &self.metrics.render()).err();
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
