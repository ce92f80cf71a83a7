//! The board as the page's script wants it. Times are seconds from now, so no two clocks need agree.

use std::collections::BTreeMap;
use std::time::Duration;

use serde_json::{Value, json};

use crate::line::Instant;
use crate::panel::{Lock, LockStatus, Store};
use crate::poll::board::Entry;
use crate::readings::{Contact, DeviceId, Kind, Reading, Sample};
use crate::text::printable;
use crate::{Error, Result};

/// A key that tells a reading from all others. It stays the same across a reload or a restart for as long as
/// the reading's numbers mean the same, which they still do after a sensor is calibrated or replaced.
pub(super) fn key(reading: &Reading) -> String {
    json!([reading.bus, reading.name, reading.meaning.unit, levels(reading)]).to_string()
}

pub(super) fn describe(entries: &[Entry], refused_reload: Option<&Error>, now: Instant) -> Value {
    let buses = entries.chunk_by(|one, next| one.reading.bus == next.reading.bus);
    json!({
        "buses": buses.map(|entries| bus(entries, now)).collect::<Value>(),
        "refused_reload": refused_reload.map(failure),
    })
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

/// The state of a bus's panel; null if its file does not exist.
fn panel(store: &Store) -> Value {
    let status: Result<Option<LockStatus>> = store
        .load()
        .and_then(|found| found.map(|registry| LockStatus::of(store, &registry, None)).transpose());
    match status {
        Ok(None) => Value::Null,
        Ok(Some(LockStatus { lock, is_supervised })) => {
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

/// The counts of samples, retries and failures of each device.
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

fn reading(entry: &Entry, doubt: Option<Staleness>, now: Instant) -> Value {
    let (reading, latest) = (&entry.reading, entry.shown());
    let outcome = latest.map(|sample| sample.outcome.as_ref());
    let found = outcome.and_then(Result::ok);
    let unmet = reading
        .expect
        .as_ref()
        .filter(|expected| found.is_some_and(|found| expected.judge(found, &reading.meaning).is_err()));
    json!({
        "key": key(reading),
        "name": printable(&reading.name),
        "device": device_name(reading.device_id()),
        "unit": reading.meaning.unit.as_deref().map(printable),
        "readable": reading.is_readable(),
        "levels": levels(reading),
        "events": reading.is_events().then(|| events(entry, now)),
        "value": found.map(|found| printable(&found.text)),
        "error": outcome.and_then(Result::err).map(failure),
        "unexpected": unmet.map(|expected| printable(&expected.to_string())),
        "restarts": found.and_then(|found| found.report.restarts()),
        "age": entry.last_success.map(|at| (now - at).as_secs_f64()),
        "current_for": current_for(reading).as_secs_f64(),
        "doubt": doubt.map(Staleness::reason),
        "deadline": entry.countdown.as_ref().map(|countdown| {
            json!({ "left": (countdown.due() - now).as_secs_f64(), "value": printable(&countdown.value) })
        }),
        "failed_return": entry.failed_return.as_ref().map(failure),
    })
}

fn events(entry: &Entry, now: Instant) -> Value {
    json!({
        "count": entry.events,
        "lost": entry.losses.get(),
        "age": entry.last_event.as_ref().map(|event| (now - event.at).as_secs_f64()),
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
        "hints": error.hint().into_iter().flat_map(str::lines).map(printable).collect::<Value>(),
    })
}

/// How late a sample may be before the last one no longer counts as current.
const GRACE: Duration = Duration::from_secs(5);

/// For how long a sample counts as current.
pub(super) fn current_for(reading: &Reading) -> Duration {
    reading.period.saturating_add(GRACE)
}

/// Why a reading's last value can no longer be shown as live.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Staleness {
    /// The next sample is overdue: the port is busy, a driver hangs, or the bus has too much to do.
    Late,
    PortLost,
    DeviceSilent,
    /// It has been set, or its device has been away, and it cannot be read ahead of its schedule.
    Outdated,
}

impl Staleness {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Late => "Its bus is held up",
            Self::PortLost => "Its port has failed since it was read",
            Self::DeviceSilent => "Its device did not answer a later request",
            Self::Outdated => "It may have changed since it was read",
        }
    }
}

/// The latest sample of each device of a bus. If that failed, the device's slower readings are in doubt too.
pub(super) struct Contacts<'a> {
    by_device: BTreeMap<DeviceId, &'a Sample>,
    has_lost_port: bool,
}

