//! Results as the XML that CI systems read.

use std::path::Path;

use super::{Check, Outcome};
use crate::Result;
use crate::text::{file, printable};

pub(crate) fn write(path: &Path, suite: &str, checks: &[Check]) -> Result<()> {
    std::fs::write(path, render(suite, checks)).map_err(|cause| file::unwritable(path, &cause))
}

fn render(suite: &str, checks: &[Check]) -> String {
    let cases: String = checks.iter().map(case).collect();
    let failures = checks.iter().filter(|check| check.outcome.failure().is_some()).count();
    let skipped = checks.iter().filter(|check| matches!(check.outcome, Outcome::Skipped(_))).count();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  \
         <testsuite name=\"{suite}\" tests=\"{}\" failures=\"{failures}\" errors=\"0\" skipped=\"{skipped}\">\n\
         {cases}  </testsuite>\n</testsuites>\n",
        checks.len()
    )
}

fn case(check: &Check) -> String {
    let body = match &check.outcome {
        Outcome::Passed(detail) => format!("<system-out>{}</system-out>", escape(detail)),
        Outcome::Skipped(reason) => format!("<skipped message=\"{}\"/>", escape(reason)),
        Outcome::Failed(error) => {
            format!(
                "<failure type=\"{}\" message=\"{}\">{}</failure>",
                error.kind().word(),
                escape(&error.to_string()),
                escape(error.hint().unwrap_or_default())
            )
        }
    };
    format!(
        "    <testcase classname=\"{}\" name=\"{}\">{body}</testcase>\n",
        escape(&check.group),
        escape(&check.name)
    )
}

fn escape(text: &str) -> String {
    // XML forbids these two, which are no control characters.
    printable(text)
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
