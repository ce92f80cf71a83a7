//! What the rows of 1-Wire commands are about.

use std::fmt::Display;

use crate::Result;
use crate::cli::output::Subject;
use crate::cli::runner::Runner;
use crate::onewire::{Master, Rom, SwitchId};
use crate::panel::{Name, Registry, Switch};
use crate::report::Report;

/// A device or a channel by its id alone.
pub(super) fn device(id: impl Display) -> Subject {
    Subject::named(&id).with("id", id.to_string())
}

/// Whether a row is about the chip, or about one of its channels or quantities.
pub(super) fn is_about(subject: &Subject, chip: Rom) -> bool {
    let id = subject.labels.iter().find(|(label, _)| *label == "id").and_then(|(_, id)| id.as_str());
    id.is_some_and(|id| id.starts_with(&chip.to_string()))
}

/// A registered switch, with its slot and name at the end of the line.
pub(super) fn registered(switch: &Switch) -> Subject {
    Subject { tail: Some(switch.place()), ..device(switch.id) }
        .with("slot", switch.slot.0)
        .with("name", switch.name.as_ref().map(Name::to_string))
}

/// A switch that the user has named. Its text line does not repeat its slot.
pub(super) fn named(id: SwitchId, registry: &Registry) -> Subject {
    registry.switch(id).map_or_else(|| device(id), |switch| Subject { tail: None, ..registered(switch) })
}

pub(super) fn show(
    runner: &mut Runner<Master>,
    subject: &Subject,
    outcome: Result<Report>,
) -> anyhow::Result<()> {
    match outcome {
        Ok(report) => runner.show(subject, &report),
        Err(error) => runner.fail(subject, error),
    }
}

/// Drops repeated items, since a switch named twice must not be toggled twice.
pub(super) fn distinct<T: PartialEq>(items: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut kept = Vec::new();
    for item in items {
        let item = item?;
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    Ok(kept)
}
