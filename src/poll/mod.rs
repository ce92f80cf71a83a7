//! Readings on a schedule: the poll file, the thread that serves each of its buses, and the figures
//! kept about a run.

mod file;
mod prometheus;
mod query;
mod schedule;
mod tally;
mod worker;

pub(crate) use self::file::Plan;
pub(crate) use self::prometheus::Metrics;
pub(crate) use self::query::read_isr;
pub(crate) use self::schedule::Schedule;
pub(crate) use self::tally::Tally;
pub(crate) use self::worker::{Label, Sample, run};
