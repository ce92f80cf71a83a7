//! The thread of one bus: it does the steps that its agenda chooses, and posts what comes of them.

use std::sync::Arc;
use std::time::Duration;

use litemap::LiteMap;

use super::agenda::{Agenda, Mode, Situation, Step};
use super::board::{Board, Event};
use super::inbox::{Inbox, Reload};
use super::write_queue::Command;
use crate::ErrorKind;
use crate::line::{Instant, Stop};
use crate::readings::{
    Bus, Contact, Countdown, Reading, ReadingId, Returned, Sample, Written, make_all_safe,
};

/// How often other processes' deadlines are looked at, and a reader that has stalled.
const LOOK_EVERY: Duration = Duration::from_millis(75);
/// How often the port is tried only to store a deadline.
const SETTLE_EVERY: Duration = Duration::from_secs(1);
/// How often a return that goes on failing is told of.
const REMIND_EVERY: Duration = Duration::from_secs(60);

/// There is no more to do, or a stop was requested.
#[derive(Debug)]
pub(crate) struct Ended;

pub(crate) struct Worker {
    pub bus: Bus,
    agenda: Agenda,
    mode: Mode,
    inbox: Inbox,
    board: Arc<Board>,
    stop: Stop,
    /// As the board has them.
    countdowns: LiteMap<ReadingId, Countdown>,
    /// Readings that a reload has removed, and that are yet to get their safe values.
    leaving: Vec<Arc<Reading>>,
    /// For each return that is failing, when to say so again.
    reminders: LiteMap<ReadingId, Instant>,
    next_look: Instant,
    next_settling: Instant,
}

impl Worker {
    pub fn new(mut bus: Bus, mode: Mode, inbox: Inbox, board: Arc<Board>, stop: Stop) -> Self {
        if mode == Mode::Keeping {
            bus.keep_deadlines();
        }
        let (mut agenda, now) = (Agenda::new(mode), bus.now());
        agenda.follow(&bus.readings, now);
        Self {
            bus,
            agenda,
            mode,
            inbox,
            board,
            stop,
            countdowns: LiteMap::new(),
            leaving: Vec::new(),
            reminders: LiteMap::new(),
            next_look: now,
            next_settling: now + SETTLE_EVERY,
        }
    }

    /// Returns whether every value that it had to make safe is so.
    pub fn serve(mut self) -> bool {
        self.inbox.attend();
        while self.step(None).is_ok() {}
        self.finish()
    }

    pub fn finish(&mut self) -> bool {
        self.inbox.close();
        if self.mode != Mode::Keeping {
            return true;
        }
        // First, so that no `set` relies on us after its value has been made safe.
        self.bus.give_up_deadlines();
        let mut readings = [&self.bus.readings[..], &self.leaving].concat();
        readings.retain(|reading| reading.safe.is_some());
        let began = self.bus.now();
        let returns = make_all_safe(&mut self.bus, &readings, &mut |_| {});
        self.reminders.clear();
        for returned in &returns {
            self.post_return(returned, began);
        }
        returns.iter().all(|returned| returned.written.outcome.is_ok())
    }

    /// Does one thing, which may be to wait, though not beyond the `horizon`.
    pub fn step(&mut self, horizon: Option<Instant>) -> Result<(), Ended> {
        if self.stop.is_requested() || self.agenda.is_done() {
            return Err(Ended);
        }
        self.follow_reload();
        self.look_at_deadlines();
        let (returns, now, has_room) = (self.returns(), self.bus.now(), self.board.has_room());
        let mut mail = self.inbox.mail();
        if mail.is_closed || self.bus.readings.is_empty() && self.leaving.is_empty() {
            return Err(Ended);
        }
        let situation = Situation {
            now,
            returns: &returns,
            commands: &mail.commands.devices(),
            resume_at: self.bus.resume_at(),
            is_held_up: &|reading| self.bus.is_held_up(reading),
            has_room,
        };
        let (step, rank) = self.agenda.next_step(&situation);
        let command = if let Step::Command(place) = step { Some(mail.commands.remove(place)) } else { None };
        drop(mail);
        if let Some(rank) = rank {
            self.agenda.note_turn(rank);
        }
        let port_time = self.bus.time_with_port();
        match step {
            Step::Wait(due) => self.wait(due.into_iter().chain(horizon).min())?,
            Step::Excuse(samples) => samples.iter().for_each(|sample| self.excuse(sample)),
            Step::Return(reading) => self.bring_back(&reading),
            Step::Command(_) => command.into_iter().for_each(|command| self.carry_out(command)),
            Step::Take(group, effort) => {
                let samples = self.bus.take(group, effort);
                self.account_for(&samples)?;
            }
            Step::Resume => {
                let samples = self.bus.resume();
                self.account_for(&samples)?;
            }
        }
        if rank.is_some() {
            if self.agenda.was_command_or_silence() {
                let spent = self.bus.time_with_port() - port_time;
                self.inbox.mail().commands.reprieve(spent);
            }
            self.post_countdowns();
        }
        Ok(())
    }

    fn wait(&mut self, due: Option<Instant>) -> Result<(), Ended> {
        let (wake, far) = (Instant::real_now() + LOOK_EVERY, self.bus.now() + REMIND_EVERY);
        let has_work = || self.inbox.has_mail() || Instant::real_now() >= wake;
        self.bus.idle_unless(due.unwrap_or(far), &has_work).map_err(|_| Ended)
    }

