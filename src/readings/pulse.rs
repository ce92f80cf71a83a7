//! `set --for`: a value that this process sets, watches, and returns.

use std::sync::Arc;
use std::time::Duration;

use super::bus::{Bus, Effort};
use super::outputs::Owner;
use super::reading::Reading;
use super::returns::{Returned, Which};
use super::sample::Written;
use super::values::setting::Setting;
use super::writing::Limits;
use crate::Error;
use crate::line::{Instant, Stop};
use crate::outputs::{Author, Data, Order, OutputId, Records, RunId, Stamp, Timing, Uptime};
use crate::text::duration;

/// How often the value is read while it stands. That also keeps a node's own watchdog from ending it.
const READ_EVERY: Duration = Duration::from_secs(2);
/// No read begins this close to the return, which it would only delay.
const LAST_READ: Duration = Duration::from_millis(500);

/// A running `set --for`, whose value has been set or may have been.
pub(crate) struct Pulse {
    reading: Arc<Reading>,
    began: Instant,
    span: Duration,
    due: Uptime,
    /// The outputs whose returns are still ours to make. A whole port may have none, if no pin has changed.
    parts: Vec<Part>,
    /// Whether the value has yet to stand for its time. One whose write failed never has to.
    is_standing: bool,
    /// When the value first ended early, and why.
    cut_short: Option<(Instant, String)>,
}

/// One output of a pulse.
struct Part {
    output: OutputId,
    value: Data,
    run: RunId,
}

pub(crate) struct PulseEnd {
    /// The last attempt at the return, which may have failed. `None` if another process has made the return, or
    /// a later command has replaced it.
    pub returned: Option<Returned>,
    /// Set if the value did not stand until its time, or until a later `set`.
    pub cut_short: Option<Error>,
}

impl Pulse {
    /// Sets the value and releases the port. There is no pulse if the device is certainly unchanged.
    pub fn begin(
        bus: &mut Bus,
        reading: &Arc<Reading>,
        setting: &Setting,
        span: Duration,
        limits: Limits,
    ) -> (Written, Option<Self>) {
        let run = RunId::new();
        let written =
            bus.set(reading, setting, &reading.intent(Author::Set, Some(Timing { run, span })), limits);
        bus.release();
        let (is_set, began, records) = (written.outcome.is_ok(), bus.now(), bus.records());
        let (mut parts, mut due) = (Vec::new(), Uptime::at(began) + span);
        for (output, value) in reading.split(&setting.data) {
            let record = records.get(&output);
            // A write whose outcome is unknown leaves an earlier deadline in place, which is then ours to keep too.
            let is_in_doubt =
                written.may_have_changed() && record.order.is_some_and(|order| !order.is_confirmed);
            if let Some(deadline) = record.deadline.filter(|deadline| deadline.run == run || is_in_doubt) {
                due = due.min(deadline.due);
                parts.push(Part { output, value, run: deadline.run });
            }
        }
        let is_needed = is_set || !parts.is_empty();
        let pulse = Self {
            reading: Arc::clone(reading),
            began,
            span,
            due,
            parts,
            is_standing: is_set,
            cut_short: None,
        };
        (written, is_needed.then_some(pulse))
    }

    /// Waits for the deadline or a stop request, and then makes the return. `note_failure` is called for each
    /// failed attempt that another attempt will follow.
    pub fn finish(mut self, bus: &mut Bus, note_failure: &mut dyn FnMut(&Returned)) -> PulseEnd {
        // A pulse that has changed no pin has no parts from the start, and still waits for its time.
        let began_with_parts = !self.parts.is_empty();
        let have_all_parts_ended = |pulse: &Self| began_with_parts && pulse.parts.is_empty();
        while self.is_standing && !have_all_parts_ended(&self) && self.wait(bus) {}
        let returned = self.make_return(bus, note_failure);
        self.drop_ended_parts(bus.records());
        bus.release();
        let cut_short = self.cut_short.map(|(at, why)| {
            let (stood, span) = (duration::show(at - self.began), duration::show(self.span));
            Error::damage(format!("the value stood for only {stood} of {span}: {why}"))
        });
        PulseEnd { returned, cut_short }
    }

    /// When the first return is due, which a keeper's `hold` may have brought forward.
    fn next_due(&self, records: &Records) -> Instant {
        let first = records.first_return(self.parts.iter().map(|part| &part.output));
        first.map_or(self.due, |first| first.min(self.due)).instant()
    }

