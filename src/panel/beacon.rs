//! How commands learn of a running supervisor, its lock and its port.
//!
//! A supervisor shows all three by holding locks on runtime files, so they die with it.

use std::ffi::OsString;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::net::{SocketAddr, UnixDatagram};
use std::path::PathBuf;
use std::time::Duration;

use super::store::Store;
use crate::line::share::{Identity, SharedFile, Topic, retry_until};
use crate::line::{Instant, Stop};
use crate::link::Link;
use crate::text::{checksum, file};
use crate::{Error, ErrorKind, Result};

/// How long a command waits for a supervisor to make its deleted files again.
const RENEWAL_PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lock {
    Locked,
    Unlocked,
}

/// The two files through which a panel's supervisor shows its state.
struct Lamps {
    running: SharedFile,
    unlocked: SharedFile,
}

impl Lamps {
    fn of(store: &Store) -> Result<Self> {
        let path = file::resolve(store.path());
        let panel = checksum(path.as_os_str().as_bytes());
        let open = |topic| SharedFile::open(&format!("panel-{panel:08x}"), topic);
        Ok(Self { running: open(Topic::PanelRunning)?, unlocked: open(Topic::PanelUnlocked)? })
    }

    fn claim(store: &Store) -> Result<Self> {
        let lamps = Self::of(store)?;
        if take(&lamps.running) { Ok(lamps) } else { Err(occupied(store.path().display())) }
    }
}

/// A supervisor's place at one name of its port. Each supervisor of a port takes the first that is free.
struct Seat {
    port: String,
    file: SharedFile,
    /// A socket that carries no data. Its name cannot be deleted, so it outlasts the file.
    flag: Option<UnixDatagram>,
}

fn take_seat(port: &str, store: &Store) -> Result<SharedFile> {
    for number in 0..=u8::MAX {
        let seat = SharedFile::open(port, Topic::Supervisor(number))?;
        if take(&seat) {
            let path = hex::encode(file::resolve(store.path()).as_os_str().as_bytes());
            let failure =
                |cause| Error::new(ErrorKind::Io, format!("cannot publish the panel's lock: {cause}"));
            return seat.write(&path).map(|()| seat).map_err(failure);
        }
    }
    Err(occupied("this port"))
}

/// What a supervisor holds.
pub(crate) struct Beacon {
    store: Store,
    lamps: Lamps,
    lock: Lock,
    seats: Vec<Seat>,
}

impl Beacon {
    /// Becomes the panel's one supervisor, locked.
    pub fn claim(store: &Store) -> Result<Self> {
        Ok(Self { store: store.clone(), lamps: Lamps::claim(store)?, lock: Lock::Locked, seats: Vec::new() })
    }

    /// Has the panel hold for the port of `link`, until a link leads to another.
    pub fn cover(&mut self, link: &Link) -> Result<()> {
        let ports = names(link);
        self.seats.retain(|seat| ports.contains(&seat.port));
        for port in ports {
            if self.seats.iter().all(|seat| seat.port != port) {
                self.seats.push(Seat { file: take_seat(&port, &self.store)?, port, flag: None });
            }
        }
        // Another supervisor of this port may have had the flag until now.
        for seat in self.seats.iter_mut().filter(|seat| seat.flag.is_none()) {
            seat.flag = flag_of(&seat.port).and_then(|name| UnixDatagram::bind_addr(&name)).ok();
        }
        Ok(())
    }

    fn files(&self) -> impl Iterator<Item = &SharedFile> {
        self.seats.iter().map(|seat| &seat.file).chain([&self.lamps.running, &self.lamps.unlocked])
    }

    pub fn was_deleted(&self) -> bool {
        self.files().any(SharedFile::was_deleted)
    }

    /// Makes its files again if any has been deleted.
    pub fn renew(&mut self) -> Result<()> {
        if !self.was_deleted() {
            return Ok(());
        }
        // Whoever is emptying the folder may want to remove it too.
        std::thread::sleep(Duration::from_millis(50));
        // Our own locks on the copies that remain would stand in the way.
        self.files().for_each(SharedFile::unlock);
        self.lamps = Lamps::claim(&self.store)?;
        self.show(self.lock);
        for seat in &mut self.seats {
            seat.file = take_seat(&seat.port, &self.store)?;
        }
        Ok(())
    }

    pub fn show(&mut self, lock: Lock) {
        self.lock = lock;
        match lock {
            Lock::Unlocked if !take(&self.lamps.unlocked) => {
                log::warn!("cannot publish the unlocked state; commands will be refused")
            }
            Lock::Unlocked => {}
            Lock::Locked => self.lamps.unlocked.unlock(),
        }
    }
}

/// What the panel's supervisor shows. `None` if none is running.
pub(super) fn shown_lock(store: &Store) -> Result<Option<Lock>> {
    let Lamps { running, unlocked } = Lamps::of(store)?;
    Ok(running.is_locked().then(|| if unlocked.is_locked() { Lock::Unlocked } else { Lock::Locked }))
}

/// The panels whose supervisors run on the port of `link`.
pub(super) fn supervised_panels(link: &Link) -> Result<Vec<Store>> {
    let ports = names(link);
    let is_flagged =
        |port: &String| flag_of(port).and_then(|name| UnixDatagram::unbound()?.connect_addr(&name)).is_ok();
    let deadline = Instant::real_now() + RENEWAL_PATIENCE;
    let panels = retry_until(deadline, link.stop(), Duration::from_millis(10), || {
        let panels = seated_panels(&ports)?;
        Ok((!panels.is_empty() || !ports.iter().any(is_flagged)).then_some(panels))
    })?;
    panels.ok_or_else(|| {
        Error::new(ErrorKind::Locked, "a supervisor is running on this port, and its panel may be locked")
            .with_hint("its runtime files cannot be found; give both the same MULTIDROP_RUNTIME_DIR")
    })
}

fn seated_panels(ports: &[String]) -> Result<Vec<Store>> {
    let mut panels = Vec::new();
    for port in ports {
        for number in 0..=u8::MAX {
            let seat = SharedFile::open(port, Topic::Supervisor(number))?;
            let Some(path) = seat.read("").and_then(|lines| hex::decode(lines.concat()).ok()) else { break };
            let panel = Store::at(Some(&PathBuf::from(OsString::from_vec(path))));
            if seat.is_locked() && !panels.contains(&panel) && shown_lock(&panel)?.is_some() {
                panels.push(panel);
            }
        }
    }
    Ok(panels)
}

/// A port's name by number, and the one that it keeps when it is plugged in again. A simulated bus has none.
fn names(link: &Link) -> Vec<String> {
    let Some(Identity { name, made, lasting_name, .. }) = link.identity() else { return Vec::new() };
    [format!("{name}.{}-{}", made.0, made.1)].into_iter().chain(lasting_name.clone()).collect()
}

fn flag_of(port: &str) -> std::io::Result<SocketAddr> {
    SocketAddr::from_abstract_name(format!("multidrop-{port}.supervisor"))
}

/// Somebody who only looks holds the lock for a moment, so try for a little longer than that.
fn take(file: &SharedFile) -> bool {
    let deadline = Instant::real_now() + Duration::from_millis(300);
    retry_until(deadline, &Stop::default(), Duration::from_millis(2), || Ok(file.try_lock().then_some(())))
        == Ok(Some(()))
}

fn occupied(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Busy, format!("another supervisor is running for {what}"))
        .with_hint("stop that one first")
}
