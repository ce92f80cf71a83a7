//! What a bus does next. No I/O here, and time is an argument.
//!
//! A deadline goes first, then a command, then a reading of a device that answers, then a probe of a silent
//! one. Two rules keep any of them from taking the whole bus. After a wait for a silent device, work for the
//! others goes first. And a reading or probe that is a second late gets every other turn from the rank above.

mod health;

use std::sync::Arc;
use std::time::Duration;

use litemap::LiteMap;

use self::health::{Backoff, Silence};
use super::schedule::Schedule;
use crate::Error;
use crate::line::Instant;
use crate::order::map_of;
use crate::readings::{Contact, Countdown, DeviceId, Effort, Reading, ReadingId, Sample};

const LATE: Duration = Duration::from_secs(1);
/// A reading that cannot be a probe is still tried this often, in case only the probe's request is at fault.
const LONGEST_UNTRIED: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// So many samples of each reading, and each is really tried.
    Counted(u64),
    /// Until a stop request. It shows deadlines, and leaves them to others.
    Watching,
    /// Until a stop request. It keeps deadlines, and sets the safe values when it ends.
    Keeping,
}

#[derive(Debug)]
pub(super) enum Step {
    Return(Arc<Reading>),
    /// The one at this place among those that wait.
    Command(usize),
    /// Readings that go together.
    Take(Vec<Arc<Reading>>, Effort),
    Resume,
    /// Readings of silent devices fail without being tried.
    Excuse(Vec<Sample>),
    /// `None` if only a command can bring work.
    Wait(Option<Instant>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Return,
    LateReading,
    Command,
    LateProbe,
    Reading,
    Probe,
}

/// What the agenda cannot know by itself.
pub(super) struct Situation<'a> {
    pub now: Instant,
    /// Each with when it is due.
    pub returns: &'a [(Arc<Reading>, Instant)],
    /// The device of each waiting command, the oldest first.
    pub commands: &'a [DeviceId],
    pub resume_at: Option<Instant>,
    pub is_held_up: &'a dyn Fn(&Reading) -> bool,
    /// False while no more samples can be taken in.
    pub has_room: bool,
}

struct Entry {
    reading: Arc<Reading>,
    schedule: Schedule,
    /// `None` for no limit.
    left: Option<u64>,
    /// Of a reading that has failed or is out of date, and may be tried ahead of its schedule.
    retry: Option<Backoff>,
    last_tried: Instant,
    last_contact: Contact,
    /// The deadline that it had when its value was last seen.
    countdown: Option<Countdown>,
}

impl Entry {
    fn is_open(&self, is_held_up: &dyn Fn(&Reading) -> bool) -> bool {
        self.left != Some(0) && !is_held_up(&self.reading)
    }
}

#[derive(Clone, Copy)]
enum Work<'a> {
    Return(&'a Arc<Reading>),
    Command(usize),
    Take(&'a Entry),
    Resume,
}

struct Candidate<'a> {
    work: Work<'a>,
    rank: Rank,
    due: Instant,
    is_for_silent_device: bool,
    /// Readings of one device take turns at being its probe.
    last_tried: Instant,
}

pub(super) struct Agenda {
    mode: Mode,
    entries: Vec<Entry>,
    silent: LiteMap<DeviceId, Silence>,
    failed_returns: LiteMap<ReadingId, Backoff>,
    last_rank: Rank,
    last_met_silence: bool,
}

impl Agenda {
    pub fn new(mode: Mode) -> Self {
        let (silent, failed_returns) = (LiteMap::new(), LiteMap::new());
        Self {
            mode,
            entries: Vec::new(),
            silent,
            failed_returns,
            last_rank: Rank::Return,
            last_met_silence: false,
        }
    }

    /// A reading that is already here keeps its schedule, and a new one is due now.
    pub fn follow(&mut self, readings: &[Arc<Reading>], now: Instant) {
        let mut earlier = map_of(self.entries.drain(..).map(|entry| (entry.reading.id, entry)));
        for reading in readings.iter().filter(|reading| reading.is_readable()) {
            self.entries.push(earlier.remove(&reading.id).unwrap_or_else(|| Entry {
                reading: Arc::clone(reading),
                schedule: Schedule::new(now, reading.period),
                left: if let Mode::Counted(count) = self.mode { Some(count) } else { None },
                retry: None,
                last_tried: now,
                last_contact: Contact::Answer,
                countdown: None,
            }));
        }
    }

    pub fn is_done(&self) -> bool {
        matches!(self.mode, Mode::Counted(_)) && self.entries.iter().all(|entry| entry.left == Some(0))
    }

