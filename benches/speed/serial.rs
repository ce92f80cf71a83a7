//! PBUS, ISR and AN10250.

use crate::measure::{RUNS, against_sim, at_most, ratio, row, wire};

pub fn run() {
    let node = "echo = true\ndevice = [{ address = 5, delay = '500us' }]";
    let floor = 8.5 + wire(3 + 5, 10, 2400) + 0.5;
    ratio(
        "PBUS CVER, back to back",
        against_sim("pbus", node, "pbus -d 5 -c 94 -n 50", RUNS) / 50.0,
        ("floor", floor),
        1.03,
    );
    let once = against_sim("pbus", node, "pbus -d 5 -c 94", 31);
    row(
        "One PBUS command, whole process",
        format!("{once:.1} ms"),
        format!("floor of {floor:.1} ms + {:.1}; target + 5", once - floor),
        once <= floor + 5.0,
    );
    at_most("PBUS scan", against_sim("pbus", "", "pbus scan", 3) / 1e3, 2.0, "s");

    let unit = "device = [{ address = 12, delay = '1ms' }]";
    ratio(
        "ISR send, per packet",
        against_sim("isr", unit, "multidrop isr -d 12 send data", RUNS) / 500.0,
        ("floor", wire(10, 10, 38400) + 0.1 + 1.0),
        1.15,
    );
    at_most("ISR scan", against_sim("isr", "", "multidrop isr scan", 1) / 1e3, 6.0, "s");

    let send = format!("multidrop an10250 -d 0x75 send --text {}", "x".repeat(64));
    ratio(
        "AN10250 send, 64 bytes, whole process",
        against_sim("an10250", "device = [{ address = 0x75, delay = '1ms' }]", &send, 15),
        ("floor", wire(67, 11, 9600) + 1.0),
        1.10,
    );
}
