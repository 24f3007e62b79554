//! Moving one operation by hand, with the rest of the schedule shifting to stay valid.

use crate::plant::clock::Seconds;
use crate::plant::names::in_words;
use crate::problem::fit::{EmptyShop, Request};
use crate::problem::{Mode, OpId, Problem, ResourceId, Run, Team};
use crate::schedule::Schedule;
use crate::schedule::duties::Part;
use crate::schedule::explain::{Delay, reasons};
use crate::search::plan::Plan;
use crate::search::timer::{Failure, Timer};

/// Where an operation is dropped: on a machine's or a worker's row, or on neither, and at what time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Drop {
    pub op: OpId,
    pub part: Part,
    pub row: ResourceId,
    /// The operation's start, whichever part was dropped.
    pub time: Seconds,
}

fn uses(mode: &Mode, resource: ResourceId) -> bool {
    !resource.is_some() || mode.pair.hold_on(resource).is_some()
}

/// Whether a part of an operation may be dropped on a row. With none, a stint is not handed over.
pub(crate) fn is_eligible(problem: &Problem, op: OpId, part: Part, row: ResourceId) -> bool {
    let op = &problem.ops[op];
    match part {
        _ if !row.is_some() || op.needs.tools.iter().any(|tool| tool.has(row)) => true,
        Part::Whole => op.modes.iter().any(|mode| uses(mode, row)),
        Part::Helper(_) => op.needs.may_help.contains(&row),
        Part::Successor(_) => op.needs.relief.iter().any(|mode| mode.pair.worker == row),
    }
}

fn refusal(problem: &Problem, Drop { op, part, row, .. }: Drop) -> String {
    let (title, resource, process) = (problem.title(op), &problem.resources[row], &problem.labels[op].process);
    let name = &resource.name;
    match part {
        _ if resource.is_tool() => format!("{title} does not need the {name}."),
        Part::Helper(_) => format!("{name} is not among those who may help with {title}."),
        Part::Whole if problem.labels[op].pin_row.is_some() => {
            format!("{title} is pinned, and cannot go to {name}. Unpin it first.")
        }
        Part::Whole if resource.is_machine() => format!("{process} cannot run on {name}."),
        Part::Whole | Part::Successor(_) => format!("{name} cannot do {process}."),
    }
}

/// The team that a drop asks for, and the row that its pair must hold.
fn wishes(problem: &Problem, schedule: &Schedule, Drop { op, part, row, .. }: Drop) -> (Team, ResourceId) {
    let mut team = schedule.team(problem, op);
    match part {
        _ if problem.resources[row].is_tool() => {}
        // At another time, others may be there to take over.
        Part::Whole => return (Team { is_closed: false, ..team }, row),
        Part::Successor(index) if !row.is_some() => {
            team.members.truncate(index);
            team.is_closed = true;
        }
        Part::Helper(index) | Part::Successor(index) => match team.members.get_mut(index) {
            Some(member) => *member = row,
            None => _ = team.members.try_push(row),
        },
    }
    (team, ResourceId::NONE)
}

