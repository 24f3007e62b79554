//! Why an operation starts when it does, and the chain of such reasons that sets the finish.

use super::Schedule;
use super::critical::{self, Blame, Blocker, People};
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
    /// Another member of its load was ready later.
    Filling(OpId),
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
    /// Any sooner, and its worker could not have followed its setter closely enough.
    NoWorker,
    ByHand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reason {
    pub cause: Cause,
    pub until: Seconds,
    pub delay: Delay,
    /// What kept its worker after it was set up.
    pub before_run: Option<Blocker>,
}

impl Reason {
    /// The operation to look at next.
    pub fn blocker(&self) -> Option<OpId> {
        match self.cause {
            Cause::Predecessor(op) | Cause::Batches(op) | Cause::Busy(_, op) | Cause::Filling(op) => Some(op),
            _ => None,
        }
    }

    pub fn sentence(&self, problem: &Problem, schedule: &Schedule, op: OpId) -> String {
        let (start, placed) = (self.why_it_starts(problem, schedule, op), &schedule.placements[op]);
        let Some(setup) = placed.crew.setup.filter(|setup| setup.run_start > setup.end && problem.ops[op].is_open())
        else {
            return start;
        };
        let [set_up, run_start] = [setup.end, setup.run_start].map(|time| problem.clock.show(time));
        let worker = problem.name_of(placed.pair.worker).unwrap_or("its machine");
        let wait = match self.before_run {
            Some(Blocker { op: other, resource: Some(person), until }) if until > setup.end => {
                format!("{}, who was busy with {}", problem.resources[person].name, problem.title(other))
            }
            _ if problem.calendar_of(placed.pair.worker).is_open(setup.run_start - 1) => {
                format!("{worker} to have room for it")
            }
            _ => format!("{worker}, who was off shift or away"),
        };
        format!("{start} It is set up by {set_up}, and then waits until {run_start} for {wait}.")
    }

    fn why_it_starts(&self, problem: &Problem, schedule: &Schedule, op: OpId) -> String {
        let placed = &schedule.placements[op];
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
            Cause::Filling(other) => format!(
                "It waited to fill the {}: {} goes into the same load, and was ready at {until}",
                problem.resources[placed.pair.machine].name,
                problem.title(other)
            ),
            Cause::Busy(setter, other) if placed.crew.setup.is_some_and(|setup| setup.setter == setter) => format!(
                "It waited for a setter: {} was busy with {} until {until}",
                problem.resources[setter].name,
                problem.title(other)
            ),
            Cause::Busy(helper, other) if placed.crew.helpers.contains(&helper) => {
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
            Delay::OffShift(setter) if placed.crew.setup.is_some_and(|setup| setup.setter == setter) => {
                format!(
                    "{held}; then it waited for a setter, as {} was off shift or away until {start}.",
                    problem.resources[setter].name
                )
            }
            Delay::NoWorker => {
                format!("{held}; then its setup was left until {start}, as it may not stand for long before its run.")
            }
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
    let runs: Vec<Run> =
        problem.op_ids().filter(|_| !problem.is_plain).map(|op| problem.run_of(op, &placed[op])).collect();
    let (pair, times) = (|op: OpId| placed[op].pair, |op: OpId| placed[op].times);
    let blockers = critical::blockers(problem, &schedule.sequence, pair, times, &runs, Blame::Route);
    let leaders = problem.op_ids().filter(|&op| placed[op].crew.leader.is_none());
    let people = People::of(problem, leaders.map(|op| (op, pair(op))), &runs);
    let mut reasons = Vec::with_capacity(problem.ops.len());
    for op in problem.op_ids() {
        let load = schedule.load_of(&op);
        let before_run = placed[op]
            .crew
            .setup
            .and_then(|setup| people.blocker_at(load[0], pair(op), runs.get(load[0].index())?, setup.run_start));
        let reason = |cause, until| Reason { cause, until, delay: Delay::None, before_run };
        let after = |cause, until| with_delay(problem, op, load, &placed[op], &runs, reason(cause, until));
        let follows = |member: OpId, other: OpId| problem.labels[member].before.iter().any(|link| link.from == other);
        let pinned = load.iter().copied().find(|&member| problem.ops[member].pinned_start.is_some());
        reasons.push(match (blockers[op], pinned) {
            _ if !problem.ops[op].is_open() => reason(Cause::UnderWay, times(op).start),
            _ if problem.ops[op].pinned_start.is_some() && problem.labels[op].pin_row.is_some() => {
                reason(Cause::Pin, times(op).start)
            }
            (_, Some(pinned)) => reason(Cause::Filling(pinned), times(op).start),
            (Some(Blocker { op: other, until, resource: Some(resource) }), _) => {
                after(Cause::Busy(resource, other), until)
            }
            (Some(Blocker { op: other, until, .. }), _) => match load.iter().find(|&&member| follows(member, other)) {
                Some(&member) if !follows(op, other) => after(Cause::Filling(member), until),
                _ => after(Cause::Predecessor(other), until),
            },
            (None, _) => {
                let (cause, until) = latest_date(problem, op);
                let mates = load.iter().map(|&member| (latest_date(problem, member).1, member));
                match mates.max().filter(|&(last, _)| last > until) {
                    Some((last, member)) => after(Cause::Filling(member), last),
                    None => after(cause, until),
                }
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
fn with_delay(problem: &Problem, id: OpId, load: &[OpId], placed: &Placement, runs: &[Run], reason: Reason) -> Reason {
    let whole = (load.len() > 1).then(|| problem.as_one(load));
    let (op, start, ready) = (whole.as_ref().unwrap_or(&problem.ops[id]), placed.times.start, reason.until);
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
        let team = runs.get(id.index()).map(Run::team).unwrap_or_default();
        let request = Request { team, is_firm: true, runs, ..Request::new(op, mode, ready) };
        problem.fit(&request, &EmptyShop { changeover }, &mut run).then_some(run.times.start)
    };
    let could_be_sooner = soonest.is_some_and(|soonest| soonest < start);
    // Who is free to take over changes the pace, and with it the start that the batches allow.
    if let Some(feeder) = run.waited_for.filter(|_| soonest >= Some(start - MINUTE) || op.needs.may_hand_over()) {
        let cause = feeder.op().map_or(Cause::EarlierWork, Cause::Batches);
        return Reason { cause, until: start, ..reason };
    }
    // If several were away until then, a person is the likelier reason.
    let from_the_start = placed.bookings().rev().filter(|booking| booking.from == start);
    let away = from_the_start.map(|booking| booking.resource).find(|&own| !problem.calendar_of(own).is_open(start - 1));
    let delay =
        if could_be_sooner && op.needs.may_hand_over() && op.longest_pause.is_some() && run.crew.stints.len() > 1 {
            Delay::NoRelief
        } else if could_be_sooner && after_scrap(problem, mode, &run.times, Some(&run.crew)) == Some(start) {
            Delay::Scrap
        } else if could_be_sooner && placed.crew.setup.is_some() && op.longest_pause.is_some() {
            Delay::NoWorker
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
