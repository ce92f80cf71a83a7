//! Running a bus command once or on a schedule, and turning its outcomes into rows and a status.

mod devices;

use std::time::Duration;

pub(super) use self::devices::device_subject;
use super::options::BusOptions;
use super::output::{self, Format, Output, ReaderGone, Row, Subject};
use super::status::{self, Status};
use crate::line::Instant;
use crate::link::{Link, OverLink};
use crate::poll::{Schedule, Summary};
use crate::report::Report;
use crate::session::{Port, Session};
use crate::{Error, ErrorKind, Protocol, Result};

/// Closures reach a runner by `dyn`, or its loops would be compiled anew for each command.
type Round<'a, M> = &'a mut dyn FnMut(&mut Runner<M>) -> anyhow::Result<()>;

pub(super) struct Runner<M> {
    pub session: Session<M>,
    pub output: Output,
    protocol: Protocol,
    every: Option<Duration>,
    count: Option<u64>,
    /// Whether each round does something of its own, so that a round left out is a failure.
    acts: bool,
    is_strict: bool,
    /// What the command line suggests about a device that does not answer.
    hint_on_silence: Option<String>,
    /// When the last attempt began.
    began: Instant,
    summary: Summary,
    status: Status,
}

impl<M: OverLink> Runner<M> {
    pub fn new(
        options: &BusOptions,
        protocol: Protocol,
        port: Port,
        connect: impl FnMut(Link) -> Result<M> + Send + 'static,
    ) -> Self {
        let repeats = options.repeats();
        let columns = output::columns(protocol);
        let output = Output::new(options.format.chosen(), columns, &port.settings.stop)
            .timed(repeats)
            .only_changes(repeats && options.changes)
            .deferring();
        let mut session = Session::new(port, connect);
        session.gives_way = repeats;
        Self {
            session,
            output,
            protocol,
            every: options.every,
            count: options.count,
            acts: false,
            is_strict: options.strict,
            hint_on_silence: None,
            began: Instant::ZERO,
            summary: Summary::default(),
            status: Status::Done,
        }
    }

    pub fn acting(self, acts: bool) -> Self {
        Self { acts, ..self }
    }

