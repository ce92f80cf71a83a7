//! Bringing a DS2480B to command mode at 9600 baud, from any state, and saying what is there if it is
//! not one.

use std::time::Duration;

use super::driver::Memory;
use super::hardware::Cable;
use crate::line::Baud;
use crate::link::Link;
use crate::onewire::codec::{self, BAUD, BAUD_RATES, COMMAND_MODE, DATA_MODE, END_PULSE, TIMING};
use crate::text::hex_pairs;
use crate::{Error, Result};

/// Leaves data mode, ends any pulse and turns the accelerator off.
const TO_COMMAND_MODE: [u8; 3] = [COMMAND_MODE, END_PULSE, 0xa1];
const SLEW_1_37_VOLTS: u8 = 0x17;
const READ_BAUD_RATE: u8 = 0x0f;
const READ_SLOT: u8 = 0x91;
/// Reads the length of the 12 V pulse, and sets it to 64 microseconds. No other program does that, and we
/// send no such pulse, so the setting only shows whether the chip has been reset since we last had it.
const SWAP_MARK: [u8; 2] = [0x05, 0x23];
const MARK_FOUND: [u8; 2] = [0x02, 0x22];
const SET_9600: u8 = 0x71;
/// Outlasts a reset of a shorted bus, during which the chip drops what it is sent.
const SETTLE: Duration = Duration::from_millis(6);
const POWER_UP: Duration = Duration::from_millis(300);
const FIRST_REPLY: Duration = Duration::from_millis(100);

/// Ways to get the chip's attention, mildest first.
#[derive(Clone, Copy, Debug)]
enum Nudge {
    /// The only one that leaves the chip's settings to be read.
    None,
    Break,
    /// For an adapter whose supply we have only just raised.
    WaitThenBreak,
    /// A null at half speed has a low stop bit, like a break. It works on bridges that have none.
    SlowNull,
    /// Asks a chip at this rate to go back to 9600.
    FromRate(Baud),
}

/// Three timing settings, a read of the baud setting, and a read slot.
fn greeting(cable: Option<Cable>) -> [u8; 5] {
    // In microseconds: how long a 1 is low, and how much later the line is sampled.
    let (low, sample) = match cable {
        Some(Cable::Short) => (8, 3),
        None => (10, 8),
        Some(Cable::Long) => (11, 10),
    };
    [SLEW_1_37_VOLTS, 0x41 | (low - 8) << 1, 0x51 | (sample - 3) << 1, READ_BAUD_RATE, READ_SLOT]
}

pub(super) fn detect(link: &mut Link, cable: Option<Cable>) -> Result<Memory> {
    let greeting = greeting(cable);
    let is_ds2480b = |heard: &[u8]| is_answer_to(greeting, heard);
    let rates = BAUD_RATES[1..].iter().map(|&rate| Nudge::FromRate(rate));
    let mut heard = Vec::new();
    for nudge in [Nudge::None, Nudge::Break, Nudge::WaitThenBreak, Nudge::SlowNull].into_iter().chain(rates) {
        // What merely repeats us is at no other rate.
        if heard.ends_with(&greeting) && matches!(nudge, Nudge::FromRate(_)) {
            break;
        }
        apply(link, nudge)?;
        link.take_arrived();
        // First, because a chip that has just started calibrates on whatever it gets.
        link.send_bytes(&[TIMING])?;
        link.pause(SETTLE)?;
        link.gather(link.now(), |_| false)?;
        link.send_bytes(&[&TO_COMMAND_MODE[..], &SWAP_MARK, &greeting].concat())?;
        let allowance =
            if matches!(nudge, Nudge::SlowNull | Nudge::FromRate(_)) { SETTLE } else { FIRST_REPLY };
        let answer = link.gather(link.answer_deadline(allowance, greeting.len()), is_ds2480b)?;
        if is_ds2480b(&answer) {
            let has_mark = answer[..answer.len() - greeting.len()].ends_with(&MARK_FOUND);
            return Ok(if has_mark && matches!(nudge, Nudge::None) { Memory::Kept } else { Memory::Lost });
        }
        log::info!("after {nudge:?}, the adapter answered `{}`", hex_pairs(&answer));
        if heard.is_empty() || answer.ends_with(&greeting) {
            heard = answer;
        }
        link.stop().check()?;
    }
    Err(diagnose(greeting, &heard))
}

fn apply(link: &mut Link, nudge: Nudge) -> Result<()> {
    let mut at_rate = |rate: Baud, bytes: &[u8]| {
        // A port that cannot do this rate cannot have left the chip there.
        if link.set_baud(rate).is_ok() {
            link.send_bytes(bytes)?;
            link.pause(SETTLE)?;
        }
        link.set_baud(BAUD)
    };
    match nudge {
        Nudge::None => return Ok(()),
        Nudge::Break => link.send_break(Duration::from_millis(4))?,
        Nudge::WaitThenBreak => {
            link.pause(POWER_UP)?;
            link.send_break(Duration::from_millis(10))?;
        }
        Nudge::SlowNull => at_rate(Baud::fixed(4800), &[0])?,
        Nudge::FromRate(rate) => {
            // A chip at 9600 would hear fast bytes as FF, the 12 V pulse, so that one goes to data mode.
            at_rate(BAUD, &[DATA_MODE])?;
            at_rate(rate, &[TIMING])?;
            at_rate(rate, &[COMMAND_MODE, END_PULSE, SET_9600])?;
        }
    }
    link.pause(Duration::from_millis(3))
}

/// Clones and late replies put bytes in front, so only the end counts.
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
