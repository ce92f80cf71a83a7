//! What one connection to a server leaves for the next from this host. The port's lock guards it.

use std::time::Duration;

use crate::Result;
use crate::line::share::{Identity, SharedFile, Topic};
use crate::line::{Instant, Stop};

/// socat goes on reading its serial port for half a second after a client has left, and throws away what
/// it gets. That would be the start of the next client's reply.
const LINGERING: Duration = Duration::from_millis(600);
/// After this, a server may have gathered bytes that no client of ours asked for.
const FRESH: Duration = Duration::from_secs(2);
const UNSETTLED: &str = "unsettled";

/// How a connection was left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Parting {
    /// When the server has surely let go of it.
    pub released: Instant,
    /// Whether a reply may still have been due, which the server would keep for the next client.
    pub is_unsettled: bool,
}

impl Parting {
    /// Stands while a connection is open, in case the process is killed.
    pub const ABRUPT: Self = Self { released: Instant::ZERO, is_unsettled: true };

    /// For a server that has not hung up in return.
    pub fn lingering(self) -> Self {
        Self { released: Instant::real_now() + LINGERING, ..self }
    }

    /// Whether nothing is known of the server's last moments.
    pub fn is_long_ago(self) -> bool {
        self.released == Instant::ZERO || Instant::real_now() - self.released > FRESH
    }

    pub fn wait_for_release(self, stop: &Stop) -> Result<()> {
        // A time far ahead is from before a reboot.
        if self.released <= Instant::real_now() + LINGERING {
            stop.sleep_until(self.released)?;
        }
        stop.check()
    }
}

pub(super) struct Handover(SharedFile);

impl Handover {
    pub fn of(server: &Identity) -> Result<Self> {
        SharedFile::open(&server.name, Topic::Handover).map(Self)
    }

    pub fn last(&self) -> Parting {
        let lines = self.0.read("").unwrap_or_default();
        let (released, state) = lines.first().and_then(|line| line.split_once(' ')).unwrap_or_default();
        Parting { released: Instant::decode(released).unwrap_or_default(), is_unsettled: state == UNSETTLED }
    }

    pub fn note(&self, parting: Parting) {
        let state = if parting.is_unsettled { UNSETTLED } else { "settled" };
        if let Err(cause) = self.0.write(&format!("{} {state}", parting.released.encode())) {
            log::info!("cannot tell the next process how the server was left: {cause}");
        }
    }
}
