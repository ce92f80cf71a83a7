//! Finding frames in a stream that may start anywhere and hold anything.
//!
//! An eight-bit check passes by chance at one place in 256. That hardly matters where a frame is due, as after
//! another frame or a silence: the scanner is then "in step". Anywhere else it looks ahead before it believes a check.

use std::collections::VecDeque;

use jiff::Timestamp;

use super::{Decoder, Frame, IDLE, Meaning};
use crate::line::{Char, Framing};
use crate::link::{Record, Way};

/// What the characters at the head of the stream are.
pub(crate) enum Parse {
    /// A frame of this many characters.
    Frame(usize, Meaning),
    /// A frame so weakly checked that, out of step, it counts only if a sound frame, or one of the same
    /// device, follows it.
    Plausible(usize, Meaning),
    /// There are too few characters to tell. A grammar must not answer this once it has a frame of the
    /// greatest length.
    Unfinished,
    /// No frame starts here.
    Junk,
}

pub(crate) trait Grammar: Send {
    /// Whether one frame holds characters of both parties.
    const SPANS_TURNAROUNDS: bool = false;

    /// Parses the start of `chars`. `ended` says that no more characters will follow.
    fn parse(&self, chars: &[Char], ended: bool) -> Parse;

    /// What may be wrong with a run of characters in which no frame starts. `in_step` says that a frame was due at
    /// its start.
    fn explain(&self, junk: &[Char], in_step: bool) -> Meaning;

    /// Takes note of each frame and each run of junk, in order, for the meaning of those that follow.
    fn note(&mut self, frame: &Frame);
}

/// Where a character came from.
#[derive(Clone, Copy)]
struct Origin {
    time: Timestamp,
    way: Way,
    /// Whether it is the first of something that we sent, where a frame is always due.
    opens_sending: bool,
}

/// The scanner cannot decide until more characters have come.
struct NeedsMore;

pub(crate) struct Scanner<G> {
    grammar: G,
    framing: Framing,
    /// The characters not yet emitted. No frame starts in the first `junk` of them.
    chars: Vec<Char>,
    origins: VecDeque<Origin>,
    junk: usize,
    /// Whether a frame was due at the first of `chars`.
    in_step: bool,
    has_emitted: bool,
    busy_until: Timestamp,
}

impl<G: Grammar> Scanner<G> {
    const JUNK_PER_LINE: usize = 32;
    /// How many frames are read ahead, to choose between two that overlap.
    const LOOK_AHEAD: u32 = 3;

    pub fn new(grammar: G, framing: Framing) -> Self {
        Self {
            grammar,
            framing,
            chars: Vec::new(),
            origins: VecDeque::new(),
            junk: 0,
            in_step: true,
            has_emitted: false,
            busy_until: Timestamp::MIN,
        }
    }

    fn scan(&mut self, ended: bool, frames: &mut Vec<Frame>) -> Result<(), NeedsMore> {
        while self.junk < self.chars.len() {
            if self.frame_starts_after_junk(ended)? {
                // The junk can change what the frame means, so the frame is parsed again after it.
                self.emit_junk(frames);
                if let Parse::Frame(length, meaning) | Parse::Plausible(length, meaning) =
                    self.grammar.parse(&self.chars, ended)
                {
                    self.emit(length, meaning, frames);
                    self.in_step = true;
                    continue;
                }
            }
            self.junk += 1;
            if self.junk == Self::JUNK_PER_LINE {
                self.emit_junk(frames);
            }
        }
        Ok(())
    }

    /// Parses from `place`. The answer is never `Unfinished`.
    fn parse_at(&self, place: usize, ended: bool) -> Result<Parse, NeedsMore> {
        let rest = &self.chars[place..];
        match if rest.is_empty() { Parse::Unfinished } else { self.grammar.parse(rest, ended) } {
            Parse::Unfinished if ended => Ok(Parse::Junk),
            Parse::Unfinished => Err(NeedsMore),
            parsed => Ok(parsed),
        }
    }

    /// A floating line makes stray characters between frames, which therefore do not put the scanner out of step.
    fn is_in_step_after_junk(&self) -> bool {
        self.in_step && Char::could_all_be_glitches(&self.chars[..self.junk])
    }

