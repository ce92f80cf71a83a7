//! The program on two emulated ARM boards: a PL011, which is the Raspberry Pi's UART, with a GPIO chip,
//! and a DesignWare 8250. `.ci/run arm` prepares the folder `MULTIDROP_ARM_KERNEL` and runs this.
//!
//! The rule: after any run, however it ends, the transmitter is off and the next run is like the first.

#[path = "kernel/guest/mod.rs"]
mod guest;
mod support;

use std::path::PathBuf;

use guest::{Control, Guest, Pins};
use support::{Running, Sandbox};

const ASK: &str = "multidrop pbus -s $port -d 5 -c 94 --timeout 2s --retries 20";
const ACTIVE_LOW: &str = "rs485-rts-active-low";
const AT_BOOT: &str = "linux,rs485-enabled-at-boot-time";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Uart {
    Pl011,
    DesignWare,
}

struct Board {
    guest: Guest,
    _bus: (Running, Sandbox),
}

/// `properties` go into the UART's node in the device tree.
fn boot(uart: Uart, properties: &[&str]) -> Board {
    let kernel = PathBuf::from(std::env::var_os("MULTIDROP_ARM_KERNEL").expect("run this as .ci/run arm"));
    let folder = Sandbox::new();
    guest::pack(&folder, &kernel, &kernel.join("multidrop"), "arm-linux-gnueabihf-gcc");
    let (machine, node, tree) = match uart {
        Uart::Pl011 => ("-M virt,highmem=off -cpu cortex-a15 -m 256 -nic none", "/pl011@9000000", PL011_TREE),
        Uart::DesignWare => ("-M orangepi-pc -nic none", "/soc/serial@1c28400", DESIGNWARE_TREE),
    };
    let mut script =
        format!("set -e; machine='{machine}'; node={node}; kernel='{}'\n{tree}", kernel.display());
    for property in properties {
        script += &format!("\nfdtput -t i tree $node {property}");
    }
    folder.run(&format!("{script}\nfdtput -d tree /chosen stdout-path")).ok();

    let bus = Sandbox::new();
    let sim = bus.sim("pbus", "device = [{ address = 5 }]");
    let mut qemu = folder.command("qemu-system-arm");
    guest::attach(qemu.args(machine.split(' ')).args(["-dtb", "tree"]), "bus", &bus);
    let (devices, control, variables) = match uart {
        Uart::Pl011 => (
            "-serial chardev:bus -device pci-serial,chardev=control -trace pl011_write -trace pl061_set_output",
            Control::Unlogged("/dev/ttyS0"),
            "port=/dev/ttyAMA0 driver=ttyAMA",
        ),
        Uart::DesignWare => (
            "-serial chardev:control -serial chardev:bus -trace serial_write",
            Control::Logged("/dev/ttyS0"),
            "port=/dev/ttyS1 driver=serial maxcpus=1",
        ),
    };
    Board { guest: Guest::boot(folder, qemu.args(devices.split(' ')), control, variables), _bus: (sim, bus) }
}

/// QEMU's own tree, with GPIO line 2 named and line 5 taken.
const PL011_TREE: &str = "\
    qemu-system-arm $machine -M dumpdtb=tree -nodefaults -display none
    fdtput -t s tree /pl061@9030000 gpio-line-names zero one ENABLE
    fdtput -p -t i tree /pl061@9030000/led-hog gpios 5 0
    fdtput tree /pl061@9030000/led-hog gpio-hog
    fdtput tree /pl061@9030000/led-hog input";

const DESIGNWARE_TREE: &str = "\
    cp \"$(find \"$kernel\" -name sun8i-h3-orangepi-pc.dtb)\" tree
    fdtput -t s tree $node status okay
    fdtput -t s tree /aliases serial1 $node
    for uart in $node /soc/serial@1c28000; do fdtput -d tree $uart dmas dma-names; done";

