//! Which copy of a runtime file is the newest, told without a clock.
//!
//! A board with no clock of its own steps its time when the network comes up, so the time of a write
//! proves nothing. Each write therefore gets a number, one above the highest that its writer can see. The
//! number lies in a stamp beyond the text, where earlier releases neither read nor write. A text that does
//! not match its stamp was written after it, by such a release or by a process that was killed halfway.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

use crate::text::checksum;

/// The most text that a file holds, and so the place of its stamp.
const SIZE_LIMIT: usize = 64 * 1024;
const STAMP_LENGTH: usize = 48;
/// Most texts are far shorter, and end with an empty line.
const FIRST_READ: usize = 4096;

/// A later one compares as greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edition {
    number: u64,
    was_written_over: bool,
}

impl Edition {
    pub fn next(self) -> Self {
        Self { number: self.number.saturating_add(1), was_written_over: false }
    }

    fn stamp(self, text: &str) -> String {
        let checksum = checksum(text.as_bytes());
        format!("{:<STAMP_LENGTH$}", format!("edition {} {checksum:08x}", self.number))
    }
}

/// The text of one copy, up to its first empty line.
pub(super) fn read(file: &File) -> io::Result<(Edition, String)> {
    let mut text = read_at(file, 0, FIRST_READ)?;
    if !text.contains("\n\n") && text.len() >= FIRST_READ {
        text = read_at(file, 0, SIZE_LIMIT)?;
    }
    text.truncate(text.find("\n\n").unwrap_or(text.len()));
    let stamp = read_at(file, SIZE_LIMIT, STAMP_LENGTH)?;
    let number = stamp.split(' ').nth(1).and_then(|number| number.parse().ok()).unwrap_or_default();
    let as_stamped = Edition { number, was_written_over: false };
    Ok((Edition { number, was_written_over: as_stamped.stamp(&text) != stamp }, text))
}

fn read_at(file: &File, offset: usize, most: usize) -> io::Result<String> {
    let mut bytes = vec![0; most];
    let length = file.read_at(&mut bytes, offset as u64)?;
    Ok(String::from_utf8_lossy(&bytes[..length]).into_owned())
}

/// One write, closed by an empty line, so that a kill cannot leave part of the old text counting.
pub(super) fn write(file: &File, edition: Edition, text: &str) -> io::Result<()> {
    let closed = format!("{text}\n\n");
    if closed.len() > SIZE_LIMIT {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    file.write_all_at(closed.as_bytes(), 0)?;
    // Without its stamp, the text still counts as newer than the one that it replaced.
    let _ = file.write_all_at(edition.stamp(text).as_bytes(), SIZE_LIMIT as u64);
    Ok(())
}
