//! Sending frames and waiting for their ACK.

use std::collections::BTreeSet;
use std::time::Duration;

use super::arbiter::{self, Arbiter};
use super::codec;
use super::codec::{ACK, ALLOWANCE, Address, EOF};
use super::extended::{Envelope, MessageId};
use super::listener::Format;
use super::reception::{Arrivals, Heard, Reception};
use crate::error::split_wire_fault;
use crate::line::{Char, Instant};
use crate::link::{Link, OverLink, Speaker};
use crate::outputs::DeviceName;
use crate::runtime::{Notes, Topic};
use crate::{Error, ErrorKind, Result};

/// How much longer a missing ACK is waited for before the next frame, so that it cannot pass for that frame's
/// ACK.
const LATE_ACK: Duration = Duration::from_millis(400);
const EXTENDED_RETRIES: u32 = 5;
const MAY_HAVE_ARRIVED: &str = "the frame may still have arrived";

/// How the records of outputs name a frame that no reading has sent.
const SEND: &str = "an10250 send";

pub(crate) fn device_name(node: Address) -> DeviceName {
    DeviceName::new("an10250", node)
}

struct Extended {
    from: Address,
    next_id: MessageId,
    arbiter: Arbiter,
}

/// What is known of a frame that was acknowledged.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Delivery {
    /// It was a plain frame and was sent again, so the node may have it twice.
    pub repeated: bool,
}

/// The sending side of AN10250.
///
/// ```
/// use multidrop::an10250::{Address, Sender};
/// use multidrop::link::{Link, Options};
/// use multidrop::{Protocol, sim::Scenario};
///
/// let link = Link::new(Scenario::built_in(Protocol::An10250)?.line(), Options::default());
/// Sender::new(link).send(Address::try_from(0x75)?, b"hello")?;
/// # Ok::<(), multidrop::Error>(())
/// ```
pub struct Sender {
    link: Link,
    extended: Option<Extended>,
    /// Until when a late ACK may still come. An ACK names no frame, so the next frame must wait for it, even
    /// if another process sends that frame.
    late_ack: Notes,
    /// Whether exactly one ACK is outstanding, so that its arrival ends the wait. A failure may leave
    /// several.
    expects_one_ack: bool,
    reception: Reception,
}

impl Sender {
    /// A sender of plain frames. It resends only if the link's options ask for retries, and then a lost
    /// ACK delivers the frame twice.
    pub fn new(link: Link) -> Self {
        link.note_speaker(Speaker::An10250);
        Self {
            late_ack: link.optional_notes(Topic::An10250LateAcks),
            expects_one_ack: false,
            reception: Reception::default(),
            link,
            extended: None,
        }
    }

    /// A sender of checked frames, which shares the bus with others and resends safely.
    pub fn extended(link: Link, from: Address) -> Self {
        let extended =
            Extended { from, next_id: MessageId::first(), arbiter: Arbiter::new(from, fastrand::u64(..)) };
        Self { extended: Some(extended), ..Self::new(link) }
    }

    /// A sender of checked frames if it has an address of its own, and otherwise of plain ones.
    pub(crate) fn with_source(link: Link, from: Option<Address>) -> Self {
        match from {
            Some(from) => Self::extended(link, from),
            None => Self::new(link),
        }
    }

    /// Makes the sender a node too, at just these addresses. What it receives goes into `arrivals`.
    pub(crate) fn answer_as(&mut self, addresses: &BTreeSet<Address>, format: Format, arrivals: &Arrivals) {
        self.reception.follow(&self.link, addresses, format, arrivals);
    }

    /// Whether the sender answers to any address.
    pub(crate) fn is_a_node(&self) -> bool {
        self.reception.is_active()
    }

    /// Whether a frame from another sender has begun and not ended.
    pub(crate) fn is_in_frame(&self) -> bool {
        self.reception.is_in_frame()
    }

    /// Hears one character for our addresses, unless `deadline` comes first.
    pub(crate) fn listen(&mut self, deadline: Instant) -> Result<()> {
        self.reception.hear_next(&mut self.link, deadline).map(drop)
    }

    /// Sends one frame and waits for its ACK.
    pub fn send(&mut self, to: Address, data: &[u8]) -> Result<()> {
        self.deliver_directly(to, data).map(drop)
    }

    /// As [`send`](Self::send), and tells whether the node may have the frame twice.
    pub(crate) fn deliver_directly(&mut self, to: Address, data: &[u8]) -> Result<Delivery> {
        self.link.note_unknown_command(device_name(to), SEND);
        self.deliver(to, data)
    }

