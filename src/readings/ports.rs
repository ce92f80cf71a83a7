//! A bus's port, from its keys in the file and from `-s`.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::line::{NinthBit, Settings};
use crate::link::{Echo, Options};
use crate::session::{Port, Target, Traffic};
use crate::text::fields::Fields;
use crate::text::{Keyword, duration, number};
use crate::{Error, Protocol, Result};

/// `[BUS=]PORT`
#[derive(Clone, Debug)]
pub(crate) struct PortChoice {
    bus: Option<String>,
    port: PathBuf,
}

impl FromStr for PortChoice {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // A path or a scenario's name may hold an equals sign too.
        let is_a_port = |start: &str| start.starts_with(['/', '.']) || start.starts_with("sim:");
        let (bus, port) = match text.split_once('=') {
            Some((bus, port)) if !is_a_port(bus) => (Some(bus.to_owned()), port),
            _ => (None, text),
        };
        if port.is_empty() {
            return Err(Error::request("the port is missing; write PORT or BUS=PORT"));
        }
        Ok(Self { bus, port: port.into() })
    }
}

impl fmt::Display for PortChoice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.bus {
            Some(bus) => write!(f, "{bus}={}", self.port.display()),
            None => self.port.display().fmt(f),
        }
    }
}

impl PortChoice {
    pub fn overlaps(&self, other: &Self) -> bool {
        other.bus.as_deref().is_none_or(|bus| self.is_for(bus))
    }

    /// Fails unless each choice is for a bus of its own.
    pub(super) fn check(choices: &[Self], buses: &[String]) -> Result<()> {
        for choice in choices {
            let flaw = match &choice.bus {
                None if buses.len() > 1 => "-s must say which bus it is for, as in -s BUS=PORT".to_owned(),
                Some(bus) if !buses.contains(bus) => {
                    format!("-s names the bus {bus}, which the file does not have")
                }
                _ => continue,
            };
            return Err(Error::request(flaw).with_hint(format!("the buses are: {}", buses.join(", "))));
        }
        match buses.iter().find(|bus| choices.iter().filter(|choice| choice.is_for(bus)).count() > 1) {
            Some(bus) => Err(Error::request(format!("-s is given more than once for the bus {bus}"))),
            None => Ok(()),
        }
    }

    pub(super) fn is_for(&self, bus: &str) -> bool {
        self.bus.as_deref().is_none_or(|named| named == bus)
    }

    pub(super) fn target(&self, protocol: Protocol) -> Result<Target> {
        Target::named(&self.port, protocol, Traffic::OursOnly, Path::new(""))
    }
}

/// Reads the keys that tune a port, on top of the protocol's `settings`.
pub(super) fn read(
    protocol: Protocol,
    target: Target,
    mut settings: Settings,
    fields: &mut Fields,
) -> Result<Port> {
    settings.wait = fields.optional("wait", duration::parse)?.unwrap_or(settings.wait);
    let mut options = Options {
        timeout: fields.optional("timeout", duration::parse)?,
        retries: fields.optional("retries", number::retries)?,
        ..Options::default()
    };
    if !protocol.profile().has_adapter {
        settings.framing.baud = fields.optional("baud", str::parse)?.unwrap_or(settings.framing.baud);
        settings.direction = fields.optional("direction", str::parse)?.unwrap_or_default();
        options.echo = fields.optional("echo", Echo::from_word)?.unwrap_or_default();
        options.rts_lead = fields.optional("rts-lead", duration::parse)?.unwrap_or_default();
        options.rts_hold = fields.optional("rts-hold", duration::parse)?.unwrap_or_default();
    }
    if settings.framing.nine_bits {
        settings.ninth_bit = fields.optional("ninth-bit", NinthBit::from_word)?.unwrap_or_default();
    }
    let port = Port::new(target, settings, options);
    port.check().map_err(|error| fields.blame("port", error))?;
    Ok(port)
}
