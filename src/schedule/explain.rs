//! Why an operation starts when it does, and the chain of such reasons that sets the finish.

use super::Schedule;
use crate::plant::clock::{Seconds, duration};
use crate::problem::{OpId, Placement, Problem, ResourceId};

/// What held an operation last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hold {
    PlanStart,
    Now,
    Release,
    /// A step that the progress table calls finished.
    EarlierWork,
    Predecessor(OpId),
    Busy(ResourceId, OpId),
    Pin,
    History,
}

/// What passed between the end of the hold and the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delay {
    None,
    OffShift(ResourceId),
    /// It would have run into a break that it may not pause for.
    NoRoom,
    ByHand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reason {
    pub hold: Hold,
    pub until: Seconds,
    pub delay: Delay,
}

impl Reason {
    /// The operation to look at next.
    pub fn cause(&self) -> Option<OpId> {
        match self.hold {
            Hold::Predecessor(op) | Hold::Busy(_, op) => Some(op),
            _ => None,
        }
    }

    pub fn sentence(&self, problem: &Problem, schedule: &Schedule, op: OpId) -> String {
        let until = problem.clock.show(self.until);
        let start = problem.clock.show(schedule.placements[op].times.start);
        let held = match self.hold {
            Hold::PlanStart => "It was ready at the start of the plan".to_owned(),
            Hold::Now => format!("It could not start before the replan at {until}"),
            Hold::Release => format!("The order is not released until {until}"),
            Hold::EarlierWork => format!("It waited until {until} for a step finished before this plan"),
            Hold::Predecessor(before) if problem.ops[before].wait.length() > 0 => {
                format!(
                    "It waited until {until} for the {} wait after {}",
                    duration(problem.ops[before].wait.length()),
                    problem.title(before)
                )
            }
            Hold::Predecessor(before) => format!("It waited for {}, which ends at {until}", problem.title(before)),
            Hold::Busy(resource, other) => {
                format!("{} was busy with {} until {until}", problem.resources[resource].name, problem.title(other))
            }
            Hold::Pin => format!("It is pinned to start at {start}"),
            Hold::History => format!("It had already started, at {start}, when the day was replanned"),
        };
        match self.delay {
            Delay::None => format!("{held}."),
            Delay::OffShift(resource) => {
                format!("{held}; then {} was off shift or away until {start}.", problem.resources[resource].name)
            }
            Delay::NoRoom => {
                format!("{held}; then it did not fit before a break that it may not pause for, until {start}.")
            }
            Delay::ByHand => format!("{held}; it was put at {start} by hand."),
        }
    }
}

/// The reason for each operation's start, by operation.
pub(crate) fn reasons(problem: &Problem, schedule: &Schedule) -> Vec<Reason> {
    let fixed = |hold, until| Reason { hold, until, delay: Delay::None };
    let mut reasons = vec![fixed(Hold::PlanStart, 0); problem.ops.len()];
    let mut last: Vec<Option<(Seconds, OpId)>> = vec![None; problem.resources.len()];
    for &op in &schedule.sequence {
        let placement @ Placement { pair, times } = schedule.placements[op];
        let label = &problem.labels[op];
        // On a tie the later entry is the better explanation.
        let dates = [
            (problem.now, Hold::Now),
            (label.ready, Hold::EarlierWork),
            (problem.order_of(op).release, Hold::Release),
            (0, Hold::PlanStart),
        ];
        let busy = pair
            .holds()
            .rev()
            .map(|hold| hold.resource)
            .filter_map(|resource| last[resource].map(|(free, other)| (free, Hold::Busy(resource, other))));
        let before = label
            .before
            .iter()
            .map(|link| (link.allows(&schedule.placements[link.from].times), Hold::Predecessor(link.from)));
        let (until, hold) =
            dates.into_iter().chain(busy).chain(before).max_by_key(|(time, _)| *time).unwrap_or((0, Hold::PlanStart));
        reasons[op] = match problem.ops[op].pinned_start {
            Some(_) => fixed(Hold::Pin, times.start),
            None => Reason { hold, until, delay: delay(problem, op, placement, until) },
        };
        for hold in pair.holds() {
            last[hold.resource] = Some((hold.until(&times), op));
        }
    }
    problem.settled.iter().for_each(|&(op, placement)| reasons[op] = fixed(Hold::History, placement.times.start));
    reasons
}

fn delay(problem: &Problem, id: OpId, placement: Placement, ready: Seconds) -> Delay {
    let (op, start) = (&problem.ops[id], placement.times.start);
    let Some(mode) = op.mode_of(placement.pair).map(|mode| &op.modes[mode]).filter(|_| ready < start) else {
        return Delay::None;
    };
    if problem.earliest(op, mode, placement.times.changeover, ready).is_some_and(|run| run.start < start) {
        Delay::ByHand
    } else if problem.calendars[mode.calendar].open_between(ready, start) > 0 {
        Delay::NoRoom
    } else if problem.calendar_of(mode.pair.worker).is_open(start - 1) {
        Delay::OffShift(mode.pair.machine)
    } else {
        Delay::OffShift(mode.pair.worker)
    }
}

/// The operations that hold each other up, from the first to the one that ends last.
pub(crate) fn critical_path(schedule: &Schedule, reasons: &[Reason]) -> Vec<OpId> {
    let last = schedule.sequence.iter().copied().max_by_key(|&op| schedule.placements[op].times.end);
    let mut path: Vec<OpId> = std::iter::successors(last, |&op| reasons[op].cause()).take(reasons.len()).collect();
    path.reverse();
    path
}
