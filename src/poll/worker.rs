//! The thread of one bus: it carries out the steps that its agenda chooses, and posts the results on the board.

use std::sync::Arc;
use std::time::Duration;

use super::agenda::{Agenda, Mode, Situation, Step};
use super::board::Board;
use super::inbox::{Command, Inbox, Reload, Stage};
use super::posts::Posts;
use super::returns::Returns;
use crate::ErrorKind;
use crate::line::{Instant, Stop};
use crate::outputs::{Author, RunId, Stamp, Timing};
use crate::readings::{Bus, Contact, Limits, Reading, Sample, Written};

/// How often the records are read for other processes' changes, and a stalled reader is checked.
const CHECK_INTERVAL: Duration = Duration::from_millis(75);
/// How often the port is opened just to store records that could not be stored earlier.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);
/// The wait of a bus that has nothing scheduled. It is woken long before, like any other.
const LONG_WAIT: Duration = Duration::from_secs(60);

/// There is no more to do, or a stop was requested.
#[derive(Debug)]
pub(crate) struct Ended;

pub(crate) struct Worker {
    pub bus: Bus,
    duties: Duties,
    next_check: Instant,
    next_save: Instant,
}

/// All of a worker but its bus. A long measurement borrows the bus, and lends it back between its steps.
struct Duties {
    agenda: Agenda,
    returns: Returns,
    posts: Posts,
    mode: Mode,
    inbox: Inbox,
    stop: Stop,
    /// The latest stamp of the records when the board was last compared with them.
    compared: Stamp,
    /// Whether listening has failed, so that it rests until a reading has had the port again.
    cannot_listen: bool,
}

/// Which work a step may choose from.
#[derive(Clone, Copy)]
enum Scope {
    /// Any. A wait ends by the horizon, if there is one.
    All { horizon: Option<Instant> },
    /// What was due at this time and takes only a moment, because a long measurement is waiting to go on.
    InBetween(Instant),
}

impl Worker {
    pub fn new(mut bus: Bus, mode: Mode, inbox: Inbox, board: Arc<Board>, stop: Stop) -> Self {
        if mode == Mode::Keeping {
            bus.start_keeping();
        }
        let (agenda, returns, posts) = (Agenda::new(mode), Returns::default(), Posts::new(board));
        let duties = Duties {
            agenda,
            returns,
            posts,
            mode,
            inbox,
            stop,
            compared: Stamp::default(),
            cannot_listen: false,
        };
        let mut worker = Self { bus, duties, next_check: Instant::ZERO, next_save: Instant::ZERO };
        worker.follow_readings();
        worker
    }

    /// Runs the bus until it ends. Returns whether all its safe values were set.
    pub fn serve(mut self) -> bool {
        self.duties.inbox.wake_this_thread();
        while self.step(None).is_ok() {}
        self.bus.give_up_events_but(&[]);
        if self.duties.mode == Mode::Keeping {
            // The poller's hooks may take a while to end, and deadlines do not wait for them.
            self.duties.inbox.advance_to(Stage::OnlyReturning);
            self.duties.stop = Stop::default();
            loop {
                self.bus.ignore_stop();
                if self.step(None).is_err()
                    && (self.duties.inbox.messages().stage == Stage::Closed
                        || self.duties.is_empty(&self.bus))
                {
                    break;
                }
            }
        }
        self.finish()
    }

    pub fn finish(&mut self) -> bool {
        let (bus, duties) = (&mut self.bus, &mut self.duties);
        bus.give_up_events_but(&[]);
        duties.inbox.close();
        if duties.mode != Mode::Keeping {
            return true;
        }
        let attempts = duties.returns.finish(bus);
        attempts.iter().for_each(|attempt| duties.posts.post_return(bus, attempt));
        attempts.iter().all(|attempt| attempt.returned.written.outcome.is_ok())
    }

    /// Does one step. If that is a wait, it ends by `horizon`.
    pub fn step(&mut self, horizon: Option<Instant>) -> Result<(), Ended> {
        if self.duties.stop.is_requested() || self.duties.agenda.is_done() {
            return Err(Ended);
        }
        self.follow_reload();
        self.check_records();
        let outcome = self.duties.step(&mut self.bus, Scope::All { horizon });
        // These frames have been acknowledged, so they are passed on even if the poller is ending.
        self.bus.take_arrivals().iter().for_each(|sample| self.duties.posts.post_events(sample));
        outcome.map(drop)
    }

    fn follow_reload(&mut self) {
        let Some(reload) = self.duties.inbox.messages().reload.take() else { return };
        match reload {
            Reload::Kept(successor) => self.bus.follow(*successor),
            Reload::Removed => self.bus.clear(),
        }
        self.follow_readings();
    }

