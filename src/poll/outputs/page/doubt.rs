//! When a reading's last value can no longer be shown as live.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::line::Instant;
use crate::poll::Entry;
use crate::readings::{Contact, DeviceId, Reading, Sample};

/// How long after its time a sample may come before the last one is no longer called current.
const GRACE: Duration = Duration::from_secs(5);

/// For how long a sample stands for its reading.
pub(super) fn current_for(reading: &Reading) -> Duration {
    reading.period.saturating_add(GRACE)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    /// Whatever holds its bus up: a busy port, a driver that hangs, or too much to do.
    Late,
    PortLost,
    DeviceSilent,
    /// Its deadline is not the one that it was read with.
    SetSince,
}

impl Doubt {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Late => "Its bus is held up",
            Self::PortLost => "Its port has failed since it was read",
            Self::DeviceSilent => "Its device did not answer a later request",
            Self::SetSince => "It has been set since it was read",
        }
    }
}

/// The latest sample of each device of a bus. It speaks for that device's slower readings too.
pub(super) struct Contacts<'a> {
    by_device: BTreeMap<DeviceId, &'a Sample>,
    has_lost_port: bool,
}

impl<'a> Contacts<'a> {
    pub fn of(bus: &'a [Entry]) -> Self {
        let mut by_device: BTreeMap<DeviceId, &Sample> = BTreeMap::new();
        // A reading that has never worked may only ask what its device lacks.
        let proven = bus.iter().filter(|entry| entry.last_success.is_some());
        for sample in proven.filter_map(|entry| entry.latest.as_deref()) {
            let latest = by_device.entry(sample.reading.device_id()).or_insert(sample);
            if sample.at > latest.at {
                *latest = sample;
            }
        }
        let last = by_device.values().max_by_key(|sample| sample.at);
        Self { has_lost_port: last.is_some_and(|sample| sample.blames_the_port()), by_device }
    }

    /// `None` too if it has no value to doubt.
    pub fn doubt(&self, entry: &Entry, now: Instant) -> Option<Doubt> {
        let sample = entry.latest.as_deref().filter(|sample| sample.outcome.is_ok())?;
        let latest = self.by_device.get(&entry.reading.device_id())?;
        if now - (sample.at + sample.took) > current_for(&entry.reading) {
            Some(Doubt::Late)
        } else if self.has_lost_port {
            Some(Doubt::PortLost)
        } else if latest.contact == Contact::Silence {
            Some(Doubt::DeviceSilent)
        } else if entry.reading.writable && sample.countdown != entry.countdown {
            Some(Doubt::SetSince)
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::poll::{Board, Event, Mode};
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

    fn doubts(board: &Board, now: Instant) -> Vec<Option<Doubt>> {
        let entries = board.entries();
        entries.iter().map(|entry| Contacts::of(&entries).doubt(entry, now)).collect()
    }

    #[test]
    fn a_slow_reading_is_doubted_while_its_device_is_silent() {
        let (mut host, board) = polling();
        assert_eq!(doubts(&board, host.now()), [None; 3]);
        assert_eq!(doubts(&board, host.now() + Duration::from_secs(7)), [Some(Doubt::Late), None, None]);
        host.power(0, false);
        host.run(3_000);
        assert_eq!(doubts(&board, host.now()), [None, Some(Doubt::DeviceSilent), None]);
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
        board.post(&Event::Sample(&Sample::new(
            &board.readings()[0],
            host.now(),
            Contact::NoPort,
            unplugged,
        )));
        assert_eq!(doubts(&board, host.now()), [None, Some(Doubt::PortLost), Some(Doubt::PortLost)]);
    }

    #[test]
    fn a_value_is_doubted_when_its_deadline_changes_without_it() {
        let (mut host, board) = polling();
        host.command("heater", "on", |_, _| {});
        host.run(500);
        assert_eq!(doubts(&board, host.now()), [None; 3]);
        board.post(&Event::Countdown(&board.readings()[2], None));
        assert_eq!(doubts(&board, host.now()), [None, None, Some(Doubt::SetSince)]);
    }
}
