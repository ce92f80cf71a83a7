//! What one process leaves for the next on the same port, until a reboot. The port's lock guards it.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::time::Duration;

use crate::line::Instant;
use crate::line::lock::Device;
use crate::{Error, ErrorKind, Result};

const SIZE_LIMIT: usize = 16 * 1024;

/// Lines of text on one topic. Without a real port there is no next process, so they stay in memory.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    /// With the first line that makes it count.
    file: Option<(File, String)>,
    lines: Vec<String>,
}

impl Notes {
    pub(super) fn open(device: &Device, topic: &str) -> Result<Self> {
        let (file, incarnation) = (device.shared_file(topic)?, device.incarnation());
        let mut bytes = vec![0; SIZE_LIMIT];
        let length = file.read_at(&mut bytes, 0).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes[..length]);
        let mut lines = text.lines().take_while(|line| !line.is_empty());
        let lines =
            if lines.next() == Some(&incarnation) { lines.map(str::to_owned).collect() } else { Vec::new() };
        Ok(Self { file: Some((file, incarnation)), lines })
    }

    pub fn lines(&self) -> &[String] {
        &self.lines
    }

    pub fn replace(&mut self, lines: Vec<String>) -> Result<()> {
        self.lines = lines;
        let Some((file, incarnation)) = &self.file else { return Ok(()) };
        // One write, closed by an empty line, so that a kill cannot leave part of the old text counting.
        file.write_all_at(format!("{incarnation}\n{}\n\n", self.lines.join("\n")).as_bytes(), 0).map_err(
            |cause| {
                Error::new(ErrorKind::Io, format!("cannot record the state of the bus: {cause}"))
                    .with_hint("make room in the runtime folder, or move it with MULTIDROP_RUNTIME_DIR")
            },
        )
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
