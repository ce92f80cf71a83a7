//! Results as the XML that CI systems read.

use super::{Check, Outcome};
use crate::text::{Keyword, printable};

pub(super) fn render(checks: &[Check]) -> String {
    let cases: String = checks.iter().map(case).collect();
    let failures = checks.iter().filter(|check| check.outcome.failure().is_some()).count();
    let skipped = checks.iter().filter(|check| matches!(check.outcome, Outcome::Skipped(_))).count();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  \
         <testsuite name=\"multidrop loopback\" tests=\"{}\" failures=\"{failures}\" errors=\"0\" skipped=\"{skipped}\">\n\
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
        check.protocol.map_or("port", Keyword::word),
        check.name
    )
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
