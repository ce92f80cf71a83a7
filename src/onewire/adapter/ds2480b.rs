//! The DS2480B, which makes the time slots itself.
//!
//! Between transactions the chip is in command mode with the accelerator off.

use std::time::Duration;

use super::detect::detect;
use super::driver::{
    Aim, Driver, Memory, Reached, Reply, Then, Transfer, broken_search, collision, cut_short, wait_until,
};
use super::hardware::Cable;
use crate::link::{FIFO_TRIGGER, Link};
use crate::onewire::codec::{
    self, ACCELERATOR_OFF, ACCELERATOR_ON, COMMAND_MODE, DATA_MODE, END_PULSE, Pass, Presence, READ_BIT,
    RESET, SEARCH_ROM,
};
use crate::{Error, Result};

/// The chip needs 5 ms at most; emulations of it need more.
const ALLOWANCE: Duration = Duration::from_millis(50);
const READ_SLEW_RATE: u8 = 0x03;
/// The reply to that while the chip has the setting that `detect` gave it. After a restart it is 0.
const OUR_SLEW_RATE: u8 = 0x06;
const READ_BAUD_RATE: u8 = 0x0f;
/// The strong pull-up ends by itself after 1048 ms, even if this process is killed.
const SET_TIMED_PULL_UP: u8 = 0x3b;
const LONGEST_TIMED_FEED: Duration = Duration::from_secs(1);
/// The chip has no longer time than that.
const SET_ENDLESS_PULL_UP: u8 = 0x3f;
/// A read slot at standard speed, which is sampled after 11 microseconds.
const READ_BIT_EARLY: u8 = 0x91;
const WRITE_ZERO: u8 = 0x85;
const THEN_PULL_UP: u8 = 0x02;
const LEAVE_DATA_MODE: [u8; 2] = [COMMAND_MODE, ACCELERATOR_OFF];
/// How many presence bytes may come unasked before a reply.
const MOST_UNASKED: usize = 2;
/// How many bytes may be on their way at once.
const WINDOW: usize = 64;

pub(super) struct Ds2480b {
    cable: Option<Cable>,
    /// Whether an echo has shown that the chip is in data mode, and it has been left there.
    in_data_mode: bool,
    /// Whether it has ever read back a setting of ours. An emulation may always say 0.
    keeps_settings: bool,
}

impl Ds2480b {
    pub fn new(cable: Option<Cable>) -> Self {
        Self { cable, in_data_mode: false, keeps_settings: false }
    }

    /// `commands`, behind whatever it takes to have them understood.
    fn as_commands(&mut self, commands: &[u8]) -> Vec<u8> {
        let leave: &[u8] = if std::mem::take(&mut self.in_data_mode) { &LEAVE_DATA_MODE } else { &[] };
        [leave, commands].concat()
    }

    /// FD and FF are 12 V pulses if the chip takes them for commands. So they wait for the echo of each
    /// earlier byte whose loss or damage could have left the chip in command mode.
    fn stream(&mut self, link: &mut Link, transfer: Transfer) -> Result<Reply> {
        let mut reply = Reply::default();
        let (mut request, mut echoes_needed) =
            if self.in_data_mode { (vec![], 0) } else { (vec![DATA_MODE], 1) };
        for (index, &byte) in transfer.bytes.iter().enumerate() {
            let awaited = match index - reply.bytes.len() {
                WINDOW.. => index,
                _ if codec::is_12_volt_pulse(byte) => echoes_needed,
                _ => 0,
            };
            if reply.bytes.len() < awaited {
                link.send_bytes(&std::mem::take(&mut request))?;
                self.receive_echoes(link, transfer, awaited, &mut reply.bytes)?;
            }
            request.push(byte);
            if byte == COMMAND_MODE {
                request.push(byte);
            }
            if (byte ^ COMMAND_MODE).count_ones() <= 1 {
                echoes_needed = index + 1;
            }
        }
        // The reply to a slot also shows that no byte too many has come, which would have shifted the rest.
        let (slots, reset): (usize, &[u8]) = match transfer.then {
            Then::More => (0, &[]),
            Then::Slots(count) => (count, &[]),
            Then::Idle => (1, &[]),
            Then::End => (1, &[RESET]),
        };
        if transfer.then != Then::More {
            request.extend([&LEAVE_DATA_MODE, &vec![READ_BIT; slots][..], reset].concat());
        }
        link.send_bytes(&request)?;
        self.receive_echoes(link, transfer, transfer.bytes.len(), &mut reply.bytes)?;
        self.in_data_mode = transfer.then == Then::More;
        reply.slots = receive_slots(link, slots)?;
        if !reset.is_empty() {
            reply.reset = Some(receive_reset(link)?);
        }
        Ok(reply)
    }

