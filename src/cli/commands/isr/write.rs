//! `write` and `send`, and the doubts that they report.

use std::time::Duration;

use crate::Result;
use crate::cli::output::Progress;
use crate::isr::upload::{Sent, Upload};
use crate::isr::{Address, Master, Payload, Receipt};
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
        log::warn!("unit {unit}: {}", caveat.explanation());
    }
    Ok(with_doubts(Report::default().with_data(&payload), receipt))
}

pub(super) fn file(master: &mut Master, unit: Address, upload: &mut Upload) -> Result<Report> {
    let (sent, outcome) = {
        let mut progress = Progress::new("bytes", upload.length());
        upload.send(master, unit, |length| progress.advance(length))
    };
    warn_of_doubtful_packets(unit, &sent);
    outcome?;
    Ok(with_doubts(Report::default().with("bytes", sent.bytes), sent.receipt)
        .with("doubtful_packets", sent.doubtful.count)
        .with("doubtful_offsets", sent.doubtful.offsets))
}

fn warn_of_doubtful_packets(unit: Address, sent: &Sent) {
    for (caveat, packets) in &sent.by_caveat {
        log::warn!("unit {unit}, {}: {}", packets.places(), caveat.explanation());
    }
    if sent.doubtful.count > 0 {
        log::warn!(
            "unit {unit}: {} in doubt, {}",
            counted(sent.doubtful.count, "packet"),
            sent.doubtful.places()
        );
    }
}

fn with_doubts(report: Report, receipt: Receipt) -> Report {
    report
        .with_doubt(Doubt::Ambiguous, receipt.ambiguous)
        .with_doubt(Doubt::Repeated, receipt.repeated)
        .with_doubt(Doubt::Unsure, receipt.unsure)
}
