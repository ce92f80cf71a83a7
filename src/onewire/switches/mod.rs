//! Reading and setting a switch of any chip. Each change goes into the switch's record, and each sign of an
//! outage into the journal.

pub(crate) mod activity;
pub(crate) mod status;

use std::collections::BTreeSet;

use super::adapter::Adapter;
use super::adapter::journal::Entry;
use super::chips::ds2405::LastSeen;
use super::chips::{channels, ds2405};
use super::ids::{Family, Latch, OutageSign, Role, Rom, State, SwitchId};
use super::search;
use super::search::Scope;
use crate::line::Instant;
use crate::outputs::{Author, Change, Intent, Outcome, Uptime};
use crate::{Error, ErrorKind, Result};

/// The intent of `on` or `off`, or of `toggle` if no latch is `wanted`.
pub(crate) fn direct(wanted: Option<Latch>) -> Intent {
    Intent::direct(match wanted {
        Some(Latch::On) => "onewire on",
        Some(Latch::Off) => "onewire off",
        None => "onewire toggle",
    })
}

/// Reads one switch without moving it.
pub(crate) fn read(adapter: &mut Adapter, id: SwitchId) -> Result<State> {
    state_among(&read_chip(adapter, id.rom())?, id)
}

/// One switch's state, from those of its chip.
pub(crate) fn state_among(states: &[(SwitchId, State)], id: SwitchId) -> Result<State> {
    states
        .iter()
        .find(|(switch, _)| *switch == id)
        .map(|&(_, state)| state)
        .ok_or_else(|| channels::lacks(id))
}

/// Reads a switch whose state is to be saved in a panel. Saving counts as a command, so it overrides an earlier
/// return to a safe value.
pub(crate) fn read_to_save(adapter: &mut Adapter, id: SwitchId) -> Result<State> {
    let state = read(adapter, id)?;
    if returned_to(adapter, id).is_some() {
        let change = Change::new(id.output(), state.latch.into(), Some(state.latch.into()));
        recorded(adapter, id, change, &Intent::direct("panel save"), |_| Ok(state))?;
    }
    if state.latch == Latch::On {
        note_on(adapter, id);
    }
    Ok(state)
}

/// The state that a return has given a switch, or is due to give it. No supervisor undoes that.
pub(crate) fn returned_to(adapter: &mut Adapter, id: SwitchId) -> Option<Latch> {
    let (now, records) = (Uptime::at(adapter.link.now()), adapter.link.records());
    let due = records.next_return(&id.output()).filter(|&(due, _)| due <= now).map(|(_, value)| value);
    due.or(records.get(&id.output()).returned_to).as_ref().map(Latch::of_data)
}

/// Every switch of one chip.
pub(crate) fn read_chip(adapter: &mut Adapter, rom: Rom) -> Result<Vec<(SwitchId, State)>> {
    let states = read_chip_if_present(adapter, rom)?;
    if states.is_empty() { Err(adapter.absent(rom)) } else { Ok(states) }
}

/// Every switch of one chip, or none if the chip is absent.
pub(crate) fn read_chip_if_present(adapter: &mut Adapter, rom: Rom) -> Result<Vec<(SwitchId, State)>> {
    let adapter = adapter.with_new_reset();
    let states = match rom.family().chip().role {
        Role::Toggle => SwitchId::all_of(rom).zip(ds2405::read(adapter, rom)?).collect(),
        Role::Channels(_) => match channels::read(adapter, rom)? {
            // A keeper clears the chip's sign of a restart, or it could not tell the next one from this one.
            Some(chip_state) if adapter.link.keeps_any_of(&rom.device_name()) => {
                channels::acknowledge_power_loss(adapter, rom, chip_state)?.states(rom)
            }
            found => found.map_or(Vec::new(), |chip_state| chip_state.states(rom)),
        },
        _ => return SwitchId::try_from(rom).map(|_| Vec::new()),
    };
    if states.is_empty() {
        note_absence(adapter, rom);
    }
    Ok(states)
}

