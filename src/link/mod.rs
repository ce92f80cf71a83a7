//! The transaction layer: wait for quiet, send, take off the echo, and collect until a deadline.
//!
//! A [`Link`] never repeats anything. Only a protocol knows what is safe to repeat.

mod echo;
mod options;
mod silence;
mod speaker;
mod tap;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

use self::echo::{EchoFilter, Sorted};
pub use self::options::{Echo, Options};
pub(crate) use self::speaker::Speaker;
use self::tap::Recorder;
pub(crate) use self::tap::{Record, Tap, Way};
pub(crate) use crate::line::share::{Identity, NoteStore, Notes, Origin, Topic};
use crate::line::{Baud, Char, Framing, Instant, Line, Settings, Stop, Tty, drain};
use crate::{Error, ErrorKind, Result};

/// A 16550 tells nobody of its input until it has this many characters, or a pause.
pub(crate) const FIFO_TRIGGER: usize = 8;
/// A USB bridge holds a part-filled packet for up to 16 ms; the rest is for the scheduler.
const HOST_LAG: Duration = Duration::from_millis(16 + 10);
/// Devices answer within a millisecond, so a later release may have cost us the answer.
pub(crate) const LATE_RELEASE: Duration = Duration::from_micros(500);
/// How long a bus may stay noisy before we give up waiting for quiet.
const BABBLE_LIMIT: Duration = Duration::from_secs(1);

/// A [`Line`] with the timing and echo handling that every protocol needs.
pub struct Link {
    line: Box<dyn Line>,
    options: Options,
    echo: EchoFilter,
    inbox: VecDeque<Char>,
    /// When the last character in either direction ended, as far as we know.
    last_activity: Instant,
    /// When somebody else was last heard, or else when the link was made.
    last_heard: Instant,
    sent_until: Instant,
    release_delay: Option<Duration>,
    retried: u64,
    recorder: Recorder,
    store: NoteStore,
    stop: Stop,
}

impl Link {
    /// A link over any line.
    pub fn new(line: impl Line + 'static, options: Options) -> Self {
        Self {
            echo: EchoFilter::new(options.echo),
            inbox: VecDeque::new(),
            last_activity: line.now(),
            last_heard: line.now(),
            sent_until: line.now(),
            release_delay: None,
            retried: 0,
            recorder: Recorder::default(),
            store: NoteStore::None,
            stop: Stop::default(),
            line: Box::new(line),
            options,
        }
    }

    /// Opens a serial port. Masters over such a link share what they know of the bus, such as an ISR
    /// unit's phase, with other processes.
    pub fn open(path: impl AsRef<Path>, settings: &Settings, options: Options) -> Result<Self> {
        let tty = Tty::open(path, settings)?;
        let store = NoteStore::Runtime(tty.turn().identity.clone());
        Ok(Self::new(tty, options).keeping_notes(store).stopped_by(&settings.stop))
    }

    pub(crate) fn keeping_notes(self, store: NoteStore) -> Self {
        Self { store, ..self }
    }

    pub(crate) fn stopped_by(self, stop: &Stop) -> Self {
        Self { stop: stop.clone(), ..self }
    }

    /// Shares nothing with other processes on the port.
    pub(crate) fn anonymous(self) -> Self {
        self.keeping_notes(NoteStore::None)
    }

    pub(crate) fn tapped(self, tap: Box<dyn Tap>) -> Self {
        Self { recorder: Recorder::new(tap), ..self }
    }

    /// How other processes know this port, if any can reach it.
    pub(crate) fn identity(&self) -> Option<&Identity> {
        if let NoteStore::Runtime(identity) = &self.store { Some(identity) } else { None }
    }

    pub(crate) fn note_store(&self) -> &NoteStore {
        &self.store
    }

    /// What earlier processes on this port left about `topic`.
    pub(crate) fn notes(&self, topic: Topic) -> Result<Notes> {
        self.store.open(topic)
    }

    /// For notes that the work can go on without.
    pub(crate) fn optional_notes(&self, topic: Topic) -> Notes {
        self.notes(topic).inspect_err(|error| log::warn!("{error}")).unwrap_or_else(|_| Notes::lost())
    }

    /// Records who talks on this port now. Returns whether the last to do so was somebody else.
    pub(crate) fn note_speaker(&self, speaker: Speaker) -> bool {
        // Only ISR asks, so on a port that has never carried it there is nothing to record.
        let matters = speaker == Speaker::Isr || self.store.has(Topic::Speaker);
        matters && self.notes(Topic::Speaker).is_ok_and(|notes| speaker.succeed(notes))
    }

    /// How many attempts beyond the first the masters over this link have made. Asking a device what
    /// became of a request counts as one.
    pub fn retried(&self) -> u64 {
        self.retried
    }

