//! The driver for the DS2480B, which makes the time slots itself.
//!
//! Between transactions the chip is in command mode with the accelerator off.

use std::time::Duration;

use super::codec;
use super::codec::{
    ACCELERATOR_OFF, ACCELERATOR_ON, BAUD, BAUD_RATES, COMMAND_MODE, DATA_MODE, END_PULSE, Pass, Presence,
    READ_BIT, RESET, SEARCH_ROM, TIMING,
};
use super::driver::{
    Aim, Cable, Driver, Reached, Reply, SettingsState, Then, Transfer, broken_search, collision, cut_short,
    wait_until,
};
use crate::line::Baud;
use crate::link::{FIFO_TRIGGER, Link};
use crate::text::hex_pairs;
use crate::{Error, Result};

/// How long a reply may take. The chip needs 5 ms at most, but emulations of it need more.
const ALLOWANCE: Duration = Duration::from_millis(50);
const READ_SLEW_RATE: u8 = 0x03;
/// The reply to `READ_SLEW_RATE` while the chip has the setting that `detect` gave it. After a restart the
/// reply is 0.
const OUR_SLEW_RATE: u8 = 0x06;
const READ_BAUD_RATE: u8 = 0x0f;
/// The strong pull-up ends by itself after 1048 ms, even if this process is killed.
const SET_TIMED_PULL_UP: u8 = 0x3b;
const LONGEST_TIMED_PULL_UP: Duration = Duration::from_secs(1);
/// For a pull-up of over a second, since the chip has no longer timed setting.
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

    /// `commands`, preceded by the bytes that leave data mode if the chip is in it.
    fn as_commands(&mut self, commands: &[u8]) -> Vec<u8> {
        let leave: &[u8] = if std::mem::take(&mut self.in_data_mode) { &LEAVE_DATA_MODE } else { &[] };
        [leave, commands].concat()
    }

    /// Sends a transfer in data mode.
    ///
    /// FD and FF are 12 V pulses if the chip takes them for commands. So each of them waits for the echo of
    /// every earlier byte whose loss or damage could have left the chip in command mode.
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

    fn start_pull_up(&mut self, link: &mut Link, byte: u8, time: Duration) -> Result<()> {
        let setting = if time <= LONGEST_TIMED_PULL_UP { SET_TIMED_PULL_UP } else { SET_ENDLESS_PULL_UP };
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
    fn attach(&mut self, link: &mut Link) -> Result<SettingsState> {
        self.in_data_mode = false;
        let settings = detect(link, self.cable)?;
        link.keep_powered();
        Ok(settings)
    }

    fn reset(&mut self, link: &mut Link) -> Result<Presence> {
        link.drop_input()?;
        link.send_bytes(&self.as_commands(&[RESET]))?;
        receive_reset(link)
    }

    /// A chip that has slipped into data mode answers a reset with what reads as an empty bus. So this reads
    /// a setting first, which shows that the chip takes commands.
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

    /// A pass takes one round trip, because it ends with the reset for the next pass. Nothing is sent after
    /// that reset, so no byte is lost if a short makes it slow.
    fn pass(&mut self, link: &mut Link, command: u8, aim: Aim, slots: usize) -> Result<(Reached, Reply)> {
        // If the chip misses the command that turns the accelerator on, our directions come back unchanged
        // and would read as the id that we aimed at. So the last direction is inverted. That cannot lead to
        // another device, since no two ids first differ in their last bit.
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
        // All ones usually means that no device took part. A blank key has that id too, but it conflicts with
        // its neighbours at only some bits.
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
            // Leave data mode. Otherwise the first byte of the next `attach` would reach the bus, and might
            // complete a write.
            let _ = link.send_bytes(&self.as_commands(&[]));
        }
        reply
    }

    fn is_low_early(&mut self, link: &mut Link) -> Result<bool> {
        // Two, so that noise cannot pass for a chip.
        link.send_bytes(&self.as_commands(&[READ_BIT_EARLY; 2]))?;
        Ok([receive_slot(link, READ_BIT_EARLY)?, receive_slot(link, READ_BIT_EARLY)?] == [false; 2])
    }

    fn write_and_power(&mut self, link: &mut Link, byte: u8, time: Duration) -> Result<()> {
        let fed = self.start_pull_up(link, byte, time).and_then(|()| wait_until(link, link.now() + time));
        let ended = end_pulse(link);
        fed.and(ended)
    }
}

