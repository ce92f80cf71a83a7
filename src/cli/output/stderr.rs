//! Errors, warnings, traces and progress. None of it may panic if stderr is closed.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use log::{Level, LevelFilter};

use crate::Error;
use crate::cli::options::Verbosity;
use crate::text::printable;
use crate::traffic::Frame;

static PROGRAM: OnceLock<&str> = OnceLock::new();

pub(in crate::cli) fn start_logging(program: &'static str, verbosity: Verbosity) {
    PROGRAM.get_or_init(|| program);
    let level = match verbosity.verbose {
        _ if verbosity.quiet => LevelFilter::Error,
        0 => LevelFilter::Warn,
        1 => LevelFilter::Info,
        _ => LevelFilter::Debug,
    };
    let mut logger = env_logger::Builder::new();
    logger.filter_level(level).format(move |out, record| {
        let warning = if record.level() == Level::Warn { "warning: " } else { "" };
        writeln!(out, "{program}: {warning}{}", printable(&record.args().to_string()))
    });
    if !verbosity.quiet {
        logger.parse_default_env();
    }
    logger.init();
}

fn write(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

fn signed(message: impl Display) -> String {
    format!("{}: {}\n", PROGRAM.get().unwrap_or(&"multidrop"), printable(&message.to_string()))
}

pub(in crate::cli) fn complain(error: &Error) {
    let hints = error.hint().unwrap_or_default().lines().map(|hint| format!("  hint: {}\n", printable(hint)));
    write(&[signed(error)].into_iter().chain(hints).collect::<String>());
}

/// Something worth saying that is neither a result nor a problem. `--quiet` drops it.
pub(in crate::cli) fn remark(message: impl Display) {
    if log::max_level() >= LevelFilter::Warn {
        write(&signed(message));
    }
}

pub(in crate::cli) fn trace(frame: &Frame) {
    write(&format!("{}\n", printable(&frame.to_string())));
}

/// A bar or a count, shown only on a terminal and only once the work has proved long.
pub(in crate::cli) struct Progress {
    bar: ProgressBar,
    show_at: Option<Instant>,
}

impl Progress {
    pub fn new(unit: &str, total: Option<u64>) -> Self {
        let template = if total.is_some() {
            format!("{{wide_bar}} {{pos}}/{{len}} {unit}, {{eta}} left")
        } else {
            format!("{{spinner}} {{pos}} {unit}")
        };
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        bar.set_style(
            ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        Self {
            bar,
            show_at: (log::max_level() == LevelFilter::Warn)
                .then(|| Instant::now() + Duration::from_millis(500)),
        }
    }

    pub fn advance(&mut self, steps: u64) {
        if self.show_at.take_if(|at| *at <= Instant::now()).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(steps);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
