//! Capture and trace, which go on across reopenings of the port.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::link::{Record, Tap};
use crate::traffic::capture::Writer;
use crate::traffic::{Decoder, Frame};
use crate::{Error, Result};

/// A decoder, and what to do with its frames.
pub(crate) type Trace = (Box<dyn Decoder>, fn(&Frame));

struct Sinks {
    capture: Option<Writer>,
    trace: Option<Trace>,
    failure: Option<Error>,
}

impl Sinks {
    fn decode(&mut self, step: impl FnOnce(&mut dyn Decoder, &mut Vec<Frame>)) {
        if let Some((decoder, show)) = &mut self.trace {
            let mut frames = Vec::new();
            step(&mut **decoder, &mut frames);
            frames.iter().for_each(*show);
        }
    }
}

#[derive(Clone)]
pub(crate) struct Observer(Arc<Mutex<Sinks>>);

impl Observer {
    pub fn new(capture: Option<Writer>, trace: Option<Trace>) -> Self {
        Self(Arc::new(Mutex::new(Sinks { capture, trace, failure: None })))
    }

    fn sinks(&self) -> MutexGuard<'_, Sinks> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Shows what is unfinished, since the exchange is over.
    pub fn settle(&self) {
        self.sinks().decode(|decoder, frames| decoder.finish(frames));
    }

    /// Fails if the capture file could not be written.
    pub fn check(&self) -> Result<()> {
        self.sinks().failure.take().map_or(Ok(()), Err)
    }
}

impl Tap for Observer {
    fn record(&mut self, record: &Record) {
        let mut sinks = self.sinks();
        if let Some(Err(error)) = sinks.capture.as_mut().map(|capture| capture.write(record)) {
            (sinks.capture, sinks.failure) = (None, Some(error));
        }
        sinks.decode(|decoder, frames| decoder.feed(record, frames));
    }
}
