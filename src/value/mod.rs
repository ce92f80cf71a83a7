//! Bytes to typed values and back. No I/O here.

pub(crate) mod data;
mod encoding;
mod layout;
mod number;
#[cfg(test)]
mod tests;
mod unit;

pub(crate) use self::encoding::Type;
pub(crate) use self::layout::{Layout, LayoutKeys, Value};
pub(crate) use self::number::{Number, Scale};
pub(crate) use self::unit::Unit;
