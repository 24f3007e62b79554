//! The clock that sweeps and founders go by: hours in which nobody works are cut out, and the rest of the calendars
//! ignored. On it, durations simply add up along a path.

use crate::plant::clock::{DAY, Seconds};
use crate::problem::calendar::{Calendar, merge};
use crate::problem::{CalendarId, Op, Problem};

pub(super) struct WorkingTime {
    /// When anyone is at work.
    hours: Calendar,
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
        Self { hours: Calendar::new(&merge(spans)), mean_duration: problem.typical_duration() }
    }

    /// A vendor's days take in the nights, so only a share of them is working time.
    pub fn unattended(&self, op: &Op) -> f32 {
        const SAMPLE: Seconds = 28 * DAY;
        let share = if op.needs.trip.is_some() { self.until(SAMPLE) as f32 / SAMPLE as f32 } else { 1.0 };
        share * op.unattended as f32
    }

    /// The working time from the plan's start to `time`.
    pub fn until(&self, time: Seconds) -> Seconds {
        self.hours.open_until(time.max(0))
    }
}
