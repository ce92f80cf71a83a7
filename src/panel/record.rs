//! What a supervisor knows of one switch's past, and how news changes that.

use super::rules::Reason;
use crate::onewire::Latch;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Record {
    /// No command stands, and it is not known to be on.
    #[default]
    Untouched,
    /// No command stands, and it was on when last seen.
    On,
    /// A command has set it, and may have turned it off.
    Overridden,
    /// A command has set it, and it has been seen on since.
    TurnedOn,
    /// It went off unasked. A sign of trouble that comes before the next look came together with that.
    Fallen,
    /// The journal has a gap, in which a command may have set it.
    Forgotten,
    /// The same, but all that can be seen fits a loss of power at the end of the gap.
    Rebooted,
    /// It is due its saved state.
    Owed(Reason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum News {
    Command,
    /// A supervisor is about to put the saved state back, or has.
    Restore,
    /// There is proof of an outage, or the rules have called for a restore.
    Due(Reason),
    /// What was due is given up.
    Dropped,
    Seen(Latch),
    /// Seen in its saved state, which leaves no command to respect.
    AsSaved(Latch),
    Gap,
    Reboot,
}

impl Record {
    pub fn after(self, news: News) -> Self {
        match (self, news) {
            (_, News::Command) => Self::Overridden,
            (_, News::Due(reason)) => Self::Owed(reason),
            // The restore may yet fail.
            (Self::Owed(_), News::Restore) => self,
            (Self::Owed(_), News::Dropped) | (_, News::Restore) => Self::Untouched,

            (Self::Overridden | Self::TurnedOn, News::Seen(Latch::On)) => Self::TurnedOn,
            (_, News::Seen(Latch::On) | News::AsSaved(Latch::On)) => Self::On,
            (Self::Overridden, News::Seen(Latch::Off)) => self,
            (Self::On | Self::TurnedOn, News::Seen(Latch::Off)) => Self::Fallen,
            (_, News::Seen(Latch::Off) | News::AsSaved(Latch::Off)) => Self::Untouched,

            (Self::Overridden | Self::TurnedOn, News::Gap) => Self::Overridden,
            (_, News::Gap) => Self::Forgotten,
            (Self::Forgotten, News::Reboot) => Self::Rebooted,
            (_, News::Reboot | News::Dropped) => self,
        }
    }
}
