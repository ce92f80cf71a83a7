//! The master, and what it can ask of any device.

use super::activity::Moves;
use super::adapter::{Adapter, Hardware, Then, absent};
use super::codec::READ_ROM;
use super::journal::{Entry, Journal};
use super::rom::Rom;
use super::roster::Roster;
use super::temperature::Paces;
use crate::link::{Link, OverLink, Speaker};
use crate::{Error, ErrorKind, Result};

/// The 1-Wire master.
///
/// ```
/// use multidrop::link::{Link, Options};
/// use multidrop::onewire::{Latch, Master};
/// use multidrop::{Protocol, sim::Scenario};
///
/// let mut master = Master::new(Link::new(Scenario::built_in(Protocol::OneWire)?.line(), Options::default()));
/// let state = master.set("05.E00432000000".parse()?, Latch::On)?;
/// assert_eq!(state.to_string(), "on low");
/// # Ok::<(), multidrop::Error>(())
/// ```
pub struct Master {
    pub(super) adapter: Adapter,
    pub(super) roster: Roster,
    pub(super) paces: Paces,
    pub(super) moves: Moves,
}

impl Master {
    /// A master on `link`, with a DS2480B. The adapter is detected when it is first needed.
    pub fn new(link: Link) -> Self {
        Self::with_adapter(link, Hardware::Ds2480b(None))
    }

    pub(crate) fn with_adapter(link: Link, hardware: impl Into<Hardware>) -> Self {
        link.note_speaker(Speaker::OneWire);
        Self {
            adapter: Adapter::new(link, hardware.into()),
            roster: Roster::default(),
            paces: Paces::default(),
            moves: Moves::default(),
        }
    }

    /// The adapter, for work that begins now.
    pub(super) fn afresh(&mut self) -> &mut Adapter {
        self.adapter.forget_reset();
        &mut self.adapter
    }

    /// The id of the only device on the bus.
    pub fn read_rom(&mut self) -> Result<Rom> {
        let mut last = None;
        self.afresh().retrying(|adapter| {
            if !adapter.reset()? {
                return Ok(Err(absent(None)));
            }
            // Several ids can mix into one with a right CRC. Only a search shows that there are several.
            let searched = adapter.bare_pass()?;
            if searched.is_some_and(|pass| pass.conflicts != 0) {
                return Err(several_devices());
            }
            adapter.reset()?;
            let bytes = adapter.exchange(&[READ_ROM], 8, Then::Slots(1))?.bytes;
            let rom = bytes.last_chunk().and_then(|&bytes| Rom::from_bytes(bytes));
            // The original DS1990 cannot be searched, so there a second read must agree.
            let witness = searched.and_then(|pass| pass.rom()).or(std::mem::replace(&mut last, rom));
            rom.filter(|&rom| Some(rom) == witness).map(Ok).ok_or_else(|| unconfirmed(&bytes))
        })?
    }

    /// Whether a device is on the bus. Asking changes nothing.
    pub fn is_present(&mut self, rom: Rom) -> Result<bool> {
        self.afresh().is_present(rom)
    }

    /// Resets the bus, and returns whether any device is on it.
    pub(crate) fn is_occupied(&mut self) -> Result<bool> {
        self.afresh().retrying(Adapter::reset_and_check)
    }

    /// What any process has seen or done on this bus.
    pub(crate) fn journal(&self) -> &Journal {
        &self.adapter.journal
    }

    pub(crate) fn note(&mut self, entry: Entry) {
        self.adapter.note(entry);
    }
}

impl Hardware {
    /// For a session, which makes a new master each time that it opens the port.
    pub(crate) fn connector(self) -> impl FnMut(Link) -> Result<Master> + Send + 'static {
        move |link| Ok(Master::with_adapter(link, self))
    }
}

impl OverLink for Master {
    fn link(&mut self) -> &mut Link {
        &mut self.adapter.link
    }
}

fn several_devices() -> Error {
    Error::new(ErrorKind::Collision, "several devices are on the bus, so Read ROM would mix their ids")
        .with_hint("use `search`")
}

fn unconfirmed(bytes: &[u8]) -> Error {
    Error::damage(format!("Read ROM gave {}, which could not be confirmed", hex::encode_upper(bytes)))
        .with_hint("check the contact, and use `search`")
}
