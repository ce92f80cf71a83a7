//! One request and its reply, and repeats of those that are harmless.

use std::collections::BTreeMap;
use std::time::Duration;

use super::codec::{self, Address, Code, Command, MASTER, Packet, PacketError, Reply, Request};
use super::reports::Version;
use crate::error::split_wire_fault;
use crate::line::{Char, Instant};
use crate::link::{FIFO_TRIGGER, LATE_RELEASE, Link, OverLink, Speaker};
use crate::outputs::DeviceName;
use crate::runtime::{Notes, Topic};
use crate::text::hex_pairs;
use crate::{Error, ErrorKind, Result};

/// How long the bus must be quiet before the master sends a packet.
pub(crate) const GAP: Duration = Duration::from_micros(8500);
/// How soon a node starts its reply.
pub(crate) const ALLOWANCE: Duration = Duration::from_millis(1);
pub(super) const DEFAULT_RETRIES: u32 = 2;

/// How many packets the master has sent. Like a node's counters, these wrap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct PacketCount {
    pub sent: u16,
    /// The packets that a reply has shown to have arrived.
    pub arrived: u16,
}

impl PacketCount {
    pub fn with_one_more_arrived(self) -> Self {
        Self { sent: self.sent.wrapping_add(1), arrived: self.arrived.wrapping_add(1) }
    }
}

pub(super) struct Exchanger {
    pub link: Link,
    pub packets: PacketCount,
    late_replies: LateReplies,
    /// The nodes that answer, but not to CLAST. Nothing can tell their replies from another node's late one.
    /// Noise can make a node look so, and so each is listed only until some moment.
    without_last: BTreeMap<Address, Instant>,
    /// How often a node was sent CVER to find that out, which replaces its last reply.
    pub checks_for_last: u32,
    /// When something last came after its timeout.
    late_reply_seen: Option<Instant>,
    /// The reply of the last attempt, if CLAST went unanswered and so could not confirm it.
    unconfirmed: Option<Reply>,
    /// Whether an unconfirmed reply has been accepted, until the caller takes note of that.
    pub is_unsure: bool,
}

impl Exchanger {
    pub fn new(link: Link) -> Self {
        link.note_speaker(Speaker::Pbus);
        Self {
            late_replies: LateReplies::new(&link),
            packets: PacketCount::default(),
            without_last: BTreeMap::new(),
            checks_for_last: 0,
            late_reply_seen: None,
            unconfirmed: None,
            is_unsure: false,
            link,
        }
    }

    pub fn retries(&self) -> u32 {
        self.link.options().retries.unwrap_or(DEFAULT_RETRIES)
    }

    /// Repeats a harmless request until `understand` accepts the reply.
    pub fn query<T>(
        &mut self,
        node: Address,
        request: &Request,
        mut retries: u32,
        decode: impl Fn(&Reply) -> Option<T>,
    ) -> Result<T> {
        let mut damage = None;
        self.late_replies.begin_question(self.link.now());
        loop {
            let error = match self.attempt(node, request).map(|reply| (decode(&reply), reply)) {
                Ok((Some(value), reply)) if !reply.is_null() || self.nulls_are_a_reply(node, request)? => {
                    return Ok(value);
                }
                Ok((_, reply)) if reply.is_null() => self.only_nulls(node, request),
                Ok((_, reply)) => unexpected_reply(node, request, &reply),
                Err(error) => error,
            };
            if !error.is_wire_fault() {
                return Err(error);
            }
            if retries == 0 {
                if let Some(value) = self.unconfirmed.take().as_ref().and_then(&decode)
                    && request.command != Command::CLAST
                    && self.lacks_last(node)?
                {
                    self.is_unsure = true;
                    return Ok(value);
                }
                // Damage shows that the node is there, which says more than a later silence.
                return Err(advise(damage.unwrap_or(error), node, request));
            }
            self.link.note_retry(&error);
            damage = damage.or(Some(error).filter(|error| error.kind() != ErrorKind::Silence));
            retries -= 1;
            // Another process would replace the reply that CLAST asks for.
            if request.command != Command::CLAST {
                self.give_way_to_returns()?;
            }
        }
    }

