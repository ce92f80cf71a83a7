//! A DS2480B, over a bus of devices that see one time slot at a time.

pub(crate) mod bus;
pub(crate) mod events;

use std::collections::VecDeque;
use std::time::Duration;

use self::bus::Bus;
use self::events::Event;
use super::{Burst, Heard, Model};
use crate::Result;
use crate::line::Instant;
use crate::onewire::codec::{self, BAUD, BAUD_RATES, COMMAND_MODE, DATA_MODE, END_PULSE};
use crate::text::fields::{self, Fields};
use crate::text::{counted, number};

const SLOT: Duration = Duration::from_micros(67);
const RESET: Duration = Duration::from_micros(1096);
const RESET_WHEN_SHORTED: Duration = Duration::from_micros(1096 + 4096);
const POWER_ON_SETTINGS: [u8; 8] = [0, 0, 4, 4, 0, 0, 0, 0];
const BAUD_SETTING: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    AwaitingTiming,
    Command,
    Data,
    /// After one E3 in data mode.
    Check,
}

#[derive(Clone, Debug)]
pub(crate) struct Ds2480b {
    pub bus: Bus,
    events: VecDeque<(Instant, Event)>,
    revision: u8,
    answers_timing_byte: bool,
    announces_arrivals: bool,
    /// Off for a bridge that cannot pass one.
    pub hears_breaks: bool,
    pub mode: Mode,
    pub accelerated: bool,
    pub settings: [u8; 8],
    /// When it took up the last byte, and when it will be done with it.
    working: (Instant, Instant),
    pub pulses_of_12_volts: u64,
    pub overruns: u64,
}

impl Ds2480b {
    pub fn read(top: &mut Fields) -> Result<Self> {
        let bus = Bus::read(top)?;
        let mut events = top.tables("event", |fields| Event::read(fields, &bus))?;
        events.sort_by_key(|&(at, _)| at);
        Ok(Self {
            bus,
            events: events.into(),
            revision: top.optional("revision", |text| number::within(text, 0..=7))?.unwrap_or(3),
            answers_timing_byte: top.optional("answers-timing-byte", fields::boolean)?.unwrap_or(false),
            announces_arrivals: top.optional("unasked-presence", fields::boolean)?.unwrap_or(false),
            hears_breaks: top.optional("break", fields::boolean)?.unwrap_or(true),
            mode: Mode::AwaitingTiming,
            accelerated: false,
            settings: POWER_ON_SETTINGS,
            working: (Instant::ZERO, Instant::ZERO),
            pulses_of_12_volts: 0,
            overruns: 0,
        })
    }

    pub fn apply(&mut self, event: Event) {
        self.bus.apply(event);
        if event == Event::PowerLoss {
            self.restart();
        }
    }

    fn restart(&mut self) {
        (self.mode, self.accelerated, self.settings) = (Mode::AwaitingTiming, false, POWER_ON_SETTINGS);
    }

    fn reset_reply(&self, bus: codec::Bus) -> u8 {
        let result = match bus {
            codec::Bus::Shorted => 0,
            codec::Bus::Occupied => 1,
            codec::Bus::Empty => 3,
        };
        0xc0 | self.revision << 2 | result
    }

    /// How long `byte` keeps the chip busy, and its reply.
    fn take(&mut self, byte: u8) -> (Duration, Option<u8>) {
        match (self.mode, byte) {
            (Mode::AwaitingTiming, _) => {
                self.mode = Mode::Command;
                (Duration::ZERO, self.answers_timing_byte.then(|| self.reset_reply(codec::Bus::Occupied)))
            }
            (Mode::Data, COMMAND_MODE) => {
                self.mode = Mode::Check;
                (Duration::ZERO, None)
            }
            (Mode::Data, _) | (Mode::Check, COMMAND_MODE) => {
                self.mode = Mode::Data;
                if self.accelerated {
                    (SLOT * 12, Some(self.search(byte)))
                } else {
                    (SLOT * 8, Some(self.data(byte)))
                }
            }
            (Mode::Command | Mode::Check, _) => {
                self.mode = if byte == DATA_MODE { Mode::Data } else { Mode::Command };
                self.command(byte)
            }
        }
    }

