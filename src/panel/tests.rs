use std::fs;
use std::time::Duration;

use super::interlock::require_key;
use super::*;
use crate::line::{Instant, Stop};
use crate::link::OverLink;
use crate::onewire::{Latch, Master, Rom, SwitchId};
use crate::sim::onewire::Network;
use crate::sim::onewire::events::Event as Happening;
use crate::testing::Rig;
use crate::text::join;
use crate::{ErrorKind, Protocol};

const FIXTURE: &str = include_str!("../../tests/fixtures/panel-v1.toml");

fn id(family: u8, serial: u8) -> Rom {
    Rom::completed([family, serial, 0, 0, 0, 0, 0]).unwrap()
}

fn relay(serial: u8) -> SwitchId {
    id(5, serial).try_into().unwrap()
}

fn switch(slot: u8, name: Option<&str>) -> Switch {
    Switch { slot: Slot(slot), id: relay(slot), name: name.map(|name| name.parse().unwrap()), saved: None }
}

/// A bus with switches in the first slots, two keys that are off it, and a supervisor.
struct Plant {
    rig: Rig,
    master: Master,
    registry: Registry,
    supervisor: Supervisor,
}

impl Plant {
    fn new(adapter: &str, switches: u8, prepare: impl FnOnce(&mut Registry)) -> Self {
        let device = |rom: Rom| {
            format!(
                "[[device]]\nid = '{}.{}'\nattached = {}\n",
                rom.family(),
                &rom.to_string()[2..14],
                rom.family().0 == 5
            )
        };
        let devices =
            join((0..=switches).map(|slot| id(5, slot)).chain([id(1, 1), id(1, 2)]).map(device), "");
        let rig = Rig::unlogged(Protocol::OneWire, &format!("{adapter}\n{devices}"));
        let mut registry = Registry::default();
        for slot in 0..switches {
            registry.add(switch(slot, None)).unwrap();
        }
        prepare(&mut registry);
        Self { master: Master::new(rig.link()), rig, supervisor: Supervisor::new(registry.clone()), registry }
    }

    fn happen(&mut self, happening: Happening) -> &mut Self {
        self.rig.model(|chip: &mut Network| chip.apply(happening));
        self
    }

    /// The events of so many ticks, as `word` or `word:slot`.
    fn run(&mut self, ticks: u32) -> String {
        let mut events = Vec::new();
        let mut emit = |event: Event| {
            events.push(match &event {
                Event::Found(switch, _)
                | Event::Changed(switch, _)
                | Event::Back(switch, _)
                | Event::Restored(switch, _)
                | Event::Missing(switch)
                | Event::RestoreFailed(switch, _) => {
                    format!("{}:{}", event.word(), switch.slot)
                }
                _ => event.word().to_owned(),
            });
        };
        for _ in 0..ticks {
            let next = self.rig.now() + TICK;
            self.supervisor.adopt(self.registry.clone(), &mut emit);
            self.supervisor
                .tick(&mut self.master, &mut emit)
                .or_else(|error| self.supervisor.note_failure(error, self.rig.now(), &mut emit))
                .unwrap();
            self.master.link().sleep_until(next).unwrap();
        }
        events.join(" ")
    }

    /// As a one-shot command would.
    fn switch(&mut self, slot: u8, latch: Latch) -> &mut Self {
        self.master.set(id(5, slot), latch).unwrap();
        self
    }

    fn latches(&self) -> Vec<Latch> {
        self.rig.model(|chip: &mut Network| {
            chip.bus
                .devices
                .iter()
                .take(3)
                .map(|device| if device.pins.on == 1 { Latch::On } else { Latch::Off })
                .collect()
        })
    }
}

