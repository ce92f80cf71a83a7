//! Finding devices, and raw transactions with them.

use super::adapter::{Adapter, Found};
use super::codec::{self, MATCH_ROM, READ_BYTE, READ_ROM, SEARCH_ROM};
use super::{Entry, Family, Rom, Search, survey};
use crate::link::{Link, OverLink};
use crate::{Error, ErrorKind, Result};

const DEFAULT_RETRIES: u32 = 4;

/// Bytes to write after a reset, and then a number to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transaction {
    must_be_present: Option<Rom>,
    /// With an FF for each byte to read.
    stream: Vec<u8>,
    written: usize,
}

impl Transaction {
    /// The most bytes, written and read together.
    pub const LIMIT: usize = 16 * 1024;

    /// With `rom`, Match ROM goes first, which toggles a DS2405. Without, `write` starts with a ROM
    /// command of its own.
    pub fn new(rom: Option<Rom>, write: &[u8], read: usize) -> Result<Self> {
        if write.len().saturating_add(read) > Self::LIMIT {
            return Err(Error::request(format!("a transaction holds at most {} bytes", Self::LIMIT)));
        }
        let select = rom.map(|rom| [&[MATCH_ROM], &rom.bytes()[..]].concat()).unwrap_or_default();
        let stream = [&select, write, &vec![READ_BYTE; read]].concat();
        if stream.first().is_none_or(|&first| codec::is_12_volt_pulse(first)) {
            return Err(Error::request("the first byte must be a ROM command")
                .with_hint("give --rom ID, or start with 0xcc to address every device"));
        }
        Ok(Self { must_be_present: rom, written: stream.len() - read, stream })
    }

    /// The DS2405 that this would toggle, however its Match ROM was spelled.
    pub fn toggles(&self) -> Option<Rom> {
        let [MATCH_ROM, rest @ ..] = &self.stream[..] else { return None };
        Rom::from_bytes(*rest.first_chunk()?).filter(|rom| rom.family() == Family::SWITCH)
    }
}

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
}

impl Master {
    /// A master on `link`. The adapter is detected when it is first needed.
    pub fn new(link: Link) -> Self {
        Self { adapter: Adapter::new(link) }
    }

    /// The devices that `search` asks for. `progress` hears of each as it is found.
    pub fn search(&mut self, search: Search, mut progress: impl FnMut(Rom)) -> Result<Vec<Rom>> {
        survey::search(self, search, &mut progress)
    }

    /// The id of the only device on the bus.
    pub fn read_rom(&mut self) -> Result<Rom> {
        self.adapter.forget_reset();
        let read = [[READ_ROM].as_slice(), &[READ_BYTE; 8]].concat();
        let mut last = None;
        self.retrying(|adapter| {
            if !adapter.reset()? {
                return Ok(Err(absent(None)));
            }
            // Several ids can mix into one with a right CRC. Only a search shows that there are several.
            let searched = adapter.pass(SEARCH_ROM, 0, false)?;
            if searched.is_some_and(|found| found.conflicts != 0) {
                return Err(Error::new(
                    ErrorKind::Collision,
                    "several devices are on the bus, so Read ROM would mix their ids",
                )
                .with_hint("use `search`"));
            }
            adapter.reset()?;
            let bytes = adapter.transfer(&read)?;
            let rom = bytes.last_chunk().and_then(|&bytes| Rom::from_bytes(bytes));
            // The original DS1990 cannot be searched, so there a second read must agree.
            let witness = searched.map(|found| found.rom).or(std::mem::replace(&mut last, rom));
            rom.filter(|&rom| Some(rom) == witness).map(Ok).ok_or_else(|| {
                Error::damage(format!(
                    "Read ROM gave {}, which could not be confirmed",
                    hex::encode_upper(&bytes[1..])
                ))
                .with_hint("check the contact, and use `search`")
            })
        })?
    }

