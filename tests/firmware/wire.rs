//! What the emulator saw on the wire, in the processor's cycles.

use std::ops::Range;

use crate::board::Sketch;

const CYCLES_PER_MICROSECOND: u64 = 16;

type Span = Range<u64>;

pub struct Wire {
    sketch: Sketch,
    /// Characters, each from its start bit to the end of its stop bit.
    master: Vec<Span>,
    node: Vec<Span>,
    /// When the node's transmitter was on.
    pub enables: Vec<Span>,
}

fn micros(cycles: u64) -> f64 {
    cycles as f64 / CYCLES_PER_MICROSECOND as f64
}

impl Wire {
    pub fn read(log: &str, sketch: Sketch) -> Self {
        let spans = |what: &str| {
            let times = log.lines().filter_map(|line| line.strip_prefix(what)?.split_once(' '));
            times.map(|(start, end)| start.parse().unwrap()..end.parse().unwrap()).collect()
        };
        Self { sketch, master: spans("master "), node: spans("node "), enables: spans("enable ") }
    }

    fn sent_during(&self, enable: &Span) -> Vec<&Span> {
        self.node.iter().filter(|sent| enable.start <= sent.start && sent.end <= enable.end).collect()
    }

    /// The transmitter is on for all of the node's characters, and for none of the master's.
    pub fn check_driving(&self) {
        let bit = 1e6 / f64::from(self.sketch.baud);
        let character = bit * f64::from(self.sketch.data_bits + 2);
        let covered: usize = self.enables.iter().map(|enable| self.sent_during(enable).len()).sum();
        assert_eq!(covered, self.node.len(), "{:?} do not cover {:?}", self.enables, self.node);
        for sent in &self.node {
            let length = micros(sent.end - sent.start);
            assert!((length / character - 1.0).abs() < 0.01, "a character took {length} us");
        }
        for enable in &self.enables {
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
    pub fn check_replies(&self) {
        assert!(!self.enables.is_empty(), "the node never answered");
        let (mut on, mut begun, mut off) = (Vec::new(), Vec::new(), Vec::new());
        for enable in &self.enables {
            let request = self.master.iter().rfind(|heard| heard.end <= enable.start).unwrap();
            let sent = self.sent_during(enable);
            on.push(enable.start - request.end);
            begun.push(sent[0].start - request.end);
            off.push(enable.end - sent[sent.len() - 1].end);
        }
        let range =
            |cycles: &[u64]| micros(*cycles.iter().min().unwrap())..micros(*cycles.iter().max().unwrap());
        let (protocol, on, begun, off) = (self.sketch.protocol, range(&on), range(&begun), range(&off));
        println!(
            "{protocol}, in us: enable on after {on:.0?}, reply after {begun:.0?}, enable off after {off:.0?}"
        );

        // A real UART begins at the next tick of its baud clock, where simavr's begins at once.
        let latest = begun.end + 1e6 / f64::from(self.sketch.baud);
        assert!(latest <= self.sketch.reply_within.as_micros() as f64, "a reply may begin after {latest} us");
    }
}
