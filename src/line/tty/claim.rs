//! Claiming a tty that other programs may be using, and naming those programs.
//!
//! Opening a tty raises RTS, which would disturb the program that owns it. So every sign of an owner is
//! looked for first.

use std::fs::{File, Permissions};
use std::io::{ErrorKind, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;
use std::{fs, io};

use rustix::io::Errno;
use rustix::process::{Pid, getpid, test_kill_process};
use rustix::thread::{CapabilitySet, CapabilitySets, capabilities, set_capabilities};

use super::device::Device;
use super::failure;
use super::job_control::SuspendBlock;
use crate::os::clock::{Instant, Stop};
use crate::os::threads::lock;
use crate::os::{process, sys};
use crate::runtime::retry_until;
use crate::{Error, Result, runtime};

const RETRY_INTERVAL: Duration = Duration::from_millis(100);

/// The device, opened for this process alone.
pub(super) struct Claim {
    pub file: File,
    pub lock_file: LockFile,
    /// Puts off Ctrl-Z, because the open has raised RTS and the caller has yet to lower it.
    pub suspend_block: SuspendBlock,
}

/// Opens the device as soon as no other program has it by a lock file, a `flock` or TIOCEXCL.
pub(super) fn wait_for(device: &Device, deadline: Instant, stop: &Stop) -> Result<Claim> {
    let mut foreign = None;
    let attempt = || {
        foreign = None;
        match LockFile::take(device) {
            Ok(lock_file) => open_if_free(device, lock_file),
            Err(theirs) => {
                foreign = Some(theirs);
                Ok(None)
            }
        }
    };
    retry_until(deadline, stop, RETRY_INTERVAL, attempt)?.ok_or_else(|| busy(device, foreign))
}

fn busy(device: &Device, foreign: Option<ForeignLock>) -> Error {
    let name = device.path.display();
    match foreign {
        Some(ForeignLock { path, owner }) => runtime::busy(name, owner)
            .with_hint(format!("if it is not using the port, remove its lock file, {}", path.display())),
        None => {
            let opener = || other_users(device).pop().or_else(|| process::openers(&device.path).pop());
            runtime::busy(name, process::lock_holder(&device.node).or_else(opener))
        }
    }
}

fn open_if_free(device: &Device, lock_file: LockFile) -> Result<Option<Claim>> {
    // Looking for a `flock` without opening the device costs milliseconds. A pty has no RTS to disturb, so it
    // is simply opened.
    if !device.is_pty() && !device.is_surely_closed() && process::lock_holder(&device.node).is_some() {
        return Ok(None);
    }
    let suspend_block = SuspendBlock::begin();
    match open_as_a_user(device) {
        Ok(file) if sys::is_exclusive(file.as_fd()) || !runtime::try_lock(&file) => Ok(None),
        Ok(file) => Ok(Some(Claim { file, lock_file, suspend_block })),
        Err(cause) if cause.raw_os_error() == Some(libc::EBUSY) => Ok(None),
        Err(cause) => Err(failure::cannot_open(&device.path, &cause)),
    }
}

/// Opens the device without CAP_SYS_ADMIN, which would let root open a tty that has TIOCEXCL set.
fn open_as_a_user(device: &Device) -> io::Result<File> {
    let privileged = capabilities(None).ok().filter(|sets| sets.effective.contains(CapabilitySet::SYS_ADMIN));
    if let Some(sets) = privileged {
        let _ = set_capabilities(
            None,
            CapabilitySets { effective: sets.effective - CapabilitySet::SYS_ADMIN, ..sets },
        );
    }
    let opened = File::options()
        .read(true)
        .write(true)
        .custom_flags(libc::O_NOCTTY | libc::O_NONBLOCK)
        .open(&device.path);
    if let Some(sets) = privileged {
        let _ = set_capabilities(None, sets);
    }
    opened
}

/// On most systems the first folder is a link to the second.
const FOLDERS: [&str; 2] = ["/var/lock", "/run/lock"];
/// How long a new lock file may stay without its process id.
const TIME_TO_WRITE: Duration = Duration::from_secs(2);

/// Somebody else's lock file.
pub(super) struct ForeignLock {
    pub path: PathBuf,
    pub owner: Option<Pid>,
}

/// Our own lock file, if we were allowed to make one. Dropping this removes the file.
pub(super) struct LockFile(Option<PathBuf>);

impl LockFile {
    pub fn take(device: &Device) -> Result<Self, ForeignLock> {
        let names = lock_file_names(&device.path);
        let chosen = std::env::var_os("MULTIDROP_RUNTIME_DIR").map(PathBuf::from);
        for folder in FOLDERS.iter().map(PathBuf::from).chain(chosen) {
            if let Some(foreign) = names.iter().find_map(|name| in_force(&folder.join(name))) {
                return Err(foreign);
            }
        }
        // A pty gets no lock file. Its number is soon reused, and a file left by a killed process would block
        // the new pty.
        match FOLDERS.iter().map(Path::new).find(|folder| folder.is_dir()) {
            Some(folder) if !device.is_pty() => Self::make(folder.join(&names[0])),
            _ => Ok(Self(None)),
        }
    }

    fn make(path: PathBuf) -> Result<Self, ForeignLock> {
        let create = || File::options().write(true).create_new(true).open(&path);
        let created = match create() {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => match in_force(&path) {
                Some(foreign) => return Err(foreign),
                None => fs::remove_file(&path).and_then(|()| create()),
            },
            other => other,
        };
        let Ok(mut file) = created else { return Ok(Self(None)) };
        let _ = file.set_permissions(Permissions::from_mode(0o644));
        let _ = file.write_all(format!("{:10}\n", getpid().as_raw_pid()).as_bytes());
        Ok(Self(Some(path)))
    }

    pub fn remove(&mut self) {
        if let Some(path) = self.0.take() {
            let _ = fs::remove_file(path);
        }
    }
}

impl Drop for LockFile {
    fn drop(&mut self) {
        self.remove();
    }
}

/// The names that a lock file for `port` may have, the usual one first. Some programs do not follow links,
/// and programs differ in how they name a device in a folder under `/dev`.
fn lock_file_names(port: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for path in [&fs::canonicalize(port).unwrap_or_else(|_| port.to_owned()), port] {
        for part in [path.file_name().map(Path::new), path.strip_prefix("/dev").ok()].into_iter().flatten() {
            let name = format!("LCK..{}", part.to_string_lossy().replace('/', "_"));
            if !names.contains(&name) {
                names.push(name);
            }
        }
    }
    names
}

fn in_force(path: &Path) -> Option<ForeignLock> {
    let found = path.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
    let mut contents = Vec::new();
    let opened = File::options().read(true).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK).open(path);
    let is_unreadable = match opened.and_then(|file| file.take(64).read_to_end(&mut contents)) {
        Ok(_) => false,
        Err(cause) => cause.kind() == ErrorKind::PermissionDenied,
    };
    let is_new = || {
        found.size() == 0
            && found.modified().is_ok_and(|at| at.elapsed().is_ok_and(|age| age < TIME_TO_WRITE))
    };
    let owner = owner(&contents);
    let holds = owner.map_or_else(|| is_unreadable || is_new(), |pid| pid != getpid() && is_alive(pid));
    holds.then(|| ForeignLock { path: path.to_owned(), owner })
}

