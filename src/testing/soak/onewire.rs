//! The 1-Wire part of the soak.

use super::{NOISE, Score, as_reported};
use crate::link::Options;
use crate::onewire::{Latch, Rom, Search};
use crate::sim::onewire::Network;
use crate::testing::Rig;
use crate::{ErrorKind, Protocol, onewire};

/// Sets one of two near-identical switches to a random state.
///
/// Noise can hide a toggle, after which `on` and `off` are refused until another shows. So an unknown
/// outcome is followed by a toggle, as that refusal advises, and it is judged like the rest.
pub(super) fn run(transactions: u64) -> Score {
    let ids = ["05.E00432000000", "05.E00432000001"];
    let rig = Rig::unlogged(
        Protocol::OneWire,
        &format!("device = [{{ id = '{}' }}, {{ id = '{}' }}]\nfaults = {{ {NOISE} }}", ids[0], ids[1]),
    );
    let (mut master, mut score, rom) =
        (onewire::Master::new(rig.link()), Score::default(), ids[0].parse::<Rom>().unwrap());
    let truth = || {
        rig.model(|chip: &mut Network| {
            let [switch, other] = &mut chip.bus.devices[..] else { unreachable!() };
            (
                if switch.pins.on == 1 { Latch::On } else { Latch::Off },
                std::mem::take(&mut switch.pins.moves[0]),
                std::mem::take(&mut other.pins.moves[0])
                    + std::mem::take(&mut chip.ds2480b.pulses_of_12_volts),
            )
        })
    };
    let mut is_in_doubt = false;
    for _ in 0..transactions {
        let (before, chosen) = (truth().0, if fastrand::bool() { Latch::On } else { Latch::Off });
        let (wanted, outcome) =
            if is_in_doubt { (!before, master.toggle(rom)) } else { (chosen, master.set(rom, chosen)) };
        is_in_doubt = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Unknown);
        let (after, toggles, harm) = truth();
        let effects_are_right =
            harm == 0 && if before == wanted { toggles == 0 } else { as_reported(&outcome, toggles) };
        score.note(&outcome, outcome.as_ref().is_ok_and(|state| state.latch == after), effects_are_right);
    }
    score
}

/// How searches of 31 devices end when bits flip: how many are short with no error, and how many fail.
fn short_and_failed_searches(flip: f64, verify: bool, is_cold: bool, searches: u32) -> (u32, u32) {
    let mut random = fastrand::Rng::with_seed(3);
    let devices: String =
        (0..31).map(|_| format!("[[device]]\nid = '05.{:012X}'\n", random.u64(..1 << 48))).collect();
    let (mut short, mut failed) = (0, 0);
    for seed in 0..searches {
        let rig = Rig::unlogged(Protocol::OneWire, &format!("faults = {{ seed = {seed} }}\n{devices}"));
        let search = || {
            let mut master = onewire::Master::new(rig.process(Options::default()));
            master.search(Search { verify, ..Search::default() }, |_| {})
        };
        if !is_cold {
            search().unwrap();
        }
        rig.wire.with(|wire| wire.faults.flip = flip);
        match search() {
            Ok(found) => short += u32::from(found.len() < 31),
            Err(_) => failed += 1,
        }
    }
    (short, failed)
}

#[test]
#[ignore = "takes minutes"]
fn long_soak_of_searches() {
    const SEARCHES: u32 = 5000;
    for flip in [0.001, 0.01] {
        for (kind, verify, is_cold) in
            [("cold", false, true), ("verified", true, true), ("later", false, false)]
        {
            let (short, failed) = short_and_failed_searches(flip, verify, is_cold, SEARCHES);
            println!("{kind} search at {flip} flips: {short} short and {failed} failed of {SEARCHES}");
            assert!(short <= if is_cold { SEARCHES / 500 } else { 0 });
        }
    }
}
