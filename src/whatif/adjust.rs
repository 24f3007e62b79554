//! Moving one operation by hand, with the rest of the schedule shifting to stay valid.

use crate::plant::clock::Seconds;
use crate::plant::names::in_words;
use crate::problem::{Mode, OpId, Problem, ResourceId};
use crate::schedule::Schedule;
use crate::schedule::explain::{Delay, reasons};
use crate::search::plan::Plan;
use crate::search::timer::{Failure, Timer};

/// Where an operation is dropped: on a machine's or a worker's row, or on neither, and at what time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Drop {
    pub op: OpId,
    pub row: ResourceId,
    pub time: Seconds,
}

fn uses(mode: &Mode, resource: ResourceId) -> bool {
    !resource.is_some() || mode.pair.hold_on(resource).is_some()
}

pub(crate) fn is_eligible(problem: &Problem, op: OpId, resource: ResourceId) -> bool {
    problem.ops[op].modes.iter().any(|mode| uses(mode, resource))
}

/// The schedule after the drop, or why it is impossible. The operation keeps its other resource if it can.
/// It starts at the dropped time, or as soon after as the work ahead of it and the calendars allow.
pub(crate) fn drop_at(
    problem: &Problem,
    schedule: &Schedule,
    Drop { op: id, row, time }: Drop,
) -> Result<Schedule, String> {
    let (op, title, old) = (&problem.ops[id], problem.title(id), schedule.placements[id]);
    if !op.is_open() {
        return Err(format!("{title} has already started."));
    } else if !is_eligible(problem, id, row) {
        let (name, process) = (&problem.resources[row].name, &problem.labels[id].process);
        return Err(match (problem.labels[id].pin_row, problem.resources[row].is_machine()) {
            (Some(_), _) => format!("{title} is pinned, and cannot go to {name}. Unpin it first."),
            (None, true) => format!("{process} cannot run on {name}."),
            (None, false) => format!("{name} cannot do {process}."),
        });
    } else if op.pinned_start.is_some_and(|pinned| pinned != time) {
        return Err(format!("{title} is pinned to its start. Unpin it first."));
    }
    let waits = op.before.iter().map(|link| (link.allows(&schedule.placements[link.from].times), Some(link.from)));
    let (ready, cause) = waits.chain([(op.release, None)]).max_by_key(|wait| wait.0).unwrap_or_default();
    // A drop that overlaps the first possible start is a drop at that start.
    if time + old.times.load <= ready && time < ready {
        let cause = cause.map_or(String::new(), |before| format!(": it waits for {}", problem.title(before)));
        return Err(format!("{title} cannot start before {}{cause}.", problem.clock.show(ready)));
    }
    let time = time.max(ready);
    let runs = op
        .modes
        .iter()
        .filter(|mode| uses(mode, row))
        .filter_map(|mode| Some((mode, problem.earliest(op, mode, 0, time)?)));
    let kept = |mode: &Mode| mode.pair.slots().iter().zip(&old.pair.slots()).filter(|(new, old)| new == old).count();
    let (mode, run) = (runs.min_by_key(|(mode, run)| (run.start, std::cmp::Reverse(kept(mode)), run.end)))
        .ok_or_else(|| format!("There are no working hours left for {title} from {}.", problem.clock.show(time)))?;

    let mut plan = Plan::quickest(problem);
    plan.order =
        schedule.sequence.iter().copied().filter(|&other| other != id && problem.ops[other].is_open()).collect();
    // It goes before whatever on its machine or worker is less than half done by then.
    let yields = |&other: &OpId| {
        let placed = schedule.placements[other];
        let shares = placed.pair.meets(mode.pair);
        placed.times.start > run.start || (shares && placed.times.start + placed.times.end > 2 * run.start)
    };
    plan.order.insert(plan.order.iter().position(yields).unwrap_or(plan.order.len()), id);
    plan.restore_precedence(problem);
    for &other in &plan.order {
        let pair = if other == id { mode.pair } else { schedule.placements[other].pair };
        plan.modes[other] = problem.ops[other].mode_of(pair).unwrap_or_default();
    }
    let reasons = reasons(problem, schedule);
    let held = |other: OpId| match reasons[other].delay {
        _ if other == id => time,
        Delay::ByHand => schedule.placements[other].times.start,
        _ => 0,
    };
    Timer::new(problem).schedule(&plan, held).map_err(|failure| match failure {
        Failure::NoRoom(broken) => {
            let titles: Vec<String> = broken.iter().map(|&other| problem.title(other)).collect();
            format!("That would push {} off a pinned start or out of working hours.", in_words(&titles))
        }
        Failure::Rejected(rule) => format!("The move was not made, because it failed Tarpan's own check: {rule}."),
    })
}
