//! The simulated wire: who sends what when, and who hears it. Time moves only when told to.

use std::collections::VecDeque;
use std::time::Duration;

use super::faults::{AnswerFault, CharFault, Faults};
use super::station::Station;
use super::{Burst, Heard, Model};
use crate::line::{Baud, Char, Framing, Instant};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Station(usize),
    /// Another master, played from the scenario.
    Script,
    Device,
}

/// A character on its way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flight {
    pub source: Source,
    pub c: Char,
    pub start: Instant,
    pub end: Instant,
    pub damaged: bool,
}

/// Characters that another master sends, once or again and again.
#[derive(Clone, Debug)]
pub(crate) struct Script {
    pub next: Instant,
    pub every: Option<Duration>,
    pub chars: Vec<Char>,
}

pub(crate) struct Wire {
    pub now: Instant,
    pub framing: Framing,
    /// Off where a real wire takes the time.
    pub paced: bool,
    /// If set, the devices hear nothing at any other speed.
    pub device_baud: Option<Baud>,
    pub model: Box<dyn Model>,
    pub faults: Faults,
    pub stations: Vec<Station>,
    pub scripts: Vec<Script>,
    /// Every character that has passed, if somebody wants them.
    pub log: Option<Vec<Flight>>,
    /// In order of their ends.
    flights: VecDeque<Flight>,
    devices_sending_until: Instant,
}

impl Wire {
    pub fn new(now: Instant, framing: Framing, model: Box<dyn Model>, faults: Faults) -> Self {
        Self {
            now,
            framing,
            paced: true,
            device_baud: None,
            model,
            faults,
            stations: Vec::new(),
            scripts: Vec::new(),
            log: None,
            flights: VecDeque::new(),
            devices_sending_until: now,
        }
    }

    fn char_time(&self) -> Duration {
        if self.paced { self.framing.time_of(1) } else { Duration::ZERO }
    }

    /// Returns when the last character will have left.
    pub fn write(&mut self, station: usize, chars: &[Char]) -> Instant {
        let Station { sending_until, adapter, transmitter_on, .. } = self.stations[station];
        let start = sending_until.max(self.now);
        if transmitter_on || !adapter.rts {
            self.launch(Source::Station(station), start, chars);
        }
        self.stations[station].sending_until = start + self.char_time() * chars.len() as u32;
        self.stations[station].sending_until
    }

    pub fn set_transmitter(&mut self, station: usize, on: bool) {
        let now = self.now;
        if !on && self.stations[station].transmitter_on {
            self.stations[station].released_at = now;
            self.flights.retain_mut(|flight| {
                let ours = flight.source == Source::Station(station);
                flight.damaged |= ours;
                !ours || flight.start < now
            });
        }
        self.stations[station].transmitter_on = on;
    }

    fn launch(&mut self, source: Source, mut start: Instant, chars: &[Char]) -> Instant {
        let shared = !self.model.is_full_duplex();
        for &c in chars {
            let mut flight = Flight { source, c, start, end: start + self.char_time(), damaged: false };
            let first_that_may_meet = self.flights.partition_point(|other| other.end <= flight.start);
            for other in self
                .flights
                .range_mut(first_that_may_meet..)
                .take_while(|other| shared && other.start < flight.end)
            {
                (other.damaged, flight.damaged) = (true, true);
            }
            self.flights.insert(self.flights.partition_point(|other| other.end <= flight.end), flight);
            start = flight.end;
        }
        start
    }

    /// When something next happens.
    pub fn next_event(&self) -> Option<Instant> {
        let stations = self.stations.iter().filter_map(|station| station.next_event(self.now));
        stations
            .chain(self.flights.front().map(|flight| flight.end))
            .chain(self.scripts.iter().map(|script| script.next))
            .min()
    }

    /// Whether any character is still on its way.
    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        !self.flights.is_empty()
    }

    /// Lets everything that is on its way arrive.
    pub fn run_out(&mut self) {
        while let Some(end) = self.flights.back().map(|flight| flight.end) {
            self.run_until(end);
        }
    }

    pub fn run_until(&mut self, until: Instant) {
        while let Some(next) = self.next_event().filter(|&next| next <= until) {
            self.now = self.now.max(next);
            self.step();
        }
        self.now = self.now.max(until);
    }

    fn step(&mut self) {
        let now = self.now;
        while let Some(due) = self.scripts.iter().position(|script| script.next <= now) {
            let script = self.scripts.remove(due);
            let end = self.launch(Source::Script, now, &script.chars);
            self.scripts
                .extend(script.every.map(|every| Script { next: (script.next + every).max(end), ..script }));
        }
        while let Some(flight) = self.flights.front().copied().filter(|flight| flight.end <= now) {
            self.flights.pop_front();
            self.land(flight);
        }
        self.stations.iter_mut().for_each(|station| station.tick(now));
    }

    fn land(&mut self, mut flight: Flight) {
        if flight.source == Source::Device
            && self.stations.iter().any(|station| station.drowns(flight.start))
            && !flight.damaged
        {
            return;
        }
        if let Some(log) = &mut self.log {
            log.push(flight);
        }
        if flight.damaged {
            flight.c = self.faults.garble(flight.c);
        }
        match self.faults.next_char(self.framing.nine_bits) {
            Some(CharFault::Drop) => return,
            Some(CharFault::Flip(bits)) => {
                flight.c = Char {
                    byte: flight.c.byte ^ bits.to_le_bytes()[0],
                    ninth: flight.c.ninth ^ (bits > 0xff),
                }
            }
            Some(CharFault::Stray(byte)) => self.deliver(Flight { c: Char::data(byte), ..flight }, false),
            None => {}
        }
        self.deliver(flight, true);
    }

    /// A glitch at a turnaround is seen by a port's receiver, not by the devices.
    fn deliver(&mut self, flight: Flight, to_devices: bool) {
        let char_time = self.char_time();
        for (index, station) in self.stations.iter_mut().enumerate() {
            if flight.source != Source::Station(index) || station.adapter.echo {
                station.receive(flight.c, flight.end, char_time);
            }
        }
        if let Source::Station(index) = flight.source
            && self.stations[index].adapter.swapped
        {
            // The devices make nothing of an inverted frame, and the idle line after it reads as nulls.
            if to_devices && !self.flights.iter().any(|other| other.source == flight.source) {
                self.launch(Source::Device, flight.end + char_time, &[Char::data(0); 3]);
            }
        } else if to_devices
            && flight.source != Source::Device
            && self.device_baud.is_none_or(|baud| baud == self.framing.baud)
        {
            let mut answers = Vec::new();
            self.model.hear(
                Heard { c: flight.c, start: flight.start, end: flight.end, baud: self.framing.baud },
                &mut answers,
            );
            self.answer(answers);
        }
    }

    /// The bursts are one device's answer, so a fault strikes them all.
    fn answer(&mut self, bursts: Vec<Burst>) {
        if bursts.is_empty() {
            return;
        }
        let delay = match self.faults.next_answer() {
            Some(AnswerFault::Silence) => return,
            Some(AnswerFault::Late(delay)) => delay,
            None => Duration::ZERO,
        };
        let mut free = if self.model.is_full_duplex() { self.devices_sending_until } else { self.now };
        for burst in bursts {
            free = self.launch(Source::Device, free.max(burst.start + delay), &burst.chars);
        }
        self.devices_sending_until = free;
    }
}
