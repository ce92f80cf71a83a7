//! The search itself: listens first, and then probes with one setting after another.

use std::time::Duration;

use super::probe::{Answer, Probe};
use super::trial;
use super::trial::{Choices, Trial};
use super::verdict::{CountingTap, Heard, Symptom};
use crate::checks::other_master::refuse_another_master;
use crate::line::{Direction, Instant, Stop};
use crate::link::{Echo, Link};
use crate::protocol::Dialect;
use crate::session::Port;
use crate::{Error, ErrorKind, Result};

/// No device is probed after this time. The last probe and closing the port then fit in the rest of a minute.
const BUDGET: Duration = Duration::from_secs(48);
const LONGEST_TIMEOUT: Duration = Duration::from_secs(1);
/// A setting is given up once this many addresses have answered with garbage.
const MOST_GARBLED: u32 = 3;
/// Fewer stray characters than this do not make a line noisy.
const NOISY: usize = 4;

/// What the search is about to do, for the progress display.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    Listening(Trial),
    Trying(Trial),
    /// The port refuses this setting.
    Skipping(Trial, &'a Error),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    pub options: Trial,
    pub device: u8,
    pub has_another_crc_table: bool,
    /// Whether characters came while we sent nothing.
    pub line_is_noisy: bool,
    /// False on a serial server that keeps its own speed, whatever ours is.
    pub speed_was_tried: bool,
    /// Whether these are the user's own options, with which the device did not answer at first.
    pub was_silent_at_first: bool,
}

/// Returns the first setting with which one of `devices` answers. Otherwise the error says what was seen.
pub(crate) fn diagnose<M: Probe>(
    port: &Port,
    dialect: &Dialect,
    devices: &[M::Address],
    progress: &mut dyn FnMut(Step),
) -> Result<Found> {
    let choices = Choices::of(port, M::USUAL_SPEEDS)?;
    let mut search = Search::new(port, dialect, &choices, progress);
    let outcome = search.run::<M>(devices);
    let working = outcome.as_ref().ok().and_then(|found| found.options.direction);
    search.leave_idle(working.unwrap_or(choices.directions[0]));
    outcome.map(|found| Found { options: search.as_options(found.options), ..found })
}

struct Search<'a> {
    port: &'a Port,
    dialect: &'a Dialect,
    choices: &'a Choices,
    progress: &'a mut dyn FnMut(Step),
    /// This is on the real clock, so a simulated bus has time for every setting.
    deadline: Instant,
    /// The direction that the port was last opened with.
    last_direction: Option<Direction>,
    /// The most informative symptom so far, and the setting with which it first appeared.
    best: Option<(Symptom, Trial)>,
    /// The master's latest error about a bad answer.
    last_bad_answer: Option<Error>,
    /// The port's own hints about silence, taken with the user's settings.
    causes_of_silence: Vec<String>,
}

impl<'a> Search<'a> {
    fn new(
        port: &'a Port,
        dialect: &'a Dialect,
        choices: &'a Choices,
        progress: &'a mut dyn FnMut(Step),
    ) -> Self {
        let deadline = Instant::real_now() + BUDGET;
        Self {
            port,
            dialect,
            choices,
            progress,
            deadline,
            last_direction: None,
            best: None,
            last_bad_answer: None,
            causes_of_silence: Vec::new(),
        }
    }

    fn run<M: Probe>(&mut self, devices: &[M::Address]) -> Result<Found> {
        let plan = trial::plan(self.choices, devices.len(), self.port.options.timeout);
        let first = plan[0].0;
        let (mut listened, mut refused) = (Vec::new(), Vec::new());
        for (trial, part) in plan {
            let is_noisy = self.has_heard(Symptom::Noise);
            // A long timeout on many addresses is worth its time only if garbage was heard, which may be a
            // late answer.
            let is_too_slow =
                trial.timeout.is_some() && devices.len() > 1 && !self.has_heard(Symptom::Garbage);
            if refused.contains(&trial.direction) || (is_noisy && trial.baud != first.baud) || is_too_slow {
                continue;
            }
            // A transmitter that is stuck on hides other traffic, so listen once with each direction.
            let is_new_direction = !listened.contains(&trial.direction);
            listened.push(trial.direction);
            let heard = if is_new_direction { self.listen_for_others(trial) } else { Ok(()) };
            match heard.and_then(|()| self.ask::<M>(trial, &devices[part], trial == first)) {
                Ok(Some(found)) if trial == first => return Ok(found),
                // The device may only have been starting up, and then needs no other setting.
                Ok(Some(found)) => {
                    let device = devices.iter().copied().filter(|&device| device.into() == found.device);
                    let again = self.ask::<M>(first, &Vec::from_iter(device), false)?;
                    return Ok(again.map_or(found, |again| Found { was_silent_at_first: true, ..again }));
                }
                Ok(None) => {}
                Err(error) if trial != first && self.is_refusal(&error, first) => {
                    (self.progress)(Step::Skipping(trial, &error));
                    refused.extend(is_new_direction.then_some(trial.direction));
                }
                Err(error) => return Err(error),
            }
            if self.is_out_of_time() {
                let hint =
                    "time ran out before every setting was tried; with -d ADDRESS there is time for all";
                return Err(self.verdict(first).with_hint(hint));
            }
        }
        // A device that has started up meanwhile hears only its own speed, which was tried first.
        match self.ask::<M>(first, devices, false)? {
            Some(found) => Ok(Found { was_silent_at_first: true, ..found }),
            None => Err(self.verdict(first)),
        }
    }

    fn has_heard(&self, symptom: Symptom) -> bool {
        self.best.is_some_and(|(best, _)| best == symptom)
    }