    /// Returns the data that came back: all of it, or none from an old node.
    pub fn ping(&mut self, node: Address, data: &[u8], retries: u32) -> Result<Vec<u8>> {
        self.query(node, &Request::new(Command::CPING, data)?, retries, |reply| {
            let fits = reply.code == Code::RECHO && (reply.data == data || reply.data.is_empty());
            fits.then(|| reply.data.clone())
        })
    }

    /// Sends a request once. The reply may be `00 00 00` from a dead line, and not from the node.
    pub fn ask(&mut self, node: Address, request: &Request) -> Result<Reply> {
        self.late_replies.begin_question(self.link.now());
        self.attempt(node, request)
    }

    /// As [`ask`](Self::ask), for a scan. A scan has no time to wait for late replies, so it confirms each
    /// reply with CLAST instead.
    pub fn ask_at_once(&mut self, node: Address, request: &Request) -> Result<Reply> {
        self.late_replies.guard_until = self.link.now();
        self.late_replies.begin_question(self.link.now());
        let reply = self.exchange(node, request)?;
        if reply.is_null() {
            return Err(self.only_nulls(node, request));
        }
        // Somebody has answered, so silence now does not mean an empty address.
        self.confirm(node, reply).map_err(|error| match error.kind() {
            ErrorKind::Silence => late_reply(node),
            _ => error,
        })
    }

    fn attempt(&mut self, node: Address, request: &Request) -> Result<Reply> {
        let before = self.packets;
        self.unconfirmed = None;
        let reply = self.exchange(node, request)?;
        let reply = self.confirm(node, reply)?;
        if !reply.is_null() {
            self.packets.arrived = before.arrived.wrapping_add(self.packets.sent.wrapping_sub(before.sent));
        }
        Ok(reply)
    }

    /// While an earlier request's reply may still come, checks with CLAST that `reply` is really this node's.
    fn confirm(&mut self, node: Address, reply: Reply) -> Result<Reply> {
        if !self.late_replies.casts_doubt(self.link.now()) {
            return Ok(reply);
        }
        if self.without_last.get(&node).is_some_and(|&until| self.link.now() < until)
            && !self.has_seen_a_late_reply()
        {
            self.is_unsure = true;
            return Ok(reply);
        }
        match self.exchange(node, &Request::bare(Command::CLAST)) {
            Ok(last) if last == reply => Ok(reply),
            Ok(_) => {
                self.expect_late_reply();
                Err(late_reply(node))
            }
            Err(error) => {
                self.unconfirmed =
                    Some(reply).filter(|reply| error.kind() == ErrorKind::Silence && !reply.is_null());
                Err(error)
            }
        }
    }

    /// After CLAST has gone unanswered: whether the node is there, and lacks that command. The other causes are
    /// noise, which two more CLASTs rule out, and an absent node, in whose place a late reply came.
    fn lacks_last(&mut self, node: Address) -> Result<bool> {
        const BELIEVED_FOR: Duration = Duration::from_secs(60);
        self.checks_for_last += 1;
        let mut ask = |command| split_wire_fault(self.exchange(node, &Request::bare(command)));
        let is_silence = |error: Error| error.kind() == ErrorKind::Silence;
        let lacks = ask(Command::CLAST)?.is_err_and(is_silence)
            && ask(Command::CVER)?.is_ok_and(|reply| reply.ok_data().and_then(Version::decode).is_some())
            && ask(Command::CLAST)?.is_err_and(is_silence)
            && self.let_late_reply_pass().map(|()| !self.has_seen_a_late_reply())?;
        if lacks {
            self.without_last.insert(node, self.link.now() + BELIEVED_FOR);
            self.link.warnings().warn(format_args!(
                "node {node} does not answer CLAST, so just after a timeout its reply is unsure: it could be \
                 another node's late one"
            ));
        }
        Ok(lacks)
    }

