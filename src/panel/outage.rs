//! Which switches have lost power, and so are owed their saved state.
//!
//! What a command has asked for stands until an outage is proved to have come after it. Proof is a short,
//! a cut, a restart of the adapter, a chip's own word or absence, or two chips that fall together. A
//! switch that has stayed on disproves an outage of the whole bus. A weaker sign only explains why a
//! switch that was on is off, which no command can have caused.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::registry::{Registry, Switch};
use crate::Result;
use crate::line::Instant;
use crate::link::OverLink;
use crate::onewire::{Entry, Latch, Master, OutageSign, Rom, State, SwitchId};

/// How many switches are asked whether there was an outage.
const MOST_WITNESSES: usize = 3;

/// A time in which a switch is known to have been on.
#[derive(Clone, Copy, Debug)]
struct Span {
    since: Instant,
    until: Instant,
}

#[derive(Clone, Copy, Debug, Default)]
struct Past {
    /// When a command or a supervisor last set it.
    set_at: Option<Instant>,
    /// Whether a command may have left it unlike its saved state.
    is_wished: bool,
    on: Option<Span>,
    is_owed: bool,
    /// When this supervisor last looked at it.
    seen_at: Option<Instant>,
    /// Whether it has yet to be looked at since the start, or since a gap in the journal.
    is_unsettled: bool,
}

#[derive(Default)]
pub(super) struct Outages {
    pasts: BTreeMap<SwitchId, Past>,
    read_until: Option<Instant>,
    /// The latest sign of any strength.
    sign: Option<Instant>,
    /// When a chip last said that it had lost power. It may have been alone, so this only explains a fall.
    reported_loss: Option<Instant>,
    /// Proof for the whole bus, which no witness has been asked about yet.
    untested_proof: Option<Instant>,
    gap: Option<Instant>,
    /// When the adapter could not tell what had happened in a gap.
    unvouched: Option<Instant>,
}

impl Outages {
    pub fn new(registry: &Registry) -> Self {
        let unsettled = |switch: &Switch| (switch.id, Past { is_unsettled: true, ..Past::default() });
        Self { pasts: registry.switches().iter().map(unsettled).collect(), ..Self::default() }
    }

    /// From now on, only a new outage has this switch restored.
    pub fn settle(&mut self, id: SwitchId) {
        let past = self.past(id);
        (past.is_owed, past.is_unsettled) = (false, false);
    }

    pub fn is_waiting(&self, id: SwitchId) -> bool {
        self.pasts.get(&id).is_some_and(|past| past.is_owed || past.is_unsettled)
    }

    pub fn note_sign(&mut self, at: Instant) {
        self.sign = self.sign.max(Some(at));
    }

    pub fn note_absence(&mut self, rom: Rom, at: Instant) {
        if rom.family().reports_power_loss() {
            self.note_sign(at);
        } else {
            self.lose(at, |id| id.rom() == rom);
        }
    }

    /// Takes in what is new in the journal, and returns that.
    pub fn read_journal(&mut self, master: &Master) -> Vec<Entry> {
        let news = master.journal().since(self.read_until);
        for &(at, entry) in news {
            self.read_until = Some(at);
            self.take(at, entry);
        }
        news.iter().map(|&(_, entry)| entry).collect()
    }

    fn take(&mut self, at: Instant, entry: Entry) {
        match entry {
            Entry::Switched(id) | Entry::Restored(id) => {
                let is_wished = entry == Entry::Switched(id);
                let past = self.past(id);
                // A restore is noted before it is tried, and stays owed until the switch is seen as saved.
                let is_owed = past.is_owed && !is_wished;
                *past = Past { set_at: Some(at), is_wished, on: None, is_owed, ..*past };
            }
            Entry::On(id) => self.note_on(id, at),
            Entry::Fell(fallen) => self.lose(at, |id| id == fallen),
            Entry::Lost(rom) => {
                self.lose(at, |id| id.rom() == rom);
                if rom.family().reports_power_loss() {
                    self.reported_loss = Some(at);
                }
            }
            Entry::Short | Entry::Cut | Entry::Restart => {
                self.untested_proof = Some(at);
                self.note_sign(at);
            }
            Entry::Glitch => self.note_sign(at),
            Entry::Unvouched => self.unvouched = Some(at),
            Entry::Spared => self.untested_proof = None,
            Entry::Gap => {
                (self.gap, self.untested_proof) = (Some(at), None);
                for past in self.pasts.values_mut() {
                    *past = Past { on: None, is_owed: false, is_unsettled: true, ..*past };
                }
            }
            Entry::Marked(_) | Entry::Doubted(_) | Entry::Converting => {}
        }
    }

    fn past(&mut self, id: SwitchId) -> &mut Past {
        self.pasts.entry(id).or_default()
    }

    fn note_on(&mut self, id: SwitchId, at: Instant) {
        let span = self.past(id).on.get_or_insert(Span { since: at, until: at });
        span.until = span.until.max(at);
    }

    /// These switches lost power at `at` or later.
    fn lose(&mut self, at: Instant, is_hit: impl Fn(SwitchId) -> bool) {
        for (_, past) in self.pasts.iter_mut().filter(|(id, _)| is_hit(**id)) {
            past.is_owed |= past.set_at <= Some(at);
        }
    }

    fn lose_the_bus(&mut self, at: Instant) {
        self.lose(at, lives_on_the_bus);
    }

    /// Asks witnesses about any proof that has come for the whole bus.
    pub fn test_proof(&mut self, registry: &Registry, master: &mut Master) -> Result<()> {
        let Some(at) = self.untested_proof else { return Ok(()) };
        if self.any_stayed_on(at, registry, master)? {
            master.note(Entry::Spared);
        } else {
            self.lose_the_bus(at);
        }
        self.untested_proof = None;
        Ok(())
    }

