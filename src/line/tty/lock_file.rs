//! The `LCK..ttyS0` files by which minicom, microcom and other old hands claim a port.

use std::fs::{self, File, Permissions};
use std::io::{ErrorKind, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::io::Errno;
use rustix::process::{Pid, getpid, test_kill_process};

use super::device::Device;

/// On most systems the first is a link to the second.
const FOLDERS: [&str; 2] = ["/var/lock", "/run/lock"];
/// How long a new lock file may stay without its process id.
const TIME_TO_WRITE: Duration = Duration::from_secs(2);

/// Somebody else's lock file.
pub(super) struct Foreign {
    pub path: PathBuf,
    pub owner: Option<Pid>,
}

/// Our lock file, where we may make one. It is removed when this is dropped.
pub(super) struct LockFile(Option<PathBuf>);

impl LockFile {
    pub fn take(device: &Device) -> Result<Self, Foreign> {
        let names = names(&device.path);
        let chosen = std::env::var_os("MULTIDROP_RUNTIME_DIR").map(PathBuf::from);
        for folder in FOLDERS.iter().map(PathBuf::from).chain(chosen) {
            if let Some(foreign) = names.iter().find_map(|name| in_force(&folder.join(name))) {
                return Err(foreign);
            }
        }
        // A pty's number is soon another's, and a lock file left by a kill would then be in its way.
        match FOLDERS.iter().map(Path::new).find(|folder| folder.is_dir()) {
            Some(folder) if !device.is_pty() => Self::make(folder.join(&names[0])),
            _ => Ok(Self(None)),
        }
    }

    fn make(path: PathBuf) -> Result<Self, Foreign> {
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

/// The usual name first. Some programs do not follow links, and they differ over folders under `/dev`.
fn names(port: &Path) -> Vec<String> {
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

fn in_force(path: &Path) -> Option<Foreign> {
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
    holds.then(|| Foreign { path: path.to_owned(), owner })
}

/// The process id is in decimal or, from the oldest programs, four raw bytes.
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
