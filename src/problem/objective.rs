//! What a schedule is judged by.

use std::ops::{Index, IndexMut};

use super::Order;
use crate::plant::clock::Seconds;

/// Something to minimise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// From the plan's start to the last end.
    Makespan,
    /// The running time of the busiest machine.
    MaxWorkload,
    /// The running time of all machines together.
    TotalWorkload,
    /// The sum over orders of weight × time past the due date.
    Lateness,
    /// In a repair, the number of operations that change machine, worker or turn. Those after the next two working days
    /// count a quarter each, and those after the coming week not at all.
    Changed,
}

impl Objective {
    pub(crate) const ALL: [Self; 5] =
        [Self::Makespan, Self::MaxWorkload, Self::TotalWorkload, Self::Lateness, Self::Changed];

    /// Its name in JSON.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Makespan => "makespan",
            Self::MaxWorkload => "max_workload",
            Self::TotalWorkload => "total_workload",
            Self::Lateness => "lateness",
            Self::Changed => "changed",
        }
    }

    /// Its name for a planner.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Makespan => "Time to finish",
            Self::MaxWorkload => "Busiest machine",
            Self::TotalWorkload => "Total machine time",
            Self::Lateness => "Lateness",
            Self::Changed => "Changed operations",
        }
    }

    /// Minutes from seconds, or the count as it is.
    pub(crate) fn in_units(self, value: i64) -> f64 {
        if self == Self::Changed { value as f64 } else { value as f64 / 60.0 }
    }

    pub(crate) fn show(self, value: i64) -> String {
        if self == Self::Changed { value.to_string() } else { crate::plant::clock::duration(value) }
    }
}

/// A schedule's objective values in seconds. One that does not apply is 0, so it never affects dominance.
///
/// The derived order is lexicographic: valid schedules first, then the soonest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Score {
    /// By how much pinned starts are missed, plus a penalty for work that fits nowhere. 0 when valid.
    pub violation: i64,
    pub values: [i64; Objective::ALL.len()],
    /// The sum of the late orders' weights, in thousandths. It is no objective, and never affects dominance.
    pub late_weight: i64,
}

impl Score {
    /// Sets what follows from when each order is ready.
    #[inline]
    pub fn count_lateness<'a>(&mut self, orders: impl Iterator<Item = (&'a Order, Seconds)>) {
        let (mut lateness, mut late_weight) = (0.0, 0.0);
        for (order, ready) in orders {
            lateness += order.lateness(ready);
            late_weight += if order.due.is_some_and(|due| ready > due) { order.weight } else { 0.0 };
        }
        self[Objective::Lateness] = lateness.round() as i64;
        self.late_weight = (1e3 * late_weight).round() as i64;
    }

    /// Whether each is better than the other in something, so that both can stand on one front.
    pub fn trades_with(&self, other: &Self) -> bool {
        !self.covers(other) && !other.covers(self)
    }

    /// No worse in any objective. Less violation wins whatever the objectives (Deb's rule).
    #[inline]
    pub fn covers(&self, other: &Self) -> bool {
        if self.violation != other.violation {
            return self.violation < other.violation;
        }
        self.values.iter().zip(&other.values).all(|(own, other)| own <= other)
    }

    pub fn dominates(&self, other: &Self) -> bool {
        self.covers(other) && !other.covers(self)
    }
}

impl Index<Objective> for Score {
    type Output = i64;

    fn index(&self, objective: Objective) -> &i64 {
        &self.values[objective as usize]
    }
}

impl IndexMut<Objective> for Score {
    fn index_mut(&mut self, objective: Objective) -> &mut i64 {
        &mut self.values[objective as usize]
    }
}
