//! `read = "none"` on ISR and AN10250: a value that is only set, as a packet or frame of its own.

use std::fmt;

use crate::Result;
use crate::readings::meaning::View;
use crate::readings::setting::Setting;
use crate::readings::typing::Typing;
use crate::text::Keyword;
use crate::text::fields::Fields;
use crate::value::Layout;

#[derive(Clone, Copy, PartialEq)]
struct Nothing;

impl Keyword for Nothing {
    const WORDS: &'static [(&'static str, Self)] = &[("none", Self)];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::readings) struct Unread(Typing);

impl Unread {
    /// `None` for a reading that is read. The data's `length` may be fixed.
    pub fn read(fields: &mut Fields, length: Option<usize>) -> Result<Option<Self>> {
        if fields.optional("read", Nothing::from_word)?.is_none() {
            return Ok(None);
        }
        Ok(Some(Self(Typing::read(fields, None, length)?.unwrap_or(Typing::BYTE))))
    }

    pub fn view(self) -> View {
        View::Typed(self.0)
    }

    /// The value in its place, with zeros before it.
    pub fn data(self, setting: &Setting) -> Vec<u8> {
        self.0.layout.place(&setting.data)
    }
}

/// Its place in the data.
impl fmt::Display for Unread {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let layout: Layout = self.0.layout;
        write!(f, "{}", layout.at())?;
        layout.bit().map_or(Ok(()), |bit| write!(f, ".{bit}"))
    }
}
