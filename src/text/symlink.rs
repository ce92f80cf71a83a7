//! Following symlinks on the way to a file that we are about to change.
//!
//! Anybody can leave a link in a shared folder, and would then choose which file we overwrite.

use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

/// As in the kernel.
const MOST_LINKS: u32 = 40;

/// Where `path` leads, whether or not a file is there. Fails at a link that is neither ours nor root's.
pub(super) fn follow(path: &Path) -> io::Result<PathBuf> {
    follow_as(rustix::process::geteuid().as_raw(), path)
}

fn follow_as(user: u32, path: &Path) -> io::Result<PathBuf> {
    Walk { user, links: 0 }.from(PathBuf::new(), path)
}

struct Walk {
    user: u32,
    links: u32,
}

impl Walk {
    fn from(&mut self, mut reached: PathBuf, path: &Path) -> io::Result<PathBuf> {
        for part in path.components() {
            let next = reached.join(part);
            let link = fs::symlink_metadata(&next).ok().filter(fs::Metadata::is_symlink);
            reached = match (part, link) {
                (Component::Normal(_), Some(link)) => self.through(reached, next, link.uid())?,
                _ => next,
            };
        }
        Ok(reached)
    }

    fn through(&mut self, folder: PathBuf, link: PathBuf, owner: u32) -> io::Result<PathBuf> {
        // In a container without root, this one of the kernel's seems to be nobody's.
        if owner != self.user && owner != 0 && link != Path::new("/proc/self") {
            return Err(io::Error::other(format!(
                "the symlink {} belongs to another user (uid {owner}), so it is not followed; \
                 remove it, or name the file itself",
                link.display()
            )));
        }
        self.links += 1;
        if self.links > MOST_LINKS {
            return Err(rustix::io::Errno::LOOP.into());
        }
        let target = self.from(folder, &fs::read_link(&link)?)?;
        // An open pipe or deleted file, such as standard output, has no name but its link.
        Ok(if is_the_kernel_s(&link) && !target.exists() { link } else { target })
    }
}

/// Whether no user can have put a link at this place.
pub(super) fn is_the_kernel_s(path: &Path) -> bool {
    path.starts_with("/proc")
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::{lchown, symlink};

    use super::*;

    #[test]
    fn only_our_own_links_are_followed_wherever_they_stand() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().canonicalize().unwrap().join(name);
        fs::create_dir(at("real")).unwrap();
        for (link, target) in [("file", "real/new"), ("folder", "real"), ("loop", "loop")] {
            symlink(target, at(link)).unwrap();
            // Root's links are always followed, so root gives these away. Nobody else can, or needs to.
            let _ = lchown(at(link), Some(4242), None);
        }
        symlink(at("file"), at("chain")).unwrap();
        let owner = fs::symlink_metadata(at("file")).unwrap().uid();
        for name in ["file", "folder/new", "chain"] {
            assert_eq!(follow_as(owner, &at(name)).unwrap(), at("real/new"));
            let refusal = follow_as(owner + 1, &at(name)).unwrap_err().to_string();
            assert!(refusal.contains("belongs to another user"), "{name}: {refusal}");
        }
        assert_eq!(follow_as(owner, &at("loop")).unwrap_err().raw_os_error(), Some(libc::ELOOP));
    }
}
