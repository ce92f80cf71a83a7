//! Small files that all users' processes share and that end with a reboot: locks and bus state.
//!
//! No one folder suits everybody. `/run/lock` is closed to users on some systems and read-only to
//! hardened services, `/dev/shm` is swept at logout, and a service may have a `/tmp` of its own. So a
//! file has a copy in each, and two processes meet if they have any one in common.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use rustix::fs::{FlockOperation, flock};
use rustix::process::Pid;

use super::edition;
use super::holder::lock_holder;
use super::topic::Topic;
use crate::{Error, ErrorKind, Result};

/// Locks are taken in this order by everybody, which rules out a deadlock.
const FOLDERS: [&str; 4] = ["/run/lock", "/run/multidrop", "/dev/shm", "/tmp"];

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
    /// Opens the file, making it if need be.
    pub fn open(owner: &str, topic: Topic) -> Result<Self> {
        Self::open_in(&folders(), &format!("{owner}.{topic}"))
    }

    pub fn exists(owner: &str, topic: Topic) -> bool {
        folders().iter().any(|folder| folder.join(format!("multidrop-{owner}.{topic}")).exists())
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

    /// Deletes every shared file of an owner.
    pub fn remove_all(owner: &str) {
        let start = format!("multidrop-{owner}.");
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

    /// Takes a lock that others may have too, and that dies with this opening.
    pub fn try_share(&self) -> bool {
        self.0.iter().all(|copy| flock(&copy.file, FlockOperation::NonBlockingLockShared).is_ok())
    }

    /// Whether anybody else has that lock.
    pub fn is_shared(&self) -> bool {
        let is_free = self.try_lock();
        self.unlock();
        !is_free
    }

    pub fn holder(&self) -> Option<Pid> {
        let holders = self.0.iter().filter_map(|copy| lock_holder(&copy.file.metadata().ok()?));
        holders.min_by_key(|&pid| pid == rustix::process::getpid())
    }

    /// Whether a copy has been deleted since we opened it, so that others no longer meet us there.
    pub fn was_deleted(&self) -> bool {
        self.0.iter().any(|copy| copy.file.metadata().is_ok_and(|found| found.nlink() == 0))
    }

    /// The lines of the newest copy whose text begins with `start`.
    pub fn read(&self, start: &str) -> Option<Vec<String>> {
        let copies = self.0.iter().filter_map(|copy| {
            let (edition, text) = edition::read(&copy.file).ok()?;
            // Two writes of earlier releases have nothing but their times to order them.
            let modified = copy.file.metadata().ok()?.modified().ok()?;
            let is_wanted = !text.is_empty() && format!("{text}\n").starts_with(start);
            is_wanted.then_some((edition, modified, text))
        });
        copies.max().map(|(.., text)| text.lines().map(str::to_owned).collect())
    }

    /// Replaces the text, which has no empty line. One copy that takes it is enough, since readers use the
    /// newest. The caller must have its turn on the port.
    pub fn write(&self, text: &str) -> io::Result<()> {
        let editions = self.0.iter().filter_map(|copy| Some(edition::read(&copy.file).ok()?.0));
        let next = editions.max().unwrap_or_default().next();
        let writable = self.0.iter().filter(|copy| copy.writable);
        writable.map(|copy| edition::write(&copy.file, next, text)).reduce(io::Result::or).unwrap_or(Ok(()))
    }
}

/// Differs after each restart of the machine, which a folder on disk may outlast.
pub(crate) fn boot_id() -> &'static str {
    static ID: LazyLock<String> =
        LazyLock::new(|| fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default());
    ID.trim()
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
    path.parent().map_or(Ok(()), make_folder)?;
    // In a sticky folder, plain O_CREAT on another user's file is refused even to root.
    let file = match options.clone().create_new(true).open(path) {
        Ok(file) => file.set_permissions(Permissions::from_mode(0o666)).map(|()| file)?,
        Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => options.open(path)?,
        Err(cause) => return Err(cause),
    };
    plain(file)
}

/// Whatever the umask, every user can write in a new folder, and pass through the new ones above it.
fn make_folder(folder: &Path) -> io::Result<()> {
    let is_missing = |step: &&Path| !step.as_os_str().is_empty() && !step.exists();
    let missing: Vec<&Path> = folder.ancestors().take_while(is_missing).collect();
    for &step in missing.iter().rev() {
        match fs::create_dir(step) {
            Ok(()) => {
                let mode = if step == folder { 0o1777 } else { 0o755 };
                let _ = fs::set_permissions(step, Permissions::from_mode(mode));
            }
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            Err(cause) => return Err(cause),
        }
    }
    Ok(())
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
        open_shared(&folder.path().join("above/made/lock")).unwrap();
        let mode = |path| folder.path().join(path).metadata().unwrap().mode() & 0o7777;
        assert_eq!(["above", "above/made", "above/made/lock"].map(mode), [0o755, 0o1777, 0o666]);
    }

    #[test]
    fn the_last_write_counts_whatever_the_clock_said_and_whichever_release_made_it() {
        let root = tempfile::tempdir().unwrap();
        let folders = ["one", "other"].map(|name| root.path().join(name));
        let [everywhere, confined] =
            [&folders[..], &folders[..1]].map(|folders| SharedFile::open_in(folders, "notes").unwrap());
        let newest = || {
            confined.0[0].file.set_modified(std::time::UNIX_EPOCH).unwrap();
            everywhere.read("").unwrap()
        };
        everywhere.write("a long first text").unwrap();
        confined.write("second\ntext").unwrap();
        assert_eq!(newest(), ["second", "text"]);

        everywhere.write("third").unwrap();
        std::os::unix::fs::FileExt::write_all_at(&confined.0[0].file, b"released\n\n", 0).unwrap();
        assert_eq!(newest(), ["released"]);
        confined.write("fifth").unwrap();
        assert_eq!(newest(), ["fifth"]);
        assert_eq!(everywhere.read("th").unwrap(), ["third"]);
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