    fn data(&mut self, byte: u8) -> u8 {
        (0..8).fold(0, |read, bit| read | u8::from(self.bus.slot(byte >> bit & 1 == 1)) << bit)
    }

    fn search(&mut self, directions: u8) -> u8 {
        (0..4).fold(0, |reply, pair| {
            let (bit, complement) = (self.bus.slot(true), self.bus.slot(true));
            let taken = bit || (!complement && directions >> (2 * pair + 1) & 1 == 1);
            self.bus.slot(taken);
            reply | (u8::from(taken) << 1 | u8::from(bit == complement)) << (2 * pair)
        })
    }

    fn command(&mut self, byte: u8) -> (Duration, Option<u8>) {
        let (parameter, value) = (usize::from(byte >> 4 & 7), byte >> 1 & 7);
        let reply = match byte {
            _ if byte & 1 == 0 => None,
            DATA_MODE | COMMAND_MODE | END_PULSE => None,
            0x00..=0x0f => Some(self.settings[usize::from(value)] << 1),
            0x10..=0x7f => {
                self.settings[parameter] = value;
                Some(byte & !1)
            }
            0x80..=0x9f => return (SLOT, Some(codec::encode_bit(byte, self.bus.slot(byte & 0x10 != 0)))),
            0xa0..=0xbf => {
                self.accelerated = byte & 0x10 != 0;
                None
            }
            0xc0..=0xdf => {
                let bus = self.bus.reset();
                return (
                    if bus == codec::Bus::Shorted { RESET_WHEN_SHORTED } else { RESET },
                    Some(self.reset_reply(bus)),
                );
            }
            _ if codec::is_12_volt_pulse(byte) => {
                log::warn!("the simulated DS2480B was told to send a 12 V pulse");
                self.pulses_of_12_volts += 1;
                Some(byte & 0xfc)
            }
            _ => (byte & 0x0c == 0x0c).then_some(byte & 0xfc),
        };
        (Duration::ZERO, reply)
    }
}

impl Model for Ds2480b {
    fn hear(&mut self, heard: Heard, answers: &mut Vec<Burst>) {
        while let Some((_, event)) = self.events.front().copied().filter(|&(at, _)| at <= heard.end) {
            self.events.pop_front();
            self.apply(event);
            if matches!(event, Event::Attach(_)) && self.announces_arrivals && self.mode == Mode::Command {
                answers.push(Burst::of(heard.end, &[self.reset_reply(codec::Bus::Occupied)]));
            }
        }
        let own_rate = BAUD_RATES[usize::from(self.settings[BAUD_SETTING] & 3)];
        if heard.baud != own_rate {
            // A slow null holds the line low through the stop bit.
            if heard.baud < BAUD && heard.c.byte == 0 {
                self.restart();
            }
            return;
        }
        // One byte can wait while it works on another. A third is lost.
        let (taken_up, done) = self.working;
        if taken_up > heard.end && heard.start < heard.end {
            self.overruns += 1;
            return;
        }
        let (takes, reply) = self.take(heard.c.byte);
        self.working = (done.max(heard.end), done.max(heard.end) + takes);
        answers.extend(reply.map(|reply| Burst::of(self.working.1, &[reply])));
    }

    fn hear_break(&mut self) {
        if self.hears_breaks {
            self.restart();
        }
    }

    fn is_full_duplex(&self) -> bool {
        true
    }

    fn summary(&self) -> String {
        let toggles: u64 = self.bus.devices.iter().map(|device| device.toggles).sum();
        format!(
            "{}, {}, {}",
            counted(toggles, "toggle"),
            counted(self.pulses_of_12_volts, "12 V pulse"),
            counted(self.overruns, "overrun")
        )
    }

    fn started_at(&self, start: Instant) -> Box<dyn Model> {
        let events = self.events.iter().map(|&(at, event)| (start + (at - Instant::ZERO), event)).collect();
        Box::new(Self { events, ..self.clone() })
    }
}
