//! Returns that a process sees through before it ends: those of `set --for` and `set --safe`.

use std::sync::Arc;
use std::time::Duration;

use super::RunId;
use crate::line::{Instant, Stop};
use crate::order::Order;
use crate::readings::bus::Bus;
use crate::readings::reading::Reading;
use crate::readings::sample::Written;
use crate::readings::setting::Setting;
use crate::readings::writing::Returned;

const TRY_AGAIN: Duration = Duration::from_millis(250);

/// A `set --for` whose value stands, or may.
pub(crate) struct Pulse {
    reading: Arc<Reading>,
    run: RunId,
}

pub(crate) enum PulseEnd {
    /// The last attempt.
    Returned(Box<Returned>),
    /// Another process has kept the deadline, or a later `set` has replaced it.
    TakenOver,
}

impl Pulse {
    /// Sets the value and gives the port up. There is no pulse if the device surely is as it was.
    pub fn begin(
        bus: &mut Bus,
        reading: &Arc<Reading>,
        setting: &Setting,
        span: Duration,
    ) -> (Written, Option<Self>) {
        let written = bus.set(reading, setting, Some(span), None);
        bus.release();
        if written.outcome.is_err() && written.may_have_changed() {
            // Nobody can rely on this value, so it does not stand for longer than it must.
            bus.hasten(reading);
        }
        // If our deadline could not be withdrawn, the run that it replaced now relies on us.
        let is_needed = written.may_have_changed() || bus.owes_news_of_deadlines();
        let run = bus.run_of(reading).filter(|_| is_needed);
        (written, run.map(|run| Self { reading: Arc::clone(reading), run }))
    }

    /// Waits for the deadline or a stop request, and returns the value. `note_failure` hears of each attempt
    /// that will be followed by another.
    pub fn finish(self, bus: &mut Bus, note_failure: &mut dyn FnMut(&Returned)) -> PulseEnd {
        let end = if self.wait(bus) { self.bring_back(bus, note_failure) } else { PulseEnd::TakenOver };
        bus.release();
        end
    }

    fn is_ours(&self, bus: &Bus) -> bool {
        bus.run_of(&self.reading) == Some(self.run)
    }

    /// Returns whether the deadline is still ours.
    fn wait(&self, bus: &mut Bus) -> bool {
        let mut due = bus.now();
        loop {
            bus.look_at_deadlines();
            // What is read without the port may be halfway through a `set` that will be refused.
            if !self.is_ours(bus) || bus.owes_news_of_deadlines() {
                if bus.settle_deadlines().is_ok() && !self.is_ours(bus) {
                    return false;
                }
                bus.release();
            }
            if let Some(countdown) = bus.countdown(&self.reading).filter(|_| self.is_ours(bus)) {
                due = countdown.due();
            }
            let now = bus.now();
            if now >= due || bus.idle_unless(due.min(now + Stop::LOOK_EVERY), &|| false).is_err() {
                return true;
            }
        }
    }

    fn bring_back(&self, bus: &mut Bus, note_failure: &mut dyn FnMut(&Returned)) -> PulseEnd {
        let give_up = bus.now() + bus.patience();
        loop {
            bus.outlast_stop();
            if self.is_ours(bus) {
                bus.hasten(&self.reading);
            }
            let Some(returned) = bus.bring_back(&self.reading) else { return PulseEnd::TakenOver };
            if returned.written.outcome.is_ok() || !pause(bus, give_up) {
                return PulseEnd::Returned(Box::new(returned));
            }
            note_failure(&returned);
        }
    }
}

/// Gives each of these readings its safe value. Those that fail are tried again for as long as the bus would
/// queue for its port, and `note_failure` hears of them. Returns the last attempt of each.
pub(crate) fn make_all_safe(
    bus: &mut Bus,
    readings: &[Arc<Reading>],
    note_failure: &mut dyn FnMut(&Returned),
) -> Vec<Returned> {
    let give_up = bus.now() + bus.patience();
    let (mut left, mut done) = (readings.to_vec(), Vec::new());
    loop {
        let mut failed: Vec<Returned> = Vec::new();
        while !left.is_empty() {
            let reading = left.remove(0);
            bus.outlast_stop();
            let Some(returned) = bus.make_safe(&reading) else { continue };
            if returned.written.outcome.is_ok() {
                done.push(returned);
                continue;
            }
            failed.push(returned);
            // Its device may be dead, so the others go first.
            let its_own: Vec<_> =
                left.extract_if(.., |other| other.device_id() == reading.device_id()).collect();
            left.extend(its_own);
        }
        if failed.is_empty() || !pause(bus, give_up) {
            bus.release();
            done.extend(failed);
            done.order_by_key(|returned| returned.reading.id);
            return done;
        }
        failed.iter().for_each(&mut *note_failure);
        left = failed.into_iter().map(|returned| returned.reading).collect();
    }
}

/// Lets others have the port between two attempts. Returns whether there is time for another.
fn pause(bus: &mut Bus, give_up: Instant) -> bool {
    bus.release();
    if bus.session.stop().is_requested() {
        // It may have cut that attempt short, and cannot do so to the next.
        return true;
    }
    let again = bus.now() + TRY_AGAIN;
    if again <= give_up {
        // A stop request only brings the next attempt forward.
        let _ = bus.idle_unless(again, &|| false);
    }
    again <= give_up
}
