//! Small files that all users' processes share and that end with a reboot: locks and bus state.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::{FlockOperation, flock};

use crate::{Error, ErrorKind, Result};

/// The same folder for every user, or their locks would not meet.
fn folder() -> PathBuf {
    if let Some(chosen) = std::env::var_os("MULTIDROP_RUNTIME_DIR").filter(|chosen| !chosen.is_empty()) {
        return chosen.into();
    }
    let open_to_all = |folder: &&str| fs::metadata(folder).is_ok_and(|found| found.mode() & 0o003 == 0o003);
    ["/run/lock", "/dev/shm"].into_iter().find(open_to_all).unwrap_or("/tmp").into()
}

/// Opens the shared file called `name`, making it if need be.
pub(crate) fn open(name: &str) -> Result<File> {
    let path = folder().join(format!("multidrop-{name}"));
    let mut attempt = open_shared(&path);
    // Another user's new file is closed to us until its maker has widened the mode.
    for _ in 0..10 {
        if attempt.as_ref().is_err_and(|cause| cause.kind() == io::ErrorKind::PermissionDenied) {
            std::thread::sleep(Duration::from_millis(10));
            attempt = open_shared(&path);
        }
    }
    attempt.map_err(|cause| {
        let cause = if path.is_symlink() { "it is a symlink".to_owned() } else { cause.to_string() };
        Error::new(ErrorKind::Io, format!("cannot use the lock file {}: {cause}", path.display())).with_hint(
            "remove it, or set MULTIDROP_RUNTIME_DIR to a folder that every user of the port can write",
        )
    })
}

fn open_shared(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.read(true).write(true).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK | libc::O_NOCTTY);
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

pub(crate) fn unlock(file: &File) {
    let _ = flock(file, FlockOperation::Unlock);
}

/// Whether the file's lock is held through another descriptor.
pub(crate) fn is_locked(file: &File) -> bool {
    let free = flock(file, FlockOperation::NonBlockingLockShared).is_ok();
    if free {
        unlock(file);
    }
    !free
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
