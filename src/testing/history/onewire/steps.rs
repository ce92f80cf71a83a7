//! What a 1-Wire history is made of.

use proptest::prelude::*;
use proptest::sample::select;

use crate::onewire::{AdapterKind, Latch};
use crate::sim::faults::CharFault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chip {
    Ds2405,
    /// A DS2405 that never answers the active-only search. It is not in the panel.
    Emulation,
    Ds2413,
    Ds2406,
    Ds2408,
    Thermometer,
}

#[derive(Clone, Debug)]
pub struct Setup {
    pub adapter: AdapterKind,
    pub chips: Vec<Chip>,
}

/// A number picks one of the bus's switches or chips.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Set(usize, Latch),
    Toggle(usize),
    Get(usize),
    Status,
    Search,
    Temperature(i16),
    Supervise(u32),
    /// So many characters from now.
    Fault(u64, CharFault),
    /// Every device loses power between two commands, and the adapter does not.
    Blip,
    DeviceLoss(usize),
    AdapterLoss,
    Replug,
    Short,
    Cut,
    Mute,
    /// Ends a short, a cut or muteness.
    Mend,
    LoseRuntimeFiles,
    RestartSupervisor,
}

pub fn setups() -> impl Strategy<Value = Setup> {
    use Chip::{Ds2405, Ds2406, Ds2408, Ds2413, Emulation, Thermometer};
    let chip = prop_oneof![Just(Ds2405), select(vec![Emulation, Ds2413, Ds2406, Ds2408, Thermometer])];
    let adapter = prop_oneof![7 => Just(AdapterKind::Ds2480b), 1 => Just(AdapterKind::Passive)];
    (adapter, prop::collection::vec(chip, 1..=3)).prop_map(|(adapter, chips)| Setup { adapter, chips })
}

pub fn steps() -> impl Strategy<Value = Step> {
    use Step::*;
    let fault = prop_oneof![
        (0..8u16).prop_map(|bit| CharFault::Flip(1 << bit)),
        select(vec![CharFault::Drop, CharFault::Stray(0), CharFault::Stray(0xff)]),
    ];
    let outages = vec![Blip, AdapterLoss, Replug, Short, Cut, Mute, LoseRuntimeFiles, RestartSupervisor];
    prop_oneof![
        4 => (0..6usize, select(vec![Latch::Off, Latch::Off, Latch::On])).prop_map(|(which, to)| Set(which, to)),
        2 => prop_oneof![(0..6usize).prop_map(Toggle), (0..6usize).prop_map(Get)],
        2 => prop_oneof![select(vec![Status, Search]), select(vec![0, 344, 400, 1360]).prop_map(Temperature)],
        4 => (1..=3u32).prop_map(Supervise),
        3 => (0..400u64, fault).prop_map(|(after, fault)| Fault(after, fault)),
        7 => select(outages),
        1 => (0..3usize).prop_map(DeviceLoss),
        5 => Just(Mend),
    ]
}
