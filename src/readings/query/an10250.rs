//! AN10250 readings: whether a plain frame is acknowledged.

use super::driver::Asker;
use crate::Result;
use crate::an10250::{Address, Sender, codec};
use crate::readings::meaning::{Answer, View};
use crate::readings::reading::{BareThermometers, Source};
use crate::report::{Doubt, Report};
use crate::text::fields::Fields;
use crate::text::number;
use crate::value::data;

#[derive(PartialEq)]
pub(in crate::readings) struct Frame {
    node: Address,
    data: Vec<u8>,
}

impl Asker for Sender {
    type Question = Frame;

    fn question(fields: &mut Fields, _: BareThermometers) -> Result<(Frame, Source)> {
        let node: Address = fields.required("device", number::address)?;
        let data = fields.items("data", |items| {
            let data = data::bytes(items)?;
            codec::encode(node, &data).map(|_| data)
        })?;
        let source = Source::new(u8::from(node), View::Whole);
        Ok((Frame { node, data: data.unwrap_or_default() }, source))
    }

    fn is_same_request(one: &Frame, other: &Frame) -> bool {
        one == other
    }

    fn ask(&mut self, frame: &Frame) -> Result<Answer> {
        let delivery = self.deliver(frame.node, &frame.data)?;
        // The field is left out when false, since each field of a reading is a Prometheus series too.
        Ok(Answer::Data(if delivery.repeated {
            Report::default().with_doubt(Doubt::Repeated, true)
        } else {
            Report::default()
        }))
    }
}
