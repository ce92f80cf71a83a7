//! What a keeper does with the values that it reads: it finds out whether their device has restarted, and
//! applies their `safe` and `hold`.

use std::collections::{BTreeMap, BTreeSet};

use super::query::{DeviceId, Master, Query};
use super::reading::Reading;
use super::values::meaning::Observation;
use crate::link::OverLink;
use crate::onewire::{Latch, switches};
use crate::outputs::{Data, Finding, OutputId, Records, Requests, Stamp};
use crate::pbus::{PacketCounter, Register};
use crate::{Error, Result, panel};

#[derive(Default)]
pub(super) struct Keeper {
    counters: BTreeMap<DeviceId, PacketCounter>,
    /// The devices that have been silent since any of their outputs was last read.
    were_silent: BTreeSet<DeviceId>,
    /// Whether the user has been told that other processes cannot see this keeper.
    pub has_warned: bool,
}

impl Keeper {
    pub fn note_silence(&mut self, device: DeviceId) {
        self.were_silent.insert(device);
    }

    /// Takes in a value that has just been read. Returns an alarm if nobody had asked for it, so that its return
    /// is now due. Fails if the device could not be asked whether it has restarted.
    pub fn note_value(
        &mut self,
        master: &mut Master,
        reading: &Reading,
        found: &Observation,
    ) -> Result<Option<Error>> {
        let values = reading.values_in(found);
        let requests = master.link().requests(&reading.query.device_name());

        let surprise = self.surprise_since(master.link().records(), reading, &values);
        if let Some(since) = surprise
            && self.has_restarted(master, reading, since).map_err(|error| error.and(UNSURE_OF_RESTART))?
        {
            let now = master.link().now();
            master.link().records().note_restart(reading.query.device_name(), now);
        }

        if surprise.is_some() {
            self.were_silent.remove(&reading.device_id());
        }
        let (now, mut is_unasked) = (master.link().now(), false);
        for (output, value) in values {
            master.link().records().note_read(output.clone(), value.clone(), requests, now);
            if master.link().records().own_policies().contains_key(&output) {
                let is_saved_state = master.link().records().awaits_check(&output)
                    && reading.query.switch().is_some_and(|id| {
                        panel::is_supervised_state(master.link(), id, Latch::of_data(&value))
                    });
                is_unasked |= master.link().records().note_finding(
                    &output,
                    &Finding { value: Some(value), is_saved_state },
                    now,
                );
            }
        }
        master.link().records().save_or_warn();
        Ok(is_unasked.then(|| unasked(found)))
    }

    /// If an output has changed with no command, or its device has been silent: when it was last read, and how many
    /// requests the device had had by then.
    fn surprise_since(
        &self,
        records: &Records,
        reading: &Reading,
        values: &[(OutputId, Data)],
    ) -> Option<(Stamp, Requests)> {
        let since = |(output, value): &(OutputId, Data)| {
            let (record, read) = (records.get(output), records.last_read(output));
            let last = read.map(|read| &read.value);
            let (at, requests) = read.map(|read| (read.at, read.requests)).unwrap_or_default();
            let is_expected = match record.order.as_ref().filter(|order| order.at > at) {
                Some(order) => record.told.contains(value) || !order.is_confirmed && last == Some(value),
                None => last == Some(value),
            };
            let is_telling = if records.own_policies().contains_key(output) {
                // A value that awaits its check is treated as after a restart anyway.
                !records.awaits_check(output)
            } else {
                // Any other value may be an input, which changes all the time.
                reading.writable && last.is_some_and(|last| record.told.contains(last))
            };
            (is_telling && (!is_expected || self.were_silent.contains(&reading.device_id())))
                .then_some((at, requests))
        };
        values.iter().filter_map(since).min_by_key(|&(at, _)| at)
    }

    /// Whether a device has restarted after `since`. A chip with a sign of its own for that has shown it already,
    /// when it was read.
    fn has_restarted(
        &mut self,
        master: &mut Master,
        reading: &Reading,
        (since, requests): (Stamp, Requests),
    ) -> Result<bool> {
        match (master, &reading.query) {
            (Master::Pbus(master), Query::Pbus(query)) => {
                let counter = self.counters.entry(reading.device_id()).or_default();
                match counter.shows_restart(master, query.node, requests)? {
                    Some(has_restarted) => Ok(has_restarted),
                    // A restart makes every pin an input.
                    None => {
                        Ok(query.pins().is_some() && master.read(query.node, Register::TrisA)? == u8::MAX)
                    }
                }
            }
            (Master::OneWire(master), Query::OneWire(query)) => {
                let last_raw =
                    master.link().records().signs(&reading.query.device_name()).unknown_command_at();
                Ok(last_raw < since && switches::is_as_at_power_up(master.adapter(), query.rom())?)
            }
            _ => Ok(false),
        }
    }
}

const UNSURE_OF_RESTART: &str = "it was being asked whether it has restarted";

fn unasked(found: &Observation) -> Error {
    Error::damage(format!("it was found as {}, which is not safe and which nobody asked for", found.brief))
        .with_hint("its device has restarted, or no poller was watching it; it is being made safe")
}
