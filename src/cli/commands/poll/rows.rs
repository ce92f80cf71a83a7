//! The rows of `poll`, and the thread that gives them to the reader of stdout.

use std::sync::Arc;
use std::thread::JoinHandle;

use litemap::LiteMap;

use crate::cli::named;
use crate::cli::output::{Format, Output, Row, Subject};
use crate::line::{Instant, Stop};
use crate::poll::outputs::{RowQueue, WhenFull};
use crate::poll::{Event, Listener, Summary};
use crate::readings::{Observation, Reading, ReadingId, Sample};
use crate::report::Report;
use crate::threads::spawn;
use crate::{Error, ErrorKind, Result};

/// The last one, the unit, came after `poll`.
const COLUMNS: &[&str] = named::COLUMNS.split_at(3).0;

pub(super) struct Rows {
    format: Format,
    queue: Arc<RowQueue>,
    /// Unless the file gives the poller a duty of its own.
    usually: WhenFull,
    when_full: WhenFull,
    /// With `--changes`, what was last printed of each reading.
    printed: Option<LiteMap<ReadingId, Result<Observation, ErrorKind>>>,
    pub summary: Summary,
    pub first_failure: Option<ErrorKind>,
}

impl Rows {
    pub fn new(format: Format, only_changes: bool, when_full: WhenFull, queue: &Arc<RowQueue>) -> Self {
        Self {
            format,
            queue: Arc::clone(queue),
            usually: when_full,
            when_full,
            printed: only_changes.then(LiteMap::new),
            summary: Summary::default(),
            first_failure: None,
        }
    }

    fn note_sample(&mut self, taken: &Sample) {
        let (sample, reading) = (taken.as_polled(), &taken.reading);
        let result = sample.outcome.clone().map_err(|error| error.kind());
        self.summary.note(result.as_ref().map(|_| sample.took).map_err(|&kind| kind));
        self.summary.note_retries(sample.retries);
        self.first_failure = self.first_failure.or(result.as_ref().err().copied());
        let is_news = match (self.printed.as_ref().and_then(|printed| printed.get(&reading.id)), &result) {
            (Some(Ok(last)), Ok(new)) => reading.is_change(last, new),
            (Some(Err(last)), Err(new)) => last != new,
            _ => true,
        };
        let report =
            sample.outcome.as_ref().map(|found| named::with_countdown(found.report.clone(), &sample));
        // A row that is dropped is still news next time.
        if is_news
            && self.print(reading, sample.at, report.as_ref().map_err(|&error| error))
            && let Some(printed) = &mut self.printed
        {
            printed.insert(reading.id, result);
        }
    }

    fn print(&self, reading: &Reading, at: Instant, outcome: Result<&Report, &Error>) -> bool {
        let subject = Subject {
            name: Some(format!("{} {}", reading.bus, reading.name)),
            tail: reading.meaning.unit.clone().filter(|_| outcome.is_ok() && !reading.is_bare_thermometer),
            ..named::subject(reading)
        };
        let row = Row { time: at.timestamp(), protocol: Some(reading.protocol), subject: &subject, outcome };
        let line = self.format.line(&row, COLUMNS, row.text(true));
        line.is_ok_and(|line| line.is_none_or(|line| self.queue.push(&line)))
    }
}

impl Listener for Rows {
    fn hear(&mut self, event: &Event) {
        match event {
            Event::Readings(readings) => {
                // A value with `hold` must go on being read, to be found if it is unsafe.
                let has_holds = readings.iter().any(|reading| reading.hold.is_some());
                self.when_full = if has_holds { WhenFull::Drop } else { self.usually };
                if let Some(printed) = &mut self.printed {
                    printed.retain(|id, _| id.is_among(readings));
                }
            }
            Event::Sample(sample) => self.note_sample(sample),
            Event::Returned(returned) => {
                if let Err(error) = &returned.written.outcome {
                    self.print(&returned.reading, Instant::real_now(), Err(error));
                    self.printed.as_mut().and_then(|printed| printed.remove(&returned.reading.id));
                }
            }
            Event::Countdown(..) => {}
        }
    }

    fn has_room(&self) -> bool {
        self.queue.has_room(self.when_full)
    }
}

/// Writes the rows until the queue is closed or the output fails. The latter requests `on_failure`.
pub(super) fn start_writer(
    format: Format,
    queue: &Arc<RowQueue>,
    stop: &Stop,
    on_failure: Stop,
) -> Result<JoinHandle<anyhow::Result<()>>> {
    let (mut output, queue) = (Output::new(format, COLUMNS, stop), Arc::clone(queue));
    spawn("the rows", move || {
        let written = std::iter::from_fn(|| queue.take()).try_for_each(|lines| output.write_rows(&lines));
        if written.is_err() {
            on_failure.request();
            queue.close();
        }
        written.and_then(|()| output.finish())
    })
}
