//! Whether a change is allowed now. This guards against mistakes, not against people.
//!
//! A command obeys the panel that it names, and that of any supervisor on its port.

use super::beacon::{Lock, shown_lock, supervised_panels};
use super::registry::Registry;
use super::store::Store;
use crate::link::OverLink;
use crate::onewire::{Master, SwitchId};
use crate::text::file;
use crate::{Error, ErrorKind, Result};

/// Fails unless the panel may be changed now. Without a `master`, no key can be seen.
pub(crate) fn authorize(store: &Store, registry: &Registry, mut master: Option<&mut Master>) -> Result<()> {
    if let Some(master) = &mut master {
        obey_supervisors(store, master, &|_| true)?;
    }
    obey(store, registry, master)
}

/// Fails unless these switches may be moved now. One that is not registered is none of a panel's business.
/// Returns what each panel that holds has in it.
pub(super) fn authorize_switching(
    store: &Store,
    master: &mut Master,
    is_moved: &dyn Fn(SwitchId) -> bool,
) -> Result<Vec<Registry>> {
    let is_concerned = |registry: &Registry| registry.switches().iter().any(|switch| is_moved(switch.id));
    let own = store.load()?;
    let mut registries = obey_supervisors(store, master, &is_concerned)?;
    match &own {
        Some(registry) if is_concerned(registry) => obey(store, registry, Some(master))?,
        Some(_) => {}
        // A supervisor goes on with the last file that it read, and so does its lock.
        None => verdict(store)?.unwrap_or(Ok(()))?,
    }
    registries.extend(own);
    Ok(registries)
}

/// Obeys the panels other than `own` that are supervised on this port, and returns what they have in them.
fn obey_supervisors(
    own: &Store,
    master: &mut Master,
    is_concerned: &dyn Fn(&Registry) -> bool,
) -> Result<Vec<Registry>> {
    let (own, mut registries) = (file::resolve(own.path()), Vec::new());
    for store in supervised_panels(master.link())?.iter().filter(|store| store.path() != own) {
        match store.require() {
            Ok(registry) if is_concerned(&registry) => {
                obey(store, &registry, Some(master))?;
                registries.push(registry);
            }
            Ok(_) => {}
            // There is no telling which switches it has.
            Err(cause) => verdict(store)?.unwrap_or(Ok(())).map_err(|locked| locked.and(cause))?,
        }
    }
    Ok(registries)
}

fn obey(store: &Store, registry: &Registry, master: Option<&mut Master>) -> Result<()> {
    if registry.keys().is_empty() {
        return Ok(());
    }
    verdict(store)?.unwrap_or_else(|| match master {
        Some(master) => require_key(registry, master),
        None => Err(locked("give -s PORT, and hold an enrolled operator key to the bus")),
    })
}

/// `None` if the panel has no supervisor.
fn verdict(store: &Store) -> Result<Option<Result<()>>> {
    let path = store.path().display();
    Ok(shown_lock(store)?.map(|lock| match lock {
        Lock::Unlocked => Ok(()),
        Lock::Locked => {
            Err(locked(&format!("touch an operator key to the bus to unlock the supervisor of {path}")))
        }
    }))
}

/// How a panel stands, for people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Standing {
    pub lock: Lock,
    pub is_supervised: bool,
}

impl Standing {
    /// Without a `master` it leaves the bus alone, so only a supervisor can say that a key has unlocked it.
    pub fn of(store: &Store, registry: &Registry, master: Option<&mut Master>) -> Result<Self> {
        let lock = match authorize(store, registry, master) {
            Ok(()) => Lock::Unlocked,
            Err(error) if error.kind() == ErrorKind::Locked || error.is_wire_fault() => Lock::Locked,
            Err(error) => return Err(error),
        };
        Ok(Self { lock, is_supervised: shown_lock(store)?.is_some() })
    }
}

/// The rule when no supervisor is running.
pub(super) fn require_key(registry: &Registry, master: &mut Master) -> Result<()> {
    for &key in registry.keys() {
        if master.is_present(key)? {
            return Ok(());
        }
    }
    Err(locked("hold an enrolled operator key to the bus while the command runs"))
}

fn locked(cure: &str) -> Error {
    Error::new(ErrorKind::Locked, "the panel is locked").with_hint(cure)
}
