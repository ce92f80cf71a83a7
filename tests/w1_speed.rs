//! A measurement, which `.ci/run` leaves out: `temp` on the kernel's bus, against reading each `w1_slave`.
//!
//! ```sh
//! .ci/fetch-kernel /tmp/kernel
//! MULTIDROP_KERNEL=/tmp/kernel cargo test --test w1_speed -- --ignored --nocapture
//! ```

#[path = "kernel/w1/bridge.rs"]
#[allow(dead_code, reason = "only the test looks at the wire")]
mod bridge;
#[path = "kernel/guest/mod.rs"]
mod guest;
#[path = "kernel/w1/host.rs"]
mod host;
mod support;

use std::time::{Duration, Instant};

use guest::Guest;
use support::Sandbox;

const THERMOMETERS: usize = 10;
const RUNS: usize = 5;

fn median_time(guest: &mut Guest, command: &str, reading: &str) -> Duration {
    let mut times = [(); RUNS].map(|()| {
        let began = Instant::now();
        let ran = guest.run(command);
        assert_eq!(ran.output.matches(reading).count(), THERMOMETERS, "{ran:?}");
        began.elapsed()
    });
    times.sort();
    times[RUNS / 2]
}

#[test]
#[ignore = "a measurement, which needs QEMU, cpio and a kernel"]
fn measure_temp_against_each_w1_slave_in_turn() {
    let chip = |number| format!("[[device]]\nid = '28.{number:02X}5A1B2C0000'\ncelsius = 21.5\n");
    let (guest, _bridge) = &mut host::boot(Sandbox::new(), &(1..=THERMOMETERS).map(chip).collect::<String>());
    guest.run(host::LOAD_WIRE).ends(0, "");
    host::add_master(guest, THERMOMETERS);
    let ours = median_time(guest, "multidrop onewire -s w1 temp", " 21.5\n");
    let sysfs = median_time(guest, "cat /sys/bus/w1/devices/28-*/w1_slave", "t=21500");
    println!("temp {ours:.2?}, each w1_slave {sysfs:.2?}: {:.2} x", ours.div_duration_f64(sysfs));
}
