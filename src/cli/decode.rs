//! `multidrop decode`.

use std::io::BufReader;
use std::path::PathBuf;

use super::options::FormatOptions;
use super::output::{self, Format, Output, Row, Subject};
use super::status::Status;
use crate::line::{Char, Stop};
use crate::link::Record;
use crate::protocol::Dialect;
use crate::report::Report;
use crate::text::{Keyword, file};
use crate::traffic::capture::Reader;
use crate::traffic::{Decoder, Frame};
use crate::{Error, Protocol};

const EXAMPLES: &str = "\
Examples:
  pbus -s sim -d 5 version --capture bus.log
  multidrop decode bus.log";
/// Past this many bad lines, the file is not worth reading on.
const MOST_BAD_LINES: u32 = 20;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A file that --capture wrote; - is standard input
    file: PathBuf,
    #[command(flatten)]
    format: FormatOptions,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let name = self.file.display();
        let (mut records, header) = Reader::open(BufReader::new(file::open_stream(&self.file)?))
            .map_err(|error| error.about(&name))?;
        let dialect = Dialect::from_header(&header).map_err(|error| error.about("line 1").about(&name))?;
        let mut printer = FramePrinter::new(&dialect, self.format.chosen(), None, &Stop::default());
        let (mut status, mut bad_lines) = (Status::Done, 0);
        for record in records.by_ref() {
            match record {
                Ok(record) => printer.feed(&record)?,
                Err(error) if bad_lines == MOST_BAD_LINES => {
                    return Err(error.about(&name).and("giving up").into());
                }
                Err(error) => {
                    bad_lines += 1;
                    status.note(error.kind());
                    output::complain(&error.about(&name));
                }
            }
        }
        printer.finish()?;
        if records.was_cut_short() {
            log::warn!("{name} ends in the middle of a line");
        }
        Ok(status)
    }
}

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
