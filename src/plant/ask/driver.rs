//! A session with its questions, behind an interface that is the same for every protocol.

use crate::line::Instant;
use crate::link::OverLink;
use crate::panel::Store;
use crate::plant::meaning::Answer;
use crate::plant::reading::Source;
use crate::plant::setting::Setting;
use crate::session::Session;
use crate::text::fields::Fields;
use crate::{Error, Result};

/// A master that a file can name readings of.
pub(in crate::plant) trait Asker: OverLink + Send + Sized + 'static {
    type Question: Send;

    fn question(fields: &mut Fields) -> Result<(Self::Question, Source)>;

    /// Whether the answer to one is the answer to the other.
    fn is_same_request(one: &Self::Question, other: &Self::Question) -> bool;

    fn ask(&mut self, question: &Self::Question) -> Result<Answer>;

    /// Makes the change at most once, and returns the answer to the question after it.
    fn change(&mut self, _: &Self::Question, _: &Setting, _panel: &Store) -> Result<Answer> {
        Err(Error::request("this protocol has no way to set a reading"))
    }
}

/// A question is known by its place among its bus's.
pub(in crate::plant) trait Driver: Send {
    fn now(&mut self) -> Instant;

    fn idle_unless(&mut self, deadline: Instant, has_work: &dyn Fn() -> bool) -> Result<()>;

    /// Gets the port, first letting in anybody who should go ahead.
    fn prepare(&mut self) -> Result<()>;

    fn release(&mut self);

    fn is_same_request(&self, one: usize, other: usize) -> bool;

    fn ask(&mut self, question: usize) -> Result<Answer>;

    fn set(&mut self, question: usize, setting: &Setting, panel: &Store) -> Result<Answer>;
}

pub(in crate::plant) struct Asking<M: Asker> {
    session: Session<M>,
    questions: Vec<M::Question>,
}

impl<M: Asker> Asking<M> {
    pub fn new(session: Session<M>, questions: Vec<M::Question>) -> Self {
        Self { session, questions }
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

    fn ask(&mut self, question: usize) -> Result<Answer> {
        self.session.run(|master| master.ask(&self.questions[question]))
    }

    fn set(&mut self, question: usize, setting: &Setting, panel: &Store) -> Result<Answer> {
        self.session.run(|master| master.change(&self.questions[question], setting, panel))
    }
}