    fn frame_starts_after_junk(&self, ended: bool) -> Result<bool, NeedsMore> {
        let start = self.junk;
        let is_due = self.origins[start].opens_sending || self.is_in_step_after_junk();
        Ok(match self.parse_at(start, ended)? {
            Parse::Unfinished | Parse::Junk => false,
            _ if is_due => true,
            Parse::Plausible(length, meaning)
                if !self.is_confirmed_at(start + length, &meaning, ended)? =>
            {
                false
            }
            Parse::Frame(length, meaning) | Parse::Plausible(length, meaning) => {
                !self.hides_a_better_frame(start, length, &meaning, ended)?
            }
        })
    }

    /// Whether what stands at `place` shows that a frame ends there.
    fn is_confirmed_at(&self, place: usize, meaning: &Meaning, ended: bool) -> Result<bool, NeedsMore> {
        Ok(match self.parse_at(place, ended)? {
            Parse::Frame(_, next) | Parse::Plausible(_, next) => {
                let device = |meaning: &Meaning| meaning.topic.as_ref().map(|topic| topic.device);
                next.topic.is_some() && (next.sound || device(&next) == device(meaning))
            }
            // Each burst of junk has an end too, so only the end of the first one counts.
            Parse::Unfinished | Parse::Junk => place == self.chars.len() && !self.has_emitted,
        })
    }

    /// Whether another sound frame starts inside this one, and explains what follows better.
    fn hides_a_better_frame(
        &self,
        start: usize,
        length: usize,
        meaning: &Meaning,
        ended: bool,
    ) -> Result<bool, NeedsMore> {
        for inside in start + 1..start + length {
            if let Parse::Frame(_, rival) | Parse::Plausible(_, rival) = self.parse_at(inside, ended)?
                && rival.sound
                && rival != *meaning
                && self.support(inside, ended)? > self.support(start, ended)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A score for the unbroken run of frames that starts at `place`.
    fn support(&self, mut place: usize, ended: bool) -> Result<u32, NeedsMore> {
        const SOUND: u32 = 2;
        const DOUBTFUL: u32 = 1;
        let mut score = 0;
        for _ in 0..Self::LOOK_AHEAD {
            let (length, worth) = match self.parse_at(place, ended)? {
                Parse::Frame(length, meaning) if meaning.sound => (length, SOUND),
                Parse::Frame(length, _) | Parse::Plausible(length, _) => (length, DOUBTFUL),
                _ if place == self.chars.len() => (0, DOUBTFUL),
                Parse::Unfinished | Parse::Junk => break,
            };
            place += length;
            score += worth;
        }
        Ok(score)
    }

    fn emit_junk(&mut self, frames: &mut Vec<Frame>) {
        if self.junk > 0 {
            let was_due = self.in_step || self.origins[0].opens_sending;
            let meaning = self.grammar.explain(&self.chars[..self.junk], was_due);
            self.in_step = self.is_in_step_after_junk();
            let length = std::mem::take(&mut self.junk);
            self.emit(length, meaning, frames);
        }
    }

    fn emit(&mut self, length: usize, meaning: Meaning, frames: &mut Vec<Frame>) {
        let chars = self.chars.drain(..length).collect();
        if let Some(Origin { time, way, .. }) = self.origins.drain(..length).next() {
            let frame = Frame { time, way, chars, meaning };
            self.grammar.note(&frame);
            frames.push(frame);
            self.has_emitted = true;
        }
    }
}

impl<G: Grammar> Decoder for Scanner<G> {
    fn feed(&mut self, record: &Record, frames: &mut Vec<Frame>) {
        let Record { time, way, ref chars } = *record;
        if !matches!(way, Way::Sent | Way::Received) {
            return;
        }
        let turned = self.origins.back().is_some_and(|last| last.way != way || last.way == Way::Sent);
        if time > self.busy_until || (turned && !G::SPANS_TURNAROUNDS) {
            self.finish(frames);
        }
        let lasts = self.framing.time_of(chars.len()) + IDLE;
        self.busy_until = time.checked_add(lasts).unwrap_or(Timestamp::MAX);
        self.chars.extend(chars);
        let origin = |place| Origin { time, way, opens_sending: way == Way::Sent && place == 0 };
        self.origins.extend((0..chars.len()).map(origin));
        // What is undecided stays for the next record.
        let _ = self.scan(false, frames);
    }

    fn finish(&mut self, frames: &mut Vec<Frame>) {
        let _ = self.scan(true, frames);
        self.emit_junk(frames);
        self.in_step |= self.has_emitted;
    }

    fn begin_anywhere(&mut self) {
        self.in_step = false;
    }
}
