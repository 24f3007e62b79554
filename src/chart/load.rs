//! Load against capacity, day by day.

use super::gantt::{Gantt, Row};
use crate::plant::clock::{Clock, DAY, Seconds};
use crate::problem::calendar::time_within;

/// From midnight to midnight, or 24 hours of a plan without dates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LoadDay {
    pub title: String,
    from: Seconds,
    to: Seconds,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Load {
    pub work: Seconds,
    pub capacity: Seconds,
}

impl Load {
    /// From 0 to 1.
    pub fn share(self) -> f64 {
        self.work as f64 / self.capacity.max(1) as f64
    }
}

impl LoadDay {
    /// Of these rows together.
    pub fn load(&self, rows: &[Row]) -> Load {
        let mut load = Load::default();
        for row in rows {
            load.work += row.work_within(self.from, self.to);
            load.capacity += time_within(&row.hours, self.from, self.to);
        }
        load
    }
}

/// The days up to the last end on which anybody is in or anything runs.
pub(crate) fn load_days(clock: &Clock, gantt: &Gantt) -> Vec<LoadDay> {
    let mut days = Vec::new();
    let mut from = 0;
    while from < gantt.end {
        let tomorrow = clock.local(from).date().tomorrow().ok().filter(|_| clock.is_dated());
        let to = tomorrow.map_or(from + DAY, |date| clock.midnight(date).max(from + 1));
        let title = if clock.is_dated() { clock.show_day(from) } else { format!("Day {}", from / DAY + 1) };
        let day = LoadDay { title, from, to };
        let staff = if gantt.workers.is_empty() { &gantt.machines } else { &gantt.workers };
        if day.load(staff).capacity > 0 || day.load(&gantt.machines).work > 0 {
            days.push(day);
        }
        from = to;
    }
    days
}
