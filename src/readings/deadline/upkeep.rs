//! Keeping what a bus knows of its deadlines in step with the store.

use super::{Countdown, Deadline, Keeper, RunId, Uptime};
use crate::Result;
use crate::readings::bus::Bus;
use crate::readings::reading::Reading;
use crate::readings::sample::Sample;
use crate::readings::setting::Setting;

impl Bus {
    /// From now on, a `set` in another process can leave a `hold` to this one.
    pub fn keep_deadlines(&mut self) {
        self.keeper = Some(Keeper::default());
    }

    pub fn give_up_deadlines(&mut self) {
        self.keeper = None;
    }

    pub(in crate::readings) fn is_kept(&mut self, reading: &Reading) -> bool {
        let kept_elsewhere = |(store, output)| Keeper::is_present(&store, &output);
        self.keeper.is_some()
            || self.session.note_store().zip(reading.query.output()).is_some_and(kept_elsewhere)
    }

    /// Learns what other processes have stored. This does not need the port.
    pub fn look_at_deadlines(&mut self) {
        let Some(store) = self.session.note_store() else { return };
        self.ledger.look(&store);
        if let Some(keeper) = &mut self.keeper {
            let held = self.readings.iter().filter(|reading| reading.hold.is_some());
            keeper.show(&store, held.filter_map(|reading| reading.query.output()).collect());
        }
    }

    /// Whether it must have had the port once more before other processes can know all that this one does.
    pub fn owes_news_of_deadlines(&mut self) -> bool {
        self.ledger.is_unsaved() || self.keeper.is_some() && !self.session.has_been_open()
    }

    /// Gets the port, and brings the stored deadlines and ours into line.
    pub fn settle_deadlines(&mut self) -> Result<()> {
        self.prepare()?;
        self.look_at_deadlines();
        self.session.note_store().map_or(Ok(()), |store| self.ledger.save(&store))
    }

    /// A reading's `hold` limits a deadline that came from another file too.
    pub(in crate::readings) fn deadline(&self, reading: &Reading) -> Option<Deadline> {
        let deadline = self.ledger.get(&reading.query.output()?)?.clone();
        Some(match (reading.hold, &reading.safe) {
            (Some(hold), Some(safe)) => {
                Deadline { due: deadline.due.min(deadline.since + hold), data: safe.data.clone(), ..deadline }
            }
            _ => deadline,
        })
    }

    pub(in crate::readings) fn run_of(&self, reading: &Reading) -> Option<RunId> {
        self.deadline(reading).map(|deadline| deadline.run)
    }

    /// As of the last look.
    pub fn countdown(&self, reading: &Reading) -> Option<Countdown> {
        let deadline = self.deadline(reading)?;
        let setting = Setting::of_data(&deadline.data, &reading.meaning).ok()?;
        Some(Countdown::new(deadline.due, setting.word(&reading.meaning)))
    }

    /// Gives each sample its deadline. A keeper makes one for a value with `hold` that it finds unsafe.
    pub(in crate::readings) fn add_deadlines(&mut self, samples: &mut [Sample]) {
        let is_unguarded = |sample: &Sample| {
            let (reading, found) = (&sample.reading, sample.outcome.as_ref().ok()?);
            let safe = reading.safe.as_ref().filter(|safe| !safe.is_shown_by(found))?;
            Some(Deadline::new(Uptime::at(sample.at), reading.hold?, safe.data.clone()))
        };
        if samples.iter().any(|sample| sample.reading.query.can_be_set()) {
            self.look_at_deadlines();
        }
        for sample in samples {
            if self.keeper.is_some()
                && self.deadline(&sample.reading).is_none()
                && let Some(deadline) = is_unguarded(sample)
            {
                self.record_or_warn(&sample.reading, Some(deadline));
            }
            sample.countdown = self.countdown(&sample.reading);
        }
    }

    /// If it cannot be stored, it still holds in this process.
    pub(in crate::readings) fn record(
        &mut self,
        reading: &Reading,
        deadline: Option<Deadline>,
    ) -> Result<()> {
        let Some(output) = reading.query.output() else { return Ok(()) };
        let now = Uptime::at(self.now());
        self.ledger.put(output, deadline, now);
        // A failure may have closed the port, and only its owner may write.
        match self.session.note_store().filter(|_| self.session.is_open()) {
            Some(store) => self.ledger.save(&store),
            None => Ok(()),
        }
    }

    pub(in crate::readings) fn record_or_warn(&mut self, reading: &Reading, deadline: Option<Deadline>) {
        let matters = deadline.is_some() || self.deadline(reading).is_some();
        if let Err(error) = self.record(reading, deadline)
            && matters
        {
            log::warn!("the deadline of {} is not stored: {}", reading.name, error.on_one_line());
        }
    }
}