/// The process id in a lock file: in decimal or, from the oldest programs, as four raw bytes.
fn owner(contents: &[u8]) -> Option<Pid> {
    let decimal =
        String::from_utf8_lossy(contents).split_whitespace().next().and_then(|word| word.parse().ok());
    let raw = || contents.try_into().ok().map(i32::from_ne_bytes);
    decimal.or_else(raw).filter(|&pid| pid > 0).and_then(Pid::from_raw)
}

fn is_alive(pid: Pid) -> bool {
    let status = fs::read_to_string(format!("/proc/{pid}/status")).unwrap_or_default();
    test_kill_process(pid) != Err(Errno::SRCH) && !status.contains("(zombie)")
}

/// How long a search for other users of the port stays valid. Searching every process takes milliseconds, and
/// a scan meets silence at most addresses.
const SEARCH_EVERY: Duration = Duration::from_secs(5);

/// The other processes that have the port open, except one that plays the far end of a pty.
pub(super) fn other_users(device: &Device) -> Vec<Pid> {
    let mut users = process::openers(&device.path);
    users.retain(|&pid| !(device.is_pty() && has_a_pty_master(pid)));
    users
}

fn has_a_pty_master(pid: Pid) -> bool {
    let open = fs::read_dir(format!("/proc/{pid}/fd")).into_iter().flatten().flatten();
    open.filter_map(|fd| fs::read_link(fd.path()).ok()).any(|target| target.ends_with("ptmx"))
}

/// Hints about programs that have the port open without claiming it, and so may be taking our answers. It
/// caches the last search, with the time at which that goes stale. The mutex keeps `Tty` `Sync`.
#[derive(Default)]
pub(super) struct OtherUsers(Mutex<(Instant, Vec<String>)>);

impl OtherUsers {
    /// A hint for each other program. `ours` is the guard process, which is left out.
    pub fn hints(&self, device: &Device, ours: Option<Pid>) -> Vec<String> {
        let (stale_at, hints) = &mut *lock(&self.0);
        if Instant::real_now() >= *stale_at {
            *stale_at = Instant::real_now() + SEARCH_EVERY;
            *hints =
                other_users(device).into_iter().filter(|&pid| Some(pid) != ours).map(also_open).collect();
            hints.extend(device.is_console().then(|| is_the_console(device)));
        }
        hints.clone()
    }
}

fn also_open(pid: Pid) -> String {
    format!("{} also has the port open, and may be taking the answers; stop it", process::describe(pid))
}

fn is_the_console(device: &Device) -> String {
    format!(
        "{} is the system's console, which usually has a login prompt on it; \
         take its console= off the kernel's command line",
        device.path.display()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_the_owner_is_read() {
        for contents in [&b"       412\n"[..], b"412", b"  412 minicom root\n", &412_i32.to_ne_bytes()] {
            assert_eq!(owner(contents), Pid::from_raw(412));
        }
        assert_eq!([&b""[..], b"-1\n", b"0\n", b"nobody\n"].map(owner), [None; 4]);
    }

    #[test]
    fn a_dead_owner_is_replaced_and_a_live_one_is_not() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("LCK..ttyS0");
        fs::write(&path, "         1\n").unwrap();
        assert_eq!(LockFile::make(path.clone()).err().unwrap().owner, Pid::from_raw(1));

        fs::write(&path, format!("{:10}\n", i32::MAX)).unwrap();
        let ours = LockFile::make(path.clone());
        assert_eq!(fs::read_to_string(&path).unwrap(), format!("{:10}\n", std::process::id()));
        drop(ours);
        assert!(!path.exists());
    }
}