/// The schedule after the drop, or why it is impossible. The operation keeps its other resources if it can.
/// It starts at the dropped time, or as soon after as the work ahead of it and the calendars allow.
pub(crate) fn drop_at(problem: &Problem, schedule: &Schedule, drop: Drop) -> Result<Schedule, String> {
    let Drop { op: id, part, time, .. } = drop;
    let (op, title, old) = (&problem.ops[id], problem.title(id), &schedule.placements[id]);
    if !op.is_open() {
        return Err(format!("{title} has already started."));
    } else if !is_eligible(problem, id, part, drop.row) {
        return Err(refusal(problem, drop));
    } else if op.pinned_start.is_some_and(|pinned| pinned != time) {
        return Err(format!("{title} is pinned to its start. Unpin it first."));
    }
    let (team, row) = wishes(problem, schedule, drop);
    if let Part::Helper(index) = part
        && team.members.get(index) != old.crew.helpers.get(index)
        && old.holds(drop.row)
    {
        return Err(format!("{} is on {title} already.", problem.resources[drop.row].name));
    }
    let waits = op.before.iter().map(|link| (link.allows(&schedule.placements[link.from].times), Some(link.from)));
    let (ready, cause) = waits.chain([(op.release, None)]).max_by_key(|wait| wait.0).unwrap_or_default();
    // A drop that overlaps the first possible start is a drop at that start.
    if time + old.times.load <= ready && time < ready {
        let cause = cause.map_or(String::new(), |before| format!(": it waits for {}", problem.title(before)));
        return Err(format!("{title} cannot start before {}{cause}.", problem.clock.show(ready)));
    }
    let time = time.max(ready);
    let alone = |mode| {
        let (request, mut run) = (Request { team, is_firm: true, ..Request::new(id, mode, time) }, Run::default());
        problem.fit(&request, &EmptyShop { changeover: 0 }, &mut run).then_some((mode, run.times))
    };
    let may_change = |mode: &&Mode| if part == Part::Whole { uses(mode, row) } else { mode.pair == old.pair };
    let kept = |mode: &Mode| mode.pair.slots().iter().zip(&old.pair.slots()).filter(|(new, old)| new == old).count();
    let runs = op.modes.iter().filter(may_change).filter_map(alone);
    let (mode, run) = (runs.min_by_key(|(mode, run)| (run.start, std::cmp::Reverse(kept(mode)), run.end)))
        .ok_or_else(|| format!("There are no working hours left for {title} from {}.", problem.clock.show(time)))?;

    let plan = reordered(problem, schedule, id, mode, team, run.start);
    let reasons = reasons(problem, schedule);
    let held = |other: OpId| match reasons[other].delay {
        _ if other == id => time,
        Delay::ByHand | Delay::Scrap => schedule.placements[other].times.start,
        _ => 0,
    };
    let moved = Timer::new(problem).schedule(&plan, held).map_err(|failure| match failure {
        Failure::NoRoom(broken) => {
            let titles: Vec<String> = broken.iter().map(|&other| problem.title(other)).collect();
            format!("That would push {} off a pinned start or out of working hours.", in_words(&titles))
        }
        Failure::Rejected(rule) => format!("The move was not made, because it failed Tarpan's own check: {rule}."),
    })?;
    let name = &problem.resources[drop.row].name;
    match part {
        _ if !drop.row.is_some() || problem.resources[drop.row].is_tool() => Ok(moved),
        _ if old.holds(drop.row) || moved.placements[id].holds(drop.row) => Ok(moved),
        Part::Whole => Ok(moved),
        Part::Helper(_) => Err(format!("{name} is not at work together with the others on {title}.")),
        Part::Successor(_) => Err(format!(
            "{name} cannot take over {title}: they are not free in time, or would not get it done any sooner."
        )),
    }
}

/// The schedule's plan, with one operation given a mode and a team, and the turn that suits its `start`.
fn reordered(problem: &Problem, schedule: &Schedule, id: OpId, mode: &Mode, team: Team, start: Seconds) -> Plan {
    let mut plan = Plan::quickest(problem);
    plan.order =
        schedule.sequence.iter().copied().filter(|&other| other != id && problem.ops[other].is_open()).collect();
    // It goes before whatever on its machine or worker is less than half done by then.
    let yields = |&other: &OpId| {
        let placed = &schedule.placements[other];
        let shares = mode.pair.holds().any(|hold| placed.holds(hold.resource));
        placed.times.start > start || (shares && placed.times.start + placed.times.end > 2 * start)
    };
    plan.order.insert(plan.order.iter().position(yields).unwrap_or(plan.order.len()), id);
    plan.restore_precedence(problem);
    for &other in &problem.open {
        let pair = if other == id { mode.pair } else { schedule.placements[other].pair };
        plan.modes[other] = problem.ops[other].mode_of(pair).unwrap_or_default();
        plan.set_team(other, if other == id { team } else { schedule.team(problem, other) });
    }
    plan
}
