//! The clock that sweeps and founders go by: hours in which nobody works are cut out, and the rest of the calendars
//! ignored. On it, durations simply add up along a path.

use crate::plant::clock::{DAY, Seconds};
use crate::problem::calendar::{Calendar, merge};
use crate::problem::{CalendarId, Op, Problem};

/// The stretch that averages are taken over.
const SAMPLE: Seconds = 28 * DAY;

pub(super) struct WorkingTime {
    /// When anyone is at work.
    hours: Calendar,
    /// The share of the sample in which anyone is.
    pub open_share: f64,
    /// Of an operation; the yardstick for temperatures and for the length of moves.
    pub mean_duration: f64,
}

impl WorkingTime {
    pub fn new(problem: &Problem) -> Self {
        let modes = || problem.open.iter().flat_map(|&op| &problem.ops[op].modes);
        // Machines that run without a worker set the hours only in a shop that has no workers.
        let has_workers = modes().any(|mode| mode.pair.worker.is_some());
        let mut is_used = vec![false; problem.calendars.len()];
        is_used[CalendarId::ALWAYS] = problem.open.is_empty();
        for mode in modes() {
            is_used[mode.calendar] |= mode.pair.worker.is_some() || !has_workers;
        }
        let mut spans = Vec::new();
        for (calendar, is_used) in problem.calendars.iter().zip(is_used) {
            if is_used {
                spans.extend(calendar.spans());
            }
        }
        let hours = Calendar::new(&merge(spans));
        let open_share = hours.open_until(SAMPLE).max(1) as f64 / SAMPLE as f64;
        Self { hours, open_share, mean_duration: problem.typical_duration() }
    }

    /// The working time that passes in a wait by the clock, on average over the moments at which it may begin.
    pub fn during(&self, wait: Seconds) -> f64 {
        const MOMENTS: Seconds = 29;
        if wait == 0 || self.open_share == 1.0 {
            return wait as f64;
        }
        let moment = |index: Seconds| self.hours.after_work(0, 1 + index * self.until(SAMPLE) / MOMENTS);
        let passed = (0..MOMENTS).map(moment).map(|from| self.hours.open_between(from, from + wait));
        passed.sum::<Seconds>() as f64 / MOMENTS as f64
    }

    /// A vendor's days take in the nights.
    pub fn unattended(&self, op: &Op) -> f64 {
        if op.needs.trip.is_some() { self.during(op.unattended) } else { op.unattended as f64 }
    }

    /// A moment as it would be if the working hours were spread evenly over the week.
    pub fn evened(&self, time: Seconds) -> Seconds {
        (self.until(time) as f64 / self.open_share) as Seconds
    }

    /// The working time from the plan's start to `time`.
    pub fn until(&self, time: Seconds) -> Seconds {
        self.hours.open_until(time.max(0))
    }
}
