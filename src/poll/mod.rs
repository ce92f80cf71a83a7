//! Readings on a schedule: a thread for each bus, and a file for each place that samples go.

#[cfg(feature = "mqtt")]
pub(crate) mod mqtt;
mod on_change;
mod orders;
mod poller;
mod prometheus;
mod schedule;
mod summary;
mod worker;

pub(crate) use self::on_change::OnChange;
pub(crate) use self::poller::Poller;
pub(crate) use self::prometheus::MetricsFile;
pub(crate) use self::schedule::Schedule;
pub(crate) use self::summary::Summary;
