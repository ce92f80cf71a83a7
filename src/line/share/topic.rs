//! Everything that we keep in the runtime folders.

use std::fmt;

/// What a runtime file is for. The file is called `multidrop-OWNER.TOPIC`, and its owner is a port unless
/// it says otherwise here. The names are fixed, because other releases must find them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    /// Locked by whoever has the port.
    Lock,
    /// Locked by whoever is next in line.
    Queue,
    /// How RTS rests, and what we did to kernel RS-485 mode.
    Pins,
    /// How the last connection to a serial server was left.
    Handover,
    /// Which protocol was last spoken.
    Speaker,
    /// Until when a late PBUS reply may still come.
    PbusLateReplies,
    /// The phase of each ISR unit.
    IsrPhases,
    /// Until when a late AN10250 acknowledgement may still come.
    An10250LateAcks,
    /// The extended frames that the listener at this address has passed on.
    An10250Delivered(u8),
    /// What happened to the 1-Wire bus and its switches.
    OneWireJournal,
    /// The ids that earlier searches found.
    OneWireIds,
    /// How long the thermometers need that are slower than usual.
    OneWirePaces,
    /// The moves of 1-Wire pins, and which of them each reading has seen.
    OneWireActivity,
    /// The panel of the port's first, second or later supervisor, which keeps this locked.
    Supervisor(u8),
    /// When each output must return to its safe value.
    Deadlines,
    /// Locked by each poller that keeps the `hold` of the output whose name has this checksum.
    Keeper(u32),
    /// Of a panel: locked by its supervisor.
    PanelRunning,
    /// Of a panel: locked by its supervisor while the panel is unlocked.
    PanelUnlocked,
}

impl fmt::Display for Topic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Lock => "lock",
            Self::Queue => "queue",
            Self::Pins => "pins",
            Self::Handover => "handover",
            Self::Speaker => "speaker",
            Self::PbusLateReplies => "pbus",
            Self::IsrPhases => "isr",
            Self::An10250LateAcks => "an10250",
            Self::An10250Delivered(address) => return write!(f, "an10250-{address:#04x}"),
            Self::OneWireJournal => "onewire",
            Self::OneWireIds => "onewire-ids",
            Self::OneWirePaces => "onewire-paces",
            Self::OneWireActivity => "onewire-activity",
            Self::Supervisor(seat) => return write!(f, "supervisor-{seat}"),
            Self::Deadlines => "deadlines",
            Self::Keeper(output) => return write!(f, "keeper-{output:08x}"),
            Self::PanelRunning => "running",
            Self::PanelUnlocked => "unlocked",
        })
    }
}
