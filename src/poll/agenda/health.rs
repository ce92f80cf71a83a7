//! What the agenda learns from each step: which devices are silent, and when to try again what has failed.

use std::time::Duration;

use litemap::LiteMap;

use super::{Agenda, Entry, Mode, Rank};
use crate::Error;
use crate::line::Instant;
use crate::readings::{Contact, Countdown, DeviceId, Reading, ReadingId, Sample, Written};

const FIRST_PAUSE: Duration = Duration::from_millis(250);
/// So that whatever comes back is seen within ten seconds.
const LONGEST_PAUSE: Duration = Duration::from_secs(8);
/// Failed rows that cost no exchange would otherwise come without end at a period of 0.
const SHORTEST_EXCUSE: Duration = Duration::from_millis(50);
/// Short, so that a value is safe within a second of its bus working again.
const LONGEST_RETURN_PAUSE: Duration = Duration::from_millis(500);

/// Attempts whose pauses double.
#[derive(Clone, Copy, Debug)]
pub(super) struct Backoff {
    pub due: Instant,
    pause: Duration,
}

impl Backoff {
    pub fn at_once(now: Instant) -> Self {
        Self { due: now, pause: FIRST_PAUSE }
    }

    /// What follows a failure at `now`.
    pub fn after(earlier: Option<Self>, now: Instant, longest: Duration) -> Self {
        let pause = earlier.map_or(FIRST_PAUSE, |earlier| earlier.pause.saturating_mul(2)).min(longest);
        Self { due: now + pause, pause }
    }
}

/// A device that has failed to answer, and has answered nothing since.
#[derive(Debug)]
pub(super) struct Silence {
    /// One for the device, however many readings it has.
    pub probe: Backoff,
    /// The readings that have gone unanswered themselves, and how. Only those are failed without being
    /// tried, since a node that works is silent too, to a command that it lacks.
    pub missed: LiteMap<ReadingId, Error>,
}

impl Agenda {
    pub fn note_turn(&mut self, rank: Rank) {
        (self.last_rank, self.last_met_silence) = (rank, false);
    }

    /// Whether the last turn went to a command, or to a wait for a silent device.
    pub fn was_command_or_silence(&self) -> bool {
        self.last_rank == Rank::Command || self.last_met_silence
    }

    pub fn note_excused(&mut self, sample: &Sample) {
        if let Some(entry) = self.entries.iter_mut().find(|entry| entry.reading.id == sample.reading.id) {
            entry.schedule.advance(sample.at);
            entry.schedule.due = entry.schedule.due.max(sample.at + SHORTEST_EXCUSE);
        }
    }

    /// Returns whether the sample is to be shown. An attempt ahead of the schedule is, only if it succeeds.
    pub fn note_sample(&mut self, sample: &Sample, now: Instant) -> bool {
        let Some(place) = self.entries.iter().position(|entry| entry.reading.id == sample.reading.id) else {
            return false;
        };
        let entry = &mut self.entries[place];
        self.last_met_silence |= sample.contact == Contact::Silence;
        let was_scheduled = entry.schedule.due <= sample.at;
        if was_scheduled {
            entry.schedule.advance(now);
            entry.left = entry.left.map(|left| left.saturating_sub(1));
        }
        if !matches!(self.mode, Mode::Counted(_)) {
            self.note_health(place, sample, now);
        }
        was_scheduled || sample.outcome.is_ok()
    }

    fn note_health(&mut self, place: usize, sample: &Sample, now: Instant) {
        let (entry, device) = (&mut self.entries[place], sample.reading.device_id());
        // Its device has answered others since this went unanswered, so the request itself is at fault.
        let is_refused = entry.last_contact == Contact::Silence && !self.silent.contains_key(&device);
        (entry.last_tried, entry.last_contact) = (now, sample.contact);
        entry.countdown.clone_from(&sample.countdown);
        entry.retry = match sample.contact {
            Contact::Answer => None,
            Contact::NoPort => Some(Backoff::after(entry.retry, now, LONGEST_PAUSE)),
            _ if !sample.reading.is_repeatable() => None,
            Contact::BusFault => Some(Backoff::after(entry.retry, now, LONGEST_PAUSE)),
            Contact::Silence if !is_refused => None,
            Contact::Silence | Contact::DeviceFault => Some(Backoff::after(entry.retry, now, Duration::MAX)),
        };
        match (sample.contact, &sample.outcome) {
            (Contact::Silence, _) if is_refused => {}
            (Contact::Silence, Err(error)) => {
                self.note_silence(device, now).missed.insert(sample.reading.id, error.clone());
            }
            _ => self.note_no_silence(device, now),
        }
    }

    fn note_silence(&mut self, device: DeviceId, now: Instant) -> &mut Silence {
        let first = Backoff::after(None, now, LONGEST_PAUSE);
        let silence = self.silent.entry(device).or_insert(Silence { probe: first, missed: LiteMap::new() });
        if silence.probe.due <= now {
            silence.probe = Backoff::after(Some(silence.probe), now, LONGEST_PAUSE);
        }
        silence
    }

    /// Whatever the device has missed is made up for.
    fn note_no_silence(&mut self, device: DeviceId, now: Instant) {
        let Some(silence) = self.silent.remove(&device) else { return };
        let has_missed = |entry: &&mut Entry| {
            entry.last_contact == Contact::Silence && silence.missed.contains_key(&entry.reading.id)
        };
        for entry in self.entries.iter_mut().filter(has_missed).filter(|entry| entry.reading.is_repeatable())
        {
            entry.retry = Some(Backoff::at_once(now));
        }
    }

    /// A change that leaves a value in doubt has it read soon.
    pub fn note_write(&mut self, reading: &Reading, written: &Written, now: Instant) {
        self.last_met_silence |= written.contact == Contact::Silence;
        if matches!(self.mode, Mode::Counted(_)) {
            return;
        }
        if let Some(entry) = self.entries.iter_mut().find(|entry| entry.reading.id == reading.id) {
            if written.found.is_some() {
                (entry.retry, entry.last_contact) = (None, Contact::Answer);
                entry.countdown.clone_from(&written.countdown);
            } else if reading.is_repeatable() && written.leaves_doubt() {
                entry.retry.get_or_insert(Backoff::after(None, now, LONGEST_PAUSE));
            }
        }
        match written.contact {
            Contact::Silence => {
                self.note_silence(reading.device_id(), now);
            }
            Contact::Answer => self.note_no_silence(reading.device_id(), now),
            _ => {}
        }
    }

    /// A deadline that has changed since the value was seen means that another process has set it.
    pub fn note_countdown(&mut self, reading: &Reading, countdown: Option<&Countdown>, now: Instant) {
        if matches!(self.mode, Mode::Counted(_)) || !reading.is_repeatable() {
            return;
        }
        let entry = self.entries.iter_mut().find(|entry| entry.reading.id == reading.id);
        if let Some(entry) = entry.filter(|entry| entry.countdown.as_ref() != countdown) {
            entry.retry.get_or_insert(Backoff::at_once(now));
        }
    }

    /// `written` is `None` if somebody else had seen to it.
    pub fn note_return(&mut self, reading: &Reading, written: Option<&Written>, now: Instant) {
        let earlier = self.failed_returns.remove(&reading.id);
        let Some(written) = written else { return };
        self.note_write(reading, written, now);
        if written.outcome.is_err() {
            // A device that answers with another value would only get the same command again and again.
            let longest = if written.found.is_some() { LONGEST_PAUSE } else { LONGEST_RETURN_PAUSE };
            self.failed_returns.insert(reading.id, Backoff::after(earlier, now, longest));
        }
    }
}