impl<'a> Contacts<'a> {
    pub fn of(bus: &'a [Entry]) -> Self {
        let mut by_device: BTreeMap<DeviceId, &Sample> = BTreeMap::new();
        // Leave out a reading that has never worked, which may only be asking for something that its device
        // lacks.
        let proven = bus.iter().filter(|entry| entry.last_success.is_some());
        for sample in proven.filter_map(|entry| entry.latest.as_deref()) {
            let latest = by_device.entry(sample.reading.device_id()).or_insert(sample);
            if sample.at > latest.at {
                *latest = sample;
            }
        }
        let last = by_device.values().max_by_key(|sample| sample.at);
        Self { has_lost_port: last.is_some_and(|sample| sample.is_port_failure()), by_device }
    }

    /// Why an entry's value may be out of date. `None` if it is current, or if there is no value.
    pub fn doubt(&self, entry: &Entry, now: Instant) -> Option<Staleness> {
        let sample = entry.latest.as_deref().filter(|sample| sample.outcome.is_ok())?;
        let latest = self.by_device.get(&entry.reading.device_id())?;
        if now - (sample.at + sample.took) > current_for(&entry.reading) {
            Some(Staleness::Late)
        } else if self.has_lost_port {
            Some(Staleness::PortLost)
        } else if latest.contact == Contact::Silence {
            Some(Staleness::DeviceSilent)
        } else if entry.is_outdated {
            Some(Staleness::Outdated)
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::poll::agenda::Mode;
    use crate::poll::board::{Board, Update};
    use crate::testing::Host;
    use crate::{Error, ErrorKind};

    const READINGS: &str = "{ name = 'fast', device = 5, read = 'porta', every = '1s' },
        { name = 'slow', device = 5, read = 'version', every = '1h' },
        { name = 'heater', device = 6, read = 'porta', bit = 4, writable = true, safe = 0, hold = '1m', every = '1h' }";

    fn polling() -> (Host, Arc<Board>) {
        let mut host = Host::new("device = [{ address = 5 }, { address = 6, trisa = 0 }]");
        let board = Arc::clone(&host.start_poller(READINGS, Mode::Keeping).board);
        host.run(500);
        (host, board)
    }

    fn doubts(board: &Board, now: Instant) -> Vec<Option<Staleness>> {
        let entries = board.entries();
        entries.iter().map(|entry| Contacts::of(&entries).doubt(entry, now)).collect()
    }

    #[test]
    fn a_slow_reading_is_doubted_while_its_device_is_silent() {
        let (mut host, board) = polling();
        assert_eq!(doubts(&board, host.now()), [None; 3]);
        assert_eq!(doubts(&board, host.now() + Duration::from_secs(7)), [Some(Staleness::Late), None, None]);
        host.power(0, false);
        host.run(3_000);
        assert_eq!(doubts(&board, host.now()), [None, Some(Staleness::DeviceSilent), None]);
        host.power(0, true);
        host.run(5_000);
        assert_eq!(doubts(&board, host.now()), [None; 3]);
    }

    #[test]
    fn a_command_that_a_node_lacks_puts_nothing_in_doubt() {
        let (mut host, board) = polling();
        host.reload(&format!("{READINGS}, {{ name = 'lacking', device = 6, command = 16 }}"));
        host.run(3_900);
        assert_eq!(doubts(&board, host.now()), [None; 4]);
    }

    #[test]
    fn a_lost_port_puts_every_value_of_its_bus_in_doubt() {
        let (host, board) = polling();
        let unplugged = Err(Error::new(ErrorKind::Port, "unplugged"));
        board.post(&Update::Sample(&Sample::new(
            &board.readings()[0],
            host.now(),
            Contact::NoPort,
            unplugged,
        )));
        assert_eq!(doubts(&board, host.now()), [None, Some(Staleness::PortLost), Some(Staleness::PortLost)]);
    }

    #[test]
    fn a_value_that_is_not_read_again_after_its_device_was_away_is_doubted() {
        let mut host = Host::new("device = [{ address = 5, command = [{ code = 16, reply = [0x60, 1] }] }]");
        let readings = "{ name = 'fast', device = 5, read = 'porta', every = '1s' }, { name = 'own', device = 5, command = 16, every = '1h' }";
        let board = Arc::clone(&host.start_poller(readings, Mode::Keeping).board);
        for is_on in [true, false, true] {
            host.power(0, is_on);
            host.run(3_000);
        }
        assert_eq!(doubts(&board, host.now()), [None, Some(Staleness::Outdated)]);
    }
}
