//! The 1-Wire bus through any adapter: resets, search passes and transactions.
//!
//! After any doubt about the adapter's state, it is attached afresh.

mod detect;
mod driver;
mod ds2480b;
mod hardware;
mod kernel;
mod passive;
mod steps;

use std::time::Duration;

pub(super) use self::driver::{Aim, Then, wait_until};
use self::driver::{Driver, Memory, Reached, Reply, Transfer, broken_search, cut_short};
use self::hardware::Abilities;
pub(crate) use self::hardware::{AdapterKind, Cable, Hardware};
use super::codec::{MATCH_ROM, Pass, Presence, READ_BYTE, SEARCH_ROM, SKIP_ROM};
use super::journal::{Entry, Journal};
use super::rom::Rom;
use crate::line::Instant;
use crate::link::{Link, Origin};
use crate::{Error, ErrorKind, Result};

const DEFAULT_RETRIES: u32 = 4;
/// Noise hardly ever spoils so many passes in the same way, so the id itself is wrong.
const SIGHTINGS_OF_A_BAD_ID: usize = 3;
const MOST_BAD_IDS: usize = 16;
const CHECK_THE_CABLE: &str = "no device answers at all, so check the cable from the adapter";
const CHECK_THE_CHIP: &str = "check the chip's id and its own contacts; `search` lists what is there";

/// Where a search pass ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Found {
    pub pass: Pass,
    /// The line's level in the read slots that followed.
    pub slots: Vec<bool>,
}

pub(super) struct Adapter {
    pub link: Link,
    pub journal: Journal,
    pub can: Abilities,
    /// Set by every fault that was overcome, for whoever must know that there was one.
    pub troubled: bool,
    /// When the conversion began that read slots still tell about. A reset ends that.
    pub converting_since: Option<Instant>,
    driver: Box<dyn Driver>,
    in_sync: bool,
    /// The result of the reset that ended the last exchange, which serves for the next.
    reset_done: Option<Presence>,
    bad_ids: Vec<u64>,
    /// Whether no device answered the last reset.
    is_empty: bool,
}

impl Adapter {
    pub fn new(mut link: Link, hardware: Hardware) -> Self {
        link.ignore_echo();
        Self {
            journal: Journal::new(&link),
            link,
            can: hardware.abilities(),
            troubled: false,
            converting_since: None,
            driver: match hardware {
                Hardware::Ds2480b(cable) => Box::new(ds2480b::Ds2480b::new(cable)),
                Hardware::Passive => Box::new(passive::Passive),
                Hardware::Kernel => Box::new(kernel::Kernel::default()),
            },
            in_sync: false,
            reset_done: None,
            bad_ids: Vec::new(),
            is_empty: false,
        }
    }

    /// To be called where time may have passed, in which a device may have come that missed the reset.
    pub fn forget_reset(&mut self) {
        self.reset_done = None;
    }

    pub fn note(&mut self, entry: Entry) {
        self.journal.note(self.link.now(), entry);
    }

    /// Why this thermometer cannot be fed, if it cannot.
    pub fn refusal_to_feed(&mut self, rom: Rom) -> Result<Option<Error>> {
        self.driver.refusal_to_feed(&mut self.link, rom)
    }

    fn sync(&mut self) -> Result<()> {
        if self.in_sync {
            return Ok(());
        }
        self.reset_done = None;
        let memory = self.driver.attach(&mut self.link)?;
        self.in_sync = true;
        let entries: &[Entry] = match (self.journal.take_origin(), memory) {
            (Origin::Missing, Memory::Kept) => &[Entry::Gap],
            (Origin::Missing, Memory::Lost) => &[Entry::Gap, Entry::Glitch],
            (Origin::Missing, Memory::None) => &[Entry::Gap, Entry::Unvouched],
            (Origin::BeforeReplug, Memory::Kept) | (Origin::Current, Memory::Lost) => &[Entry::Glitch],
            (Origin::BeforeReplug, _) => &[Entry::Restart],
            (Origin::Current | Origin::NewBus, _) => &[],
        };
        for &entry in entries {
            self.note(entry);
        }
        Ok(())
    }

    /// Resets the bus. Returns whether any device is on it.
    pub fn reset(&mut self) -> Result<bool> {
        self.converting_since = None;
        self.sync()?;
        let first = self.reset_done.take().map_or_else(|| self.send_reset(), Ok)?;
        // One wrong bit in the reply would hide every device.
        let mut bus = first;
        if bus != Presence::Occupied {
            bus = self.guarded(|driver, link| driver.reset_again(link))?;
        }
        if bus != first && bus != Presence::Occupied {
            bus = self.guarded(|driver, link| driver.reset_again(link))?;
        }
        self.troubled |= bus != first;
        self.is_empty = bus == Presence::Empty;
        match bus {
            Presence::Shorted => self.note(Entry::Short),
            Presence::Empty => self.note(Entry::Cut),
            Presence::Occupied if first == Presence::Shorted => self.note(Entry::Glitch),
            Presence::Occupied => {}
        }
        if bus == Presence::Shorted { Err(shorted()) } else { Ok(bus == Presence::Occupied) }
    }

