//! Poll files: buses, and named readings on each.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::query::Pollable;
use super::worker::{Label, Reading, Serve, Worker};
use crate::isr::Check;
use crate::line::{NinthBit, Settings, Stop};
use crate::link::{Echo, Link, Options};
use crate::session::{Port, Session, Target, Traffic};
use crate::text::fields::{self, Fields};
use crate::text::{Keyword, duration, file, number};
use crate::{Error, Protocol, Result, an10250, isr, onewire, pbus};

const DEFAULT_PERIOD: Duration = Duration::from_secs(1);

/// A poll file, checked and ready to run. No port is open yet.
pub(crate) struct Plan {
    pub(super) workers: Vec<Box<dyn Serve>>,
    /// Of every reading. A sample names its reading by its place here.
    pub labels: Vec<Label>,
}

struct Reader<'a> {
    folder: &'a Path,
    stop: &'a Stop,
    labels: Vec<Label>,
    ports: Vec<PathBuf>,
}

impl Plan {
    pub fn load(path: &Path, stop: &Stop) -> Result<Self> {
        file::load(path, |text| Self::parse(text, path.parent().unwrap_or(path), stop))
    }

    pub fn parse(text: &str, folder: &Path, stop: &Stop) -> Result<Self> {
        let mut reader = Reader { folder, stop, labels: Vec::new(), ports: Vec::new() };
        let workers = fields::read(text, |top| {
            top.keyed_tables("bus", "name", name, |bus, fields| reader.bus(&bus, fields))
        })?;
        if workers.is_empty() {
            return Err(Error::request("line 1: there is no [[bus]] to poll"));
        }
        Ok(Self { workers, labels: reader.labels })
    }

    pub fn buses(&self) -> usize {
        self.workers.len()
    }
}

impl Reader<'_> {
    fn bus(&mut self, bus: &str, fields: &mut Fields) -> Result<Box<dyn Serve>> {
        let protocol = fields.required("protocol", Protocol::from_word)?;
        let port = self.port(protocol, fields)?;
        match protocol {
            Protocol::Pbus => self.worker(bus, protocol, port, fields, |link| Ok(pbus::Master::new(link))),
            Protocol::OneWire => {
                self.worker(bus, protocol, port, fields, |link| Ok(onewire::Master::new(link)))
            }
            Protocol::An10250 => {
                self.worker(bus, protocol, port, fields, |link| Ok(an10250::Sender::new(link)))
            }
            Protocol::Isr => {
                let check = Check::read(fields, self.folder)?;
                self.worker(bus, protocol, port, fields, move |link| isr::Master::new(link, check.clone()))
            }
        }
    }

    fn port(&mut self, protocol: Protocol, fields: &mut Fields) -> Result<Port> {
        let target = fields.required("port", |text| {
            let target = Target::named(Path::new(&name(text)?), protocol, Traffic::OursOnly, self.folder)?;
            if let Target::Tty(path) = &target {
                if self.ports.contains(&file::resolve(path)) {
                    return Err(Error::request(
                        "another [[bus]] has this port; put all of its readings under one",
                    ));
                }
                self.ports.push(file::resolve(path));
            }
            Ok(target)
        })?;
        let mut settings = Settings { stop: self.stop.clone(), ..protocol.settings() };
        settings.wait = fields.optional("wait", duration::parse)?.unwrap_or(settings.wait);
        let mut options = Options {
            timeout: fields.optional("timeout", duration::parse)?,
            retries: fields.optional("retries", number::retries)?,
            ..Options::default()
        };
        if protocol != Protocol::OneWire {
            settings.framing.baud = fields.optional("baud", str::parse)?.unwrap_or(settings.framing.baud);
            settings.direction = fields.optional("direction", str::parse)?.unwrap_or_default();
            options.echo = fields.optional("echo", Echo::from_word)?.unwrap_or_default();
            options.rts_lead = fields.optional("rts-lead", duration::parse)?.unwrap_or_default();
            options.rts_hold = fields.optional("rts-hold", duration::parse)?.unwrap_or_default();
        }
        if settings.framing.nine_bits {
            settings.ninth_bit = fields.optional("ninth-bit", NinthBit::from_word)?.unwrap_or_default();
        }
        Ok(Port { real_time: true, ..Port::new(target, settings, options) })
    }

    fn worker<M: Pollable>(
        &mut self,
        bus: &str,
        protocol: Protocol,
        port: Port,
        fields: &mut Fields,
        connect: impl FnMut(Link) -> Result<M> + Send + 'static,
    ) -> Result<Box<dyn Serve>> {
        let usual_period = fields.optional("every", duration::parse)?.unwrap_or(DEFAULT_PERIOD);
        let readings = fields.keyed_tables("reading", "name", name, |name, fields| {
            let query = M::query(fields)?;
            self.labels.push(Label { protocol, bus: bus.to_owned(), name, device: query.device.clone() });
            Ok(Reading {
                index: self.labels.len() - 1,
                period: fields.optional("every", duration::parse)?.unwrap_or(usual_period),
                query,
            })
        })?;
        if readings.is_empty() {
            return Err(fields.lacks("reading"));
        }
        Ok(Box::new(Worker { session: Session::new(port, connect), readings }))
    }
}

fn name(text: &str) -> Result<String> {
    if text.trim().is_empty() { Err(Error::request("this may not be empty")) } else { Ok(text.to_owned()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BUS: &str = "[[bus]]\nname = 'a'\nprotocol = 'pbus'\nport = '/dev/none'\n[[bus.reading]]\nname = 'x'\ndevice = 5\nread = 'porta'\n";

    #[test]
    fn each_mistake_names_its_line() {
        for (text, start) in [
            (BUS.replace("= 5", "= 16"), "line 7: device: 16 is not a PBUS address"),
            (BUS.replace("porta", "portb"), "line 8: read: `portb` is not one of"),
            (format!("{BUS}every = 5"), "line 9: every: `5` needs a unit"),
            (format!("{BUS}command = 16"), "line 9: command: give either"),
            (format!("{BUS}{BUS}"), "line 10: name: a is used twice"),
            (format!("{BUS}{}", BUS.replace("'a'", "'b'")), "line 12: port: another [[bus]] has this port"),
            (String::new(), "line 1: there is no [[bus]]"),
        ] {
            let message = Plan::parse(&text, Path::new(""), &Stop::default()).err().unwrap().to_string();
            assert!(message.starts_with(start), "{message}");
        }
    }
}
