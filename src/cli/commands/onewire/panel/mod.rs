//! `multidrop onewire panel`.

mod edit;
mod saved;
mod supervise;
mod table;

use clap::Subcommand;

use super::options::OneWireOptions;
use crate::cli::options::explained;
use crate::cli::runner::Runner;
use crate::cli::status::Status;
use crate::onewire::{Master, Rom, SwitchId};
use crate::panel::{Name, Slot, SlotCount, Store};
use crate::session::Target;

const NOTES: &str = "\
The lock:
  Once a key is enrolled, changes need it: on the bus while the command runs or, under a
  supervisor, touched to unlock. This is an interlock, not security: an id can be read and
  copied, and the file can be edited.

Examples:
  multidrop onewire --panel demo.toml panel init
  multidrop onewire --panel demo.toml -s sim panel add 0 05E00432000000B0 --name pump
  multidrop onewire --panel demo.toml -s sim on pump
  multidrop onewire --panel demo.toml -s sim panel save
  multidrop onewire --panel demo.toml -s sim panel status
  multidrop onewire --panel demo.toml panel list";

#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub(super) struct Args {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Subcommand)]
enum Verb {
    /// Make an empty panel, or change the number of its slots
    Init {
        /// How many, up to 256 [default: 30]
        #[arg(long, value_name = "N")]
        slots: Option<SlotCount>,
    },
    /// Show the registered switches and the keys
    List,
    /// Show the lock, the supervisor, and each switch's live and saved state
    Status,
    /// Register a switch
    Add {
        /// Its slot, from 0
        slot: Slot,
        /// Its id, with the channel if it has one [default: the one unregistered switch on the bus]
        #[arg(value_parser = explained(str::parse::<SwitchId>))]
        id: Option<SwitchId>,
        /// A name to use in place of the id
        #[arg(long, value_parser = explained(str::parse::<Name>))]
        name: Option<Name>,
    },
    /// Take a switch out of the registry
    Remove {
        /// Its slot, name or id
        slot: String,
    },
    /// Enrol or remove an operator key
    #[command(subcommand)]
    Key(KeyVerb),
    /// Record each switch's present state as the wanted one
    Save,
    /// Put each switch in its saved state
    Restore,
    /// Supervise: watch the bus, the keys and the switches, and restore after an outage
    Run,
}

#[derive(Subcommand)]
enum KeyVerb {
    /// Enrol a key, which locks the panel
    Add {
        /// Its id [default: the one key on the bus that is not enrolled]
        #[arg(value_parser = explained(str::parse::<Rom>))]
        id: Option<Rom>,
    },
    /// Remove a key; without any, the panel is open
    Remove {
        /// Its id
        #[arg(value_parser = explained(str::parse::<Rom>))]
        id: Rom,
    },
}

impl Args {
    pub fn run(&self, bus: &OneWireOptions) -> anyhow::Result<Status> {
        let store = bus.store();
        let writes = matches!(self.verb, Verb::Add { .. } | Verb::Remove { .. } | Verb::Key(_) | Verb::Save);
        let is_simulated = bus.options.port.path().is_ok_and(Target::names_a_simulator);
        if writes && is_simulated && bus.chosen_panel().is_none() {
            let path = store.path().display();
            log::warn!("the bus is simulated, but the panel is your own, {path}; --panel names another");
        }
        let on_the_bus = |round: fn(&mut Runner<Master>, &Store) -> anyhow::Result<()>| {
            store.require()?;
            bus.runner()?.run(&mut |runner| round(runner, &store))
        };
        match &self.verb {
            Verb::Init { slots } => edit::init(&store, *slots),
            Verb::List => edit::list(bus, &store.require()?),
            Verb::Status => {
                store.require()?;
                bus.runner()?.with_columns(table::COLUMNS).run(&mut |runner| table::show(runner, &store))
            }
            Verb::Add { slot, id, name } => edit::add(bus, *slot, *id, name.as_ref()),
            Verb::Remove { slot } => edit::remove(bus, slot),
            Verb::Key(KeyVerb::Add { id }) => edit::enrol(bus, *id),
            Verb::Key(KeyVerb::Remove { id }) => edit::revoke(bus, *id),
            Verb::Save => on_the_bus(saved::save),
            Verb::Restore => on_the_bus(saved::restore),
            Verb::Run => supervise::run(bus, &store),
        }
    }
}