    fn follow_readings(&mut self) {
        let (now, duties) = (self.bus.now(), &mut self.duties);
        duties.agenda.follow(&self.bus.readings, now);
        duties.posts.follow(&mut self.bus);
        if duties.mode == Mode::Keeping {
            duties.returns.follow(&mut self.bus);
        }
        // A reload may have withdrawn our claim to their sources, which the next sample makes again.
        self.bus
            .readings
            .iter()
            .filter(|reading| reading.is_events())
            .for_each(|reading| duties.agenda.read_early(reading, now));
        // The first reading opens the port anyway, if there is any to take.
        let is_port_opened =
            self.bus.readings.iter().any(|reading| reading.is_readable()) && self.next_save == Instant::ZERO;
        (self.next_check, self.next_save) = (now, if is_port_opened { now + SAVE_INTERVAL } else { now });
    }

    fn check_records(&mut self) {
        let now = self.bus.now();
        if now < self.next_check {
            return;
        }
        self.next_check = now + CHECK_INTERVAL;
        self.bus.load_records();
        if now >= self.next_save && self.bus.has_unpublished() {
            let due = self.duties.returns.pending(&mut self.bus).into_iter().map(|(_, due)| due).min();
            self.bus.expect_return(due);
            // If the port cannot be opened, the next reading reports that.
            let _ = self.bus.save_records();
            self.next_save = self.bus.now() + SAVE_INTERVAL;
        }
        self.duties.compare_with_records(&mut self.bus);
    }
}

impl Duties {
    fn is_empty(&self, bus: &Bus) -> bool {
        bus.readings.is_empty() && !self.returns.has_removed()
    }

    /// Does one step. Returns whether there was any work.
    fn step(&mut self, bus: &mut Bus, scope: Scope) -> Result<bool, Ended> {
        let (returns, has_room) = (self.returns.pending(bus), self.posts.has_room());
        bus.expect_return(returns.iter().map(|&(_, due)| due).min());
        let (now, is_in_between) = match scope {
            Scope::All { .. } => (bus.now(), false),
            Scope::InBetween(since) => (since, true),
        };
        let mut messages = self.inbox.messages();
        if !is_in_between
            && (matches!(messages.stage, Stage::EndingPolling | Stage::Closed) || self.is_empty(bus))
        {
            return Err(Ended);
        }
        let is_polling = messages.stage == Stage::Polling;
        let situation = Situation {
            now,
            returns: &returns,
            commands: &messages.commands.devices(),
            resume_at: bus.resume_at().filter(|_| is_polling && !is_in_between),
            is_pending: &|reading| bus.is_pending(reading) || is_in_between && reading.takes_steps(),
            has_room: has_room && is_polling,
        };
        let (step, rank) = self.agenda.next_step(&situation);
        let command =
            if let Step::Command(place) = step { Some(messages.commands.remove(place)) } else { None };
        drop(messages);
        if let Some(rank) = rank {
            self.agenda.note_turn(rank);
        }
        let (port_time, has_work) = (bus.time_with_port(), !matches!(step, Step::Wait(_)));
        self.carry_out(bus, step, command, scope)?;
        if rank.is_some() && self.agenda.was_command_or_silence() {
            let spent = bus.time_with_port() - port_time;
            self.inbox.messages().commands.extend_expiry(spent);
        }
        for reading in self.agenda.take_outdated() {
            self.posts.post_outdated(bus, &reading);
        }
        if bus.records().last_stamp() != self.compared {
            self.compare_with_records(bus);
        }
        Ok(has_work)
    }

    /// Does the short work that is due, between two steps of a long measurement. Work that falls due meanwhile waits
    /// for the next such turn, so that the measurement goes on however busy the bus is.
    fn work_in_between(&mut self, bus: &mut Bus) {
        // Scripts rely on `--count` printing the rows of its first round in the order of the file.
        if self.agenda.is_in_first_counted_round() {
            return;
        }
        let (scope, most) = (Scope::InBetween(bus.now()), bus.readings.len());
        for _ in 0..most {
            if self.stop.is_requested() || !matches!(self.step(bus, scope), Ok(true)) {
                break;
            }
        }
    }

    fn carry_out(
        &mut self,
        bus: &mut Bus,
        step: Step,
        command: Option<Command>,
        scope: Scope,
    ) -> Result<(), Ended> {
        match step {
            Step::Wait(due) => {
                if let Scope::All { horizon } = scope {
                    self.wait(bus, due.into_iter().chain(horizon).min())?;
                }
            }
            Step::Skip(samples) => {
                for sample in &samples {
                    self.agenda.note_skipped(sample);
                    self.posts.post_skipped(sample);
                }
            }
            Step::Return(reading) => self.make_return(bus, &reading),
            Step::Command(_) => command.into_iter().for_each(|command| self.set(bus, command)),
            Step::Probe(reading) => {
                let contact = bus.probe(&reading);
                self.agenda.note_probe(reading.device_id(), contact, bus.now());
            }
            Step::Take(group, effort) => {
                let samples = bus.take(group, effort, &mut |bus| self.work_in_between(bus));
                self.post_samples(bus, &samples)?;
            }
            Step::Resume => {
                let samples = bus.resume(&mut |bus| self.work_in_between(bus));
                self.post_samples(bus, &samples)?;
            }
        }
        Ok(())
    }

