//! How readings map to outputs. A name is only a view: several readings may show one output, and the reading
//! of a whole port shows eight.

use std::collections::BTreeSet;
use std::collections::btree_map::Entry;
use std::sync::Arc;

use super::reading::Reading;
use super::sample::Countdown;
use super::values::meaning::Observation;
use super::values::setting::Setting;
use crate::Result;
use crate::line::Instant;
use crate::outputs::{
    Author, Data, Intent, Need, Order, OutputId, Policies, Policy, ReadCause, Records, RunId, Stamp, Timing,
    Uptime,
};

impl Reading {
    fn is_whole_port(&self) -> bool {
        self.outputs.len() > 1
    }

    /// What the reading's `data` means for each of its outputs.
    pub(super) fn split(&self, data: &[u8]) -> Vec<(OutputId, Data)> {
        let value = |place: usize| match data {
            [byte] if self.is_whole_port() => Data::from(byte >> place & 1 == 1),
            _ => Data(data.to_vec()),
        };
        self.outputs.iter().enumerate().map(|(place, output)| (output.clone(), value(place))).collect()
    }

    /// The reading's value when each output has the one that `value_of` gives. A pin with none counts as 0.
    pub(super) fn join(&self, value_of: impl Fn(&OutputId) -> Option<Data>) -> Result<Setting> {
        let data = match &self.outputs[..] {
            [output] => value_of(output).map_or(Vec::new(), |value| value.0),
            pins => {
                let is_high = |pin| value_of(pin).is_some_and(|level| level.is_on());
                vec![pins.iter().rev().fold(0, |byte, pin| byte << 1 | u8::from(is_high(pin)))]
            }
        };
        Setting::of_data(&data, &self.meaning)
    }

    /// The value of each output in what was read.
    pub(super) fn values_in(&self, found: &Observation) -> Vec<(OutputId, Data)> {
        let Ok(mut data) = Setting::data_of(found, &self.meaning) else { return Vec::new() };
        // A device may pad text with nulls, which no setting has.
        while self.meaning.layout().is_text() && data.pop_if(|byte| *byte == 0).is_some() {}
        self.split(&data)
    }

    pub fn intent(&self, author: Author, timing: Option<Timing>) -> Intent {
        Intent { author, timing, is_whole_port: self.is_whole_port(), hold: self.hold }
    }

    /// The bits that hold a number or a bit, in a packet that it may share with others.
    pub(super) fn mask(&self) -> Option<Vec<u8>> {
        self.query.packet_length(0).and(self.meaning.layout().mask())
    }

    /// The outputs whose changes the reading shows. The level of a switch's pin cannot be set, but follows it.
    fn shown_outputs(&self) -> Vec<OutputId> {
        self.query.switch().map_or_else(|| self.outputs.clone(), |switch| vec![switch.output()])
    }

    /// Why the value that was read at `last_read` may be out of date, if it may.
    pub fn why_outdated(&self, records: &Records, last_read: Stamp, now: Instant) -> Option<ReadCause> {
        let cause =
            |output: Option<&OutputId>| match records.need(&self.query.device_name(), output, last_read, now)
            {
                Need::Read(cause) => Some(cause),
                // The return reads the value back, and is recorded as a command.
                Need::Return(_) | Need::Nothing => None,
            };
        match &self.shown_outputs()[..] {
            // No outage changes whether a chip is there, and an empty bus would count as one at every sample.
            [] if self.meaning.is_presence() => None,
            // An event is never out of date.
            [] if self.is_events() => None,
            [] => cause(None).filter(|&cause| cause == ReadCause::Outage),
            outputs => outputs.iter().filter_map(|output| cause(Some(output))).max(),
        }
    }

    /// The last command to any output that the reading shows.
    pub fn last_order(&self, records: &Records) -> Option<Order> {
        self.shown_outputs()
            .iter()
            .filter_map(|output| records.get(output).order)
            .max_by_key(|order| order.at)
    }

    /// The last command to the reading's device whose effect is unknown.
    pub fn last_unknown_command(&self, records: &Records) -> Option<Order> {
        records.signs(&self.query.device_name()).unknown_command.filter(|_| !self.shown_outputs().is_empty())
    }

    /// The value that the last command gave the reading, if that was confirmed.
    pub fn recorded_value(&self, records: &Records) -> Option<Observation> {
        let [output] = &self.outputs[..] else { return None };
        let record = records.get(output);
        let told = record.told.last().filter(|_| record.order.is_some_and(|order| order.is_confirmed))?;
        Some(self.meaning.of_value(Setting::of_data(&told.0, &self.meaning).ok()?.value))
    }

    /// The first return of any of the reading's outputs.
    pub fn countdown(&self, records: &Records) -> Option<Countdown> {
        let due = records.first_return(&self.outputs)?;
        let value_then = |output: &OutputId| match records.next_return(output) {
            Some((at, value)) if at == due => Some(value),
            _ => records.get(output).told.pop(),
        };
        Some(Countdown { due, value: self.join(value_then).ok()?.word(&self.meaning) })
    }
}

