//! Measures each frame of a recording against its protocol's rules of timing. All times are counted in samples.
//!
//! An edge is known only to within a sample, so each measurement carries its error, and a rule counts as broken only
//! if it is broken by more than that.

use std::collections::VecDeque;
use std::time::Duration;

use super::uart::{Received, Signal};
use crate::line::Char;
use crate::text::counted;
use crate::traffic::timing::{Measurement, Part, Party, Quantity, Wait};
use crate::traffic::{Frame, Meaning};

/// A receiver allows about 5% between its speed and the sender's, and each side may use half of that.
const SPEED_TOLERANCE_PERCENT: f64 = 2.5;
/// A node may switch its transmitter on during the last stop bit of a request. So an enable belongs to characters
/// only if it is on for more than this many bits of them.
const OWNING_BITS: f64 = 1.5;
/// A channel that switches more often than this between two frames is no transmit enable.
const MOST_ENABLES: usize = 16_384;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sender {
    Known(Party),
    OfJunk,
}

/// A time for which the transmitter was on.
#[derive(Clone, Copy)]
struct Enabled {
    /// `None` if it was on when the recording began.
    on: Option<f64>,
    off: Option<f64>,
    /// Who sent the first characters under it.
    owner: Option<Sender>,
}

/// The characters of one part of a frame, as they were on the wire.
#[derive(Clone, Copy)]
struct Burst {
    start: f64,
    end: f64,
    /// How long each character took, and how far that may be from the truth.
    char_time: f64,
    char_time_error: f64,
    /// The length of a bit, and how far that may be from the truth. `None` if no character has edges that show it.
    bit_time: Option<(f64, f64)>,
}

pub(super) struct Measurer {
    signal: Signal,
    rate: f64,
    /// The characters of the frames that are not measured yet.
    chars: VecDeque<Received>,
    /// The latest frame. It waits for the next, because its transmitter is released after its end.
    held: Option<Frame>,
    enables: VecDeque<Enabled>,
    /// The last burst that an answer could follow.
    last_burst: Option<Burst>,
    /// The last characters of any kind.
    quiet_since: Option<Burst>,
}

impl Measurer {
    pub fn new(signal: Signal, rate: f64) -> Self {
        Self {
            signal,
            rate,
            chars: VecDeque::new(),
            held: None,
            enables: VecDeque::new(),
            last_burst: None,
            quiet_since: None,
        }
    }

    pub fn note_char(&mut self, char: Received) {
        self.chars.push_back(char);
    }

    pub fn note_enable(&mut self, time: Option<f64>) {
        if self.enables.len() == MOST_ENABLES {
            self.enables.pop_front();
        }
        self.enables.push_back(Enabled { on: time, off: None, owner: None });
    }

    pub fn note_release(&mut self, time: f64) {
        if let Some(enabled) = self.enables.back_mut() {
            enabled.off = Some(time);
        }
    }

    /// Takes the decoder's next frame, or `None` at the end, and returns the frame before it, measured. `now` is how far
    /// the recording has been read.
    pub fn next(&mut self, next: Option<Frame>, now: f64) -> Option<Frame> {
        let next_party = next.as_ref().and_then(|next| next.meaning.parts.first()).map(|part| part.party);
        let mut frame = std::mem::replace(&mut self.held, next)?;
        let chars: Vec<Received> = self.chars.drain(..frame.chars.len().min(self.chars.len())).collect();
        let parts: Vec<&Part> = frame.meaning.parts.iter().filter(|part| part.start < chars.len()).collect();
        for (place, part) in parts.iter().enumerate() {
            let next_part = parts.get(place + 1);
            let own = &chars[part.start..next_part.map_or(chars.len(), |next| next.start)];
            let following = match next_part {
                Some(next) => Some((chars[next.start].start, Some(next.party))),
                None => self.chars.front().map(|char| (char.start, next_party)),
            };
            let other_party_starts = following
                .filter(|&(_, party)| party.is_some_and(|party| party != part.party))
                .map(|(start, _)| start);
            let burst = self.burst(own);
            let mut measurements = self.measure_characters(part, own, burst);
            let other_party_after = other_party_starts.map(|start| self.micros(start - burst.end));
            let latest = other_party_after.into_iter().chain(part.release_within.map(limit)).reduce(f64::min);
            // A party that goes on sending need not release in between.
            let is_asked_for = |measured: &Measurement| {
                measured.quantity != Quantity::EnableRelease
                    || latest.is_some()
                    || measured.broken_limit.is_some()
            };
            measurements.extend(
                self.measure_enable(Sender::Known(part.party), burst, latest, now)
                    .into_iter()
                    .filter(is_asked_for),
            );
            measurements
                .into_iter()
                .for_each(|measured| measured.keep_if_worst(&mut frame.meaning.measurements));
            (self.last_burst, self.quiet_since) = (Some(burst), Some(burst));
        }
        if parts.is_empty() && !chars.is_empty() {
            self.measure_junk(&chars, now)
                .into_iter()
                .for_each(|measured| measured.keep_if_worst(&mut frame.meaning.measurements));
            self.quiet_since = Some(self.burst(&chars));
            // A stray character between a request and its answer is no new request.
            if !Char::could_all_be_glitches(&frame.chars) {
                self.last_burst = self.quiet_since;
            }
        }
        note_framing_errors(&chars, &mut frame.meaning);
        Some(frame)
    }

    fn micros(&self, samples: f64) -> f64 {
        samples * 1e6 / self.rate
    }

    /// `samples` between two edges, where `extra_error` comes on top of a sample's.
    fn time(&self, quantity: Quantity, samples: f64, extra_error: f64) -> Measurement {
        Measurement::new(quantity, self.micros(samples), self.micros(1.0 + extra_error))
    }

