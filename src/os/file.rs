//! Opening the files that users name, and replacing them without ever leaving half of one.

use std::fs::{File, Permissions};
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use crate::{Error, ErrorKind, Result};

/// Opens a file that the user named.
pub(crate) fn open(path: &Path) -> Result<File> {
    // Without O_NONBLOCK, a named pipe that nobody writes to would block the open for ever.
    let opened =
        File::options().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path).and_then(
            |file| {
                rustix::fs::fcntl_setfl(&file, rustix::fs::OFlags::empty())?;
                if file.metadata()?.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(file) }
            },
        );
    opened.map_err(|cause| unreadable(path, &cause))
}

/// Opens data to be streamed: `-` is standard input, and a named pipe is waited for.
pub(crate) fn open_stream(path: &Path) -> Result<File> {
    match fs::metadata(path) {
        _ if path == Path::new("-") => io::stdin().as_fd().try_clone_to_owned().map(File::from),
        Ok(found) if found.file_type().is_fifo() => File::open(path),
        _ => return open(path),
    }
    .map_err(|cause| unreadable(path, &cause))
}

/// The whole file, unless it is longer than `limit`.
pub(crate) fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>> {
    read_limited(open(path)?, path, limit)
}

pub(crate) fn read_limited(source: impl Read, path: &Path, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(|cause| unreadable(path, &cause))?;
    if bytes.len() > limit {
        return Err(Error::request(format!("{} is larger than the limit of {limit} bytes", path.display())));
    }
    Ok(bytes)
}

/// The value in one file of a folder in sysfs.
pub(crate) fn read_attribute(folder: &Path, name: &str) -> Option<String> {
    fs::read_to_string(folder.join(name)).ok().map(|value| value.trim().to_owned())
}

/// Replaces a file so that a kill or a full disk leaves either the old one or the new one, whole.
/// It keeps the file's mode and owner, and writes through a symlink that is ours or root's.
pub(crate) fn replace(path: &Path, text: &str) -> Result<()> {
    let write = || -> io::Result<()> {
        let target = follow_links(path)?;
        let mut temporary = tempfile::Builder::new()
            .suffix(".tmp")
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder_of(&target))?;
        if let Ok(old) = fs::symlink_metadata(&target) {
            if !old.is_file() {
                return Err(io::Error::other("it is not a regular file"));
            }
            // Only root may give a file away, so the group is tried on its own.
            let _ = std::os::unix::fs::fchown(&temporary, None, Some(old.gid()));
            let _ = std::os::unix::fs::fchown(&temporary, Some(old.uid()), None);
            temporary.as_file().set_permissions(old.permissions())?;
        }
        temporary.as_file_mut().write_all(text.as_bytes())?;
        temporary.as_file().sync_all()?;
        temporary.persist(&target)?;
        File::open(folder_of(&target))?.sync_all()
    };
    write().map_err(|cause| unwritable(path, &cause))
}

/// Fails if [`replace`] could never succeed, however much room there were.
pub(crate) fn check_replaceable(path: &Path) -> Result<()> {
    let checked = follow_links(path).and_then(|target| match fs::metadata(&target) {
        Ok(found) if !found.is_file() => Err(io::Error::other("it is not a regular file")),
        _ => {
            rustix::fs::access(folder_of(&target).join("."), rustix::fs::Access::WRITE_OK).map_err(Into::into)
        }
    });
    checked.map_err(|cause| unwritable(path, &cause))
}

/// Creates or empties a file, and opens it for appending. It may be a pipe or a device too.
pub(crate) fn create(path: &Path) -> Result<File> {
    follow_links(path).and_then(|target| open_truncated(&target)).map_err(|cause| unwritable(path, &cause))
}

/// As [`create`], but what the file holds stays.
pub(crate) fn append_to(path: &Path) -> Result<File> {
    follow_links(path)
        .and_then(|target| appending(&target).open(target))
        .map_err(|cause| unwritable(path, &cause))
}

/// Removes what [`replace`] would replace, or empties it where its folder cannot be written.
pub(crate) fn remove(path: &Path) -> Result<()> {
    let removed = follow_links(path).and_then(|target| match fs::symlink_metadata(&target) {
        Ok(found) if found.is_file() => {
            fs::remove_file(&target).or_else(|_| open_truncated(&target).map(drop))
        }
        _ => Ok(()),
    });
    removed.map_err(|cause| unwritable(path, &cause))
}