/// The readings, with those that have `safe` first. Among equals, one pin comes before a whole port, and then the
/// file's order decides.
fn in_order_of_precedence(readings: &[Arc<Reading>]) -> Vec<&Arc<Reading>> {
    let mut ordered: Vec<_> = readings.iter().collect();
    ordered.sort_by_key(|reading| (reading.safe.is_none(), reading.is_whole_port()));
    ordered
}

/// What the readings of one bus say of each output. Warns where two of them differ about a safe value.
pub(super) fn policies_of(readings: &[Arc<Reading>]) -> Policies {
    let mut policies = Policies::new();
    for reading in in_order_of_precedence(readings) {
        let mut is_overruled = false;
        for (output, safe) in reading.safe.iter().flat_map(|safe| reading.split(&safe.data)) {
            let policy = Policy { safe, hold: reading.hold, mask: reading.mask() };
            match policies.entry(output) {
                Entry::Vacant(place) => drop(place.insert(policy)),
                Entry::Occupied(mut first) => {
                    is_overruled |= first.get().safe != policy.safe;
                    first.insert(first.get().before(&policy));
                }
            }
        }
        if is_overruled {
            log::warn!(
                "{}: another reading gives the same output another safe value, which stands",
                reading.name
            );
        }
    }
    policies
}

/// Some outputs, and the reading under whose name their returns are made and reported.
#[derive(Clone, Debug)]
pub(crate) struct Owner {
    pub reading: Arc<Reading>,
    pub(super) outputs: Vec<OutputId>,
}

impl Owner {
    /// A reading with all its outputs.
    pub fn of(reading: &Arc<Reading>) -> Self {
        Self { reading: Arc::clone(reading), outputs: reading.outputs.clone() }
    }

    /// One owner for each output that these readings may set, in the file's order.
    pub fn each_once(readings: &[Arc<Reading>]) -> Vec<Self> {
        let (mut owned, mut owners) = (BTreeSet::new(), Vec::new());
        for reading in in_order_of_precedence(readings).into_iter().filter(|reading| reading.writable) {
            let outputs = reading.outputs.iter().filter(|&output| owned.insert(output)).cloned().collect();
            owners.push(Self { reading: Arc::clone(reading), outputs });
        }
        owners.retain(|owner| !owner.outputs.is_empty());
        owners.sort_by_key(|owner| owner.reading.id);
        owners
    }

    /// The same owner without the outputs that any of `readings` may set. `None` if it has no others.
    pub fn without_those_of(mut self, readings: &[Arc<Reading>]) -> Option<Self> {
        let is_theirs =
            |output: &OutputId| readings.iter().any(|other| other.writable && other.outputs.contains(output));
        self.outputs.retain(|output| !is_theirs(output));
        (!self.outputs.is_empty()).then_some(self)
    }

    /// Whether the returns of both are made together. Those of one node's pins are, with one write to each
    /// register.
    pub fn goes_with(&self, other: &Self) -> bool {
        let node = |owner: &Self| owner.reading.query.pins().map(|(node, ..)| node);
        self.reading.id == other.reading.id || node(self).is_some() && node(self) == node(other)
    }

    /// When the first of the outputs must return.
    pub fn due(&self, records: &Records) -> Option<Instant> {
        records.first_return(&self.outputs).map(Uptime::instant)
    }

    /// Whether the deadline of any of the outputs is of one of these runs.
    pub fn has_run(&self, records: &Records, runs: &[RunId]) -> bool {
        self.outputs.iter().any(|output| records.deadline_of_runs(output, runs).is_some())
    }
}

/// The pairs of values that are only set where setting the first sends zeros in the place of the second.
pub(crate) fn zeroed_pairs(readings: &[Arc<Reading>]) -> Vec<(&Reading, &Reading)> {
    let is_zeroed_by = |other: &Reading, sent: &Reading| {
        let (own, theirs) = (sent.meaning.layout(), other.meaning.layout());
        let length = sent.query.packet_length(own.mask().map_or(usize::MAX, |mask| mask.len()));
        let is_kept = other.safe.is_some() && other.mask().is_some();
        (&sent.bus, sent.device_id()) == (&other.bus, other.device_id())
            && other.query.packet_length(0).is_some()
            && sent.outputs.iter().zip(&other.outputs).all(|(own, theirs)| own.shares_packet_with(theirs))
            && sent.outputs != other.outputs
            && length.is_some_and(|length| theirs.at() < length)
            && !is_kept
    };
    let pair = |other| readings.iter().find(|sent| is_zeroed_by(other, sent)).map(|sent| (&**sent, other));
    readings.iter().filter_map(|other| pair(other)).collect()
}
