//! Watching the bus, the keys and the switches, a tick at a time.

use std::collections::BTreeMap;
use std::time::Duration;

use super::keys::Touches;
use super::{Event, Health, Lock, Registry, Switch};
use crate::line::Instant;
use crate::link::OverLink;
use crate::onewire::{Entry, Family, Latch, Level, Master, Rom, Search, State};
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
    /// Since when it may have lost power, so that its saved state is to be put back.
    restore_owed: Option<Instant>,
    failure_reported: bool,
    /// Whether somebody has switched it since it was last seen.
    switched: bool,
    /// Whether the bus has glitched since it was last seen.
    glitched: bool,
}

pub(crate) struct Supervisor {
    registry: Registry,
    file_fault: Option<Error>,
    /// `None` until it has been announced.
    lock: Option<Lock>,
    health: Option<Health>,
    touches: Touches,
    watches: BTreeMap<Rom, Watch>,
    next_switch: usize,
}

type Emit<'a> = &'a mut dyn FnMut(Event);

impl Supervisor {
    pub fn new(registry: Registry, now: Instant) -> Self {
        let watches = registry
            .switches()
            .iter()
            .map(|switch| (switch.rom, Watch { restore_owed: Some(now), ..Watch::default() }))
            .collect();
        Self {
            registry,
            file_fault: None,
            lock: None,
            health: None,
            touches: Touches::default(),
            watches,
            next_switch: 0,
        }
    }

    /// The last good version stays in force. A fault that goes on is reported once.
    pub fn note_unreadable_file(&mut self, error: Error, emit: Emit) {
        if self.file_fault.replace(error.clone()).as_ref() != Some(&error) {
            emit(Event::FileUnreadable(error));
        }
    }

    /// Takes up the file, which may have changed. That alone moves no switch.
    pub fn adopt(&mut self, registry: Registry, emit: Emit) {
        if self.registry.keys().is_empty() != registry.keys().is_empty() {
            // With the first key the panel starts over: locked, and a key that is there is a touch.
            (self.lock, self.touches) = (None, Touches::default());
        }
        if self.file_fault.take().is_some() || registry != self.registry {
            self.watches.retain(|&rom, _| registry.switch(rom).is_some());
            self.registry = registry;
            emit(Event::FileChanged);
        }
        if self.lock.is_none() {
            self.set_lock(if self.registry.keys().is_empty() { Lock::Unlocked } else { Lock::Locked }, emit);
        }
    }

    /// What commands are told. A panel without keys shows locked, ready for the moment it gets one.
    pub fn published_lock(&self) -> Lock {
        self.lock.filter(|_| !self.registry.keys().is_empty()).unwrap_or(Lock::Locked)
    }

    /// A failure that is no fault of the bus or the port comes back as an error.
    pub fn note_failure(&mut self, error: Error, now: Instant, emit: Emit) -> Result<()> {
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
        self.set_health(health, Some(error), now, emit);
        Ok(())
    }

    /// Checks the bus and the keys, and then as many switches as fit.
    pub fn tick(&mut self, master: &mut Master, emit: Emit) -> Result<()> {
        let now = master.link().now();
        if !master.is_occupied()? && !self.registry.switches().is_empty() {
            self.set_health(Health::Open, None, now, emit);
            // A key can have been cut off only if something else was, too.
            if !self.watches.values().any(|watch| matches!(watch.seen, Seen::As(_))) {
                self.touches.look(&[]);
            }
            return Ok(());
        }
        let keys = master.search(Search::of(Family::KEY), |_| {})?;
        self.read_journal(master, emit);
        self.set_health(Health::Healthy, None, now, emit);
        self.check_keys(&keys, master, emit)?;
        for _ in 0..self.registry.switches().len() {
            self.read_journal(master, emit);
            let index = self.next_switch % self.registry.switches().len();
            self.next_switch = index + 1;
            self.check_switch(&self.registry.switches()[index].clone(), master, emit)?;
            if master.link().now() >= now + WORKING_TIME {
                break;
            }
        }
        Ok(())
    }

    fn read_journal(&mut self, master: &mut Master, emit: Emit) {
        for (at, entry) in master.take_journal() {
            match entry {
                Entry::Short if self.health.is_some() => self.set_health(Health::Shorted, None, at, emit),
                Entry::Short | Entry::Restart => self.owe_restore_to_all(at),
                Entry::Glitch => self.watches.values_mut().for_each(|watch| watch.glitched = true),
                Entry::Switched(rom) => {
                    if let Some(watch) = self.watches.get_mut(&rom) {
                        // What somebody asked for after the outage stands.
                        watch.restore_owed.take_if(|since| *since <= at);
                        watch.switched = true;
                    }
                }
            }
        }
    }

    fn set_health(&mut self, health: Health, fault: Option<Error>, at: Instant, emit: Emit) {
        if !matches!(health, Health::Healthy | Health::Noisy) {
            self.owe_restore_to_all(at);
        }
        if self.health.replace(health) != Some(health) {
            emit(Event::Bus(health, fault));
        }
    }

    fn set_lock(&mut self, lock: Lock, emit: Emit) {
        self.lock = Some(lock);
        emit(Event::Lock(lock));
    }

    fn owe_restore_to_all(&mut self, since: Instant) {
        self.watches.values_mut().for_each(|watch| watch.restore_owed = watch.restore_owed.max(Some(since)));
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
        let time = master.link().now();
        let unexplained = fell && !before.switched && before.restore_owed.is_none();
        if unexplained && (before.glitched || self.others_fell_too(switch.rom, master)?) {
            self.owe_restore_to_all(time);
        }
        let watch = self.watches.entry(switch.rom).or_default();
        (watch.seen, watch.switched, watch.glitched) = (now.map_or(Seen::Absent, Seen::As), false, false);
        if now.is_none() {
            watch.restore_owed = Some(time);
        }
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
            (Some(saved), Some(state)) if watch.restore_owed.is_some() && state.latch != saved => {
                restore(switch, saved, watch, master, emit)
            }
            (Some(saved), None) if before.restore_owed.is_some() && before.seen != Seen::Absent => {
                restore(switch, saved, watch, master, emit)
            }
            _ => {
                watch.restore_owed.take_if(|_| now.is_some());
                Ok(())
            }
        }
    }

    /// A loss of power between two ticks leaves no trace but this: every switch that was on is off.
    fn others_fell_too(&self, fallen: Rom, master: &mut Master) -> Result<bool> {
        const WITNESSES: usize = 3;
        let was_on = |(rom, watch): &(&Rom, &Watch)| {
            **rom != fallen
                && !watch.switched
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
    match master.restore(switch.rom, saved) {
        Ok(state) => {
            *watch = Watch { seen: Seen::As(state), ..Watch::default() };
            emit(Event::Restored(switch.clone(), state));
        }
        Err(error) if error.is_wire_fault() || error.kind() == ErrorKind::Unknown => {
            // After a toggle that could not be confirmed, another try might flap the relay.
            watch.restore_owed.take_if(|_| !error.is_wire_fault());
            if !std::mem::replace(&mut watch.failure_reported, error.is_wire_fault()) {
                emit(Event::RestoreFailed(switch.clone(), error));
            }
        }
        Err(error) => return Err(error),
    }
    Ok(())
}
