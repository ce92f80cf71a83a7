//! Each reading's last hour and last day, in fixed memory.
//!
//! Time here is the monotonic clock's, and the page is told only how long ago things were. So a step of the
//! wall clock, as when a Pi first finds its time server, moves nothing.

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Write;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Value, json};

use super::state::key;
use crate::line::Instant;
use crate::mutex::lock;
use crate::poll::{Event, Listener};
use crate::readings::{Reading, ReadingId};

#[derive(Clone, Copy, Debug)]
pub(super) enum Span {
    Hour,
    Day,
}

impl Span {
    fn interval(self) -> Duration {
        Duration::from_secs(match self {
            Self::Hour => 10,
            Self::Day => 300,
        })
    }

    /// With the one that is under way.
    fn intervals(self) -> usize {
        match self {
            Self::Hour => 361,
            Self::Day => 289,
        }
    }

    /// The number of the interval that holds a moment.
    fn number_at(self, at: Instant) -> u64 {
        (at - Instant::ZERO).as_secs() / self.interval().as_secs()
    }

    fn start_of(self, number: u64) -> Instant {
        Instant::ZERO + Duration::from_secs(number * self.interval().as_secs())
    }
}

/// What the samples of one interval came to. Padding would add a third to all the memory used here.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed)]
struct Interval {
    least: f64,
    greatest: f64,
    /// Whether the last value was the greatest, which tells how a switch was left.
    ends_high: bool,
    has_failure: bool,
}

impl Interval {
    const UNTRIED: Self =
        Self { least: f64::INFINITY, greatest: f64::NEG_INFINITY, ends_high: false, has_failure: false };

    fn note(&mut self, value: Option<f64>) {
        self.has_failure |= value.is_none();
        let Some(value) = value else { return };
        self.ends_high = value >= self.greatest;
        (self.least, self.greatest) = (self.least.min(value), self.greatest.max(value));
    }

    /// `[]` if nothing was tried, `[1]` if all failed, or else `[FAILURE, LEAST, GREATEST, ENDS-HIGH]`.
    fn json(self) -> Value {
        let Self { least, greatest, ends_high, has_failure } = self;
        match (least <= greatest, u8::from(has_failure)) {
            (false, 0) => json!([]),
            (false, failure) => json!([failure]),
            (true, failure) => json!([failure, least, greatest, u8::from(ends_high)]),
        }
    }
}

/// Consecutive intervals, the oldest first.
#[derive(Clone, Debug)]
struct Track {
    span: Span,
    intervals: VecDeque<Interval>,
    /// The number of the one after the last.
    end: u64,
}

impl Track {
    fn new(span: Span) -> Self {
        Self { span, intervals: VecDeque::with_capacity(span.intervals()), end: 0 }
    }

    fn advance_to(&mut self, number: u64) {
        let missing = (number + 1).saturating_sub(self.end);
        for _ in 0..missing.min(self.span.intervals() as u64) {
            if self.intervals.len() == self.span.intervals() {
                self.intervals.pop_front();
            }
            self.intervals.push_back(Interval::UNTRIED);
        }
        self.end += missing;
    }

    /// `None` is a failure.
    fn note(&mut self, at: Instant, value: Option<f64>) {
        let number = self.span.number_at(at);
        self.advance_to(number);
        let from_last = usize::try_from(self.end - 1 - number).unwrap_or(usize::MAX);
        if let Some(interval) = self.intervals.iter_mut().nth_back(from_last) {
            interval.note(value);
        }
    }

    /// From the first interval in which it was tried, to the one that holds `now`.
    fn json(mut self, now: Instant) -> Value {
        let current = self.span.number_at(now);
        self.advance_to(current);
        let later = (self.end - 1 - current) as usize;
        self.intervals.truncate(self.intervals.len().saturating_sub(later));
        self.intervals.into_iter().map(Interval::json).skip_while(|interval| *interval == json!([])).collect()
    }
}

struct Past {
    reading: Arc<Reading>,
    /// By [`Span`].
    tracks: [Track; 2],
}

#[derive(Default)]
pub(super) struct History(BTreeMap<ReadingId, Past>);

/// Whether a chart goes on through a reload. It does when a sensor is calibrated or replaced.
fn is_same_quantity(old: &Reading, new: &Reading) -> bool {
    (&old.bus, &old.name) == (&new.bus, &new.name)
        && (old.meaning.kind(), &old.meaning.unit) == (new.meaning.kind(), &new.meaning.unit)
}

impl Listener for History {
    fn hear(&mut self, event: &Event) {
        match *event {
            Event::Readings(readings) => {
                let mut earlier: Vec<Past> = std::mem::take(&mut self.0).into_values().collect();
                for reading in readings.iter().filter(|reading| reading.is_readable()) {
                    let tracks =
                        match earlier.iter().position(|past| is_same_quantity(&past.reading, reading)) {
                            Some(place) => earlier.swap_remove(place).tracks,
                            None => [Span::Hour, Span::Day].map(Track::new),
                        };
                    self.0.insert(reading.id, Past { reading: Arc::clone(reading), tracks });
                }
            }
            Event::Sample(sample) => {
                let Some(past) = self.0.get_mut(&sample.reading.id) else { return };
                // Text has no number, so its chart shows only when it could be read.
                let value =
                    sample.outcome.as_ref().ok().map(|found| found.number.map_or(0.0, |number| number.get()));
                past.tracks.iter_mut().for_each(|track| track.note(sample.at, value));
            }
            Event::Countdown(..) | Event::Returned(_) => {}
        }
    }
}

