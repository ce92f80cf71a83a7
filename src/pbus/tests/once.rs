//! Commands with side effects: how often they run, and what a failure says of that.

use super::*;
use crate::Result;
use crate::sim::pbus::{Change, Event};

const WITHOUT_COUNTERS: &str =
    "device = [{ address = 5, counters = false, command = [{ code = 16, reply = [0x60, 0x2a] }] }]";

fn run(rig: &Rig, options: Options, code: u8) -> Result<String> {
    let request = Request::new(Command(code), &[])?;
    Ok(Master::new(rig.link_with(options)).run(address(5), &request)?.to_string())
}

#[test]
fn a_command_that_gives_no_answer_runs_once_and_is_said_to_have_arrived() {
    let rig = bus("");
    let error = run(&rig, retries(3), 0x21).unwrap_err();
    assert_eq!((error.kind(), runs(&rig)), (ErrorKind::Silence, 1));
    assert_eq!(error.to_string(), "command 0x21 arrived at node 5, which gave no answer");
}

#[test]
fn run_once_resends_a_lost_command_without_being_asked_for_retries() {
    for (options, outcome) in [(Options::default(), Ok(1)), (retries(0), Err(ErrorKind::Silence))] {
        let rig = bus("");
        // The marker's request and reply take twelve characters.
        rig.spoil_char(13, CharFault::Drop);
        let reply = Master::new(rig.link_with(options)).run_once(address(5), &pulse());
        assert_eq!(reply.map(|_| runs(&rig)).map_err(|error| error.kind()), outcome);
    }
}

#[test]
fn without_counters_a_lost_reply_is_recovered_and_nothing_is_resent() {
    let rigs = Rig::with_each_fault(Protocol::Pbus, WITHOUT_COUNTERS, |rig| {
        run(rig, retries(2), 16).unwrap();
    });
    let mut unknown = 0;
    for (rig, at, fault) in rigs {
        match run(&rig, retries(2), 16) {
            Ok(reply) => assert_eq!((reply.as_str(), runs(&rig)), ("60 2a", 1), "{fault:?} at {at}"),
            Err(error) => {
                assert_eq!((error.kind(), runs(&rig)), (ErrorKind::Unknown, 0), "{fault:?} at {at}");
                assert!(error.to_string().contains("without counters"), "{error}");
                unknown += 1;
            }
        }
    }
    assert!(unknown > 0);
}

#[test]
fn a_node_that_restarts_after_the_command_leaves_the_outcome_unknown() {
    let rig = bus("");
    let at = rig.now() + Duration::from_millis(120);
    let restart = [Change::PowerOff, Change::PowerOn].map(|change| Event { at, change });
    rig.model(|bus: &mut Nodes| bus.nodes[0].events = restart.into());
    rig.spoil_answer(1, AnswerFault::Silence);
    assert_eq!((run(&rig, retries(3), 16).unwrap_err().kind(), runs(&rig)), (ErrorKind::Unknown, 1));
}

#[test]
fn what_a_restart_leaves_for_clast_is_not_taken_for_the_reply() {
    for (scenario, left_over) in [(NODES, 0x00), (NODES, 0x60), (WITHOUT_COUNTERS, 0x00)] {
        let mut unknown = 0;
        for (after, lost_answer) in
            (0..900).step_by(25).flat_map(|after| (0..6).map(move |lost| (after, lost)))
        {
            let rig = Rig::new(Protocol::Pbus, scenario);
            let at = rig.now() + Duration::from_millis(after);
            let outage = [(at, Change::PowerOff), (at + Duration::from_millis(60), Change::PowerOn)];
            rig.model(|bus: &mut Nodes| {
                bus.nodes[0].events = outage.map(|(at, change)| Event { at, change }).into();
                bus.nodes[0].reply_at_reset = Some(vec![left_over]);
            });
            rig.spoil_answer(lost_answer, AnswerFault::Silence);
            match run(&rig, retries(3), 16) {
                Ok(reply) => assert_eq!((reply.as_str(), runs(&rig)), ("60 2a", 1), "{}", rig.transcript()),
                Err(error) => unknown += u32::from(error.kind() == ErrorKind::Unknown),
            }
        }
        assert!(unknown > 0);
    }
}

#[test]
fn nulls_are_a_reply_only_if_the_node_owns_them() {
    for options in [Options::default(), retries(2)] {
        let rig = bus("");
        assert_eq!((run(&rig, options.clone(), 0x22).as_deref(), runs(&rig)), (Ok("00"), 1));
        for code in [16, 91, 94] {
            let error = run(&bus("swapped = true"), options.clone(), code).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Silence);
            assert!(error.hint().unwrap().contains("swapped"), "{error:?}");
        }
    }
    assert_eq!(Master::new(bus("swapped = true").link()).probe(address(5)), Ok(None));
}

#[test]
fn a_late_release_that_clips_the_reply_is_named_in_place_of_the_wiring() {
    let options = Options { rts_hold: Duration::from_millis(2), ..Options::default() };
    for adapter in ["", "echo = true"] {
        let error = run(&bus(adapter), options.clone(), 94).unwrap_err();
        let hint = error.hint().unwrap();
        assert!(hint.starts_with("RTS was released 2.0 ms") && !hint.contains("share"), "{hint}");
    }
}
