//! `check`, for each protocol that has it.

use std::fmt::Display;
use std::path::PathBuf;

use crate::checks::Results;
use crate::checks::conformance::Sight;
use crate::cli::findings::Findings;
use crate::cli::options::BusOptions;
use crate::cli::output::Output;
use crate::cli::runner::device_subject;
use crate::cli::status::Status;
use crate::link::{Link, OverLink};
use crate::session::{Port, Session};
use crate::text::file;
use crate::{Error, Result};

const NAME_WIDTH: usize = "phase-not-ready".len();

#[derive(clap::Args)]
pub(super) struct Args {
    /// Also write the results here, as JUnit XML
    #[arg(long, value_name = "FILE", value_parser = file::output_path)]
    junit: Option<PathBuf>,
}

/// A protocol's part in a check.
pub(super) struct Plan<'a, M, A> {
    pub devices: &'a [A],
    /// What the check changes on the bus.
    pub warning: &'a str,
    pub examine: &'a dyn Fn(&mut M, A, &Sight, &mut Results) -> Result<()>,
}

impl Args {
    pub fn run<M: OverLink, A: Copy + Display + Into<u8>>(
        &self,
        options: &BusOptions,
        port: Port,
        connect: impl FnMut(Link) -> Result<M> + Send + 'static,
        Plan { devices, warning, examine }: Plan<M, A>,
    ) -> anyhow::Result<Status> {
        if options.repeats() {
            return Err(Error::request("`check` runs once, so --every and --count do not apply").into());
        }
        log::warn!("{warning}");
        let output =
            Output::new(options.format.chosen(), &["device", "check", "result"], &port.settings.stop);
        let (sight, name) = (Sight::through(&port), port.target.name());
        let (mut findings, mut session) = (Findings::new(output, NAME_WIDTH), Session::new(port, connect));
        for &device in devices {
            let earlier = findings.checks.len();
            let ran = findings.gather(&name, &device_subject(device, devices), &mut |results| {
                session.run(|master| examine(master, device, &sight, results))
            })?;
            // JUnit has no other place for the device.
            for check in &mut findings.checks[earlier..] {
                check.group = format!("{}.{device}", check.group);
            }
            if !ran {
                break;
            }
        }
        let closed = session.close();
        let status = findings.finish("multidrop check", self.junit.as_deref())?;
        closed?;
        Ok(status)
    }
}
