//! Results on stdout, and everything else on stderr.

mod changes;
mod outlet;
mod row;
mod stderr;
mod stdout;

pub(super) use self::row::{Row, Subject};
pub(super) use self::stderr::{
    Progress, complain, drain_stderr, offer_backlog, remark, start_logging, trace,
};
pub(super) use self::stdout::{Format, Output, ReaderGone, columns};
