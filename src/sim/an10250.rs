//! AN10250 nodes, plain or extended.

use std::time::Duration;

use super::{Burst, Heard, Model};
use crate::Result;
use crate::an10250::codec::{ACK, Receiver};
use crate::an10250::{Address, Format, Inbox, Message, Verdict};
use crate::line::Instant;
use crate::text::fields::{self, Fields};
use crate::text::{counted, duration, hex_pairs, join, number};

#[derive(Clone, Debug)]
pub(crate) struct Node {
    address: Address,
    delay: Duration,
    receiver: Receiver,
    inbox: Inbox,
    pub deliveries: u64,
    pub last: Option<Message>,
}

impl Node {
    fn read(address: Address, fields: &mut Fields) -> Result<Self> {
        let extended = fields.optional("extended", fields::boolean)?.unwrap_or(false);
        Ok(Self {
            address,
            delay: fields.optional("delay", duration::parse)?.unwrap_or(Duration::from_millis(1)),
            receiver: Receiver::new(address),
            inbox: Inbox::new(address, if extended { Format::Extended } else { Format::Plain }),
            deliveries: 0,
            last: None,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Nodes(pub Vec<Node>);

impl Nodes {
    pub fn read(top: &mut Fields) -> Result<Self> {
        top.keyed_tables("device", "address", number::address, Node::read).map(Self)
    }
}

impl Model for Nodes {
    fn hear(&mut self, heard: Heard, answers: &mut Vec<Burst>) {
        for node in &mut self.0 {
            match node.receiver.push(heard.c).map(|frame| node.inbox.judge(frame)) {
                None | Some(Verdict::Ignore(_)) => continue,
                Some(Verdict::AcknowledgeOnly) => {}
                Some(Verdict::Deliver(message)) => {
                    log::debug!("node {} received `{}`", node.address, hex_pairs(&message.data));
                    node.inbox.note_delivered(&message);
                    node.deliveries += 1;
                    node.last = Some(message);
                }
            }
            answers.push(Burst { start: heard.end + node.delay, chars: vec![ACK] });
        }
    }

    fn summary(&self) -> String {
        let describe = |node: &Node| {
            let last = node.last.as_ref().map_or(String::new(), |message| {
                format!(", the last of {}", counted(message.data.len(), "byte"))
            });
            format!("node {} received {}{last}", node.address, counted(node.deliveries, "frame"))
        };
        join(self.0.iter().map(describe), "; ")
    }

    fn started_at(&self, _: Instant) -> Box<dyn Model> {
        Box::new(self.clone())
    }
}