    /// Takes note that a master is about to try again, because of `cause`.
    pub(crate) fn note_retry(&mut self, cause: impl Display) {
        log::info!("{cause}; trying again");
        self.retried += 1;
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// Returns what was set before.
    pub(crate) fn set_retries(&mut self, retries: Option<u32>) -> Option<u32> {
        std::mem::replace(&mut self.options.retries, retries)
    }

    pub(crate) fn stop(&self) -> &Stop {
        &self.stop
    }

    pub(crate) fn now(&self) -> Instant {
        self.line.now()
    }

    pub(crate) fn framing(&self) -> Framing {
        self.line.framing()
    }

    pub(crate) fn time_of(&self, chars: usize) -> Duration {
        self.framing().time_of(chars)
    }

    pub(crate) fn last_activity(&self) -> Instant {
        self.last_activity
    }

    /// How long nothing but our own echo has arrived.
    pub(crate) fn time_unheard(&self) -> Duration {
        self.now() - self.last_heard
    }

    /// How long after the last stop bit the transmitter went off, if switching it is our job.
    pub(crate) fn release_delay(&self) -> Option<Duration> {
        self.release_delay
    }

    /// How long a character may take from the wire to us: a 16550's pause, then the host's lag.
    pub(crate) fn delivery_lag(&self) -> Duration {
        self.time_of(44) / 10 + HOST_LAG + self.line.network_lag().unwrap_or_default()
    }

    /// Whether the port is behind a network, which may deliver what we sent long after a timeout.
    pub(crate) fn is_remote(&self) -> bool {
        self.line.network_lag().is_some()
    }

    /// How late an answer may be, where the protocol allows the device `allowance`.
    pub(crate) fn patience(&self, allowance: Duration) -> Duration {
        self.options.timeout.unwrap_or(allowance + self.delivery_lag())
    }

    /// When an answer of `chars` characters to the last frame must be here.
    pub(crate) fn answer_deadline(&self, allowance: Duration, chars: usize) -> Instant {
        self.sent_until + self.patience(allowance) + self.time_of(chars)
    }

    /// Sends one frame under one assertion of the transmitter.
    pub(crate) fn send(&mut self, chars: &[Char]) -> Result<()> {
        self.give_up_on_echo();
        let started = self.now();
        let switched = self.line.set_transmitter(true)?;
        let ended = self.transmit(chars, switched);
        let released = if switched { self.line.set_transmitter(false) } else { Ok(false) };
        let now = self.line.released_at().unwrap_or_else(|| self.now());
        self.recorder.note(started, Way::Sent, chars);
        self.sent_until = ended?;
        self.last_activity = self.sent_until;
        self.release_delay = released?.then(|| now - self.sent_until);
        self.echo.expect(chars);
        Ok(())
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.send(&Char::from_bytes(bytes))
    }

    fn transmit(&mut self, chars: &[Char], switched: bool) -> Result<Instant> {
        if !switched {
            return self.line.write(chars);
        }
        self.line.sleep_until(self.now() + self.options.rts_lead)?;
        let due = self.line.write(chars)?;
        let ended = drain::until_sent(&mut *self.line, due)?;
        self.line.sleep_until(ended + self.options.rts_hold)?;
        Ok(ended)
    }

    /// The next character that is not our own echo, or `None` at the deadline.
    pub(crate) fn receive(&mut self, deadline: Instant) -> Result<Option<Char>> {
        while self.inbox.is_empty() {
            if !self.fill(deadline)? {
                let cut_short = self.echo.fault_at_deadline();
                self.give_up_on_echo();
                self.recorder.flush();
                cut_short?;
                break;
            }
        }
        Ok(self.inbox.pop_front())
    }

    pub(crate) fn receive_byte(&mut self, deadline: Instant) -> Result<Option<u8>> {
        Ok(self.receive(deadline)?.map(|c| c.byte))
    }

    /// What else has arrived with the last character received.
    pub(crate) fn take_arrived(&mut self) -> Vec<Char> {
        self.inbox.drain(..).collect()
    }

    /// Waits for the last frame's echo, unless the port is known to have none.
    pub(crate) fn check_echo(&mut self) -> Result<()> {
        let deadline = self.answer_deadline(Duration::ZERO, 0);
        while self.echo.is_awaited() && self.fill(deadline)? {}
        self.echo.fault_at_deadline()
    }

    /// Returns `false` if the deadline came first.
    fn fill(&mut self, deadline: Instant) -> Result<bool> {
        let mut arrived = Vec::new();
        self.line.read(&mut arrived, deadline)?;
        let mut sorted = Sorted::default();
        let verdict = self.echo.sort(&arrived, &mut sorted);
        // An answer proves that our own frame is over, whatever we had computed.
        if !sorted.received.is_empty() {
            self.last_heard = self.now();
            self.last_activity = self.last_heard;
        }
        self.accept(sorted);
        verdict.map(|()| !arrived.is_empty())
    }

    fn give_up_on_echo(&mut self) {
        let held = self.echo.give_up();
        self.accept(held);
    }

    fn accept(&mut self, sorted: Sorted) {
        let now = self.now();
        self.recorder.note(now, Way::Echo, &sorted.echo);
        self.recorder.note(now, Way::Received, &sorted.received);
        self.inbox.extend(sorted.received);
    }

    /// Throws input away until nothing has been heard for `gap`.
    pub(crate) fn wait_for_quiet(&mut self, gap: Duration) -> Result<()> {
        let give_up = self.now().max(self.last_activity) + gap + BABBLE_LIMIT;
        loop {
            self.inbox.clear();
            match self.fill(self.last_activity + gap) {
                Ok(false) => return Ok(()),
                Err(error) if !error.is_wire_fault() => return Err(error),
                _ if self.now() > give_up => {
                    return Err(Error::new(ErrorKind::Collision, "the bus never goes quiet")
                        .with_hint("look for a second master, a babbling device or missing bias resistors"));
                }
                _ => {}
            }
        }
    }

    /// Throws away what has arrived so far.
    pub(crate) fn drop_input(&mut self) -> Result<()> {
        self.last_activity = self.last_activity.min(self.now());
        self.wait_for_quiet(Duration::ZERO)
    }

    /// Whatever arrives until `deadline` or until `enough` says so, with no complaint about the echo.
    /// Only the last few characters are kept.
    pub(crate) fn gather(&mut self, deadline: Instant, enough: impl Fn(&[u8]) -> bool) -> Result<Vec<u8>> {
        const KEEP: usize = 64;
        let mut heard = Vec::new();
        while !enough(&heard) && self.now() <= deadline + HOST_LAG {
            match self.receive_byte(deadline) {
                Ok(Some(byte)) => heard.push(byte),
                Ok(None) => break,
                Err(error) if error.is_wire_fault() => {}
                Err(error) => return Err(error),
            }
            heard.drain(..heard.len().saturating_sub(KEEP));
        }
        Ok(heard)
    }

    /// Lets the rest of a bad answer pass. If it was really our own echo, damaged, the error says so.
    pub(crate) fn garbled(&mut self, error: Error) -> Error {
        if !error.is_wire_fault() {
            return error;
        }
        let waited = self.wait_for_quiet(self.time_of(FIFO_TRIGGER) + self.delivery_lag());
        let collision = self.echo.damaged_echo();
        self.echo.forget();
        self.with_late_release(waited.err().or(collision).unwrap_or(error))
    }

    /// Whether the port hears itself, if we know.
    pub(crate) fn echoes(&self) -> Option<bool> {
        self.echo.present()
    }

    /// Takes note of a good answer: if no echo came before it, the port has none.
    pub(crate) fn answered(&mut self) {
        self.echo.answered();
    }

    pub(crate) fn forget_echo(&mut self) {
        self.echo.forget();
    }

    /// For a link that has no echo, or whose protocol ignores it.
    pub(crate) fn ignore_echo(&mut self) {
        self.echo = EchoFilter::new(Echo::Off);
    }

    /// Lets time pass, leaving input unread.
    pub(crate) fn sleep_until(&mut self, deadline: Instant) -> Result<()> {
        self.recorder.flush();
        self.line.sleep_until(deadline)
    }

    /// Lets `time` pass after the last frame.
    pub(crate) fn pause(&mut self, time: Duration) -> Result<()> {
        self.sleep_until(self.sent_until.max(self.now()) + time)
    }

    pub(crate) fn flush_tap(&mut self) {
        self.recorder.flush();
    }

    pub(crate) fn send_break(&mut self, length: Duration) -> Result<()> {
        let at = self.now();
        if self.line.send_break(length)? {
            self.recorder.note_break(at);
        }
        Ok(())
    }

    pub(crate) fn set_baud(&mut self, baud: Baud) -> Result<()> {
        self.line.set_baud(baud)
    }

    /// Tells the port that an adapter which lives on RTS and DTR has answered.
    pub(crate) fn keep_powered(&mut self) {
        self.line.keep_powered();
    }

    pub(crate) fn check_port(&mut self) -> Result<()> {
        self.line.check()
    }

    pub(crate) fn expect_frames(&mut self) -> Result<()> {
        self.line.expect_frames()
    }
}

/// A protocol's master, as what keeps it connected sees it.
pub(crate) trait OverLink {
    fn link(&mut self) -> &mut Link;
}

impl OverLink for Link {
    fn link(&mut self) -> &mut Link {
        self
    }
}
