//! Why an operation starts when it does, and the chain of such reasons that sets the finish.

use super::Schedule;
use super::critical::{self, Blame, Blocker};
use super::scraps::after_scrap;
use crate::plant::clock::{MINUTE, Seconds, duration, grouped};
use crate::problem::fit::{EmptyShop, Request};
use crate::problem::{OpId, Placement, Problem, ResourceId, Run};

/// What an operation waited for last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    PlanStart,
    Release,
    /// A step that the progress table calls finished.
    EarlierWork,
    Predecessor(OpId),
    /// Any sooner, and it would have run out of pieces from this predecessor.
    Batches(OpId),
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
    /// It may not pause for long, and nobody was free to take it over.
    NoRelief,
    /// It would have left a few minutes of work on one side of a night.
    Scrap,
    /// Parts leave for a vendor only in the shop's hours, and on the vendor's days.
    NoCollection,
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
            Cause::Predecessor(op) | Cause::Batches(op) | Cause::Busy(_, op) => Some(op),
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
            Cause::Batches(before) => format!(
                "{} passes on {} at a time. This starts at {start} so that it never runs out of pieces",
                problem.title(before),
                grouped(problem.labels[before].transfer.unwrap_or(0.0)),
            ),
            Cause::Busy(tool, other) if problem.resources[tool].is_tool() => {
                let (name, holder) = (&problem.resources[tool].name, problem.title(other));
                match problem.tools.iter().find(|kind| kind.has(tool)).map_or(1, |kind| kind.units.len()) {
                    1 => format!("It waited until {until} for the {name}, held by {holder}"),
                    count => format!(
                        "It waited until {until} for a {name}. All {count} were in use, and {holder} was the first to give one back"
                    ),
                }
            }
            Cause::Busy(helper, other) if schedule.placements[op].crew.helpers.contains(&helper) => {
                format!(
                    "Its helper {} was busy with {} until {until}",
                    problem.resources[helper].name,
                    problem.title(other)
                )
            }
            Cause::Busy(resource, other) => {
                format!("{} was busy with {} until {until}", problem.resources[resource].name, problem.title(other))
            }
            Cause::Pin => format!("It is pinned to start at {start}"),
            Cause::UnderWay if problem.labels[op].vendor.is_some() => "The parts have left already".to_owned(),
            Cause::UnderWay => "It is under way, and goes on ahead of all else".to_owned(),
        };
        match self.delay {
            Delay::None => format!("{held}."),
            Delay::OffShift(resource) => {
                format!("{held}; then {} was off shift or away until {start}.", problem.resources[resource].name)
            }
            Delay::NoCollection => format!("{held}; then the parts could not be collected until {start}."),
            Delay::NoRoom => {
                format!("{held}; then it did not fit before a break that it may not pause for, until {start}.")
            }
            Delay::NoRelief => format!(
                "{held}; then it may not pause, and nobody was free to take it over until it started, at {start}."
            ),
            Delay::Scrap => {
                format!(
                    "{held}; then it was left until {start}, as only a few minutes of it would have been on one side of the break."
                )
            }
            Delay::ByHand if problem.published.is_some() => {
                format!("{held}; it is held until {start}, as handed out or as you moved it.")
            }
            Delay::ByHand => format!("{held}; it was put at {start} by hand."),
        }
    }
}

/// The reason for each operation's start, by operation.
pub(crate) fn reasons(problem: &Problem, schedule: &Schedule) -> Vec<Reason> {
    let placed = &schedule.placements;
    let (pair, times, crew) =
        (|op: OpId| placed[op].pair, |op: OpId| placed[op].times, |op: OpId| Some(&placed[op].crew));
    let blockers = critical::blockers(problem, &schedule.sequence, pair, times, crew, Blame::Route);
    let runs: Vec<Run> =
        problem.op_ids().filter(|_| !problem.is_plain).map(|op| problem.run_of(op, &placed[op])).collect();
    let mut reasons = Vec::with_capacity(problem.ops.len());
    for op in problem.op_ids() {
        let fixed = |cause| Reason { cause, until: placed[op].times.start, delay: Delay::None };
        let after =
            |cause, until| with_delay(problem, op, &placed[op], &runs, Reason { cause, until, delay: Delay::None });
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

/// Adds why an operation did not start as soon as its wait was over. `runs` are by operation, unless all are plain.
fn with_delay(problem: &Problem, id: OpId, placed: &Placement, runs: &[Run], reason: Reason) -> Reason {
    let (op, start, ready) = (&problem.ops[id], placed.times.start, reason.until);
    let Some(mode) = op.mode_of(placed.pair).map(|mode| &op.modes[mode]) else { return reason };
    let mut reason = reason;
    if let Cause::Predecessor(before) = reason.cause
        && op.needs.supply_from(before).is_some()
    {
        reason.cause = Cause::Batches(before);
    }
    if ready >= start {
        return reason;
    }
    let (changeover, mut run) = (placed.times.changeover, Run::default());
    let soonest = if op.is_plain {
        run.times = problem.earliest(op, mode, changeover, ready).unwrap_or(placed.times);
        Some(run.times.start)
    } else {
        let request = Request { team: runs[id].team(), is_firm: true, runs, ..Request::new(id, mode, ready) };
        problem.fit(&request, &EmptyShop { changeover }, &mut run).then_some(run.times.start)
    };
    let could_be_sooner = soonest.is_some_and(|soonest| soonest < start);
    // Who is free to take over changes the pace, and with it the start that the batches allow.
    if let Some(feeder) = run.waited_for.filter(|_| soonest >= Some(start - MINUTE) || op.needs.may_hand_over()) {
        let cause = feeder.op().map_or(Cause::EarlierWork, Cause::Batches);
        return Reason { cause, until: start, delay: Delay::None };
    }
    // If several were away until then, a person is the likelier reason.
    let from_the_start = placed.bookings().rev().filter(|booking| booking.from == start);
    let away = from_the_start.map(|booking| booking.resource).find(|&own| !problem.calendar_of(own).is_open(start - 1));
    let delay =
        if could_be_sooner && op.needs.may_hand_over() && op.longest_pause.is_some() && run.crew.stints.len() > 1 {
            Delay::NoRelief
        } else if could_be_sooner && after_scrap(problem, mode, &run.times, &run.crew.stints) == Some(start) {
            Delay::Scrap
        } else if could_be_sooner {
            Delay::ByHand
        } else if op.needs.trip.is_some() {
            Delay::NoCollection
        } else if op.longest_pause.is_some() && problem.calendars[mode.calendar].open_between(ready, start) > 0 {
            Delay::NoRoom
        } else {
            Delay::OffShift(away.unwrap_or(mode.pair.machine))
        };
    Reason { delay, ..reason }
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
