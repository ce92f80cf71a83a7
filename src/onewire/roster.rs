//! The devices that the port's searches have found, so that the next one misses none of them.

use super::rom::Rom;
use crate::link::{Link, Notes, Topic};
use crate::order::Order;

/// Most commands search nothing, so the notes are opened only when they are needed.
#[derive(Default)]
pub(super) struct Roster(Option<Notes>);

impl Roster {
    fn notes(&mut self, link: &Link) -> &mut Notes {
        self.0.get_or_insert_with(|| link.optional_notes(Topic::OneWireIds))
    }

    pub fn ids(&mut self, link: &Link) -> Vec<Rom> {
        let parse = |line: &String| Rom::from_bytes(hex::decode(line).ok()?.try_into().ok()?);
        self.notes(link).lines().iter().filter_map(parse).collect()
    }

    /// Takes the result of a search that was for the ids which `covers` accepts.
    pub fn update(&mut self, link: &Link, covers: impl Fn(Rom) -> bool, found: &[Rom]) {
        let old = self.ids(link);
        let mut new: Vec<Rom> = old.iter().filter(|&&rom| !covers(rom)).chain(found).copied().collect();
        new.order();
        if new != old {
            self.notes(link).replace_or_warn(new.iter().map(Rom::to_string).collect());
        }
    }
}
