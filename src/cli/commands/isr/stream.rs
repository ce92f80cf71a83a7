//! ISR's `send` and `recv`: any number of packets, in constant memory.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::os::fd::AsFd;
use std::path::Path;
use std::time::Duration;

use rustix::event::PollFlags;

use super::with_doubts;
use crate::cli::output::{Format, Progress};
use crate::cli::runner::{Runner, device_subject};
use crate::cli::status::Status;
use crate::isr::{Address, Master, Payload, Receipt};
use crate::line::Stop;
use crate::link::OverLink;
use crate::report::Report;
use crate::text::{counted, file};
use crate::{Error, ErrorKind, Result};

const PAYLOAD: usize = size_of::<Payload>();

pub(super) struct Upload<'a> {
    path: &'a Path,
    source: BufReader<File>,
    /// Of a regular file: where we start, and how much is left from there.
    extent: Option<(u64, u64)>,
    pad: Option<u8>,
    busy_timeout: Duration,
}

impl<'a> Upload<'a> {
    pub fn new(
        path: &'a Path,
        pad: Option<u8>,
        busy_timeout: Duration,
        more_than_once: bool,
    ) -> Result<Self> {
        let mut source = file::open_stream(path)?;
        let size = source.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
        let extent =
            source.stream_position().ok().zip(size).map(|(start, size)| (start, size.saturating_sub(start)));
        match extent {
            Some((_, length)) if !length.is_multiple_of(PAYLOAD as u64) && pad.is_none() => {
                Err(needs_padding(ErrorKind::Request, length))
            }
            None if more_than_once => Err(Error::request("a pipe can be sent only once, to one unit")
                .with_hint("save it to a file first")),
            _ => Ok(Self { path, source: BufReader::new(source), extent, pad, busy_timeout }),
        }
    }

    pub fn run(mut self, runner: Runner<Master>, units: &[Address]) -> anyhow::Result<Status> {
        runner.run(|runner| {
            units.iter().try_for_each(|&unit| {
                runner.sample(&device_subject(unit, units), |master| {
                    let mut confirmed = 0;
                    self.send(master, unit, &mut confirmed)
                        .map_err(|error| error.and(format_args!("{} confirmed", counted(confirmed, "byte"))))
                })
            })
        })
    }

    fn send(&mut self, master: &mut Master, unit: Address, confirmed: &mut u64) -> Result<Report> {
        if let Some((start, _)) = self.extent {
            self.source
                .seek(io::SeekFrom::Start(start))
                .map_err(|cause| file::unreadable(self.path, &cause))?;
        }
        let stop = master.link().stop().clone();
        let mut progress = Progress::new("bytes", self.extent.map(|(_, length)| length));
        let mut doubts = Receipt::default();
        let mut packets = || loop {
            let Some((payload, length)) = self.next_packet(&stop, *confirmed)? else { return Ok(()) };
            let receipt = master.write(unit, payload, self.busy_timeout)?;
            doubts = doubts.or(receipt);
            if receipt != Receipt::default() {
                log::info!("the packet at byte {confirmed}: {receipt:?}");
            }
            *confirmed += length;
            progress.advance(length);
        };
        let outcome: Result<()> = packets();
        drop(progress);
        let report = with_doubts(Report::default().with("bytes", *confirmed), doubts, unit);
        outcome.map(|()| report)
    }

    /// With how many of its bytes are not padding.
    fn next_packet(&mut self, stop: &Stop, sent: u64) -> Result<Option<(Payload, u64)>> {
        // Once something has gone out, a failure may no longer say that nothing was sent.
        let kind = if sent == 0 { ErrorKind::Request } else { ErrorKind::Io };
        let (mut payload, mut filled) = ([self.pad.unwrap_or_default(); PAYLOAD], 0);
        while filled < PAYLOAD {
            if self.source.buffer().is_empty() {
                stop.wait_for(self.source.get_ref().as_fd(), PollFlags::IN, None)?;
            }
            stop.check()?;
            match self.source.read(&mut payload[filled..]) {
                Ok(0) if filled == 0 => return Ok(None),
                Ok(0) if self.pad.is_some() => break,
                Ok(0) => return Err(needs_padding(kind, sent + filled as u64)),
                Ok(count) => filled += count,
                Err(cause) => return Err(Error::new(kind, file::unreadable(self.path, &cause).to_string())),
            }
        }
        Ok(Some((payload, filled as u64)))
    }
}

fn needs_padding(kind: ErrorKind, length: u64) -> Error {
    Error::new(
        kind,
        format!("the input is {} long, which is no multiple of {PAYLOAD}", counted(length, "byte")),
    )
    .with_hint("give --pad BYTE to fill the last packet")
}

pub(super) fn download(runner: &mut Runner<Master>, unit: Address, most: Option<u64>) -> anyhow::Result<()> {
    let subject = device_subject(unit, &[unit]);
    let (mut packets, mut first_gap) = (0, None);
    let mut receive = || {
        while Some(packets) != most {
            let received = counted(packets * PAYLOAD as u64, "byte");
            let read = |master: &mut Master| {
                master.read(unit).map_err(|error| error.and(format_args!("{received} received")))
            };
            let Some(reading) = runner.attempt(&subject, read)? else { break };
            if reading.gap {
                first_gap.get_or_insert(received);
            }
            let Some(data) = reading.data else { break };
            match runner.output.format {
                Format::Text => runner.output.write(&data)?,
                _ => runner.show(&subject, &Report::bytes(&data).with("gap", reading.gap))?,
            }
            packets += 1;
        }
        anyhow::Ok(())
    };
    let outcome = receive();
    // However it ended, a hole in what was delivered matters most.
    if let Some(after) = first_gap {
        let gap = Error::new(
            ErrorKind::Unknown,
            format!("a packet from unit {unit} may be missing after the first {after}"),
        );
        runner.fail_above_all(&subject, gap.with_hint("a unit cannot be asked for a packet again; check the wiring, and that nothing else reads the unit"))?;
    }
    outcome
}
