//! A port's notes on one topic, as a value for each key.

use crate::Result;
use crate::link::{Link, Notes, Topic};

/// Most commands need none of a topic, so its notes are opened only when they are used.
pub(super) struct Ledger {
    topic: Topic,
    notes: Option<Notes>,
}

impl Ledger {
    pub fn on(topic: Topic) -> Self {
        Self { topic, notes: None }
    }

    fn notes(&mut self, link: &Link) -> &mut Notes {
        self.notes.get_or_insert_with(|| link.optional_notes(self.topic))
    }

    pub fn get(&mut self, link: &Link, key: &str) -> Option<&str> {
        self.notes(link).lines().iter().find_map(|line| value_of(key, line))
    }

    /// A `value` of `None` removes the key. Neither may hold a line break.
    pub fn set(&mut self, link: &Link, key: &str, value: Option<String>) -> Result<()> {
        if self.get(link, key) == value.as_deref() {
            return Ok(());
        }
        let notes = self.notes(link);
        let others = notes.lines().iter().filter(|line| value_of(key, line).is_none()).cloned();
        notes.replace(others.chain(value.map(|value| format!("{key} {value}"))).collect())
    }
}

fn value_of<'a>(key: &str, line: &'a str) -> Option<&'a str> {
    line.strip_prefix(key)?.strip_prefix(' ')
}
