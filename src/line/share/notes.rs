//! What one process leaves for the next on the same port, until a reboot. The port's lock guards it.

use std::time::Duration;

use super::runtime::{SharedFile, boot_id};
use super::topic::Topic;
use super::turn::Identity;
use crate::line::Instant;
use crate::{Error, ErrorKind, Result};

/// Starts the last line of a USB adapter's notes.
const PLUGGING: &str = "plugged ";

/// Where a link keeps its notes.
#[derive(Clone, Debug)]
pub(crate) enum NoteStore {
    /// No other process can reach this bus.
    None,
    Runtime(Identity),
    #[cfg(test)]
    Memory(crate::testing::Runtime),
}

/// How far notes could be trusted when they were opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The bus came into being with this link, so there is nothing to remember.
    NewBus,
    /// They were left on this very port.
    Current,
    /// They were left before the adapter was plugged in again, and the bus may have lost power since.
    BeforeReplug,
    /// There are none: the port is new to us, the machine has restarted, or they were deleted.
    Missing,
}

#[derive(Debug)]
enum Place {
    Nowhere,
    Runtime(Files),
    #[cfg(test)]
    Memory(crate::testing::Runtime, Topic),
}

/// A topic's runtime files. Their first line says which boot and which pty they are about.
#[derive(Debug)]
struct Files {
    by_number: SharedFile,
    by_lasting_name: Option<SharedFile>,
    heading: String,
    plugging: Option<String>,
}

impl Files {
    fn open(identity: &Identity, topic: Topic) -> Result<Self> {
        let open = |name: &String| SharedFile::open(name, topic);
        Ok(Self {
            by_number: open(&identity.name)?,
            by_lasting_name: identity.lasting_name.as_ref().and_then(|name| open(name).ok()),
            heading: format!("{} {}.{}", boot_id(), identity.made.0, identity.made.1),
            plugging: identity.plugging.map(|plugging| format!("{PLUGGING}{plugging}")),
        })
    }

    fn read(&self) -> (Origin, Vec<String>) {
        let by_number = newest(&self.by_number, &format!("{}\n", self.heading));
        let by_lasting_name = || newest(self.by_lasting_name.as_ref()?, &format!("{} ", boot_id()));
        match by_number {
            Some((lines, plugging)) if plugging == self.plugging => (Origin::Current, lines),
            // The number may have been another adapter's, so the lasting name counts for more.
            _ => match by_lasting_name().or(by_number) {
                Some((lines, _)) => (Origin::BeforeReplug, lines),
                None => (Origin::Missing, Vec::new()),
            },
        }
    }

    fn write(&self, lines: &[String]) -> std::io::Result<()> {
        let all = [&self.heading].into_iter().chain(lines).chain(&self.plugging);
        let text = crate::text::join(all, "\n");
        if let Some(file) = &self.by_lasting_name {
            // Whoever reads this copy doubts it anyway.
            let _ = file.write(&text);
        }
        self.by_number.write(&text)
    }
}

/// The lines of the newest copy whose text starts with `start`, and the plugging that it names.
fn newest(file: &SharedFile, start: &str) -> Option<(Vec<String>, Option<String>)> {
    let mut lines = file.read(start)?.split_off(1);
    let plugging = lines.pop_if(|line| line.starts_with(PLUGGING));
    Some((lines, plugging))
}

impl NoteStore {
    /// The port's name among the runtime files.
    pub fn owner(&self) -> Option<&str> {
        if let Self::Runtime(identity) = self { Some(&identity.name) } else { None }
    }

    /// Whether anybody has opened `topic` on this port.
    pub fn has(&self, topic: Topic) -> bool {
        match self {
            Self::None => false,
            Self::Runtime(identity) => identity
                .lasting_name
                .iter()
                .chain([&identity.name])
                .any(|name| SharedFile::exists(name, topic)),
            #[cfg(test)]
            Self::Memory(runtime) => runtime.read(topic).0 != Origin::Missing,
        }
    }

    pub fn open(&self, topic: Topic) -> Result<Notes> {
        let ((origin, lines), place) = match self {
            Self::None => ((Origin::NewBus, Vec::new()), Place::Nowhere),
            Self::Runtime(identity) => {
                let files = Files::open(identity, topic)?;
                (files.read(), Place::Runtime(files))
            }
            #[cfg(test)]
            Self::Memory(runtime) => (runtime.read(topic), Place::Memory(runtime.clone(), topic)),
        };
        Ok(Notes { place, origin, lines })
    }
}

/// Lines of text on one topic. Without a real port there is no next process, so they stay in memory.
#[derive(Debug)]
pub(crate) struct Notes {
    place: Place,
    origin: Origin,
    lines: Vec<String>,
}

impl Notes {
    /// In place of notes that could not be opened.
    pub fn lost() -> Self {
        Self { place: Place::Nowhere, origin: Origin::Missing, lines: Vec::new() }
    }

    /// Writing makes the notes current for the next reader, so a doubt must go into their lines.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn lines(&self) -> &[String] {
        &self.lines
    }

    pub fn replace(&mut self, lines: Vec<String>) -> Result<()> {
        self.lines = lines;
        match &self.place {
            Place::Nowhere => Ok(()),
            Place::Runtime(files) => files.write(&self.lines).map_err(|cause| {
                Error::new(ErrorKind::Io, format!("cannot record the state of the bus: {cause}"))
                    .with_hint("make room in the runtime folder, or move it with MULTIDROP_RUNTIME_DIR")
            }),
            #[cfg(test)]
            Place::Memory(runtime, topic) => {
                runtime.write(*topic, &self.lines);
                Ok(())
            }
        }
    }

    /// For notes that the work can go on without.
    pub fn replace_or_warn(&mut self, lines: Vec<String>) {
        self.replace(lines).unwrap_or_else(|error| log::warn!("{error}"));
    }

    /// Notes that are one moment in the near future; zero if there is none.
    pub fn deadline(&self, now: Instant) -> Instant {
        const NEAR: Duration = Duration::from_secs(60);
        self.lines
            .first()
            .and_then(|line| Instant::decode(line))
            .filter(|&until| until < now + NEAR)
            .unwrap_or_default()
    }

    pub fn set_deadline(&mut self, until: Instant) {
        self.replace_or_warn(vec![until.encode()]);
    }
}
