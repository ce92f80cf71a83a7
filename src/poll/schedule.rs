//! Ticks that do not drift, and do not bunch up after an overrun.

use std::time::Duration;

use crate::line::Instant;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    pub due: Instant,
    period: Duration,
}

impl Schedule {
    /// A `period` of zero means back to back.
    pub fn new(first: Instant, period: Duration) -> Self {
        Self { due: first, period }
    }

    /// Moves to the next tick or, after an overrun, to now.
    pub fn catch_up(&mut self, now: Instant) {
        self.due = now.max(self.due + self.period);
    }

    /// Moves to the first tick that is still to come.
    pub fn advance(&mut self, now: Instant) {
        self.due += self.period;
        if self.due < now {
            let into_period = (now - self.due).as_nanos().checked_rem(self.period.as_nanos());
            self.due = now
                + into_period
                    .map_or(Duration::ZERO, |nanos| self.period - Duration::from_nanos(nanos as u64));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(period: u64, work: &[u64]) -> Vec<u128> {
        let mut schedule = Schedule::new(Instant::ZERO, Duration::from_millis(period));
        let next = |&work: &u64| {
            schedule.advance(schedule.due + Duration::from_millis(work));
            (schedule.due - Instant::ZERO).as_millis()
        };
        work.iter().map(next).collect()
    }

    #[test]
    fn work_causes_no_drift_and_an_overrun_skips_ticks() {
        assert_eq!(ticks(100, &[7, 99, 350, 1]), [100, 200, 600, 700]);
    }

    #[test]
    fn a_period_of_zero_is_back_to_back() {
        assert_eq!(ticks(0, &[7, 30]), [7, 37]);
    }
}