    fn receive_echoes(
        &mut self,
        link: &mut Link,
        transfer: Transfer,
        total: usize,
        echoes: &mut Vec<u8>,
    ) -> Result<()> {
        for index in echoes.len()..total {
            let heard =
                if self.in_data_mode { receive(link)? } else { receive_echo(link, transfer.bytes[index])? };
            self.in_data_mode = true;
            echoes.push(transfer.check_echo(index, heard)?);
        }
        Ok(())
    }

    fn start_feeding(&mut self, link: &mut Link, byte: u8, time: Duration) -> Result<()> {
        let setting = if time <= LONGEST_TIMED_FEED { SET_TIMED_PULL_UP } else { SET_ENDLESS_PULL_UP };
        let mut slots: Vec<u8> =
            (0..8).map(|bit| if byte >> bit & 1 == 1 { READ_BIT } else { WRITE_ZERO }).collect();
        slots[7] |= THEN_PULL_UP;
        link.send_bytes(&self.as_commands(&[&[setting], &slots[..]].concat()))?;
        let replies = slots.iter().map(|&slot| codec::encode_bit(slot, slot & !THEN_PULL_UP == READ_BIT));
        for expected in [setting & !1].into_iter().chain(replies) {
            let heard = receive(link)?;
            if heard != expected {
                return Err(out_of_step(heard, "the start of a strong pull-up"));
            }
        }
        Ok(())
    }
}

impl Driver for Ds2480b {
    fn attach(&mut self, link: &mut Link) -> Result<Memory> {
        self.in_data_mode = false;
        let memory = detect(link, self.cable)?;
        link.keep_powered();
        Ok(memory)
    }

    fn reset(&mut self, link: &mut Link) -> Result<Presence> {
        link.drop_input()?;
        link.send_bytes(&self.as_commands(&[RESET]))?;
        receive_reset(link)
    }

    /// A chip that has slipped into data mode answers a reset with what reads as "nobody", so this has it
    /// show first that it takes commands.
    fn reset_again(&mut self, link: &mut Link) -> Result<Presence> {
        link.drop_input()?;
        link.send_bytes(&[READ_BAUD_RATE, RESET])?;
        match receive(link)? {
            0 => receive_reset(link),
            other => Err(out_of_step(other, "a read of its settings")),
        }
    }

    /// A chip that has restarted takes a reset for its timing byte, and has lost our settings.
    fn has_restarted(&mut self, link: &mut Link) -> bool {
        let probe = link.send_bytes(&[READ_SLEW_RATE, READ_BIT]);
        // The slot's reply shows that the 0 is the answer, and not noise or a late reply to something else.
        probe.is_ok() && receive(link) == Ok(0) && receive_slots(link, 1).is_ok()
    }