    /// As [`reset`](Self::reset), and notes a restart of the adapter that the reset alone would not show.
    pub fn reset_and_check(&mut self) -> Result<bool> {
        let is_occupied = self.reset()?;
        if self.guarded(|driver, link| driver.has_lost_settings(link))? {
            self.note(Entry::Restart);
            self.in_sync = false;
        }
        Ok(is_occupied)
    }

    fn send_reset(&mut self) -> Result<Presence> {
        let outcome = self.guarded(|driver, link| driver.reset(link));
        if outcome == Err(cut_short()) && self.driver.has_restarted(&mut self.link) {
            self.note(Entry::Restart);
        }
        outcome
    }

    /// A reset, a search pass and so many read slots. The pass may end outside its aim, or at a device
    /// whose id has a wrong CRC. `None` means that it ended at no device.
    pub fn pass(&mut self, command: u8, aim: Aim, slots: usize) -> Result<Option<Found>> {
        let mut suspect = None;
        for _ in 0..SIGHTINGS_OF_A_BAD_ID {
            let found = match self.unchecked_pass(command, aim, slots)? {
                Some(found) if found.pass.rom().is_none() && !self.bad_ids.contains(&found.pass.bits) => {
                    found
                }
                sound => return Ok(sound),
            };
            (self.in_sync, self.troubled) = (false, true);
            // A line that is stuck low forks at every bit.
            if suspect.get_or_insert(found.clone()).pass != found.pass || found.pass.conflicts == u64::MAX {
                return Err(broken_search(found.pass.bits));
            }
        }
        // A pass at one whole id always gives the same false id when the adapter misses a command. If a run of
        // such misses were remembered, one miss would hide that device from then on.
        if aim.length < 64 {
            self.bad_ids.truncate(MOST_BAD_IDS - 1);
            self.bad_ids.splice(..0, suspect.as_ref().map(|found| found.pass.bits));
        }
        Ok(suspect)
    }

    fn unchecked_pass(&mut self, command: u8, aim: Aim, slots: usize) -> Result<Option<Found>> {
        if !self.reset()? {
            return Ok(None);
        }
        let (reached, reply) = self.guarded(|driver, link| driver.pass(link, command, aim, slots))?;
        self.reset_done = reply.reset;
        match reached {
            _ if reply.reset == Some(Presence::Shorted) => {
                Err(Error::new(ErrorKind::Shorted, "the 1-Wire bus shorted during a search"))
            }
            Reached::Nobody if command == SEARCH_ROM => Err(unsearchable()),
            Reached::Nobody | Reached::Elsewhere => Ok(None),
            Reached::Id(pass) => Ok(Some(Found { pass, slots: reply.slots })),
        }
    }

    /// After a reset, one pass as it comes. `None` means that nobody took part.
    pub fn bare_pass(&mut self) -> Result<Option<Pass>> {
        let (reached, reply) =
            self.guarded(|driver, link| driver.pass(link, SEARCH_ROM, Aim::new(0, 0), 0))?;
        self.reset_done = reply.reset;
        Ok(if let Reached::Id(pass) = reached { Some(pass) } else { None })
    }

    /// A pass aimed at `rom`, with retries. Returns its read slots if that device took part.
    pub fn find(&mut self, command: u8, rom: Rom, slots: usize) -> Result<Option<Vec<bool>>> {
        let found = self.retrying(|adapter| adapter.pass(command, Aim::new(rom.bits(), 64), slots))?;
        Ok(found.filter(|found| found.pass.bits == rom.bits()).map(|found| found.slots))
    }

    pub fn is_present(&mut self, rom: Rom) -> Result<bool> {
        self.confirmed(|adapter| Ok(adapter.find(SEARCH_ROM, rom, 0)?.is_some()))
    }

    /// Resets the bus, selects one device or all, and goes on as [`exchange`](Self::exchange).
    pub fn begin(&mut self, rom: Option<Rom>, write: &[u8], read: usize, then: Then) -> Result<Reply> {
        if !self.reset()? {
            return Err(rom.map_or_else(|| absent(None), |rom| self.absent(rom)));
        }
        let select = rom.map_or(vec![SKIP_ROM], |rom| [&[MATCH_ROM], &rom.bytes()[..]].concat());
        self.exchange(&[&select, write].concat(), read, then)
    }

