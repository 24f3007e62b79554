//! Applies the pins, drops pairs that can never work, and explains operations left with none.

use rustc_hash::FxHashMap;

use super::calendar::{Calendar, HORIZON};
use super::fit::{EmptyShop, Request};
use super::needs::Tool;
use super::timing::ModeCalendars;
use super::{Hold, Link, Mode, Op, OpId, Problem, ResourceId, ResourceKind, Run};
use crate::plant::clock::{Seconds, duration};
use crate::plant::finding::{Findings, Place};
use crate::plant::names::{counted, in_words};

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
        // How far batches let two steps overlap is left to the search.
        let allows = |link: &Link| ends[link.from].filter(|_| !link.overlaps).map(|end| link.wait.over_at(end));
        let latest = op.before.iter().filter_map(|link| Some((allows(link)?, link.from))).max();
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
    op.needs.relief.retain(|mode| machine.is_none_or(|pinned| pinned == mode.pair.machine));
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
        if failed.contains(&calendars) && !op.needs.has_team() && !op.has_unattended_by_machine() {
            continue;
        }
        let alone = problem.earliest(op, mode, 0, ready).filter(|run| keeps_its_pin(op, run.start));
        let can_run = match alone {
            _ if op.needs.has_setters() || op.has_unattended_by_machine() => runs_with_a_team(problem, id, mode, ready),
            Some(_) => op.needs.helpers == 0 || runs_with_a_team(problem, id, mode, ready),
            None => op.needs.may_hand_over() && runs_with_a_team(problem, id, mode, ready),
        };
        if can_run {
            let end = match alone {
                Some(run) if !op.changes_hands() => run.end,
                _ => problem.soonest_by_anyone(op, ready).1,
            };
            soonest = Some(end.min(soonest.unwrap_or(end)));
            workable.push(*mode);
        } else {
            failed.push(calendars);
        }
    }
    if workable.is_empty() {
        report_unworkable(problem, id, ready, findings);
    }
    problem.ops[id].modes = workable;
    soonest
}

fn keeps_its_pin(op: &Op, start: Seconds) -> bool {
    op.pinned_start.is_none_or(|pinned| pinned == start)
}

fn runs_with_a_team(problem: &Problem, id: OpId, mode: &Mode, ready: Seconds) -> bool {
    let mut run = Run::default();
    problem.fit(&Request::new(&problem.ops[id], mode, ready), &EmptyShop { changeover: 0 }, &mut run)
        && (keeps_its_pin(&problem.ops[id], run.times.start) || run.waited_for.is_some())
}

/// For an operation that some pair could do, were it not for its helpers.
fn report_no_helpers(problem: &Problem, id: OpId, workers: &str, findings: &mut Findings) {
    let (op, label) = (&problem.ops[id], &problem.labels[id]);
    let title = format!("{} ({})", problem.title(id), label.process);
    let wanted = if op.needs.helpers == 1 { "one helper".to_owned() } else { counted(op.needs.helpers, "helper") };
    let company = |mode: &Mode| op.needs.pool(mode).iter().filter(|helper| helper.worker != mode.pair.worker).count();
    let place = Place::cell(TableId::Routes, label.route_row, col::routes::HELPERS);
    let remedy = "Change a shift, or name more people under Helpers from";
    let shortage = if op.modes.iter().all(|mode| company(mode) == 0) {
        match op.modes.iter().all(|mode| mode.pair.worker == op.modes[0].pair.worker) {
            true if !workers.is_empty() => format!("only {workers} is ever there"),
            _ => "nobody who may help is ever at work with someone who can do it".to_owned(),
        }
    } else if let Some(start) = op.pinned_start {
        let message = format!(
            "{title} is pinned to {}, but it needs {wanted}, and too few are at work then",
            problem.clock.show(start)
        );
        return findings.error(pin_place(problem, id), message, "Move the pin, or add overtime");
    } else if op.longest_pause.is_some() && op.modes.iter().any(|mode| company(mode) >= op.needs.helpers) {
        "so many people are never at work together for long enough to do it without a longer break".to_owned()
    } else {
        "so many people are never at work together".to_owned()
    };
    findings.error(place, format!("{title} needs {wanted}, but {shortage}"), remedy);
}

