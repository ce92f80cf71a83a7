//! A session with its questions, behind an interface that is the same for every protocol.

use std::time::Duration;

use crate::line::Instant;
use crate::link::OverLink;
use crate::panel::Store;
use crate::readings::meaning::Answer;
use crate::readings::reading::{BareThermometers, Source};
use crate::readings::setting::Setting;
use crate::session::Session;
use crate::text::fields::Fields;
use crate::{Error, Result};

/// How often devices that are at work are asked whether they have finished.
const LOOK_AGAIN: Duration = Duration::from_millis(10);

/// A master that a file can name readings of.
pub(in crate::readings) trait Asker: OverLink + Send + Sized + 'static {
    type Question: Send;

    fn question(fields: &mut Fields, bare: BareThermometers) -> Result<(Self::Question, Source)>;

    /// Whether the answer to one is the answer to the other.
    fn is_same_request(one: &Self::Question, other: &Self::Question) -> bool;

    fn ask(&mut self, question: &Self::Question) -> Result<Answer>;

    /// Starts the work for questions that go together, if their devices need time for it.
    fn begin(&mut self, _: &[&Self::Question]) -> Result<Option<Box<dyn Underway<Self>>>> {
        Ok(None)
    }

    /// Makes the change at most once, and returns the answer to the question after it.
    fn change(&mut self, _: &Self::Question, _: &Setting, _panel: &Store) -> Result<Answer> {
        Err(Error::request("this protocol has no way to set a reading"))
    }
}

/// Work that devices do by themselves, while the bus is free. It outlives the master that began it.
pub(in crate::readings) trait Underway<M>: Send {
    /// When it is done at the latest.
    fn due(&self) -> Instant;

    fn is_done(&mut self, master: &mut M) -> Result<bool>;

    /// An answer for each of its questions, in their order.
    fn collect(self: Box<Self>, master: &mut M) -> Result<Vec<Result<Answer>>>;
}

pub(in crate::readings) enum Progress {
    /// One for each question.
    Answers(Vec<Result<Answer>>),
    ResumeAt(Instant),
}

/// A question is known by its place among its bus's.
pub(in crate::readings) trait Driver: Send {
    fn now(&mut self) -> Instant;

    fn idle_unless(&mut self, deadline: Instant, has_work: &dyn Fn() -> bool) -> Result<()>;

    /// Gets the port, first letting in anybody who should go ahead.
    fn prepare(&mut self) -> Result<()>;

    fn release(&mut self);

    fn is_same_request(&self, one: usize, other: usize) -> bool;

    /// Asks questions that go together. Only one such group can be under way at a time.
    fn ask(&mut self, questions: &[usize]) -> Result<Progress>;

    /// Goes on with the group that is under way. A failure ends it.
    fn resume(&mut self) -> Result<Progress>;

    fn set(&mut self, question: usize, setting: &Setting, panel: &Store) -> Result<Answer>;
}

pub(in crate::readings) struct Asking<M: Asker> {
    session: Session<M>,
    questions: Vec<M::Question>,
    underway: Option<Box<dyn Underway<M>>>,
}

impl<M: Asker> Asking<M> {
    pub fn new(session: Session<M>, questions: Vec<M::Question>) -> Self {
        Self { session, questions, underway: None }
    }

    fn wait_for(&mut self, work: Box<dyn Underway<M>>, until: Instant) -> Progress {
        self.underway = Some(work);
        Progress::ResumeAt(until)
    }
}

impl<M: Asker> Driver for Asking<M> {
    fn now(&mut self) -> Instant {
        self.session.now()
    }

    fn idle_unless(&mut self, deadline: Instant, has_work: &dyn Fn() -> bool) -> Result<()> {
        self.session.idle_unless(deadline, has_work)
    }

    fn prepare(&mut self) -> Result<()> {
        self.session.prepare().map(|_| ())
    }

    fn release(&mut self) {
        self.session.release();
    }

    fn is_same_request(&self, one: usize, other: usize) -> bool {
        M::is_same_request(&self.questions[one], &self.questions[other])
    }

    fn ask(&mut self, questions: &[usize]) -> Result<Progress> {
        let questions: Vec<&M::Question> = questions.iter().map(|&place| &self.questions[place]).collect();
        if let Some(work) = self.session.run(|master| master.begin(&questions))? {
            let now = self.now();
            return Ok(self.wait_for(work, now));
        }
        let answer =
            questions.first().map(|question| self.session.run(|master| master.ask(question))).transpose()?;
        Ok(Progress::Answers(answer.into_iter().map(Ok).cycle().take(questions.len()).collect()))
    }

    fn resume(&mut self) -> Result<Progress> {
        let Some(mut work) = self.underway.take() else { return Ok(Progress::Answers(Vec::new())) };
        let due = work.due();
        self.session.stop().check()?;
        // Somebody else has had the port, and is not to be interrupted just to ask.
        if !self.session.is_open() && self.now() < due {
            return Ok(self.wait_for(work, due));
        }
        self.session.prepare()?;
        if self.session.run(|master| work.is_done(master))? {
            return self.session.run(|master| work.collect(master)).map(Progress::Answers);
        }
        let again = self.now() + LOOK_AGAIN;
        Ok(self.wait_for(work, again))
    }

    fn set(&mut self, question: usize, setting: &Setting, panel: &Store) -> Result<Answer> {
        self.session.run(|master| master.change(&self.questions[question], setting, panel))
    }
}