#[test]
fn the_whole_story() {
    use Happening::{Attach, Close, Detach, Repair, Short};
    use Latch::{Off, On};
    let (key, stranger) = (id(1, 1), id(1, 2));
    let mut plant = Plant::new("", 2, |_| {});
    assert_eq!(plant.run(2), "unlocked bus-healthy found:0 found:1");

    plant.registry.enrol(key).unwrap();
    assert_eq!(plant.run(2), "file-changed locked");
    assert_eq!(require_key(&plant.registry, &mut plant.master).unwrap_err().kind(), ErrorKind::Locked);
    assert_eq!(plant.happen(Attach(stranger)).run(5), "unknown-key");
    assert_eq!(require_key(&plant.registry, &mut plant.master).unwrap_err().kind(), ErrorKind::Locked);
    plant.happen(Detach(stranger));

    let bouncing = [Attach(key), Detach(key), Attach(key), Detach(key), Detach(key), Attach(key)]
        .map(|contact| plant.happen(contact).run(1));
    assert_eq!(bouncing.concat(), "unlocked");
    assert_eq!(require_key(&plant.registry, &mut plant.master), Ok(()));

    assert_eq!(plant.switch(0, On).switch(2, On).run(1), "changed:0");
    plant.registry.save(relay(0), On);
    plant.registry.save(relay(1), Off);
    assert_eq!(plant.switch(1, On).run(9), "file-changed changed:1", "a deliberate change stays");

    assert_eq!(plant.happen(Short).run(9), "bus-shorted");
    assert_eq!(
        plant.happen(Repair).run(9),
        "bus-healthy changed:0 restored:0 changed:1",
        "a fault is no touch"
    );
    assert_eq!(plant.latches(), [On, Off, Off]);

    assert_eq!(plant.happen(Detach(key)).run(12), "");
    assert_eq!(plant.happen(Attach(key)).run(2), "locked");
    assert_eq!(plant.happen(Close(id(5, 1), 1)).run(2), "changed:1");
    assert_eq!(plant.happen(Detach(id(5, 0))).run(9), "missing:0");
    assert_eq!(plant.happen(Attach(id(5, 0))).run(9), "back:0 restored:0", "it restores while locked");
}

#[test]
fn it_restores_at_the_start_and_reports_once_what_it_cannot() {
    let mut plant = Plant::new("", 2, |registry| {
        registry.enrol(id(1, 1)).unwrap();
        for slot in 0..2 {
            registry.save(relay(slot), Latch::On);
        }
    });
    plant.happen(Happening::Attach(id(1, 1))).happen(Happening::Detach(id(5, 1)));
    assert_eq!(plant.run(9), "locked bus-healthy unlocked found:0 restored:0 missing:1 restore-failed:1");
}

#[test]
fn every_kind_of_outage_is_followed_by_a_restore() {
    use Happening::{Cut, PowerLoss, Repair, Short};
    for (outage, ticks, switches) in [(Cut, 4, 1), (PowerLoss, 0, 1), (Short, 0, 2)] {
        let mut plant = Plant::new("", switches, |registry| {
            for slot in 0..switches {
                registry.save(relay(slot), Latch::On);
            }
        });
        plant.run(3);
        plant.happen(outage).run(ticks);
        let events = plant.happen(Repair).run(4);
        assert!(
            plant.latches()[..switches.into()].iter().all(|&latch| latch == Latch::On),
            "{outage:?}: {events}"
        );
    }
}

#[test]
fn a_short_that_only_another_command_saw_is_reported_and_what_was_asked_since_stands() {
    let mut plant = Plant::new("", 2, |registry| {
        for slot in 0..2 {
            registry.save(relay(slot), Latch::On);
        }
    });
    plant.run(4);
    assert!(plant.happen(Happening::Short).master.get(id(5, 0)).is_err());
    let events = plant.happen(Happening::Repair).switch(1, Latch::Off).run(4);
    assert!(events.starts_with("bus-shorted bus-healthy"), "{events}");
    assert_eq!(plant.latches()[..2], [Latch::On, Latch::Off]);
}

#[test]
fn a_cable_mended_at_any_moment_of_a_tick_is_no_touch() {
    for delay in (0..340).step_by(10) {
        let at = 5000 + delay;
        let event = |what: &str, at, id: &str| format!("{{ at = '{at}ms', what = '{what}', id = '{id}' }}");
        let events = ["01.010000000000", "05.010000000000"].map(|id| {
            [event("attach", 0, id), event("detach", 1000, id), event("attach", at, id)].join(", ")
        });
        let mut plant = Plant::new(&format!("event = [{}]", events.join(", ")), 4, |registry| {
            registry.enrol(id(1, 1)).unwrap()
        });
        assert_eq!(plant.run(20).matches("locked").count(), 2, "mended at {at} ms");
    }
}

#[test]
fn a_key_s_comment_stays_with_that_key() {
    let text =
        "keys = [ # day shift\n  '01.010000000000', # front\n  # spare\n  '01.020000000000' # back\n]\n";
    let old = Registry::parse(text).unwrap();
    let mut new = old.clone();
    new.enrol(id(1, 3)).unwrap();
    new.revoke(id(1, 1)).unwrap();
    let edited = format!(
        "keys = [ # day shift\n  # spare\n  '01.020000000000', # back\n    \"{}\",\n]\n\n# front\n",
        id(1, 3)
    );
    assert_eq!(document::edit(text, &old, &new), Ok(edited));
}

#[test]
fn a_key_cut_off_with_part_of_the_bus_has_not_touched_again() {
    let mut plant = Plant::new("", 2, |registry| registry.enrol(id(1, 1)).unwrap());
    plant.happen(Happening::Attach(id(1, 1))).run(3);
    assert_eq!(
        plant.happen(Happening::Detach(id(1, 1))).happen(Happening::Detach(id(5, 1))).run(20),
        "missing:1"
    );
    assert_eq!(
        plant.happen(Happening::Attach(id(1, 1))).happen(Happening::Attach(id(5, 1))).run(5),
        "back:1"
    );
}

