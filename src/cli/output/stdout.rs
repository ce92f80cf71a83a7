//! Rows on standard output.

use std::io::{self, Stdout};

use super::changes::Changes;
use super::outlet::{Outlet, Trouble};
use super::row::{self, Row};
use super::stderr::{self, complain};
use crate::line::Stop;
use crate::text::{Keyword, printable};
use crate::{Error, ErrorKind, Protocol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::cli) enum Format {
    Text,
    Json,
    Csv,
    CsvWithoutHeader,
}

impl Keyword for Format {
    const WORDS: &'static [(&'static str, Self)] =
        &[("text", Self::Text), ("json", Self::Json), ("csv", Self::Csv)];
}

impl Format {
    /// A row whose text form is `text`. `None` if there is nothing to print.
    pub fn line(self, row: &Row, columns: &[&str], text: Option<String>) -> anyhow::Result<Option<String>> {
        Ok(match self {
            Self::Text => text.map(|text| format!("{}\n", printable(&text))),
            Self::Json => Some(row.json()),
            Self::Csv | Self::CsvWithoutHeader => Some(row.csv(columns)?),
        })
    }
}

/// The labels that say which device a bus command's row is about.
pub(in crate::cli) fn columns(protocol: Protocol) -> &'static [&'static str] {
    if protocol.profile().has_ids { &["id", "slot", "name"] } else { &["device"] }
}

/// Whoever read our output has closed the pipe.
#[derive(Debug, thiserror::Error)]
#[error("the output was closed")]
pub(in crate::cli) struct ReaderGone;

pub(in crate::cli) struct Output {
    pub format: Format,
    /// Whether text lines carry their time. A failure is then a line too.
    timed: bool,
    /// The labels that CSV has columns for.
    pub columns: &'static [&'static str],
    header_written: bool,
    /// A fault that goes on is explained once.
    last_complaint: Option<Error>,
    changes: Option<Changes>,
    outlet: Outlet<Stdout>,
    /// Whether what the reader does not take at once is kept for [`catch_up`](Self::catch_up).
    defers: bool,
    /// Once a write has failed, every later one fails the same way.
    failure: Option<io::Error>,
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
            changes: None,
            outlet: Outlet::new(io::stdout()),
            defers: false,
            failure: None,
            stop: stop.clone(),
        }
    }

    pub fn timed(self, timed: bool) -> Self {
        Self { timed, ..self }
    }

    pub fn only_changes(self, wanted: bool) -> Self {
        Self { changes: wanted.then(Changes::default), ..self }
    }

    /// For a command that holds a port: printing then never waits for the reader.
    pub fn deferring(self) -> Self {
        Self { defers: true, ..self }
    }

    /// Prints a row, and explains a failure on stderr.
    pub fn print(&mut self, row: &Row) -> anyhow::Result<()> {
        if self.changes.as_mut().is_some_and(|changes| !changes.is_news(row)) {
            return Ok(());
        }
        if let Err(error) = row.outcome
            && self.last_complaint.replace(error.clone()).is_none_or(|last| last != *error || !self.timed)
        {
            complain(error);
        }
        self.print_as(row, row.text(self.timed))
    }

    /// As [`print`](Self::print), but a failure of the output is kept for [`catch_up`](Self::catch_up) to
    /// report, so that the work goes on.
    pub fn queue(&mut self, row: &Row) -> anyhow::Result<()> {
        let printed = self.print(row);
        if self.has_failed() { Ok(()) } else { printed }
    }

    /// Prints a row whose text form is `line`, for which a failure is a result like any other.
    pub fn print_as(&mut self, row: &Row, line: Option<String>) -> anyhow::Result<()> {
        self.format.line(row, self.columns, line)?.map_or(Ok(()), |line| self.write_rows(line.as_bytes()))
    }

    /// Writes lines that are already in its format.
    pub fn write_rows(&mut self, lines: &[u8]) -> anyhow::Result<()> {
        self.write_header()?;
        self.write(lines)
    }

    /// Marks the end of one round of a repeating command.
    pub fn end_round(&mut self) {
        if let Some(changes) = &mut self.changes {
            changes.end_round();
        }
    }

    /// Gets everything out. CSV has its header even when there are no rows.
    pub fn finish(&mut self) -> anyhow::Result<()> {
        self.write_header()?;
        self.catch_up()
    }

    fn write_header(&mut self) -> anyhow::Result<()> {
        if self.format == Format::Csv && !std::mem::replace(&mut self.header_written, true) {
            self.write(row::csv_header(self.columns).as_bytes())?;
        }
        Ok(())
    }

    pub fn write(&mut self, bytes: &[u8]) -> anyhow::Result<()> {
        for piece in bytes.chunks(libc::PIPE_BUF) {
            self.step(|outlet, _| outlet.offer(piece))?;
            if !self.defers {
                self.catch_up()?;
            }
        }
        Ok(())
    }

    /// How many bytes wait for the readers of stdout and stderr.
    pub fn backlog(&self) -> usize {
        self.outlet.backlog() + stderr::backlog()
    }

    /// Waits for the readers to take the backlog. Give the port up first.
    pub fn catch_up(&mut self) -> anyhow::Result<()> {
        stderr::drain_stderr(&self.stop);
        self.step(Outlet::drain)
    }

    /// Gives the readers as much of the backlog as they take at once.
    pub fn offer_backlog(&mut self) -> anyhow::Result<()> {
        stderr::offer_backlog();
        self.step(|outlet, _| outlet.offer(&[]))
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    fn step(
        &mut self,
        step: impl FnOnce(&mut Outlet<Stdout>, &Stop) -> Result<(), Trouble>,
    ) -> anyhow::Result<()> {
        if self.failure.is_none() {
            match step(&mut self.outlet, &self.stop) {
                Ok(()) => {}
                Err(Trouble::Wait(error)) => return Err(error.into()),
                Err(Trouble::Write(cause)) => self.failure = Some(cause),
            }
        }
        match &self.failure {
            None => Ok(()),
            Some(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Err(ReaderGone.into()),
            Some(cause) => Err(Error::new(ErrorKind::Io, format!("cannot write the output: {cause}")).into()),
        }
    }
}
