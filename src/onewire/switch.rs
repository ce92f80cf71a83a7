//! The DS2405. Match ROM toggles it, so its state is read through searches: an ordinary one gives the
//! pin's level, and it takes part in an active-only one just when its latch is on.

use std::fmt;
use std::ops::Not;

use super::adapter::Adapter;
use super::codec::{MATCH_ROM, SEARCH_ACTIVE, SEARCH_ROM};
use super::master::{absent, find};
use super::{Entry, Family, Master, Rom, survey};
use crate::line::Instant;
use crate::text::Keyword;
use crate::{Error, ErrorKind, Result};

/// Whether a switch's transistor conducts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Latch {
    /// The pin is let go.
    #[default]
    Off,
    /// The pin is pulled low.
    On,
}

impl Not for Latch {
    type Output = Self;

    fn not(self) -> Self {
        if self == Self::On { Self::Off } else { Self::On }
    }
}

impl Keyword for Latch {
    const WORDS: &'static [(&'static str, Self)] = &[("on", Self::On), ("off", Self::Off)];
}

/// What is on a switch's pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Pulled low by the latch or by something outside, such as a contact.
    Low,
    /// Raised by a pull-up outside.
    High,
}

impl Keyword for Level {
    const WORDS: &'static [(&'static str, Self)] = &[("high", Self::High), ("low", Self::Low)];
}

/// A switch's latch and pin. It prints as `off high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State {
    /// What the switch does.
    pub latch: Latch,
    /// What its pin shows.
    pub level: Level,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.latch.word(), self.level.word())
    }
}

impl Master {
    /// Reads a switch without moving it.
    pub fn get(&mut self, rom: Rom) -> Result<State> {
        self.look(rom.expect(Family::SWITCH)?)?.ok_or_else(|| absent(Some(rom)))
    }

    /// As [`get`](Self::get), with `None` for a switch that is absent.
    pub(crate) fn look(&mut self, rom: Rom) -> Result<Option<State>> {
        self.adapter.forget_reset();
        self.confirmed(|master| master.read_once(rom))
    }

    /// As [`look`](Self::look), but a single pass does where it bears out the `likely` latch: a high pin
    /// shows that a switch is off, and an answer to the active-only search that it is on.
    pub(crate) fn glance(&mut self, rom: Rom, likely: Latch) -> Result<Option<State>> {
        for latch in [likely, !likely] {
            let (command, level) =
                if latch == Latch::On { (SEARCH_ACTIVE, Level::Low) } else { (SEARCH_ROM, Level::High) };
            if self
                .retrying(|adapter| find(adapter, command, rom, true))?
                .is_some_and(|found| found.level == Some(level))
            {
                return Ok(Some(State { latch, level }));
            }
        }
        self.look(rom)
    }

    /// Whether a switch that was absent, or off with its pin low, seems to be so still.
    pub(crate) fn is_still(&mut self, rom: Rom, known: Option<State>) -> Result<bool> {
        match known {
            Some(_) => Ok(self.read_once(rom)? == known),
            None => Ok(self.retrying(|adapter| find(adapter, SEARCH_ROM, rom, false))?.is_none()),
        }
    }

    fn read_once(&mut self, rom: Rom) -> Result<Option<State>> {
        // The ordinary search goes last, because to the active-only one an absent switch looks off.
        let active = self.retrying(|adapter| find(adapter, SEARCH_ACTIVE, rom, false))?;
        let level =
            self.retrying(|adapter| find(adapter, SEARCH_ROM, rom, true))?.and_then(|found| found.level);
        Ok(level.map(|level| State { latch: if active.is_some() { Latch::On } else { Latch::Off }, level }))
    }

    /// What any process has seen or done on this bus since this was last asked.
    pub(crate) fn take_journal(&mut self) -> Vec<(Instant, Entry)> {
        self.adapter.journal.take()
    }

    /// Resets the bus, and returns whether any device is on it.
    pub(crate) fn is_occupied(&mut self) -> Result<bool> {
        self.adapter.forget_reset();
        self.retrying(Adapter::reset)
    }

    /// Every DS2405 on the bus. `progress` hears of each as it is found.
    pub fn status(&mut self, mut progress: impl FnMut(Rom)) -> Result<Vec<(Rom, State)>> {
        survey::status(self, &[], &mut progress)
    }

    /// Puts a switch's latch as wanted, toggling only if it must, and returns the state read back.
    ///
    /// Fails with [`ErrorKind::Unknown`] if it may have toggled and that cannot be confirmed.
    pub fn set(&mut self, rom: Rom, wanted: Latch) -> Result<State> {
        let before = self.get(rom)?;
        self.adapter.note(Entry::Switched(rom));
        self.drive(rom, before, wanted)
    }

    /// As [`set`](Self::set), but it is nobody's wish, so the journal does not hear of it.
    pub(crate) fn restore(&mut self, rom: Rom, saved: Latch) -> Result<State> {
        let before = self.get(rom)?;
        self.drive(rom, before, saved)
    }

    /// Toggles a switch exactly once, and returns the state read back.
    pub fn toggle(&mut self, rom: Rom) -> Result<State> {
        let before = self.get(rom)?;
        self.adapter.note(Entry::Switched(rom));
        self.drive(rom, before, !before.latch)
    }

    fn drive(&mut self, rom: Rom, before: State, wanted: Latch) -> Result<State> {
        let mut retries = self.retries();
        if before.latch == wanted {
            return Ok(before);
        }
        loop {
            self.adapter.link.stop().check()?;
            if !self.retrying(Adapter::reset)? {
                return Err(absent(Some(rom)));
            }
            let matched = self.adapter.transfer(&[&[MATCH_ROM], &rom.bytes()[..]].concat());
            let after = self.get(rom).map_err(|error| {
                error
                    .leaves_unknown(format_args!("{rom} may or may not have toggled"))
                    .with_hint("read it with `get` before you act on it")
            })?;
            match matched {
                _ if after.latch == wanted => return Ok(after),
                // Nothing moved and we know why, so once more is safe.
                Err(error) if after == before && retries > 0 => {
                    log::info!("{error}; the switch has not moved, trying again")
                }
                Err(error) if after == before => return Err(error.with_hint(format!("{rom} has not moved"))),
                _ => {
                    return Err(Error::new(ErrorKind::Unknown, format!("{rom} was toggled once, but its latch still reads {}; its pin is {}", after.latch.word(), after.level.word()))
                        .with_hint("it may be an emulation that never answers the active-only search; it was not toggled again"));
                }
            }
            retries -= 1;
        }
    }
}