/// The switches that have been on since `time`: any DS2405, and channels among those `named`.
pub(crate) fn stayed_on(adapter: &mut Adapter, time: Instant, named: &[SwitchId]) -> Result<Vec<SwitchId>> {
    let scope = Scope { active: true, verify: true, ..Scope::of(&[Family::SWITCH]) };
    let active = search::list(adapter, &scope, &mut |_| {})?.roms();
    let mut on: Vec<SwitchId> = active.into_iter().flat_map(SwitchId::all_of).collect();
    let chips = named.iter().map(|id| id.rom()).filter(|rom| !rom.family().toggles_when_selected());
    for rom in chips.collect::<BTreeSet<Rom>>() {
        match channels::read(adapter, rom) {
            Ok(Some(chip_state)) if !channels::shows_power_loss(adapter, rom, chip_state) => {
                on.extend(
                    SwitchId::all_of(rom).filter(|id| chip_state.on & chip_state.fitted & id.mask() != 0),
                );
            }
            // One chip that is always garbled must not keep the question open for ever.
            Err(error) if error.kind() != ErrorKind::Damage => return Err(error),
            _ => {}
        }
    }
    on.retain(|&id| has_stayed_on(adapter, id, time));
    Ok(on)
}

/// For a switch that is on now: whether nothing can have turned it on since `time`.
fn has_stayed_on(adapter: &mut Adapter, id: SwitchId, time: Instant) -> bool {
    ordered_at(adapter, id) <= time && !adapter.journal.has_any_after(time, &[Entry::Lost(id.rom())])
}

fn ordered_at(adapter: &mut Adapter, id: SwitchId) -> Instant {
    adapter.link.records().get(&id.output()).ordered_at().instant()
}

/// Whether a chip that has no sign of its own for a restart is as it comes up, with every latch off. Its latches
/// have no buttons, so a restart is the likeliest cause if no command has turned them off.
pub(crate) fn is_as_at_power_up(adapter: &mut Adapter, rom: Rom) -> Result<bool> {
    Ok(!rom.family().wakes_at_random()
        && read_chip(adapter, rom)?.iter().all(|(_, state)| state.latch == Latch::Off))
}

/// Reads a chip as cheaply as its `last_seen` state allows, and notes any loss of power that it reports.
pub(crate) fn inspect(
    adapter: &mut Adapter,
    rom: Rom,
    last_seen: LastSeen,
) -> Result<Vec<(SwitchId, State)>> {
    if rom.family().toggles_when_selected() {
        return Ok(SwitchId::all_of(rom).zip(ds2405::quick_read(adapter, rom, last_seen)?).collect());
    }
    let Some(chip_state) = channels::read(adapter, rom)? else { return Ok(Vec::new()) };
    let chip_state = channels::acknowledge_power_loss(adapter, rom, chip_state)?;
    channels::mark(adapter, rom, chip_state)?;
    Ok(chip_state.states(rom))
}

/// Notes in the journal a loss of power that the chip reports, so that it counts as earlier than what
/// follows.
pub(crate) fn acknowledge_power_loss(adapter: &mut Adapter, rom: Rom) -> Result<()> {
    let adapter = adapter.with_new_reset();
    if rom.family().reports_power_loss()
        && let Some(chip_state) = channels::read(adapter, rom)?
    {
        channels::acknowledge_power_loss(adapter, rom, chip_state)?;
    }
    Ok(())
}

/// Sets a switch. Returns the state read back.
pub(crate) fn set(adapter: &mut Adapter, id: SwitchId, wanted: Latch, intent: &Intent) -> Result<State> {
    change(adapter, id, Some(wanted), intent)
}

/// Toggles a switch on a user's command. Returns the state read back.
pub(crate) fn toggle(adapter: &mut Adapter, id: SwitchId) -> Result<State> {
    change(adapter, id, None, &direct(None))
}

/// Notes that a switch is on, unless the journal says so already.
pub(crate) fn note_on(adapter: &mut Adapter, id: SwitchId) {
    if !is_noted_on(adapter, id) {
        adapter.note(Entry::On(id));
    }
}