    fn follow_reload(&mut self) {
        let Some(reload) = self.inbox.mail().reload.take() else { return };
        if self.mode == Mode::Keeping {
            self.leaving.extend(self.bus.readings.iter().filter(|old| old.safe.is_some()).cloned());
        }
        match reload {
            Reload::Kept(successor) => self.bus.follow(*successor),
            Reload::Removed => self.bus.readings.clear(),
        }
        self.leaving
            .retain(|old| !self.bus.readings.iter().any(|new| new.writable && new.is_same_output(old)));
        let now = self.bus.now();
        self.agenda.follow(&self.bus.readings, now);
        self.next_look = now;
    }

    fn look_at_deadlines(&mut self) {
        let now = self.bus.now();
        if now < self.next_look || !self.bus.readings.iter().any(|reading| reading.can_be_set()) {
            return;
        }
        self.next_look = now + LOOK_EVERY;
        self.bus.look_at_deadlines();
        if self.mode == Mode::Keeping && now >= self.next_settling && self.bus.owes_news_of_deadlines() {
            // A port that cannot be had is reported by whatever needs it.
            let _ = self.bus.settle_deadlines();
            self.next_settling = self.bus.now() + SETTLE_EVERY;
        }
        self.post_countdowns();
    }

    fn post_countdowns(&mut self) {
        let now = self.bus.now();
        for reading in
            self.bus.readings.iter().filter(|reading| reading.writable || self.mode == Mode::Watching)
        {
            let countdown = self.bus.countdown(reading);
            if countdown.as_ref() == self.countdowns.get(&reading.id) {
                continue;
            }
            self.board.post(&Event::Countdown(reading, countdown.as_ref()));
            self.reminders.remove(&reading.id);
            self.agenda.note_countdown(reading, countdown.as_ref(), now);
            match countdown {
                Some(countdown) => self.countdowns.insert(reading.id, countdown),
                None => self.countdowns.remove(&reading.id),
            };
        }
    }

    fn returns(&self) -> Vec<(Arc<Reading>, Instant)> {
        if self.mode != Mode::Keeping {
            return Vec::new();
        }
        let kept = self
            .bus
            .readings
            .iter()
            .filter_map(|reading| Some((Arc::clone(reading), self.countdowns.get(&reading.id)?.due())));
        kept.chain(self.leaving.iter().map(|reading| (Arc::clone(reading), Instant::ZERO))).collect()
    }

    fn excuse(&mut self, sample: &Sample) {
        self.agenda.note_excused(sample);
        let countdown = self.countdowns.get(&sample.reading.id).cloned();
        self.board.post(&Event::Sample(&Sample { countdown, ..sample.clone() }));
    }

    fn account_for(&mut self, samples: &[Sample]) -> Result<(), Ended> {
        samples.iter().try_for_each(|sample| self.post_sample(sample))?;
        let Some(failed) = samples.last().filter(|last| last.blames_the_port()) else { return Ok(()) };
        let is_held_up = |reading: &Reading| {
            self.bus.is_held_up(reading) || samples.iter().any(|sample| sample.reading.id == reading.id)
        };
        let unsent = Sample { contact: Contact::NoPort, ..failed.clone() };
        self.agenda
            .also_due(failed.at, &is_held_up)
            .iter()
            .try_for_each(|reading| self.post_sample(&unsent.copy_for(reading)))
    }

    fn post_sample(&mut self, sample: &Sample) -> Result<(), Ended> {
        if sample.outcome.as_ref().is_err_and(|error| self.stop.explains_fully(error)) {
            return Err(Ended);
        }
        if self.agenda.note_sample(sample, self.bus.now()) {
            self.board.post(&Event::Sample(sample));
        }
        Ok(())
    }

    fn carry_out(&mut self, command: Command) {
        if !self.bus.has(&command.reading) {
            return command.refuse(ErrorKind::Request, "a reload has changed the reading");
        }
        let at = self.bus.now();
        let written = self.bus.set(&command.reading, &command.setting, None, Some(command.expires));
        self.agenda.note_write(&command.reading, &written, self.bus.now());
        (command.reply)(&written);
        self.post_read_back(&command.reading, at, &written);
    }

    fn bring_back(&mut self, reading: &Arc<Reading>) {
        let began = self.bus.now();
        let is_leaving = reading.id.is_among(&self.leaving);
        let returned = if is_leaving { self.bus.make_safe(reading) } else { self.bus.bring_back(reading) };
        self.agenda.note_return(reading, returned.as_ref().map(|returned| &returned.written), self.bus.now());
        // What a stop has cut short is done again at the end.
        let Some(returned) =
            returned.filter(|returned| returned.written.outcome.is_ok() || !self.stop.is_requested())
        else {
            return;
        };
        self.leaving.retain(|other| other.id != reading.id || returned.written.outcome.is_err());
        self.post_return(&returned, began);
    }

    fn post_return(&mut self, returned: &Returned, began: Instant) {
        let (id, now) = (returned.reading.id, self.bus.now());
        if returned.written.outcome.is_ok() {
            self.reminders.remove(&id);
        } else if self.reminders.get(&id).is_some_and(|&at| now < at) {
            return;
        } else {
            self.reminders.insert(id, now + REMIND_EVERY);
        }
        self.board.post(&Event::Returned(returned));
        self.post_read_back(&returned.reading, began, &returned.written);
    }

    fn post_read_back(&mut self, reading: &Arc<Reading>, at: Instant, written: &Written) {
        let Some(found) = written.found.clone().filter(|_| reading.is_readable()) else { return };
        let (took, countdown) = (self.bus.now() - at, written.countdown.clone());
        self.board.post(&Event::Sample(&Sample {
            took,
            countdown,
            ..Sample::new(reading, at, Contact::Answer, Ok(found))
        }));
    }
}
