//! What a reply looks like, and which packets must get none.

use std::time::Duration;

use super::super::bench::Exchange;
use super::super::exam::{passed, skipped};
use super::super::sight::Timing;
use super::{ALLOWANCE, CPING, GAP, Node};
use crate::Result;
use crate::checks::Outcome;
use crate::line::Char;
use crate::link::FIFO_TRIGGER;
use crate::order::distinct;
use crate::pbus::Command;
use crate::pbus::codec::{self, MASTER, OVERHEAD, Packet};
use crate::text::{duration, join};

/// What is done to a checksum: its lowest bit, its highest, and all of them.
pub(super) const DAMAGE: [u8; 3] = [0x01, 0x80, 0xff];
/// How many bytes of a packet are sent before it is cut off.
pub(super) const CUTS: [usize; 2] = [2, 9];
/// How many other addresses are tried.
pub(super) const OTHERS: usize = 6;
/// Well over the 200 us that end a packet, and less than a character.
const PAUSE: Duration = Duration::from_millis(3);

impl Node<'_> {
    /// An answer, and its bytes without the strays before a sound reply.
    fn sample(&mut self) -> Result<(Exchange, Vec<u8>)> {
        let exchange = self.greet()?;
        exchange.require(!exchange.is_silent(), "a node answers every library command")?;
        let mut came = exchange.bytes();
        came.drain(..codec::find_reply(&came, false).map_or(0, |(_, strays)| strays));
        Ok((exchange, came))
    }

    pub(super) fn replies_to_the_master(&mut self) -> Result<Outcome> {
        let (exchange, came) = self.sample()?;
        exchange.require(came[0] >> 4 == MASTER, "the high four bits of a reply's first byte are 0")?;
        passed("replies are addressed to the master")
    }

    pub(super) fn states_its_length(&mut self) -> Result<Outcome> {
        let (exchange, came) = self.sample()?;
        let stated = stated_length(&came);
        exchange
            .require(came.len() == stated, format_args!("its first byte promises {stated} bytes in all"))?;
        passed("a reply is as long as it says, and nothing follows it")
    }

    pub(super) fn sums_to_zero(&mut self) -> Result<Outcome> {
        let (exchange, came) = self.sample()?;
        let sum = |bytes: &[u8]| bytes.iter().fold(0, |sum: u8, byte| sum.wrapping_add(*byte));
        let stated = &came[..stated_length(&came).min(came.len())];
        exchange.require(sum(stated) == 0 || sum(&came) == 0, "the bytes of a packet add up to 0")?;
        passed("the bytes of a reply add up to 0")
    }

    pub(super) fn replies_in_time(&mut self) -> Result<Outcome> {
        // A UART hands over at once a reply that just fills its FIFO.
        let ping = self.ask(Command::CPING, &[0; FIFO_TRIGGER - OVERHEAD])?;
        let exchange = if ping.is_silent() { self.sample()?.0 } else { ping };
        self.bench.judge_delay(self.link, &exchange, "the reply", ALLOWANCE)
    }

    /// A packet for the node that it would answer, but for its checksum.
    pub(super) fn damaged_packet(&self, damage: u8) -> Vec<u8> {
        let mut packet = self.packet(self.greeting, &[]);
        packet[OVERHEAD - 1] ^= damage;
        packet
    }

    pub(super) fn ignores_a_bad_checksum(&mut self) -> Result<Outcome> {
        let exchange = self.tell(&self.damaged_packet(DAMAGE[self.bench.case]))?;
        exchange.require(exchange.is_silent(), "a node is silent to a packet with a bad checksum")?;
        self.answers_after(&exchange, "a packet with a bad checksum")?;
        passed("silent to a bad checksum, and answers the next packet")
    }

    /// CLAST is the one command that leaves a node as it was, its last reply included.
    pub(super) fn packet_for(&self, other: u8) -> Vec<u8> {
        Packet { to: other, code: Command::CLAST.0, data: &[] }.encode()
    }

    pub(super) fn ignores_others(&mut self) -> Result<Outcome> {
        // Those that a wrong mask lets in, and the two that are often taken for a broadcast.
        let own = u8::from(self.address);
        let others: [u8; OTHERS] = [MASTER, 0x0f, own ^ 1, own ^ 2, own ^ 4, own ^ 8];
        let other = others[self.bench.case];
        if other != own {
            self.ignores(other)?;
        }
        let tried = distinct(others.into_iter().filter(|&other| other != own));
        passed(format!("does not answer packets for {}", join(tried, ", ")))
    }

    /// A reply names no sender. It is this node's if it follows this node's last reply as that changes.
    fn ignores(&mut self, other: u8) -> Result<()> {
        let second = if self.bench.has_failed(CPING) { Command::CNOOP } else { Command::CPING };
        let mut copies = Vec::new();
        for command in [Command::CVER, second] {
            let own = self.ask(command, &[])?;
            let exchange = self.tell(&self.packet_for(other))?;
            if exchange.is_silent() {
                self.vacant = other;
                return self.answers_after(&exchange, "a packet for another address");
            }
            if other != MASTER && !own.is_silent() && self.reply(&exchange) != self.reply(&own) {
                log::info!("another node has address {other}");
                return Ok(());
            }
            copies.push(exchange);
        }
        Err(copies[0].breaks(format_args!("node {} must be silent to a packet for {other}", self.address)))
    }

    /// The cut packet lacks just the three bytes that the next one has. So a node that misses the gap sees
    /// one ping with a bad checksum, and is in step again after it.
    pub(super) fn drops_a_cut_packet(&mut self) -> Result<Outcome> {
        let length = CUTS[self.bench.case];
        let ping = self.packet(Command::CPING, &vec![0; length]);
        let exchange = self.tell(&ping[..length])?;
        exchange.require(exchange.is_silent(), "a node is silent to a packet that is cut short")?;
        self.answers_after(&exchange, "a packet that was cut short, which a pause discards")?;
        passed("drops a packet that is cut short, and answers the next")
    }

    pub(super) fn drops_a_paused_packet(&mut self) -> Result<Outcome> {
        if let Timing::Hidden(reason, _) = self.bench.sight.timing {
            return skipped(reason);
        }
        let packet = Char::from_bytes(&self.packet(self.greeting, &[]));
        let (start, checksum) = packet.split_at(OVERHEAD - 1);
        self.link.wait_for_quiet(GAP)?;
        self.link.send(start)?;
        self.link.pause(PAUSE)?;
        self.link.send(checksum)?;
        // The echo of both parts may come late and together, so only the end of what came counts.
        let came = self.link.gather(self.link.answer_deadline(ALLOWANCE, 2 * FIFO_TRIGGER), |_| false)?;
        self.link.forget_echo();
        let usual = self.sample()?.0;
        let pause = duration::show(PAUSE);
        usual.require(
            !came.ends_with(&usual.bytes()),
            format_args!(
                "that was with {pause} before the last byte, and a pause of 200 us discards a packet"
            ),
        )?;
        passed(format!("drops a packet with a pause of {pause} in it"))
    }

    fn answers_after(&mut self, earlier: &Exchange, what: &str) -> Result<()> {
        let exchange = self.greet()?;
        let earlier = Char::show(&earlier.sent);
        exchange.require(
            self.reply(&exchange).is_some(),
            format_args!("a node must still answer after {earlier}, {what}"),
        )
    }
}

fn stated_length(packet: &[u8]) -> usize {
    OVERHEAD + usize::from(packet[0] & 0x0f)
}
