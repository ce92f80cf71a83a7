//! The 1-Wire bus through any adapter: resets, search passes and transactions. This layer knows no chip.
//!
//! After any doubt about the adapter's state, its driver attaches it again.

pub(crate) mod codec;
pub(crate) mod decode;
mod driver;
mod ds2480b;
pub(crate) mod journal;
mod kernel;
mod passive;
mod search_slots;

use std::collections::BTreeMap;
use std::time::Duration;

use self::codec::{MATCH_ROM, Pass, Presence, READ_BYTE, SEARCH_ROM, SKIP_ROM};
pub(crate) use self::driver::{AdapterKind, Cable, Hardware};
pub(super) use self::driver::{Aim, Then, wait_until};
use self::driver::{Capabilities, Driver, Reached, Reply, SettingsState, Transfer, broken_search, cut_short};
use self::journal::{Entry, Journal, OldCommand};
pub(crate) use self::kernel::KERNELS_PULL_UP_MAY_BE_WEAK;
use super::ids::Rom;
use crate::line::Instant;
use crate::link::{Link, OverLink};
use crate::outputs::Author;
use crate::runtime::{Notes, Origin, Topic};
use crate::{Error, ErrorKind, Result};

const DEFAULT_RETRIES: u32 = 4;
/// After this many passes have given the same id with a wrong CRC, the device really has that id. Noise
/// hardly ever spoils so many passes in the same way.
const PASSES_TO_CONFIRM_BAD_ID: usize = 3;
const MOST_BAD_IDS: usize = 16;
const CHECK_THE_CABLE: &str = "no device answers at all, so check the cable from the adapter";
const CHECK_THE_CHIP: &str = "check the chip's id and its own contacts; `search` lists what is there";

/// Where a search pass ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Found {
    pub pass: Pass,
    /// The line's level in the read slots that followed.
    pub slots: Vec<bool>,
}

pub(crate) struct Adapter {
    pub link: Link,
    pub journal: Journal,
    pub can: Capabilities,
    /// Set whenever a retry overcomes a fault. A search clears and reads it, since after a fault it may have
    /// missed a device.
    pub had_fault: bool,
    /// When the current conversion began, while read slots still show whether it is over. A reset clears
    /// this.
    pub converting_since: Option<Instant>,
    /// The port's notes that have been opened so far. Most commands need none.
    notes: BTreeMap<Topic, Notes>,
    driver: Box<dyn Driver>,
    /// Whether the driver has attached the adapter, with no failure since.
    in_sync: bool,
    /// The result of the reset that ended the last exchange, which serves for the next.
    reset_done: Option<Presence>,
    /// Ids with a wrong CRC that devices on this bus really have, the latest first.
    bad_ids: Vec<u64>,
    /// Whether no device answered the last reset.
    is_empty: bool,
}

impl Adapter {
    pub fn new(mut link: Link, hardware: Hardware) -> Self {
        link.ignore_echo();
        Self {
            journal: open_journal(&mut link),
            link,
            can: hardware.capabilities(),
            had_fault: false,
            converting_since: None,
            driver: match hardware {
                Hardware::Ds2480b(cable) => Box::new(ds2480b::Ds2480b::new(cable)),
                Hardware::Passive => Box::new(passive::Passive),
                Hardware::Kernel => Box::new(kernel::Kernel::default()),
            },
            notes: BTreeMap::new(),
            in_sync: false,
            reset_done: None,
            bad_ids: Vec::new(),
            is_empty: false,
        }
    }

    /// Has the next transaction send a reset of its own. Call it where time may have passed since the last
    /// one, because a device that has joined the bus meanwhile missed that reset.
    pub fn with_new_reset(&mut self) -> &mut Self {
        self.reset_done = None;
        self
    }

    /// The port's notes on `topic`, which are opened when they are first needed.
    pub fn notes(&mut self, topic: Topic) -> &mut Notes {
        self.notes.entry(topic).or_insert_with(|| self.link.optional_notes(topic))
    }

    /// A moment that is later than every entry of the journal and every record, so that the two can be put in
    /// order.
    pub fn next_moment(&mut self) -> Instant {
        let last = self.link.records().last_stamp().instant().max(self.journal.last_time());
        self.link.now().max(last + Duration::from_nanos(1))
    }

