//! `multidrop watch`.

mod gauge;
mod screen;
mod terminal;

use std::time::Duration;

use self::gauge::Gauge;
use self::screen::Screen;
use self::terminal::{Key, Terminal};
use crate::cli::named::FileOptions;
use crate::cli::signals;
use crate::cli::status::{self, Status};
use crate::line::{Instant, Stop};
use crate::panel::Store;
use crate::poll::Poller;
use crate::readings::{Sample, Site, Timing};

const REDRAW_EVERY: Duration = Duration::from_millis(100);
/// So that a bus that is read back to back cannot keep the screen waiting.
const SAMPLES_PER_REDRAW: usize = 1024;

const NOTES: &str = "\
This takes the file's readings on their schedules, as `poll` does, and sets nothing. Other
commands can use the ports meanwhile. Remember that an ISR read consumes its packet.

Keys:
  q or Ctrl-C ends it. The arrows, Page Up and Page Down scroll a long table.

It needs a terminal. For a pipe or a log, use `multidrop poll`.";

#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    file: FileOptions,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Status> {
        terminal::require()?;
        let stop = signals::catch()?;
        let site = self.file.load(Timing::Scheduled, &stop)?;
        let mut screen = Screen::new(Gauge::all_of(&site));
        let Site { buses, readings } = site;
        // A warning would be written across the table.
        log::set_max_level(log::LevelFilter::Off);
        let poller = Poller::new(buses, Store::at(None), &stop);
        let shown = poller.run(&readings, None, |samples| {
            show(|| if samples.has_more() { samples.next() } else { None }, &mut screen, &stop)
        })?;
        status::until_stopped(shown)?;
        Ok(Status::Done)
    }
}

/// `next_sample` does not wait.
fn show(
    mut next_sample: impl FnMut() -> Option<Sample>,
    screen: &mut Screen,
    stop: &Stop,
) -> anyhow::Result<()> {
    let mut terminal = Terminal::take()?;
    while !stop.is_requested() {
        for sample in std::iter::from_fn(&mut next_sample).take(SAMPLES_PER_REDRAW) {
            screen.note(sample);
        }
        terminal.draw(|frame| screen.draw(frame, Instant::real_now()))?;
        for key in terminal.keys(stop, Instant::real_now() + REDRAW_EVERY)? {
            match key {
                Key::Quit => return Ok(()),
                Key::Scroll(motion) => screen.scroll(motion),
            }
        }
    }
    Ok(())
}
