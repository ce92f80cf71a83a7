//! A simulated node, a file of readings for it, and a broker.

use crate::mosquitto::{Mosquitto, Watcher};
use crate::support::{Running, Sandbox};

pub const NODE: &str = "
    [[device]]
    address = 5
    porta = 0x21
    trisa = 0
    command = [
        { code = 16, reply = [0x60, 0xeb, 0x00] },
        { code = 17, stores = 16 },
        { code = 18, reply = [0x60, 0x01] },
        { code = 19, stores = 18 },
        { code = 20, reply = [0x60, 0x68, 0x69] },
        { code = 21, stores = 20 },
    ]
";

pub const DOOR: &str = "name = 'door', read = 'porta', bit = 0, labels = ['closed', 'open']";
pub const LAMP: &str = "name = 'lamp', read = 'porta', bit = 4, writable = true";
pub const TARGET: &str = "name = 'target', command = 16, write-command = 17, writable = true, \
                          as = 'i16le', scale = 0.1, unit = '°C', min = 5, max = 30";

/// The bus `plant`, with these readings of node 5.
pub fn file(port: &str, every: &str, readings: &[&str]) -> String {
    let tables: String = readings.iter().map(|keys| format!("{{ device = 5, {keys} }},\n")).collect();
    format!(
        "[[bus]]\nname = 'plant'\nprotocol = 'pbus'\nport = '{port}'\ntimeout = '50s'\nevery = '{every}'\n\
         reading = [\n{tables}]\n"
    )
}

pub struct Site {
    pub sim: Running,
    pub broker: Mosquitto,
    pub sandbox: Sandbox,
}

impl Site {
    pub fn new(every: &str, readings: &[&str]) -> Self {
        Self::of_node(NODE, every, readings)
    }

    pub fn of_node(scenario: &str, every: &str, readings: &[&str]) -> Self {
        let sandbox = Sandbox::new();
        sandbox.write("plant.toml", file("bus", every, readings));
        Self { sim: sandbox.sim("pbus", scenario), broker: Mosquitto::new(&sandbox), sandbox }
    }

    /// Starts a poller under the prefix `p`.
    pub fn poll(&self, options: &str) -> Running {
        self.sandbox.start(&format!("multidrop poll plant.toml --mqtt {} {options}", self.broker.url("p")))
    }

    /// The same, once it is online, and a watcher that has seen all of it.
    pub fn poll_and_watch(&self) -> (Running, Watcher) {
        let mut watcher = self.broker.watch("p/#");
        let poller = self.poll("");
        watcher.wait_for("p/status", "online");
        (poller, watcher)
    }
}
