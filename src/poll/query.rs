//! What a reading asks of each protocol's master.

use serde_json::Value;

use crate::link::OverLink;
use crate::onewire::{Family, Rom};
use crate::pbus::{Register, Request};
use crate::report::Report;
use crate::text::fields::Fields;
use crate::text::{Keyword, number};
use crate::{Error, ErrorKind, Result, an10250, isr, onewire, pbus};

type Ask<M> = Box<dyn Fn(&mut M) -> Result<Report> + Send>;

/// A reading's device, and the question for it.
pub(super) struct Query<M> {
    pub device: Value,
    pub ask: Ask<M>,
}

impl<M> Query<M> {
    fn new(
        device: impl Into<Value>,
        ask: impl Fn(&mut M) -> Result<Report> + Send + 'static,
    ) -> Result<Self> {
        Ok(Self { device: device.into(), ask: Box::new(ask) })
    }
}

/// A master that a poll file can name readings of.
pub(super) trait Pollable: OverLink + Send + Sized + 'static {
    fn query(fields: &mut Fields) -> Result<Query<Self>>;
}

#[derive(Clone, Copy, PartialEq)]
enum PbusRead {
    Version,
    Ping,
    Stats,
    Register(Register),
}

impl Keyword for PbusRead {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("version", Self::Version),
        ("ping", Self::Ping),
        ("stats", Self::Stats),
        ("porta", Self::Register(Register::PortA)),
        ("trisa", Self::Register(Register::TrisA)),
    ];
}

impl Pollable for pbus::Master {
    fn query(fields: &mut Fields) -> Result<Query<Self>> {
        let node: pbus::Address = fields.required("device", number::address)?;
        match (fields.optional("read", PbusRead::from_word)?, fields.optional("command", str::parse)?) {
            (Some(read), None) => Query::new(u8::from(node), move |master: &mut Self| match read {
                PbusRead::Version => master.version(node).map(Report::from),
                PbusRead::Ping => master.ping(node, &[]).map(|echoed| Report::ping(&echoed)),
                PbusRead::Stats => master.stats(node).map(Report::from),
                PbusRead::Register(register) => master.read(node, register).map(Report::register),
            }),
            (None, Some(command)) => {
                let request = fields.optional("data", |text| Request::new(command, &number::bytes(text)?))?;
                let request = request.map_or_else(|| Request::new(command, &[]), Ok)?;
                Query::new(u8::from(node), move |master: &mut Self| {
                    master.run(node, &request).map(Report::from)
                })
            }
            (None, None) => Err(fields.lacks("read").with_hint("give either `read` or `command`")),
            (Some(_), Some(_)) => {
                Err(fields.blame("command", Error::request("give either `read` or `command`")))
            }
        }
    }
}

impl Pollable for isr::Master {
    fn query(fields: &mut Fields) -> Result<Query<Self>> {
        let unit: isr::Address = fields.required("device", number::address)?;
        Query::new(u8::from(unit), move |master| read_isr(master, unit))
    }
}

/// A single read, in which "not ready" is a failure.
pub(crate) fn read_isr(master: &mut isr::Master, unit: isr::Address) -> Result<Report> {
    let reading = master.read(unit)?;
    match (reading.data, reading.spoiled) {
        (Some(data), _) => {
            if reading.gap {
                log::warn!("an earlier reading from unit {unit} may have been missed");
            }
            Ok(Report::bytes(&data).with("gap", reading.gap))
        }
        (None, true) => Err(Error::new(
            ErrorKind::Unknown,
            format!("a reading from unit {unit} was damaged, and it has no other"),
        )
        .with_hint("a unit cannot be asked for a reading again; check the wiring")),
        (None, false) => Err(Error::new(
            ErrorKind::NotReady,
            format!("unit {unit} is not ready: it has nothing to report"),
        )),
    }
}

impl Pollable for an10250::Sender {
    fn query(fields: &mut Fields) -> Result<Query<Self>> {
        let node: an10250::Address = fields.required("device", number::address)?;
        let data = fields.optional("data", |text| {
            number::bytes(text).and_then(|data| an10250::codec::encode(node, &data).map(|_| data))
        })?;
        Query::new(u8::from(node), move |sender: &mut Self| {
            sender.send(node, data.as_deref().unwrap_or_default()).map(Report::from)
        })
    }
}

impl Pollable for onewire::Master {
    fn query(fields: &mut Fields) -> Result<Query<Self>> {
        let rom: Rom = fields.required("device", str::parse)?;
        Query::new(rom.to_string(), move |master: &mut Self| {
            if rom.family() == Family::SWITCH {
                return master.get(rom).map(Report::from);
            }
            master.is_present(rom).map(|present| {
                Report::text(if present { "present" } else { "absent" }).with("present", present)
            })
        })
    }
}
