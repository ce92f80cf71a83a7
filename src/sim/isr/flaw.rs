//! The mistakes that a scenario can build into a unit. Each is named after the row of `check` that it fails.

use crate::text::Keyword;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    AnswersWrongly,
    AnswersLate,
    RejectsSilently,
    OmitsItsCrc,
    MiscountsItsChecksum,
    MiscountsItsCrc,
    FetchesLate,
    KeepsItsPhaseOnARead,
    FlipsOnARejection,
    AcknowledgesWrongly,
    NeverInvertsAnAcknowledgement,
    StoresLate,
    KeepsItsPhaseOnAWrite,
    IgnoresChecksums,
    IgnoresCrcs,
    KeepsItsPhaseWhenNotReady,
    IsSilentWithoutData,
    IgnoresAddresses,
    AnswersAPurge,
}

impl Keyword for Flaw {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("answer", Self::AnswersWrongly),
        ("answer-delay", Self::AnswersLate),
        ("reject", Self::RejectsSilently),
        ("read", Self::OmitsItsCrc),
        ("read-checksum", Self::MiscountsItsChecksum),
        ("read-crc", Self::MiscountsItsCrc),
        ("read-delay", Self::FetchesLate),
        ("phase", Self::KeepsItsPhaseOnARead),
        ("phase-reject", Self::FlipsOnARejection),
        ("write", Self::AcknowledgesWrongly),
        ("write-polarity", Self::NeverInvertsAnAcknowledgement),
        ("write-delay", Self::StoresLate),
        ("phase-write", Self::KeepsItsPhaseOnAWrite),
        ("bad-checksum", Self::IgnoresChecksums),
        ("bad-crc", Self::IgnoresCrcs),
        ("phase-not-ready", Self::KeepsItsPhaseWhenNotReady),
        ("not-ready", Self::IsSilentWithoutData),
        ("other-address", Self::IgnoresAddresses),
        ("purge", Self::AnswersAPurge),
    ];
}
