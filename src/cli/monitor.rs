//! `monitor`, for each protocol that shares its wire.

use super::frames::FramePrinter;
use super::options::BusOptions;
use super::status::{self, Status};
use crate::link::{Link, Record, Speaker, Way};
use crate::protocol::Dialect;
use crate::session::{Port, Session};
use crate::traffic::IDLE;

pub(super) fn run(options: &BusOptions, dialect: &Dialect, port: Port) -> anyhow::Result<Status> {
    options.refuse_every("monitor")?;
    let mut printer = FramePrinter::new(dialect, options.format.chosen(), options.count, &port.settings.stop);
    let mut session = Session::new(port, Ok);
    let watched = session.prepare().map_err(Into::into).and_then(|link| watch(link, &mut printer));
    status::until_stopped(printer.finish().and(watched))?;
    session.close()?;
    Ok(Status::Done)
}

fn watch(link: &mut Link, printer: &mut FramePrinter) -> anyhow::Result<()> {
    link.ignore_echo();
    let mut is_first = true;
    while !printer.is_done() {
        link.stop().check()?;
        match link.receive(link.now() + IDLE + link.time_of(crate::link::FIFO_TRIGGER))? {
            Some(first) => {
                if std::mem::take(&mut is_first) {
                    link.note_speaker(Speaker::Stranger);
                }
                let chars = [vec![first], link.take_arrived()].concat();
                printer.feed(&Record { time: link.now().timestamp(), way: Way::Received, chars })?;
            }
            None => printer.finish()?,
        }
    }
    Ok(())
}