    /// Where replies do come late, silence to CLAST proves nothing, and a reply that nothing confirms is likely wrong.
    fn has_seen_a_late_reply(&self) -> bool {
        const RECENT: Duration = Duration::from_secs(10);
        self.late_reply_seen.is_some_and(|seen| self.link.now() - seen < RECENT)
    }

    /// Whether `00 00 00` was the node's reply, and not what a dead or swapped pair reads as.
    ///
    /// There are three tests: the line must be able to stay silent, the node must repeat the nulls for CLAST,
    /// and it must answer a ping. The ping replaces the node's last reply, so a failed ping is an error and
    /// is not retried.
    fn nulls_are_a_reply(&mut self, node: Address, request: &Request) -> Result<bool> {
        if request.command.is_library() && request.command != Command::CLAST {
            return Ok(false);
        }
        if !self.line_stays_silent()? {
            return Ok(false);
        }
        match self.exchange(node, &Request::bare(Command::CLAST)) {
            Ok(last) if last.is_null() => {}
            Err(error) if !error.is_wire_fault() => return Err(error),
            _ => return Ok(false),
        }
        match self.ping(node, &[], 0) {
            Err(error) if error.is_wire_fault() => Err(advise(self.only_nulls(node, request), node, request)),
            other => other.map(|_| true),
        }
    }

    /// Sends a packet to the master's own address, which no node answers.
    fn line_stays_silent(&mut self) -> Result<bool> {
        self.link.wait_for_quiet(GAP)?;
        self.link.send_bytes(&Packet { to: MASTER, code: Command::CNOOP.0, data: &[] }.encode())?;
        Ok(self.link.gather(self.link.answer_deadline(ALLOWANCE, FIFO_TRIGGER), |_| false)?.is_empty())
    }

    fn only_nulls(&mut self, node: Address, request: &Request) -> Error {
        self.expect_late_reply();
        self.no_answer(node, request)
            .and("only nulls came back")
            .with_hint("nulls mean that A and B are swapped, or that the bus has no bias resistors")
    }

    pub fn no_answer(&self, node: Address, request: &Request) -> Error {
        self.link.silence(format!("no answer from node {node} to {}", request.command))
    }

    fn exchange(&mut self, node: Address, request: &Request) -> Result<Reply> {
        self.let_late_reply_pass()?;
        self.link.wait_for_quiet(GAP)?;
        self.packets.sent = self.packets.sent.wrapping_add(1);
        self.link.send_bytes(&request.encode(node))?;
        let reply = self.collect(node);
        self.link.count_request(device_name(node), matches!(&reply, Ok(Some(reply)) if !reply.is_null()));
        let error = match reply {
            Ok(Some(reply)) => return Ok(reply),
            Ok(None) => self.no_answer(node, request),
            Err(error) => self.link.garbled(error),
        };
        self.expect_late_reply();
        Err(error)
    }

    fn collect(&mut self, node: Address) -> Result<Option<Reply>> {
        let (mut heard, mut ended) = (Vec::new(), false);
        loop {
            match codec::find_reply(&heard, ended) {
                Ok((reply, strays)) => {
                    if strays > 0 {
                        log::info!("skipped stray {} before the reply", hex_pairs(&heard[..strays]));
                    }
                    self.link.answered();
                    return Ok(Some(reply));
                }
                Err(PacketError::Unfinished(length)) if !ended => {
                    let deadline = self.link.answer_deadline(ALLOWANCE, length.max(FIFO_TRIGGER));
                    match self.link.receive_byte(deadline)? {
                        Some(byte) => heard.push(byte),
                        None => ended = true,
                    }
                }
                Err(PacketError::Unfinished(_)) if Char::could_all_be_glitches(&heard) => {
                    return Ok(None);
                }
                Err(flaw) => return Err(self.damaged(node, flaw, &heard)),
            }
        }
    }

    fn damaged(&self, node: Address, flaw: PacketError, heard: &[u8]) -> Error {
        let error = Error::damage(format!("damaged reply from node {node}: {flaw} ({})", hex_pairs(heard)));
        // After a late release the link adds its own hint, which is the likelier cause.
        if self.link.release_delay().is_some_and(|delay| delay > LATE_RELEASE) {
            return error;
        }
        error.with_hint("check the wiring and --baud, and that no two nodes share the address")
    }

