//! Applies the pins, drops pairs that can never work, and explains operations left with none.

use rustc_hash::FxHashMap;

use super::calendar::HORIZON;
use super::timing::ModeCalendars;
use super::{Mode, OpId, Problem, ResourceId};
use crate::plant::clock::{Seconds, duration};
use crate::plant::finding::{Findings, Place};
use crate::plant::names::in_words;

use crate::plant::schema::{TableId, col};
use crate::plant::shop::{Pin, Shop, StepKey};

pub(super) fn check(problem: &mut Problem, shop: &Shop, open: &FxHashMap<StepKey, OpId>, findings: &mut Findings) {
    for pin in &shop.pins {
        if let Some(&op) = open.get(&pin.key) {
            apply_pin(problem, op, pin, findings);
        }
    }
    // The earliest that each operation can end, with the shop to itself. `None` once something before it has failed.
    let mut ends: Vec<Option<Seconds>> = vec![None; problem.ops.len()];
    for index in 0..problem.open.len() {
        let id = problem.open[index];
        let op = &problem.ops[id];
        let latest = op.before.iter().filter_map(|link| Some((link.allows_at_best(ends[link.from]?), link.from))).max();
        let ready = latest.map_or(0, |(time, _)| time).max(op.release);
        if let Some(start) = op.pinned_start.filter(|&start| start < ready) {
            let cause = match latest.filter(|&(time, _)| time == ready) {
                Some((_, before)) => format!("{} cannot be out of the way before", problem.title(before)),
                None => "it may not start before".to_owned(),
            };
            let message = format!(
                "{} is pinned to {}, but {cause} {}",
                problem.title(id),
                problem.clock.show(start),
                problem.clock.show(ready)
            );
            findings.error(pin_place(problem, id), message, "Move the pin later, or remove it");
        } else if !op.modes.is_empty() {
            ends[id] = keep_workable(problem, id, ready, findings);
        }
    }
    check_clashes(problem, findings);
}

fn pin_place(problem: &Problem, op: OpId) -> Place {
    Place { table: TableId::Pins, row: problem.labels[op].pin_row, column: Some(col::pins::START) }
}

fn apply_pin(problem: &mut Problem, id: OpId, pin: &Pin, findings: &mut Findings) {
    let title = problem.title(id);
    problem.labels[id].pin_row = Some(pin.row);
    let [machine, worker] = [pin.machine, pin.worker].map(|index| index.map(|index| ResourceId::new(index + 1)));
    let op = &mut problem.ops[id];
    op.modes
        .retain(|mode| machine.is_none_or(|m| m == mode.pair.machine) && worker.is_none_or(|w| w == mode.pair.worker));
    if op.modes.is_empty() {
        let names: Vec<&str> = machine.iter().chain(&worker).map(|&r| problem.resources[r].name.as_str()).collect();
        let together = if names.len() > 1 { " together" } else { "" };
        let message = format!(
            "{title} is pinned to {}, but they cannot do {}{together}",
            in_words(&names),
            problem.labels[id].process
        );
        let column = if worker.is_some() { col::pins::WORKER } else { col::pins::MACHINE };
        findings.error(
            Place::cell(TableId::Pins, pin.row, column),
            message,
            "Choose an eligible pair, or remove the pin",
        );
    }
    match pin.start {
        Some(_) if problem.labels[id].is_begun && pin.start < Some(0) && problem.clock.plan_start() < 0 => {}
        Some(start) if (problem.clock.plan_start()..0).contains(&start) => {
            let message = format!(
                "{title} did not start at its pinned time, {}, so it is planned afresh",
                problem.clock.show(start)
            );
            findings.warn(Place::cell(TableId::Pins, pin.row, col::pins::START), message, "Move or remove the pin");
        }
        Some(start) => {
            op.pinned_start = Some(start);
            op.release = op.release.max(start);
            problem.has_pinned_starts = true;
        }
        None => {}
    }
}

/// Keeps the modes that can run at or after `ready`, and returns the soonest end among them.
fn keep_workable(problem: &mut Problem, id: OpId, ready: Seconds, findings: &mut Findings) -> Option<Seconds> {
    let op = &problem.ops[id];
    // Modes come quickest first, so once one fails on a pair of calendars, the slower ones do too.
    let mut failed: Vec<ModeCalendars> = Vec::new();
    let (mut workable, mut soonest) = (Vec::with_capacity(op.modes.len()), None);
    for mode in &op.modes {
        let calendars = problem.calendars_of(mode);
        if failed.contains(&calendars) {
            continue;
        }
        match problem.earliest(op, mode, 0, ready) {
            Some(run) if op.pinned_start.is_none_or(|start| start == run.start) => {
                soonest = Some(run.end.min(soonest.unwrap_or(run.end)));
                workable.push(*mode);
            }
            _ => failed.push(calendars),
        }
    }
    if workable.is_empty() {
        report_unworkable(problem, id, ready, findings);
    }
    problem.ops[id].modes = workable;
    soonest
}

