//! A mosquitto of the test's own on loopback, and a client that watches it.
#![allow(dead_code, reason = "the tests and the benchmark each use their own part of this")]

use std::os::fd::OwnedFd;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use rumqttc::{Client, Event, MqttOptions, NetworkOptions, Packet, QoS};
use rustix::process::{Pid, Signal, kill_process};

use super::relay::reserve_port;
use crate::support::{Running, Sandbox};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const LARGEST_PACKET: usize = 64 * 1024 * 1024;

pub struct Mosquitto {
    /// Open to anybody.
    pub port: u16,
    /// Has the settings given to [`Mosquitto::with_guarded_listener`].
    pub guarded_port: u16,
    process: Option<Running>,
    /// The ports stay ours while the broker is down.
    _reserved: [OwnedFd; 2],
}

impl Mosquitto {
    pub fn new(sandbox: &Sandbox) -> Self {
        Self::with_guarded_listener(sandbox, "")
    }

    pub fn with_guarded_listener(sandbox: &Sandbox, settings: &str) -> Self {
        let ((open, port), (guarded, guarded_port)) = (reserve_port(), reserve_port());
        // As root it would otherwise change to a user who cannot read the sandbox.
        let general = "user root\nlog_dest stderr\nper_listener_settings true\nmax_queued_messages 0";
        let listeners = format!(
            "listener {port} 127.0.0.1\nallow_anonymous true\nlistener {guarded_port} 127.0.0.1\n{settings}"
        );
        sandbox.write("mosquitto.conf", format!("{general}\n{listeners}\n"));
        let mut broker = Self { port, guarded_port, process: None, _reserved: [open, guarded] };
        broker.start(sandbox);
        broker
    }

    pub fn start(&mut self, sandbox: &Sandbox) {
        self.process.insert(sandbox.start("/usr/sbin/mosquitto -c mosquitto.conf")).wait_for(" running");
    }

    /// It forgets everything, retained messages too.
    pub fn kill(&mut self) {
        self.process = None;
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.process.as_ref().unwrap().child), signal).unwrap();
    }

    pub fn url(&self, prefix: &str) -> String {
        format!("mqtt://127.0.0.1:{}/{prefix}", self.port)
    }

    /// What a new subscriber gets, each as `TOPIC PAYLOAD`, sorted. Other watchers see a message on `end`.
    pub fn retained(&self) -> Vec<String> {
        let mut late = self.watch("#");
        late.publish("end", "");
        late.next_on("end");
        let kept = late.seen.iter().filter(|message| message.retained);
        let mut kept: Vec<_> =
            kept.map(|Message { topic, payload, .. }| format!("{topic} {payload}")).collect();
        kept.sort();
        kept
    }

    /// Returns once it is subscribed.
    pub fn watch(&self, filter: &str) -> Watcher {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let id = format!("watcher{}", COUNT.fetch_add(1, Ordering::SeqCst));
        let mut options = MqttOptions::new(id, "127.0.0.1", self.port);
        options.set_max_packet_size(LARGEST_PACKET, LARGEST_PACKET);
        let (client, mut connection) = Client::new(options, 16);
        let mut network = NetworkOptions::new();
        network.set_tcp_nodelay(true);
        connection.eventloop.set_network_options(network);
        client.subscribe(filter, QoS::AtMostOnce).unwrap();
        while !matches!(connection.recv().unwrap().unwrap(), Event::Incoming(Packet::SubAck(_))) {}
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(Ok(event)) = connection.recv() {
                if let Event::Incoming(Packet::Publish(message)) = event {
                    let payload = String::from_utf8_lossy(&message.payload).into_owned();
                    let _ = sender.send(Message { topic: message.topic, payload, retained: message.retain });
                }
            }
        });
        Watcher { client, incoming, seen: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub topic: String,
    pub payload: String,
    pub retained: bool,
}

pub struct Watcher {
    client: Client,
    incoming: Receiver<Message>,
    /// Everything that a wait has passed over or returned.
    pub seen: Vec<Message>,
}

impl Watcher {
    pub fn publish(&self, topic: &str, payload: impl Into<Vec<u8>>) {
        self.client.publish(topic, QoS::AtMostOnce, false, payload).unwrap();
    }

    /// Returns once the broker has it, so the watcher's filter must match.
    pub fn retain(&mut self, topic: &str, payload: impl Into<Vec<u8>>) {
        self.client.publish(topic, QoS::AtMostOnce, true, payload).unwrap();
        self.next_on(topic);
    }

    #[track_caller]
    pub fn wait_until(&mut self, is_wanted: impl Fn(&Message) -> bool) -> Message {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let Ok(message) = self.incoming.recv_timeout(deadline.saturating_duration_since(Instant::now()))
            else {
                panic!("it did not come after {:?}", &self.seen[self.seen.len().saturating_sub(20)..]);
            };
            self.seen.push(message.clone());
            if is_wanted(&message) {
                return message;
            }
        }
    }

    #[track_caller]
    pub fn next_on(&mut self, topic: &str) -> String {
        self.wait_until(|message| message.topic == topic).payload
    }

    #[track_caller]
    pub fn wait_for(&mut self, topic: &str, payload: &str) {
        self.wait_until(|message| message.topic == topic && message.payload == payload);
    }

    /// Waits until `topic` has had this payload, which may have passed already.
    #[track_caller]
    pub fn expect(&mut self, topic: &str, payload: &str) {
        if !self.seen.iter().any(|message| message.topic == topic && message.payload == payload) {
            self.wait_for(topic, payload);
        }
    }

    /// The next results, of any readings.
    #[track_caller]
    pub fn results(&mut self, count: usize) -> Vec<serde_json::Value> {
        let mut next = || self.wait_until(|message| message.topic.ends_with("/result")).payload;
        (0..count).map(|_| next().parse().unwrap()).collect()
    }

    /// Gives a command to the reading whose value is on `topic`, and returns the result.
    #[track_caller]
    pub fn command(&mut self, topic: &str, payload: impl Into<Vec<u8>>) -> serde_json::Value {
        self.publish(&format!("{topic}/set"), payload);
        serde_json::from_str(&self.next_on(&format!("{topic}/result"))).unwrap()
    }
}
