//! The board as the page's script wants it. Times are seconds from now, so no two clocks need agree.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::doubt::{Contacts, Doubt, current_for};
use crate::line::Instant;
use crate::panel::{Lock, Standing, Store};
use crate::poll::Entry;
use crate::readings::{DeviceId, Kind, Reading};
use crate::text::printable;
use crate::{Error, Result};

/// Tells a reading from all others. It stays the same, also across a reload or a restart, for as long as its
/// numbers mean the same. They do when a sensor is calibrated or replaced.
pub(super) fn key(reading: &Reading) -> String {
    json!([reading.bus, reading.name, reading.meaning.unit, levels(reading)]).to_string()
}

pub(super) fn describe(entries: &[Entry], now: Instant) -> Value {
    let buses = entries.chunk_by(|one, next| one.reading.bus == next.reading.bus);
    buses.map(|entries| bus(entries, now)).collect()
}

fn bus(entries: &[Entry], now: Instant) -> Value {
    let (first, contacts) = (&entries[0].reading, Contacts::of(entries));
    json!({
        "name": printable(&first.bus),
        "protocol": first.protocol.to_string(),
        "panel": first.panel.as_ref().map(panel),
        "devices": devices(entries),
        "readings": entries.iter().map(|entry| reading(entry, contacts.doubt(entry, now), now)).collect::<Value>(),
    })
}

/// Null if there is no such panel.
fn panel(store: &Store) -> Value {
    let standing: Result<Option<Standing>> =
        store.load().and_then(|found| found.map(|registry| Standing::of(store, &registry, None)).transpose());
    match standing {
        Ok(None) => Value::Null,
        Ok(Some(Standing { lock, is_supervised })) => {
            json!({ "locked": lock == Lock::Locked, "supervised": is_supervised })
        }
        Err(error) => json!({ "error": failure(&error) }),
    }
}

#[derive(Default)]
struct Counts {
    samples: u64,
    retried: u64,
    failed: u64,
}

/// How each device's samples went.
fn devices(entries: &[Entry]) -> Value {
    let mut counts: BTreeMap<DeviceId, Counts> = BTreeMap::new();
    for entry in entries.iter().filter(|entry| entry.samples > 0) {
        let device = counts.entry(entry.reading.device_id()).or_default();
        device.samples += entry.samples;
        device.retried += entry.retried;
        device.failed += entry.failures;
    }
    let device = |(id, Counts { samples, retried, failed })| json!({ "name": device_name(id), "samples": samples, "retried": retried, "failed": failed });
    counts.into_iter().map(device).collect()
}

fn device_name(id: DeviceId) -> String {
    match id {
        DeviceId::Address(address) => format!("device {address}"),
        DeviceId::Chip(rom) => rom.to_string(),
    }
}

fn reading(entry: &Entry, doubt: Option<Doubt>, now: Instant) -> Value {
    let (reading, latest) = (&entry.reading, entry.latest.as_deref());
    let outcome = latest.map(|sample| sample.outcome.as_ref());
    json!({
        "key": key(reading),
        "name": printable(&reading.name),
        "device": device_name(reading.device_id()),
        "unit": reading.meaning.unit.as_deref().map(printable),
        "readable": reading.is_readable(),
        "levels": levels(reading),
        "value": outcome.and_then(Result::ok).map(|found| printable(&found.text)),
        "error": outcome.and_then(Result::err).map(failure),
        "age": entry.last_success.map(|at| (now - at).as_secs_f64()),
        "current_for": current_for(reading).as_secs_f64(),
        "doubt": doubt.map(Doubt::reason),
        "deadline": entry.countdown.as_ref().map(|countdown| {
            json!({ "left": (countdown.due() - now).as_secs_f64(), "value": printable(&countdown.value) })
        }),
        "failed_return": entry.failed_return.as_ref().map(failure),
    })
}

/// The words for 0, 1 and so on, if its chart has steps.
fn levels(reading: &Reading) -> Vec<String> {
    let meaning = &reading.meaning;
    match meaning.kind() {
        Kind::Bit => [false, true].map(|bit| printable(&meaning.word_for(bit.into()))).into(),
        Kind::Text => vec!["read".to_owned()],
        Kind::Number | Kind::Register => meaning.labels.iter().map(|label| printable(label)).collect(),
    }
}

fn failure(error: &Error) -> Value {
    json!({
        "word": error.kind().word(),
        "message": printable(&error.to_string()),
        "hint": error.hint().map(|hint| printable(&hint.replace('\n', "; "))),
    })
}
