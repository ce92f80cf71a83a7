//! Many transactions on a noisy wire, each judged against what the devices really did.

mod onewire;

use std::time::Duration;

use super::{Rig, address, retries};
use crate::{ErrorKind, Protocol, Result, an10250, isr, pbus, sim};

const NOISE: &str = "seed = 7, drop = 0.002, flip = 0.002, stray = 0.002";
const LOST_ANSWERS: &str = "silence = 0.002, late = 0.002";

#[derive(Debug, Default)]
struct Score {
    right: u64,
    /// Failed with an error that allows for what happened.
    reported: u64,
    /// Succeeded with a wrong value.
    wrong: u64,
    /// A side effect doubled or lost, with no error or warning.
    silent: u64,
}

impl Score {
    fn note<T>(&mut self, outcome: &Result<T>, value_is_right: bool, effects_are_right: bool) {
        *match outcome {
            _ if !effects_are_right => &mut self.silent,
            Err(_) => &mut self.reported,
            Ok(_) if value_is_right => &mut self.right,
            Ok(_) => &mut self.wrong,
        } += 1;
    }
}

/// Success means once. An unknown outcome means at most once. Any other error means never.
fn as_reported<T>(outcome: &Result<T>, times: u64) -> bool {
    match outcome {
        Ok(_) => times == 1,
        Err(error) => times <= u64::from(error.kind() == ErrorKind::Unknown),
    }
}

/// Reads and run-once commands, turn about.
fn pbus(transactions: u64) -> Score {
    let node = "{ address = 5, command = [{ code = 16, reply = [0x60, 1, 2, 3] }] }";
    let rig = Rig::unlogged(
        Protocol::Pbus,
        &format!("echo = true\ndevice = [{node}]\nfaults = {{ {NOISE}, {LOST_ANSWERS} }}"),
    );
    let (mut master, mut score) = (pbus::Master::new(rig.link_with(retries(3))), Score::default());
    let pulse = pbus::Request::new(pbus::Command(16), &[]).unwrap();
    let runs = || rig.model(|bus: &mut sim::pbus::Nodes| bus.nodes[0].runs);
    for number in 0..transactions {
        let (before, value) = (runs(), fastrand::u8(..));
        if number % 2 == 0 {
            rig.model(|bus: &mut sim::pbus::Nodes| bus.nodes[0].porta = value);
            let outcome = master.read(address(5), pbus::Register::PortA);
            score.note(&outcome, outcome == Ok(value), runs() == before);
        } else {
            let outcome = master.run(address(5), &pulse);
            score.note(
                &outcome,
                outcome.as_ref().is_ok_and(|reply| reply.to_string() == "60 01 02 03"),
                as_reported(&outcome, runs() - before),
            );
        }
    }
    score
}

/// Writes to one unit that checks the phase and reads from another, turn about.
fn isr(transactions: u64) -> Score {
    let rig = Rig::unlogged(
        Protocol::Isr,
        &format!("device = [{{ address = 12 }}, {{ address = 85 }}]\nfaults = {{ {NOISE}, {LOST_ANSWERS} }}"),
    );
    let (mut master, mut score) =
        (isr::Master::new(rig.link(), isr::Check::default()).unwrap(), Score::default());
    let mut was_ambiguous = false;
    for number in 0..transactions {
        let payload = fastrand::u32(..).to_le_bytes();
        if number % 2 == 0 {
            let outcome = master.write(address(12), payload, Duration::ZERO);
            let stored = rig.model(|bus: &mut sim::isr::Units| std::mem::take(&mut bus.units[0].stored));
            // The warning about an ambiguous acknowledgement covers the next packet too.
            let receipt = outcome.clone().unwrap_or_default();
            let warned = std::mem::replace(&mut was_ambiguous, receipt.ambiguous)
                || receipt.ambiguous
                || receipt.unsure;
            score.note(
                &outcome,
                stored.iter().all(|&packet| packet == payload),
                warned || as_reported(&outcome, stored.len() as u64),
            );
        } else {
            // A spare stands behind the reading, as in a queue that is being emptied.
            let spare = payload.map(|byte| !byte);
            rig.model(|bus: &mut sim::isr::Units| {
                bus.units[1].readings = [payload, spare, spare, spare].into()
            });
            let outcome = master.read(address(85)).and_then(|reading| {
                if reading.gap { Err(crate::Error::damage("gap")) } else { Ok(reading.data) }
            });
            score.note(&outcome, outcome == Ok(Some(payload)), outcome != Ok(Some(spare)));
        }
    }
    score
}

fn an10250(transactions: u64) -> Score {
    let rig = Rig::unlogged(
        Protocol::An10250,
        &format!("device = [{{ address = 0x75, extended = true }}]\nfaults = {{ {NOISE}, {LOST_ANSWERS} }}"),
    );
    let (mut sender, mut score) = (an10250::Sender::extended(rig.link(), address(0x70)), Score::default());
    for _ in 0..transactions {
        let data = fastrand::u32(..).to_le_bytes();
        let outcome = sender.send(address(0x75), &data);
        let (times, last) = rig.model(|bus: &mut sim::an10250::Nodes| {
            (std::mem::take(&mut bus.0[0].deliveries), bus.0[0].last.take())
        });
        score.note(
            &outcome,
            last.is_none_or(|message| message.data == data),
            times == 1 || (times == 0 && outcome.is_err()),
        );
    }
    score
}

/// Eight-bit checks let a few multiple faults through, so those protocols get an allowance.
fn soak(transactions: u64) {
    type Run = fn(u64) -> Score;
    let runs: [(&str, Run, u64); 4] =
        [("pbus", pbus, 10), ("isr", isr, 50), ("an10250", an10250, 0), ("onewire", onewire::run, 0)];
    let scores = std::thread::scope(|scope| {
        runs.map(|(_, run, _)| scope.spawn(move || run(transactions))).map(|thread| thread.join().unwrap())
    });
    runs.iter().zip(&scores).for_each(|((name, ..), score)| println!("{name}: {score:?}"));
    for ((name, _, allowed_per_million), score) in runs.into_iter().zip(scores) {
        assert!(
            score.wrong + score.silent <= allowed_per_million * transactions / 1_000_000,
            "{name}: {score:?}"
        );
        assert!(score.right > transactions * 9 / 10, "{name}: {score:?}");
    }
}

#[test]
fn short_soak() {
    soak(3000);
}

#[test]
#[ignore = "takes minutes"]
fn long_soak() {
    soak(1_000_000);
}
