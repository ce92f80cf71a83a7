use rustix::process::Signal;
use rustix::termios::LocalModes;

use crate::support::Sandbox;

#[test]
fn any_data_byte_goes_out_escaped_and_the_ack_decides_the_status() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let send = sandbox.start("multidrop an10250 -s bus -d 0x75 send 0x60 0x61 0x75 0xff --timeout 30s");
    bus.expect("ff 00 75 60 61 75 ff ff ff 00 60");
    bus.send("ff 00 61");
    assert_eq!(send.finish().ok(), "");

    sandbox.run("multidrop an10250 -s bus -d 0x75 send --text a").fails(3, "no ACK");
    bus.expect("ff 00 75 61 ff 00 60");
    sandbox.run("multidrop an10250 -s bus -d 0x6f send 1").fails(2, "0x70 to 0x7f");
    sandbox.run("multidrop an10250 -s bus -d 0x75 send --file /dev/zero").fails(2, "4096");
    assert!(bus.is_silent());
}

/// Under EXTPROC a pty passes on the marks by which the kernel reports parity errors.
#[test]
fn a_listener_takes_only_its_own_whole_frames_in_every_method() {
    for (method, frames, ack) in [
        ("escaped", "ff 00 76 01 ff 00 60  ff 00 75 02  ff 00 75 60 ff ff ff 00 60", "ff 00 61"),
        ("stick", "ff 00 76 01 ff 00 60  ff 00 75 02  ff 00 75 60 ff ff ff 00 60", "61"),
        // Under even parity, a byte is marked when its ninth bit differs from its parity.
        ("parity", "76 ff 00 01 ff 00 60  75 ff 00 02  75 60 ff ff ff 00 60", "61"),
    ] {
        let sandbox = Sandbox::new();
        let bus = sandbox.pty("bus");
        bus.edit_modes(|modes| modes.local_modes |= LocalModes::EXTPROC);
        let mut listen = sandbox.start(&format!(
            "multidrop an10250 -s bus listen --address 0x75 -n 1 -v --ninth-bit {method} --timeout 30s"
        ));
        listen.wait_for("opened");
        frames.split_whitespace().for_each(|byte| bus.send(byte));
        bus.expect(ack);
        assert_eq!(listen.finish().ok(), "60 ff\n", "{method}");
        assert!(bus.is_silent());
    }
}

#[test]
fn a_frame_that_cannot_be_written_out_is_not_acknowledged() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    bus.send("ff 00 75 01 ff 00 60");
    sandbox
        .run("multidrop an10250 -s bus listen --address 0x75 --timeout 30s > /dev/full")
        .fails(1, "cannot write");
    assert!(bus.is_silent());
}

#[test]
fn equal_extended_messages_from_two_runs_arrive_twice() {
    let sandbox = Sandbox::new();
    let (near, far) = (sandbox.pty("near"), sandbox.pty("far"));
    near.wire_to(&far, |byte| byte);
    far.wire_to(&near, |byte| byte);
    let mut listen = sandbox.start("multidrop an10250 -s far listen --address 0x75 --extended -v");
    listen.wait_for("opened");
    for _ in 0..2 {
        sandbox.run("multidrop an10250 -s near -d 0x75 --extended --from 0x70 send --text on").ok();
    }
    assert_eq!(listen.stop(Signal::TERM).ok(), "6f 6e\n6f 6e\n");
}

#[test]
fn a_resend_to_the_listener_s_next_run_is_acknowledged_but_not_delivered() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    for printed in ["68 69\n", ""] {
        let mut listen = sandbox.start("multidrop an10250 -s bus listen --address 0x75 --extended -v");
        listen.wait_for("opened");
        bus.send("ff 00 75  a5 71 04 03 02 01 02 00 68 69 5a 35 12 ba  ff 00 60");
        bus.expect("ff 00 61");
        assert_eq!(listen.stop(Signal::TERM).ok(), printed);
    }
}

#[test]
fn a_plain_frame_that_was_resent_says_so() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let send = sandbox.start("multidrop an10250 -s bus -d 0x75 send 1 --retries 1 --timeout 30s --json");
    for answer in ["55", "ff 00 61"] {
        bus.expect("ff 00 75 01 ff 00 60");
        bus.send(answer);
    }
    let sent = send.finish();
    assert!(sent.json()[0]["repeated"] == true && sent.stderr.contains("may have arrived twice"), "{sent:?}");
    assert_eq!(sandbox.run("multidrop an10250 -s sim -d 0x75 send 1 --json").json()[0]["repeated"], false);
}
