//! Rounds that take a list of devices in turn.

use std::fmt::Display;

use super::Runner;
use crate::cli::output::{self, Subject};
use crate::cli::status::Status;
use crate::link::OverLink;
use crate::report::Report;
use crate::text::{command, join};
use crate::{Protocol, Result};

impl<M: OverLink> Runner<M> {
    /// Takes each device in turn. A single run that a signal or the port itself cuts short names the rest.
    pub fn in_turn<D: Display>(
        &mut self,
        devices: &[D],
        mut step: impl FnMut(&mut Self, &D) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        for (place, device) in devices.iter().enumerate() {
            let outcome = step(self, device);
            if self.repeats() || (outcome.is_ok() && !self.session.has_failed()) {
                outcome?;
                continue;
            }
            // A failure that was printed has spoken for its own device.
            let left = &devices[place + usize::from(outcome.is_ok())..];
            if devices.len() > 1 && !left.is_empty() {
                log::error!("not done: {}", join(left, ", "));
            }
            return outcome;
        }
        Ok(())
    }

    /// Asks each device in turn.
    pub fn each<A: Copy + Display + Into<u8>>(
        self,
        devices: &[A],
        ask: &mut dyn FnMut(&mut M, A) -> Result<Report>,
    ) -> anyhow::Result<Status> {
        self.run(&mut |runner| {
            runner.in_turn(devices, |runner, &device| {
                runner.sample(&device_subject(device, devices), |master| ask(master, device))
            })
        })
    }

    /// Prints a line, address first, for each device that `probe` finds.
    pub fn scan<A: Copy + Display + Into<u8>>(
        self,
        devices: &[A],
        mut probe: impl FnMut(&mut M, A) -> Result<Option<Report>>,
    ) -> anyhow::Result<Status> {
        self.run(&mut |runner| {
            let mut found = 0;
            for &device in devices {
                let subject = Subject::named(device).with("device", device.into());
                if let Some(Some(report)) = runner.attempt(&subject, |master| probe(master, device))? {
                    found += 1;
                    runner.show(&subject, &report)?;
                }
                if runner.session.has_failed() || runner.output_has_failed() {
                    return Ok(());
                }
            }
            if found == 0 && !runner.repeats() {
                let advice = runner.session.held()?.link().silence(nobody(runner.protocol)).on_one_line();
                output::remark(command::on_port(&advice, &runner.session.port_name()));
            }
            Ok(())
        })
    }
}

/// With several devices, each text line starts with the address.
pub(in crate::cli) fn device_subject<A: Copy + Display + Into<u8>>(device: A, all: &[A]) -> Subject {
    Subject { lead: (all.len() > 1).then(|| format!("{device}:")), ..Subject::default() }
        .with("device", device.into())
}

fn nobody(protocol: Protocol) -> String {
    let advice = "no device answered; check the wiring, the power and --baud";
    if protocol.profile().has_diagnose {
        format!("{advice}, or run `multidrop {protocol} diagnose`")
    } else {
        advice.to_owned()
    }
}
