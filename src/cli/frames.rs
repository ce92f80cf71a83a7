//! Decoded traffic as rows, for `monitor` and `decode`.

use super::output::{Format, Output, Row, Subject};
use crate::line::{Char, Stop};
use crate::link::Record;
use crate::protocol::Dialect;
use crate::report::Report;
use crate::text::Keyword;
use crate::traffic::{Decoder, Frame};
use crate::{Error, Protocol};

/// Prints the frames in a stream of records.
pub(super) struct FramePrinter {
    protocol: Protocol,
    decoder: Box<dyn Decoder>,
    output: Output,
    left: u64,
}

impl FramePrinter {
    pub fn new(dialect: &Dialect, format: Format, most: Option<u64>, stop: &Stop) -> Self {
        let output = Output::new(format, &["direction", "kind", "device", "wire"], stop);
        Self {
            protocol: dialect.protocol,
            decoder: dialect.decoder(),
            output,
            left: most.unwrap_or(u64::MAX),
        }
    }

    pub fn is_done(&self) -> bool {
        self.left == 0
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

    fn print(&mut self, frame: &Frame) -> anyhow::Result<()> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(()) };
        self.left = left;
        let meaning = &frame.meaning;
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
