//! Reading files as any editor saves them, and replacing them without ever leaving half of one.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use super::symlink;
use crate::{Error, ErrorKind, Result};

/// The most that a scenario, poll, panel or table file may hold.
pub(crate) const SIZE_LIMIT: usize = 256 * 1024;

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

/// Reads a text file and parses it, naming the file in any error.
pub(crate) fn load<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let bytes = read_bytes(path, SIZE_LIMIT)?;
    decode(&bytes).and_then(|text| parse(&text)).map_err(|error| error.about(path.display()))
}

/// UTF-8 or UTF-16, with or without a byte-order mark, as text whose lines end in LF.
pub(crate) fn decode(bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            String::from_utf8_lossy(&bytes[..error.utf8_error().valid_up_to()]).into_owned()
        }),
    };
    let text = text.map_err(|valid| {
        Error::request(format!("line {}: this is neither UTF-8 nor UTF-16", line_at(&valid, valid.len())))
            .with_hint("save the file as UTF-8")
    })?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// The error holds the text before the fault.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(c) => text.push(c),
            Err(_) => return Err(text),
        }
    }
    if odd.is_empty() { Ok(text) } else { Err(text) }
}

pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// Replaces a file so that a kill or a full disk leaves either the old one or the new one, whole.
/// It keeps the file's mode and owner, and writes through a symlink that is ours or root's.
pub(crate) fn replace(path: &Path, text: &str) -> Result<()> {
    let write = || -> io::Result<()> {
        let target = symlink::follow(path)?;
        let mut draft = tempfile::Builder::new()
            .suffix(".tmp")
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder_of(&target))?;
        if let Ok(old) = fs::symlink_metadata(&target) {
            if !old.is_file() {
                return Err(io::Error::other("it is not a regular file"));
            }
            // Only root may give a file away, so the group is tried on its own.
            let _ = std::os::unix::fs::fchown(&draft, None, Some(old.gid()));
            let _ = std::os::unix::fs::fchown(&draft, Some(old.uid()), None);
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.as_file_mut().write_all(text.as_bytes())?;
        draft.as_file().sync_all()?;
        draft.persist(&target)?;
        File::open(folder_of(&target))?.sync_all()
    };
    write().map_err(|cause| unwritable(path, &cause))
}

/// Fails if [`replace`] could never succeed, however much room there were.
pub(crate) fn check_replaceable(path: &Path) -> Result<()> {
    let checked = symlink::follow(path).and_then(|target| match fs::metadata(&target) {
        Ok(found) if !found.is_file() => Err(io::Error::other("it is not a regular file")),
        _ => {
            rustix::fs::access(folder_of(&target).join("."), rustix::fs::Access::WRITE_OK).map_err(Into::into)
        }
    });
    checked.map_err(|cause| unwritable(path, &cause))
}

/// Starts a file afresh, for appending. It may be a pipe or a device too.
pub(crate) fn create(path: &Path) -> Result<File> {
    symlink::follow(path).and_then(|target| start_afresh(&target)).map_err(|cause| unwritable(path, &cause))
}

/// Removes what [`replace`] would replace, or empties it where its folder cannot be written.
pub(crate) fn remove(path: &Path) -> Result<()> {
    let removed = symlink::follow(path).and_then(|target| match fs::symlink_metadata(&target) {
        Ok(found) if found.is_file() => fs::remove_file(&target).or_else(|_| start_afresh(&target).map(drop)),
        _ => Ok(()),
    });
    removed.map_err(|cause| unwritable(path, &cause))
}

fn start_afresh(target: &Path) -> io::Result<File> {
    // Any other link here has been put in since the way was checked.
    let no_link = if symlink::is_the_kernel_s(target) { 0 } else { libc::O_NOFOLLOW };
    File::options()
        .write(true)
        .create(true)
        .truncate(true)
        .custom_flags(libc::O_APPEND | no_link)
        .open(target)
}

/// One of our files under the XDG configuration folder.
pub(crate) fn in_configuration(name: &str) -> PathBuf {
    let chosen = std::env::var_os("XDG_CONFIG_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = chosen.or_else(|| Some(std::env::home_dir()?.join(".config"))).unwrap_or("/etc".into());
    folder.join("multidrop").join(name)
}

/// Keeps a slip of the hand from putting output in the place of a panel, poll or scenario file.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_notepad_saves_reads_like_a_clean_file() {
        let windows = "\u{feff}# ż\r\nb = 1\r\n";
        let little: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = windows.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [windows.as_bytes(), &little, &big, &little[2..], &big[2..]] {
            assert_eq!(decode(bytes).unwrap(), "# ż\nb = 1\n");
        }
    }

    #[test]
    fn a_legacy_code_page_is_refused_with_its_line() {
        assert!(decode(b"a\nb\xe9\n").unwrap_err().to_string().starts_with("line 2:"));
    }

    #[test]
    fn an_endless_file_is_refused() {
        let error = read_bytes(Path::new("/dev/zero"), SIZE_LIMIT).unwrap_err();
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
}
