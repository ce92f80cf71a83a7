//! A guest whose kernel drives simulated 1-Wire chips through the real `wire` and `w1_therm`.

use super::bridge::Bridge;
use crate::guest::{self, Control, Guest};
use crate::support::{Sandbox, programs, project};

/// Loads the drivers, with the kernel's search running every second. On a shorted bus, that search makes
/// as many passes as it may find chips.
pub const LOAD_WIRE: &str =
    "insmod /wire.ko timeout=1 max_slave_count=12 && insmod /w1_therm.ko && insmod /w1_ds2405.ko";
pub const MASTER: &str = "/sys/bus/w1/devices/w1_bus_master1";

/// No w1 module is loaded yet.
pub fn boot(folder: Sandbox, scenario: &str) -> (Guest, Bridge) {
    let kernel = guest::x86_kernel();
    folder.run(&format!("sh '{}' '{}'", project("tests/kernel/w1/build").display(), kernel.display())).ok();
    guest::pack(&folder, &kernel, &programs().join("multidrop"), "cc");
    let bridge = Bridge::start(&folder.path("slots"), scenario);
    let mut qemu = folder.command("qemu-system-x86_64");
    qemu.args("-m 512 -nic none -chardev socket,id=slots,path=slots".split(' '))
        .args("-serial null -serial chardev:control -serial chardev:slots".split(' '));
    (Guest::boot(folder, &mut qemu, Control::Unlogged("/dev/ttyS1"), "8250.nr_uarts=2"), bridge)
}

/// Loads our master, and waits until the kernel has found so many chips.
pub fn add_master(guest: &mut Guest, chips: usize) {
    let has_found_all = format!("await '[ $(cat {MASTER}/w1_master_slave_count) = {chips} ]'");
    guest.run(&format!("insmod /uart_master.ko && {has_found_all}")).ends(0, "");
}
