//! The DS2405. Match ROM toggles it, so its state is read through searches: an ordinary one gives the
//! pin's level, and it takes part in an active-only one just when its latch is on.

use std::fmt;
use std::ops::Not;

use super::adapter::Adapter;
use super::codec::{MATCH_ROM, SEARCH_ACTIVE, SEARCH_ROM};
use super::master::{absent, find};
use super::{Family, Master, Rom, Search};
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
        self.confirmed(|adapter| read_once(adapter, rom))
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
        self.retrying(|adapter| match known {
            Some(_) => Ok(read_once(adapter, rom)? == known),
            None => Ok(find(adapter, SEARCH_ROM, rom, false)?.is_none()),
        })
    }

    /// Whether the bus has been shorted, or the adapter has restarted, since this was last asked.
    pub(crate) fn take_power_interruption(&mut self) -> bool {
        std::mem::take(&mut self.adapter.power_interrupted)
    }

    /// Resets the bus, and returns whether any device is on it.
    pub(crate) fn is_occupied(&mut self) -> Result<bool> {
        self.adapter.forget_reset();
        self.retrying(Adapter::reset)
    }

    /// Every DS2405 on the bus. `progress` hears of each as it is found.
    pub fn status(&mut self, mut progress: impl FnMut(Rom)) -> Result<Vec<(Rom, State)>> {
        self.adapter.forget_reset();
        let switches = self.walk(Search::of(Family::SWITCH), true, &mut progress)?;
        let unexplained = |on: &[Rom]| {
            switches.iter().any(|found| found.level == Some(Level::Low) && !on.contains(&found.rom))
        };
        let mut on = Vec::new();
        // A switch that missed the active-only search would pass for `off low`, so that takes two walks.
        for round in 0..2 {
            if !switches.is_empty() && (round == 0 || unexplained(&on)) {
                on.extend(
                    self.walk(Search { active: true, ..Search::of(Family::SWITCH) }, false, &mut |_| {})?
                        .iter()
                        .map(|found| found.rom),
                );
            }
        }
        let mut states = Vec::new();
        for found in &switches {
            let state = match (on.contains(&found.rom), found.level) {
                (true, Some(Level::Low)) => Some(State { latch: Latch::On, level: Level::Low }),
                (false, Some(Level::High)) => Some(State { latch: Latch::Off, level: Level::High }),
                // It may have left the bus since, which an active-only search cannot tell from off.
                (false, Some(level))
                    if self
                        .retrying(|adapter| find(adapter, SEARCH_ROM, found.rom, true))?
                        .is_some_and(|again| again.level == Some(level)) =>
                {
                    Some(State { latch: Latch::Off, level })
                }
                _ => self.look(found.rom)?,
            };
            states.extend(state.map(|state| (found.rom, state)));
        }
        Ok(states)
    }

    /// Puts a switch's latch as wanted, toggling only if it must, and returns the state read back.
    ///
    /// Fails with [`ErrorKind::Unknown`] if it may have toggled and that cannot be confirmed.
    pub fn set(&mut self, rom: Rom, wanted: Latch) -> Result<State> {
        let before = self.get(rom)?;
        self.drive(rom, before, wanted)
    }

    /// Toggles a switch exactly once, and returns the state read back.
    pub fn toggle(&mut self, rom: Rom) -> Result<State> {
        let before = self.get(rom)?;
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

fn read_once(adapter: &mut Adapter, rom: Rom) -> Result<Option<State>> {
    // The ordinary search goes last, because to the active-only one an absent switch looks off.
    let latch = if find(adapter, SEARCH_ACTIVE, rom, false)?.is_some() { Latch::On } else { Latch::Off };
    Ok(find(adapter, SEARCH_ROM, rom, true)?
        .and_then(|found| found.level)
        .map(|level| State { latch, level }))
}
