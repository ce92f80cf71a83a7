//! Keeps a bus in step with the records of its outputs: it loads them, publishes a keeper, and compares samples
//! with them.

use super::bus::Bus;
use super::keeper::Keeper;
use super::old_deadlines;
use super::reading::Reading;
use super::sample::{Contact, Sample};
use crate::Result;
use crate::outputs::{Records, RunId, Stamp};

impl Bus {
    /// The records as they were when they were last loaded, or the port was last opened.
    pub fn records(&mut self) -> &mut Records {
        self.session.records()
    }

    /// Learns what other processes have stored. This does not need the port.
    pub fn load_records(&mut self) {
        let Some(store) = self.session.note_store() else { return };
        self.records().load(&store);
        self.take_over_old_deadlines();
    }

    /// Learns which other pollers keep outputs on this port now.
    pub(super) fn load_keepers(&mut self) {
        if let Some(store) = self.session.note_store() {
            self.records().load_keepers(&store);
        }
    }

    pub(super) fn take_over_old_deadlines(&mut self) {
        let has_outputs = self.readings.iter().any(|reading| !reading.outputs.is_empty());
        if let Some(store) = has_outputs.then(|| self.session.note_store()).flatten() {
            old_deadlines::take_over(&store, &self.readings, self.session.records());
        }
    }

    /// Gets the port, and stores whatever only this process knows.
    pub fn save_records(&mut self) -> Result<()> {
        self.prepare()?;
        self.load_records();
        self.records().save()
    }

    /// Makes the returns of a timed change due at once, because the change has failed but may have been made.
    pub fn end_run_now(&mut self, reading: &Reading, run: RunId) {
        let (now, records) = (self.now(), self.records());
        for output in &reading.outputs {
            if let Some(deadline) = records.deadline_of_runs(output, &[run]).cloned() {
                records.make_due(output, deadline.value, now);
            }
        }
    }

    /// The stamp of a value that is read now.
    pub fn stamp(&mut self) -> Stamp {
        Stamp::at(self.now()).max(self.records().last_stamp())
    }

    /// Makes this process the keeper of the outputs that have `safe`, from when it next has the port.
    pub fn start_keeping(&mut self) {
        self.keeper = Some(Keeper::default());
    }

    pub fn stop_keeping(&mut self) {
        self.keeper = None;
        self.records().withdraw();
    }

    /// Whether this keeper must get the port to publish something: records that are not stored, or that it is a
    /// keeper at all.
    pub fn has_unpublished(&mut self) -> bool {
        let store = self.session.note_store();
        self.keeper.is_some() && (self.records().is_unsaved() || !self.records().is_published(store.as_ref()))
    }

    pub(super) fn publish_keeper(&mut self) {
        let Some(keeper) = &mut self.keeper else { return };
        let (now, store) = (self.session.now(), self.session.note_store());
        let records = self.session.records();
        if records.is_published(store.as_ref()) {
            return;
        }
        let failure = records.publish(now).err();
        if let Some(error) = failure.as_ref().filter(|_| !keeper.has_warned) {
            log::error!("{}", error.on_one_line());
        }
        keeper.has_warned = failure.is_some();
        for reading in self.readings.iter().filter(|reading| reading.safe.is_some()) {
            let differs = |output| {
                records.policy(output).map(|policy| policy.safe)
                    != records.own_policies().get(output).map(|own| own.safe.clone())
            };
            if reading.outputs.iter().any(differs) {
                log::warn!(
                    "{} {}: another poller gives this output another safe value, which stands while that one runs",
                    reading.bus,
                    reading.name
                );
            }
        }
    }

    /// Has a keeper apply `safe` and `hold` to the values that are only set, as far as their records tell.
    pub fn presume_unread_values(&mut self) {
        let (now, records) = (self.session.now(), self.session.records());
        if self.keeper.is_none() || !records.is_published(None) {
            return;
        }
        for reading in self.readings.iter().filter(|reading| !reading.is_readable() && reading.safe.is_some())
        {
            for output in &reading.outputs {
                if let Some(finding) = records.presume(output) {
                    records.note_finding(output, &finding, now);
                }
            }
        }
    }

    /// Gives each sample its stamp and its countdown. A keeper first applies `safe` and `hold` to the value.
    pub(super) fn compare_with_records(&mut self, samples: &mut [Sample]) {
        if let Some((keeper, first)) = self.keeper.as_mut().zip(samples.first())
            && first.contact == Contact::Silence
        {
            keeper.note_silence(first.reading.device_id());
        }

        for sample in samples.iter_mut() {
            let Some((keeper, Ok(found))) = self.keeper.as_mut().map(|keeper| (keeper, &sample.outcome))
            else {
                continue;
            };
            if sample.reading.outputs.is_empty() || !self.session.is_open() {
                continue;
            }
            match self.session.run(|master| keeper.note_value(master, &sample.reading, found)) {
                Ok(alarm) => sample.alarm = alarm,
                Err(error) => (sample.contact, sample.outcome) = (Contact::BusFault, Err(error)),
            }
        }
        for sample in samples {
            // A command that only reads sensors need not open the records.
            if self.session.gives_way || !sample.reading.outputs.is_empty() {
                (sample.stamp, sample.countdown) = (self.stamp(), sample.reading.countdown(self.records()));
            }
        }
    }
}
