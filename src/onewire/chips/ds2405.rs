//! The DS2405. Match ROM toggles it, so its state is read through searches: an ordinary one gives the
//! pin's level, and it takes part in an active-only one just when its latch is on.
//!
//! Some emulations read the same in both states. So once a toggle has not shown in the latch, the chip is
//! doubted and no reading of it counts, until the latch reads the other way and so shows that it works.

use crate::onewire::adapter::{Adapter, Then, absent};
use crate::onewire::codec::{MATCH_ROM, SEARCH_ACTIVE, SEARCH_ROM};
use crate::onewire::journal::Entry;
use crate::onewire::rom::Rom;
use crate::onewire::state::{Latch, Level, State};
use crate::onewire::switch::Known;
use crate::text::Keyword;
use crate::{Error, ErrorKind, Result};

/// Two, so that one can check the other.
pub(in crate::onewire) const LEVEL_SLOTS: usize = 2;
/// The one state that shows nothing of the latch but that it ignores the active-only search.
const OFF_LOW: State = State { latch: Latch::Off, level: Level::Low };
/// Even, so that a switch that each search toggles ends as it began.
const SEARCHES_TO_SHOW_TOGGLING: usize = 6;

/// The pin's level in the read slots after a search, if they agree.
pub(in crate::onewire) fn level(slots: &[bool]) -> Option<Level> {
    match slots {
        [true, true] => Some(Level::High),
        [false, false] => Some(Level::Low),
        _ => None,
    }
}

/// One pass. `None` means that the switch took no part.
fn probe(adapter: &mut Adapter, command: u8, rom: Rom) -> Result<Option<Level>> {
    for _ in 0..=adapter.retries() {
        match adapter.find(command, rom, LEVEL_SLOTS)?.map(|slots| level(&slots)) {
            Some(None) => adapter.link.note_retry(format_args!("the pin of {rom} did not hold still")),
            steady => return Ok(steady.flatten()),
        }
    }
    Err(Error::damage(format!("the pin of {rom} does not hold still"))
        .with_hint("check the cable's length and joints, and what drives the pin"))
}

fn read_once(adapter: &mut Adapter, rom: Rom) -> Result<Option<State>> {
    // The ordinary search goes last, because to the active-only one an absent switch looks off.
    let when_active = adapter.find(SEARCH_ACTIVE, rom, LEVEL_SLOTS)?;
    let pin = probe(adapter, SEARCH_ROM, rom)?;
    // Two toggles cancel out, so only the level between the searches shows them.
    let was_high_between = when_active.as_deref().and_then(level) == Some(Level::High);
    if was_high_between && pin == Some(Level::Low) && toggles_when_searched(adapter, rom)? {
        return Err(toggled_by_searches(rom));
    }
    let latch = if when_active.is_some() { Latch::On } else { Latch::Off };
    Ok(pin.map(|level| State { latch, level }))
}

/// What two reads running agree on. `None` means that the switch is absent.
fn read_agreed(adapter: &mut Adapter, rom: Rom) -> Result<Option<State>> {
    let (first, second) = (read_once(adapter, rom)?, read_once(adapter, rom)?);
    if first != second && first.is_some() && second.is_some() && toggles_when_searched(adapter, rom)? {
        return Err(toggled_by_searches(rom));
    }
    let state = if first == second { first } else { adapter.confirmed(|adapter| read_once(adapter, rom))? };
    if let Some(state) = state {
        adapter.journal.forget(Entry::Doubted(rom, !state.latch));
    }
    Ok(state)
}