    /// A stop bit ends with no edge, so the end of a character is worked out from the sender's own speed.
    fn burst(&self, chars: &[Received]) -> Burst {
        let measured = || chars.iter().map(|char| char.measured).filter(|&(bits, _)| bits > 0);
        let bits = f64::from(measured().map(|(bits, _)| bits).sum::<u32>());
        let bit_time = (bits > 0.0).then(|| {
            (measured().map(|(_, time)| time).sum::<f64>() / bits, measured().count() as f64 / bits)
        });
        let nominal = self.signal.samples_per_bit;
        let (bit, error) =
            bit_time.filter(|(time, error)| (time - nominal).abs() > *error).unwrap_or((nominal, 0.0));
        let char_time = self.signal.bits() * bit;
        Burst {
            start: chars[0].start,
            end: chars[chars.len() - 1].start + char_time,
            char_time,
            char_time_error: self.signal.bits() * error,
            bit_time,
        }
    }

    fn measure_characters(&self, part: &Part, chars: &[Received], burst: Burst) -> Vec<Measurement> {
        let since = |quantity, earlier: Burst| {
            self.time(quantity, burst.start - earlier.end, earlier.char_time_error)
        };
        let wait = match part.before {
            Wait::Any => None,
            Wait::Quiet(least) => {
                self.quiet_since.map(|earlier| since(Quantity::Quiet, earlier).at_least(limit(least)))
            }
            Wait::Answer(most) => {
                self.last_burst.map(|earlier| since(Quantity::Delay, earlier).at_most(limit(most)))
            }
        };
        let longest_step = chars.windows(2).map(|pair| pair[1].start - pair[0].start).reduce(f64::max);
        let pause = longest_step.map(|step| {
            self.time(Quantity::Pause, (step - burst.char_time).max(0.0), burst.char_time_error)
                .at_most(part.longest_pause.map(limit))
        });
        let speed = burst.bit_time.map(|(time, error)| {
            let quantity =
                if part.party == Party::Master { Quantity::MasterSpeed } else { Quantity::DeviceSpeed };
            Measurement::new(
                quantity,
                100.0 * (self.signal.samples_per_bit / time - 1.0),
                100.0 * error / time,
            )
            .at_most(SPEED_TOLERANCE_PERCENT)
            .at_least(-SPEED_TOLERANCE_PERCENT)
        });
        [wait, pause, speed].into_iter().flatten().collect()
    }

    /// An enable that is late or early is a common cause of junk. Who sent which of its characters is not known, so
    /// each run of them with no pause is measured by itself.
    fn measure_junk(&mut self, chars: &[Received], now: f64) -> Vec<Measurement> {
        let unbroken = (self.signal.bits() + 0.5) * self.signal.samples_per_bit;
        let runs: Vec<&[Received]> = chars.chunk_by(|one, next| next.start - one.start < unbroken).collect();
        let next_starts = runs[1..]
            .iter()
            .map(|run| run[0].start)
            .chain([self.chars.front().map_or(now, |next| next.start)]);
        let mut measurements = Vec::new();
        for (run, next_start) in runs.iter().zip(Vec::from_iter(next_starts)) {
            let burst = self.burst(run);
            let pause = self.micros(next_start - burst.end);
            let found = self.measure_enable(Sender::OfJunk, burst, None, now);
            measurements.extend(
                found.into_iter().filter(|measured| {
                    measured.quantity != Quantity::EnableRelease || measured.value < pause
                }),
            );
        }
        measurements
    }

    /// Measures the enable under which `burst` was sent, which must be released within `latest` microseconds. There is
    /// none if the enable is another party's.
    fn measure_enable(
        &mut self,
        sender: Sender,
        burst: Burst,
        latest: Option<f64>,
        now: f64,
    ) -> Vec<Measurement> {
        let bit = self.signal.samples_per_bit;
        while self.enables.front().is_some_and(|enabled| enabled.off.is_some_and(|off| off < burst.start)) {
            self.enables.pop_front();
        }
        let covers = |enabled: &&mut Enabled| {
            let overlap =
                enabled.off.unwrap_or(now).min(burst.end) - enabled.on.unwrap_or(0.0).max(burst.start);
            overlap > OWNING_BITS * bit && enabled.owner.is_none_or(|owner| owner == sender)
        };
        let Some(enabled) = self.enables.iter_mut().find(covers) else { return Vec::new() };
        let is_first_under_it = enabled.owner.replace(sender).is_none();
        let Enabled { on, off, .. } = *enabled;
        let lead = on
            .filter(|_| is_first_under_it)
            .map(|on| self.time(Quantity::EnableLead, burst.start - on, 0.0).at_least(0.0));

        // A receiver samples the stop bit in its middle, so the transmitter is needed until then.
        let release = self
            .time(Quantity::EnableRelease, off.unwrap_or(now) - burst.end, burst.char_time_error)
            .at_most(latest);
        let release = match off {
            Some(_) => Some(release.at_least(-self.micros(bit / 2.0))),
            // The transmitter is still on, so the true time is longer yet.
            None => release.broken_limit.map(|_| release),
        };
        lead.into_iter().chain(release).collect()
    }
}

fn limit(time: Duration) -> f64 {
    time.as_micros() as f64
}

fn note_framing_errors(chars: &[Received], meaning: &mut Meaning) {
    let count = chars.iter().filter(|char| !char.has_stop_bit).count();
    if count > 0 {
        meaning.sound = false;
        meaning.summary += &format!(", {}", counted(count, "framing error"));
        meaning.fields.push(("framing_errors", count.into()));
    }
}
