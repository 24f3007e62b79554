//! The plant in working time: hours in which nobody works are cut out, and the rest of the calendars ignored.
//!
//! On a sketch the length of the longest path through an operation can be read off in constant time, which is
//! what lets the sweep and the tabu search weigh many moves quickly. They only propose; the timer has the last
//! word. The sketch is exact for a plant in which everyone keeps the same hours and nothing waits.

use crate::plant::clock::Seconds;
use crate::problem::calendar::{Calendar, merge};
use crate::problem::{CalendarId, Problem};

pub(super) struct Sketch {
    /// When anyone is at work.
    clock: Calendar,
    /// The mean duration of an operation.
    pub unit: f64,
}

impl Sketch {
    pub fn new(problem: &Problem) -> Self {
        let modes = || problem.open.iter().flat_map(|&op| &problem.ops[op].modes);
        let manned = modes().any(|mode| mode.pair.worker.is_some());
        let mut used = vec![false; problem.calendars.len()];
        modes().filter(|mode| mode.pair.worker.is_some() || !manned).for_each(|mode| used[mode.calendar] = true);
        used[CalendarId::ALWAYS] |= problem.open.is_empty();
        let spans =
            problem.calendars.iter().zip(used).filter(|(_, used)| *used).flat_map(|(calendar, _)| calendar.spans());
        Self { clock: Calendar::new(&merge(spans.collect())), unit: problem.typical_duration() }
    }

    pub fn working(&self, time: Seconds) -> Seconds {
        self.clock.open_until(time.max(0))
    }
}
