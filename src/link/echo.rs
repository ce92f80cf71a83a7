//! Telling our own characters from the answer, as they arrive. No I/O here.

use super::options::Echo;
use crate::line::Char;
use crate::{Error, ErrorKind, Result};

/// How many glitches from the transmitter's turning on may come before an echo.
const GLITCHES: usize = 2;

#[derive(Debug, Default)]
pub(super) struct Sorted {
    pub echo: Vec<Char>,
    pub received: Vec<Char>,
}

#[derive(Debug)]
pub(super) struct EchoFilter {
    mode: Echo,
    learned: Option<bool>,
    sent: Vec<Char>,
    awaited: bool,
    /// Characters that may yet turn out to be the echo: any glitches, and then the `matched` ones.
    held: Vec<Char>,
    matched: usize,
    /// The start of everything heard since the frame, to explain a failure afterwards.
    heard: Vec<Char>,
}

impl EchoFilter {
    pub fn new(mode: Echo) -> Self {
        Self {
            mode,
            learned: None,
            sent: Vec::new(),
            awaited: false,
            held: Vec::new(),
            matched: 0,
            heard: Vec::new(),
        }
    }

    pub fn present(&self) -> Option<bool> {
        match self.mode {
            Echo::Auto => self.learned,
            Echo::On => Some(true),
            Echo::Off => Some(false),
        }
    }

    /// Records a good answer. If no echo came before it, the port has none.
    pub fn answered(&mut self) {
        if !self.sent.is_empty() {
            self.learned.get_or_insert(false);
        }
    }

    pub fn forget(&mut self) {
        self.learned = None;
    }

    pub fn is_awaited(&self) -> bool {
        self.awaited
    }

    fn is_owed(&self) -> bool {
        self.awaited && self.present() == Some(true)
    }

    pub fn expect(&mut self, sent: &[Char]) {
        sent.clone_into(&mut self.sent);
        self.heard.clear();
        self.awaited = !sent.is_empty() && self.present() != Some(false);
    }

    /// Fails if the echo differs from what was sent.
    pub fn sort(&mut self, arrived: &[Char], into: &mut Sorted) -> Result<()> {
        let room = self.sent.len().saturating_sub(self.heard.len());
        self.heard.extend(arrived.iter().take(room));
        let mut verdict = Ok(());
        for &c in arrived {
            if !self.awaited {
                into.received.push(c);
                continue;
            }
            self.held.push(c);
            if c == self.sent[self.matched] {
                self.matched += 1;
                if self.matched == self.sent.len() {
                    self.learned = Some(true);
                    into.echo.append(&mut self.give_up().received);
                }
            } else if self.matched > 0 || !c.could_be_glitch() || self.held.len() > GLITCHES {
                if self.is_owed() || !Char::could_all_be_glitches(&self.held[..self.held.len() - 1]) {
                    verdict = Err(collision(self.sent[self.matched], c));
                    self.forget();
                }
                into.received.append(&mut self.give_up().received);
            }
        }
        verdict
    }

    /// Fails if an echo is incomplete, or is missing where the user promised one.
    pub fn fault_at_deadline(&mut self) -> Result<()> {
        let (owed, begun) = (self.is_owed(), self.matched > 0);
        if owed {
            self.forget();
        }
        if self.awaited && begun && (owed || !Char::could_all_be_glitches(&self.held)) {
            let message =
                format!("only {} of the {} characters sent came back", self.matched, self.sent.len());
            return Err(Error::new(ErrorKind::Collision, message).with_hint(CHECK_THE_WIRE));
        }
        if owed && self.mode == Echo::On {
            return Err(Error::new(ErrorKind::Silence, "nothing came back, not even the echo")
                .with_hint("check the adapter's power and wiring, or use --echo auto"));
        }
        Ok(())
    }

    /// Stops waiting for the echo. Returns the characters held back, which now count as received.
    pub fn give_up(&mut self) -> Sorted {
        (self.awaited, self.matched) = (false, 0);
        Sorted { echo: Vec::new(), received: std::mem::take(&mut self.held) }
    }

    /// A collision error, if what was taken for an answer is our own frame with a damaged first character.
    pub fn damaged_echo(&self) -> Option<Error> {
        let ([sent, sent_rest @ ..], [heard, heard_rest @ ..]) = (&self.sent[..], &self.heard[..]) else {
            return None;
        };
        let resembles = sent_rest.len() > 1
            && sent != heard
            && (sent_rest == heard_rest || self.heard.starts_with(sent_rest));
        resembles.then(|| collision(*sent, *heard))
    }
}

const CHECK_THE_WIRE: &str =
    "look for a second sender or a wiring fault; if the port has no echo, use --echo off";

fn collision(sent: Char, heard: Char) -> Error {
    Error::new(ErrorKind::Collision, format!("collision: sent {sent} but the echo was {heard}"))
        .with_hint(CHECK_THE_WIRE)
}
