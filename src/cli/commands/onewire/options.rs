//! The options that every verb has: the port, the adapter and the panel.

use std::path::PathBuf;

use crate::cli::options::{BusOptions, PORT, keyword};
use crate::cli::runner::Runner;
use crate::line::Direction;
use crate::link::{Echo, Link};
use crate::onewire::{AdapterKind, Master};
use crate::panel::{Registry, Store};
use crate::protocol::Dialect;
use crate::session::{Port, Traffic};
use crate::{Error, Protocol, Result};

#[derive(clap::Args)]
pub(super) struct OneWireOptions {
    /// The panel's file [default: MULTIDROP_PANEL, else multidrop/panel.toml under the XDG configuration
    /// folder]
    #[arg(long, global = true, value_name = "FILE")]
    panel: Option<PathBuf>,
    #[command(flatten)]
    pub options: BusOptions,
    /// ds2480b for a DS9097U or a LinkUSB; passive for a DS9097, or a USB UART with a diode
    #[arg(long, global = true, value_name = "KIND", default_value = "ds2480b", help_heading = PORT)]
    #[arg(value_parser = keyword::<AdapterKind>(), ignore_case = true)]
    pub adapter: AdapterKind,
}

impl OneWireOptions {
    pub fn chosen_panel(&self) -> Option<PathBuf> {
        self.panel.clone().or_else(Store::named_in_environment)
    }

    /// For a command that makes the panel, or fails without it.
    pub fn store(&self) -> Store {
        Store::at(self.chosen_panel().as_deref())
    }

    /// For a command that goes on without a panel.
    fn optional_store(&self) -> Store {
        if self.panel.is_some() { self.store() } else { Store::from_environment() }
    }

    /// Reading always works, so a damaged panel file costs only the names.
    pub fn panel_for_reading(&self) -> (Store, Registry) {
        let store = self.optional_store();
        let registry = store.load().inspect_err(|error| log::warn!("{error}"));
        (store, registry.ok().flatten().unwrap_or_default())
    }

    /// A mistyped `--panel` must not pass for a panel without a lock.
    pub fn panel_for_switching(&self) -> Result<(Store, Registry)> {
        let store = self.optional_store();
        let registry =
            if self.panel.is_some() { store.require()? } else { store.load()?.unwrap_or_default() };
        Ok((store, registry))
    }

    pub fn refuse_what_does_not_apply(&self) -> Result<()> {
        let wiring = &self.options.wiring;
        if self.options.baud.is_some_and(|baud| baud != Protocol::OneWire.settings().framing.baud) {
            return Err(Error::request(match self.adapter {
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
                "--echo on, --rts-lead and --rts-hold do not apply to onewire: a DS2480B has no echo, and RTS \
                 is its power",
            ));
        }
        Ok(())
    }

    pub fn port(&self) -> anyhow::Result<Port> {
        let port = self.options.port(&Dialect::of(Protocol::OneWire), Direction::Power, Traffic::OursOnly)?;
        Ok(port.behind(self.adapter)?)
    }

    pub fn connect(&self) -> impl FnMut(Link) -> Result<Master> + Send + 'static {
        let adapter = self.adapter;
        move |link| Ok(Master::with_adapter(link, adapter))
    }

    pub fn runner(&self) -> anyhow::Result<Runner<Master>> {
        Ok(Runner::new(&self.options, Protocol::OneWire, self.port()?, self.connect()))
    }
}
