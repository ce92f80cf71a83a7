//! The 1-Wire line: in each time slot, anybody who pulls it low wins.

use super::events::Event;
use crate::Result;
use crate::onewire::codec::{self, MATCH_ROM, READ_ROM, SEARCH_ACTIVE, SEARCH_ROM, SKIP_ROM};
use crate::onewire::{Family, Latch, Rom};
use crate::text::fields::{self, Fields};
use crate::text::{Keyword, number};

#[derive(Clone, Debug)]
pub(crate) struct Device {
    pub rom: Rom,
    attached: bool,
    pub latch: Latch,
    contact_closed: bool,
    /// Off for an emulation that ignores the active-only search.
    answers_active_search: bool,
    /// What any other chip sends after a one-byte function command.
    data: Vec<u8>,
    pub toggles: u64,
}

impl Device {
    fn read(rom: Rom, fields: &mut Fields) -> Result<Self> {
        Ok(Self {
            rom,
            attached: fields.optional("attached", fields::boolean)?.unwrap_or(true),
            latch: fields.optional("latch", Latch::from_word)?.unwrap_or_default(),
            contact_closed: fields.optional("contact-closed", fields::boolean)?.unwrap_or(false),
            answers_active_search: fields.optional("active-search", fields::boolean)?.unwrap_or(true),
            data: fields.optional("data", number::bytes)?.unwrap_or_default(),
            toggles: 0,
        })
    }

    fn is_switch(&self) -> bool {
        self.rom.family() == Family::SWITCH
    }

    fn rom_bit(&self, index: usize) -> bool {
        self.rom.bits() >> index & 1 == 1
    }

    /// Whether it lets the line go high in this slot of `phase`.
    fn lets_go(&self, phase: Phase, slot: usize) -> bool {
        match phase {
            Phase::Search if slot % 3 < 2 => self.rom_bit(slot / 3) == slot.is_multiple_of(3),
            Phase::ReadRom => self.rom_bit(slot),
            Phase::Selected if self.is_switch() => self.latch == Latch::Off && !self.contact_closed,
            Phase::Selected => (slot / 8)
                .checked_sub(1)
                .and_then(|index| self.data.get(index))
                .is_none_or(|byte| byte >> (slot % 8) & 1 == 1),
            _ => true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// With the bits so far.
    Command(u8),
    Search,
    Match,
    ReadRom,
    Selected,
}

#[derive(Clone, Debug)]
pub(crate) struct Bus {
    pub devices: Vec<Device>,
    shorted: bool,
    cut: bool,
    /// The devices that have not dropped out since the reset. All of them are in the same phase.
    listening: Vec<usize>,
    phase: Phase,
    slot: usize,
}

impl Bus {
    pub(super) fn read(top: &mut Fields) -> Result<Self> {
        let devices = top.keyed_tables("device", "id", str::parse, Device::read)?;
        Ok(Self {
            devices,
            shorted: false,
            cut: false,
            listening: Vec::new(),
            phase: Phase::Selected,
            slot: 0,
        })
    }

    /// A device lives on the line, so it forgets its latch whenever it is parted from it.
    pub fn apply(&mut self, event: Event) {
        for (index, device) in self.devices.iter_mut().enumerate() {
            let unpowered = match event {
                Event::Attach(rom) | Event::Detach(rom) if rom == device.rom => {
                    std::mem::replace(&mut device.attached, event == Event::Attach(rom)) != device.attached
                }
                Event::Close(rom) | Event::Open(rom) if rom == device.rom => {
                    device.contact_closed = event == Event::Close(rom);
                    false
                }
                _ => matches!(event, Event::Short | Event::Cut | Event::PowerLoss),
            };
            if unpowered {
                device.latch = Latch::Off;
                self.listening.retain(|&listener| listener != index);
            }
        }
        self.shorted = event == Event::Short || (self.shorted && event != Event::Repair);
        self.cut = event == Event::Cut || (self.cut && event != Event::Repair);
    }

    pub(super) fn reset(&mut self) -> codec::Bus {
        let reachable = !self.shorted && !self.cut;
        self.listening =
            (0..self.devices.len()).filter(|&index| reachable && self.devices[index].attached).collect();
        self.enter(Phase::Command(0));
        match self.listening[..] {
            _ if self.shorted => codec::Bus::Shorted,
            [] => codec::Bus::Empty,
            _ => codec::Bus::Occupied,
        }
    }

    /// The master writes a bit, a 1 to read. Returns the line's level.
    pub(super) fn slot(&mut self, written: bool) -> bool {
        let (phase, slot) = (self.phase, self.slot);
        let line = written
            && !self.shorted
            && self.listening.iter().all(|&index| self.devices[index].lets_go(phase, slot));
        self.slot += 1;
        match phase {
            Phase::Command(bits) if slot == 7 => self.begin(bits | u8::from(line) << slot),
            Phase::Command(bits) => self.phase = Phase::Command(bits | u8::from(line) << slot),
            Phase::Search if slot % 3 == 2 => self.keep(|device| device.rom_bit(slot / 3) == line),
            Phase::Match => self.keep(|device| device.rom_bit(slot) == line),
            _ => {}
        }
        if matches!((phase, self.slot), (Phase::Search, 192) | (Phase::Match | Phase::ReadRom, 64)) {
            for &index in &self.listening {
                let device = &mut self.devices[index];
                if phase == Phase::Match && device.is_switch() {
                    device.latch = !device.latch;
                    device.toggles += 1;
                }
            }
            self.enter(Phase::Selected);
        }
        line
    }

    fn begin(&mut self, command: u8) {
        self.keep(|device| match command {
            SEARCH_ACTIVE => device.latch == Latch::On && device.answers_active_search,
            SKIP_ROM => !device.is_switch(),
            _ => matches!(command, SEARCH_ROM | MATCH_ROM | READ_ROM),
        });
        self.enter(match command {
            SEARCH_ROM | SEARCH_ACTIVE => Phase::Search,
            MATCH_ROM => Phase::Match,
            READ_ROM => Phase::ReadRom,
            _ => Phase::Selected,
        });
    }

    fn keep(&mut self, stays: impl Fn(&Device) -> bool) {
        self.listening.retain(|&index| stays(&self.devices[index]));
    }

    fn enter(&mut self, phase: Phase) {
        (self.phase, self.slot) = (phase, 0);
    }
}
