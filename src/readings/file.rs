//! Reading the file: buses, and named readings on each.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::bus::{Bus, Sample, Written};
use super::names;
use super::ports::{self, PortChoice};
use super::query::{Asker, Asking};
use super::reading::{BareThermometers, Home, Reading, ReadingId};
use super::setting::Setting;
use crate::isr::Check;
use crate::line::{Settings, Stop};
use crate::link::Link;
use crate::onewire::{AdapterKind, Cable};
use crate::panel::Store;
use crate::session::{Port, Session, Target, Traffic};
use crate::text::fields::{self, Fields};
use crate::text::{Keyword, duration, file};
use crate::{Error, Protocol, Result, an10250, isr, pbus};

const DEFAULT_PERIOD: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Timing {
    /// Each reading is taken once, so a simulated bus may run on its virtual clock.
    #[default]
    Once,
    /// Readings are taken on their schedules, and the ports are shared with other programs meanwhile.
    Scheduled,
}

/// What the command line adds to a file.
#[derive(Clone, Default)]
pub(crate) struct Loading {
    pub ports: Vec<PortChoice>,
    pub timing: Timing,
    pub bare_thermometers: BareThermometers,
    /// A port that the user has set for other commands. It is not used, which may be a surprise.
    pub usual_port: Option<PathBuf>,
    pub stop: Stop,
}

/// A file, checked and ready. No port is open yet.
pub(crate) struct Site {
    pub buses: Vec<Bus>,
    /// In the file's order.
    pub readings: Vec<Reading>,
}

impl Site {
    pub fn load(path: &Path, loading: &Loading) -> Result<Self> {
        file::load(path, |text| Self::parse(text, path.parent().unwrap_or(path), loading))
    }

    pub fn parse(text: &str, folder: &Path, loading: &Loading) -> Result<Self> {
        let mut reader = Reader { folder, loading, readings: Vec::new(), targets: Vec::new() };
        let buses = fields::read(text, |top| {
            refuse_misplaced_tables(top)?;
            if !loading.ports.is_empty() {
                PortChoice::check(&loading.ports, &top.peek_each("bus", "name"))?;
            }
            top.keyed_tables("bus", "name", name, |bus, fields| reader.bus(&bus, fields))
        })?;
        if buses.is_empty() {
            return Err(Error::request("line 1: there is no [[bus]] to poll")
                .with_hint("`multidrop init PROTOCOL -s PORT` prints a file to start from"));
        }
        reader.warn_of_unused_port();
        Ok(Self { buses, readings: reader.readings })
    }

    /// The readings with these names, or all of them if no name is given.
    pub fn select(&self, wanted: &[String]) -> Result<Vec<ReadingId>> {
        if wanted.is_empty() {
            return Ok((0..self.readings.len()).map(ReadingId).collect());
        }
        wanted.iter().map(|name| self.find(name)).collect()
    }

    pub fn find(&self, name: &str) -> Result<ReadingId> {
        names::find(&self.readings, name)
    }

    /// Takes each reading once, however often it is wanted. Every port is closed again afterwards.
    pub fn take_once(&mut self, wanted: &[ReadingId]) -> Vec<Sample> {
        let taken: Vec<Sample> =
            self.buses.iter_mut().flat_map(|bus| bus.take_once(wanted, &self.readings)).collect();
        wanted.iter().filter_map(|&id| taken.iter().find(|sample| sample.reading == id)).cloned().collect()
    }

    /// Sets a reading, reads it back, and closes its port.
    pub fn set(&mut self, id: ReadingId, setting: &Setting, panel: &Store) -> Written {
        let place = self.buses.partition_point(|bus| bus.readings().all(|other| other < id));
        let written = self.buses[place].set(id, &self.readings, setting, panel, None);
        self.buses[place].release();
        written
    }

    /// The name by which a user can ask for a reading.
    pub fn name_of(&self, id: ReadingId) -> String {
        names::shortest(&self.readings, &self.readings[id.0])
    }
}

struct Reader<'a> {
    folder: &'a Path,
    loading: &'a Loading,
    readings: Vec<Reading>,
    targets: Vec<Target>,
}

