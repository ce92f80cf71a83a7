use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::*;
use crate::sim::an10250::Nodes;
use crate::sim::faults::AnswerFault;
use crate::testing::{ADAPTERS, Rig, address, retries};
use crate::{ErrorKind, Protocol};

const NODES: &str = "device = [{ address = 0x75 }, { address = 0x7a, extended = true }]";

fn bus(adapter: &str) -> Rig {
    Rig::new(Protocol::An10250, &format!("{adapter}\n{NODES}"))
}

fn deliveries(rig: &Rig) -> [u64; 2] {
    rig.model(|nodes: &mut Nodes| [nodes.0[0].deliveries, nodes.0[1].deliveries])
}

#[test]
fn a_plain_frame_is_literal_through_every_adapter() {
    for adapter in ADAPTERS {
        let rig = bus(adapter);
        Sender::new(rig.link()).send(address(0x75), &[0x60, 0x61, 0x75, 0xff]).unwrap();
        assert_eq!(rig.transcript(), "> 75* 60 61 75 ff 60* < 61*");
    }
}

#[test]
fn a_plain_frame_is_resent_only_on_request_and_then_arrives_twice() {
    for (retried, outcome, delivered) in [(None, Err(ErrorKind::Silence), 1), (Some(1), Ok(()), 2)] {
        let rig = bus("");
        rig.spoil_answer(0, AnswerFault::Silence);
        let mut sender = Sender::new(rig.link_with(retried.map(retries).unwrap_or_default()));
        assert_eq!(sender.send(address(0x75), &[1]).map_err(|error| error.kind()), outcome);
        assert_eq!(deliveries(&rig)[0], delivered);
    }
}

#[test]
fn an_ack_that_was_not_waited_for_does_not_pass_for_the_next_frame_s() {
    let rig = Rig::new(Protocol::An10250, "device = [{ address = 0x75, delay = '60ms' }]");
    let mut sender = Sender::new(rig.link());
    sender.send_unacknowledged(address(0x75), &[1]).unwrap();
    assert_eq!(sender.send(address(0x76), &[2]).unwrap_err().kind(), ErrorKind::Silence);
}

#[test]
fn a_late_ack_does_not_pass_for_an_absent_node_s() {
    for delay in (140..500).step_by(20) {
        let rig =
            Rig::new(Protocol::An10250, &format!("device = [{{ address = 0x75, delay = '{delay}ms' }}]"));
        let mut sender = Sender::new(rig.link());
        assert!(
            [0x75, 0x76, 0x77].into_iter().all(|node| sender.send(address(node), &[1]).is_err()),
            "{delay} ms"
        );
    }
}

#[test]
fn a_scan_finds_both_kinds_of_node_and_no_slow_node_s_neighbour() {
    let scan = |rig: &Rig| {
        let mut sender = Sender::new(rig.link());
        Address::all().filter(|&node| sender.probe(node) == Ok(true)).map(u8::from).collect::<Vec<_>>()
    };
    let rig = bus("");
    assert_eq!((scan(&rig), deliveries(&rig)[1]), (vec![0x75, 0x7a], 0));
    assert_eq!(
        scan(&Rig::new(Protocol::An10250, "device = [{ address = 0x75, delay = '180ms' }]")),
        [0u8; 0]
    );
}

#[test]
fn an_extended_frame_arrives_once_and_unaltered_whatever_the_fault() {
    let send =
        |rig: &Rig| Sender::extended(rig.link(), address(0x71)).send(address(0x7a), &[0x7a, 0x60, 0x00]);
    for adapter in ADAPTERS {
        // A plain node acknowledges a frame that noise readdressed to it. Only the echo reveals that.
        let nodes =
            NODES.replace("0x75", if adapter.contains("echo") { "0x75" } else { "0x75, extended = true" });
        for (rig, at, fault) in
            Rig::with_each_fault(Protocol::An10250, &format!("{adapter}\n{nodes}"), |rig| drop(send(rig)))
        {
            assert_eq!((send(&rig), deliveries(&rig)[1]), (Ok(()), 1), "{fault:?} at {at}, {adapter}");
            assert_eq!(
                rig.model(|nodes: &mut Nodes| nodes.0[1].last.clone().unwrap().data),
                [0x7a, 0x60, 0x00]
            );
        }
    }
}