    fn is_out_of_time(&self) -> bool {
        Instant::real_now() > self.deadline
    }

    /// Whether the error means that the port refuses one setting, and not that the port has failed.
    fn is_refusal(&mut self, error: &Error, known_good: Trial) -> bool {
        matches!(error.kind(), ErrorKind::Port | ErrorKind::Request) && self.open(known_good).is_ok()
    }

    fn open(&mut self, trial: Trial) -> Result<(Link, CountingTap)> {
        self.port.settings.stop.check()?;
        let mut port = self.port.clone();
        port.settings.framing.baud = trial.baud;
        port.settings.direction = trial.direction.unwrap_or(port.settings.direction);
        port.options.timeout = trial.timeout.or(port.options.timeout).map(|given| given.min(LONGEST_TIMEOUT));
        (port.options.echo, port.options.retries) = (Echo::Auto, None);
        self.last_direction = trial.direction;
        let tap = CountingTap::new(port.observer.take());
        Ok((port.open()?.with_tap(Box::new(tap.clone())), tap))
    }

    /// Listens, and fails if there is a second master, at this speed or at another.
    fn listen_for_others(&mut self, trial: Trial) -> Result<()> {
        let heard = self.listen(trial)?;
        if heard.other < NOISY || Symptom::of(heard) == Symptom::Nulls {
            self.note(
                if heard.nulls >= NOISY {
                    Symptom::IdleNulls
                } else {
                    Symptom::of(Heard { other: 0, ..heard })
                },
                trial,
            );
            return Ok(());
        }
        if self.note(Symptom::Noise, trial) {
            for &baud in &self.choices.speeds[1..] {
                match self.listen(Trial { baud, ..trial }) {
                    Err(error) if !self.is_refusal(&error, trial) => return Err(error),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn listen(&mut self, trial: Trial) -> Result<Heard> {
        (self.progress)(Step::Listening(trial));
        let (mut link, tap) = self.open(trial)?;
        refuse_another_master(&mut link, self.dialect, Some(&self.as_options(trial).to_string()))?;
        Ok(tap.heard())
    }

    fn ask<M: Probe>(
        &mut self,
        trial: Trial,
        devices: &[M::Address],
        is_first: bool,
    ) -> Result<Option<Found>> {
        (self.progress)(Step::Trying(trial));
        let (link, tap) = self.open(trial)?;
        let mut master = M::connect(link, self.dialect)?;
        if !is_first {
            master.expect_to_be_misheard()?;
        }
        let mut garbled = 0;
        for &device in devices {
            self.port.settings.stop.check()?;
            master.give_way_to_returns()?;
            let before = tap.heard();
            let answer = master.ask(device);
            master.link().flush_tap();
            garbled += u32::from(answer.is_err() || tap.heard().other > before.other);
            match answer {
                Ok(Some(answer)) => {
                    return Ok(Some(Found {
                        options: trial,
                        device: device.into(),
                        has_another_crc_table: answer == Answer::AnotherCrcTable,
                        line_is_noisy: self.has_heard(Symptom::Noise) || self.has_heard(Symptom::IdleNulls),
                        speed_was_tried: self.choices.speeds.len() > 1,
                        was_silent_at_first: false,
                    }));
                }
                Ok(None) => {}
                Err(error) if error.is_wire_fault() => self.last_bad_answer = Some(error),
                Err(error) => return Err(error),
            }
            if garbled == MOST_GARBLED || self.is_out_of_time() {
                break;
            }
        }
        self.note(Symptom::of(tap.heard()), trial);
        if is_first {
            self.causes_of_silence = master.link().causes_of_silence();
        }
        Ok(None)
    }

    /// Records a symptom. Returns whether it is more informative than every earlier one.
    fn note(&mut self, symptom: Symptom, trial: Trial) -> bool {
        let is_better = self.best.is_none_or(|(best, _)| symptom > best);
        if is_better {
            self.best = Some((symptom, trial));
        }
        is_better
    }

    fn verdict(&self, first: Trial) -> Error {
        let (symptom, trial) = self.best.unwrap_or((Symptom::Silence, first));
        let mut error = symptom.verdict(self.as_options(trial));
        if let Some(last_bad_answer) = self.last_bad_answer.as_ref().filter(|_| symptom == Symptom::Garbage) {
            error = error.with_first_hint(last_bad_answer.on_one_line());
        }
        if symptom <= Symptom::Garbage {
            error = self.causes_of_silence.iter().rev().fold(error, Error::with_first_hint);
        }
        self.choices.limit.into_iter().fold(error, Error::with_hint)
    }

    /// The setting as the user should type it. The direction is left out where `auto` does the same, and is
    /// kept if the user gave it.
    fn as_options(&self, trial: Trial) -> Trial {
        let given = self.port.settings.direction;
        // Having tried the kernel's mode can change what `auto` means.
        let auto_is_unchanged = !self.choices.directions[1..].contains(&Direction::Kernel);
        let direction = match trial.direction {
            None if given != Direction::Auto => Some(given),
            Some(first)
                if given == Direction::Auto && first == self.choices.directions[0] && auto_is_unchanged =>
            {
                None
            }
            other => other,
        };
        Trial { direction, ..trial }
    }

    /// Opens the port once more with `direction`. A port stays at the idle level of the last direction used,
    /// and a wrong level jams the bus.
    fn leave_idle(&self, direction: Direction) {
        if self.last_direction.is_none_or(|last| last == direction) {
            return;
        }
        let mut port = self.port.clone();
        // This must happen even after a request to stop.
        (port.settings.direction, port.settings.stop) = (direction, Stop::default());
        if let Err(error) = port.open() {
            log::warn!("the transmitter may be left on: {error}");
        }
    }
}