    /// A clone answers its timing byte as it would a reset, so only its settings show a restart.
    fn has_lost_settings(&mut self, link: &mut Link) -> Result<bool> {
        // Twice, because noise on the serial line reads as 0 too.
        for _ in 0..2 {
            link.send_bytes(&self.as_commands(&[READ_SLEW_RATE]))?;
            match receive(link) {
                Ok(OUR_SLEW_RATE) => self.keeps_settings = true,
                Ok(0) if self.keeps_settings => continue,
                Err(error) if self.keeps_settings || !error.is_wire_fault() => return Err(error),
                _ => {}
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// It costs one round trip, because it ends with the next pass's reset. Nothing follows that, so
    /// nothing is lost if a short makes it slow.
    fn pass(&mut self, link: &mut Link, command: u8, aim: Aim, slots: usize) -> Result<(Reached, Reply)> {
        // If the accelerator misses its command, our directions come back as data and would read as an id.
        // Two ids cannot first differ in their last bit, so asking for the wrong one there misleads nobody.
        let toward = if aim.length == 64 { aim.bits ^ 1 << 63 } else { aim.bits };
        let request = [
            &[DATA_MODE, command, COMMAND_MODE, ACCELERATOR_ON, DATA_MODE],
            &Pass { bits: toward, conflicts: 0 }.encode()[..],
            &LEAVE_DATA_MODE,
            &vec![READ_BIT; slots],
            &[RESET],
        ];
        link.send_bytes(&request.concat())?;
        receive_echo(link, command)?;
        let mut pairs = [0; Pass::LENGTH];
        for byte in &mut pairs {
            *byte = receive(link)?;
        }
        let slots = receive_slots(link, slots)?;
        let reply = Reply { bytes: Vec::new(), slots, reset: Some(receive_reset(link)?) };
        let pass = Pass::decode(pairs);
        // A blank key's id is all ones too, but it forks from its neighbours only here and there.
        let is_blank_key = command == SEARCH_ROM && !matches!(pass.conflicts, 0 | u64::MAX);
        if pass.found_nobody() && !is_blank_key {
            return Ok((Reached::Nobody, reply));
        }
        if (pass.bits ^ toward) & pass.conflicts != 0 && reply.reset != Some(Presence::Shorted) {
            return Err(broken_search(pass.bits));
        }
        Ok((Reached::Id(pass), reply))
    }

    fn transfer(&mut self, link: &mut Link, transfer: Transfer) -> Result<Reply> {
        if transfer.bytes.is_empty() && !self.in_data_mode {
            let count = transfer.then.slots();
            link.send_bytes(&vec![READ_BIT; count])?;
            return Ok(Reply { slots: receive_slots(link, count)?, ..Reply::default() });
        }
        let reply = self.stream(link, transfer);
        if reply.is_err() && self.in_data_mode {
            // Else the byte that starts a resync would reach the bus, and might complete a write.
            let _ = link.send_bytes(&self.as_commands(&[]));
        }
        reply
    }

    fn is_low_early(&mut self, link: &mut Link) -> Result<bool> {
        // Two, so that noise cannot pass for a chip.
        link.send_bytes(&self.as_commands(&[READ_BIT_EARLY; 2]))?;
        Ok([receive_slot(link, READ_BIT_EARLY)?, receive_slot(link, READ_BIT_EARLY)?] == [false; 2])
    }

    fn write_and_feed(&mut self, link: &mut Link, byte: u8, time: Duration) -> Result<()> {
        let fed = self.start_feeding(link, byte, time).and_then(|()| wait_until(link, link.now() + time));
        let ended = end_pulse(link);
        fed.and(ended)
    }
}

fn end_pulse(link: &mut Link) -> Result<()> {
    link.send_bytes(&[END_PULSE])?;
    match receive(link) {
        Ok(reply) if reply & 0xe0 == 0xe0 => Ok(()),
        other => {
            // The first may have been lost.
            link.send_bytes(&[END_PULSE])?;
            Err(out_of_step(other?, "the end of a strong pull-up"))
        }
    }
}

fn receive(link: &mut Link) -> Result<u8> {
    link.receive_byte(link.answer_deadline(ALLOWANCE, FIFO_TRIGGER))?.ok_or_else(cut_short)
}

/// The first echo in data mode, before which presence bytes may come unasked.
fn receive_echo(link: &mut Link, sent: u8) -> Result<u8> {
    let mut heard = receive(link)?;
    for _ in 0..MOST_UNASKED {
        if heard != sent && Presence::decode(heard) == Some(Presence::Occupied) {
            heard = receive(link)?;
        }
    }
    if heard == sent { Ok(heard) } else { Err(collision(sent, heard)) }
}

fn receive_slots(link: &mut Link, count: usize) -> Result<Vec<bool>> {
    (0..count).map(|_| receive_slot(link, READ_BIT)).collect()
}

fn receive_slot(link: &mut Link, command: u8) -> Result<bool> {
    let reply = receive(link)?;
    codec::decode_bit(command, reply).ok_or_else(|| out_of_step(reply, "a read slot"))
}

fn receive_reset(link: &mut Link) -> Result<Presence> {
    let reply = receive(link)?;
    Presence::decode(reply).ok_or_else(|| out_of_step(reply, "a reset"))
}

fn out_of_step(reply: u8, to: &str) -> Error {
    Error::damage(format!("the adapter answered {to} with {reply:02x}"))
        .with_hint("check that no other program, such as owserver, is using the port")
}
