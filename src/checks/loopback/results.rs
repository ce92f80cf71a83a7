//! The checks so far.

use crate::checks::{Check, Outcome};
use crate::text::Keyword;
use crate::{ErrorKind, Protocol, Result};

pub(crate) struct Results<'a> {
    pub checks: Vec<Check>,
    /// Hears of each check as it ends.
    progress: &'a mut dyn FnMut(&Check),
}

impl<'a> Results<'a> {
    pub fn new(progress: &'a mut dyn FnMut(&Check)) -> Self {
        Self { checks: Vec::new(), progress }
    }

    /// `protocol` is `None` for a check of the port. A stop request ends the test and is no finding.
    pub fn note(&mut self, protocol: Option<Protocol>, name: &str, outcome: Outcome) -> Result<()> {
        if let Some(stop) = outcome.failure().filter(|error| error.kind() == ErrorKind::Interrupted) {
            return Err(stop.clone());
        }
        let check = Check {
            group: protocol.map_or("port", Keyword::word).to_owned(),
            name: name.to_owned(),
            outcome,
        };
        (self.progress)(&check);
        self.checks.push(check);
        Ok(())
    }
}
