//! The host's end of `uart_master.c`: it plays each of the guest's time slots on a simulated bus.

use std::io::{BufReader, Read, Write};
use std::os::unix::net::UnixListener;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use multidrop::Protocol;
use multidrop::line::{Baud, Char, Line};
use multidrop::sim::{Scenario, SimLine};

// The simulated chips are behind a DS2480B, and these are its commands.
const RESET: u8 = 0xc1;
const WRITE_ZERO: u8 = 0x81;
const WRITE_ONE: u8 = 0x91;
const THEN_PULL_UP: u8 = 0x02;
const END_PULL_UP: u8 = 0xf1;
const ENDLESS_PULL_UP: u8 = 0x3f;
const TO_115200_BAUD: u8 = 0x77;

pub struct Bridge(Arc<Mutex<Bus>>);

pub struct Bus {
    line: SimLine,
    last_used: Instant,
    pull_up_follows: bool,
    /// The line's level in each slot, from each reset to the next.
    transactions: Vec<Vec<bool>>,
    pub is_shorted: bool,
}

impl Bridge {
    /// QEMU is to connect to `socket`.
    pub fn start(socket: &Path, scenario: &str) -> Self {
        let listener = UnixListener::bind(socket).unwrap();
        let bus = Arc::new(Mutex::new(Bus::new(scenario)));
        let bridge = Self(Arc::clone(&bus));
        std::thread::spawn(move || {
            let (guest, _) = listener.accept().unwrap();
            for code in BufReader::new(&guest).bytes().map_while(Result::ok) {
                let level = bus.lock().unwrap().play(code);
                // QEMU may have been killed.
                let _ = (&guest).write_all(level.map(u8::from).as_slice());
            }
        });
        bridge
    }

    pub fn bus(&self) -> MutexGuard<'_, Bus> {
        self.0.lock().unwrap()
    }
}

impl Bus {
    pub fn new(scenario: &str) -> Self {
        let line = Scenario::parse(Protocol::OneWire, scenario).unwrap().line();
        let transactions = vec![Vec::new()];
        let mut bus =
            Self { line, last_used: Instant::now(), pull_up_follows: false, transactions, is_shorted: false };
        // The first is its timing byte.
        for setting in [RESET, ENDLESS_PULL_UP, TO_115200_BAUD] {
            bus.command(setting);
        }
        bus.line.set_baud(Baud::try_from(115_200).unwrap()).unwrap();
        bus
    }

    /// How many transactions since the last call began with these bytes.
    pub fn count(&mut self, start: &str) -> usize {
        let bytes = hex::decode(start.replace(' ', "")).unwrap();
        let bits: Vec<bool> =
            bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1)).collect();
        let transactions = std::mem::replace(&mut self.transactions, vec![Vec::new()]);
        transactions.iter().filter(|slots| slots.starts_with(&bits)).count()
    }

    /// Returns the line's level, if the guest waits for it.
    fn play(&mut self, code: u8) -> Option<bool> {
        // The simulated clock has stood still since the last slot.
        let idle = std::mem::replace(&mut self.last_used, Instant::now()).elapsed();
        self.line.sleep_until(self.line.now() + idle).unwrap();
        match code {
            b'R' => {
                self.transactions.push(Vec::new());
                return Some(self.command(RESET).unwrap() & 3 == 3 && !self.is_shorted);
            }
            b'1' => return Some(self.slot(if self.is_shorted { WRITE_ZERO } else { WRITE_ONE })),
            b'0' => _ = self.slot(WRITE_ZERO),
            b'P' => self.pull_up_follows = true,
            b'E' => _ = self.command(END_PULL_UP),
            _ => panic!("the guest sent {code:02x}"),
        }
        None
    }

    fn slot(&mut self, command: u8) -> bool {
        let pull_up = if std::mem::take(&mut self.pull_up_follows) { THEN_PULL_UP } else { 0 };
        let is_high = self.command(command | pull_up).unwrap() & 1 == 1;
        self.transactions.last_mut().unwrap().push(is_high);
        is_high
    }

    fn command(&mut self, byte: u8) -> Option<u8> {
        let (sent, mut reply) = (self.line.write(&[Char::data(byte)]).unwrap(), Vec::new());
        self.line.read(&mut reply, sent + Duration::from_millis(10)).unwrap();
        reply.last().map(|c| c.byte)
    }
}
