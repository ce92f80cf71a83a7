//! The latest samples, in the form that node_exporter's textfile collector reads.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Label, Sample};

#[derive(Debug, Default)]
struct Latest {
    /// `None` after a failure, so that no old value passes for a new one.
    fields: Option<Vec<(&'static str, Value)>>,
    seconds: f64,
    failures: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Metrics(BTreeMap<usize, Latest>);

impl Metrics {
    pub fn note(&mut self, sample: &Sample) {
        let latest = self.0.entry(sample.reading).or_default();
        latest.fields = sample.outcome.as_ref().ok().map(|report| report.fields.clone());
        latest.seconds = sample.at.timestamp().as_millisecond() as f64 / 1e3;
        latest.failures += u64::from(sample.outcome.is_err());
    }

    pub fn render(&self, labels: &[Label]) -> String {
        let family = |name: &str, kind: &str, help: &str, series: fn(&Latest) -> Vec<(String, f64)>| {
            let lines = self.0.iter().flat_map(|(&reading, latest)| {
                let Label { bus, name: reading, .. } = &labels[reading];
                series(latest).into_iter().map(move |(more, value)| {
                    format!(
                        "{name}{{bus=\"{}\",reading=\"{}\"{more}}} {value}\n",
                        escape(bus),
                        escape(reading)
                    )
                })
            });
            format!("# HELP {name} {help}\n# TYPE {name} {kind}\n{}", lines.collect::<String>())
        };
        fn only(value: f64) -> Vec<(String, f64)> {
            vec![(String::new(), value)]
        }
        [
            family("multidrop_up", "gauge", "Whether the last attempt succeeded.", |latest| {
                only(latest.fields.is_some().into())
            }),
            family("multidrop_value", "gauge", "What the last attempt read; absent if it failed.", values),
            family(
                "multidrop_last_attempt_timestamp_seconds",
                "gauge",
                "When the last attempt was made.",
                |latest| only(latest.seconds),
            ),
            family("multidrop_failures_total", "counter", "Attempts that failed.", |latest| {
                only(latest.failures as f64)
            }),
        ]
        .concat()
    }
}

fn values(latest: &Latest) -> Vec<(String, f64)> {
    let mut series = Vec::new();
    for (field, value) in latest.fields.iter().flatten() {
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

fn escape(label: &str) -> String {
    label
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('\n', "\\n")
        .replace(char::is_control, "\u{fffd}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::Instant;
    use crate::report::Report;
    use crate::{Error, Protocol};

    #[test]
    fn a_failure_takes_the_value_away_and_names_stay_inside_their_quotes() {
        let labels = [Label {
            protocol: Protocol::Pbus,
            bus: "a\"b\\".to_owned(),
            name: "c\n".to_owned(),
            device: 5.into(),
        }];
        let mut metrics = Metrics::default();
        let mut after = |outcome| {
            metrics.note(&Sample { reading: 0, at: Instant::real_now(), took: Default::default(), outcome });
            metrics.render(&labels)
        };
        assert!(
            after(Ok(Report::register(63)))
                .contains("\nmultidrop_value{bus=\"a\\\"b\\\\\",reading=\"c\\n\",field=\"value\"} 63\n")
        );
        let failed = after(Err(Error::damage("noise")));
        assert!(
            !failed.contains("multidrop_value{")
                && failed.contains("multidrop_up{bus=\"a\\\"b\\\\\",reading=\"c\\n\"} 0\n"),
            "{failed}"
        );
    }
}
