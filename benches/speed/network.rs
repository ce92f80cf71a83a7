//! Serial servers and MQTT, on loopback.

pub fn run() {}
