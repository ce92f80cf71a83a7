//! Making returns: setting outputs back to their safe or earlier values.

use std::sync::Arc;

use super::bus::{Bus, TRY_AGAIN, in_parallel};
use super::outputs::Owner;
use super::query::Master;
use super::reading::Reading;
use super::sample::Written;
use super::values::meaning::{Answer, Observation};
use super::values::setting::Setting;
use super::writing::{confirmed, pin_change, read, record_as_confirmed, write};
use crate::Result;
use crate::line::Instant;
use crate::link::OverLink;
use crate::outputs::{Author, Data, Intent, Need, OutputId, Records, RunId, Stamp};
use crate::pbus::pins::PinChange;
use crate::pbus::{Register, pins};

const RETURN: Intent = Intent::by(Author::Return);

/// One attempt to return a reading to its safe or earlier value.
#[derive(Clone, Debug)]
pub(crate) struct Returned {
    pub reading: Arc<Reading>,
    /// The value to return to, as `set` takes it.
    pub value: String,
    /// A failure is an unknown outcome, whatever its cause.
    pub written: Written,
}

/// Which outputs to return. That is decided while holding the port, so that no other change comes in between.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Which<'a> {
    /// Those whose deadlines have come.
    Due,
    /// Those whose deadlines are of these runs, at once.
    Runs(&'a [RunId]),
    /// All, to the safe values of this process's file.
    Safe,
    /// The same, but not those that another poller keeps. One with no safe value returns if its deadline is of one
    /// of these runs.
    Unkept(&'a [RunId]),
}

impl Which<'_> {
    /// The value that `output` of `reading` must return to, if it must.
    fn value(self, records: &Records, reading: &Reading, output: &OutputId, now: Instant) -> Option<Data> {
        match self {
            Self::Due => match records.need(&output.device(), Some(output), Stamp::at(now), now) {
                Need::Return(value) => Some(value),
                Need::Read(_) | Need::Nothing => None,
            },
            Self::Runs(runs) => {
                let is_ours = records.deadline_of_runs(output, runs).is_some();
                records.next_return(output).filter(|_| is_ours).map(|(_, value)| value)
            }
            Self::Unkept(_) if records.has_other_keeper(output) => None,
            Self::Unkept(runs) => {
                let of = |which: Which| which.value(records, reading, output, now);
                of(Which::Safe).or_else(|| of(Which::Runs(runs)))
            }
            Self::Safe => {
                // A reading that a reload has removed is no longer among the file's policies.
                let own =
                    || reading.split(&reading.safe.as_ref()?.data).into_iter().find(|(own, _)| own == output);
                records
                    .own_policies()
                    .get(output)
                    .map(|policy| policy.safe.clone())
                    .or_else(|| Some(own()?.1))
            }
        }
    }
}

/// The outputs of one reading that are about to return.
struct Return {
    reading: Arc<Reading>,
    values: Vec<(OutputId, Data)>,
    /// Whether no deadline says that the value has been changed at all.
    may_be_needless: bool,
}

impl Return {
    /// The reading's value after the return. The other pins of a whole port stay as they were `found`.
    fn setting(&self, found: Option<&Observation>) -> Result<Setting> {
        let others = found.map_or(Vec::new(), |found| self.reading.values_in(found));
        let value_of =
            |output: &OutputId| self.values.iter().chain(&others).find(|(other, _)| other == output);
        self.reading.join(|output| value_of(output).map(|(_, value)| value.clone()))
    }
}

impl Bus {
    /// Makes one attempt at the returns of owners that [go together](Owner::goes_with). An owner with nothing to
    /// return gives no result.
    pub fn make_returns(&mut self, owners: &[Owner], which: Which) -> Vec<Returned> {
        let prepared = self.prepare_for_return();
        self.load_records();
        self.load_keepers();
        let returns = self.choose_returns(owners, which, prepared.is_ok());
        let (found, warnings) = self.with_warnings(|bus| match (prepared, &returns[..]) {
            (Err(error), _) => vec![Written::refused(error); returns.len()],
            (Ok(()), [planned]) if planned.reading.query.pins().is_none() => {
                vec![written(
                    planned,
                    bus.session.run(|master| master.indivisibly(|master| return_value(master, planned))),
                )]
            }
            (Ok(()), _) => bus.return_pins(&returns),
        });
        if found.iter().any(|written| written.outcome.is_err()) {
            self.note_failed_return();
        }
        let report = |(planned, mut written): (&Return, Written)| {
            let setting = planned.setting(written.found.as_ref());
            let value =
                setting.map_or("its value".to_owned(), |setting| setting.word(&planned.reading.meaning));
            let doubt = format!("the return to {value} has failed");
            written.outcome = written.outcome.map_err(|error| error.leaves_unknown(doubt));
            (written.warnings, written.countdown) =
                (warnings.clone(), planned.reading.countdown(self.records()));
            Returned { reading: Arc::clone(&planned.reading), value, written }
        };
        returns.iter().zip(found).map(report).collect()
    }

    /// With the port, each chosen return is stored as due, so that any other process can finish it.
    fn choose_returns(&mut self, owners: &[Owner], which: Which, has_port: bool) -> Vec<Return> {
        let (now, records, mut returns) = (self.now(), self.records(), Vec::new());
        for Owner { reading, outputs } in owners {
            let value_of =
                |output: &OutputId| Some((output.clone(), which.value(records, reading, output, now)?));
            let values: Vec<_> = outputs.iter().filter_map(value_of).collect();
            let may_be_needless = values.iter().all(|(output, _)| records.get(output).deadline.is_none());
            if !values.is_empty() {
                returns.push(Return { reading: Arc::clone(reading), values, may_be_needless });
            }
        }
        if has_port && !matches!(which, Which::Due) {
            for (output, value) in returns.iter().flat_map(|planned| &planned.values) {
                records.make_due(output, value.clone(), now);
            }
            records.save_or_warn();
        }
        returns
    }

