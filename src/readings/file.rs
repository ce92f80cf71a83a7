//! Reading the file: buses, and named readings on each.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::bus::Bus;
use super::panels::BusPanel;
use super::ports::{self, PortChoice};
use super::query::{Connect, Master, Source};
use super::reading::{Home, Reading, ReadingId};
use super::site::Site;
use crate::isr::Check;
use crate::line::{Settings, Stop};
use crate::onewire::{AdapterKind, Cable};
use crate::panel::Store;
use crate::session::{Port, Session, Target, Traffic};
use crate::text::fields::{self, Fields};
use crate::text::{Keyword, duration, file};
use crate::{Error, Protocol, Result};

const DEFAULT_PERIOD: Duration = Duration::from_secs(1);

/// What a file is read for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Each reading is taken or set once, so a simulated bus may run on its virtual clock.
    #[default]
    Once,
    /// Safe values are set. No fault of a panel may stand in the way.
    Safety,
    /// The work takes time, and the ports are shared with other programs meanwhile.
    Lasting,
    /// As `Lasting`, where nothing would show the temperature of a
    /// [bare](Reading::is_bare_thermometer) thermometer. So only its presence is asked.
    PlainRows,
}

/// The readings before a reload. Those that have not changed keep their ids.
#[derive(Clone, Default)]
pub(crate) struct Earlier {
    pub readings: Vec<Arc<Reading>>,
    /// No id is given out twice, since a bus may still be taking a reading that left two reloads ago.
    pub ids_used: usize,
}

/// What the command line adds to a file.
#[derive(Clone, Default)]
pub(crate) struct Loading {
    pub ports: Vec<PortChoice>,
    pub purpose: Purpose,
    /// For buses that name no panel, in place of the user's usual one.
    pub panel: Option<Store>,
    /// In place of each bus's `wait`.
    pub wait: Option<Duration>,
    /// A port that the user has set for other commands. It is not used, which may be a surprise.
    pub usual_port: Option<PathBuf>,
    pub earlier: Earlier,
    pub stop: Stop,
}

impl Site {
    pub fn load(path: &Path, loading: &Loading) -> Result<Self> {
        file::load(path, |text| Self::parse(text, path.parent().unwrap_or(path), loading))
    }

    pub fn parse(text: &str, folder: &Path, loading: &Loading) -> Result<Self> {
        let mut reader = Reader { folder, loading, next_id: loading.earlier.ids_used, targets: Vec::new() };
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
        Ok(Self { readings: buses.iter().flat_map(|bus| bus.readings.clone()).collect(), buses })
    }
}

struct Reader<'a> {
    folder: &'a Path,
    loading: &'a Loading,
    next_id: usize,
    targets: Vec<Target>,
}

impl Reader<'_> {
    fn bus(&mut self, bus: &str, fields: &mut Fields) -> Result<Bus> {
        let protocol = fields.required("protocol", Protocol::from_word)?;
        let target = self.target(bus, protocol, fields)?;
        let port_name = target.name();
        let settings = Settings { stop: self.loading.stop.clone(), ..protocol.settings() };
        let mut port = ports::read(protocol, target, settings, fields)?;
        port.settings.wait = self.loading.wait.unwrap_or(port.settings.wait);
        let period = fields.optional("every", duration::parse)?.unwrap_or(DEFAULT_PERIOD);
        let check = if protocol.takes("crc") { Check::read(fields, self.folder)? } else { Check::default() };
        // A CRC table may have changed in a file of its own.
        let wiring = format!("{} {check:?}", fields.summary_without(&["every", "panel", "reading"]));
        let connect = Self::master(protocol, &mut port, check, fields)?;
        let panel = if protocol.profile().has_ids { self.panel(fields)? } else { BusPanel::default() };

        let store = protocol.profile().has_ids.then(|| Store::at(Some(&panel.path)));
        let home = Home { protocol, bus, port: &port_name, period, panel: store };
        let readings = fields.keyed_tables("reading", "name", name, |name, fields| {
            self.reading(&home, &panel, name, fields).map_err(|error| error.on_port(&port_name))
        })?;
        if readings.is_empty() {
            return Err(fields.lacks("reading"));
        }
        let is_lasting = matches!(self.loading.purpose, Purpose::Lasting | Purpose::PlainRows);
        let mut session = Session::new(Port { real_time: is_lasting, ..port }, connect);
        session.gives_way = is_lasting;
        Ok(Bus::new(readings, wiring, session))
    }

    fn master(protocol: Protocol, port: &mut Port, check: Check, fields: &mut Fields) -> Result<Connect> {
        let hardware = if protocol.profile().has_adapter {
            (fields.optional("adapter", AdapterKind::from_word)?, fields.optional("cable", Cable::from_word)?)
        } else {
            (None, None)
        };
        Master::connector(protocol, port, check, hardware)
            .map_err(|error| fields.blame_any(&["adapter", "cable"], error))
    }

    fn panel(&self, fields: &mut Fields) -> Result<BusPanel> {
        let usual = || Store::at(Store::named_in_environment().as_deref());
        let usual = self.loading.panel.clone().unwrap_or_else(usual);
        BusPanel::read(fields, self.folder, &usual, self.loading.purpose != Purpose::Safety)
    }

    fn reading(
        &mut self,
        home: &Home,
        panel: &BusPanel,
        name: String,
        fields: &mut Fields,
    ) -> Result<Arc<Reading>> {
        let mut source = Source::read(home.protocol, panel, fields)?;
        if source.is_bare_thermometer && self.loading.purpose == Purpose::PlainRows {
            source = source.into_presence();
        }
        let mut reading = Reading::read(home, ReadingId(self.next_id), name, source, fields)?;
        panel.warn_of_other_relay(&reading);
        if self.loading.purpose != Purpose::Safety {
            panel.check_saved_state(&reading).map_err(|error| fields.blame("hold", error))?;
        }
        let is_namesake =
            |earlier: &&Arc<Reading>| earlier.name == reading.name && earlier.bus == reading.bus;
        if let Some(earlier) = self.loading.earlier.readings.iter().find(is_namesake) {
            reading.id = earlier.id;
            if reading == **earlier {
                return Ok(Arc::clone(earlier));
            }
        }
        reading.id = ReadingId(self.next_id);
        self.next_id += 1;
        Ok(Arc::new(reading))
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
