//! Whether a pin has moved since somebody last asked.
//!
//! A chip latches a move of each pin, but clears all its latches at once, and knows nothing of who has seen
//! them. So before they are cleared, each that is set adds one to its channel's count in the port's notes,
//! and each reader has a note of the count that it saw last.
//!
//! A move in the few milliseconds between reading the latches and clearing them is wiped. It still shows
//! if the pin stays where it went, because a reader's note has the level too, or else when it goes back.

use std::time::Duration;

use super::chips::channels;
use super::ledger::Ledger;
use super::master::Master;
use super::state::Level;
use super::switch_id::SwitchId;
use crate::link::{Link, Topic};
use crate::text::{Keyword, duration};
use crate::{Error, Result};

/// A whole press fits in this, and reading and clearing take far less on a bus that is left to us.
const HELD_UP: Duration = Duration::from_millis(200);

pub(super) struct Moves(Ledger);

impl Default for Moves {
    fn default() -> Self {
        Self(Ledger::on(Topic::OneWireActivity))
    }
}

impl Moves {
    fn count(&mut self, link: &Link, id: SwitchId) -> u64 {
        self.0.get(link, &id.to_string()).and_then(|count| count.parse().ok()).unwrap_or(0)
    }

    /// Counts a move for each channel in `mask` of the chip that has `id`.
    fn add(&mut self, link: &Link, id: SwitchId, mask: u8) -> Result<()> {
        for channel in SwitchId::all_of(id.rom()).filter(|channel| channel.mask() & mask != 0) {
            let count = self.count(link, channel).wrapping_add(1);
            self.0.set(link, &channel.to_string(), Some(count.to_string()))?;
        }
        Ok(())
    }

    /// Notes what `reader` sees now, and returns whether that is news to it.
    fn show(&mut self, link: &Link, id: SwitchId, reader: &str, level: Level) -> Result<bool> {
        let (key, count) = (format!("{id}:{}", hex::encode(reader)), self.count(link, id));
        let sight = format!("{count} {}", level.word());
        let is_news = self.0.get(link, &key).map_or(count > 0, |last| last != sight);
        self.0.set(link, &key, Some(sight)).map(|()| is_news)
    }
}

impl SwitchId {
    /// Fails unless its chip latches the moves of its pins.
    pub(crate) fn expect_activity(self) -> Result<Self> {
        if channels::latches_activity(self.rom()) {
            return Ok(self);
        }
        Err(Error::request(format!(
            "{self} is on a {}, which keeps no activity",
            self.rom().family().description()
        ))
        .with_hint("a DS2406 or DS2408 does; here, read the pin often enough"))
    }
}

impl Master {
    /// Whether the pin has moved since `reader`, in any process, last asked.
    pub(crate) fn take_activity(&mut self, id: SwitchId, reader: &str) -> Result<bool> {
        let rom = id.expect_activity()?.rom();
        let ports = channels::read(self.afresh(), rom)?;
        let Self { adapter, moves, .. } = self;
        let ports = ports.ok_or_else(|| adapter.absent(rom))?;
        if ports.fitted & id.mask() == 0 {
            return Err(channels::lacks(id));
        }
        // The other channels' moves are safest where they are.
        if ports.moved & id.mask() != 0 {
            let read_at = adapter.link.now();
            moves.add(&adapter.link, id, ports.moved)?;
            let at_the_end = channels::clear_activity(adapter, rom)?;
            moves.add(&adapter.link, id, at_the_end & !ports.moved)?;
            let gap = adapter.link.now() - read_at;
            if !adapter.can.keep_the_bus && gap > HELD_UP {
                log::warn!(
                    "a press on {rom} may be lost, since its activity was cleared {} after it was read; \
                     stop whatever else reads the chips in /sys/bus/w1",
                    duration::show(gap)
                );
            }
        }
        moves.show(&adapter.link, id, reader, ports.state(id).level)
    }
}
