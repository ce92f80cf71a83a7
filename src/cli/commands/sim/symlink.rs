//! The name that `sim --link` gives its pty.

use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::line::share::{Identity, SharedFile, retry_until};
use crate::line::{Instant, Stop};
use crate::text::file;
use crate::{Error, Result};

/// Long enough for a simulator that has just been told to stop.
const HANDOVER: Duration = Duration::from_secs(1);

/// A symlink that lasts as long as the pty.
pub(super) struct Symlink<'a> {
    name: &'a Path,
    target: PathBuf,
}

impl<'a> Symlink<'a> {
    pub fn make(name: &'a Path, target: &Path, stop: &Stop) -> Result<Self> {
        let is_free = || fs::symlink_metadata(name).is_err() || is_left_over(name, target);
        retry_until(Instant::real_now() + HANDOVER, stop, Duration::from_millis(10), || {
            Ok(is_free().then_some(()))
        })?
        .ok_or_else(|| {
            Error::request(format!("{} already exists", name.display()))
                .with_hint("stop the simulator that made it, or give another name")
        })?;
        let _ = fs::remove_file(name);
        // These devices are new, so what is remembered under the link's name is about others.
        if let Ok(link) = std::path::absolute(name) {
            SharedFile::remove_all(&Identity::name_of_link(&link));
        }
        symlink(target, name).map_err(|cause| file::unwritable(name, &cause))?;
        Ok(Self { name, target: target.to_owned() })
    }
}

/// A killed simulator leaves its link behind: to nothing, or to a younger pty that got the same number.
fn is_left_over(name: &Path, ours: &Path) -> bool {
    let (Ok(target), Ok(link)) = (fs::read_link(name), fs::symlink_metadata(name)) else { return false };
    let Ok(found) = fs::metadata(name) else { return true };
    let is_younger = (found.ctime(), found.ctime_nsec()) > (link.mtime(), link.mtime_nsec());
    target == ours || (target.starts_with("/dev/pts") && is_younger)
}

impl Drop for Symlink<'_> {
    fn drop(&mut self) {
        if fs::read_link(self.name).is_ok_and(|target| target == self.target) {
            let _ = fs::remove_file(self.name);
        }
    }
}
