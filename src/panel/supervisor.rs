//! Watching the bus, the keys and the switches, a tick at a time.

use std::collections::BTreeMap;
use std::time::Duration;

use super::keys::Touches;
use super::{Event, Health, Lock, Registry, Switch};
use crate::link::OverLink;
use crate::onewire::{Family, Latch, Level, Master, Rom, Search, State};
use crate::{Error, ErrorKind, Result};

pub(crate) const TICK: Duration = Duration::from_millis(333);
/// No switch is begun later than this into a tick.
const WORKING_TIME: Duration = Duration::from_millis(270);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Seen {
    #[default]
    Never,
    Absent,
    As(State),
}

#[derive(Clone, Copy, Debug, Default)]
struct Watch {
    seen: Seen,
    /// It may have lost power, so its saved state is to be put back.
    restore_owed: bool,
    failure_reported: bool,
    /// Whether another process has had the port since it was last seen.
    may_have_been_switched: bool,
}

pub(crate) struct Supervisor {
    registry: Registry,
    lock: Option<Lock>,
    health: Option<Health>,
    touches: Touches,
    watches: BTreeMap<Rom, Watch>,
    next_switch: usize,
}

type Emit<'a> = &'a mut dyn FnMut(Event);

impl Supervisor {
    pub fn new(registry: Registry) -> Self {
        let watches = registry
            .switches()
            .iter()
            .map(|switch| (switch.rom, Watch { restore_owed: true, ..Watch::default() }))
            .collect();
        Self { registry, lock: None, health: None, touches: Touches::default(), watches, next_switch: 0 }
    }

    /// Takes up a changed file. That alone moves no switch.
    pub fn adopt(&mut self, registry: Registry, emit: Emit) {
        if registry == self.registry {
            return;
        }
        if self.registry.keys().is_empty() != registry.keys().is_empty() {
            // With the first key the panel starts over: locked, and a key that is there is a touch.
            (self.lock, self.touches) = (None, Touches::default());
        }
        self.watches.retain(|&rom, _| registry.switch(rom).is_some());
        self.registry = registry;
        emit(Event::FileChanged);
    }

    pub fn port_was_lent(&mut self) {
        self.watches.values_mut().for_each(|watch| watch.may_have_been_switched = true);
    }

    /// A failure that is no fault of the bus or the port comes back as an error.
    pub fn note_failure(&mut self, error: Error, emit: Emit) -> Result<()> {
        let health = match error.kind() {
            ErrorKind::Shorted => Health::Shorted,
            ErrorKind::Port => Health::NoAdapter,
            // Somebody else has the port, which says nothing about the bus.
            ErrorKind::Busy => {
                log::warn!("{error}");
                return Ok(());
            }
            _ if error.is_wire_fault() => Health::Noisy,
            _ => return Err(error),
        };
        self.set_health(health, Some(error), emit);
        Ok(())
    }

    /// Checks the bus and the keys, and then as many switches as fit.
    pub fn tick(&mut self, master: &mut Master, emit: Emit) -> Result<()> {
        let deadline = master.link().now() + WORKING_TIME;
        if self.lock.is_none() {
            self.set_lock(if self.registry.keys().is_empty() { Lock::Unlocked } else { Lock::Locked }, emit);
        }
        if !master.is_occupied()? && !self.registry.switches().is_empty() {
            self.set_health(Health::Open, None, emit);
            // A key can have been cut off only if something else was, too.
            if !self.watches.values().any(|watch| matches!(watch.seen, Seen::As(_))) {
                self.touches.look(&[]);
            }
            return Ok(());
        }
        let keys = master.search(Search::of(Family::KEY), |_| {})?;
        self.set_health(Health::Healthy, None, emit);
        self.check_keys(&keys, master, emit)?;
        for _ in 0..self.registry.switches().len() {
            if master.take_power_interruption() {
                self.owe_restore_to_all();
            }
            let index = self.next_switch % self.registry.switches().len();
            self.next_switch = index + 1;
            self.check_switch(&self.registry.switches()[index].clone(), master, emit)?;
            if master.link().now() >= deadline {
                break;
            }
        }
        Ok(())
    }

    fn set_health(&mut self, health: Health, fault: Option<Error>, emit: Emit) {
        if !matches!(health, Health::Healthy | Health::Noisy) {
            self.owe_restore_to_all();
        }
        if self.health.replace(health) != Some(health) {
            emit(Event::Bus(health, fault));
        }
    }

    fn set_lock(&mut self, lock: Lock, emit: Emit) {
        self.lock = Some(lock);
        emit(Event::Lock(lock));
    }

    fn owe_restore_to_all(&mut self) {
        self.watches.values_mut().for_each(|watch| watch.restore_owed = true);
    }

