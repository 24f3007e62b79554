//! Why an operation starts when it does, and the chain of such reasons that sets the finish.

use super::Schedule;
use super::critical::{self, Blame, Blocker};
use crate::plant::clock::{Seconds, duration};
use crate::problem::{OpId, Placement, Problem, ResourceId};

/// What an operation waited for last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    PlanStart,
    Release,
    /// A step that the progress table calls finished.
    EarlierWork,
    Predecessor(OpId),
    Busy(ResourceId, OpId),
    Pin,
    UnderWay,
}

/// What passed between the end of that wait and the start.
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
    pub cause: Cause,
    pub until: Seconds,
    pub delay: Delay,
}

impl Reason {
    /// The operation to look at next.
    pub fn blocker(&self) -> Option<OpId> {
        match self.cause {
            Cause::Predecessor(op) | Cause::Busy(_, op) => Some(op),
            _ => None,
        }
    }

    pub fn sentence(&self, problem: &Problem, schedule: &Schedule, op: OpId) -> String {
        let until = problem.clock.show(self.until);
        let start = problem.clock.show(schedule.placements[op].times.start);
        let held = match self.cause {
            Cause::PlanStart if problem.clock.plan_start() < 0 => {
                format!("It was ready when the plan was updated, at {until}")
            }
            Cause::PlanStart => "It was ready at the start of the plan".to_owned(),

            Cause::Release => format!("The order is not released until {until}"),
            Cause::EarlierWork => format!("It waited until {until} for a step finished before this plan"),
            Cause::Predecessor(before) if problem.ops[before].wait.length() > 0 => {
                format!(
                    "It waited until {until} for the {} wait after {}",
                    duration(problem.ops[before].wait.length()),
                    problem.title(before)
                )
            }
            Cause::Predecessor(before) => format!("It waited for {}, which ends at {until}", problem.title(before)),
            Cause::Busy(resource, other) => {
                format!("{} was busy with {} until {until}", problem.resources[resource].name, problem.title(other))
            }
            Cause::Pin => format!("It is pinned to start at {start}"),
            Cause::UnderWay => "It is under way, and goes on ahead of all else".to_owned(),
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
    let placed = &schedule.placements;
    let blockers =
        critical::blockers(problem, &schedule.sequence, |op| placed[op].pair, |op| placed[op].times, Blame::Route);
    let mut reasons = Vec::with_capacity(problem.ops.len());
    for op in problem.op_ids() {
        let fixed = |cause| Reason { cause, until: placed[op].times.start, delay: Delay::None };
        let after = |cause, until| Reason { cause, until, delay: delay(problem, op, placed[op], until) };
        reasons.push(match blockers[op] {
            _ if !problem.ops[op].is_open() => fixed(Cause::UnderWay),
            _ if problem.ops[op].pinned_start.is_some() => fixed(Cause::Pin),
            Some(Blocker { op: other, until, resource: None }) => after(Cause::Predecessor(other), until),
            Some(Blocker { op: other, until, resource: Some(resource) }) => after(Cause::Busy(resource, other), until),
            None => {
                let (cause, until) = latest_date(problem, op);
                after(cause, until)
            }
        });
    }
    reasons
}

/// What keeps an operation that no other is in the way of.
fn latest_date(problem: &Problem, op: OpId) -> (Cause, Seconds) {
    // On a tie the earlier entry is the better explanation.
    let dates = [(Cause::Release, problem.order_of(op).release), (Cause::EarlierWork, problem.labels[op].ready)];
    let mut latest = (Cause::PlanStart, 0);
    for (cause, until) in dates {
        if until > latest.1 {
            latest = (cause, until);
        }
    }
    latest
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
    } else {
        // If several were away until then, a person is the likelier reason.
        let away = mode.pair.holds().rev().find(|hold| !problem.calendar_of(hold.resource).is_open(start - 1));
        Delay::OffShift(away.map_or(mode.pair.machine, |hold| hold.resource))
    }
}

/// The operations that hold each other up, from the first to the one that ends last.
pub(crate) fn critical_path(schedule: &Schedule, reasons: &[Reason]) -> Vec<OpId> {
    let Some(&last) = schedule.sequence.iter().max_by_key(|&&op| schedule.placements[op].times.end) else {
        return Vec::new();
    };
    let mut path = critical::path_back(last, reasons.len(), |op| reasons[op].blocker());
    path.reverse();
    path
}
