//! The DS2480B: resets, search passes and data, each checked against what must come back.
//!
//! Between calls the chip is in command mode with the accelerator off. After any doubt about that, it
//! is detected afresh.

use std::time::Duration;

use super::codec::{
    self, ACCELERATOR_OFF, ACCELERATOR_ON, Bus, COMMAND_MODE, DATA_MODE, Pass, READ_BIT, RESET,
};
use super::journal::{Entry, Journal};
use super::{Level, Rom, detect};
use crate::link::{FIFO_TRIGGER, Link};
use crate::{Error, ErrorKind, Result};

/// The chip needs 5 ms at most; emulations of it need more.
const ALLOWANCE: Duration = Duration::from_millis(50);
const READ_SLEW_RATE: u8 = 0x03;
const READ_BAUD_RATE: u8 = 0x0f;
/// How many presence bytes may come unasked before a reply.
const MOST_UNASKED: usize = 2;

/// Where a search pass ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Found {
    pub rom: Rom,
    pub conflicts: u64,
    /// Of a DS2405's pin, if asked for.
    pub level: Option<Level>,
}

pub(super) struct Adapter {
    pub link: Link,
    in_sync: bool,
    /// The result of the reset that ended the last pass, which serves for the next.
    reset_done: Option<Bus>,
    pub journal: Journal,
}

impl Adapter {
    pub fn new(mut link: Link) -> Self {
        link.ignore_echo();
        Self { journal: Journal::new(&link), link, in_sync: false, reset_done: None }
    }

    /// To be called where time may have passed, in which a device may have come that missed the reset.
    pub fn forget_reset(&mut self) {
        self.reset_done = None;
    }

    pub fn sync(&mut self) -> Result<()> {
        if !self.in_sync {
            self.reset_done = None;
            detect::detect(&mut self.link)?;
            self.in_sync = true;
        }
        Ok(())
    }

    /// Resets the bus. Returns whether any device is on it.
    pub fn reset(&mut self) -> Result<bool> {
        self.sync()?;
        let first = self.reset_done.take().map_or_else(|| self.send_reset(), Ok)?;
        // One wrong bit in the reply would hide every device.
        let mut bus = if first == Bus::Occupied { first } else { self.send_checked_reset()? };
        if bus != first && bus != Bus::Occupied {
            bus = self.send_checked_reset()?;
        }
        if first == Bus::Shorted || bus == Bus::Shorted {
            self.note(if bus == Bus::Shorted { Entry::Short } else { Entry::Glitch });
        }
        match bus {
            Bus::Shorted => Err(Error::new(ErrorKind::Shorted, "the 1-Wire bus is shorted")
                .with_hint("look for a crushed cable, a reversed device or metal on the key probe; switches may have lost their state")),
            _ => Ok(bus == Bus::Occupied),
        }
    }

    fn send_reset(&mut self) -> Result<Bus> {
        self.guarded(|adapter| {
            adapter.link.drop_input()?;
            adapter.link.send_bytes(&[RESET])?;
            adapter.receive_reset().inspect_err(|error| {
                if error.is_wire_fault() && adapter.has_restarted() {
                    adapter.note(Entry::Restart);
                }
            })
        })
    }

    /// A chip that has slipped into data mode answers a reset with what reads as "nobody", so this has it
    /// show first that it takes commands.
    fn send_checked_reset(&mut self) -> Result<Bus> {
        self.guarded(|adapter| {
            adapter.link.drop_input()?;
            adapter.link.send_bytes(&[READ_BAUD_RATE, RESET])?;
            match adapter.receive()? {
                0 => adapter.receive_reset(),
                other => Err(out_of_step(other, "a read of its settings")),
            }
        })
    }

    pub fn note(&mut self, entry: Entry) {
        self.journal.note(self.link.now(), entry);
    }

    /// A chip that has restarted takes a reset for its timing byte, and has lost our settings.
    fn has_restarted(&mut self) -> bool {
        self.link.send_bytes(&[READ_SLEW_RATE]).and_then(|()| self.receive()) == Ok(0)
    }

