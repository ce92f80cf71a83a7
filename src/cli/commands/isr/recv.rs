//! `recv`: any number of packets to stdout.

use crate::cli::output::{Format, ReaderGone, Subject};
use crate::cli::runner::{Runner, device_subject};
use crate::isr::{Address, Master, Payload};
use crate::report::{Doubt, Report};
use crate::text::{counted, hex_pairs};
use crate::{Error, ErrorKind};

struct Download {
    unit: Address,
    subject: Subject,
    packets: u64,
    /// How many packets had come before the first that may be missing.
    first_gap: Option<u64>,
}

pub(super) fn run(runner: &mut Runner<Master>, unit: Address, most: Option<u64>) -> anyhow::Result<()> {
    let mut download = Download { unit, subject: device_subject(unit, &[unit]), packets: 0, first_gap: None };
    let outcome = download.receive(runner, most);
    // However it ended, a hole in what was delivered matters most.
    if let Some(packets) = download.first_gap {
        runner.fail_above_all(&download.subject, gap(unit, packets))?;
    }
    outcome
}

impl Download {
    fn receive(&mut self, runner: &mut Runner<Master>, most: Option<u64>) -> anyhow::Result<()> {
        while Some(self.packets) != most {
            let read = |master: &mut Master| {
                master
                    .read(self.unit)
                    .map_err(|error| error.and(format_args!("{} received", size(self.packets))))
            };
            let Some(reading) = runner.attempt(&self.subject, read)? else { break };
            if reading.gap {
                self.first_gap.get_or_insert(self.packets);
            }
            let Some(data) = reading.data else { break };
            let printed = match runner.output.format {
                Format::Text => runner.output.write(&data),
                _ => runner.show(&self.subject, &Report::bytes(&data).with_doubt(Doubt::Gap, reading.gap)),
            };
            // A read consumes, so no other may follow until this packet is out.
            if let Err(cause) = printed.and_then(|()| runner.wait_for_reader()) {
                return self.give_up(runner, cause, data);
            }
            self.packets += 1;
        }
        Ok(())
    }

    fn give_up(
        &self,
        runner: &mut Runner<Master>,
        cause: anyhow::Error,
        lost: Payload,
    ) -> anyhow::Result<()> {
        let (unit, lost, written) = (self.unit, hex_pairs(&lost), size(self.packets));
        let loss =
            format!("the packet `{lost}` was read from unit {unit} and is lost, after {written} written");
        if cause.is::<ReaderGone>() {
            let error = Error::new(ErrorKind::Unknown, format!("{cause}; {loss}"));
            runner.fail(
                &self.subject,
                error.with_hint("to read only part of a unit's data, give --packets N"),
            )?;
            return Err(cause);
        }
        Err(cause.downcast::<Error>()?.and(loss).into())
    }
}

fn size(packets: u64) -> String {
    counted(packets * size_of::<Payload>() as u64, "byte")
}

fn gap(unit: Address, packets: u64) -> Error {
    let message = format!("a packet from unit {unit} may be missing after the first {}", size(packets));
    Error::new(ErrorKind::Unknown, message).with_hint(
        "a unit cannot be asked for a packet again; check the wiring, and that nothing else reads the unit",
    )
}
