//! Operating-system errors about a port, in the user's terms.

use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::{fmt, fs, io};

use crate::Error;
use crate::line::net::ends_in_tcp_port;

const SEE_PORTS: &str = "`multidrop ports` lists the serial ports";

pub(super) fn cannot_open(path: &Path, cause: &io::Error) -> Error {
    let name = path.display();
    match cause.raw_os_error() {
        Some(libc::ENOENT) => Error::port(format!("{name} does not exist")).with_hint(how_to_name(path)),
        Some(libc::EACCES | libc::EPERM) => {
            Error::port(format!("no permission to open {name}")).with_hint(how_to_get_access(path))
        }
        _ => Error::port(format!("cannot open {name}: {cause}"))
            .with_hint(format!("check that hardware is behind it; {SEE_PORTS}")),
    }
}

fn how_to_name(missing: &Path) -> String {
    if ends_in_tcp_port(missing) {
        format!("for a serial server, write tcp://HOST:PORT or rfc2217://HOST:PORT; {SEE_PORTS}")
    } else if missing.iter().any(|part| part == "~") {
        "only a shell knows what ~ means; write the whole path".to_owned()
    } else {
        format!("check the name and that the adapter is plugged in; {SEE_PORTS}")
    }
}

pub(super) fn how_to_get_access(path: &Path) -> String {
    let Ok(node) = fs::metadata(path) else {
        return "check the permissions of the folders that lead to it".to_owned();
    };
    let group = group_name(node.gid());
    if node.mode() & 0o060 == 0o060 {
        format!("join its group with `sudo usermod -aG {group} $USER`, then log in again")
    } else {
        format!(
            "its group, {group}, has no access either: change its mode or owner, for example in a udev rule"
        )
    }
}

fn group_name(gid: u32) -> String {
    let (groups, gid) = (fs::read_to_string("/etc/group").unwrap_or_default(), gid.to_string());
    let entry = groups.lines().find(|entry| entry.split(':').nth(2) == Some(&gid));
    entry.and_then(|entry| entry.split(':').next()).unwrap_or(&gid).to_owned()
}

pub(super) fn not_a_tty(path: &Path) -> Error {
    Error::port(format!("{} is not a serial port (not a tty)", path.display()))
        .with_hint(format!("{SEE_PORTS}; for a scenario file, write sim:FILE"))
}

pub(super) fn unplugged(path: &Path, cause: impl fmt::Display) -> Error {
    Error::port(format!("{} was unplugged or hung up ({cause})", path.display()))
        .with_hint("plug it in again; its name under /dev/serial/by-id stays the same")
}
