//! `multidrop sim`.

mod symlink;

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::process::{Pid, Signal, kill_process};

use self::symlink::Symlink;
use crate::cli::direction::DirectionOption;
use crate::cli::options::{Wiring, keyword};
use crate::cli::output::{self, Format, Output};
use crate::cli::signals;
use crate::cli::status::Status;
use crate::line::net::Endpoint;
use crate::line::pty::{Clients, Pty};
use crate::line::tty::device::Device;
use crate::line::w1::MasterName;
use crate::line::{Baud, Direction, NinthBit, Settings};
use crate::link::{Link, Options};
use crate::onewire::AdapterKind;
use crate::session::Target;
use crate::sim::Scenario;
use crate::sim::serve::{Medium, serve};
use crate::{Error, Protocol, threads};

const EXAMPLES: &str = "\
Without a COMMAND, this prints the pty's name and runs until it is stopped.

Examples:
  multidrop sim pbus -- pbus -d 5 -c 94
  multidrop sim onewire -- multidrop onewire status";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// Which kind of devices to play
    #[arg(value_parser = keyword::<Protocol>(), ignore_case = true)]
    protocol: Protocol,
    /// The devices and faults [default: the built-in bus]
    #[arg(long, value_name = "FILE")]
    scenario: Option<PathBuf>,
    /// Make this symlink to the pty once it is ready
    #[arg(long, value_name = "PATH", conflicts_with = "port")]
    link: Option<PathBuf>,
    /// Play on this port, not on a new pty
    #[arg(short = 's', long)]
    port: Option<PathBuf>,
    /// Line speed [default: the scenario's, or the protocol's]
    #[arg(short, long, value_name = "N")]
    baud: Option<Baud>,
    /// How the ninth bit is carried on a real port
    #[arg(long, value_name = "HOW", default_value = "auto", value_parser = keyword::<NinthBit>(), ignore_case = true)]
    ninth_bit: NinthBit,
    /// Which 1-Wire adapter to play [default: the scenario's, or ds2480b]
    #[arg(long, value_name = "KIND", value_parser = keyword::<AdapterKind>(), ignore_case = true)]
    adapter: Option<AdapterKind>,
    /// Run this with MULTIDROP_PORT set to the pty, and exit with its status
    #[arg(last = true)]
    command: Vec<OsString>,
    #[command(flatten)]
    direction: DirectionOption,
    #[command(flatten)]
    wiring: Wiring,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        let scenario = self
            .scenario
            .as_deref()
            .map_or_else(|| Scenario::built_in(self.protocol), |path| Scenario::load(self.protocol, path))?;
        if self.adapter.is_some() && !self.protocol.takes("adapter") {
            return Err(Error::request("--adapter applies only to onewire").into());
        }
        let scenario = scenario.behind(self.adapter.unwrap_or_default());
        let direction =
            if self.protocol.profile().has_adapter { Direction::None } else { self.direction.direction };
        let mut settings = Settings {
            direction,
            ninth_bit: self.ninth_bit,
            stop: signals::catch()?,
            ..self.protocol.settings()
        };
        settings.framing.baud = self.baud.or(scenario.baud).unwrap_or(settings.framing.baud);
        let (mut link, medium, pty) = match &self.port {
            Some(path) if Target::names_a_simulator(path) => {
                return Err(Error::request("here -s names a real port to play on")
                    .with_hint("leave it out for a new pty, and give a scenario as --scenario FILE")
                    .into());
            }
            Some(path) if MasterName::parse(path).is_some() => {
                return Err(Error::request("the simulator cannot play on Linux's own 1-Wire bus")
                    .with_hint("leave -s out for a new pty, or name a serial port")
                    .into());
            }
            Some(path) if path.to_str().is_some_and(Endpoint::is_meant_by) => {
                return Err(Error::request("the simulator cannot play behind a serial server")
                    .with_hint("run it on the server's own host, or on a pty that a server offers")
                    .into());
            }
            Some(path) => {
                let medium =
                    if Device::find(path)?.is_pty() { Medium::Pty(Clients::default()) } else { Medium::Port };
                (self.wiring.port(Target::Tty(path.clone()), settings).open()?.0, medium, None)
            }
            None => {
                let pty = Pty::new(settings.framing, settings.stop.clone())?;
                let path = pty.path.clone();
                let medium = Medium::Pty(Clients::of(&path));
                (Link::new(pty, Options::default()).stopped_by(&settings.stop), medium, Some(path))
            }
        };
        let _symlink = self
            .link
            .as_deref()
            .zip(pty.as_deref())
            .map(|(name, pty)| Symlink::make(name, pty, link.stop()))
            .transpose()?;
        if let [program, arguments @ ..] = &self.command[..] {
            let mut command = process::Command::new(program);
            command.args(arguments).envs(pty.map(|pty| ("MULTIDROP_PORT", pty)));
            return serve_for(command, &scenario, &mut link, medium);
        }
        if let Some(path) = pty.as_ref().or(self.port.as_ref()) {
            let _ = Output::new(Format::Text, &[], link.stop())
                .write(&[path.as_os_str().as_bytes(), b"\n"].concat());
        }
        output::remark(serve(&scenario, &mut link, medium)?);
        Ok(Status::Done)
    }
}

fn serve_for(
    mut command: process::Command,
    scenario: &Scenario,
    link: &mut Link,
    medium: Medium,
) -> anyhow::Result<Status> {
    let (running, stop, ended) = (OnceLock::new(), link.stop().clone(), AtomicBool::new(false));
    let status = std::thread::scope(|scope| -> anyhow::Result<_> {
        // The thread comes first, so that the command never runs with nobody to answer it.
        threads::spawn_in(scope, "the simulator", || {
            match serve(scenario, link, medium) {
                Ok(summary) => log::info!("{summary}"),
                Err(error) => output::complain(&error),
            }
            if let Some(pid) = *running.wait()
                && !ended.load(Ordering::SeqCst)
            {
                let _ = kill_process(
                    pid,
                    signals::caught().and_then(Signal::from_named_raw).unwrap_or(Signal::TERM),
                );
            }
        })?;
        let child = command.spawn().map_err(|cause| {
            Error::request(format!("cannot run {}: {cause}", command.get_program().display()))
        });
        running.get_or_init(|| child.as_ref().ok().map(Pid::from_child));
        let status = child.map(|mut child| child.wait());
        ended.store(true, Ordering::SeqCst);
        stop.request();
        Ok(status??)
    })?;
    let code = status.code().or(status.signal().map(|signal| 128 + signal));
    Ok(code.and_then(|code| code.try_into().ok()).map_or(Status::Other, Status::Inherited))
}
