//! Which device a path leads to, found without opening it.

use std::fs::{self, Metadata};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use rustix::fs::{major, minor};

use super::{failure, list};
use crate::Result;
use crate::line::share::Identity;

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
        !self.is_pty() && list::usb_id(&self.sysfs()).is_some()
    }

    /// Whether sysfs proves that nobody has the port open. Most UARTs have an interrupt handler only
    /// while they are open, and an open USB port holds its driver's module.
    pub fn is_surely_closed(&self) -> bool {
        let sysfs = self.sysfs();
        match list::attribute(&sysfs, "irq").filter(|irq| irq != "0") {
            Some(irq) => list::attribute(&Path::new("/sys/kernel/irq").join(irq), "actions")
                .is_some_and(|handlers| handlers.is_empty()),
            None => {
                self.is_usb()
                    && list::attribute(&sysfs, "device/driver/module/refcnt")
                        .is_some_and(|users| users == "0")
            }
        }
    }

    /// Whether the kernel prints its messages here.
    pub fn is_console(&self) -> bool {
        list::attribute(&self.sysfs(), "console").is_some_and(|console| console == "Y")
    }

    pub fn identity(&self) -> Identity {
        let is_usb = self.is_usb();
        let given_link = || std::path::absolute(&self.path).ok().filter(|path| path.is_symlink());
        let lasting_name = match (is_usb, self.is_pty()) {
            (true, _) => self.link_by_id().or_else(given_link),
            (_, true) => given_link(),
            _ => None,
        };
        Identity {
            title: self.path.display().to_string(),
            name: format!("{}-{}", major(self.node.rdev()), minor(self.node.rdev())),
            made: if self.is_pty() { (self.node.ctime(), self.node.ctime_nsec()) } else { (0, 0) },
            // The kernel makes the node anew, with a new inode, each time the adapter is plugged in.
            plugging: is_usb.then(|| self.node.ino()),
            lasting_name: lasting_name.as_deref().map(Identity::name_of_link),
        }
    }

    fn link_by_id(&self) -> Option<PathBuf> {
        let links = fs::read_dir("/dev/serial/by-id").ok()?.flatten().map(|entry| entry.path());
        links.filter(|link| fs::metadata(link).is_ok_and(|node| node.rdev() == self.node.rdev())).min()
    }
}
