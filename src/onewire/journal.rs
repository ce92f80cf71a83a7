//! What has happened on the bus that a supervisor must know of, whichever process saw it.

use super::Rom;
use crate::line::Instant;
use crate::link::{Link, Notes};

/// Room for a command on every switch of the largest panel.
const MOST_ENTRIES: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    /// Somebody asked for this switch's state.
    Switched(Rom),
    Short,
    /// A single reset read as a short, which noise can do too.
    Glitch,
    /// The adapter, which powers the bus, has restarted.
    Restart,
}

pub(super) struct Journal(Notes);

impl Journal {
    pub fn new(link: &Link) -> Self {
        Self(link.optional_notes("onewire"))
    }

    /// Only the latest time of each entry is kept.
    pub fn note(&mut self, at: Instant, entry: Entry) {
        let word = match entry {
            Entry::Switched(rom) => format!("{}.{}", rom.family(), hex::encode(&rom.bytes()[1..7])),
            Entry::Short => "short".to_owned(),
            Entry::Glitch => "glitch".to_owned(),
            Entry::Restart => "restart".to_owned(),
        };
        let older = self.0.lines().iter().filter(|line| !line.ends_with(&word)).rev().take(MOST_ENTRIES - 1);
        let mut lines: Vec<String> =
            [format!("{} {word}", at.encode())].into_iter().chain(older.cloned()).collect();
        lines.reverse();
        self.0.replace_or_warn(lines);
    }

    /// Empties it, oldest first.
    pub fn take(&mut self) -> Vec<(Instant, Entry)> {
        let entries: Vec<_> = self.0.lines().iter().filter_map(|line| parse(line)).collect();
        if !entries.is_empty() {
            self.0.replace_or_warn(Vec::new());
        }
        entries
    }
}

fn parse(line: &str) -> Option<(Instant, Entry)> {
    let (at, word) = line.split_once(' ')?;
    let entry = match word {
        "short" => Entry::Short,
        "glitch" => Entry::Glitch,
        "restart" => Entry::Restart,
        id => Entry::Switched(id.parse().ok()?),
    };
    Some((Instant::decode(at)?, entry))
}