    /// As `deliver_directly`, for a reading's own frame. The caller keeps the records of any outputs.
    pub(crate) fn deliver(&mut self, to: Address, data: &[u8]) -> Result<Delivery> {
        let frame = self.frame(to, data)?;
        let is_plain = self.extended.is_none();
        let retries = self.link.options().retries.unwrap_or(if is_plain { 0 } else { EXTENDED_RETRIES });
        self.wait_for_bus(self.late_ack_until())?;
        let mut resends = 0;
        let error = loop {
            let Err(error) = self.attempt(to, &frame) else {
                if resends > 0 {
                    // That ACK may have been for the first copy, with the last copy's ACK still to come.
                    self.late_ack.set_deadline(self.link.now() + ALLOWANCE + LATE_ACK);
                }
                let repeated = is_plain && resends > 0;
                if repeated {
                    self.link.warnings().warn_of_harm(format_args!(
                        "node {to}: the frame was repeated after a missing ACK, and may have arrived twice"
                    ));
                }
                return Ok(Delivery { repeated });
            };
            let would_double = is_plain && self.may_be_in_transit(&error);
            if !error.is_wire_fault() || resends == retries || would_double {
                break error;
            }
            self.link.note_retry(&error);
            // A late ACK for this same frame is as good as a new one, so a resend need not wait.
            if let Err(error) = self.wait_for_bus(Instant::ZERO) {
                break error;
            }
            resends += 1;
        };
        let error = self.after_sending(error, to);
        Err(if is_plain && resends > 0 {
            error.with_hint("it was resent, so perhaps more than once")
        } else {
            error
        })
    }

    /// Sends one frame, once, and does not ask whether it arrived.
    pub fn send_unacknowledged(&mut self, to: Address, data: &[u8]) -> Result<()> {
        let frame = self.frame(to, data)?;
        self.link.note_unknown_command(device_name(to), SEND);
        self.wait_for_bus(self.late_ack_until())?;
        if let Some(extended) = &mut self.extended {
            extended.arbiter.unanswered();
        }
        self.expects_one_ack = true;
        self.transmit(&frame, ALLOWANCE)
            .and_then(|()| self.link.check_echo())
            .map_err(|error| self.after_sending(error, to))
    }

    /// Whether the frame that got no answer may still be on its way through a network.
    fn may_be_in_transit(&self, error: &Error) -> bool {
        error.kind() == ErrorKind::Silence && self.link.is_remote()
    }

    /// Adds to `error` that the frame has gone out, and so may have arrived.
    fn after_sending(&self, error: Error, to: Address) -> Error {
        let error = error.after_change();
        match error.kind() {
            ErrorKind::Interrupted => error.and(MAY_HAVE_ARRIVED),
            _ if error.is_wire_fault() && !self.may_be_in_transit(&error) => {
                error.with_hint(MAY_HAVE_ARRIVED)
            }
            _ => error.leaves_unknown(format_args!("the frame may or may not have reached node {to}")),
        }
    }

    /// One step of a scan: whether a node acknowledges an empty frame.
    pub fn probe(&mut self, to: Address) -> Result<bool> {
        let frame = codec::encode(to, &[])?;
        // A scan has no time to wait for late ACKs. So an address whose ACK could be a late one is asked
        // again.
        let (mut unconfirmed, mut not_before) = (self.late_ack_until() > self.link.now(), Instant::ZERO);
        let mut retries = self.link.options().retries.unwrap_or(0);
        loop {
            self.wait_for_bus(not_before)?;
            match self.attempt(to, &frame) {
                Ok(()) if unconfirmed => not_before = self.link.now() + self.link.delivery_lag(),
                Ok(()) => return Ok(true),
                Err(error) if !error.is_wire_fault() => return Err(error),
                Err(error) if retries > 0 => {
                    self.link.note_retry(error);
                    retries -= 1;
                }
                Err(error) if error.kind() == ErrorKind::Silence => return Ok(false),
                Err(error) => return Err(error),
            }
            unconfirmed = false;
        }
    }

    fn frame(&mut self, to: Address, data: &[u8]) -> Result<Vec<Char>> {
        match &mut self.extended {
            Some(Extended { from, next_id, .. }) => {
                codec::encode(to, &Envelope { from: *from, id: next_id.advance(), message: data }.encode(to)?)
            }
            None => codec::encode(to, data),
        }
    }

    fn late_ack_until(&self) -> Instant {
        self.late_ack.deadline(self.link.now())
    }

    fn wait_for_bus(&mut self, not_before: Instant) -> Result<()> {
        if let Some(extended) = &mut self.extended {
            let ack_window = self.link.patience(ALLOWANCE);
            extended.arbiter.wait_for_turn(&mut self.link, &mut self.reception, ack_window, not_before)?;
        } else {
            self.let_late_ack_pass(not_before)?;
        }
        match (self.reception.is_active(), &self.extended) {
            (true, _) => self.receive_until_free(),
            (false, None) => self.link.drop_input(),
            (false, Some(_)) => Ok(()),
        }
    }

