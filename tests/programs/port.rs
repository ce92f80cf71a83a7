use std::io::Write;
use std::os::unix::process::ExitStatusExt;

use rustix::fs::{FlockOperation, flock};
use rustix::process::Signal;
use rustix::termios::{ControlModes, LocalModes, ioctl_tiocexcl, ioctl_tiocnxcl, tcgetattr};

use crate::support::Sandbox;

#[test]
fn each_port_error_names_cause_and_cure() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    sandbox.write("file", "");
    for (arguments, words) in [
        ("-s missing", "multidrop ports"),
        ("-s file", "not a tty"),
        ("-s /dev/null", "not a tty"),
        ("-s bus --direction rts", "no RTS line"),
        ("-s bus --direction gpio:./missing:17", "the GPIO chip ./missing does not exist"),
        ("-s bus --direction gpio-inverted:./file:17", "not a GPIO chip"),
        ("-s bus --direction kernel", "no kernel RS-485 mode"),
    ] {
        sandbox.run(&format!("pbus -d 5 version {arguments}")).fails(5, words);
    }
    flock(&bus.slave, FlockOperation::LockExclusive).unwrap();
    sandbox.run("pbus -s bus -d 5 version --wait 0").fails(5, "is busy");
    assert!(bus.is_silent());
}

#[test]
fn even_root_queues_behind_tiocexcl_and_a_lock_file() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    ioctl_tiocexcl(&bus.slave).unwrap();
    for _flag_still_set in 0..2 {
        sandbox.run("pbus -s bus -d 5 version --wait 0").fails(5, "is busy");
    }
    ioctl_tiocnxcl(&bus.slave).unwrap();

    let owner = sandbox.start("sleep 600");
    sandbox.write("run/LCK..bus", format!("{:10}\n", owner.child.id()));
    sandbox.run("pbus -s bus -d 5 version --wait 0").fails(5, "LCK..bus");
    assert!(bus.is_silent());
    let _next = sandbox.start("pbus -s bus -d 5 version --wait 50s");
    owner.stop(Signal::KILL);
    bus.expect("50 5e 52");
}

#[test]
fn silence_names_another_reader_but_not_the_far_end() {
    let sandbox = Sandbox::new();
    let _bus = sandbox.pty("bus");
    let mut getty = sandbox.start("sh -c 'echo open; read line' < bus");
    getty.wait_for("open");
    let ended = sandbox.run("pbus -s bus -d 5 version --retries 0");
    let ended = ended.fails(3, &format!("process {} (sh) also has the port open", getty.child.id()));
    assert!(!ended.stderr.contains(&format!("process {} ", std::process::id())), "{ended:?}");
}

#[test]
fn a_port_that_goes_in_mid_exchange_is_status_5() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let pbus = sandbox.start("pbus -s bus -d 5 version --timeout 30s");
    bus.expect("50 5e 52");
    drop(bus);
    pbus.finish().fails(5, "unplugged");
}

#[test]
fn twenty_commands_at_once_by_two_names_all_succeed() {
    let sandbox = Sandbox::new();
    let _sim = sandbox.sim("pbus", "");
    let ping = |number: u8| {
        sandbox.start(&format!(
            "pbus -s {} -d 5 -c 95 {number} --timeout 30s --wait 50s --retries 0",
            ["bus", "$(readlink bus)"][usize::from(number % 2)]
        ))
    };
    for (number, running) in (0..20).map(ping).collect::<Vec<_>>().into_iter().enumerate() {
        assert_eq!(running.finish().ok(), format!("6f {number:02x}\n"));
    }
}

#[test]
fn a_busy_port_names_its_owner_and_is_freed_by_its_death() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let owner = sandbox.start("pbus -s bus -d 5 version --timeout 50s");
    bus.expect("50 5e 52");
    sandbox
        .run("pbus -s bus -d 6 version --wait 50ms")
        .fails(5, &format!("process {} (pbus)", owner.child.id()));
    let next = sandbox.start("pbus -s bus -d 6 -c 94 --timeout 30s");
    owner.stop(Signal::KILL);
    bus.expect("60 5e 42");
    bus.send("02 60 69 10 25");
    assert_eq!(next.finish().ok(), "60 69 10\n");
}

#[test]
fn a_signal_ends_the_wait_and_puts_the_settings_back_but_for_stick_parity() {
    for signal in [Signal::INT, Signal::TERM, Signal::USR1] {
        let sandbox = Sandbox::new();
        let bus = sandbox.pty("bus");
        bus.edit_modes(|modes| {
            modes.set_speed(19200).unwrap();
            modes.control_modes |= ControlModes::CMSPAR;
            modes.local_modes |= LocalModes::ISIG;
        });
        let pbus = sandbox.start("pbus -s bus -d 5 version --timeout 10m");
        bus.expect("50 5e 52");
        let state = || {
            tcgetattr(&bus.slave).map(|modes| {
                (
                    modes.output_speed(),
                    modes.local_modes.contains(LocalModes::ISIG),
                    modes.control_modes.contains(ControlModes::CMSPAR),
                )
            })
        };
        assert_eq!(state(), Ok((2400, false, false)));
        assert_eq!(pbus.stop(signal).status.signal(), Some(signal.as_raw()));
        assert_eq!(state(), Ok((19200, true, false)));
    }
}

#[test]
fn endless_babble_ends_every_command_with_an_error() {
    let commands = [
        "pbus -d 5 version",
        "isr -d 12 read",
        "isr -d 12 identify",
        "an10250 -d 0x75 send 1",
        "onewire search",
    ];
    let sandboxes = commands.map(|_| Sandbox::new());
    let runs = commands.iter().zip(&sandboxes).map(|(command, sandbox)| {
        let bus = sandbox.pty("bus");
        let mut master = bus.master.try_clone().unwrap();
        std::thread::spawn(move || while master.write_all(&[0x55; 512]).is_ok() {});
        (bus, sandbox.start(&format!("multidrop {command} -s bus --retries 0")))
    });
    for (_bus, running) in runs {
        let ended = running.finish();
        assert!(matches!(ended.status.code(), Some(4 | 5)) && ended.stdout.is_empty(), "{ended:?}");
    }
}

#[test]
fn a_usual_speed_is_set_in_the_form_that_every_program_can_read() {
    let sandbox = Sandbox::new();
    let bus = sandbox.pty("bus");
    let _waiting = sandbox.start("pbus -s bus -b 9600 -d 5 version --timeout 50s");
    bus.expect("50 5e 52");
    let modes = rustix::termios::tcgetattr(&bus.slave).unwrap().control_modes;
    assert_eq!(modes.bits() & libc::CBAUD, libc::B9600);
}