    fn make_return(&mut self, bus: &mut Bus, reading: &Reading) {
        for attempt in self.returns.attempt(bus, reading) {
            let (reading, written) = (&attempt.returned.reading, &attempt.returned.written);
            self.agenda.note_write(reading, written, bus.now());
            // A return that a stop request cut short is made again.
            if written.outcome.is_ok() || !self.stop.is_requested() {
                self.posts.post_return(bus, &attempt);
            }
        }
    }

    fn wait(&mut self, bus: &mut Bus, due: Option<Instant>) -> Result<(), Ended> {
        let (wake, until) = (Instant::real_now() + CHECK_INTERVAL, due.unwrap_or(bus.now() + LONG_WAIT));
        let has_work = || self.inbox.has_messages() || Instant::real_now() >= wake;
        if !bus.is_listening() || self.cannot_listen {
            return bus.idle_unless(until, &has_work).map_err(|_| Ended);
        }
        if bus.listen_unless(until, &has_work).is_err() {
            // Their samples report the port's failure, and try it again until it works.
            self.cannot_listen = true;
            let now = bus.now();
            bus.readings
                .iter()
                .filter(|reading| reading.is_listened_for())
                .for_each(|reading| self.agenda.read_early(reading, now));
        }
        Ok(())
    }

    fn compare_with_records(&mut self, bus: &mut Bus) {
        bus.presume_unread_values();
        self.compared = bus.records().last_stamp();
        self.posts.post_countdowns(bus, |reading| reading.writable || self.mode == Mode::Watching);
        // A run with `--count` takes exactly that many samples.
        if !matches!(self.mode, Mode::Counted(_)) {
            for reading in self.posts.find_changes(bus) {
                self.agenda.read_early(&reading, bus.now());
            }
        }
    }

    fn post_samples(&mut self, bus: &mut Bus, samples: &[Sample]) -> Result<(), Ended> {
        // The events have been given up, so they are passed on even if the poller is ending.
        samples
            .iter()
            .filter(|sample| sample.reading.is_events())
            .for_each(|sample| self.posts.post_events(sample));
        samples.iter().try_for_each(|sample| self.post_sample(bus, sample))?;
        self.cannot_listen &= samples.iter().all(|sample| sample.outcome.is_err());
        let Some(failed) = samples.last().filter(|last| last.is_port_failure()) else { return Ok(()) };
        let is_pending = |reading: &Reading| {
            bus.is_pending(reading) || samples.iter().any(|sample| sample.reading.id == reading.id)
        };
        let unsent = Sample { contact: Contact::NoPort, ..failed.clone() };
        let others = self.agenda.also_due(failed.at, &is_pending);
        others.iter().try_for_each(|reading| self.post_sample(bus, &unsent.copy_for(reading)))
    }

    fn post_sample(&mut self, bus: &mut Bus, sample: &Sample) -> Result<(), Ended> {
        if sample.outcome.as_ref().is_err_and(|error| self.stop.explains_fully(error)) {
            return Err(Ended);
        }
        let is_extra = !self.agenda.is_scheduled(sample);
        let has_no_value = sample.reading.is_events() && sample.outcome.is_ok();
        if self.agenda.note_sample(sample, bus.now()) && !has_no_value {
            self.posts.post_sample(bus, sample.clone(), is_extra);
        } else {
            self.posts.note_unposted(sample);
        }
        Ok(())
    }

    fn set(&mut self, bus: &mut Bus, command: Command) {
        let Command { reading, setting, span, expires, .. } = &command;
        if !bus.has(reading) {
            return command.refuse(ErrorKind::Request, "a reload has changed the reading");
        }
        if span.is_some() && self.mode != Mode::Keeping {
            return command.refuse(ErrorKind::Request, "a poller with --count makes no returns");
        }
        if let Some(Err(error)) = span.map(|span| bus.check_duration(reading, setting, span)) {
            return (command.reply)(&Written::refused(error));
        }
        let (at, timing) = (bus.now(), span.map(|span| Timing { run: RunId::new(), span }));
        let limits = Limits { expires: Some(*expires), ..Limits::default() };
        let written = bus.set(reading, setting, &reading.intent(Author::Mqtt, timing), limits);
        if let Some(Timing { run, .. }) = timing {
            self.returns.add_run(bus, run);
            if written.outcome.is_err() {
                bus.end_run_now(reading, run);
            }
        }
        self.agenda.note_write(reading, &written, bus.now());
        (command.reply)(&written);
        self.posts.post_read_back(bus, &command.reading, at, &written);
    }
}