#[test]
fn equal_messages_from_two_runs_are_both_delivered() {
    let rig = bus("");
    for _ in 0..2 {
        Sender::extended(rig.link(), address(0x71)).send(address(0x7a), b"on").unwrap();
    }
    assert_eq!(deliveries(&rig)[1], 2);
}

#[test]
fn a_listener_drops_a_frame_cut_short_by_silence_and_acks_only_when_told() {
    let traffic = "traffic = [{ chars = '75* 01' }, { at = '1s', chars = '02 60*' }, { at = '2s', chars = '75* 03' }, { at = '2.05s', chars = '04 60*' }]";
    let rig = Rig::new(Protocol::An10250, traffic);
    let mut listener = Listener::new(rig.link(), address(0x75), Format::Plain);
    let message = std::iter::repeat_with(|| listener.receive(Duration::from_millis(30)).unwrap())
        .take(100)
        .flatten()
        .next()
        .unwrap();
    assert_eq!(message.data, [3, 4]);
    assert!(!rig.transcript().contains("61*"));
    listener.acknowledge(&message).unwrap();
    assert!(rig.transcript().ends_with("60* 61*"));
}

/// Each sender's outcomes, and everything that the listener delivered.
fn contend(scenario: &str, messages: u16) -> (Vec<Vec<bool>>, Vec<Message>) {
    let rig = Rig::unlogged(Protocol::An10250, scenario);
    let senders = [0x70, 0x71, 0x7e].map(|from| Sender::extended(rig.link(), address(from)));
    let mut listener = Listener::new(rig.link(), address(0x75), Format::Extended);
    let working = &AtomicUsize::new(senders.len());
    std::thread::scope(|scope| {
        let threads = senders.map(|mut sender| {
            scope.spawn(move || {
                let sent: Vec<bool> = (0..messages)
                    .map(|number| sender.send(address(0x75), &number.to_be_bytes().repeat(3)).is_ok())
                    .collect();
                working.fetch_sub(1, Ordering::SeqCst);
                sent
            })
        });
        let mut delivered = Vec::new();
        while working.load(Ordering::SeqCst) > 0 {
            if let Some(message) = listener.receive(Duration::from_secs(1)).unwrap() {
                listener.acknowledge(&message).unwrap();
                delivered.push(message);
            }
        }
        (threads.into_iter().map(|thread| thread.join().unwrap()).collect(), delivered)
    })
}

#[test]
fn three_senders_on_a_noisy_wire_lose_nothing_in_silence_and_double_or_alter_nothing() {
    for adapter in ["echo = true", "rts = false\nlatency = '16ms'"] {
        let (outcomes, delivered) = contend(
            &format!("{adapter}\nfaults = {{ seed = 3, drop = 0.002, flip = 0.004, stray = 0.002 }}"),
            1000,
        );
        for (from, acknowledged) in [0x70, 0x71, 0x7e].into_iter().zip(outcomes) {
            let from_here = delivered.iter().filter(|message| message.from == Some(address(from)));
            let numbers: Vec<usize> = from_here
                .inspect(|message| assert_eq!(message.data, message.data[..2].repeat(3)))
                .map(|message| u16::from_be_bytes([message.data[0], message.data[1]]).into())
                .collect();
            assert!(numbers.is_sorted_by(|a, b| a < b), "a message came twice");
            assert!(
                acknowledged.iter().enumerate().all(|(number, &ok)| !ok || numbers.contains(&number)),
                "a message was lost"
            );
            assert!(numbers.len() >= 995, "{from:#x} delivered only {}", numbers.len());
        }
    }
}

#[test]
fn no_sender_is_starved_by_lower_addresses() {
    let (_, delivered) = contend("echo = true", 20);
    // The first sender has a burst before it knows of the others.
    for round in delivered[12..39].chunks(3) {
        assert!(round.iter().any(|message| message.from == Some(address(0x7e))), "{round:?}");
    }
}
