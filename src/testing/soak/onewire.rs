//! The 1-Wire part of the soak.

use super::{NOISE, Score, as_reported};
use crate::onewire::{Latch, Rom};
use crate::sim::onewire::Ds2480b;
use crate::testing::Rig;
use crate::{Protocol, onewire};

/// Sets one of two near-identical switches to a random state.
pub(super) fn run(transactions: u64) -> Score {
    let ids = ["05.E00432000000", "05.E00432000001"];
    let rig = Rig::unlogged(
        Protocol::OneWire,
        &format!("device = [{{ id = '{}' }}, {{ id = '{}' }}]\nfaults = {{ {NOISE} }}", ids[0], ids[1]),
    );
    let (mut master, mut score, rom) =
        (onewire::Master::new(rig.link()), Score::default(), ids[0].parse::<Rom>().unwrap());
    let truth = || {
        rig.model(|chip: &mut Ds2480b| {
            let [switch, other] = &mut chip.bus.devices[..] else { unreachable!() };
            (
                switch.latch,
                std::mem::take(&mut switch.toggles),
                std::mem::take(&mut other.toggles) + std::mem::take(&mut chip.pulses_of_12_volts),
            )
        })
    };
    for _ in 0..transactions {
        let (before, wanted) = (truth().0, if fastrand::bool() { Latch::On } else { Latch::Off });
        let outcome = master.set(rom, wanted);
        let (after, toggles, harm) = truth();
        let effects_are_right =
            harm == 0 && if before == wanted { toggles == 0 } else { as_reported(&outcome, toggles) };
        score.note(&outcome, outcome.as_ref().is_ok_and(|state| state.latch == after), effects_are_right);
    }
    score
}