fn end_pulse(link: &mut Link) -> Result<()> {
    link.send_bytes(&[END_PULSE])?;
    match receive(link) {
        Ok(reply) if reply & 0xe0 == 0xe0 => Ok(()),
        other => {
            // The first END_PULSE may have been lost.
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

/// Leaves data mode, ends any pulse and turns the accelerator off.
const TO_COMMAND_MODE: [u8; 3] = [COMMAND_MODE, END_PULSE, 0xa1];
const SLEW_1_37_VOLTS: u8 = 0x17;
const READ_SLOT: u8 = 0x91;
/// Reads the length of the 12 V pulse, and sets it to 64 microseconds. We send no such pulse and no other
/// program sets that length, so it serves as a mark: if it is gone, the chip has been reset since we last
/// used it.
const SWAP_MARK: [u8; 2] = [0x05, 0x23];
const MARK_FOUND: [u8; 2] = [0x02, 0x22];
const MARK_AT_POWER_ON: [u8; 2] = [0x08, 0x22];
const SET_9600: u8 = 0x71;
/// A pause that outlasts the reset of a shorted bus, during which the chip drops what it is sent.
const SETTLE: Duration = Duration::from_millis(6);
const POWER_UP: Duration = Duration::from_millis(300);
const FIRST_REPLY: Duration = Duration::from_millis(100);

/// Ways to get the chip's attention, mildest first.
#[derive(Clone, Copy, Debug)]
enum WakeUp {
    /// Nothing. This is the only way that leaves the chip's settings, and so our mark, to be read.
    None,
    Break,
    /// For an adapter whose supply we have only just raised.
    WaitThenBreak,
    /// A null at half speed has a low stop bit, like a break. It works on bridges that have none.
    SlowNull,
    /// Asks a chip at this rate to go back to 9600.
    FromRate(Baud),
}

/// The commands that test for a DS2480B: three timing settings, a read of the baud setting, and a read slot.
fn greeting(cable: Option<Cable>) -> [u8; 5] {
    // In microseconds: how long a 1 is low, and how much later the line is sampled.
    let (low, sample) = match cable {
        Some(Cable::Short) => (8, 3),
        None => (10, 8),
        Some(Cable::Long) => (11, 10),
    };
    [SLEW_1_37_VOLTS, 0x41 | (low - 8) << 1, 0x51 | (sample - 3) << 1, READ_BAUD_RATE, READ_SLOT]
}

fn detect(link: &mut Link, cable: Option<Cable>) -> Result<SettingsState> {
    let greeting = greeting(cable);
    let is_ds2480b = |heard: &[u8]| is_answer_to(greeting, heard);
    let rates = BAUD_RATES[1..].iter().map(|&rate| WakeUp::FromRate(rate));
    let mut heard = Vec::new();
    for wake_up in
        [WakeUp::None, WakeUp::Break, WakeUp::WaitThenBreak, WakeUp::SlowNull].into_iter().chain(rates)
    {
        // A port that only echoes is no DS2480B at another speed either.
        if heard.ends_with(&greeting) && matches!(wake_up, WakeUp::FromRate(_)) {
            break;
        }
        apply(link, wake_up)?;
        link.take_arrived();
        // The timing byte goes first, because a chip that has just started calibrates on the first byte that
        // it gets.
        link.send_bytes(&[TIMING])?;
        link.pause(SETTLE)?;
        link.gather(link.now(), |_| false)?;
        link.send_bytes(&[&TO_COMMAND_MODE[..], &SWAP_MARK, &greeting].concat())?;
        let allowance =
            if matches!(wake_up, WakeUp::SlowNull | WakeUp::FromRate(_)) { SETTLE } else { FIRST_REPLY };
        let answer = link.gather(link.answer_deadline(allowance, greeting.len()), is_ds2480b)?;
        if is_ds2480b(&answer) {
            return Ok(match (wake_up, answer[..answer.len() - greeting.len()].last_chunk()) {
                (WakeUp::None, Some(&MARK_FOUND)) => SettingsState::Kept,
                (WakeUp::None, Some(&MARK_AT_POWER_ON)) => SettingsState::PowerOn,
                _ => SettingsState::Lost,
            });
        }
        log::info!("after {wake_up:?}, the adapter answered `{}`", hex_pairs(&answer));
        if heard.is_empty() || answer.ends_with(&greeting) {
            heard = answer;
        }
        link.stop().check()?;
    }
    Err(diagnose(greeting, &heard))
}

fn apply(link: &mut Link, wake_up: WakeUp) -> Result<()> {
    let mut at_rate = |rate: Baud, bytes: &[u8]| {
        // A port that cannot do this rate cannot have left the chip there.
        if link.set_baud(rate).is_ok() {
            link.send_bytes(bytes)?;
            link.pause(SETTLE)?;
        }
        link.set_baud(BAUD)
    };
    match wake_up {
        WakeUp::None => return Ok(()),
        WakeUp::Break => link.send_break(Duration::from_millis(4))?,
        WakeUp::WaitThenBreak => {
            link.pause(POWER_UP)?;
            link.send_break(Duration::from_millis(10))?;
        }
        WakeUp::SlowNull => at_rate(Baud::fixed(4800), &[0])?,
        WakeUp::FromRate(rate) => {
            // A chip at 9600 baud would hear the fast bytes as FF, which is the 12 V pulse in command mode.
            // So put such a chip in data mode first.
            at_rate(BAUD, &[DATA_MODE])?;
            at_rate(rate, &[TIMING])?;
            at_rate(rate, &[COMMAND_MODE, END_PULSE, SET_9600])?;
        }
    }
    link.pause(Duration::from_millis(3))
}

/// Whether `heard` ends with the answers to the greeting. Clones and late replies put other bytes in front.
fn is_answer_to([slew, low, sample, ..]: [u8; 5], heard: &[u8]) -> bool {
    let Some((&slot, settings)) = heard.split_last() else { return false };
    settings.ends_with(&[slew & !1, low & !1, sample & !1, 0]) && codec::decode_bit(READ_SLOT, slot).is_some()
}

fn diagnose(greeting: [u8; 5], heard: &[u8]) -> Error {
    let error = match heard {
        [] => Error::port("no DS2480B adapter answers on this port").with_hint(
            "check the port's name, that the adapter is plugged in, and that the cable carries DTR and \
             RTS, which power it",
        ),
        _ if heard.ends_with(&greeting) => Error::port(
            "the port only repeats what it is sent: this is a loopback or a passive DS9097, not a DS2480B",
        ),
        _ => Error::port(format!(
            "this is not a DS2480B: it answered `{}`, as a passive DS9097 or another device might",
            hex_pairs(&heard[heard.len().saturating_sub(8)..])
        )),
    };
    error.with_hint("for a DS9097, or a USB UART with a diode, give --adapter passive")
}
