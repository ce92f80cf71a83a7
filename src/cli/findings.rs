//! The rows of `loopback` and `check`: printed as they come, and gathered for JUnit and the exit status.

use std::path::Path;

use super::output::{self, Output, Row, Subject};
use super::status::{self, Status};
use crate::checks::{Check, Outcome, Results, junit};
use crate::report::Report;
use crate::text::Keyword;
use crate::{Protocol, Result};

pub(super) struct Findings {
    output: Output,
    /// Of the longest name of a check, so that the details line up.
    name_width: usize,
    printed: anyhow::Result<()>,
    pub checks: Vec<Check>,
}

impl Findings {
    pub fn new(output: Output, name_width: usize) -> Self {
        Self { output: output.deferring(), name_width, printed: Ok(()), checks: Vec::new() }
    }

    /// Prints what `test` finds on `port`, as being about `subject`. Returns whether it ran to its end.
    pub fn gather(
        &mut self,
        port: &str,
        subject: &Subject,
        test: &mut dyn FnMut(&mut Results) -> Result<()>,
    ) -> Result<bool> {
        let mut show = |check: &Check| {
            if self.printed.is_ok() {
                self.printed = self.print(subject, check);
            }
        };
        let mut results = Results::new(port, &mut show);
        let ran = test(&mut results);
        // A port that cannot be used is a result too, or CI would show an old report.
        if let Err(error) = &ran {
            results.note(None, "open", Outcome::Failed(error.clone()))?;
            output::complain(error);
        }
        let checks = results.checks;
        self.checks.extend(checks);
        Ok(ran.is_ok())
    }

    fn print(&mut self, subject: &Subject, check: &Check) -> anyhow::Result<()> {
        let (word, detail) = (check.outcome.word(), check.outcome.detail());
        let lead = subject.lead.as_ref().map_or(String::new(), |lead| format!("{lead} "));
        let line = format!("{lead}{word:7}  {:7}  {:2$}  {detail}", check.group, check.name, self.name_width);
        let report = Report::text(&detail).with("detail", &*detail);
        let row = Row {
            time: jiff::Timestamp::now(),
            protocol: Protocol::from_word(&check.group).ok(),
            subject: &subject.clone().with("check", &*check.name).with("result", word),
            outcome: check.outcome.failure().map_or(Ok(&report), Err),
        };
        self.output.print_as(&row, Some(line))
    }

    /// The status is that of the first failure. Give the port up first, since this waits for the reader.
    pub fn finish(mut self, suite: &str, junit: Option<&Path>) -> anyhow::Result<Status> {
        if let Some(path) = junit {
            junit::write(path, suite, &self.checks)?;
        }
        status::until_stopped(self.printed.and_then(|()| self.output.finish()))?;
        let failure = self.checks.iter().find_map(|check| check.outcome.failure());
        Ok(failure.map_or(Status::Done, |error| error.kind().into()))
    }
}
