//! `--changes`: what was last printed about each subject.

use litemap::LiteMap;

use super::row::Row;
use crate::ErrorKind;
use crate::text::join;

#[derive(Debug)]
struct Printed {
    result: Result<Option<String>, ErrorKind>,
    seen_this_round: bool,
}

#[derive(Debug, Default)]
pub(super) struct Changes(LiteMap<String, Printed>);

impl Changes {
    /// Whether the row differs from the last one about its subject.
    pub fn is_news(&mut self, row: &Row) -> bool {
        let subject = join(row.subject.labels.iter().map(|(_, value)| value), " ");
        let result = row.outcome.map(|report| report.text.clone()).map_err(crate::Error::kind);
        let earlier = self.0.insert(subject, Printed { result: result.clone(), seen_this_round: true });
        earlier.is_none_or(|earlier| earlier.result != result)
    }

    /// A device that a round did not list is news when it is listed again.
    pub fn end_round(&mut self) {
        self.0.retain(|_, printed| printed.seen_this_round);
        for (_, printed) in &mut self.0 {
            printed.seen_this_round = false;
        }
    }
}
