//! The checks so far.

use crate::checks::{Check, Outcome};
use crate::text::Keyword;
use crate::{ErrorKind, Protocol, Result};

pub(crate) struct Results<'a> {
    pub checks: Vec<Check>,
    /// For the commands that hints suggest.
    port: &'a str,
    /// Hears of each check as it ends.
    progress: &'a mut dyn FnMut(&Check),
}

impl<'a> Results<'a> {
    pub fn new(port: &'a str, progress: &'a mut dyn FnMut(&Check)) -> Self {
        Self { checks: Vec::new(), port, progress }
    }

    /// `protocol` is `None` for a check of the port. A stop request ends the test and is no finding.
    pub fn note(&mut self, protocol: Option<Protocol>, name: &str, outcome: Outcome) -> Result<()> {
        if let Some(stop) = outcome.failure().filter(|error| error.kind() == ErrorKind::Interrupted) {
            return Err(stop.clone());
        }
        let check = Check {
            group: protocol.map_or("port", Keyword::word).to_owned(),
            name: name.to_owned(),
            outcome: match outcome {
                Outcome::Failed(error) => Outcome::Failed(error.on_port(self.port)),
                other => other,
            },
        };
        (self.progress)(&check);
        self.checks.push(check);
        Ok(())
    }
}