    pub fn note(&mut self, entry: Entry) {
        let now = if entry == Entry::Converting { self.link.now() } else { self.next_moment() };
        self.journal.note(now, entry);
        if matches!(entry, Entry::Short | Entry::Cut | Entry::Restart) {
            self.link.records().note_outage(now);
        }
    }

    /// The reason, if any, why the adapter cannot give this thermometer a strong pull-up.
    pub fn why_no_pull_up(&mut self, rom: Rom) -> Result<Option<Error>> {
        self.driver.why_no_pull_up(&mut self.link, rom)
    }

    /// Sets the adapter up. Its power-on settings show a restart only if we know that it had ours before.
    fn attach(&mut self) -> Result<SettingsState> {
        let was_unsure = self.journal.latest(Entry::SetUpUnsure).is_some();
        let found = self.driver.attach(&mut self.link);
        match found {
            Ok(SettingsState::Lost) | Err(_) if was_unsure => {}
            Ok(SettingsState::Lost) | Err(_) => self.note(Entry::SetUpUnsure),
            Ok(_) => self.journal.forget(Entry::SetUpUnsure),
        }
        found.map(
            |found| if was_unsure && found == SettingsState::PowerOn { SettingsState::Lost } else { found },
        )
    }

    fn sync(&mut self) -> Result<()> {
        if self.in_sync {
            return Ok(());
        }
        self.reset_done = None;
        let settings = self.attach()?;
        self.in_sync = true;
        let entries: &[Entry] = match (self.journal.take_origin(), settings) {
            (Origin::Missing, SettingsState::Kept) => &[Entry::Gap],
            (Origin::Missing, SettingsState::Lost | SettingsState::PowerOn) => &[Entry::Gap, Entry::Glitch],
            (Origin::Missing, SettingsState::None) => &[Entry::Gap, Entry::Unvouched],
            (Origin::BeforeReplug, SettingsState::Kept) | (Origin::Current, SettingsState::Lost) => {
                &[Entry::Glitch]
            }
            (Origin::Current, SettingsState::PowerOn) => &[Entry::Glitch, Entry::SettingsLost],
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
            bus = self.run_driver(|driver, link| driver.reset_again(link))?;
        }
        if bus != first && bus != Presence::Occupied {
            bus = self.run_driver(|driver, link| driver.reset_again(link))?;
        }
        self.had_fault |= bus != first;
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
        if self.run_driver(|driver, link| driver.has_lost_settings(link))? {
            self.note(Entry::Restart);
            self.in_sync = false;
        }
        Ok(is_occupied)
    }

    fn send_reset(&mut self) -> Result<Presence> {
        let outcome = self.run_driver(|driver, link| driver.reset(link));
        if outcome == Err(cut_short()) && self.driver.has_restarted(&mut self.link) {
            self.note(Entry::Restart);
        }
        outcome
    }