    /// One pass after a [`reset`](Self::reset), taking the way of `toward` at each conflict.
    ///
    /// It costs one round trip, because it ends with the next pass's reset. Nothing follows that, so
    /// nothing is lost if a short makes it slow.
    pub fn pass(&mut self, command: u8, toward: u64, read_level: bool) -> Result<Option<Found>> {
        // Single slots, because the byte for eight of them is also the command for 12 V.
        let level_slots: &[u8] = if read_level { &[READ_BIT; 2] } else { &[] };
        let directions = Pass { bits: toward, conflicts: 0 }.encode();
        let request = [
            &[DATA_MODE, command, COMMAND_MODE, ACCELERATOR_ON, DATA_MODE],
            &directions[..],
            &[COMMAND_MODE, ACCELERATOR_OFF],
            level_slots,
            &[RESET],
        ];
        let (pass, levels) = self.guarded(|adapter| {
            adapter.link.send_bytes(&request.concat())?;
            adapter.receive_echo(command)?;
            let mut reply = [0; Pass::LENGTH];
            for byte in &mut reply {
                *byte = adapter.receive()?;
            }
            let levels: Vec<bool> =
                level_slots.iter().map(|_| adapter.receive_bit()).collect::<Result<_>>()?;
            adapter.reset_done = Some(adapter.receive_reset()?);
            Ok((Pass::decode(reply), levels))
        })?;
        if self.reset_done == Some(Bus::Shorted) {
            return Err(Error::new(ErrorKind::Shorted, "the 1-Wire bus shorted during a search"));
        }
        if pass.found_nobody() {
            return Ok(None);
        }
        let noise = "check the cable's length and joints; a bouncing key does this too";
        let rom = pass.rom().filter(|_| (pass.bits ^ toward) & pass.conflicts == 0);
        let Some(rom) = rom else {
            self.in_sync = false;
            return Err(Error::damage(format!(
                "a search gave {}, which is no valid id",
                hex::encode_upper(pass.bits.to_le_bytes())
            ))
            .with_hint(noise));
        };
        let level = match levels[..] {
            [one, other] if one != other => {
                return Err(Error::damage(format!("the pin of {rom} does not hold still")).with_hint(noise));
            }
            _ => levels.first().map(|&high| if high { Level::High } else { Level::Low }),
        };
        Ok(Some(Found { rom, conflicts: pass.conflicts, level }))
    }

    /// Writes `bytes` after a [`reset`](Self::reset), and returns what the bus made of them. Only FF may
    /// come back changed, and not within the id of a Match ROM. The first must not be a 12 V command.
    pub fn transfer(&mut self, bytes: &[u8]) -> Result<Vec<u8>> {
        self.guarded(|adapter| {
            let (first, rest) = bytes.split_at(bytes.len().min(1));
            let mut read = Vec::with_capacity(bytes.len());
            // Each piece goes only when the last one's echo has shown that the chip is still in data mode.
            let pieces =
                rest.chunk_by(|&earlier, &later| earlier != COMMAND_MODE && !codec::is_12_volt_pulse(later));
            for piece in [first].into_iter().chain(pieces) {
                let mut request = if read.is_empty() { vec![DATA_MODE] } else { Vec::new() };
                request.extend(
                    piece.iter().flat_map(|&byte| {
                        std::iter::repeat_n(byte, if byte == COMMAND_MODE { 2 } else { 1 })
                    }),
                );
                adapter.link.send_bytes(&request)?;
                for &sent in piece {
                    let heard =
                        if read.is_empty() { adapter.receive_echo(sent)? } else { adapter.receive()? };
                    let in_id = first == [codec::MATCH_ROM] && read.len() <= 8;
                    if heard != sent && (sent != codec::READ_BYTE || in_id) {
                        return Err(collision(sent, heard));
                    }
                    read.push(heard);
                }
            }
            // This reply shows that no byte too many has come, which would have shifted the rest.
            adapter.link.send_bytes(&[COMMAND_MODE, ACCELERATOR_OFF, READ_BIT])?;
            adapter.receive_bit()?;
            Ok(read)
        })
    }

    /// Has the next call start over if `exchange` fails.
    fn guarded<T>(&mut self, exchange: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outcome = exchange(self);
        if outcome.as_ref().is_err_and(Error::is_wire_fault) {
            // A break would cut short what is still on its way to the chip.
            self.link.pause(Duration::ZERO)?;
        }
        self.in_sync &= outcome.is_ok();
        outcome
    }

    fn receive(&mut self) -> Result<u8> {
        let byte = self.link.receive_byte(self.link.answer_deadline(ALLOWANCE, FIFO_TRIGGER))?;
        byte.ok_or_else(|| {
            Error::damage("the adapter's reply was cut short")
                .with_hint("check the serial cable and the adapter's supply")
        })
    }

    fn receive_echo(&mut self, sent: u8) -> Result<u8> {
        let mut heard = self.receive()?;
        for _ in 0..MOST_UNASKED {
            if heard != sent && Bus::decode(heard) == Some(Bus::Occupied) {
                heard = self.receive()?;
            }
        }
        if heard == sent { Ok(heard) } else { Err(collision(sent, heard)) }
    }

    fn receive_bit(&mut self) -> Result<bool> {
        let reply = self.receive()?;
        codec::decode_bit(READ_BIT, reply).ok_or_else(|| out_of_step(reply, "a read slot"))
    }

    fn receive_reset(&mut self) -> Result<Bus> {
        let reply = self.receive()?;
        Bus::decode(reply).ok_or_else(|| out_of_step(reply, "a reset"))
    }
}

fn collision(sent: u8, heard: u8) -> Error {
    Error::new(ErrorKind::Collision, format!("wrote {sent:02x} to the 1-Wire bus but read back {heard:02x}"))
        .with_hint("look for noise or an intermittent short")
}

fn out_of_step(reply: u8, to: &str) -> Error {
    Error::damage(format!("the adapter answered {to} with {reply:02x}"))
        .with_hint("check that no other program, such as owserver, is using the port")
}
