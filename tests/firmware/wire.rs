//! What the emulator saw on the wire, in the processor's cycles.

use std::ops::Range;

use crate::board::Firmware;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Processor {
    Atmega,
    Pic,
}

type Span = Range<u64>;

pub struct Wire {
    firmware: Firmware,
    processor: Processor,
    /// Characters, each from its start bit to the end of its stop bit.
    master: Vec<Span>,
    node: Vec<Span>,
    /// When the node's transmitter was on.
    pub enables: Vec<Span>,
    /// When a PIC's TX pin was an output.
    drives: Vec<Span>,
}

impl Wire {
    pub fn read(log: &str, firmware: Firmware, processor: Processor) -> Self {
        let spans = |what: &str| {
            let times = log.lines().filter_map(|line| line.strip_prefix(what)?.split_once(' '));
            times.map(|(start, end)| start.parse().unwrap()..end.parse().unwrap()).collect()
        };
        let [master, node, enables, drives] = ["master ", "node ", "enable ", "drive "].map(spans);
        Self { firmware, processor, master, node, enables, drives }
    }

    pub fn micros(&self, cycles: u64) -> f64 {
        match self.processor {
            Processor::Atmega => cycles as f64 / 16.0,
            Processor::Pic => cycles as f64,
        }
    }

    fn sent_during(&self, enable: &Span) -> Vec<&Span> {
        self.node.iter().filter(|sent| enable.start <= sent.start && sent.end <= enable.end).collect()
    }

    pub fn check_driving(&self) {
        self.check_transmitter(&self.enables);
        // On the three-wire bus, the TX pin itself is the transmitter.
        if self.processor == Processor::Pic {
            self.check_transmitter(&self.drives);
        }
    }

    /// The transmitter is on for all of the node's characters, and for none of the master's.
    fn check_transmitter(&self, enables: &[Span]) {
        let micros = |cycles| self.micros(cycles);
        let bit = 1e6 / f64::from(self.firmware.baud);
        let character = bit * f64::from(self.firmware.data_bits + 2);
        let covered: usize = enables.iter().map(|enable| self.sent_during(enable).len()).sum();
        assert_eq!(covered, self.node.len(), "{enables:?} do not cover {:?}", self.node);
        for sent in &self.node {
            let length = micros(sent.end - sent.start);
            assert!((length / character - 1.0).abs() < 0.01, "a character took {length} us");
        }
        for enable in enables {
            let clash = self.master.iter().find(|heard| heard.start < enable.end && enable.start < heard.end);
            assert_eq!(clash, None, "the node drove the wire during {enable:?}");
            let sent = self.sent_during(enable);
            let held = micros(enable.end - sent.last().expect("the node drove the wire for nothing").end);
            assert!(held < bit, "the transmitter stayed on for {held} us");
            for pair in sent.windows(2) {
                let pause = pair[1].start.checked_sub(pair[0].end).map(micros);
                assert!(pause.is_some_and(|pause| pause < bit.min(200.0)), "the node paused: {pair:?}");
            }
        }
    }

    /// For a run in which the node only answered. `--nocapture` shows the figures.
    /// Returns the shortest and the longest time until a reply began, in microseconds.
    pub fn check_replies(&self) -> Range<f64> {
        assert!(!self.enables.is_empty(), "the node never answered");
        let (mut on, mut begun, mut off) = (Vec::new(), Vec::new(), Vec::new());
        for enable in &self.enables {
            let request = self.master.iter().rfind(|heard| heard.end <= enable.start).unwrap();
            let sent = self.sent_during(enable);
            on.push(enable.start - request.end);
            begun.push(sent[0].start - request.end);
            off.push(enable.end - sent[sent.len() - 1].end);
        }
        let micros = |cycles| self.micros(cycles);
        let range =
            |cycles: &[u64]| micros(*cycles.iter().min().unwrap())..micros(*cycles.iter().max().unwrap());
        let (name, on, begun, off) = (self.firmware.name, range(&on), range(&begun), range(&off));
        println!(
            "{name}, in us: enable on after {on:.0?}, reply after {begun:.0?}, enable off after {off:.0?}"
        );

        // A real UART begins at the next tick of its baud clock. So does gpsim's, but simavr's begins at once.
        let latest = match self.processor {
            Processor::Atmega => begun.end + 1e6 / f64::from(self.firmware.baud),
            Processor::Pic => begun.end,
        };
        assert!(
            latest <= self.firmware.reply_within.as_micros() as f64,
            "a reply may begin after {latest} us"
        );
        begun
    }
}