    /// A reset, a search pass and `slots` read slots. The pass may end outside its aim, or at a device whose
    /// id has a wrong CRC. `None` means that it ended at no device.
    pub fn pass(&mut self, command: u8, aim: Aim, slots: usize) -> Result<Option<Found>> {
        let mut suspect = None;
        for _ in 0..PASSES_TO_CONFIRM_BAD_ID {
            let found = match self.unchecked_pass(command, aim, slots)? {
                Some(found) if found.pass.rom().is_none() && !self.bad_ids.contains(&found.pass.bits) => {
                    found
                }
                sound => return Ok(sound),
            };
            (self.in_sync, self.had_fault) = (false, true);
            // A line that is stuck low forks at every bit.
            if suspect.get_or_insert(found.clone()).pass != found.pass || found.pass.conflicts == u64::MAX {
                return Err(broken_search(found.pass.bits));
            }
        }
        // When the adapter misses a command, a pass aimed at one whole id always gives the same false id. If
        // that id were remembered as real, a single miss would hide the device from then on.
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
        let (reached, reply) = self.run_driver(|driver, link| driver.pass(link, command, aim, slots))?;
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

    /// One search pass with no checks and no retries. A reset must have gone before. `None` means that no
    /// device took part.
    pub fn bare_pass(&mut self) -> Result<Option<Pass>> {
        let (reached, reply) =
            self.run_driver(|driver, link| driver.pass(link, SEARCH_ROM, Aim::new(0, 0), 0))?;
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

    /// Writes bytes, which must come back unchanged, and then reads `read` bytes. The reply holds only those
    /// read.
    pub fn exchange(&mut self, write: &[u8], read: usize, then: Then) -> Result<Reply> {
        let mut reply = self.transfer(&[write, &vec![READ_BYTE; read]].concat(), write.len(), then)?;
        reply.bytes.drain(..write.len());
        Ok(reply)
    }

    /// Sends `bytes`, and returns them as the line showed them. Beyond the first `exact`, an FF is a read.
    pub fn transfer(&mut self, bytes: &[u8], exact: usize, then: Then) -> Result<Reply> {
        let reply = self.run_driver(|driver, link| driver.transfer(link, Transfer { bytes, exact, then }))?;
        self.reset_done = reply.reset;
        Ok(reply)
    }

    /// Ends the last transaction with an FF, and returns whether the line was low in it. Unless the adapter
    /// can keep the bus, that may reach another chip or none. It then does no harm, but proves nothing.
    pub fn read_late(&mut self) -> Result<bool> {
        let reply = self.run_driver(|driver, link| driver.read_late(link))?;
        self.reset_done = reply.reset;
        Ok(reply.bytes != [READ_BYTE])
    }

    /// Writes `byte`, and from its last bit on powers the bus as strongly as the adapter can.
    pub fn write_and_power(&mut self, byte: u8, time: Duration) -> Result<()> {
        self.run_driver(|driver, link| driver.write_and_power(link, byte, time))
    }

    /// Whether the line is low in read slots that are sampled sooner than usual, if the adapter has such.
    pub fn is_low_early(&mut self) -> Result<bool> {
        self.run_driver(|driver, link| driver.is_low_early(link))
    }

    /// The error for a chip that has just failed to answer.
    pub fn absent(&self, rom: Rom) -> Error {
        not_on_the_bus(rom).with_hint(self.cure_for_absence())
    }

    pub fn cure_for_absence(&self) -> &'static str {
        if self.is_empty { CHECK_THE_CABLE } else { CHECK_THE_CHIP }
    }

    /// Runs `exchange` on the driver. If it fails, the adapter is attached again before the next reset.
    fn run_driver<T>(&mut self, exchange: impl FnOnce(&mut dyn Driver, &mut Link) -> Result<T>) -> Result<T> {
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

    /// Runs `attempt`, which must be harmless, and repeats it after a wire fault.
    pub fn retrying<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Result<T>) -> Result<T> {
        for _ in 0..self.retries() {
            match attempt(self) {
                Err(error) if error.is_wire_fault() => self.link.note_retry(error),
                outcome => return outcome,
            }
            self.had_fault = true;
        }
        attempt(self)
    }

    /// Reads until two reads in a row agree. Noise can make a device miss a command, and the reply then looks
    /// sound and says that the device is absent or off.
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

/// Gives the adapter to an operation that takes many steps. A session may let other processes use the port
/// between two calls, so the adapter may be a new one each time.
pub(crate) trait AdapterSource {
    fn adapter(&mut self) -> Result<&mut Adapter>;
}

impl AdapterSource for Adapter {
    fn adapter(&mut self) -> Result<&mut Adapter> {
        self.link.stop().check()?;
        self.give_way_to_returns()?;
        Ok(self)
    }
}

impl OverLink for Adapter {
    fn link(&mut self) -> &mut Link {
        &mut self.link
    }

    fn reload_notes(&mut self) -> Result<()> {
        self.journal = open_journal(&mut self.link);
        self.notes.clear();
        (self.in_sync, self.reset_done, self.converting_since) = (false, None, None);
        Ok(())
    }
}

/// Opens the journal, and moves any commands that an earlier release has noted there to the records.
fn open_journal(link: &mut Link) -> Journal {
    let journal = Journal::new(link);
    let commands = journal.old_commands();
    for &(at, id, command) in &commands {
        link.records().take_over(&id.output(), at, |record| match (command, &mut record.order) {
            (OldCommand::Restore, Some(order)) => order.author = Author::Supervisor,
            (OldCommand::Return(safe), _) => record.returned_to = Some(safe.into()),
            _ => record.returned_to = None,
        });
    }
    if !commands.is_empty() {
        link.records().save_or_warn();
    }
    journal
}
