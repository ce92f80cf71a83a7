//! The options that every verb has: the port, the adapter and the panel.

use std::path::PathBuf;

use super::rows;
use crate::cli::options::{BusOptions, PORT, explained, keyword};
use crate::cli::runner::Runner;
use crate::line::w1::MasterName;
use crate::link::Echo;
use crate::onewire::{AdapterKind, Branch, Cable, Hardware, Master, Target};
use crate::panel::{Registry, Store};
use crate::session::{BusConfig, Port, Traffic};
use crate::{Error, Protocol, Result};

#[derive(clap::Args)]
pub(super) struct OneWireOptions {
    /// The panel's file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration
    /// folder]
    #[arg(long, global = true, value_name = "FILE")]
    panel: Option<PathBuf>,
    #[command(flatten)]
    pub options: BusOptions,
    /// ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode [default:
    /// ds2480b]
    #[arg(long, global = true, value_name = "KIND", help_heading = PORT)]
    #[arg(value_parser = keyword::<AdapterKind>(), ignore_case = true)]
    pub adapter: Option<AdapterKind>,
    /// A DS2480B's timing: short for a few metres, long if reads fail on a long bus [default: between them]
    #[arg(long, global = true, value_name = "LENGTH", help_heading = PORT)]
    #[arg(value_parser = keyword::<Cable>(), ignore_case = true)]
    cable: Option<Cable>,
    /// The verb's ids, as they were typed.
    #[arg(skip)]
    pub typed_ids: Vec<String>,
}

/// An id with its text from the command line, since parsing drops the rest of a path, such as a coupler.
#[derive(Clone)]
pub(super) struct Typed<T> {
    pub id: T,
    pub text: String,
}

pub(super) fn typed<T>(parse: fn(&str) -> Result<T>) -> impl Fn(&str) -> Result<Typed<T>, String> + Clone {
    move |text| Ok(Typed { id: explained(parse)(text)?, text: text.to_owned() })
}

impl OneWireOptions {
    pub fn chosen_panel(&self) -> Option<PathBuf> {
        self.panel.clone().or_else(Store::named_in_environment)
    }

    /// The panel, for a command that creates it or needs it.
    pub fn store(&self) -> Store {
        Store::at(self.chosen_panel().as_deref())
    }

    /// The panel, for a command that also works without one.
    fn optional_store(&self) -> Store {
        if self.panel.is_some() { self.store() } else { Store::from_environment() }
    }

    /// The panel for a command that only reads. A damaged file is a warning, and costs only the names.
    pub fn panel_for_reading(&self) -> (Store, Registry) {
        let store = self.optional_store();
        let registry = store.load().inspect_err(|error| log::warn!("{error}"));
        (store, registry.ok().flatten().unwrap_or_default())
    }

    /// The panel for a command that switches. A mistyped `--panel` is an error, or it would pass for a panel
    /// with no lock.
    pub fn panel_for_switching(&self) -> Result<(Store, Registry)> {
        let store = self.optional_store();
        let registry =
            if self.panel.is_some() { store.require()? } else { store.load()?.unwrap_or_default() };
        Ok((store, registry))
    }

    pub fn is_kernel_bus(&self) -> bool {
        self.options.port.path().is_ok_and(|name| MasterName::parse(name).is_some())
    }

    pub fn refuse_what_does_not_apply(&self) -> Result<()> {
        let wiring = &self.options.wiring;
        if self.options.baud.is_some() && self.is_kernel_bus() {
            return Err(Error::request("--baud does not apply to w1: the kernel makes the bus's timing"));
        }
        if self.options.baud.is_some_and(|baud| baud != Protocol::OneWire.settings().framing.baud) {
            return Err(Error::request(match self.adapter.unwrap_or_default() {
                AdapterKind::Ds2480b => {
                    "onewire stays at 9600 baud, because a DS2480B loses bytes at any other"
                }
                AdapterKind::Passive => {
                    "--baud does not apply to a passive adapter: its speeds are the bus's timing"
                }
            }));
        }
        if wiring.echo == Echo::On || !(wiring.rts_lead + wiring.rts_hold).is_zero() {
            return Err(Error::request(
                "--echo on, --rts-lead and --rts-hold do not apply to onewire: it has no echo, and no transmitter \
                 to switch",
            ));
        }
        Ok(())
    }

    pub fn port(&self) -> anyhow::Result<(Port, Hardware)> {
        let config =
            BusConfig { adapter: self.adapter, cable: self.cable, ..self.options.config(Protocol::OneWire) };
        let mut port = self.options.port(&config, Traffic::OursOnly)?;
        let hardware = port.fit(config.adapter, config.cable)?;
        Ok((port, hardware))
    }

    pub fn runner(&self) -> anyhow::Result<Runner<Master>> {
        let (port, hardware) = self.port()?;
        for warning in self.typed_ids.iter().flat_map(|id| Target::differences_from_owfs(id)) {
            log::warn!("{warning}");
        }
        let branches: Vec<Branch> = self.typed_ids.iter().filter_map(|id| Branch::in_path(id)).collect();
        let runner = Runner::new(&self.options, Protocol::OneWire, port, hardware.connector());
        Ok(runner.explaining(move |subject, error| {
            match branches.iter().find(|branch| rows::is_about(subject, branch.chip)) {
                Some(branch) => branch.explain(error),
                None => error,
            }
        }))
    }
}