fn toggles_when_searched(adapter: &mut Adapter, rom: Rom) -> Result<bool> {
    let mut last = probe(adapter, SEARCH_ROM, rom)?;
    for _ in 1..SEARCHES_TO_SHOW_TOGGLING {
        let level = probe(adapter, SEARCH_ROM, rom)?;
        if std::mem::replace(&mut last, level) == level {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(in crate::onewire) fn is_doubted(adapter: &Adapter, rom: Rom) -> bool {
    [Latch::Off, Latch::On]
        .into_iter()
        .any(|stuck| adapter.journal.latest(Entry::Doubted(rom, stuck)).is_some())
}

/// Reads the switch without moving it. `None` means that it is absent.
pub(in crate::onewire) fn read(adapter: &mut Adapter, rom: Rom) -> Result<Option<State>> {
    match read_agreed(adapter, rom)? {
        Some(state) if is_doubted(adapter, rom) => Err(latch_unreadable(rom, state)),
        state => Ok(state),
    }
}

/// As [`read`]. A toggle, which has no `wanted` latch, needs none to start from.
pub(in crate::onewire) fn read_to_switch(
    adapter: &mut Adapter,
    rom: Rom,
    wanted: Option<Latch>,
) -> Result<Option<State>> {
    let Some(wanted) = wanted else { return read_agreed(adapter, rom) };
    let state = read(adapter, rom)?;
    if wanted == Latch::Off && state == Some(OFF_LOW) {
        log::warn!("{rom} reads as off already, but its pin is low; if it drives a relay, that may be on");
    }
    Ok(state)
}

/// As [`read`], in as few passes as what is `known` allows. A high pin shows that a switch is off, and an
/// answer to the active-only search that it is on.
pub(in crate::onewire) fn glance(adapter: &mut Adapter, rom: Rom, known: Known) -> Result<Option<State>> {
    let likely = match known {
        Known::Absent if adapter.find(SEARCH_ROM, rom, 0)?.is_none() => return Ok(None),
        _ if is_doubted(adapter, rom) => return read(adapter, rom),
        Known::As(OFF_LOW) if read_once(adapter, rom)? == Some(OFF_LOW) => return Ok(Some(OFF_LOW)),
        Known::As(state) => state.latch,
        Known::Absent | Known::Nothing => Latch::Off,
    };
    for latch in [likely, !likely] {
        let (command, level) =
            if latch == Latch::On { (SEARCH_ACTIVE, Level::Low) } else { (SEARCH_ROM, Level::High) };
        if probe(adapter, command, rom)? == Some(level) {
            return Ok(Some(State { latch, level }));
        }
    }
    read(adapter, rom)
}

/// Whether the switch is there with its pin low.
pub(in crate::onewire) fn is_low(adapter: &mut Adapter, rom: Rom) -> Result<bool> {
    Ok(probe(adapter, SEARCH_ROM, rom)? == Some(Level::Low))
}

/// Toggles the switch if it must. Returns the state read back.
pub(in crate::onewire) fn drive(
    adapter: &mut Adapter,
    rom: Rom,
    before: State,
    wanted: Latch,
) -> Result<State> {
    if before.latch == wanted {
        return Ok(before);
    }
    let (mut retries, was_doubted) = (adapter.retries(), is_doubted(adapter, rom));
    loop {
        adapter.link.stop().check()?;
        if !adapter.retrying(Adapter::reset)? {
            return Err(absent(Some(rom)));
        }
        let matched = adapter.exchange(&[&[MATCH_ROM], &rom.bytes()[..]].concat(), 0, Then::Slots(1));
        let after = read_agreed(adapter, rom).and_then(|state| state.ok_or_else(|| absent(Some(rom))));
        let after = after.map_err(|error| unconfirmed(rom, error))?;
        let has_not_moved = after == before && !was_doubted;
        match matched {
            _ if after.latch == wanted => return Ok(after),
            // Its latch shows nothing, but its pin was let go just as it was toggled.
            _ if was_doubted && before == OFF_LOW && after.level == Level::High => return Ok(after),
            // Nothing moved and we know why, so once more is safe.
            Err(error) if has_not_moved && retries > 0 => {
                adapter.link.note_retry(error.and("the switch has not moved"));
            }
            Err(error) if has_not_moved => return Err(error.with_hint(format!("{rom} has not moved"))),
            _ => {
                adapter.note(Entry::Doubted(rom, after.latch));
                return Err(did_not_show(rom, after));
            }
        }
        retries -= 1;
    }
}

fn unconfirmed(rom: Rom, error: Error) -> Error {
    if error.kind() == ErrorKind::Unknown {
        return error.and("it was toggled once");
    }
    error
        .leaves_unknown(format_args!("{rom} may or may not have toggled"))
        .with_hint("read it with `get` before you act on it")
}

fn did_not_show(rom: Rom, after: State) -> Error {
    let (latch, level) = (after.latch.word(), after.level.word());
    let message = format!("{rom} was toggled once, but its latch still reads {latch}; its pin is {level}");
    Error::new(ErrorKind::Unknown, message).with_hint(
        "it may be an emulation that never answers the active-only search; it was not toggled again",
    )
}

fn latch_unreadable(rom: Rom, state: State) -> Error {
    let message =
        format!("{rom} may be on or off: it reads {state}, but its latch did not show an earlier toggle");
    Error::new(ErrorKind::Unknown, message)
        .with_hint("it may be an emulation that reads the same in both states, so look at what it drives")
        .with_hint("`toggle` moves it once; if its latch shows that, it is trusted again")
}

fn toggled_by_searches(rom: Rom) -> Error {
    Error::new(ErrorKind::Unknown, format!("{rom} toggles on every search, so reading it moves it"))
        .with_hint("it may be an emulation that takes a search for Match ROM; a real DS2405 does not")
}