    /// Writes bytes, which must come back unchanged, and reads some. The reply holds those read.
    pub fn exchange(&mut self, write: &[u8], read: usize, then: Then) -> Result<Reply> {
        let mut reply = self.transfer(&[write, &vec![READ_BYTE; read]].concat(), write.len(), then)?;
        reply.bytes.drain(..write.len());
        Ok(reply)
    }

    /// Returns what the bus made of `bytes`. Beyond the first `exact`, an FF may come back changed.
    pub fn transfer(&mut self, bytes: &[u8], exact: usize, then: Then) -> Result<Reply> {
        let reply = self.guarded(|driver, link| driver.transfer(link, Transfer { bytes, exact, then }))?;
        self.reset_done = reply.reset;
        Ok(reply)
    }

    /// Ends the last transaction with an FF, and returns whether the line was low in it. Unless the adapter
    /// can keep the bus, that may reach another chip or none. It then does no harm, but proves nothing.
    pub fn read_late(&mut self) -> Result<bool> {
        let reply = self.guarded(|driver, link| driver.read_late(link))?;
        self.reset_done = reply.reset;
        Ok(reply.bytes != [READ_BYTE])
    }

    /// Writes `byte`, and from its last bit on feeds the bus as well as the adapter can.
    pub fn write_and_feed(&mut self, byte: u8, time: Duration) -> Result<()> {
        self.guarded(|driver, link| driver.write_and_feed(link, byte, time))
    }

    /// Whether the line is low in read slots that are sampled sooner than usual, if the adapter has such.
    pub fn is_low_early(&mut self) -> Result<bool> {
        self.guarded(|driver, link| driver.is_low_early(link))
    }

    /// For a chip that has just failed to answer.
    pub fn absent(&self, rom: Rom) -> Error {
        not_on_the_bus(rom).with_hint(self.cure_for_absence())
    }

    pub fn cure_for_absence(&self) -> &'static str {
        if self.is_empty { CHECK_THE_CABLE } else { CHECK_THE_CHIP }
    }

    /// Has the next reset start over if `exchange` fails.
    fn guarded<T>(&mut self, exchange: impl FnOnce(&mut dyn Driver, &mut Link) -> Result<T>) -> Result<T> {
        let outcome = exchange(&mut *self.driver, &mut self.link);
        self.in_sync &= outcome.is_ok();
        if outcome.as_ref().is_err_and(Error::is_wire_fault) {
            // What is still on its way to the adapter must arrive before anything else.
            self.link.pause(Duration::ZERO)?;
        }
        outcome
    }

    pub fn retries(&self) -> u32 {
        self.link.options().retries.unwrap_or(DEFAULT_RETRIES)
    }

    /// Repeats something harmless after a wire fault.
    pub fn retrying<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Result<T>) -> Result<T> {
        for _ in 0..self.retries() {
            match attempt(self) {
                Err(error) if error.is_wire_fault() => self.link.note_retry(error),
                outcome => return outcome,
            }
            self.troubled = true;
        }
        attempt(self)
    }

    /// Reads until two reads running agree. Noise can make a device miss a command, and the reply then
    /// looks sound and says that it is absent or off.
    pub fn confirmed<T: PartialEq>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<T> {
        let mut last = read(self)?;
        for _ in 0..=self.retries() + 1 {
            let again = read(self)?;
            if again == last {
                return Ok(again);
            }
            self.link.note_retry("two reads of the device differ");
            last = again;
        }
        Err(Error::damage("no two reads of the device agree")
            .with_hint("look for noise, a loose contact or a pin that keeps changing"))
    }
}

pub(crate) fn absent(rom: Option<Rom>) -> Error {
    match rom {
        Some(rom) => not_on_the_bus(rom).with_hint(CHECK_THE_CHIP),
        None => Error::new(ErrorKind::Silence, "no device is on the 1-Wire bus")
            .with_hint("check the cable from the adapter"),
    }
}

fn not_on_the_bus(rom: Rom) -> Error {
    Error::new(ErrorKind::Silence, format!("{rom} is not on the 1-Wire bus"))
}

fn shorted() -> Error {
    Error::new(ErrorKind::Shorted, "the 1-Wire bus is shorted").with_hint(
        "look for a crushed cable, a reversed device or metal on the key probe; switches may have lost \
         their state",
    )
}

fn unsearchable() -> Error {
    Error::damage("something answers a reset but not a search")
        .with_hint("check the contact; an original DS1990 answers only `read-rom`")
}