/// Ends runs with `--direction mode` in every way, and checks the transmitter during and after each.
fn check_every_ending(guest: &mut Guest, mode: &str, is_on: impl Fn(Pins) -> bool) {
    let frame = format!("start_frame /long --direction {mode}");
    let ask = format!("{ASK} --direction {mode}");
    for (command, status, words) in [
        (ask.clone(), 0, "60 69 10"),
        (format!("multidrop pbus -s $port -d 9 -c 94 --retries 0 --direction {mode}"), 3, ""),
        (format!("{frame}; finish QUIT"), 128 + 3, ""),
        (format!("{frame}; finish KILL"), 128 + 9, ""),
        (ask, 0, "60 69 10"),
    ] {
        let wire = guest.run(&command).ends(status, words);
        assert!(wire.all_sent(&is_on), "`{command}` sent with the transmitter off");
        assert!(!is_on(wire.end), "`{command}` left the transmitter on");
    }
    let listening = guest.run(&format!("start_monitor --direction {mode}")).ends(0, "");
    let stopped = guest.run("finish TERM").ends(0, "");
    assert!(!is_on(listening.end) && !is_on(stopped.end), "`monitor --direction {mode}` holds the bus");
}

fn check_board(uart: Uart, properties: &[&str]) {
    let Board { guest, .. } = &mut boot(uart, &[properties, &["rs485-rts-delay 2 3"]].concat());
    let (active_low, at_boot) = (properties.contains(&ACTIVE_LOW), properties.contains(&AT_BOOT));
    // The two drivers read the same polarity in opposite ways.
    let sending = active_low == (uart == Uart::Pl011);
    let is_on = |pins: Pins| pins.rts == sending;
    let (by_hand, wrong) = if sending { ("rts", "rts-inverted") } else { ("rts-inverted", "rts") };
    let settings = format!("flags {} delays 2 3", if active_low { 5 } else { 3 });
    let check_mistake = |guest: &mut Guest, command: &str, status| {
        assert!(!is_on(guest.run(command).ends(status, "").end), "`{command}` left the transmitter on");
    };

    if !at_boot {
        guest.run("multidrop pbus -s $port -d 9 noop --retries 0").ends(3, "try --direction kernel");
        check_every_ending(guest, by_hand, is_on);
        check_mistake(guest, "multidrop onewire -s $port search", 5);
    }
    check_every_ending(guest, if at_boot { "auto" } else { "kernel" }, is_on);
    guest.run("meddle $port show-rs485").ends(0, &settings);

    // Each of these has to suspend the kernel's mode.
    check_every_ending(guest, by_hand, is_on);
    check_mistake(guest, &format!("{ASK} --direction {wrong}"), 0);
    check_mistake(guest, "multidrop onewire -s $port search", 5);
    guest.run("meddle $port show-rs485").ends(0, &settings);

    // A service manager kills the guard too, and then the next run puts things right.
    let kill_all = "kill -KILL $(cat /proc/$job/task/$job/children); finish KILL";
    guest.run(&format!("start_frame /long --direction {by_hand}; {kill_all}")).ends(128 + 9, "");
    for mode in ["auto", "kernel", "none"] {
        let wire = guest.run(&format!("{ASK} --direction {mode}")).ends(0, "60 69 10");
        assert!(wire.all_sent(is_on) && !is_on(wire.end), "{mode}: {wire:?}");
    }
    guest.run("meddle $port show-rs485").ends(0, &settings);

    // A free port is opened without reading /proc/locks, which would now hang.
    guest
        .run(&format!("mkfifo /never; mount -o bind /never /proc/locks; timeout -s KILL 60 {ASK}"))
        .ends(0, "");
}

macro_rules! boards {
    ($($name:ident: $uart:ident $properties:expr;)*) => {$(
        #[test]
        #[ignore = "needs QEMU, a kernel and a build for ARM"]
        fn $name() {
            check_board(Uart::$uart, &$properties);
        }
    )*};
}

boards! {
    pl011: Pl011 [];
    pl011_active_low: Pl011 [ACTIVE_LOW];
    pl011_on_at_boot: Pl011 [AT_BOOT];
    pl011_active_low_on_at_boot: Pl011 [ACTIVE_LOW, AT_BOOT];
    designware: DesignWare [];
    designware_active_low: DesignWare [ACTIVE_LOW];
    designware_on_at_boot: DesignWare [AT_BOOT];
    designware_active_low_on_at_boot: DesignWare [ACTIVE_LOW, AT_BOOT];
}

