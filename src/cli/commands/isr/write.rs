//! `write` and `send`, and the doubts that they report.

use std::fmt::Arguments;
use std::time::Duration;

use crate::Result;
use crate::cli::output::Progress;
use crate::error::warn_of_harm;
use crate::isr::upload::Upload;
use crate::isr::{Address, Caveat, Master, Payload, Receipt};
use crate::report::{Doubt, Report};
use crate::text::counted;

pub(super) fn packet(
    master: &mut Master,
    unit: Address,
    payload: Payload,
    patience: Duration,
) -> Result<Report> {
    let receipt = master.write(unit, payload, patience)?;
    for caveat in receipt.caveats() {
        warn(caveat, format_args!("unit {unit}: {}", caveat.explanation()));
    }
    Ok(with_doubts(Report::default().with_data(&payload), receipt))
}

pub(super) fn file(master: &mut Master, unit: Address, upload: &mut Upload) -> Result<Report> {
    let (sent, outcome) = {
        let mut progress = Progress::new("bytes", upload.length());
        upload.send(master, unit, |length| progress.advance(length))
    };
    for (&caveat, packets) in &sent.by_caveat {
        let (count, places) = (counted(packets.count, "packet"), packets.places());
        warn(caveat, format_args!("unit {unit}: {}; {count} in doubt, {places}", caveat.explanation()));
    }
    outcome?;
    Ok(with_doubts(Report::default().with("bytes", sent.bytes), sent.receipt)
        .with("doubtful_packets", sent.doubtful.count)
        .with("doubtful_offsets", sent.doubtful.offsets))
}

fn warn(caveat: Caveat, message: Arguments) {
    if caveat.follows_fault() { warn_of_harm(message) } else { log::warn!("{message}") }
}

fn with_doubts(report: Report, receipt: Receipt) -> Report {
    report
        .with_doubt(Doubt::Ambiguous, receipt.ambiguous)
        .with_doubt(Doubt::Repeated, receipt.repeated)
        .with_doubt(Doubt::Unsure, receipt.unsure)
}
