//! What a new schedule changes for each worker, and for each machine that is planned without one.

use rustc_hash::FxHashSet;

use super::Schedule;
use super::duties::people;
use crate::plant::clock::{Clock, Seconds, duration};
use crate::plant::jobs::part_of_route;
use crate::plant::names::same;
use crate::plant::record::{Held, Record};
use crate::plant::schema::{TableId, col};
use crate::plant::shop::HeldOrder;
use crate::problem::{Booking, LEAST_MOVE, OpId, Placement, Problem, Promise, ResourceKind};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Slip {
    /// The worker or the machine whose list it replaces.
    pub name: String,
    /// Their work in the coming week.
    pub work: Vec<Task>,
    /// Work that is no longer theirs.
    pub dropped: Vec<Dropped>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub op: OpId,
    /// Their own part in it.
    pub booking: Booking,
    pub news: News,
    /// When it was to start, unless it is new.
    pub was: Option<Seconds>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum News {
    None,
    /// Only its times differ.
    Moved(String),
    Changed(String),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Dropped {
    pub title: String,
    pub product: String,
    /// What became of it.
    pub fate: String,
    /// When they were to have it.
    pub from: Seconds,
    pub until: Seconds,
}

impl Dropped {
    /// "J-7 step 20 (Oak door): goes to Ben".
    pub fn in_words(&self) -> String {
        let product = if self.product.is_empty() { String::new() } else { format!(" ({})", self.product) };
        format!("{}{product}: {}", self.title, self.fate)
    }
}

/// Also of an order that has gone into the history. Empty if it has been deleted.
fn product_of(problem: &Problem, order: &str) -> String {
    if let Some(order) = problem.find_order(order) {
        return problem.orders[order].product.clone();
    }
    let history = problem.plant.table(TableId::OrderHistory);
    let row = (0..history.len()).rfind(|&row| same(history.cell(row, col::order_history::ORDER), order));
    row.map_or("", |row| part_of_route(history.cell(row, col::order_history::PRODUCT), order)).to_owned()
}

/// "40 min later" within a day, and else "was Fri 5 Mar 14:00": hours that span a night tell nobody anything.
fn earlier_or_later(clock: &Clock, was: Seconds, is: Seconds) -> String {
    if clock.is_dated() && clock.local(was).date() != clock.local(is).date() {
        format!("was {}", clock.show(was))
    } else {
        format!("{} {}", duration((is - was).abs()), if is > was { "later" } else { "earlier" })
    }
}

impl News {
    pub fn in_words(&self) -> String {
        match self {
            Self::None => String::new(),
            Self::Moved(how) | Self::Changed(how) => how.clone(),
        }
    }
}

/// Whose lists a step is on. A machine that only runs on alone needs none.
fn listed_for(record: &Record) -> Vec<Held<'_>> {
    let mut holds = record.holds();
    let has_people = holds.iter().any(|held| held.kind == ResourceKind::Worker);
    let needs_tending = record.times.leaves > record.times.start;
    holds.retain(|held| held.kind == ResourceKind::Worker || (!has_people && needs_tending));
    holds
}

/// A slip for each list whose work, turns or times differ from what the published schedule still `owes`.
pub(crate) fn slips(problem: &Problem, schedule: &Schedule, owes: &[Record]) -> Vec<Slip> {
    let names = problem.workers().chain(problem.machines()).map(|id| problem.resources[id].name.clone());
    let mut slips: Vec<Slip> = names.map(|name| Slip { name, work: Vec::new(), dropped: Vec::new() }).collect();
    let promise = Promise::new(problem, owes);
    let is_handed_out = |op: OpId| promise.weight(op, schedule.placements[op].times.start) > 0;
    let mut before: Vec<Option<&Record>> = vec![None; problem.ops.len()];
    for record in owes {
        let op = problem.op_of(record);
        if let Some(op) = op {
            before[op] = Some(record);
        }
        if !op.map_or(promise.reaches(record.times.start), is_handed_out) {
            continue;
        }
        // A stint that is over is nothing to take off a list.
        for held in listed_for(record).into_iter().filter(|held| record.stints.is_empty() || held.until > 0) {
            let Some(fate) = fate(problem, schedule, record, held.name, op) else { continue };
            let name = problem.find_resource(Some(held.name)).and_then(|id| problem.name_of(id)).unwrap_or(held.name);
            let title = op.map_or_else(|| record.title(), |op| problem.title(op));
            let dropped = Dropped {
                title,
                product: product_of(problem, &record.order),
                fate,
                from: held.from,
                until: held.until,
            };
            let slip = slip_of(&mut slips, name);
            match slip.dropped.last_mut().filter(|last| last.title == dropped.title) {
                Some(earlier_stint) => earlier_stint.until = dropped.until,
                None => slip.dropped.push(dropped),
            }
        }
    }

    let difference = schedule.difference(problem, &promise);
    let (changed, moved): (FxHashSet<OpId>, FxHashSet<OpId>) =
        (difference.changed.into_iter().collect(), difference.moved.into_iter().collect());
    for &op in schedule.sequence.iter().filter(|&&op| !problem.labels[op].is_finished && is_handed_out(op)) {
        let placed = &schedule.placements[op];
        for own in listed_for(&problem.record(op, placed)) {
            let Held { name, from, until, .. } = own;
            if until <= 0 && from < 0 {
                continue;
            }
            let news = match before[op] {
                None => News::Changed("New".to_owned()),
                Some(was) if changed.contains(&op) || runs_elsewhere(problem, op, was, placed) => {
                    News::Changed(change(problem, was, name, placed))
                }
                Some(_) if !moved.contains(&op) => News::None,
                Some(was) => how_it_moved(problem, op, was, placed, &own),
            };
            let booking = Booking { resource: problem.find_resource(Some(name)).unwrap_or_default(), from, until };
            slip_of(&mut slips, name).work.push(Task {
                op,
                booking,
                news,
                was: before[op].map(|was| their_start(was, name)),
            });
        }
    }
    for slip in &mut slips {
        slip.work.sort_by_key(|task| task.booking.from);
    }
    slips.retain(|slip| !slip.dropped.is_empty() || slip.work.iter().any(|task| task.news != News::None));
    slips
}

/// When somebody's own part in a step was to begin.
fn their_start(was: &Record, name: &str) -> Seconds {
    was.holds().into_iter().find(|held| same(held.name, name)).map_or(was.times.start, |held| held.from)
}

/// Work under way that goes on at another machine than the one on the lists.
fn runs_elsewhere(problem: &Problem, op: OpId, was: &Record, placed: &Placement) -> bool {
    !problem.ops[op].is_open() && problem.find_resource(was.machine.as_deref()) != Some(placed.pair.machine)
}

/// Of a job that changes hands, only a worker's `own` stint concerns them.
fn how_it_moved(problem: &Problem, op: OpId, was: &Record, placed: &Placement, own: &Held) -> News {
    let (mut old, mut new) = ((was.times.start, was.times.end), (placed.times.start, placed.times.end));
    if !was.stints.is_empty() || !placed.crew.stints.is_empty() || placed.crew.setup.is_some() {
        let theirs = was.holds().into_iter().filter(|held| same(held.name, own.name));
        if let Some(nearest) = theirs.min_by_key(|held| (held.from - own.from).abs()) {
            (old, new) = ((nearest.from, nearest.until), (own.from, own.until));
        }
    }
    let ((old_start, old_end), (start, end)) = (old, new);
    let is_still_to_start = problem.ops[op].is_open() || start > placed.times.start;
    if is_still_to_start && (old_start - start).abs() >= LEAST_MOVE {
        News::Moved(format!("Start: {}", earlier_or_later(&problem.clock, old_start, start)))
    } else if (old_end - end).abs() >= LEAST_MOVE {
        News::Moved(format!("End: {}", earlier_or_later(&problem.clock, old_end, end)))
    } else {
        News::None
    }
}

/// What became of a step, if it has left the list of `name`.
fn fate(problem: &Problem, schedule: &Schedule, was: &Record, name: &str, op: Option<OpId>) -> Option<String> {
    let Some(op) = op else {
        let held = problem.held.iter().find(|order| order.name == was.order);
        return (was.times.leaves > 0)
            .then(|| held.map_or_else(|| "no longer to be done".to_owned(), HeldOrder::standing));
    };
    let placed = &schedule.placements[op];
    let runs_alone = !problem.ops[op].is_open() && placed.times.leaves == placed.times.start;
    if runs_alone || problem.find_resource(Some(name)).is_some_and(|own| placed.holds(own)) {
        return None;
    }
    Some(match (problem.name_of(placed.pair.worker), problem.name_of(placed.pair.machine)) {
        _ if was.setup.as_ref().is_some_and(|setup| setup.setter == name) => match placed.crew.setup {
            Some(setup) => format!("is set up by {}", problem.resources[setup.setter].name),
            None if problem.labels[op].is_begun => return None,
            None => "needs no setter now".to_owned(),
        },
        (Some(_), _) if was.worker.as_deref() != Some(name) => {
            format!("is done without you, by {}", people(problem, placed))
        }
        (Some(worker), _) => format!("goes to {worker}"),
        (None, Some(machine)) if was.worker.is_none() => format!("goes to {machine}"),
        (None, _) => "now needs nobody".to_owned(),
    })
}

/// What is different for `name`.
fn change(problem: &Problem, was: &Record, name: &str, placed: &Placement) -> String {
    let own = problem.find_resource(Some(name));
    let had_it = was.holds().iter().any(|held| problem.find_resource(Some(held.name)) == own);
    let people_of = |placed: &Placement| people(problem, placed);
    let was_set_up_by = |setter| was.setup.as_ref().is_none_or(|old| problem.name_of(setter) == Some(&old.setter));
    let is_its_worker = own == Some(placed.pair.worker) || !placed.pair.worker.is_some();
    if is_its_worker && problem.find_resource(was.worker.as_deref()) != Some(placed.pair.worker) {
        format!("New for you, from {}", was.worker.as_deref().unwrap_or("nobody"))
    } else if !had_it && !is_its_worker {
        "New for you".to_owned()
    } else if let Some(setup) = placed.crew.setup.filter(|setup| is_its_worker && !was_set_up_by(setup.setter)) {
        format!("Set up by {} now", problem.resources[setup.setter].name)
    } else if problem
        .placement_of(was)
        .is_some_and(|old| old.pair.machine == placed.pair.machine && people_of(&old) != people_of(placed))
    {
        "With other people".to_owned()
    } else if problem.find_resource(was.machine.as_deref()) != Some(placed.pair.machine) {
        format!("Other machine, was {}", was.machine.as_deref().unwrap_or("none"))
    } else if placed.times.start == was.times.start {
        if problem.resources[placed.pair.machine].capacity.is_some() { "Another load" } else { "New sequence" }
            .to_owned()
    } else {
        format!("New sequence, {}", earlier_or_later(&problem.clock, was.times.start, placed.times.start))
    }
}

fn slip_of<'a>(slips: &'a mut Vec<Slip>, name: &str) -> &'a mut Slip {
    let index = slips.iter().position(|slip| slip.name == name).unwrap_or(slips.len());
    if index == slips.len() {
        slips.push(Slip { name: name.to_owned(), work: Vec::new(), dropped: Vec::new() });
    }
    &mut slips[index]
}
