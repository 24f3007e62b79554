//! Moving one operation by hand, with the rest of the schedule shifting to stay valid.

use crate::plant::clock::{Seconds, grouped};
use crate::plant::names::in_words;
use crate::problem::fit::{EmptyShop, Request};
use crate::problem::{Link, Mode, OpId, Problem, ResourceId, Run, Team};
use crate::schedule::Schedule;
use crate::schedule::duties::{Filled, Part};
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
        Part::Setter => op.needs.may_set_up().any(|setter| setter == row),
        Part::Whole | Part::Load => op.modes.iter().any(|mode| uses(mode, row)),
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
        Part::Setter => format!("{name} is not among those who may set up {title}."),
        Part::Whole | Part::Load if problem.labels[op].pin_row.is_some() => {
            format!("{title} is pinned, and cannot go to {name}. Unpin it first.")
        }
        Part::Whole | Part::Load if resource.is_machine() => format!("{process} cannot run on {name}."),
        Part::Whole | Part::Load | Part::Successor(_) => format!("{name} cannot do {process}."),
    }
}

/// The team that a drop asks for, and the row that its pair must hold.
fn wishes(problem: &Problem, schedule: &Schedule, Drop { op, part, row, .. }: Drop) -> (Team, ResourceId) {
    let mut team = schedule.team(problem, op);
    match part {
        _ if problem.resources[row].is_tool() => {}
        // At another time, others may be there to take over.
        Part::Whole | Part::Load => return (Team { is_closed: false, ..team }, row),
        Part::Setter if row.is_some() => team.setter = row,
        Part::Setter => {}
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

/// What a drop puts into one load, or else the operation alone, and at what time. The first of them stays the leader.
fn members_and_time(
    problem: &Problem,
    schedule: &Schedule,
    Drop { op, part, row, time }: Drop,
) -> Result<(Vec<OpId>, Seconds), String> {
    let (placed, own_load) = (&schedule.placements[op], schedule.load_of(&op));
    // Dropped on its own load, it can only mean another machine or other people for all of that.
    let is_on =
        |other: OpId| 2 * (time - schedule.placements[other].times.start).abs() < schedule.placements[other].times.load;
    let moved = if part == Part::Whole && !is_on(op) { vec![op] } else { own_load.to_vec() };
    let machine = if problem.resources[row].is_machine() { row } else { placed.pair.machine };
    let is_a_mate = |other: &OpId| {
        let [own, theirs] =
            [op, *other].map(|op| Some(&problem.ops[op]).filter(|op| op.may_share).map(|op| op.needs.sharing.class));
        own.is_some()
            && own == theirs
            && !own_load.contains(other)
            && schedule.placements[*other].pair.machine == machine
    };
    let target = schedule.sequence.iter().copied().filter(is_a_mate).find(|&other| is_on(other));
    let (Some(target), Some(filled)) = (target, target.and_then(|target| Filled::of(problem, schedule, target))) else {
        return Ok((moved, time));
    };
    let members = [schedule.load_of(&target), &moved].concat();
    if !problem.may_share(&members) {
        let (name, space) = (&problem.resources[machine].name, moved.iter().map(|&op| problem.labels[op].space).sum());
        let cause = match filled.space + space > filled.room {
            true => {
                format!("it needs {}, and the {name} has {} left", grouped(space), grouped(filled.room - filled.space))
            }
            false => "no one worker may do all of it".to_owned(),
        };
        return Err(format!("{} does not go into that load: {cause}.", problem.title(op)));
    }
    Ok((members, schedule.placements[target].times.start))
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
    } else if op.pinned_start.is_some() && problem.labels[id].pin_row.is_none() {
        return Err(format!("{title} is being set up."));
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
    let (members, time) = members_and_time(problem, schedule, drop)?;
    let has_joined = !schedule.load_of(&id).contains(&members[0]);
    let load = (members.len() > 1).then(|| problem.as_one(&members));
    let op = load.as_ref().unwrap_or(op);
    let allows = |link: &Link| {
        Link { overlaps: link.overlaps && load.is_none(), ..*link }.allows(&schedule.placements[link.from].times)
    };
    let waits =
        members.iter().flat_map(|&member| &problem.ops[member].before).map(|link| (allows(link), Some(link.from)));
    let (ready, cause) = waits.chain([(op.release, None)]).max_by_key(|wait| wait.0).unwrap_or_default();
    // A drop that overlaps the first possible start is a drop at that start.
    if drop.time + old.times.load <= ready && drop.time < ready && !has_joined {
        let cause = cause.map_or(String::new(), |before| format!(": it waits for {}", problem.title(before)));
        return Err(format!("{title} cannot start before {}{cause}.", problem.clock.show(ready)));
    }
    let time = time.max(ready);
    let alone = |mode| {
        let (request, mut run) = (Request { team, is_firm: true, ..Request::new(op, mode, time) }, Run::default());
        problem.fit(&request, &EmptyShop { changeover: 0 }, &mut run).then_some((mode, run.times))
    };
    // A load that is joined stays on its machine, and waits for what joins it.
    let own = schedule.placements[members[0]].pair;
    let may_change = |mode: &&Mode| match part {
        _ if has_joined => mode.pair.machine == own.machine,
        Part::Whole | Part::Load => uses(mode, row),
        _ => mode.pair == own,
    };
    let kept = |mode: &Mode| mode.pair.slots().iter().zip(&own.slots()).filter(|(new, old)| new == old).count();
    let runs = op.modes.iter().filter(may_change).filter_map(alone);
    let (mode, run) = (runs.min_by_key(|(mode, run)| (run.start, std::cmp::Reverse(kept(mode)), run.end)))
        .ok_or_else(|| format!("There are no working hours left for {title} from {}.", problem.clock.show(time)))?;

    let plan = reordered(problem, schedule, &members, mode, team, run.start).ok_or_else(|| {
        format!("{title} cannot go there, as it would have to wait for work that waits for its load.")
    })?;
    let reasons = reasons(problem, schedule);
    let held = |other: OpId| match reasons[other].delay {
        _ if members.contains(&other) => time,
        Delay::ByHand | Delay::Scrap => schedule.placements[other].times.start,
        _ => 0,
    };
    let moved = Timer::keeping_loads(problem).schedule(&plan, held).map_err(|failure| match failure {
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
        Part::Whole | Part::Load => Ok(moved),
        Part::Setter => Err(format!("{name} is not at work when {title} could be set up.")),
        Part::Helper(_) => Err(format!("{name} is not at work together with the others on {title}.")),
        Part::Successor(_) => Err(format!(
            "{name} cannot take over {title}: they are not free in time, or would not get it done any sooner."
        )),
    }
}

/// The schedule's plan, with the `members` of one load given a pair and a team, and the turn that suits their `start`.
/// `None` if loads would wait for each other.
fn reordered(
    problem: &Problem,
    schedule: &Schedule,
    members: &[OpId],
    mode: &Mode,
    team: Team,
    start: Seconds,
) -> Option<Plan> {
    let mut plan = Plan::of(problem, schedule);
    let mut loads: Vec<Vec<OpId>> =
        plan.order.chunk_by(|_, &next| plan.team(next).joins).map(<[OpId]>::to_vec).collect();
    for load in &mut loads {
        load.retain(|op| !members.contains(op));
    }
    loads.retain(|load| !load.is_empty());
    // It goes before whatever on its machine or worker is less than half done by then.
    let yields = |load: &Vec<OpId>| {
        let placed = &schedule.placements[load[0]];
        let shares = mode.pair.holds().any(|hold| placed.holds(hold.resource));
        let is_minded = !placed.crew.attention.is_full() && placed.pair.machine != mode.pair.machine;
        placed.times.start > start || (shares && !is_minded && placed.times.start + placed.times.end > 2 * start)
    };
    loads.insert(loads.iter().position(yields).unwrap_or(loads.len()), members.to_vec());
    for &member in members {
        plan.modes[member] = problem.ops[member].mode_of(mode.pair).unwrap_or_default();
        plan.set_team(member, team);
    }
    plan.take_loads_in_turn(problem, &loads).then_some(plan)
}
