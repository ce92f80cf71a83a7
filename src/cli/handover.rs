//! `--handover`: what a poller leaves for the `set --safe` that follows it.
//!
//! By then its options and its file may have been edited, and the file may be bad. So it leaves what it
//! really worked with: a line for the file's path, a line for each `-s`, an empty line, and the file's text.

use std::path::{Path, PathBuf};

use crate::readings::{Loading, Site};
use crate::text::file;
use crate::{Error, Result};

pub(super) struct Handover(String);

impl Handover {
    /// Reads the file once, so that the site and its handover cannot differ.
    pub fn load_site(path: &Path, loading: &Loading) -> Result<(Site, Self)> {
        file::load(path, |text| {
            let absolute = std::path::absolute(path).unwrap_or(path.to_owned());
            let ports: String = loading.ports.iter().map(|port| format!("{port}\n")).collect();
            let handover = Self(format!("{}\n{ports}\n{text}", absolute.display()));
            Ok((Site::parse(text, path.parent().unwrap_or(path), loading)?, handover))
        })
    }

    pub fn leave(&self, place: Option<&Path>) -> Result<()> {
        place.map_or(Ok(()), |place| file::replace(place, &self.0))
    }

    /// The site of the poller that left a handover at `place`.
    pub fn take_up(place: &Path, loading: Loading) -> Result<Site> {
        let not_one = || Error::request("this was not written by `poll --handover`");
        file::load(place, |handover| {
            let (head, text) = handover.split_once("\n\n").ok_or_else(not_one)?;
            let mut lines = head.lines();
            let path =
                lines.next().map(PathBuf::from).filter(|path| path.is_absolute()).ok_or_else(not_one)?;
            let ports = lines.map(str::parse).collect::<Result<_>>()?;
            Site::parse(text, path.parent().unwrap_or(&path), &Loading { ports, ..loading })
        })
    }
}
