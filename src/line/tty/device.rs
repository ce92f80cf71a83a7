//! Serial ports as sysfs describes them. Nothing here opens a port, since that would raise its RTS.

use std::fs;
use std::fs::Metadata;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use rustix::fs::{Access, access, major, minor};

use super::driver::Driver;
use super::failure;
use crate::Result;
use crate::os::file::read_attribute;
use crate::runtime::Identity;

/// A character device, whatever name it was reached by.
#[derive(Clone, Debug)]
pub(crate) struct Device {
    pub path: PathBuf,
    pub node: Metadata,
}

impl Device {
    pub fn find(path: &Path) -> Result<Self> {
        let node = fs::metadata(path).map_err(|cause| failure::cannot_open(path, &cause))?;
        if node.file_type().is_char_device() {
            Ok(Self { path: path.to_owned(), node })
        } else {
            Err(failure::not_a_tty(path))
        }
    }

    pub fn is_pty(&self) -> bool {
        matches!(major(self.node.rdev()), 3 | 136..=143)
    }

    pub fn sysfs(&self) -> PathBuf {
        format!("/sys/dev/char/{}:{}", major(self.node.rdev()), minor(self.node.rdev())).into()
    }

    pub fn is_usb(&self) -> bool {
        !self.is_pty() && usb_id(&self.sysfs()).is_some()
    }

    /// Whether sysfs proves that nobody has the port open. Most UARTs have an interrupt handler only
    /// while they are open, and an open USB port holds its driver's module.
    pub fn is_surely_closed(&self) -> bool {
        let sysfs = self.sysfs();
        match read_attribute(&sysfs, "irq").filter(|irq| irq != "0") {
            Some(irq) => read_attribute(&Path::new("/sys/kernel/irq").join(irq), "actions")
                .is_some_and(|handlers| handlers.is_empty()),
            None => {
                self.is_usb()
                    && read_attribute(&sysfs, "device/driver/module/refcnt").is_some_and(|users| users == "0")
            }
        }
    }

    /// Whether the kernel prints its messages here.
    pub fn is_console(&self) -> bool {
        read_attribute(&self.sysfs(), "console").is_some_and(|console| console == "Y")
    }

    pub fn identity(&self) -> Identity {
        let is_usb = self.is_usb();
        let given_link = || std::path::absolute(&self.path).ok().filter(|path| path.is_symlink());
        let stable_name = match (is_usb, self.is_pty()) {
            (true, _) => self.link_by_id().or_else(given_link),
            (_, true) => given_link(),
            _ => None,
        };
        Identity {
            title: self.path.display().to_string(),
            name: format!("{}-{}", major(self.node.rdev()), minor(self.node.rdev())),
            created: if self.is_pty() { (self.node.ctime(), self.node.ctime_nsec()) } else { (0, 0) },
            // The kernel makes a new device node, with a new inode, each time the adapter is plugged in.
            plug_id: is_usb.then(|| self.node.ino()),
            stable_name: stable_name.as_deref().map(Identity::name_of_link),
        }
    }

    fn link_by_id(&self) -> Option<PathBuf> {
        let links = fs::read_dir("/dev/serial/by-id").ok()?.flatten().map(|entry| entry.path());
        links.filter(|link| fs::metadata(link).is_ok_and(|node| node.rdev() == self.node.rdev())).min()
    }
}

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
        if read_attribute(&tty, "type").as_deref() == Some("0") {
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
        Some(format!("{}:{}", read_attribute(folder, "idVendor")?, read_attribute(folder, "idProduct")?))
    })
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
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
