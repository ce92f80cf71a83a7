//! The places that samples go. Each is a listener or a reader of the board.

mod hooks;
mod metrics;
mod metrics_file;
#[cfg(feature = "mqtt")]
pub(crate) mod mqtt;
#[cfg(feature = "http")]
pub(crate) mod page;
mod row_queue;
mod runner;

pub(crate) use self::hooks::{OnChange, OnFailure};
pub(crate) use self::metrics::Metrics;
pub(crate) use self::metrics_file::MetricsFile;
pub(crate) use self::row_queue::{RowQueue, WhenFull};
pub(crate) use self::runner::{Hook, Script};
