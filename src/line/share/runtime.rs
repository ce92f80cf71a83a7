//! Small files that all users' processes share and that end with a reboot: locks and bus state.
//!
//! No one folder suits everybody. `/run/lock` is closed to users on some systems and read-only to
//! hardened services, `/dev/shm` is swept at logout, and a service may have a `/tmp` of its own. So a
//! file has a copy in each, and two processes meet if they have any one in common.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rustix::fs::{FlockOperation, flock};
use rustix::process::Pid;

use super::holder::lock_holder;
use crate::{Error, ErrorKind, Result};

/// Locks are taken in this order by everybody, which rules out a deadlock.
const FOLDERS: [&str; 4] = ["/run/lock", "/run/multidrop", "/dev/shm", "/tmp"];
const SIZE_LIMIT: usize = 64 * 1024;

fn folders() -> Vec<PathBuf> {
    if let Some(chosen) = std::env::var_os("MULTIDROP_RUNTIME_DIR").filter(|chosen| !chosen.is_empty()) {
        return vec![chosen.into()];
    }
    let mut seen = Vec::new();
    // On OpenWrt several of these are one folder, and a second lock on one file would never come.
    let is_new_and_open_to_all = |folder: &&str| {
        let Ok(found) = fs::metadata(folder) else { return false };
        let is_new = !seen.contains(&(found.dev(), found.ino()));
        seen.push((found.dev(), found.ino()));
        is_new && (found.mode() & 0o003 == 0o003 || *folder == "/tmp")
    };
    FOLDERS.into_iter().filter(is_new_and_open_to_all).map(PathBuf::from).collect()
}

#[derive(Debug)]
struct Copy {
    file: File,
    /// A copy that we may only read still carries a lock.
    writable: bool,
}

/// One runtime file, in each folder that can hold it.
#[derive(Debug)]
pub(crate) struct SharedFile(Vec<Copy>);

impl SharedFile {
    /// Opens the shared file called `name`, making it if need be.
    pub fn open(name: &str) -> Result<Self> {
        Self::open_in(&folders(), name)
    }

    fn open_in(folders: &[PathBuf], name: &str) -> Result<Self> {
        let (mut copies, mut first_failure) = (Vec::new(), None);
        for path in folders.iter().map(|folder| folder.join(format!("multidrop-{name}"))) {
            match open_patiently(&path) {
                Ok(file) => copies.push(Copy { file, writable: true }),
                Err(cause) => {
                    first_failure.get_or_insert_with(|| unusable(&path, &cause));
                    copies.extend(open_to_read(&path).ok().map(|file| Copy { file, writable: false }));
                }
            }
        }
        if copies.iter().any(|copy| copy.writable) {
            return Ok(Self(copies));
        }
        Err(first_failure.unwrap_or_else(|| unusable(Path::new("/tmp"), &io::ErrorKind::NotFound.into())))
    }

