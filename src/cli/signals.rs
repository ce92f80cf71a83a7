//! Signals become a [`Stop`] request, so that every way out frees the bus and restores the port.

use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use anyhow::Context;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::{flag, low_level};

use crate::line::Stop;
use crate::line::tty::sys;

static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

pub(super) fn catch() -> anyhow::Result<Stop> {
    let stop = Stop::default();
    let register = || -> std::io::Result<()> {
        for signal in [SIGINT, SIGTERM, SIGHUP]
            .into_iter()
            .filter(|&signal| signal != SIGHUP || !sys::is_ignored(signal))
        {
            flag::register_usize(signal, Arc::clone(&CAUGHT), signal as usize)?;
            flag::register(signal, stop.flag())?;
        }
        // A write past the file size limit should fail like any other, not kill us.
        flag::register(SIGXFSZ, Arc::default()).map(drop)
    };
    register().context("cannot handle signals")?;
    Ok(stop)
}

pub(super) fn caught() -> Option<i32> {
    i32::try_from(CAUGHT.load(Ordering::SeqCst)).ok().filter(|&signal| signal != 0)
}

pub(super) fn die() -> ExitCode {
    if let Some(signal) = caught() {
        let _ = low_level::emulate_default_handler(signal);
    }
    ExitCode::FAILURE
}