    fn expect_late_reply(&mut self) {
        self.late_replies.note(self.link.now(), self.link.patience(ALLOWANCE));
    }

    fn let_late_reply_pass(&mut self) -> Result<()> {
        if self.late_replies.guard_until > self.link.now() {
            let late = self.link.gather(self.late_replies.guard_until, |_| false)?;
            if !Char::could_all_be_glitches(&late) {
                self.late_reply_seen = Some(self.link.now());
            }
            if let Ok((reply, _)) = codec::find_reply(&late, false) {
                self.link.warnings().warn(format_args!(
                    "the reply `{reply}` came after the timeout and was dropped; \
                     a longer --timeout would wait for it"
                ));
            }
        }
        Ok(())
    }
}

impl OverLink for Exchanger {
    fn link(&mut self) -> &mut Link {
        &mut self.link
    }

    fn reload_notes(&mut self) -> Result<()> {
        self.late_replies = LateReplies::new(&self.link);
        // Other packets have gone to the nodes meanwhile, and a late reply may be to one of them.
        self.late_replies.begin_question(self.link.now());
        Ok(())
    }
}

impl Drop for Exchanger {
    /// Waits for any late reply, so that the next process on the port does not run into it.
    fn drop(&mut self) {
        self.link.store_requests();
        let _ = self.let_late_reply_pass();
    }
}

fn advise(error: Error, node: Address, request: &Request) -> Error {
    if error.kind() != ErrorKind::Silence {
        return error;
    }
    let cause = if request.command == Command::CPING {
        "the node is absent or silent: check its address, power and wiring".to_owned()
    } else {
        format!("the node may be absent, or may ignore this command; `pbus -d {node} ping` tells which")
    };
    error.with_hint(cause).with_hint(format!("`pbus -d {node} diagnose` tries other speeds and directions"))
}

fn unexpected_reply(node: Address, request: &Request, reply: &Reply) -> Error {
    Error::damage(format!("node {node} answered {} with `{reply}`, which does not fit", request.command))
}

fn late_reply(node: Address) -> Error {
    Error::damage(format!("a late reply to an earlier request came in place of node {node}'s"))
        .with_hint("some node is slower than the timeout; raise --timeout")
}

#[derive(Debug)]
pub(super) struct LateReplies {
    /// Nothing should be sent before this.
    pub guard_until: Instant,
    /// Until when a reply to an earlier question may still come.
    earlier_until: Instant,
    /// The same time, counting the attempts at the current question too. It is stored for the next question
    /// and the next process. A late reply to the current question does no harm, so `casts_doubt` ignores
    /// these attempts.
    all_until: Notes,
}

impl LateReplies {
    const SHORTEST_GUARD: Duration = Duration::from_millis(100);
    const LONGEST_GUARD: Duration = Duration::from_millis(300);
    const HORIZON: Duration = Duration::from_secs(2);

    pub fn new(link: &Link) -> Self {
        Self {
            guard_until: Instant::ZERO,
            earlier_until: Instant::ZERO,
            all_until: link.optional_notes(Topic::PbusLateReplies),
        }
    }

    pub fn begin_question(&mut self, now: Instant) {
        self.earlier_until = self.all_until.deadline(now);
    }

    pub fn note(&mut self, now: Instant, patience: Duration) {
        self.guard_until = now + patience.clamp(Self::SHORTEST_GUARD, Self::LONGEST_GUARD);
        self.all_until.set_deadline(now + Self::HORIZON + patience.min(Self::HORIZON));
    }

    /// Whether a reply that comes now could be to an earlier question.
    pub fn casts_doubt(&self, now: Instant) -> bool {
        now < self.earlier_until
    }
}

/// How the records name a node.
pub(crate) fn device_name(node: Address) -> DeviceName {
    DeviceName::new("pbus", node)
}