    /// Whether a device is on the bus. Asking changes nothing.
    pub fn is_present(&mut self, rom: Rom) -> Result<bool> {
        self.adapter.forget_reset();
        Ok(self
            .confirmed(|master| master.retrying(|adapter| find(adapter, SEARCH_ROM, rom, false)))?
            .is_some())
    }

    /// Runs a transaction once, and returns the bytes read. Nothing checks those.
    pub fn transact(&mut self, transaction: &Transaction) -> Result<Vec<u8>> {
        self.adapter.forget_reset();
        if let Some(rom) = transaction.must_be_present
            && !self.is_present(rom)?
        {
            return Err(absent(Some(rom)));
        }
        if !self.retrying(Adapter::reset)? {
            return Err(absent(None));
        }
        transaction.toggles().into_iter().for_each(|rom| self.adapter.note(Entry::Switched(rom)));
        match (self.adapter.transfer(&transaction.stream), transaction.toggles()) {
            (Ok(mut read), _) => Ok(read.split_off(transaction.written)),
            (Err(error), Some(rom)) => Err(error
                .leaves_unknown(format_args!("{rom} may or may not have toggled"))
                .with_hint("read it with `get`")),
            (Err(error), None) => {
                Err(error.with_hint("part of the transaction may have run, so it was not repeated"))
            }
        }
    }

    pub(super) fn retries(&self) -> u32 {
        self.adapter.link.options().retries.unwrap_or(DEFAULT_RETRIES)
    }

    /// Repeats something harmless after a wire fault.
    pub(super) fn retrying<T>(&mut self, mut attempt: impl FnMut(&mut Adapter) -> Result<T>) -> Result<T> {
        for _ in 0..self.retries() {
            match attempt(&mut self.adapter) {
                Err(error) if error.is_wire_fault() => log::info!("{error}; trying again"),
                outcome => return outcome,
            }
        }
        attempt(&mut self.adapter)
    }

    /// Reads until two reads running agree. Noise can make a device miss a command, and the reply then
    /// looks sound and says that it is absent or off.
    pub(super) fn confirmed<T: PartialEq>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut last = read(self)?;
        for _ in 0..=self.retries() + 1 {
            let again = read(self)?;
            if again == last {
                return Ok(again);
            }
            last = again;
        }
        Err(Error::damage("no two reads of the device agree")
            .with_hint("look for noise, a loose contact or a pin that keeps changing"))
    }
}

/// A reset and a search pass. `None` means that nobody took part.
pub(super) fn pass(
    adapter: &mut Adapter,
    command: u8,
    toward: u64,
    read_level: bool,
) -> Result<Option<Found>> {
    if !adapter.reset()? {
        return Ok(None);
    }
    match adapter.pass(command, toward, read_level)? {
        None if command == SEARCH_ROM => Err(Error::damage("something answers a reset but not a search")
            .with_hint("check the contact; an original DS1990 answers only `read-rom`")),
        found => Ok(found),
    }
}

/// A pass aimed at `rom`. The accelerator walks on to another device if this one takes no part.
pub(super) fn find(adapter: &mut Adapter, command: u8, rom: Rom, read_level: bool) -> Result<Option<Found>> {
    // If the accelerator misses its command, our directions come back as data and would read as this id.
    // Two ids cannot first differ in their last bit, so asking for the wrong one there misleads no device.
    let toward = rom.bits() ^ 1 << 63;
    let found = pass(adapter, command, toward, read_level)?.filter(|found| found.rom == rom);
    // Who else is on the bus may change between reads that must agree.
    Ok(found.map(|found| Found { conflicts: 0, ..found }))
}

pub(super) fn absent(rom: Option<Rom>) -> Error {
    let message = rom
        .map_or("no device is on the 1-Wire bus".to_owned(), |rom| format!("{rom} is not on the 1-Wire bus"));
    Error::new(ErrorKind::Silence, message)
        .with_hint("check the cable from the adapter; `search` lists what is there")
}

impl OverLink for Master {
    fn link(&mut self) -> &mut Link {
        &mut self.adapter.link
    }
}
