//! What has happened on the bus that a later process must know of, whichever process saw it.

use std::time::Duration;

use super::rom::Rom;
use super::switch_id::SwitchId;
use crate::line::Instant;
use crate::link::{Link, Notes, Origin, Topic};

/// Room for all that there is to say about each switch of the largest panel.
const MOST_ENTRIES: usize = 1100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    /// Somebody asked for this switch's state.
    Switched(SwitchId),
    /// A supervisor put this switch's saved state back.
    Restored(SwitchId),
    /// This switch was seen to be on.
    On(SwitchId),
    /// This channel was on, and its chip was found as if reset.
    Fell(SwitchId),
    /// This chip has lost power: it says so, or it was off the bus.
    Lost(Rom),
    /// This chip holds a mark that a loss of power would wipe.
    Marked(Rom),
    /// This DS2405 was toggled, and its latch did not show it.
    Doubted(Rom),
    Short,
    /// No device answered.
    Cut,
    /// The adapter, which powers the bus, has restarted.
    Restart,
    /// A sign of lost power that noise or another program can give too.
    Glitch,
    /// A switch that is still on has shown that the signs so far meant no outage.
    Spared,
    /// Anything may have been switched before this, without an entry.
    Gap,
    /// The adapter cannot show whether it had power all through that gap.
    Unvouched,
    /// Thermometers began to convert.
    Converting,
}

const PLAIN: [(&str, Entry); 8] = [
    ("short", Entry::Short),
    ("cut", Entry::Cut),
    ("restart", Entry::Restart),
    ("glitch", Entry::Glitch),
    ("spared", Entry::Spared),
    ("gap", Entry::Gap),
    ("unvouched", Entry::Unvouched),
    ("converting", Entry::Converting),
];

impl Entry {
    fn encode(self) -> String {
        match self {
            Self::Switched(id) => id.unambiguous(),
            Self::Restored(id) => format!("restored {}", id.unambiguous()),
            Self::On(id) => format!("on {}", id.unambiguous()),
            Self::Fell(id) => format!("fell {}", id.unambiguous()),
            Self::Lost(rom) => format!("lost {}", rom.unambiguous()),
            Self::Marked(rom) => format!("marked {}", rom.unambiguous()),
            Self::Doubted(rom) => format!("doubted {}", rom.unambiguous()),
            _ => PLAIN.iter().filter(|(_, entry)| *entry == self).map(|(word, _)| *word).collect(),
        }
    }

    fn decode(text: &str) -> Option<Self> {
        if let Some(&(_, entry)) = PLAIN.iter().find(|(word, _)| *word == text) {
            return Some(entry);
        }
        Some(match text.split_once(' ') {
            None => Self::Switched(text.parse().ok()?),
            Some(("restored", id)) => Self::Restored(id.parse().ok()?),
            Some(("on", id)) => Self::On(id.parse().ok()?),
            Some(("fell", id)) => Self::Fell(id.parse().ok()?),
            Some(("lost", rom)) => Self::Lost(rom.parse().ok()?),
            Some(("marked", rom)) => Self::Marked(rom.parse().ok()?),
            Some(("doubted", rom)) => Self::Doubted(rom.parse().ok()?),
            Some(_) => return None,
        })
    }
}

/// The latest time of each entry, oldest first. No two have the same time.
pub(crate) struct Journal {
    notes: Notes,
    origin: Origin,
    entries: Vec<(Instant, Entry)>,
}

impl Journal {
    pub(super) fn new(link: &Link) -> Self {
        let notes = link.optional_notes(Topic::OneWireJournal);
        let parse = |line: &String| {
            let (at, entry) = line.split_once(' ')?;
            Some((Instant::decode(at)?, Entry::decode(entry)?))
        };
        Self { origin: notes.origin(), entries: notes.lines().iter().filter_map(parse).collect(), notes }
    }

    /// How far the entries could be trusted. The caller notes any doubt, so this says it only once.
    pub(super) fn take_origin(&mut self) -> Origin {
        std::mem::replace(&mut self.origin, Origin::Current)
    }

    pub(super) fn note(&mut self, now: Instant, entry: Entry) {
        let at = self.entries.last().map_or(now, |&(last, _)| now.max(last + Duration::from_nanos(1)));
        self.entries.retain(|&(_, older)| older != entry);
        self.entries.push((at, entry));
        self.entries.drain(..self.entries.len().saturating_sub(MOST_ENTRIES));
        self.store();
    }

    pub(super) fn forget(&mut self, entry: Entry) {
        self.forget_if(|older| older == entry);
    }

    pub(super) fn forget_if(&mut self, is_void: impl Fn(Entry) -> bool) {
        let before = self.entries.len();
        self.entries.retain(|&(_, entry)| !is_void(entry));
        if self.entries.len() < before {
            self.store();
        }
    }

    pub fn latest(&self, entry: Entry) -> Option<Instant> {
        self.entries.iter().find(|(_, noted)| *noted == entry).map(|&(at, _)| at)
    }

    /// When a switch was seen to be on, if nobody may have set it since.
    pub(super) fn on_since(&self, id: SwitchId) -> Option<Instant> {
        let may_have_set_it = |&(_, entry): &(_, Entry)| entry == Entry::Switched(id) || entry == Entry::Gap;
        self.latest(Entry::On(id)).filter(|&at| !self.since(Some(at)).iter().any(may_have_set_it))
    }

    /// The entries that are later than `time`.
    pub fn since(&self, time: Option<Instant>) -> &[(Instant, Entry)] {
        &self.entries[self.entries.partition_point(|&(at, _)| Some(at) <= time)..]
    }

    fn store(&mut self) {
        let lines = self.entries.iter().map(|(at, entry)| format!("{} {}", at.encode(), entry.encode()));
        self.notes.replace_or_warn(lines.collect());
    }
}
