use rustix::process::Signal;

use crate::support::{Ended, Sandbox, project};

fn rows(ended: &Ended, result: &str) -> Vec<String> {
    let wanted = ended.json().into_iter().filter(|row| row["result"] == result);
    wanted.map(|row| format!("{} {}", row["device"], row["check"].as_str().unwrap())).collect()
}

#[test]
fn each_node_of_a_list_gets_its_own_rows_in_every_format() {
    let sandbox = Sandbox::new();
    sandbox.write("flaws.toml", std::fs::read(project("tests/fixtures/scenario-v1-flaws.toml")).unwrap());
    let check = "pbus -s sim:flaws.toml -d 5,6,9 check";
    let ended =
        sandbox.run(&format!("{check} --json --junit out.xml")).fails(4, "resets the node's counters");
    assert_eq!(rows(&ended, "failed"), ["5 bad-checksum", "9 counter-e2"]);
    assert_eq!(rows(&ended, "skipped"), ["5 counter-e1"]);

    let xml = sandbox.read("out.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let tagged = |tag| document.descendants().filter(move |node| node.has_tag_name(tag));
    assert_eq!(tagged("testcase").count(), ended.json().len());
    let classes = tagged("failure").map(|failure| failure.parent().unwrap().attribute("classname").unwrap());
    assert_eq!(Vec::from_iter(classes), ["pbus.5", "pbus.9"]);

    let text = sandbox.run(check).fails(4, "").stdout;
    assert!(
        text.contains("\n5: failed   pbus     bad-checksum     sent 50 5e 53, got 02 60 69 10 25, but"),
        "{text}"
    );
    let csv = sandbox.run(&format!("{check} --format csv")).fails(4, "").stdout;
    assert!(csv.starts_with("time,protocol,device,check,result,ok,value,error,message\n"), "{csv}");
    assert!(csv.contains(",pbus,9,counter-e2,failed,false,,damaged,"), "{csv}");
}

#[test]
fn an_absent_node_a_missing_port_and_a_bad_request_have_their_own_statuses() {
    let sandbox = Sandbox::new();
    for (protocol, absent) in [("pbus", "4"), ("isr", "4"), ("an10250", "0x74")] {
        let check = format!("multidrop {protocol} check");
        let ended = sandbox.run(&format!("{check} -s sim -d {absent} --json")).fails(3, "");
        assert_eq!((rows(&ended, "failed").len(), rows(&ended, "passed").len()), (1, 0));
        sandbox.run(&format!("{check} -s gone -d {absent} --junit out.xml")).fails(5, "gone");
        assert!(sandbox.read("out.xml").contains("<failure type=\"port\""));
        sandbox.run(&format!("{check} -s sim")).fails(2, "no device given");
        sandbox.run(&format!("{check} -s sim -d {absent} --count 2")).fails(2, "runs once");
    }
}

#[test]
fn sound_nodes_pass_over_a_pty_which_cannot_judge_their_timing() {
    for (protocol, device, timed, effects) in [
        ("pbus", "5", "5 reply-delay", "node 5 ran 0 application commands; node 6 ran 0"),
        ("isr", "13", "13 answer-delay", "unit 12 stored 0 packets; unit 13 stored 0"),
        ("an10250", "0x7a --extended", "122 ack-delay", "node 0x75 received 0 frames"),
    ] {
        let sandbox = Sandbox::new();
        let sim = sandbox.sim(protocol, "");
        let check = format!("multidrop {protocol} -s bus -d {device} check --json --timeout 5s");
        let ended = sandbox.run(&check).fails(0, "warning: check");
        assert!(rows(&ended, "skipped").contains(&timed.to_owned()), "{}", ended.stdout);
        assert!(rows(&ended, "passed").len() > 9, "{}", ended.stdout);
        let summary = sim.stop(Signal::TERM).stderr;
        assert!(summary.contains(effects), "{summary}");
    }
}

#[test]
fn a_listener_prints_values_and_goes_on_after_a_frame_that_has_none() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "bus.toml",
        "traffic = [{ chars = '75* 01 60*' }, { at = '200ms', chars = '75* 07 cb ff 60*' }]",
    );
    let listen = "multidrop an10250 -s sim:bus.toml listen --address 0x75 -n 2 --as i16le --at 1 --scale 0.1";
    assert_eq!(sandbox.run(listen).fails(4, "only `01`").stdout, "-5.3\n");
    let rows = sandbox.run(&format!("{listen} --json")).fails(4, "").json();
    assert_eq!((&rows[0]["error"], &rows[1]["value"]), (&"damaged".into(), &(-5.3).into()));
    sandbox.run("multidrop an10250 -s sim -d 0x75 send 1 --as u8").fails(2, "only to `listen`");
}