    pub fn next_step(&self, situation: &Situation) -> (Step, Option<Rank>) {
        let now = situation.now;
        let excuses: Vec<Sample> =
            self.open_entries(situation).filter_map(|entry| self.excuse(entry, now)).collect();
        if !excuses.is_empty() {
            return (Step::Excuse(excuses), None);
        }
        let candidates = self.candidates(situation);
        let order = |candidate: &&Candidate| {
            let (is_silent, rank) = (candidate.is_for_silent_device, self.rank(candidate, now));
            let gives_way = is_silent && self.last_met_silence;
            (
                gives_way,
                gives_way && rank == self.last_rank,
                rank,
                is_silent,
                candidate.due,
                candidate.last_tried,
            )
        };
        let Some(first) = candidates.iter().filter(|candidate| candidate.due <= now).min_by_key(order) else {
            let rows = self.open_entries(situation).map(|entry| entry.schedule.due);
            return (Step::Wait(candidates.iter().map(|candidate| candidate.due).chain(rows).min()), None);
        };
        let step = match first.work {
            Work::Return(reading) => Step::Return(Arc::clone(reading)),
            Work::Command(place) => Step::Command(place),
            Work::Resume => Step::Resume,
            Work::Take(chosen) => {
                let joins = |entry: &&Entry| {
                    self.reading_due(entry).0 <= now && chosen.reading.goes_with(&entry.reading)
                };
                let group =
                    self.open_entries(situation).filter(joins).map(|entry| Arc::clone(&entry.reading));
                let has_missed = self.miss_of(chosen).is_some();
                Step::Take(group.collect(), if has_missed { Effort::Probe } else { Effort::Usual })
            }
        };
        (step, Some(self.rank(first, now)))
    }

    /// The readings that would only wait in vain for a port that has just failed.
    pub fn also_due(&self, now: Instant, is_held_up: &dyn Fn(&Reading) -> bool) -> Vec<Arc<Reading>> {
        let due =
            self.entries.iter().filter(|entry| entry.is_open(is_held_up) && self.reading_due(entry).0 <= now);
        due.map(|entry| Arc::clone(&entry.reading)).collect()
    }

    fn open_entries<'a>(&'a self, situation: &Situation) -> impl Iterator<Item = &'a Entry> {
        let (has_room, is_held_up) = (situation.has_room, situation.is_held_up);
        self.entries.iter().filter(move |entry| has_room && entry.is_open(is_held_up))
    }

    fn candidates<'a>(&'a self, situation: &Situation<'a>) -> Vec<Candidate<'a>> {
        let candidate = |work, rank, due, device: Option<DeviceId>| Candidate {
            work,
            rank,
            due,
            is_for_silent_device: device.is_some_and(|device| self.silent.contains_key(&device)),
            last_tried: if let Work::Take(entry) = work { entry.last_tried } else { due },
        };
        let returns = situation.returns.iter().map(|(reading, due)| {
            let due = self.failed_returns.get(&reading.id).map_or(*due, |retry| retry.due.max(*due));
            candidate(Work::Return(reading), Rank::Return, due, Some(reading.device_id()))
        });
        let commands = (0..).zip(situation.commands).map(|(place, &device)| {
            candidate(Work::Command(place), Rank::Command, situation.now, Some(device))
        });
        let readings = self.open_entries(situation).map(|entry| {
            let (due, rank) = self.reading_due(entry);
            candidate(Work::Take(entry), rank, due, Some(entry.reading.device_id()))
        });
        let resume = situation.resume_at.map(|due| candidate(Work::Resume, Rank::Reading, due, None));
        returns.chain(commands).chain(readings).chain(resume).collect()
    }

    fn rank(&self, candidate: &Candidate, now: Instant) -> Rank {
        match (candidate.rank, self.last_rank) {
            (Rank::Reading, Rank::Command) if now - candidate.due >= LATE => Rank::LateReading,
            (Rank::Probe, Rank::Reading) if now - candidate.due >= LATE => Rank::LateProbe,
            (rank, _) => rank,
        }
    }

    /// When it is next really tried.
    fn reading_due(&self, entry: &Entry) -> (Instant, Rank) {
        let scheduled = entry.schedule.due;
        match (self.silent.get(&entry.reading.device_id()), entry.retry) {
            (Some(silence), retry) if !silence.missed.contains_key(&entry.reading.id) => {
                (retry.map_or(scheduled, |retry| retry.due.min(scheduled)), Rank::Probe)
            }
            // A node may come back with its value unsafe, and that must be found within the period.
            (Some(silence), _) if entry.reading.hold.is_some() && scheduled < silence.probe.due => {
                (scheduled.max(silence.probe.due.min(entry.last_tried + LATE)), Rank::Probe)
            }
            (Some(silence), _) if entry.reading.is_repeatable() => (silence.probe.due, Rank::Probe),
            (Some(silence), _) => {
                (scheduled.max(silence.probe.due.min(entry.last_tried + LONGEST_UNTRIED)), Rank::Probe)
            }
            (None, Some(retry)) if retry.due < scheduled => (retry.due, Rank::Probe),
            (None, _) => (scheduled, Rank::Reading),
        }
    }

    fn excuse(&self, entry: &Entry, now: Instant) -> Option<Sample> {
        if entry.schedule.due > now || self.reading_due(entry).0 <= now {
            return None;
        }
        Some(Sample::new(&entry.reading, now, Contact::Silence, Err(self.miss_of(entry)?.clone())))
    }

    /// How it went unanswered, if its device has been silent since.
    fn miss_of(&self, entry: &Entry) -> Option<&Error> {
        self.silent.get(&entry.reading.device_id())?.missed.get(&entry.reading.id)
    }
}
