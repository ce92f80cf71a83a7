//! PBUS nodes, as the published example firmware behaves.

mod application;
mod node;
#[cfg(test)]
mod tests;

use std::time::Duration;

#[cfg(test)]
pub(crate) use self::application::{Change, Event};
use self::node::Node;
use super::{Burst, Heard, Model};
use crate::Result;
use crate::line::Instant;
use crate::pbus::codec::{Flaw, Packet};
use crate::text::fields::Fields;
use crate::text::{counted, join, number};

/// A longer pause restarts a node's reception.
const LONGEST_PAUSE: Duration = Duration::from_micros(200);
/// The same behind a real port, whose FIFO or bridge makes pauses of its own.
const LONGEST_PAUSE_SEEN_THROUGH_A_PORT: Duration = Duration::from_millis(60);
const QUIET_BEFORE_A_PACKET: Duration = Duration::from_micros(4900);

#[derive(Clone, Debug)]
pub(crate) struct Nodes {
    pub nodes: Vec<Node>,
    /// `None` from the end of a packet until the bus has been quiet.
    incoming: Option<Vec<u8>>,
    busy_until: Option<Instant>,
}

impl Nodes {
    pub fn read(top: &mut Fields) -> Result<Self> {
        Ok(Self {
            nodes: top.keyed_tables("device", "address", number::address, Node::read)?,
            incoming: None,
            busy_until: None,
        })
    }
}

impl Model for Nodes {
    fn hear(&mut self, heard: Heard, answers: &mut Vec<Burst>) {
        let pause = self.busy_until.map_or(Duration::MAX, |until| heard.start - until);
        self.busy_until = Some(heard.end);
        if heard.start == heard.end {
            if pause > LONGEST_PAUSE_SEEN_THROUGH_A_PORT || self.incoming.is_none() {
                self.incoming = Some(Vec::new());
            }
        } else if pause > LONGEST_PAUSE {
            self.incoming = (pause >= QUIET_BEFORE_A_PACKET).then(Vec::new);
        }
        let Some(incoming) = &mut self.incoming else { return };
        incoming.push(heard.c.byte);
        let packet = Packet::decode(incoming);
        if matches!(packet, Err(Flaw::Unfinished(_))) {
            return;
        }
        for node in &mut self.nodes {
            if let Some(reply) = node.hear(packet, heard.end) {
                let start = heard.end + node.delay;
                // A slow node leaves the bus free meanwhile.
                if node.delay < QUIET_BEFORE_A_PACKET {
                    self.busy_until = Some(start + (heard.end - heard.start) * reply.len() as u32);
                }
                answers.push(Burst::of(start, &reply));
            }
        }
        self.incoming = None;
    }

    fn summary(&self) -> String {
        join(
            self.nodes.iter().map(|node| {
                format!("node {} ran {}", node.address, counted(node.runs, "application command"))
            }),
            "; ",
        )
    }

    fn started_at(&self, start: Instant) -> Box<dyn Model> {
        let mut copy = self.clone();
        for event in copy.nodes.iter_mut().flat_map(|node| &mut node.events) {
            event.at = start + (event.at - Instant::ZERO);
        }
        Box::new(copy)
    }
}