/// Every reading's track, as JSON. A bus may be waiting for the lock, so that is held for one copy at a time.
pub(super) fn render(history: &Mutex<History>, span: Span, now: Instant) -> String {
    let ids: Vec<ReadingId> = lock(history).0.keys().copied().collect();
    let copy = |id| {
        lock(history).0.get(id).map(|past| (Arc::clone(&past.reading), past.tracks[span as usize].clone()))
    };
    let (interval, into_last) = (span.interval().as_secs(), now - span.start_of(span.number_at(now)));
    // As one `Value`, all the tracks together would take several times the memory of the history itself.
    let mut text =
        format!(r#"{{"interval":{interval},"into_last":{:.3},"tracks":{{"#, into_last.as_secs_f64());
    for (place, (reading, track)) in ids.iter().filter_map(copy).enumerate() {
        let comma = if place == 0 { "" } else { "," };
        let _ = write!(text, "{comma}{}:{}", Value::from(key(&reading)), track.json(now));
    }
    text + "}}"
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::readings::{Contact, Loading, Sample, Site};
    use crate::text::join;
    use crate::{Error, ErrorKind};

    fn at(seconds: u64) -> Instant {
        Instant::ZERO + Duration::from_secs(seconds)
    }

    fn readings(each: impl IntoIterator<Item = String>) -> Vec<Arc<Reading>> {
        let list = join(each.into_iter().map(|keys| format!("{{ command = 16, as = 'u8', {keys} }}")), ",");
        let text =
            format!("bus = [{{ name = 'a', protocol = 'pbus', port = '/dev/none', reading = [{list}] }}]");
        Site::parse(&text, Path::new(""), &Loading::default()).unwrap().readings
    }

    fn fail(history: &mut History, reading: &Arc<Reading>, seconds: u64) {
        let outcome = Err(Error::new(ErrorKind::Silence, "no answer"));
        history.hear(&Event::Sample(&Sample::new(reading, at(seconds), Contact::Silence, outcome)));
    }

    #[test]
    fn an_interval_keeps_its_extremes_its_failures_and_how_it_ended() {
        let mut track = Track::new(Span::Hour);
        let samples = [
            (100, Some(5.0)),
            (101, Some(90.0)),
            (109, Some(-2.0)),
            (125, None),
            (131, None),
            (132, Some(1.0)),
        ];
        samples.into_iter().for_each(|(seconds, value)| track.note(at(seconds), value));
        assert_eq!(track.clone().json(at(140)), json!([[0, -2.0, 90.0, 0], [], [1], [1, 1.0, 1.0, 1], []]));
        assert_eq!(track.clone().json(at(110)), json!([[0, -2.0, 90.0, 0], []]));
        let an_hour_later = track.clone().json(at(3730));
        assert_eq!(
            (&an_hour_later[0], an_hour_later.as_array().unwrap().len()),
            (&json!([1, 1.0, 1.0, 1]), 361)
        );
        assert_eq!(track.json(at(3740)), json!([]));
    }

    #[test]
    fn a_spike_lasts_a_day() {
        let mut track = Track::new(Span::Day);
        (0..86_400).for_each(|second| track.note(at(second), Some(if second == 7 { 99.0 } else { 20.0 })));
        assert_eq!(track.json(at(86_400))[0], json!([0, 20.0, 99.0, 0]));
    }

    #[test]
    fn a_hundred_readings_take_under_two_mebibytes_however_long_they_run() {
        let readings = readings((0..100).map(|number| format!("name = 'r{number}', device = 5")));
        let mut history = History::default();
        history.hear(&Event::Readings(&readings));
        for second in (0..2 * 86_400).step_by(60) {
            readings.iter().for_each(|reading| fail(&mut history, reading, second));
        }
        let tracks = || history.0.values().flat_map(|past| &past.tracks);
        assert_eq!(tracks().map(|track| track.intervals.len()).sum::<usize>(), 100 * (361 + 289));
        let bytes: usize = tracks().map(|track| track.intervals.capacity() * size_of::<Interval>()).sum();
        assert!(bytes + 100 * size_of::<Past>() < 2 << 20, "{bytes}");
    }

    #[test]
    fn a_reload_keeps_the_past_of_a_name_unless_its_unit_changes() {
        let old = readings(
            ["name = 'x', device = 5", "name = 'y', device = 5", "name = 'z', device = 5"].map(String::from),
        );
        let new = readings(
            ["name = 'y', device = 5, unit = 'V'", "name = 'x', device = 6, calibrate = 1"].map(String::from),
        );
        let mut history = History::default();
        history.hear(&Event::Readings(&old));
        old.iter().for_each(|reading| fail(&mut history, reading, 50));
        history.hear(&Event::Readings(&new));
        assert_eq!(
            render(&Mutex::new(history), Span::Hour, at(53)),
            r#"{"interval":10,"into_last":3.000,"tracks":{"[\"a\",\"y\"]":[],"[\"a\",\"x\"]":[[1]]}}"#
        );
    }
}