#[test]
#[ignore = "needs QEMU, a kernel and a build for ARM"]
fn trying_kernel_mode_does_not_spoil_a_board_that_needs_plain_rts() {
    let Board { guest, .. } = &mut boot(Uart::Pl011, &[]);
    guest.run(&format!("{ASK} --direction kernel")).ends(0, "");
    for mode in ["rts", "auto"] {
        let wire = guest.run(&format!("{ASK} --direction {mode}")).ends(0, "60 69 10");
        assert!(wire.all_sent(|pins| pins.rts) && !wire.end.rts, "{mode}: {wire:?}");
    }

    guest.run("start meddle $port flock; await 'grep -qs holding /job'").ends(0, "");
    assert_eq!(guest.run(&format!("{ASK} --wait 300ms")).ends(5, "(meddle)").moves, []);
    guest.run("finish KILL").ends(128 + 9, "");

    let wire = guest.run("multidrop an10250 -s $port -d 0x75 send 0x60 1 --no-ack").ends(0, "");
    let ninth_bits: Vec<_> = wire.sent.iter().map(|&(byte, pins)| pins.ninth_bit(byte)).collect();
    assert_eq!(ninth_bits, [true, false, false, true].map(Some));
    assert!(wire.all_sent(Pins::has_stick_parity));
}

#[test]
#[ignore = "needs QEMU, a kernel and a build for ARM"]
fn a_gpio_switches_the_transmitter() {
    let Board { guest, .. } = &mut boot(Uart::Pl011, &[]);
    check_every_ending(guest, "gpio:gpiochip0:2", |pins| pins.gpio);
    check_every_ending(guest, "gpio-inverted:9030000.pl061:ENABLE", |pins| !pins.gpio);

    let bus = r#"[[bus]]\nname = "b"\nprotocol = "pbus"\nport = "/dev/ttyAMA0"\ndirection = "gpio:0:2""#;
    let reading = r#"timeout = "2s"\n[[bus.reading]]\nname = "r"\ndevice = 5\ncommand = 94\nevery = "1s""#;
    guest.run(&format!(r"printf '{bus}\n{reading}\n' > /buses.toml")).ends(0, "");
    let wire = guest.run("multidrop poll /buses.toml --count 1").ends(0, "");
    assert!(wire.all_sent(|pins| pins.gpio) && !wire.end.gpio, "{wire:?}");

    for (line, words) in [
        ("gpiochip7:2", "use one of /dev/gpiochip0"),
        ("no-such-label:2", "use one of /dev/gpiochip0"),
        ("/dev/null:2", "not a GPIO chip"),
        ("gpiochip0:8", "its lines are 0 to 7"),
        ("gpiochip0:NAMELESS", "has no line NAMELESS"),
        ("gpiochip0:5", "is taken by led-hog"),
    ] {
        assert_eq!(guest.run(&format!("{ASK} --direction gpio:{line}")).ends(5, words).bytes(), [0; 0]);
    }
    guest.run("chmod 666 $port; chmod 660 /dev/gpiochip0").ends(0, "");
    guest.run(&format!("su guest -c \"{ASK} --direction gpio:0:2\"")).ends(5, "join its group");
}

#[test]
#[ignore = "needs QEMU, a kernel and a build for ARM"]
fn a_diagnosis_that_tries_every_direction_leaves_the_port_as_it_was() {
    for properties in [&[][..], &[ACTIVE_LOW], &[AT_BOOT]] {
        let Board { guest, .. } = &mut boot(Uart::Pl011, properties);
        let idle = guest.run(ASK).ends(0, "60 69 10").end.rts;
        let diagnosis = guest.run("multidrop pbus -s $port -d 9 diagnose").ends(3, "");
        assert!(!diagnosis.all_sent(|pins| pins.rts != idle) && diagnosis.end.rts == idle, "{properties:?}");
        let wire = guest.run(ASK).ends(0, "60 69 10");
        assert!(wire.all_sent(|pins| pins.rts != idle) && wire.end.rts == idle, "{properties:?}");
    }
}
