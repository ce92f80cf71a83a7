//! Finding serial ports from sysfs alone, since opening one raises its RTS.

use std::fs;
use std::path::{Path, PathBuf};

use rustix::fs::{Access, access};

use super::driver::Driver;
use crate::order::Order;

#[derive(Debug)]
pub(crate) struct PortInfo {
    pub path: PathBuf,
    pub driver: Driver,
    /// `vendor:product`, in hex.
    pub usb_id: Option<String>,
    pub by_id: Option<PathBuf>,
    pub permitted: bool,
}

/// The ports of the system whose `/sys` and `/dev` are under `root`.
pub(crate) fn ports(root: &Path) -> Vec<PortInfo> {
    let stable_names = entries(&root.join("dev/serial/by-id"));
    let describe = |tty: PathBuf| {
        let driver = Driver::of(&tty)?;
        // The 8250 driver registers spare ports, of type 0, with no chip behind them.
        if attribute(&tty, "type").as_deref() == Some("0") {
            return None;
        }
        let name = tty.file_name()?;
        let path = root.join("dev").join(name);
        let points_here =
            |link: &&PathBuf| fs::read_link(link).is_ok_and(|target| target.file_name() == Some(name));
        Some(PortInfo {
            driver,
            usb_id: usb_id(&tty),
            by_id: stable_names.iter().find(points_here).cloned(),
            permitted: access(&path, Access::READ_OK | Access::WRITE_OK).is_ok(),
            path,
        })
    };
    entries(&root.join("sys/class/tty")).into_iter().filter_map(describe).collect()
}

pub(super) fn usb_id(tty: &Path) -> Option<String> {
    let device = fs::canonicalize(tty.join("device")).ok()?;
    device.ancestors().find_map(|folder| {
        Some(format!("{}:{}", attribute(folder, "idVendor")?, attribute(folder, "idProduct")?))
    })
}

pub(super) fn attribute(folder: &Path, name: &str) -> Option<String> {
    fs::read_to_string(folder.join(name)).ok().map(|value| value.trim().to_owned())
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.order();
    paths
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::tty::driver::Reports;

    #[test]
    fn real_ports_are_listed_with_their_driver_and_the_rest_left_out() {
        let root = tempfile::tempdir().unwrap();
        let place = |path: &str| {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            path
        };
        let link = |path: &str, target: &str| {
            std::os::unix::fs::symlink(root.path().join(target), place(path)).unwrap()
        };
        link("sys/usb/1-1/1.0/ttyUSB0/driver", "drivers/ftdi_sio");
        link("sys/class/tty/ttyUSB0/device", "sys/usb/1-1/1.0/ttyUSB0");
        link("dev/serial/by-id/usb-FTDI", "dev/ttyUSB0");
        link("sys/pnp/driver", "drivers/serial");
        link("sys/pnp/0/driver", "drivers/ctrl");
        link("sys/pnp/0/0.0/driver", "drivers/port");
        link("sys/class/tty/ttyS0/device", "sys/pnp/0/0.0");
        link("sys/class/tty/ttyS1/device", "sys/pnp/0/0.0");
        for (path, value) in [
            ("sys/usb/1-1/idVendor", "0403\n"),
            ("sys/usb/1-1/idProduct", "6001\n"),
            ("sys/class/tty/ttyS0/type", "4\n"),
            ("sys/class/tty/ttyS1/type", "0\n"),
            ("sys/class/tty/tty1/dev", "4:1\n"),
            ("dev/ttyUSB0", ""),
        ] {
            fs::write(place(path), value).unwrap();
        }

        let [uart, usb] = &ports(root.path())[..] else { panic!("expected two ports") };
        assert_eq!((uart.driver.name.as_str(), &uart.usb_id, uart.permitted), ("serial", &None, false));
        assert_eq!(
            (usb.driver.reports, usb.usb_id.as_deref(), usb.permitted),
            (Reports::PerUsbPacket, Some("0403:6001"), true)
        );
        assert_eq!(usb.by_id, Some(root.path().join("dev/serial/by-id/usb-FTDI")));
    }
}