fn is_noted_on(adapter: &mut Adapter, id: SwitchId) -> bool {
    let outdated_until = ordered_at(adapter, id).max(adapter.journal.latest(Entry::Gap).unwrap_or_default());
    adapter.journal.latest(Entry::On(id)).is_some_and(|at| at > outdated_until)
}

/// Sets a switch, or toggles it if no latch is `wanted`.
fn change(adapter: &mut Adapter, id: SwitchId, wanted: Option<Latch>, intent: &Intent) -> Result<State> {
    let (adapter, rom) = (adapter.with_new_reset(), id.rom());
    let from =
        |before: Latch| Change::new(id.output(), wanted.unwrap_or(!before).into(), Some(before.into()));
    if rom.family().toggles_when_selected() {
        let before = ds2405::read_to_switch(adapter, rom, wanted)?.ok_or_else(|| missing(adapter, rom))?;
        let drive =
            |adapter: &mut Adapter| ds2405::drive(adapter, rom, before, wanted.unwrap_or(!before.latch));
        return recorded(adapter, id, from(before.latch), intent, drive);
    }
    let chip_state = channels::read_to_switch(adapter, id)?.ok_or_else(|| missing(adapter, rom))?;
    let before = chip_state.state(id).latch;
    if rom.family().outage_sign() == OutageSign::AllOff && chip_state.on == 0 {
        // All latches off is this chip's only sign of an outage, and setting one channel would hide it.
        for other in SwitchId::all_of(rom).filter(|&other| other != id) {
            note_fall(adapter, other);
        }
    }
    let mut change = from(before);
    if rom.family().wakes_at_random() && adapter.link.records().has_restarted_since_command(&id.output()) {
        change.rest = Some(Latch::Off.into());
    }
    recorded(adapter, id, change, intent, |adapter| {
        channels::drive(adapter, id, chip_state, wanted.unwrap_or(!before))
    })
}

/// Makes a change with `drive`, and keeps the switch's record. The change hides whether the switch had stayed on
/// or had dropped out, so that is noted in the journal first.
fn recorded(
    adapter: &mut Adapter,
    id: SwitchId,
    change: Change,
    intent: &Intent,
    drive: impl FnOnce(&mut Adapter) -> Result<State>,
) -> Result<State> {
    let outages = [Entry::Short, Entry::Cut, Entry::Restart].map(|entry| adapter.journal.latest(entry));
    match (change.found.as_ref().map(Latch::of_data), outages.into_iter().flatten().max()) {
        (Some(Latch::On), Some(outage)) if has_stayed_on(adapter, id, outage) => adapter.note(Entry::Spared),
        (Some(Latch::Off), _) if intent.author != Author::Supervisor => note_fall(adapter, id),
        _ => {}
    }
    let now = adapter.next_moment();
    let announced = adapter.link.records().announce(vec![change], intent, now)?;
    adapter.journal.forget(Entry::On(id));
    let state = drive(adapter);
    let now = adapter.next_moment();
    adapter.link.records().settle(announced, now, |_| Outcome::of(&state));
    if state.as_ref().is_ok_and(|state| state.latch == Latch::On) {
        adapter.note(Entry::On(id));
    }
    state
}

/// Notes that a switch which the journal has as on is off now.
fn note_fall(adapter: &mut Adapter, id: SwitchId) {
    if is_noted_on(adapter, id) {
        adapter.journal.forget_if(|entry| matches!(entry, Entry::Fell(_)));
        adapter.note(Entry::Fell(id));
    }
}

/// Notes that an absent chip may have lost power, unless it would report that itself.
fn note_absence(adapter: &mut Adapter, rom: Rom) {
    if !rom.family().reports_power_loss() {
        adapter.note(Entry::Lost(rom));
    }
}

fn missing(adapter: &mut Adapter, rom: Rom) -> Error {
    note_absence(adapter, rom);
    adapter.absent(rom)
}