fn report_unworkable(problem: &Problem, id: OpId, ready: Seconds, findings: &mut Findings) {
    let (op, label) = (&problem.ops[id], &problem.labels[id]);
    let title = format!("{} ({})", problem.title(id), label.process);
    let names = |pick: fn(&Mode) -> ResourceId| {
        let mut ids: Vec<ResourceId> = op.modes.iter().map(pick).collect();
        ids.sort_unstable();
        ids.dedup();
        in_words(&ids.into_iter().filter_map(|id| problem.name_of(id)).collect::<Vec<_>>())
    };
    let (machines, workers) = (names(|mode| mode.pair.machine), names(|mode| mode.pair.worker));
    let calendars = || op.modes.iter().map(|mode| &problem.calendars[mode.calendar]);
    let length = op.least_length();
    let route = |column| Place::cell(TableId::Routes, label.route_row, column);
    let is_away = |mode: &Mode, start: Seconds| {
        mode.pair.worker == op.modes[0].pair.worker && !problem.calendar_of(mode.pair.worker).is_open(start)
    };
    if let Some(start) = op.pinned_start.filter(|&start| op.modes.iter().all(|mode| is_away(mode, start))) {
        let message = format!("{title} is pinned to {}, but {workers} is not at work then", problem.clock.show(start));
        findings.error(pin_place(problem, id), message, "Clear the pin's Worker or its Start, or add overtime");
    } else if let Some(start) = op.pinned_start {
        let cause = if calendars().any(|calendar| calendar.is_open(start)) {
            "from then it would run into a break that it may not pause for"
        } else {
            "no machine and worker who can do it are both at work then"
        };
        let message = format!("{title} is pinned to {}, but {cause}", problem.clock.show(start));
        findings.error(pin_place(problem, id), message, "Move the pin into working hours, or add overtime");
    } else if ready + length > HORIZON {
        let message = format!("{title} would end more than ten years after the plan's start");
        findings.error(route(col::routes::PROCESS), message, "Check its quantity and times");
    } else if calendars().all(|calendar| calendar.open_between(ready, HORIZON) == 0) {
        let who = match (machines.is_empty(), workers.is_empty()) {
            (false, false) => format!("the hours of {workers} never meet those of {machines}"),
            _ => format!("{workers}{machines} has no hours"),
        };
        let since = if ready > 0 { format!(" from {} on", problem.clock.show(ready)) } else { String::new() };
        let message = format!("{title} cannot be done: {who}{since}");
        findings.error(Place::table(TableId::Shifts), message, "Change a shift, or qualify someone else");
    } else if let Some(limit) = op.longest_pause {
        let longest =
            calendars().flat_map(|calendar| calendar.within(ready, HORIZON)).map(|(from, to)| to - from).max();
        let rule =
            if limit == 0 { "without a break".to_owned() } else { format!("with no break over {}", duration(limit)) };
        let message = format!(
            "{title} needs {} {rule}, but the longest stretch of working time is {}",
            duration(length),
            duration(longest.unwrap_or(0))
        );
        findings.error(route(col::routes::PAUSE), message, "Let it pause, split the order, or add overtime");
    } else {
        let message =
            format!("{title} needs {}, more than the hours that its machines and workers share", duration(length));
        findings.error(Place::table(TableId::Shifts), message, "Add shifts or overtime, or split the order");
    }
}

/// A resource that a pinned start needs, whichever pair the operation takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Booking {
    resource: ResourceId,
    start: Seconds,
    /// At the soonest.
    until: Seconds,
    op: OpId,
}

/// Reports two pinned starts that need one resource at once.
fn check_clashes(problem: &Problem, findings: &mut Findings) {
    let mut bookings = Vec::new();
    for &id in &problem.open {
        let op = &problem.ops[id];
        let (Some(start), Some(first)) = (op.pinned_start, op.modes.first()) else { continue };
        for hold in first.pair.holds() {
            let is_unavoidable = op.modes.iter().all(|mode| mode.pair.hold_on(hold.resource).is_some());
            let runs = op.modes.iter().filter_map(|mode| problem.earliest(op, mode, 0, start));
            if is_unavoidable && let Some(until) = runs.map(|run| hold.until(&run)).min() {
                bookings.push(Booking { resource: hold.resource, start, until, op: id });
            }
        }
    }
    bookings.sort_unstable();
    for neighbours in bookings.windows(2) {
        let (first, second) = (neighbours[0], neighbours[1]);
        if first.resource == second.resource && second.start < first.until {
            let message = format!(
                "{} is pinned to {}, but the pinned {} holds {} until {}",
                problem.title(second.op),
                problem.clock.show(second.start),
                problem.title(first.op),
                problem.resources[first.resource].name,
                problem.clock.show(first.until),
            );
            findings.error(pin_place(problem, second.op), message, "Move or remove one of the two pins");
        }
    }
}
