//! Passing a server from one connection to the next.
//!
//! socat goes on reading its serial port for half a second after a client has left, and throws away what
//! it gets. That would be the start of the next client's reply. So whoever leaves a server that does not
//! hang up in return notes the time, and the next connection from this host waits.

use std::time::Duration;

use crate::Result;
use crate::line::share::{Identity, SharedFile};
use crate::line::{Instant, Stop};

const LINGERING: Duration = Duration::from_millis(600);

pub(super) struct Handover(SharedFile);

impl Handover {
    pub fn of(server: &Identity) -> Result<Self> {
        SharedFile::open(&format!("{}.handover", server.name)).map(Self)
    }

    pub fn wait(&self, stop: &Stop) -> Result<()> {
        let noted = self.0.contents().filter_map(|(_, text)| Instant::decode(text.lines().next()?));
        // A time far ahead is from before a reboot.
        let until = noted.filter(|&until| until <= Instant::real_now() + LINGERING).max();
        stop.sleep_until(until.unwrap_or_default())?;
        stop.check()
    }

    pub fn note_lingering(&self) {
        let until = Instant::real_now() + LINGERING;
        if let Err(cause) = self.0.write(&format!("{}\n", until.encode())) {
            log::info!("cannot tell the next process to wait for the server: {cause}");
        }
    }
}
