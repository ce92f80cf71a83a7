//! What a reading may be set to, checked before anything is sent.

use std::ops::RangeInclusive;

use super::meaning::{Kind, Meaning, Observation};
use crate::pbus::{Command, Request};
use crate::text::fields::Fields;
use crate::value::{Number, Value};
use crate::{Error, Result};

/// A reading's `min` and `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bounds {
    min: Option<Number>,
    max: Option<Number>,
}

impl Bounds {
    pub(super) fn read(fields: &mut Fields, meaning: &Meaning) -> Result<Self> {
        let number = |text: &str| match meaning.kind() {
            Kind::Text => Err(Error::request("this needs a number, and the reading is bytes or text")
                .with_hint("say what the data holds, such as as = \"u8\"")),
            _ => text.parse::<Number>(),
        };
        let bounds = Self { min: fields.optional("min", number)?, max: fields.optional("max", number)? };
        match (bounds.min, bounds.max) {
            (Some(min), Some(max)) if min > max => {
                Err(fields.blame("max", Error::request(format!("{max} is below the min of {min}"))))
            }
            _ => Ok(bounds),
        }
    }

    /// Within what the type can hold too. `None` for a float that lacks a bound.
    pub(super) fn range(self, meaning: &Meaning) -> Option<RangeInclusive<Number>> {
        let (lowest, highest) = meaning.layout().limits().map(RangeInclusive::into_inner).unzip();
        let min = self.min.filter(|&min| lowest.is_none_or(|lowest| min > lowest)).or(lowest)?;
        let max = self.max.filter(|&max| highest.is_none_or(|highest| max < highest)).or(highest)?;
        Some(min..=max)
    }

    fn check(self, number: Number) -> Result<Number> {
        match (self.min, self.max) {
            (Some(min), _) if number < min => {
                Err(Error::request(format!("{number} is below the min of {min}")))
            }
            (_, Some(max)) if number > max => {
                Err(Error::request(format!("{number} is above the max of {max}")))
            }
            _ => Ok(number),
        }
    }
}

/// A value that its reading can take.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    value: Value,
    /// As the device takes it: one byte of 0 or 1 for a pin or a switch.
    pub(super) data: Vec<u8>,
}

impl Setting {
    pub(super) fn parse(text: &str, meaning: &Meaning, bounds: Bounds) -> Result<Self> {
        let value = match meaning.kind() {
            Kind::Text => Value::Text(text.to_owned()),
            _ => Value::Number(bounds.check(meaning.number(text)?)?),
        };
        let data = meaning.layout().encode(&value)?;
        // Only text can be too long, and only PBUS takes text.
        Request::new(Command::CPING, &data)?;
        Ok(Self { value, data })
    }

    pub(super) fn is_on(&self) -> bool {
        self.data.iter().any(|&byte| byte != 0)
    }

    /// Fails unless the reading has followed.
    pub(super) fn confirm(&self, found: &Observation, meaning: &Meaning) -> Result<()> {
        let (has_followed, wanted) = match &self.value {
            Value::Number(number) => (found.number == Some(*number), meaning.word_for(*number)),
            Value::Text(text) => (found.text == *text, text.clone()),
        };
        if has_followed {
            return Ok(());
        }
        Err(Error::damage(format!("it was set to {wanted}, but reads back as {}", found.text))
            .with_hint("the device may limit the value; a pin may be an input, or be held from outside"))
    }
}
