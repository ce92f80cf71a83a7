//! Running a bus command once or on a schedule, and turning its outcomes into rows and a status.

use std::fmt::Display;
use std::time::Duration;

use super::options::BusOptions;
use super::output;
use super::output::{Format, Printer, ReaderGone, Row, Status, Subject};
use crate::line::Instant;
use crate::link::{Link, OverLink};
use crate::poll::{Schedule, Summary};
use crate::report::Report;
use crate::session::{Port, Session};
use crate::text::join;
use crate::{Error, ErrorKind, Protocol, Result, error};

/// Adds to a failure what only the command knows of its cause, such as how the device was typed.
type Explain = dyn Fn(&Subject, Error) -> Error;

pub(super) struct Runner<M> {
    pub session: Session<M>,
    pub output: Printer,
    protocol: Protocol,
    every: Option<Duration>,
    count: Option<u64>,
    repeats: bool,
    /// Whether each round has a side effect, so that ending before `count` rounds is a failure.
    has_side_effect: bool,
    is_strict: bool,
    explain: Box<Explain>,
    /// When the last attempt began.
    began: Instant,
    summary: Summary,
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
        let output = Printer::new(options.format.chosen(), columns, &port.settings.stop)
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
            repeats,
            has_side_effect: false,
            is_strict: options.strict,
            explain: Box::new(|_, error| error),
            began: Instant::ZERO,
            summary: Summary::default(),
        }
    }

    pub fn with_side_effect(self, has_side_effect: bool) -> Self {
        Self { has_side_effect, ..self }
    }

    /// The labels that CSV has columns for, in place of the protocol's.
    pub fn with_columns(mut self, columns: &'static [&'static str]) -> Self {
        self.output.columns = columns;
        self
    }

    pub fn explaining(self, explain: impl Fn(&Subject, Error) -> Error + 'static) -> Self {
        Self { explain: Box::new(explain), ..self }
    }

    pub fn with_hint_on_silence(self, hint: Option<String>) -> Self {
        self.explaining(move |_, error| match &hint {
            Some(hint) if error.met_silence() => error.with_first_hint(hint),
            _ => error,
        })
    }

    /// Runs `round` as often as the options ask. Rows are queued during a round, so a slow reader or a closed
    /// pipe does not stop it halfway. A round that only reads may end early by itself: see `output_has_failed`.
    pub fn run(mut self, mut round: impl FnMut(&mut Self) -> anyhow::Result<()>) -> anyhow::Result<Status> {
        let outcome = if self.repeats { self.repeat(round) } else { round(&mut self) };
        let closed = self.session.close();
        let printed = if outcome.is_ok() { self.output.finish() } else { self.output.catch_up() };
        let outcome = outcome.and(printed);
        let reader_gone = outcome.as_ref().is_err_and(anyhow::Error::is::<ReaderGone>);
        if self.repeats && !reader_gone {
            output::remark(&self.summary);
        }
        let outcome = if self.repeats || reader_gone { output::ok_if_stopped(outcome) } else { outcome };
        match outcome {
            // Status 7 stays, since a device that may have changed matters more than why the run ended.
            Err(error) if self.output.status() == Status::Unknown => {
                output::report_fatal(&error);
            }
            other => other?,
        }
        if let Err(error) = closed {
            self.output.fail(&error);
        }
        Ok(self.output.status())
    }

    fn repeat(&mut self, mut round: impl FnMut(&mut Self) -> anyhow::Result<()>) -> anyhow::Result<()> {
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

    /// The error for an output that failed after `done` rounds. A closed pipe is quiet only if no side effect
    /// is left undone.
    fn cut_short(&self, error: anyhow::Error, done: u64) -> anyhow::Error {
        match self.count {
            Some(count) if self.has_side_effect && done < count && self.output.has_failed() => {
                Error::new(ErrorKind::Io, format!("{error}, so only {done} of {count} repeats were sent"))
                    .into()
            }
            _ => error,
        }
    }

    /// Waits for the reader to take the output. The port is given up first if there is any wait.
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

    /// As `attempt`, for a long operation that takes the master from the session at each step.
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
        Ok((outcome?, self.session.now() - self.began))
    }

    pub fn fail(&mut self, subject: &Subject, error: Error) -> anyhow::Result<()> {
        if error.kind() == ErrorKind::Interrupted {
            // A stop is how a repeating run ends, and is a failure only if it left work half done.
            if self.repeats && !self.session.stop().explains_fully(&error) {
                self.summary.note(Err(error.kind()));
                self.output.fail(&error);
            }
            return Err(error.into());
        }
        self.summary.note(Err(error.kind()));
        let error = (self.explain)(subject, error);
        self.print(subject, Err(&error.on_port(&self.session.port_name())))
    }

    /// As [`fail`](Self::fail), and decides the status even if something else failed first.
    pub fn fail_with_priority(&mut self, subject: &Subject, error: Error) -> anyhow::Result<()> {
        self.output.reset_status();
        self.fail(subject, error)
    }

    pub fn show(&mut self, subject: &Subject, report: &Report) -> anyhow::Result<()> {
        let Some(error) = self.strict_error(report) else { return self.print(subject, Ok(report)) };

        // Show the value anyway, since it may be impossible to read again.
        if self.output.format == Format::Text && report.text.is_some() {
            self.output.fail(&error);
            return self.print(subject, Ok(report));
        }
        let mut subject = subject.clone();
        subject.labels.extend(report.json());
        self.print(&subject, Err(&error))
    }

    fn strict_error(&self, report: &Report) -> Option<Error> {
        report.require_certainty().err().filter(|_| self.is_strict)
    }

    fn print(&mut self, subject: &Subject, outcome: Result<&Report, &Error>) -> anyhow::Result<()> {
        let row = Row::new(self.protocol, subject, outcome);
        self.output.queue(&if self.began == Instant::ZERO { row } else { row.at(self.began.timestamp()) })
    }

    /// Runs one operation, and prints its report or its failure.
    pub fn sample(
        &mut self,
        subject: &Subject,
        operation: impl FnOnce(&mut M) -> Result<Report>,
    ) -> anyhow::Result<()> {
        match self.timed(|session| operation(session.held()?)) {
            Ok((report, time)) => {
                self.summary.note(self.strict_error(&report).map_or(Ok(time), |error| Err(error.kind())));
                self.show(subject, &report)
            }
            Err(error) => self.fail(subject, error),
        }
    }

    /// Runs `step` for each device. If a signal or a failed port ends a single run early, the devices not
    /// done are named.
    pub fn in_turn<D: Display>(
        &mut self,
        devices: &[D],
        mut step: impl FnMut(&mut Self, &D) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        for (place, device) in devices.iter().enumerate() {
            let outcome = step(self, device);
            if self.repeats || (outcome.is_ok() && !self.session.has_failed()) {
                outcome?;
                continue;
            }
            // If the step printed its failure, its device has been reported already.
            let left = &devices[place + usize::from(outcome.is_ok())..];
            if devices.len() > 1 && !left.is_empty() {
                log::error!("not done: {}", join(left, ", "));
            }
            return outcome;
        }
        Ok(())
    }

    /// Asks each device in turn.
    pub fn each<A: Copy + Display + Into<u8>>(
        self,
        devices: &[A],
        mut ask: impl FnMut(&mut M, A) -> Result<Report>,
    ) -> anyhow::Result<Status> {
        self.run(|runner| {
            runner.in_turn(devices, |runner, &device| {
                runner.sample(&device_subject(device, devices), |master| ask(master, device))
            })
        })
    }

    /// Prints a line, address first, for each device that `probe` finds.
    pub fn scan<A: Copy + Display + Into<u8>>(
        self,
        devices: &[A],
        mut probe: impl FnMut(&mut M, A) -> Result<Option<Report>>,
    ) -> anyhow::Result<Status> {
        self.run(|runner| {
            let mut found = 0;
            for &device in devices {
                let subject = Subject::named(device).with("device", device.into());
                if let Some(Some(report)) = runner.attempt(&subject, |master| probe(master, device))? {
                    found += 1;
                    runner.show(&subject, &report)?;
                }
                if runner.session.has_failed() || runner.output_has_failed() {
                    return Ok(());
                }
            }
            if found == 0 && !runner.repeats {
                let advice =
                    runner.session.held()?.link().silence(no_device_advice(runner.protocol)).on_one_line();
                output::remark(error::with_port_option(&advice, &runner.session.port_name()));
            }
            Ok(())
        })
    }
}

/// With several devices, each text line starts with the address.
pub(crate) fn device_subject<A: Copy + Display + Into<u8>>(device: A, all: &[A]) -> Subject {
    Subject { lead: (all.len() > 1).then(|| format!("{device}:")), ..Subject::default() }
        .with("device", device.into())
}

fn no_device_advice(protocol: Protocol) -> String {
    let advice = "no device answered; check the wiring, the power and --baud";
    if protocol.profile().has_diagnose {
        format!("{advice}, or run `multidrop {protocol} diagnose`")
    } else {
        advice.to_owned()
    }
}