    /// Waits until the next read of the value, and makes it. Returns `false` once the return should be made.
    fn wait(&mut self, bus: &mut Bus) -> bool {
        let read_at = bus.now() + READ_EVERY;
        loop {
            let due = self.next_due(bus.records());
            bus.expect_return(Some(due));
            bus.load_records();
            if bus.records().is_unsaved() || self.parts.iter().any(|part| !part.is_ours(bus.records())) {
                // Without the port, the records may be those of a command that is still under way.
                if bus.save_records().is_ok() {
                    self.drop_ended_parts(bus.records());
                }
                bus.release();
                if self.parts.is_empty() {
                    return false;
                }
            }
            let now = bus.now();
            if now >= read_at
                && now + LAST_READ < due
                && self.reading.is_readable()
                && self.reading.is_repeatable()
            {
                self.read(bus);
                return true;
            }
            if now >= due || bus.idle_unless(due.min(now + Stop::CHECK_INTERVAL), &|| false).is_err() {
                return false;
            }
        }
    }

    /// Reads the value. If none of it stands any longer, the return is made at once.
    fn read(&mut self, bus: &mut Bus) {
        let sample = bus.take(vec![Arc::clone(&self.reading)], Effort::Probe, &mut |_| {}).pop();
        self.drop_ended_parts(bus.records());
        bus.release();
        let Some((at, Ok(found))) = sample.map(|sample| (sample.at, sample.outcome)) else { return };
        let values = self.reading.values_in(&found);
        let ended =
            self.parts.iter().filter(|part| !values.contains(&(part.output.clone(), part.value.clone())));
        let ended = ended.count();
        if ended > 0 {
            self.cut_short.get_or_insert((
                at,
                format!("it then read as {}, though no command had changed it", found.brief),
            ));
            self.is_standing = ended < self.parts.len();
        }
    }

    /// Forgets the outputs whose deadlines have been ended or replaced, and notes if that came too early.
    fn drop_ended_parts(&mut self, records: &Records) {
        self.note_unknown_command(records);
        let ended: Vec<Part> = self.parts.extract_if(.., |part| !part.is_ours(records)).collect();
        for part in ended.iter().filter(|_| self.is_standing) {
            let record = records.get(&part.output);
            if record.replaced_runs.contains(&part.run) {
                continue;
            }
            let Some(Order { at, author, user, found, .. }) =
                record.order.filter(|order| order.at > Stamp::at(self.began))
            else {
                continue;
            };
            let is_early = Uptime::at(at.instant()) < self.due && record.told.last() != Some(&part.value);
            let why = match author {
                _ if found.is_some_and(|found| found != part.value) => {
                    "it had changed by then, though no command had changed it".to_owned()
                }
                Author::Return if is_early => "a poller or `set --safe` then made it safe".to_owned(),
                author if is_early && !author.is_named() => {
                    format!("`{}` then changed it, for the user {user}", author.word())
                }
                _ => continue,
            };
            self.cut_short.get_or_insert((at.instant(), why));
        }
    }

    /// A value that cannot be read cannot be said to have stood, once something else has been sent to its device.
    fn note_unknown_command(&mut self, records: &Records) {
        let has_stood_until_a_set = |part: &Part| records.get(&part.output).replaced_runs.contains(&part.run);
        if self.reading.is_readable() || !self.is_standing || self.parts.iter().all(has_stood_until_a_set) {
            return;
        }
        if let Some(Order { at, author, user, .. }) = self.reading.last_unknown_command(records)
            && at > Stamp::at(self.began)
            && Uptime::at(at.instant()) < self.due
        {
            let why = format!("`{}` may then have changed it, for the user {user}", author.word());
            self.cut_short.get_or_insert((at.instant(), why));
        }
    }

    fn make_return(&mut self, bus: &mut Bus, note_failure: &mut dyn FnMut(&Returned)) -> Option<Returned> {
        // A signal has a status of its own.
        self.is_standing &= !bus.session.stop().is_requested();
        let runs: Vec<RunId> = self.parts.iter().map(|part| part.run).collect();
        let give_up = bus.now() + bus.patience();
        while !runs.is_empty() {
            bus.ignore_stop();
            let returned = bus.make_returns(&[Owner::of(&self.reading)], Which::Runs(&runs)).pop()?;
            if returned.written.outcome.is_ok() || !bus.pause_before_retry(give_up) {
                return Some(returned);
            }
            note_failure(&returned);
        }
        None
    }
}

impl Part {
    fn is_ours(&self, records: &Records) -> bool {
        records.deadline_of_runs(&self.output, &[self.run]).is_some()
    }
}
