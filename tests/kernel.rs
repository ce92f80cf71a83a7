//! The program against Linux's real 8250 and `ftdi_sio` drivers, in QEMU, judged by the UART's register
//! log. `.ci/run` installs what this needs and sets `MULTIDROP_KERNEL` to an unpacked kernel package.

mod support;

use std::time::Duration;

use support::{Running, Sandbox, programs, project};

const DTR: u8 = 0x01;
const RTS: u8 = 0x02;
const DIVISOR_ACCESS: u8 = 0x80;

/// A transmitted byte, with the line and modem control registers as they were.
#[derive(Clone, Copy, Debug)]
struct Sent {
    byte: u8,
    lcr: u8,
    mcr: u8,
}

impl Sent {
    /// As the chip computes it; `None` without parity.
    fn ninth_bit(self) -> Option<bool> {
        let (even, stick) = (self.lcr & 0x10 != 0, self.lcr & 0x20 != 0);
        (self.lcr & 0x08 != 0).then_some(if stick {
            !even
        } else {
            even == (self.byte.count_ones() % 2 == 1)
        })
    }
}

/// What happened between two of the guest's marks in the scratch register.
#[derive(Clone, Debug, Default)]
struct Case {
    sent: Vec<Sent>,
    mcr_writes: Vec<u8>,
}

impl Case {
    fn bytes(&self) -> Vec<u8> {
        self.sent.iter().map(|sent| sent.byte).collect()
    }

    fn rts_at_the_end(&self) -> bool {
        self.mcr_writes.last().unwrap() & RTS != 0
    }

    fn all_sent_with_rts(&self, asserted: bool) -> bool {
        !self.sent.is_empty() && self.sent.iter().all(|sent| (sent.mcr & RTS != 0) == asserted)
    }
}

fn cases(log: &str) -> Vec<Case> {
    let (mut cases, mut current, mut lcr, mut mcr) = (vec![Case::default(); 256], 0, 0, 0);
    for line in log.lines().filter(|line| line.contains("serial_write")) {
        let numbers: Vec<u8> = line
            .split(' ')
            .filter_map(|word| u8::from_str_radix(word.strip_prefix("0x")?, 16).ok())
            .collect();
        match numbers[..] {
            [0, byte] if lcr & DIVISOR_ACCESS == 0 => cases[current].sent.push(Sent { byte, lcr, mcr }),
            [3, value] => lcr = value,
            [4, value] => {
                mcr = value;
                cases[current].mcr_writes.push(value);
            }
            [7, mark] => {
                current = mark.into();
                cases[current] = Case::default();
            }
            _ => {}
        }
    }
    cases
}

/// Returns what the guest printed, and the register log.
fn boot() -> (String, String) {
    let kernel = std::env::var("MULTIDROP_KERNEL")
        .expect("set MULTIDROP_KERNEL to the folder that .ci/fetch-kernel fills");
    let [guest, uart, usb] = [(); 3].map(|()| Sandbox::new());
    let _nodes = [
        uart.sim("pbus", "device = [{ address = 5 }]"),
        usb.sim("pbus", "device = [{ address = 6, main-version = 0x42 }]"),
    ];
    Running::new(
        guest.command("sh").arg(project("tests/kernel/pack")).arg(&kernel).arg(programs().join("multidrop")),
    )
    .finish()
    .ok();
    let mut qemu = guest.command("qemu-system-x86_64");
    qemu.args(
        "-accel tcg -m 512 -nodefaults -nic none -display none -no-reboot -kernel vmlinuz -initrd initrd"
            .split(' '),
    )
    .args(["-append", "console=null panic=-1", "-trace", "serial_write", "-D", "registers"])
    .args([
        "-chardev",
        &format!("pipe,id=uart,path={}", uart.path("bus").display()),
        "-serial",
        "chardev:uart",
        "-serial",
        "file:printed",
    ])
    .args([
        "-chardev",
        &format!("pipe,id=usb,path={}", usb.path("bus").display()),
        "-usb",
        "-device",
        "usb-serial,chardev=usb,always-plugged=on",
    ]);
    Running::new(&mut qemu).finish_within(Duration::from_secs(600)).ok();
    (guest.read("printed").replace('\r', ""), guest.read("registers"))
}

#[test]
#[ignore = "needs QEMU, busybox, cpio and a kernel"]
fn real_drivers_do_what_we_ask_of_them() {
    let (printed, log) = boot();
    println!("{printed}");
    let cases = cases(&log);
    let ended = |case: &str, words: &str, status: u8| {
        let output = printed.split("== ").find(|output| output.starts_with(&format!("{case}\n"))).unwrap();
        assert!(output.contains(words) && output.ends_with(&format!("status {status}\n")), "case {output}");
    };

    ended("1", "60 69 10", 0);
    assert!(
        cases[1].bytes().starts_with(&[0x50, 0x5e, 0x52])
            && cases[1].all_sent_with_rts(true)
            && !cases[1].rts_at_the_end(),
        "{:x?}",
        cases[1]
    );
    assert!(
        cases[1].sent.iter().all(|sent| sent.lcr & 0x28 == 0),
        "another program's stick parity was left on"
    );
    ended("2", "60 69 10", 0);
    assert!(cases[2].all_sent_with_rts(false) && cases[2].rts_at_the_end(), "{:x?}", cases[2]);

    for (case, name, stick) in [(&cases[3], "3", true), (&cases[4], "4", false)] {
        ended(name, "-cmspar", 0);
        assert_eq!(case.bytes(), [0x75, 0x60, 0x61, 0x75, 0xff, 0x00, 0x01, 0x60]);
        let ninth_bits: Vec<_> = case.sent.iter().map(|sent| sent.ninth_bit()).collect();
        assert_eq!(ninth_bits, [true, false, false, false, false, false, false, true].map(Some));
        assert!(
            case.sent.iter().all(|sent| (sent.lcr & 0x20 != 0) == stick)
                && case.all_sent_with_rts(true)
                && !case.rts_at_the_end()
        );
        // Once by the kernel on open, and once for the whole frame.
        assert_eq!(
            case.mcr_writes.chunk_by(|a, b| a & RTS == b & RTS).filter(|run| run[0] & RTS != 0).count(),
            2,
            "{case:x?}"
        );
    }

    ended("5", "no kernel RS-485 mode", 5);
    assert!(cases[5].sent.is_empty() && !cases[5].rts_at_the_end());

    assert!(cases[6].all_sent_with_rts(true) && cases[6].rts_at_the_end());
    ended("7", "is busy", 5);
    assert_eq!(cases[7].mcr_writes, [0u8; 0], "a command that only queued moved the modem lines");
    ended("8", "interrupted", 128 + 15);
    assert!(!cases[8].rts_at_the_end());

    ended("9", "no DS2480B", 5);
    let powered = |mcr: &u8| mcr & (DTR | RTS) == DTR | RTS;
    let since_open: Vec<&u8> = cases[9].mcr_writes.iter().skip_while(|mcr| !powered(mcr)).collect();
    assert!(!since_open.is_empty() && since_open.into_iter().all(powered), "{:x?}", cases[9].mcr_writes);

    ended("10", "60 69 42", 0);
    ended("11", "/dev/ttyUSB0 driver=ftdi_sio usb=0403:6001", 0);
    ended("12", "for a whole USB packet", 0);
    ended("13", "join its group", 5);
    ended("14", "60 69 10", 0);
}
