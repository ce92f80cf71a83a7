//! Which adapter a bus has, and what each kind can do.

use crate::line::w1::Request;
use crate::text::Keyword;

/// What is between a serial port and the bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum AdapterKind {
    #[default]
    Ds2480b,
    Passive,
}

impl Keyword for AdapterKind {
    const WORDS: &'static [(&'static str, Self)] = &[("ds2480b", Self::Ds2480b), ("passive", Self::Passive)];
}

/// The length of bus that a DS2480B's time slots are to suit, where its usual ones do not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cable {
    Short,
    Long,
}

impl Keyword for Cable {
    const WORDS: &'static [(&'static str, Self)] = &[("short", Self::Short), ("long", Self::Long)];
}

/// What makes the time slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hardware {
    Ds2480b(Option<Cable>),
    Passive,
    /// Whichever master the kernel drives.
    Kernel,
}

impl From<AdapterKind> for Hardware {
    fn from(kind: AdapterKind) -> Self {
        match kind {
            AdapterKind::Ds2480b => Self::Ds2480b(None),
            AdapterKind::Passive => Self::Passive,
        }
    }
}

impl Hardware {
    pub(super) fn abilities(self) -> Abilities {
        let all = Abilities {
            keep_the_bus: true,
            feed_strongly: true,
            feed_all_at_once: true,
            most_bytes: usize::MAX,
        };
        match self {
            Self::Ds2480b(_) => all,
            Self::Passive => Abilities { feed_strongly: false, ..all },
            Self::Kernel => Abilities {
                keep_the_bus: false,
                feed_all_at_once: false,
                most_bytes: Request::MOST_BYTES,
                ..all
            },
        }
    }
}

/// What an adapter can do. A chip's code need ask nothing if its transactions are whole bytes, which do
/// not depend on what they read.
#[derive(Clone, Copy, Debug)]
pub(in crate::onewire) struct Abilities {
    /// Whether a transaction can go on after we have seen what it read, as polling a busy chip does.
    /// Otherwise somebody else may have reset the bus by then.
    pub keep_the_bus: bool,
    /// Whether a parasite gets a strong pull-up, and not only an idle line.
    pub feed_strongly: bool,
    /// Otherwise it feeds one thermometer at a time.
    pub feed_all_at_once: bool,
    /// In one transaction.
    pub most_bytes: usize,
}