/// For an operation whose run could be done, were it not for its setup.
fn fault_of_setters(problem: &Problem, id: OpId, ready: Seconds) -> Option<(Place, String, &'static str)> {
    let (op, row) = (&problem.ops[id], problem.labels[id].route_row);
    let run = |mode: &Mode| Mode { work: mode.work - op.setup_on(mode.pair.machine), ..*mode };
    if !op.needs.has_setters()
        || op.longest_setup() == 0
        || op.modes.iter().all(|mode| problem.earliest(op, &run(mode), 0, ready).is_none())
    {
        return None;
    }
    let mut names: Vec<&str> = op.needs.may_set_up().filter_map(|setter| problem.name_of(setter)).collect();
    names.sort_unstable();
    names.dedup();
    let (names, hours) =
        (in_words(&names), || op.needs.setters.iter().map(|setter| &problem.calendars[setter.calendar]));
    match (op.pinned_start, op.longest_pause) {
        (Some(start), _) if !hours().any(|hours| hours.is_open(start)) => {
            let message = format!("is pinned to {}, but no setter is at work then", problem.clock.show(start));
            Some((pin_place(problem, id), message, "Move the pin, or give a setter overtime"))
        }
        _ if hours().all(|hours| hours.after_work(ready, op.needs.setup.max(1)) > HORIZON) => {
            let message = format!("cannot be set up: the hours of {names} never meet those of its machines");
            Some((Place::table(TableId::Shifts), message, "Change a shift, or name another setter"))
        }
        (None, Some(limit)) if op.needs.helpers == 0 => {
            let pause = if limit == 0 { "pause".to_owned() } else { format!("pause for over {}", duration(limit)) };
            let message = format!("may not {pause}, but its run can never follow a setup by {names} so closely");
            Some((Place::cell(TableId::Routes, row, col::routes::PAUSE), message, "Let it pause, or change a shift"))
        }
        _ => None,
    }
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
    let runs_alone = |mode| problem.earliest(op, mode, 0, ready).is_some_and(|run| keeps_its_pin(op, run.start));
    if let Some((place, message, remedy)) = fault_of_setters(problem, id, ready) {
        findings.error(place, format!("{title} {message}"), remedy);
    } else if op.needs.helpers > 0 && op.modes.iter().any(runs_alone) {
        report_no_helpers(problem, id, &workers, findings);
    } else if let Some(start) = op.pinned_start.filter(|&start| op.modes.iter().all(|mode| is_away(mode, start))) {
        let message = format!("{title} is pinned to {}, but {workers} is not at work then", problem.clock.show(start));
        findings.error(pin_place(problem, id), message, "Clear the pin's Worker or its Start, or add overtime");
    } else if op.needs.trip.is_some() && ready + length <= HORIZON {
        let message = match op.pinned_start {
            Some(start) => format!("{title} is pinned to {}, but no parts can leave then", problem.clock.show(start)),
            None => format!("{title} cannot leave or come back, as the shop is never open when its vendor collects"),
        };
        let place = op.pinned_start.map_or(route(col::routes::VENDOR), |_| pin_place(problem, id));
        findings.error(place, message, "Check the shop's hours, and the vendor's days in the vendors table");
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
        let rule =
            if limit == 0 { "without a break".to_owned() } else { format!("with no break over {}", duration(limit)) };
        let spells = op.modes.iter().map(|mode| (mode, longest_spell(&problem.calendars[mode.calendar], ready, limit)));
        let spells: Vec<(&Mode, Seconds)> = spells.collect();
        let (needs, longest) = (duration(length), spells.iter().map(|&(_, spell)| spell).max().unwrap_or(0));
        let nearest =
            spells.iter().min_by_key(|(mode, spell)| mode.work - spell).filter(|(mode, spell)| mode.work > *spell);
        let message = match nearest {
            Some(_) if op.ways()[0].work > longest => {
                format!(
                    "{title} needs {needs} {rule}, but the longest stretch of working time is {}",
                    duration(longest)
                )
            }
            Some((mode, spell)) => {
                let (who, work, spell) =
                    (in_words(&problem.names_of(mode.pair)), duration(mode.work), duration(*spell));
                format!(
                    "{title} must run {rule}, but nobody has the time. {who} come nearest, and need {work} where they have {spell}"
                )
            }
            None => {
                format!("{title} needs {needs} {rule}, but its machine's hours end before its unattended part does")
            }
        };
        findings.error(
            route(col::routes::PAUSE),
            message,
            "Let it pause, give the order a smaller Lot size, or add overtime",
        );
    } else {
        let message =
            format!("{title} needs {}, more than the hours that its machines and workers share", duration(length));
        findings.error(Place::table(TableId::Shifts), message, "Add shifts or overtime, or split the order");
    }
}

