//! `raw`.

use super::options::OneWireOptions;
use crate::cli::output::{Status, Subject};
use crate::cli::values::ValueOptions;
use crate::onewire::{Reach, Transaction};
use crate::panel;
use crate::panel::Named;
use crate::report::Report;
use crate::text::number;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Select this device first, with Match ROM; that toggles a DS2405
    #[arg(long, value_name = "ID")]
    pub rom: Option<String>,
    /// What to write; without --rom, it starts with a ROM command such as 0xcc
    bytes: Vec<String>,
    /// How many bytes to read afterwards
    #[arg(long, value_name = "N", default_value = "0")]
    #[arg(value_parser = |text: &str| number::within(text, 0..=Transaction::LIMIT))]
    read: usize,
    #[command(flatten)]
    values: ValueOptions,
}

impl Args {
    pub fn run(&self, bus: &OneWireOptions) -> anyhow::Result<Status> {
        let (store, value_format) = (bus.store(), self.values.value_format()?);
        if self.read == 0 {
            value_format.refuse("`raw` with --read")?;
        }
        let rom = self.rom.as_deref().map(|text| Named::resolve(text, &store)).transpose()?.map(Named::rom);
        let transaction = Transaction::new(rom, &bus.options.bytes(&self.bytes)?, self.read)?;
        if transaction.reach() != Reach::None {
            bus.panel_for_switching()?;
        }
        if let Some(switch) = transaction.toggles() {
            log::warn!("{switch} is a DS2405, so selecting it toggles it; `get` reads it without that");
        }
        let subject = Subject::default().with("id", rom.map(|rom| rom.to_string()));
        bus.runner()?.with_side_effect(transaction.switching_reach() != Reach::None).run(|runner| {
            runner.sample(&subject, |master| {
                let data = panel::transact(&store, master, &transaction)?;
                if self.read == 0 { Ok(Report::default()) } else { value_format.apply(Report::bytes(&data)) }
            })
        })
    }
}