impl Reader<'_> {
    fn bus(&mut self, bus: &str, fields: &mut Fields) -> Result<Bus> {
        let protocol = fields.required("protocol", Protocol::from_word)?;
        let target = self.target(bus, protocol, fields)?;
        let settings = Settings { stop: self.loading.stop.clone(), ..protocol.settings() };
        let mut port = ports::read(protocol, target, settings, fields)?;
        let period = fields.optional("every", duration::parse)?.unwrap_or(DEFAULT_PERIOD);
        let home = &Home { protocol, bus, period };
        match protocol {
            Protocol::Pbus => self.readings(home, port, fields, |link| Ok(pbus::Master::new(link))),
            Protocol::An10250 => self.readings(home, port, fields, |link| Ok(an10250::Sender::new(link))),
            Protocol::OneWire => {
                let adapter = fields.optional("adapter", AdapterKind::from_word)?;
                let cable = fields.optional("cable", Cable::from_word)?;
                let key = if adapter.is_some() { "adapter" } else { "cable" };
                let hardware = port.fit(adapter, cable).map_err(|error| fields.blame(key, error))?;
                self.readings(home, port, fields, hardware.connector())
            }
            Protocol::Isr => {
                let check = Check::read(fields, self.folder)?;
                self.readings(home, port, fields, move |link| isr::Master::new(link, check.clone()))
            }
        }
    }

    fn target(&mut self, bus: &str, protocol: Protocol, fields: &mut Fields) -> Result<Target> {
        let target = match self.loading.ports.iter().find(|choice| choice.is_for(bus)) {
            Some(choice) => fields.optional("port", name).and_then(|_| choice.target(protocol))?,
            None => fields.required("port", |text| {
                Target::named(Path::new(&name(text)?), protocol, Traffic::OursOnly, self.folder)
            })?,
        };
        if self.targets.iter().any(|other| other.is_same_port(&target)) {
            let taken = Error::request("another [[bus]] has this port; put all of its readings under one");
            return Err(fields.blame("port", taken));
        }
        self.targets.push(target.clone());
        Ok(target)
    }

    fn warn_of_unused_port(&self) {
        let Some(port) = self.loading.usual_port.as_ref().filter(|_| self.loading.ports.is_empty()) else {
            return;
        };
        let usual = Target::named(port, Protocol::OneWire, Traffic::OursOnly, Path::new(""));
        let is_used = usual.is_ok_and(|usual| self.targets.iter().any(|target| target.is_same_port(&usual)));
        let all_is_simulated = Target::names_a_simulator(port)
            && self.targets.iter().all(|target| matches!(target, Target::Sim(_)));
        if !is_used && !all_is_simulated {
            log::warn!(
                "MULTIDROP_PORT is {}, but the file's own ports are used; -s replaces one",
                port.display()
            );
        }
    }

    fn readings<M: Asker>(
        &mut self,
        home: &Home,
        port: Port,
        fields: &mut Fields,
        connect: impl FnMut(Link) -> Result<M> + Send + 'static,
    ) -> Result<Bus> {
        let first = self.readings.len();
        let questions = fields.keyed_tables("reading", "name", name, |name, fields| {
            let (question, source) = M::question(fields, self.loading.bare_thermometers)?;
            self.readings.push(Reading::read(home, name, source, fields)?);
            Ok(question)
        })?;
        if questions.is_empty() {
            return Err(fields.lacks("reading"));
        }
        let is_scheduled = self.loading.timing == Timing::Scheduled;
        let mut session = Session::new(Port { real_time: is_scheduled, ..port }, connect);
        session.gives_way = is_scheduled;
        Ok(Bus::new(first, &self.readings[first..], Box::new(Asking::new(session, questions))))
    }
}

/// Otherwise the first complaint would be about something that is missing.
fn refuse_misplaced_tables(top: &Fields) -> Result<()> {
    let (key, flaw) = if top.has("reading") {
        ("reading", "a reading belongs to a bus; write [[bus.reading]]")
    } else if top.has("device") && !top.has("bus") {
        ("device", "this is a scenario, not a file of readings; give it as a port, with -s sim:FILE")
    } else {
        return Ok(());
    };
    Err(top.blame(key, Error::request(flaw)))
}

fn name(text: &str) -> Result<String> {
    if text.trim().is_empty() { Err(Error::request("this may not be empty")) } else { Ok(text.to_owned()) }
}