    fn check_keys(&mut self, present: &[Rom], master: &mut Master, emit: Emit) -> Result<()> {
        let mut touched = false;
        for arrival in self.touches.look(present) {
            let mended =
                arrival.vanished_with.first().map_or(Ok(false), |&switch| master.is_present(switch))?;
            match (mended, self.registry.keys().contains(&arrival.key)) {
                (true, _) => {}
                (false, true) => touched = true,
                (false, false) => emit(Event::UnknownKey(arrival.key)),
            }
        }
        if touched {
            self.set_lock(if self.lock == Some(Lock::Locked) { Lock::Unlocked } else { Lock::Locked }, emit);
        }
        Ok(())
    }

    fn check_switch(&mut self, switch: &Switch, master: &mut Master, emit: Emit) -> Result<()> {
        let before = *self.watches.entry(switch.rom).or_default();
        let now = read(switch, before, master)?;
        let fell = matches!(
            (before.seen, now),
            (Seen::As(State { latch: Latch::On, .. }), Some(State { latch: Latch::Off, .. }))
        );
        if fell
            && !before.may_have_been_switched
            && !before.restore_owed
            && self.others_fell_too(switch.rom, master)?
        {
            self.owe_restore_to_all();
        }
        let watch = self.watches.entry(switch.rom).or_default();
        (watch.seen, watch.may_have_been_switched) = (now.map_or(Seen::Absent, Seen::As), false);
        watch.restore_owed |= now.is_none();
        match (before.seen, now) {
            (Seen::Absent, None) => {}
            (_, None) => {
                self.touches.switch_went_missing(switch.rom);
                emit(Event::Missing(switch.clone()));
            }
            (Seen::Never, Some(state)) => emit(Event::Found(switch.clone(), state)),
            (Seen::Absent, Some(state)) => {
                watch.failure_reported = false;
                self.touches.switch_came_back(switch.rom);
                emit(Event::Back(switch.clone(), state));
            }
            (Seen::As(old), Some(state)) if old != state => emit(Event::Changed(switch.clone(), state)),
            (Seen::As(_), Some(_)) => {}
        }
        match (switch.saved, now) {
            (Some(saved), Some(state)) if watch.restore_owed && state.latch != saved => {
                restore(switch, saved, watch, master, emit)
            }
            (Some(saved), None) if before.restore_owed && before.seen != Seen::Absent => {
                restore(switch, saved, watch, master, emit)
            }
            _ => {
                watch.restore_owed &= now.is_none();
                Ok(())
            }
        }
    }

    /// A loss of power between two ticks leaves no trace but this: every switch that was on is off.
    fn others_fell_too(&self, fallen: Rom, master: &mut Master) -> Result<bool> {
        const WITNESSES: usize = 3;
        let was_on = |(rom, watch): &(&Rom, &Watch)| {
            **rom != fallen
                && !watch.may_have_been_switched
                && matches!(watch.seen, Seen::As(State { latch: Latch::On, .. }))
        };
        let mut any = false;
        for (&witness, _) in self.watches.iter().filter(was_on).take(WITNESSES) {
            if master.glance(witness, Latch::On)?.is_some_and(|state| state.latch == Latch::On) {
                return Ok(false);
            }
            any = true;
        }
        Ok(any)
    }
}

/// Reads a switch in as few passes as what we know of it allows.
fn read(switch: &Switch, watch: Watch, master: &mut Master) -> Result<Option<State>> {
    let likely = match watch.seen {
        Seen::Absent if master.is_still(switch.rom, None)? => return Ok(None),
        Seen::As(state @ State { latch: Latch::Off, level: Level::Low })
            if master.is_still(switch.rom, Some(state))? =>
        {
            return Ok(Some(state));
        }
        Seen::As(state) => state.latch,
        Seen::Never | Seen::Absent => Latch::Off,
    };
    master.glance(switch.rom, likely)
}

fn restore(switch: &Switch, saved: Latch, watch: &mut Watch, master: &mut Master, emit: Emit) -> Result<()> {
    match master.set(switch.rom, saved) {
        Ok(state) => {
            *watch = Watch { seen: Seen::As(state), ..Watch::default() };
            emit(Event::Restored(switch.clone(), state));
        }
        Err(error) if error.is_wire_fault() || error.kind() == ErrorKind::Unknown => {
            // After a toggle that could not be confirmed, another try might flap the relay.
            watch.restore_owed = error.is_wire_fault();
            if !std::mem::replace(&mut watch.failure_reported, watch.restore_owed) {
                emit(Event::RestoreFailed(switch.clone(), error));
            }
        }
        Err(error) => return Err(error),
    }
    Ok(())
}