#[test]
fn a_change_to_any_of_thirty_switches_is_seen_within_two_seconds() {
    for adapter in ["", "latency = '16ms'"] {
        let mut plant = Plant::new(adapter, 30, |_| {});
        plant.happen(Happening::Attach(id(1, 1)));
        for slot in 0..12 {
            plant.switch(slot, Latch::On);
        }
        plant.run(12);
        for slot in 12..30 {
            let began: Instant = plant.rig.now();
            plant.happen(Happening::Close(id(5, slot), 1));
            while plant.run(1).is_empty() {}
            assert!(
                plant.rig.now() - began <= Duration::from_millis(2100),
                "slot {slot}, {adapter}: {:?}",
                plant.rig.now() - began
            );
            plant.happen(Happening::Open(id(5, slot), 1)).run(7);
        }
    }
}

#[test]
fn the_version_1_file_reads_whole() {
    let registry = Registry::parse(FIXTURE).unwrap();
    let switches: Vec<_> = registry
        .switches()
        .iter()
        .map(|switch| (switch.place(), switch.id.to_string(), switch.saved))
        .collect();
    assert_eq!((registry.slots(), join(registry.keys(), " ").as_str()), (SlotCount(7), "012BC5FB00000066"));
    assert_eq!(
        switches,
        [
            ("slot 0 pump".into(), "05E00432000000B0".into(), Some(Latch::On)),
            ("slot 6".into(), "0530033200000025".into(), None)
        ]
    );
}

#[test]
fn a_registry_refuses_whatever_would_be_ambiguous() {
    let mut registry = Registry::default();
    registry.add(switch(1, Some("Pump"))).unwrap();
    for (new, complaint) in [
        (switch(30, None), "out of range"),
        (Switch { id: relay(9), ..switch(1, None) }, "taken"),
        (Switch { id: relay(1), ..switch(2, None) }, "already registered"),
        (switch(2, Some("pump")), "already named"),
    ] {
        assert!(registry.add(new).unwrap_err().to_string().contains(complaint), "{complaint}");
    }
    for name in ["7", "0x10", "each", "05.E00432000000", "05E00432000000B1", "-q", " "] {
        assert!(name.parse::<Name>().is_err(), "{name}");
    }
    assert!(registry.resize(SlotCount(1)).is_err());
    assert_eq!(
        (registry.find("PUMP"), registry.find("01")),
        (Ok(&switch(1, Some("Pump"))), Ok(&switch(1, Some("Pump"))))
    );
}

#[test]
fn every_change_keeps_every_comment_and_the_line_ends() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, FIXTURE.replace('\n', "\r\n").replace("saved", "Saved")).unwrap();
    let store = Store::at(Some(file.path()));
    let (pump, key) = ("05E00432000000B0".parse().unwrap(), "012BC5FB00000066".parse().unwrap());
    let changes: [&dyn Fn(&mut Registry); 6] = [
        &|registry| registry.save(pump, Latch::Off),
        &|registry| registry.resize(SlotCount(30)).unwrap(),
        &|registry| registry.add(switch(3, Some("a \"b\" # c"))).unwrap(),
        &|registry| registry.enrol(id(1, 1)).unwrap(),
        &|registry| registry.revoke(key).unwrap(),
        &|registry| registry.remove(pump),
    ];
    for change in changes {
        let changed = store.update(&Stop::default(), |registry| {
            change(registry);
            Ok(registry.clone())
        });
        assert_eq!(store.require(), changed);
        let text = fs::read_to_string(&file).unwrap();
        for comment in FIXTURE.lines().filter_map(|line| Some(&line[line.find('#')?..])) {
            assert!(text.contains(&format!("{comment}\r\n")), "{comment} is gone from:\n{text}");
        }
    }
}

#[test]
fn a_damaged_or_newer_file_is_refused_with_its_line_and_left_alone() {
    for (text, line) in [
        (FIXTURE.replace("version = 1", "version = 2"), 2),
        (FIXTURE.replace("keys", "kyes"), 4),
        (FIXTURE.replace("B0", "B1"), 12),
        (FIXTURE[..FIXTURE.find("keys").unwrap()].to_owned(), 1),
        (String::new(), 1),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, &text).unwrap();
        let error = Store::at(Some(file.path()))
            .update(&Stop::default(), |registry| registry.enrol(id(1, 1)))
            .unwrap_err();
        assert!(error.to_string().contains(&format!(": line {line}: ")), "{error}");
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
}
