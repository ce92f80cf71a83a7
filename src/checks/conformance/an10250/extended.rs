//! The further rules of a node that takes extended frames.

use super::super::exam::{Rule, Trial, passed};
use super::{DATA, EARLY_ACK, MESSAGE, Node, TWICE};
use crate::Result;
use crate::an10250::{codec, extended};
use crate::checks::Outcome;

const PLAIN_FRAME: &str = "plain-frame";
/// Where an extended frame has its marker and its length, and how long its CRC is.
const MARKER_AT: usize = 0;
const LENGTH_AT: usize = 6;
const CRC_LENGTH: usize = 4;

pub(super) fn rules<'a>() -> [Rule<Node<'a>>; 5] {
    let refusal =
        |name, trial: Trial<Node<'a>>| Rule::new(name, trial).in_cases(TWICE).resting_on(&[PLAIN_FRAME]);
    [
        Rule::new(PLAIN_FRAME, Node::ignores_a_plain_frame).in_cases(TWICE).resting_on(&[EARLY_ACK]),
        refusal("bad-marker", |node| node.ignores_a_wrong(MARKER_AT, "marker")),
        refusal("bad-length", |node| node.ignores_a_wrong(LENGTH_AT, "length")),
        refusal("bad-crc", Node::ignores_a_wrong_crc),
        Rule::new("resend", Node::acknowledges_a_resend).resting_on(&[DATA]),
    ]
}

impl Node<'_> {
    fn ignores_data(&mut self, data: &[u8], what: &str) -> Result<Outcome> {
        let rule = format!("an extended node is silent to {what}");
        self.ignores(&codec::encode(self.address, data)?, &rule)?;
        passed(format!("silent to {what}"))
    }

    fn ignores_a_plain_frame(&mut self) -> Result<Outcome> {
        self.ignores_data(&MESSAGE, "a plain frame with data")
    }

    /// The CRC is right for the wrong byte, so that only the check of that byte can refuse the frame.
    fn ignores_a_wrong(&mut self, at: usize, field: &str) -> Result<Outcome> {
        let mut data = self.wrap(&MESSAGE)?;
        data.truncate(data.len() - CRC_LENGTH);
        data[at] = if self.bench.case == 0 { data[at] + 1 } else { data[at] - 1 };
        data.extend(extended::crc(self.address, &data));
        self.ignores_data(&data, &format!("a frame with a wrong {field}"))
    }

    fn ignores_a_wrong_crc(&mut self) -> Result<Outcome> {
        let mut data = self.wrap(&MESSAGE)?;
        let at = data.len() - if self.bench.case == 0 { CRC_LENGTH } else { 1 };
        data[at] ^= 1;
        self.ignores_data(&data, "a frame with a wrong CRC")
    }

    fn acknowledges_a_resend(&mut self) -> Result<Outcome> {
        let frame = self.frame(&MESSAGE)?;
        for _ in 0..2 {
            let exchange = self.ask(&frame)?;
            self.require_ack(&exchange, "a frame is acknowledged each time that it is sent")?;
        }
        passed("acknowledges a frame that is sent again")
    }
}
