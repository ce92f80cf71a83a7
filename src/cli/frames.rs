//! Decoded traffic as rows, for `monitor` and `decode`.

use super::output::{Format, Output, Row, Subject};
use crate::line::{Char, Stop};
use crate::link::Record;
use crate::protocol::Dialect;
use crate::report::Report;
use crate::text::{Keyword, counted};
use crate::traffic::{Decoder, Frame};
use crate::{Error, Protocol};

/// Prints the frames in a stream of records.
pub(super) struct FramePrinter {
    protocol: Protocol,
    decoder: Box<dyn Decoder>,
    output: Output,
    most: Option<u64>,
    frames: u64,
    damaged: u64,
}

impl FramePrinter {
    pub fn new(dialect: &Dialect, format: Format, most: Option<u64>, stop: &Stop) -> Self {
        let output = Output::new(format, &["direction", "kind", "device", "wire"], stop);
        Self { protocol: dialect.protocol, decoder: dialect.decoder(), output, most, frames: 0, damaged: 0 }
    }

    pub fn is_done(&self) -> bool {
        Some(self.frames) == self.most
    }

    pub fn feed(&mut self, record: &Record) -> anyhow::Result<()> {
        let mut frames = Vec::new();
        self.decoder.feed(record, &mut frames);
        frames.iter().try_for_each(|frame| self.print(frame))
    }

    pub fn finish(&mut self) -> anyhow::Result<()> {
        let mut frames = Vec::new();
        self.decoder.finish(&mut frames);
        frames.iter().try_for_each(|frame| self.print(frame))?;
        self.output.finish()
    }

    pub fn summary(&self) -> String {
        format!("{}, {} damaged", counted(self.frames, "frame"), self.damaged)
    }

    fn print(&mut self, frame: &Frame) -> anyhow::Result<()> {
        if self.is_done() {
            return Ok(());
        }
        let meaning = &frame.meaning;
        self.frames += 1;
        self.damaged += u64::from(!meaning.sound);
        let mut subject = Subject::default()
            .with("direction", frame.way.word())
            .with("kind", meaning.kind)
            .with("wire", Char::show(&frame.chars));
        subject.labels.extend(meaning.fields.clone());
        let outcome = if meaning.sound {
            Ok(Report::text(&meaning.summary).with("summary", &*meaning.summary))
        } else {
            Err(Error::damage(&meaning.summary))
        };
        self.output.print_as(
            &Row {
                time: frame.time,
                protocol: Some(self.protocol),
                subject: &subject,
                outcome: outcome.as_ref(),
            },
            Some(frame.to_string()),
        )
    }
}