    /// Deletes every shared file whose name is `name` and a suffix.
    pub fn remove_all(name: &str) {
        let start = format!("multidrop-{name}.");
        for entry in folders().iter().flat_map(fs::read_dir).flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(&start) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    /// Takes the lock, which dies with this process. If somebody has it, the copies before theirs stay
    /// locked, which keeps our place for the next try.
    pub fn try_lock(&self) -> bool {
        self.0.iter().all(|copy| try_lock(&copy.file))
    }

    pub fn unlock(&self) {
        for copy in self.0.iter().rev() {
            unlock(&copy.file);
        }
    }

    /// Whether the lock is held through another opening. Asking gives up any hold of our own.
    pub fn is_locked(&self) -> bool {
        self.0.iter().any(|copy| {
            let free = flock(&copy.file, FlockOperation::NonBlockingLockShared).is_ok();
            unlock(&copy.file);
            !free
        })
    }

    pub fn holder(&self) -> Option<Pid> {
        let holders = self.0.iter().filter_map(|copy| lock_holder(&copy.file.metadata().ok()?));
        holders.min_by_key(|&pid| pid == rustix::process::getpid())
    }

    /// Whether a copy has been deleted since we opened it, so that others no longer meet us there.
    pub fn was_deleted(&self) -> bool {
        self.0.iter().any(|copy| copy.file.metadata().is_ok_and(|found| found.nlink() == 0))
    }

    /// What each copy holds, and when that was written.
    pub fn contents(&self) -> impl Iterator<Item = (SystemTime, String)> {
        self.0.iter().filter_map(|copy| {
            let found = copy.file.metadata().ok()?;
            let mut bytes = vec![0; usize::try_from(found.len()).ok()?.min(SIZE_LIMIT)];
            let length = copy.file.read_at(&mut bytes, 0).ok()?;
            Some((found.modified().ok()?, String::from_utf8_lossy(&bytes[..length]).into_owned()))
        })
    }

    /// Writes over the start of each copy. One that takes it is enough, since readers use the newest.
    pub fn write(&self, text: &str) -> io::Result<()> {
        let writable = self.0.iter().filter(|copy| copy.writable);
        writable
            .map(|copy| copy.file.write_all_at(text.as_bytes(), 0))
            .reduce(io::Result::or)
            .unwrap_or(Ok(()))
    }
}

fn unusable(path: &Path, cause: &io::Error) -> Error {
    let reason = if path.is_symlink() { "it is a symlink".to_owned() } else { cause.to_string() };
    let is_in_the_way = path.symlink_metadata().is_ok() && cause.kind() != io::ErrorKind::ReadOnlyFilesystem;
    let removal = if is_in_the_way { "remove it, or " } else { "" };
    Error::new(ErrorKind::Io, format!("cannot use the lock file {}: {reason}", path.display())).with_hint(
        format!("{removal}set MULTIDROP_RUNTIME_DIR to a folder that every user of the port can write"),
    )
}

/// Another user's new file is closed to us until its maker has widened the mode.
fn open_patiently(path: &Path) -> io::Result<File> {
    for _ in 0..10 {
        match open_shared(path) {
            Err(cause) if cause.kind() == io::ErrorKind::PermissionDenied && path.exists() => {
                std::thread::sleep(Duration::from_millis(10));
            }
            other => return other,
        }
    }
    open_shared(path)
}

const SAFELY: i32 = libc::O_NOFOLLOW | libc::O_NONBLOCK | libc::O_NOCTTY;

fn open_to_read(path: &Path) -> io::Result<File> {
    File::options().read(true).custom_flags(SAFELY).open(path).and_then(plain)
}

fn open_shared(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.read(true).write(true).custom_flags(SAFELY);
    if let Some(folder) = path.parent().filter(|folder| !folder.exists()) {
        fs::create_dir_all(folder)?;
        let _ = fs::set_permissions(folder, Permissions::from_mode(0o1777));
    }
    // In a sticky folder, plain O_CREAT on another user's file is refused even to root.
    let file = match options.clone().create_new(true).open(path) {
        Ok(file) => file.set_permissions(Permissions::from_mode(0o666)).map(|()| file)?,
        Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => options.open(path)?,
        Err(cause) => return Err(cause),
    };
    plain(file)
}

fn plain(file: File) -> io::Result<File> {
    let found = file.metadata()?;
    if found.is_file() && found.nlink() == 1 {
        Ok(file)
    } else {
        Err(io::Error::other("it is not a plain file"))
    }
}

/// Takes the file's lock, which dies with this process, unless somebody has it.
pub(crate) fn try_lock(file: &File) -> bool {
    flock(file, FlockOperation::NonBlockingLockExclusive).is_ok()
}

fn unlock(file: &File) {
    let _ = flock(file, FlockOperation::Unlock);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_file_is_open_to_every_user() {
        let folder = tempfile::tempdir().unwrap();
        let file = open_shared(&folder.path().join("made/lock")).unwrap();
        assert_eq!(file.metadata().unwrap().mode() & 0o777, 0o666);
    }

    #[test]
    fn processes_meet_in_any_folder_that_they_have_in_common() {
        let root = tempfile::tempdir().unwrap();
        let [first, closed, last] = ["first", "file/closed", "last"].map(|name| root.path().join(name));
        fs::write(root.path().join("file"), "").unwrap();
        let open = |folders: &[PathBuf]| SharedFile::open_in(folders, "lock");
        let everywhere = open(&[first.clone(), last.clone()]).unwrap();
        let confined = open(&[closed.clone(), last.clone()]).unwrap();
        assert!(confined.try_lock() && !everywhere.try_lock());
        confined.unlock();
        assert!(everywhere.try_lock() && confined.is_locked() && open(&[first]).unwrap().is_locked());

        assert!(!confined.was_deleted());
        fs::remove_dir_all(last).unwrap();
        assert!(confined.was_deleted());
        assert!(open(&[closed]).unwrap_err().hint().unwrap().starts_with("set MULTIDROP_RUNTIME_DIR"));
    }

    #[test]
    fn links_are_not_followed() {
        let folder = tempfile::tempdir().unwrap();
        let [target, soft, hard] = ["target", "soft", "hard"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink(&target, &soft).unwrap();
        assert!(open_shared(&soft).is_err());
        assert!(!target.exists());
        fs::write(&target, "").unwrap();
        fs::hard_link(&target, &hard).unwrap();
        assert!(open_shared(&hard).is_err());
    }
}
