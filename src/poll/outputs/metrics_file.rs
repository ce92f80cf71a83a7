//! `--prometheus`: the metrics, in a file that node_exporter's textfile collector reads.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, SyncSender};
use std::thread::JoinHandle;

use super::metrics::Metrics;
use crate::poll::{Entry, Event, Listener, Mode};
use crate::text::file;
use crate::threads::spawn;
use crate::{Error, Result};

/// Room for the counters of the largest file of readings.
const SIZE_LIMIT: usize = 16 * 1024 * 1024;

/// Has the writing thread look at the board again. That thread ends once this is dropped.
struct Bell(SyncSender<()>);

impl Listener for Bell {
    fn hear(&mut self, _: &Event) {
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
    /// Keeps the file up to date until the board has lost its listeners. The thread fails if it then is not.
    ///
    /// A service starts with an empty file, because an earlier run's values may be of any age. For a run that
    /// ends by itself, as from cron, a scrape sees the last run's set or this one's, and the counters go on.
    pub fn start(path: &Path, mut metrics: Metrics, mode: Mode) -> Result<JoinHandle<Result<()>>> {
        let whole_sets_only = matches!(mode, Mode::Counted(_));
        if whole_sets_only && let Ok(earlier) = file::read_bytes(path, SIZE_LIMIT) {
            metrics.count_on_from(&String::from_utf8_lossy(&earlier));
        }
        let (bell, rings) = mpsc::sync_channel(1);
        metrics.board.add(Bell(bell));
        let mut file = Self { path: path.to_owned(), metrics, whole_sets_only, failure: None };
        file.publish();
        spawn("--prometheus", move || {
            while rings.recv().is_ok() {
                file.publish();
            }
            file.failure.map_or(Ok(()), Err)
        })
    }

    /// A failure is logged when it begins, and takes the old file away so that nobody trusts it.
    fn publish(&mut self) {
        let is_untried = |entry: &Entry| entry.reading.is_readable() && entry.latest.is_none();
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