    /// Whether a switch is on that nobody has set since `time`, and that was on then or is meant to be.
    fn any_stayed_on(&self, time: Instant, registry: &Registry, master: &mut Master) -> Result<bool> {
        let is_witness = |switch: &&Switch| {
            let past = self.pasts.get(&switch.id).copied().unwrap_or_default();
            let was_on = past.on.is_some_and(|span| span.since <= time);
            let is_meant_on = switch.saved == Some(Latch::On) && !past.is_wished && !past.is_owed;
            lives_on_the_bus(switch.id) && past.set_at <= Some(time) && (was_on || is_meant_on)
        };
        for switch in registry.switches().iter().filter(is_witness).take(MOST_WITNESSES) {
            if master.is_on(switch.id)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes in a look at a switch and the others of its `chip`. Returns whether to restore it now.
    pub fn judge(
        &mut self,
        switch: &Switch,
        latch: Latch,
        chip: &[(SwitchId, State)],
        registry: &Registry,
        master: &mut Master,
    ) -> Result<bool> {
        let (id, now) = (switch.id, master.link().now());
        let past = *self.past(id);
        if latch == Latch::On {
            self.note_on(id, now);
            master.note_on(id);
        } else if let Some(span) = past.on {
            let is_explained = past.is_owed || self.explains_fall(id, span.until, master)?;
            if looks_reset(id.rom(), chip) {
                // Now, because restoring one channel hides this from the other.
                for channel in SwitchId::all_of(id.rom()) {
                    self.past(channel).is_owed |= self.past(channel).on.is_some();
                }
            }
            let is_owed = is_explained || self.past(id).is_owed;
            *self.past(id) = Past { on: None, is_owed: is_owed || past.is_unsettled, ..past };
        }
        let is_unlike_saved = switch.saved.is_some_and(|saved| saved != latch);
        let past = *self.past(id);
        let is_owed = is_unlike_saved
            && (past.is_owed
                || past.is_unsettled && self.is_owed_at_first_sight(switch, registry, master)?);
        let is_wished = past.is_wished && (is_unlike_saved || switch.saved.is_none());
        *self.past(id) = Past { is_owed, is_wished, seen_at: Some(now), is_unsettled: false, ..past };
        Ok(is_owed)
    }

    /// Whether an outage is why a switch is off that was last seen on at `seen`.
    fn explains_fall(&mut self, fallen: SwitchId, seen: Instant, master: &mut Master) -> Result<bool> {
        let mut witnesses: Vec<(SwitchId, Span)> = (self.pasts.iter())
            .filter(|(id, _)| **id != fallen && lives_on_the_bus(**id))
            .filter_map(|(id, past)| Some((*id, past.on?)))
            .collect();
        witnesses.sort_by_key(|(_, span)| (span.since > seen, Reverse(span.until)));
        // The channels of one chip fall together whenever it loses power alone, so each chip counts once.
        let mut chips = vec![fallen.rom()];
        let mut falls = vec![seen];
        for (id, span) in witnesses {
            if chips.contains(&id.rom()) || chips.len() > MOST_WITNESSES {
                continue;
            }
            chips.push(id.rom());
            match master.is_on(id)? {
                true if span.since <= seen => return Ok(false),
                true => {}
                false => falls.push(span.until),
            }
        }
        falls.sort();
        // The outage is dated as early as it can be: when two of the fallen were last seen on.
        if let [.., at, _] = falls[..] {
            self.lose_the_bus(at);
            self.note_sign(master.link().now());
        }
        Ok(self.sign.max(self.reported_loss) >= Some(seen) || self.any_chip_shows_power_loss(master)?)
    }

    /// Asks the chips that keep word of an outage, since their turn may not have come yet.
    fn any_chip_shows_power_loss(&self, master: &mut Master) -> Result<bool> {
        let mut chips: Vec<Rom> =
            self.pasts.keys().filter(|id| !lives_on_the_bus(**id)).map(|id| id.rom()).collect();
        chips.dedup();
        for rom in chips.into_iter().take(MOST_WITNESSES) {
            if master.shows_power_loss(rom)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For a switch that is unlike its saved state, with no outage known.
    fn is_owed_at_first_sight(
        &mut self,
        switch: &Switch,
        registry: &Registry,
        master: &mut Master,
    ) -> Result<bool> {
        let past = *self.past(switch.id);
        let Some(gap) = self.gap.filter(|&gap| past.set_at < Some(gap)) else { return Ok(!past.is_wished) };
        // Before the gap, a command may have asked for this state.
        if !past.is_wished {
            // Under a supervisor that has run all along, there has been no reboot.
            let may_be_reboot = self.unvouched >= Some(gap) && self.sign >= past.seen_at;
            let has_sign = self.sign >= Some(gap) || may_be_reboot;
            let is_safe = switch.saved == Some(Latch::Off) && past.seen_at.is_none();
            if is_safe || has_sign && !self.any_stayed_on(gap, registry, master)? {
                return Ok(true);
            }
            log::warn!(
                "{switch} is unlike its saved state, but nothing shows an outage, so it was left alone; `panel \
                 restore` would set it"
            );
        }
        master.note(Entry::Switched(switch.id));
        Ok(false)
    }
}

/// No other program moves a DS2413 by accident, and it has no other way to show an outage.
fn looks_reset(rom: Rom, chip: &[(SwitchId, State)]) -> bool {
    rom.family().outage_sign() == OutageSign::AllOff
        && chip.iter().all(|(_, state)| state.latch == Latch::Off)
}

/// Whether an outage of the bus is an outage of this switch.
fn lives_on_the_bus(id: SwitchId) -> bool {
    !id.rom().family().reports_power_loss()
}