    fn let_late_ack_pass(&mut self, until: Instant) -> Result<()> {
        let expects_one_ack = std::mem::take(&mut self.expects_one_ack);
        while until > self.link.now() {
            match self.link.receive(until) {
                Ok(Some(ACK)) if expects_one_ack => break,
                Ok(Some(c)) => {
                    self.reception.hear(&mut self.link, c)?;
                }
                Ok(None) => break,
                Err(error) if !error.is_wire_fault() => return Err(error),
                Err(_) => {}
            }
        }
        Ok(())
    }

    /// Hears what has arrived, and the rest of any frame that is under way.
    fn receive_until_free(&mut self) -> Result<()> {
        let give_up = self.link.now() + arbiter::GIVE_UP_AFTER;
        loop {
            // The echo of an ACK that we have just sent must not pass for the ACK of our next frame.
            split_wire_fault(self.link.check_echo()).map(drop)?;
            let deadline = if self.is_in_frame() { give_up } else { self.link.now() };
            if !self.reception.hear_next(&mut self.link, deadline)? && !self.is_in_frame() {
                return Ok(());
            }
            self.link.stop().check()?;
            if self.link.now() >= give_up {
                return Err(arbiter::never_free());
            }
        }
    }

    /// Sends a frame. The expected ACK is recorded first, in case this process is killed before it arrives.
    fn transmit(&mut self, frame: &[Char], ack_window: Duration) -> Result<()> {
        let due = self.link.now() + self.link.time_of(frame.len()) + ack_window + self.link.delivery_lag();
        self.late_ack.set_deadline(self.late_ack_until().max(due));
        self.link.send(frame)
    }

    fn attempt(&mut self, to: Address, frame: &[Char]) -> Result<()> {
        let owed_before = self.late_ack_until();
        self.transmit(frame, ALLOWANCE + LATE_ACK)?;
        let outcome = self.await_ack(to);
        let now = self.link.now();
        match (&mut self.extended, &outcome) {
            (Some(extended), Ok(())) => extended.arbiter.acknowledged(),
            (Some(extended), Err(_)) => extended.arbiter.failed(now),
            (None, _) => {}
        }
        let owed = if outcome.is_ok() { owed_before } else { self.late_ack_until().max(now + LATE_ACK) };
        self.late_ack.set_deadline(owed);
        match outcome {
            // The arbiter does its own waiting, and another sender's frame may be long.
            Err(error) if error.kind() != ErrorKind::Silence && self.extended.is_none() => {
                self.reception.abandon(&self.link, "a collision");
                self.reception.note_unreadable(&self.link);
                Err(self.link.garbled(error))
            }
            other if self.reception.is_active() => {
                // A port that has failed shows that again at its next use, and must not undo an ACK.
                let _ = self.link.expect_frames();
                other
            }
            other => other,
        }
    }

    /// Waits for the ACK, which must come next: after any other traffic it would be for another sender. Only a
    /// frame for one of our own addresses may come first, since nobody but us acknowledges that.
    fn await_ack(&mut self, to: Address) -> Result<()> {
        let deadline = self.link.answer_deadline(ALLOWANCE, 1);
        while let Some(c) = self.link.receive(deadline)? {
            let was_in_frame = self.is_in_frame();
            if c == EOF && was_in_frame {
                // A whole frame has come, so the port has no echo unless one came before it.
                self.link.answered();
            }
            if self.reception.hear(&mut self.link, c)? != Heard::NotOurs
                && c != ACK
                && self.link.now() <= deadline
            {
                continue;
            }
            if c == ACK && !was_in_frame {
                self.link.answered();
                return Ok(());
            }
            if !c.could_be_glitch() || self.link.now() > deadline {
                return Err(Error::damage(format!("{c} came in place of the ACK ({ACK}) from node {to}"))
                    .with_hint("look for a second sender or noise, and check --baud and --ninth-bit"));
            }
        }
        let also = if self.extended.is_some() { "" } else { ", and whether it expects --extended" };
        Err(self
            .link
            .silence(format!("no ACK from node {to}"))
            .with_hint(format!("check its address, power and wiring, --baud and --ninth-bit{also}")))
    }
}

impl OverLink for Sender {
    fn link(&mut self) -> &mut Link {
        &mut self.link
    }

    fn reload_notes(&mut self) -> Result<()> {
        (self.late_ack, self.expects_one_ack) = (self.link.optional_notes(Topic::An10250LateAcks), false);
        Ok(())
    }
}
