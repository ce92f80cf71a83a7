//! Results on stdout, and everything else on stderr.

mod row;
mod stderr;

use std::io::{self, Write};
use std::os::fd::AsFd;

use rustix::event::PollFlags;

pub(super) use self::row::{Row, Subject};
pub(super) use self::stderr::{Progress, complain, remark, start_logging, trace};
use crate::line::Stop;
use crate::text::Keyword;
use crate::{Error, ErrorKind, Protocol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Text,
    Json,
    Csv,
}

impl Keyword for Format {
    const WORDS: &'static [(&'static str, Self)] =
        &[("text", Self::Text), ("json", Self::Json), ("csv", Self::Csv)];
}

/// The labels that say which device a bus command's row is about.
pub(super) fn columns(protocol: Protocol) -> &'static [&'static str] {
    if protocol == Protocol::OneWire { &["id", "slot", "name"] } else { &["device"] }
}

/// Whoever read our output has closed the pipe.
#[derive(Debug, thiserror::Error)]
#[error("the output was closed")]
pub(super) struct ReaderGone;

pub(super) struct Output {
    pub format: Format,
    /// Whether text lines carry their time. A failure is then a line too.
    pub timed: bool,
    /// The labels that CSV has columns for.
    columns: &'static [&'static str],
    header_written: bool,
    /// A fault that goes on is explained once.
    last_complaint: Option<Error>,
    stop: Stop,
}

impl Output {
    pub fn new(format: Format, columns: &'static [&'static str], stop: &Stop) -> Self {
        Self {
            format,
            timed: false,
            columns,
            header_written: false,
            last_complaint: None,
            stop: stop.clone(),
        }
    }

    pub fn timed(self, timed: bool) -> Self {
        Self { timed, ..self }
    }

    /// Prints a row, and explains a failure on stderr.
    pub fn print(&mut self, row: &Row) -> anyhow::Result<()> {
        if let Err(error) = row.outcome
            && self.last_complaint.replace(error.clone()).is_none_or(|last| last != *error || !self.timed)
        {
            complain(error);
        }
        self.print_as(row, row.text(self.timed))
    }

    /// Prints a row whose text form is `line`, for which a failure is a result like any other.
    pub fn print_as(&mut self, row: &Row, line: Option<String>) -> anyhow::Result<()> {
        let line = match self.format {
            Format::Text => line.map(|line| format!("{}\n", crate::text::printable(&line))),
            Format::Json => Some(row.json()),
            Format::Csv => {
                self.finish()?;
                Some(row.csv(self.columns)?)
            }
        };
        line.map_or(Ok(()), |line| self.write(line.as_bytes()))
    }

    /// CSV has its header even when there are no rows.
    pub fn finish(&mut self) -> anyhow::Result<()> {
        if self.format == Format::Csv && !std::mem::replace(&mut self.header_written, true) {
            self.write(row::csv_header(self.columns).as_bytes())?;
        }
        Ok(())
    }

    /// Writes and flushes. A reader that has stalled does not keep us from stopping.
    pub fn write(&self, bytes: &[u8]) -> anyhow::Result<()> {
        let mut stdout = io::stdout().lock();
        for piece in bytes.chunks(libc::PIPE_BUF) {
            self.stop.wait_for(stdout.as_fd(), PollFlags::OUT, None)?;
            match stdout.write_all(piece).and_then(|()| stdout.flush()) {
                Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => return Err(ReaderGone.into()),
                written => written.map_err(|cause| {
                    Error::new(ErrorKind::Io, format!("cannot write the output: {cause}"))
                })?,
            }
        }
        Ok(())
    }
}