/// The most working time that a calendar has from `from` on with no break over `limit`.
fn longest_spell(calendar: &Calendar, from: Seconds, limit: Seconds) -> Seconds {
    let (mut longest, mut spell, mut closed) = (0, 0, from);
    for (opens, closes) in calendar.within(from, HORIZON) {
        spell = if opens - closed > limit { 0 } else { spell } + closes - opens;
        (longest, closed) = (longest.max(spell), closes);
    }
    longest
}

/// A resource that a pinned start needs, whichever pair the operation takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PinnedHold {
    resource: ResourceId,
    start: Seconds,
    /// At the soonest.
    until: Seconds,
    op: OpId,
}

/// When a pinned operation can let go of a part of its pair at the soonest.
fn soonest_release(problem: &Problem, op: &Op, hold: Hold, start: Seconds) -> Option<Seconds> {
    if op.changes_hands() {
        let (_, end) = problem.soonest_by_anyone(op, start);
        let first_close = op.modes.iter().map(|mode| problem.calendars[mode.calendar].window_from(start).1).min()?;
        return Some(if hold.kind.is_held_to_the_end() { end } else { first_close.min(end - op.unattended) });
    }
    op.modes.iter().filter_map(|mode| problem.earliest(op, mode, 0, start)).map(|run| hold.until(&run)).min()
}

/// Reports two pinned starts that need one resource at once.
fn check_clashes(problem: &Problem, findings: &mut Findings) {
    let mut bookings = Vec::new();
    for &id in &problem.open {
        let op = &problem.ops[id];
        let (Some(start), Some(first)) = (op.pinned_start, op.modes.first()) else { continue };
        let only_units = op.needs.tools.iter().filter(|tool| tool.units.len() == 1).flat_map(Tool::unit_ids);
        let tools = only_units.map(|resource| Hold { resource, kind: ResourceKind::Tool });
        let is_unavoidable = |hold: &Hold| op.modes.iter().all(|mode| mode.pair.hold_on(hold.resource).is_some());
        let is_whole =
            |hold: &Hold| hold.kind.is_held_to_the_end() || (op.needs.attention.is_full() && !op.needs.has_setters());
        for hold in first.pair.holds().filter(is_unavoidable).filter(is_whole).chain(tools) {
            if let Some(until) = soonest_release(problem, op, hold, start) {
                bookings.push(PinnedHold { resource: hold.resource, start, until, op: id });
            }
        }
    }
    bookings.sort_unstable();
    for neighbours in bookings.windows(2) {
        let (first, second) = (neighbours[0], neighbours[1]);
        let is_one_load = || first.start == second.start && problem.may_share(&[first.op, second.op]);
        if first.resource == second.resource && second.start < first.until && !is_one_load() {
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