    /// Returns pins of one node. Their directions go first, since an input cannot be read back.
    fn return_pins(&mut self, returns: &[Return]) -> Vec<Written> {
        let mut results = Vec::new();
        for register in [Register::TrisA, Register::PortA] {
            let node_of = |planned: &Return| {
                planned.reading.query.pins().filter(|pins| pins.1 == register).map(|pins| pins.0)
            };
            let theirs: Vec<_> =
                returns.iter().enumerate().filter(|(_, planned)| node_of(planned).is_some()).collect();
            let Some(node) = theirs.first().and_then(|(_, planned)| node_of(planned)) else { continue };
            let change = theirs.iter().fold(PinChange::default(), |change, (_, planned)| {
                pin_change(change, &planned.reading, &planned.values)
            });
            let found = self.session.run(|master| {
                master.pbus()?.indivisibly(|master| pins::change(master, node, register, change, &RETURN))
            });
            for (place, planned) in theirs {
                let found =
                    found.clone().and_then(|pins| planned.reading.meaning.observe(&Answer::Register(pins)));
                results.push((place, written(planned, found)));
            }
        }
        results.sort_by_key(|&(place, _)| place);
        results.into_iter().map(|(_, written)| written).collect()
    }

    /// Lets other processes have the port between two attempts. Returns whether there is time for another.
    pub(super) fn pause_before_retry(&mut self, give_up: Instant) -> bool {
        self.release();
        if self.session.stop().is_requested() {
            // The stop request may have cut the last attempt short. The next attempt ignores it.
            return true;
        }
        let again = self.now() + TRY_AGAIN;
        if again <= give_up {
            // A stop request only brings the next attempt forward.
            let _ = self.idle_unless(again, &|| false);
        }
        again <= give_up
    }
}

fn written(planned: &Return, found: Result<Observation>) -> Written {
    match planned.setting(found.as_ref().ok()) {
        Ok(setting) => confirmed(&planned.reading, &setting, found),
        Err(error) => Written::refused(error),
    }
}

/// Returns a switch or a value that is sent. A `write-command` may do harm if it runs twice, so it is not sent
/// if the value may be right already and reads so.
fn return_value(master: &mut Master, planned: &Return) -> Result<Observation> {
    let (reading, setting) = (&planned.reading, planned.setting(None)?);
    let was_sent =
        planned.values.iter().any(|(output, _)| master.link().records().get(output).has_unconfirmed_return());
    if reading.query.must_be_read_before_repeating() && (was_sent || planned.may_be_needless) {
        match read(master, reading) {
            Ok(found) if setting.matches_value(&found) => {
                return record_as_confirmed(master, &planned.values, &RETURN).map(|()| found);
            }
            Err(error) if was_sent || !error.is_wire_fault() => {
                return Err(error.and("it is not sent again until it can be read"));
            }
            _ => {}
        }
    } else if was_sent && !reading.is_readable() {
        let name = &reading.name;
        master.link().warnings().warn(format_args!(
            "{name} cannot be read, so its safe value is sent again, and may arrive twice"
        ));
    }
    write(master, reading, &setting, &RETURN)
}

/// Sets outputs to their safe values. A return that fails is passed to `note_failure`, and is tried again for as
/// long as the bus would queue for its port. Returns the last attempt for each owner.
pub(crate) fn make_all_safe(
    bus: &mut Bus,
    owners: &[Owner],
    which: Which,
    note_failure: &mut dyn FnMut(&Returned),
) -> Vec<Returned> {
    let give_up = bus.now() + bus.patience();
    let (mut left, mut done) = (owners.to_vec(), Vec::new());
    loop {
        let mut failed: Vec<Returned> = Vec::new();
        while let Some(first) = left.first().cloned() {
            let together: Vec<Owner> = left.extract_if(.., |other| first.goes_with(other)).collect();
            bus.ignore_stop();
            let mut returns = bus.make_returns(&together, which);
            done.extend(returns.extract_if(.., |returned| returned.written.outcome.is_ok()));
            if !returns.is_empty() {
                // The device may be dead, so the readings of other devices go first.
                left.sort_by_key(|other| other.reading.device_id() == first.reading.device_id());
                failed.extend(returns);
            }
        }
        if failed.is_empty() || !bus.pause_before_retry(give_up) {
            bus.release();
            done.extend(failed);
            done.sort_by_key(|returned| returned.reading.id);
            return done;
        }
        failed.iter().for_each(&mut *note_failure);
        let has_failed =
            |owner: &&Owner| failed.iter().any(|returned| returned.reading.id == owner.reading.id);
        left = owners.iter().filter(has_failed).cloned().collect();
    }
}

/// Sets the safe values of the readings that `is_wanted` accepts. Each bus reports its failed attempts to its own
/// `reporter()`.
pub(crate) fn make_buses_safe<R: FnMut(&Returned)>(
    buses: &mut [Bus],
    is_wanted: impl Fn(&Reading) -> bool + Sync,
    reporter: impl Fn() -> R + Sync,
) -> Vec<Returned> {
    in_parallel(buses.iter_mut().collect(), |bus| {
        let safe = bus.readings.iter().filter(|reading| reading.safe.is_some() && is_wanted(reading));
        let owners: Vec<Owner> = safe.map(Owner::of).collect();
        make_all_safe(bus, &owners, Which::Safe, &mut reporter())
    })
}
