//! Whether the panel may be changed now. This guards against mistakes, not against people.
//!
//! A supervisor shows its lock state by holding file locks, so the state dies with it.

use std::os::unix::ffi::OsStrExt;
use std::time::Duration;

use crc::{CRC_32_ISO_HDLC, Crc};

use super::registry::Registry;
use super::store::Store;
use crate::line::share::{SharedFile, Topic, retry_until};
use crate::line::{Instant, Stop};
use crate::onewire::{Master, Reach, SwitchId};
use crate::text::file;
use crate::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lock {
    Locked,
    Unlocked,
}

/// The two files through which a panel's supervisor shows its state.
pub(crate) struct Beacon {
    running: SharedFile,
    unlocked: SharedFile,
}

impl Beacon {
    fn of(store: &Store) -> Result<Self> {
        let panel =
            Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(file::resolve(store.path()).as_os_str().as_bytes());
        let open = |topic| SharedFile::open(&format!("panel-{panel:08x}"), topic);
        Ok(Self { running: open(Topic::PanelRunning)?, unlocked: open(Topic::PanelUnlocked)? })
    }

    /// Becomes the panel's one supervisor, locked.
    pub fn claim(store: &Store) -> Result<Self> {
        let beacon = Self::of(store)?;
        if take(&beacon.running) {
            return Ok(beacon);
        }
        Err(Error::new(
            ErrorKind::Busy,
            format!("another supervisor is running for {}", store.path().display()),
        )
        .with_hint("stop that one first"))
    }

    /// `None` if no supervisor is running.
    fn verdict(&self) -> Option<Result<()>> {
        self.running.is_locked().then(|| {
            if self.unlocked.is_locked() {
                Ok(())
            } else {
                Err(locked("touch an operator key to the bus to unlock the supervisor"))
            }
        })
    }

    /// Claims it anew if its files have been deleted, since commands would then see no supervisor.
    pub fn renew(&mut self, store: &Store) -> Result<()> {
        if self.running.was_deleted() || self.unlocked.was_deleted() {
            // Our own locks on the copies that remain would stand in the way.
            self.unlocked.unlock();
            self.running.unlock();
            *self = Self::claim(store)?;
        }
        Ok(())
    }

    pub fn show(&self, lock: Lock) {
        match lock {
            Lock::Unlocked if !take(&self.unlocked) => {
                log::warn!("cannot publish the unlocked state; commands will be refused")
            }
            Lock::Unlocked => {}
            Lock::Locked => self.unlocked.unlock(),
        }
    }
}

/// Somebody who only looks holds the lock for a moment, so try for a little longer than that.
fn take(file: &SharedFile) -> bool {
    let deadline = Instant::real_now() + Duration::from_millis(300);
    retry_until(deadline, &Stop::default(), Duration::from_millis(2), || Ok(file.try_lock().then_some(())))
        == Ok(Some(()))
}

/// Fails unless the panel may be changed now. Without a `master`, no key can be seen.
pub(crate) fn authorize(store: &Store, registry: &Registry, master: Option<&mut Master>) -> Result<()> {
    if registry.keys().is_empty() {
        return Ok(());
    }
    Beacon::of(store)?.verdict().unwrap_or_else(|| match master {
        Some(master) => require_key(registry, master),
        None => Err(locked("give -s PORT, and hold an enrolled operator key to the bus")),
    })
}

/// Switches that are not registered are none of the panel's business.
pub(super) fn authorize_switching(store: &Store, master: &mut Master, switch: SwitchId) -> Result<()> {
    authorize_if_registered(store, master, |id| id == switch)
}

/// For a raw transaction, which may move any switch within its reach.
pub(super) fn authorize_raw(store: &Store, master: &mut Master, reach: Reach) -> Result<()> {
    if reach == Reach::None {
        return Ok(());
    }
    authorize_if_registered(store, master, |id| reach.includes(id))
}

fn authorize_if_registered(
    store: &Store,
    master: &mut Master,
    is_moved: impl Fn(SwitchId) -> bool,
) -> Result<()> {
    match store.load()? {
        Some(registry) if registry.switches().iter().any(|switch| is_moved(switch.id)) => {
            authorize(store, &registry, Some(master))
        }
        Some(_) => Ok(()),
        // A supervisor goes on with the last file that it read, and so does its lock.
        None => Beacon::of(store)?.verdict().unwrap_or(Ok(())),
    }
}

/// How a panel stands, for people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Standing {
    pub lock: Lock,
    pub is_supervised: bool,
}

impl Standing {
    pub fn of(store: &Store, registry: &Registry, master: &mut Master) -> Result<Self> {
        let lock = match authorize(store, registry, Some(master)) {
            Ok(()) => Lock::Unlocked,
            Err(error) if error.kind() == ErrorKind::Locked || error.is_wire_fault() => Lock::Locked,
            Err(error) => return Err(error),
        };
        Ok(Self { lock, is_supervised: Beacon::of(store)?.running.is_locked() })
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