    /// The labels that CSV has columns for, in place of the protocol's.
    pub fn with_columns(mut self, columns: &'static [&'static str]) -> Self {
        self.output.columns = columns;
        self
    }

    pub fn hinting_on_silence(self, hint: Option<String>) -> Self {
        Self { hint_on_silence: hint, ..self }
    }

    fn repeats(&self) -> bool {
        self.session.gives_way
    }

    /// Runs `round` as often as the options ask. Nothing that happens to the output cuts a round short.
    pub fn run(mut self, round: Round<M>) -> anyhow::Result<Status> {
        let outcome = if self.repeats() { self.repeat(round) } else { round(&mut self) };
        let closed = self.session.close();
        let printed = if outcome.is_ok() { self.output.finish() } else { self.output.catch_up() };
        let outcome = outcome.and(printed);
        let reader_gone = outcome.as_ref().is_err_and(anyhow::Error::is::<ReaderGone>);
        if self.repeats() && !reader_gone {
            output::remark(&self.summary);
        }
        let outcome = if self.repeats() || reader_gone { status::until_stopped(outcome) } else { outcome };
        match outcome {
            // Whether a relay moved matters more than how we came to stop.
            Err(error) if self.status == Status::Unknown => {
                status::report(&error);
            }
            other => other?,
        }
        if let Err(error) = closed {
            output::complain(&error);
            self.status.note(error.kind());
        }
        Ok(self.status)
    }

    fn repeat(&mut self, round: Round<M>) -> anyhow::Result<()> {
        let mut schedule = Schedule::new(self.session.now(), self.every.unwrap_or_default());
        for done in 1..=self.count.unwrap_or(u64::MAX) {
            self.session.idle_until(schedule.due)?;
            round(self)?;
            self.output.end_round();
            self.wait_for_reader().map_err(|error| self.cut_short(error, done))?;
            schedule.advance(self.session.now());
        }
        Ok(())
    }

    /// A closed pipe ends a run quietly only if nothing that was asked for is left undone.
    fn cut_short(&self, error: anyhow::Error, done: u64) -> anyhow::Error {
        match self.count {
            Some(count) if self.acts && done < count && self.output.has_failed() => {
                Error::new(ErrorKind::Io, format!("{error}, so only {done} of {count} repeats were sent"))
                    .into()
            }
            _ => error,
        }
    }

    /// Gets the output out, without the port if that means waiting.
    pub fn wait_for_reader(&mut self) -> anyhow::Result<()> {
        if self.output.backlog() > 0 {
            self.session.release();
        }
        self.output.catch_up()
    }

    /// Whether results can no longer be delivered, so that there is no use in fetching more.
    pub fn output_has_failed(&self) -> bool {
        self.output.has_failed()
    }

    /// Runs one operation. A failure is printed, and gives `None`.
    pub fn attempt<T>(
        &mut self,
        subject: &Subject,
        operation: impl FnOnce(&mut M) -> Result<T>,
    ) -> anyhow::Result<Option<T>> {
        self.attempt_in_steps(subject, |session| operation(session.held()?))
    }

    /// The same for a long one, which takes the master from the session at each step.
    pub fn attempt_in_steps<T>(
        &mut self,
        subject: &Subject,
        operation: impl FnOnce(&mut Session<M>) -> Result<T>,
    ) -> anyhow::Result<Option<T>> {
        match self.timed(operation) {
            Ok((value, time)) => {
                self.summary.note(Ok(time));
                Ok(Some(value))
            }
            Err(error) => self.fail(subject, error).map(|()| None),
        }
    }

    fn timed<T>(&mut self, operation: impl FnOnce(&mut Session<M>) -> Result<T>) -> Result<(T, Duration)> {
        let prepared = self.session.prepare().map(drop);
        self.began = self.session.now();
        let before = self.session.retried();
        let outcome = prepared.and_then(|()| self.session.run_in_steps(operation));
        self.summary.note_retries(self.session.retried() - before);
        let value = outcome.map_err(|error| match &self.hint_on_silence {
            Some(hint) if error.met_silence() => error.with_first_hint(hint),
            _ => error,
        })?;
        Ok((value, self.session.now() - self.began))
    }

    pub fn fail(&mut self, subject: &Subject, error: Error) -> anyhow::Result<()> {
        if error.kind() == ErrorKind::Interrupted {
            // A stop is how a repeating run ends, and is a failure only if it left work half done.
            if self.repeats() && !self.session.stop().explains_fully(&error) {
                self.summary.note(Err(error.kind()));
                self.status.note(error.kind());
                output::complain(&error);
            }
            return Err(error.into());
        }
        self.summary.note(Err(error.kind()));
        self.status.note(error.kind());
        self.print(subject, Err(&error.on_port(&self.session.port_name())))
    }

    /// As [`fail`](Self::fail), and decides the status even if something else failed first.
    pub fn fail_above_all(&mut self, subject: &Subject, error: Error) -> anyhow::Result<()> {
        self.status = Status::Done;
        self.fail(subject, error)
    }

    pub fn show(&mut self, subject: &Subject, report: &Report) -> anyhow::Result<()> {
        let Some(error) = self.objection(report) else { return self.print(subject, Ok(report)) };
        self.status.note(error.kind());
        // What was read is shown all the same, since it may be impossible to read again.
        if self.output.format == Format::Text && report.text.is_some() {
            output::complain(&error);
            return self.print(subject, Ok(report));
        }
        let mut subject = subject.clone();
        subject.labels.extend(report.json());
        self.print(&subject, Err(&error))
    }

    fn objection(&self, report: &Report) -> Option<Error> {
        report.require_certainty().err().filter(|_| self.is_strict)
    }

    fn print(&mut self, subject: &Subject, outcome: Result<&Report, &Error>) -> anyhow::Result<()> {
        let time = if self.began == Instant::ZERO { jiff::Timestamp::now() } else { self.began.timestamp() };
        self.output.queue(&Row { time, protocol: Some(self.protocol), subject, outcome })
    }

    pub fn sample(
        &mut self,
        subject: &Subject,
        operation: impl FnOnce(&mut M) -> Result<Report>,
    ) -> anyhow::Result<()> {
        match self.timed(|session| operation(session.held()?)) {
            Ok((report, time)) => {
                self.summary.note(self.objection(&report).map_or(Ok(time), |error| Err(error.kind())));
                self.show(subject, &report)
            }
            Err(error) => self.fail(subject, error),
        }
    }
}
