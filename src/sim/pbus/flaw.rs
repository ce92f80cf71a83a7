//! The mistakes that a scenario can build into a node. Each is named after the row of `check` that it fails.

use crate::text::Keyword;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    RepliesToItself,
    AddsAByte,
    MiscountsItsChecksum,
    RepliesLate,
    OmitsItsVersion,
    LacksNoop,
    CutsLongPings,
    CountsHighByteFirst,
    ForgetsItsReply,
    IgnoresChecksums,
    IgnoresAddresses,
    CountsNoErrors,
    CountsNoForeignPackets,
    CountsForeignPacketsAsItsOwn,
    NeverResets,
    HasNoGapTimer,
    HasASlowGapTimer,
}

impl Keyword for Flaw {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("reply-address", Self::RepliesToItself),
        ("reply-length", Self::AddsAByte),
        ("reply-checksum", Self::MiscountsItsChecksum),
        ("reply-delay", Self::RepliesLate),
        ("cver", Self::OmitsItsVersion),
        ("cnoop", Self::LacksNoop),
        ("cping", Self::CutsLongPings),
        ("cstat", Self::CountsHighByteFirst),
        ("clast", Self::ForgetsItsReply),
        ("bad-checksum", Self::IgnoresChecksums),
        ("other-address", Self::IgnoresAddresses),
        ("counter-e1", Self::CountsNoErrors),
        ("counter-e2", Self::CountsNoForeignPackets),
        ("counter-e3", Self::CountsForeignPacketsAsItsOwn),
        ("cres", Self::NeverResets),
        ("cut-packet", Self::HasNoGapTimer),
        ("gap", Self::HasASlowGapTimer),
    ];
}
