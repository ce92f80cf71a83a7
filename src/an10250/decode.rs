//! AN10250 traffic, explained.

use super::codec::{ACK, ALLOWANCE, Address, EOF, FRAME_LIMIT};
use super::extended::{Envelope, EnvelopeError};
use crate::line::Char;
use crate::text::counted;
use crate::traffic::timing::{Part, Party, Wait};
use crate::traffic::{Frame, Grammar, Meaning, Parse, Topic};

const FRAME: Part = Part { release_within: Some(ALLOWANCE), ..Part::at(0, Party::Master) };
const ACK_OF_UNKNOWN: Part = Part::at(0, Party::Device);
const ACK_OF_FRAME: Part = Part { before: Wait::Answer(ALLOWANCE), ..ACK_OF_UNKNOWN };

#[derive(Debug, Default)]
pub(crate) struct Frames {
    /// The topic of the frame that the next ACK answers.
    unacknowledged: Option<Topic>,
}

impl Grammar for Frames {
    fn parse(&self, chars: &[Char], ended: bool) -> Parse {
        if chars[0] == ACK {
            let parts = if self.unacknowledged.is_some() { &[ACK_OF_FRAME] } else { &[ACK_OF_UNKNOWN] };
            return Parse::Frame(
                1,
                Meaning::sound("ack", "ACK").about(self.unacknowledged.clone()).sent_as(parts),
            );
        }
        let Some(to) = Address::of(chars[0]) else { return Parse::Junk };
        let length = chars[1..].iter().take(FRAME_LIMIT).take_while(|c| !c.ninth).count();
        let data = Char::to_bytes(&chars[1..=length]);
        let size = counted(length, "byte");
        let broken = |why: &str| {
            (1 + length, Meaning::damaged("frame", format!("to {to}: {size}, {why}")).with_data(&data))
        };
        let (taken, meaning) = match chars.get(1 + length) {
            None if !ended => return Parse::Unfinished,
            None => broken("cut short by silence"),
            Some(&EOF) => (2 + length, whole(to, &data)),
            Some(c) if c.ninth => broken(&format!("cut short by {c}")),
            Some(_) => broken("over the length limit"),
        };
        let topic =
            Topic { device: to.into(), command: serde_json::Value::Null, title: format!("node {to}") };
        Parse::Frame(taken, meaning.about(topic).sent_as(&[FRAME]))
    }

    fn explain(&self, junk: &[Char], _: bool) -> Meaning {
        let summary = if junk.contains(&EOF) {
            "the end of a frame whose start was missed"
        } else {
            "outside any frame"
        };
        Meaning::damaged("junk", summary)
    }

    fn note(&mut self, frame: &Frame) {
        if !Char::could_all_be_glitches(&frame.chars) {
            self.unacknowledged = frame.meaning.topic.clone().filter(|_| frame.chars != [ACK]);
        }
    }
}

fn whole(to: Address, data: &[u8]) -> Meaning {
    match Envelope::decode(to, data) {
        Ok(Envelope { from, id, message }) => Meaning::sound(
            "frame",
            format!("to {to} from {from}: id {:08x}, {}, CRC ok", id.0, counted(message.len(), "byte")),
        )
        .with_data(message)
        .with("from", u8::from(from))
        .with("id", id.0),
        Err(EnvelopeError::Plain) => {
            Meaning::sound("frame", format!("to {to}: {}, unchecked", counted(data.len(), "byte")))
                .with_data(data)
        }
        Err(flaw) => Meaning::damaged("frame", format!("to {to}: extended, {flaw}")).with_data(data),
    }
}
