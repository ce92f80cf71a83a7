//! What QEMU's log of register writes says about the wire.

const DIVISOR_ACCESS: u32 = 0x80;

/// The state of the UART and of the one GPIO line that the tests use.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pins {
    pub rts: bool,
    pub dtr: bool,
    pub gpio: bool,
    /// As an 8250 has it.
    pub line_control: u32,
    pub divisor: u32,
}

impl Pins {
    pub fn has_stick_parity(self) -> bool {
        self.line_control & 0x20 != 0
    }

    /// As the chip computes it; `None` without parity.
    pub fn ninth_bit(self, byte: u8) -> Option<bool> {
        let even = self.line_control & 0x10 != 0;
        let bit = if self.has_stick_parity() { !even } else { even == (byte.count_ones() % 2 == 1) };
        (self.line_control & 0x08 != 0).then_some(bit)
    }
}

/// What happened during one command.
#[derive(Debug, Default)]
pub struct Wire {
    pub sent: Vec<(u8, Pins)>,
    /// The state after each write to the modem lines.
    pub moves: Vec<Pins>,
    pub end: Pins,
}

impl Wire {
    pub fn read(log: &str, start: Pins) -> Self {
        let mut wire = Self { end: start, ..Self::default() };
        for line in log.lines() {
            let hex = |word: &str| u32::from_str_radix(word.strip_prefix("0x")?, 16).ok();
            let numbers: Vec<u32> = line.split(' ').filter_map(hex).collect();
            match numbers[..] {
                [address, value] if line.contains("serial_write") => wire.write_8250(address, value),
                [address, value] if line.contains("pl011_write") => wire.write_pl011(address, value),
                _ if line.contains("setting output 2 to") => wire.end.gpio = line.ends_with('1'),
                _ => {}
            }
        }
        wire
    }

    fn write_8250(&mut self, address: u32, value: u32) {
        let pins = &mut self.end;
        match (address, pins.line_control & DIVISOR_ACCESS) {
            (0, 0) => self.sent.push((value as u8, *pins)),
            (0, _) => pins.divisor = pins.divisor & 0xff00 | value,
            (1, DIVISOR_ACCESS) => pins.divisor = pins.divisor & 0xff | value << 8,
            (3, _) => pins.line_control = value,
            (4, _) => self.set_modem_lines(value & 0x02 != 0, value & 0x01 != 0),
            _ => {}
        }
    }

    fn write_pl011(&mut self, address: u32, value: u32) {
        match address {
            0 => self.sent.push((value as u8, self.end)),
            0x2c => self.end.line_control = (value & 0x06) << 2 | (value & 0x80) >> 2,
            0x30 => self.set_modem_lines(value & 0x800 != 0, value & 0x400 != 0),
            _ => {}
        }
    }

    fn set_modem_lines(&mut self, rts: bool, dtr: bool) {
        (self.end.rts, self.end.dtr) = (rts, dtr);
        self.moves.push(self.end);
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.sent.iter().map(|&(byte, _)| byte).collect()
    }

    /// Whether something was sent, and all of it while `holds`.
    pub fn all_sent(&self, holds: impl Fn(Pins) -> bool) -> bool {
        !self.sent.is_empty() && self.sent.iter().all(|&(_, pins)| holds(pins))
    }
}