fn open_truncated(target: &Path) -> io::Result<File> {
    appending(target).truncate(true).open(target)
}

fn appending(target: &Path) -> fs::OpenOptions {
    // `follow_links` has resolved every link, so a link here was planted since, unless it is one of the
    // kernel's.
    let no_link = if is_in_proc(target) { 0 } else { libc::O_NOFOLLOW };
    File::options().write(true).create(true).custom_flags(libc::O_APPEND | no_link).clone()
}

/// One of our files under the XDG configuration folder.
pub(crate) fn in_configuration(name: &str) -> PathBuf {
    let chosen = std::env::var_os("XDG_CONFIG_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = chosen.or_else(|| Some(std::env::home_dir()?.join(".config"))).unwrap_or("/etc".into());
    folder.join("multidrop").join(name)
}

/// Parses the name of an output file. An existing TOML file is refused, so that a slip cannot overwrite a
/// panel, poll or scenario file.
pub(crate) fn output_path(text: &str) -> Result<PathBuf> {
    if text == "-" {
        return Err(Error::request("this needs a file's name; standard output is for results"));
    }
    let path = PathBuf::from(text);
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) && path.exists() {
        return Err(Error::request("that would overwrite a TOML file"));
    }
    Ok(path)
}

/// One name for a file however it was reached, even if it does not exist yet.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| match (fs::canonicalize(folder_of(path)), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path.to_owned(),
    })
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(crate) fn unreadable(path: &Path, cause: &io::Error) -> Error {
    Error::request(format!("cannot read {}: {cause}", path.display()))
}

pub(crate) fn unwritable(path: &Path, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot write {}: {cause}", path.display()))
        .with_hint("check that its folder exists, is writable and has room")
}

/// How many symlinks a path may pass through, as in the kernel.
const MOST_LINKS: u32 = 40;

/// Where `path` leads, whether or not a file is there. Fails at a symlink that is neither ours nor root's:
/// anybody can leave a link in a shared folder, and would then choose which file we overwrite.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    follow_links_as(rustix::process::geteuid().as_raw(), path)
}

fn follow_links_as(user: u32, path: &Path) -> io::Result<PathBuf> {
    LinkFollower { user, links: 0 }.from(PathBuf::new(), path)
}

struct LinkFollower {
    user: u32,
    links: u32,
}

impl LinkFollower {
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
        // In a container without root, the kernel's /proc/self appears to belong to nobody.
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
        Ok(if is_in_proc(&link) && !target.exists() { link } else { target })
    }
}

/// Whether only the kernel can have put a link at this path.
fn is_in_proc(path: &Path) -> bool {
    path.starts_with("/proc")
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::{lchown, symlink};

    use super::*;

    #[test]
    fn an_endless_file_is_refused() {
        let error = read_bytes(Path::new("/dev/zero"), 4096).unwrap_err();
        assert!(error.to_string().contains("larger than the limit"), "{error}");
    }

    #[test]
    fn replacing_keeps_the_mode_and_the_symlink() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, Permissions::from_mode(0o640)).unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        replace(&link, "new").unwrap();
        assert_eq!(fs::read_to_string(&file).unwrap(), "new");
        assert_eq!(fs::metadata(&file).unwrap().mode() & 0o777, 0o640);
        assert!(link.is_symlink());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
        remove(&link).unwrap();
        assert!(link.is_symlink() && !file.exists());
    }

    #[test]
    fn only_our_own_links_are_followed_wherever_they_stand() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().canonicalize().unwrap().join(name);
        fs::create_dir(at("real")).unwrap();
        for (link, target) in [("file", "real/new"), ("folder", "real"), ("loop", "loop")] {
            symlink(target, at(link)).unwrap();
            // Root's links are always followed, so a test that runs as root gives its links to another user.
            let _ = lchown(at(link), Some(4242), None);
        }
        symlink(at("file"), at("chain")).unwrap();
        let owner = fs::symlink_metadata(at("file")).unwrap().uid();
        for name in ["file", "folder/new", "chain"] {
            assert_eq!(follow_links_as(owner, &at(name)).unwrap(), at("real/new"));
            let refusal = follow_links_as(owner + 1, &at(name)).unwrap_err().to_string();
            assert!(refusal.contains("belongs to another user"), "{name}: {refusal}");
        }
        assert_eq!(follow_links_as(owner, &at("loop")).unwrap_err().raw_os_error(), Some(libc::ELOOP));
    }
}
