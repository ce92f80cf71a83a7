//! The passive adapter, in which the UART's own waveform is the bus. Each byte sent is one time slot, and
//! comes back as the line saw it.

use std::time::Duration;

use super::driver::{
    Aim, Driver, Memory, Reached, Reply, Then, Transfer, broken_search, cut_short, wait_until,
};
use crate::link::{FIFO_TRIGGER, Link};
use crate::onewire::codec::{BAUD, Pass, Presence, passive};
use crate::{Error, ErrorKind, Result};

/// Nothing but the host and a bridge stands between a byte and its echo.
const ALLOWANCE: Duration = Duration::from_millis(50);
/// How many slots may be on their way at once. A whole search pass fits.
const WINDOW: usize = 256;
/// Ids that agree up to here differ in nothing but their CRC.
const CRC_START: u32 = 56;

pub(super) struct Passive;

impl Driver for Passive {
    fn attach(&mut self, link: &mut Link) -> Result<Memory> {
        for _ in 0..3 {
            link.wait_for_quiet(Duration::from_millis(2))?;
            if echo_of_reset(link)?.is_some() {
                return Ok(Memory::None);
            }
        }
        Err(no_echo())
    }

    fn reset(&mut self, link: &mut Link) -> Result<Presence> {
        let bus = passive::decode_reset(echo_of_reset(link)?.ok_or_else(cut_short)?);
        // Any other port with an echo looks like an empty bus.
        if bus == Presence::Occupied {
            link.keep_powered();
        }
        Ok(bus)
    }

    /// The bits that the aim fixes go out in one batch. Each further one takes a round trip.
    fn pass(&mut self, link: &mut Link, command: u8, aim: Aim, slots: usize) -> Result<(Reached, Reply)> {
        let fixed = (0..aim.length).flat_map(|index| [true, true, aim.bits >> index & 1 == 1]);
        let mut batch: Vec<bool> = bits_of(&[command]).chain(fixed).collect();
        let next_reads = |index: u32| vec![true; if index < 64 { 2 } else { slots }];
        batch.extend(next_reads(aim.length));
        let line = exchange(link, &batch)?;
        let (steps, mut reads) = (line[8..].chunks(3), line[8 + 3 * aim.length as usize..].to_vec());
        let mut pass = Pass { bits: aim.bits, conflicts: 0 };
        if line[..8] != batch[..8] {
            return Err(disturbed());
        }
        for (index, step) in (0..aim.length).zip(steps) {
            let way = aim.bits >> index & 1 == 1;
            if step[2] != way {
                return Err(disturbed());
            }
            // The first read is low if a device has a 0 here, and the second if one has a 1.
            if step[usize::from(way)] {
                return left_behind(&line[8..], aim, index).map(|reached| (reached, Reply::default()));
            }
            pass.conflicts |= u64::from(!step[0] && !step[1]) << index;
        }
        for index in aim.length..64 {
            let way = match reads[..] {
                [true, true] if index == 0 => return Ok((Reached::Nobody, Reply::default())),
                [true, true] => return Err(broken_search(pass.bits)),
                _ => reads[0],
            };
            pass.bits |= u64::from(way) << index;
            pass.conflicts |= u64::from(reads == [false, false]) << index;
            reads = exchange(link, &[vec![way], next_reads(index + 1)].concat())?;
            if reads.remove(0) != way {
                return Err(disturbed());
            }
        }
        Ok((Reached::Id(pass), Reply { slots: reads, ..Reply::default() }))
    }

    fn transfer(&mut self, link: &mut Link, transfer: Transfer) -> Result<Reply> {
        let count = if let Then::Slots(count) = transfer.then { count } else { 0 };
        let mut line = exchange(link, &bits_of(transfer.bytes).chain(vec![true; count]).collect::<Vec<_>>())?;
        let slots = line.split_off(8 * transfer.bytes.len());
        let bytes = line.chunks(8).enumerate().map(|(index, bits)| {
            transfer.check_echo(index, bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit)))
        });
        Ok(Reply { bytes: bytes.collect::<Result<_>>()?, slots, reset: None })
    }

    fn has_strong_pull_up(&self) -> bool {
        false
    }

    /// An idle line gives what its pull-up resistor lets through, which is enough for many chips.
    fn write_and_feed(&mut self, link: &mut Link, byte: u8, time: Duration) -> Result<()> {
        self.transfer(link, Transfer { bytes: &[byte], exact: 1, then: Then::More })?;
        wait_until(link, link.now() + time)
    }
}

/// No device has the aim's bit `index`. If that is true and no noise, nobody answers from there on.
fn left_behind(steps: &[bool], aim: Aim, index: u32) -> Result<Reached> {
    let mut later = steps.chunks(3).take(aim.length as usize).skip(index as usize + 1);
    let nobody_here = steps[3 * index as usize..][..2] == [true, true];
    if index >= CRC_START || (nobody_here && index > 0) || !later.all(|step| step[0] && step[1]) {
        return Err(broken_search(aim.bits));
    }
    Ok(if nobody_here { Reached::Nobody } else { Reached::Elsewhere })
}

fn bits_of(bytes: &[u8]) -> impl Iterator<Item = bool> {
    bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1))
}

fn echo_of_reset(link: &mut Link) -> Result<Option<u8>> {
    if link.framing().baud != BAUD {
        link.set_baud(BAUD)?;
    }
    link.drop_input()?;
    link.send_bytes(&[passive::RESET])?;
    link.receive_byte(link.answer_deadline(ALLOWANCE, FIFO_TRIGGER))
}

/// Runs time slots, in which a 1 is also a read. Returns the line's level in each.
fn exchange(link: &mut Link, slots: &[bool]) -> Result<Vec<bool>> {
    if link.framing().baud != passive::SLOT_BAUD {
        link.set_baud(passive::SLOT_BAUD).map_err(|error| error.with_hint(NEEDS_SPEEDS))?;
        // The tail of a long presence pulse can read as a character.
        link.drop_input()?;
    }
    let mut line = Vec::with_capacity(slots.len());
    for batch in slots.chunks(WINDOW) {
        link.send_bytes(&batch.iter().map(|&bit| passive::encode_slot(bit)).collect::<Vec<_>>())?;
        for &written in batch {
            let echo = link.receive_byte(link.answer_deadline(ALLOWANCE, FIFO_TRIGGER))?;
            line.push(passive::decode_slot(echo.ok_or_else(cut_short)?));
            if !written && echo != Some(0) {
                return Err(disturbed());
            }
        }
    }
    Ok(line)
}

const NEEDS_SPEEDS: &str = "a passive adapter needs a port that can change between 9600 and 115200 baud";

fn disturbed() -> Error {
    Error::new(ErrorKind::Collision, "a bit written to the 1-Wire bus came back changed")
        .with_hint("look for noise or an intermittent short")
}

fn no_echo() -> Error {
    Error::port("no passive adapter is on this port: what is sent does not come back")
        .with_hint("check the port's name, and that TX reaches RX through the adapter")
        .with_hint("for a DS9097U or a LinkUSB, leave out --adapter passive")
}
