//! Brings a job's listed steps into the route that it has in the plant.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::floor::Floor;
use super::loads::Said;
use super::memory::{ListedStep, brief, recalled};
use super::reports::{Claim, Stage};
use super::{ClosedStep, Facts, Job, JobStep, Numbering};
use crate::plant::Text;
use crate::plant::history::Ending;
use crate::plant::names::{join, same, split};
use crate::plant::schema::{TableId, col};

pub(super) type Row = Vec<Text>;

/// Past this many pairs of an old and a new step, steps without numbers are not matched.
const MOST_PAIRS: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Route {
    /// By rising step, without their product.
    pub rows: Vec<Row>,
    /// For the memory.
    pub listed: Vec<ListedStep>,
    /// What the list says of each step's progress, by its new number.
    pub claims: Vec<(u32, Claim, Facts)>,
    /// The rows of the steps that are taken off.
    pub done: Vec<Row>,
    /// The steps that got another number, or that are gone.
    pub moved: Vec<(u32, Option<u32>)>,
    pub assignments: Vec<Assignment>,
    /// What changed, in words.
    pub changes: Vec<String>,
}

/// The list names another worker for a step than it did. Either name may be empty.
pub(super) struct Assignment {
    pub step: u32,
    pub was: Text,
    pub is: Text,
}

/// The step number in a row of the routes table.
pub(super) fn number_of(row: &[Text]) -> Option<u32> {
    row[col::routes::STEP].parse().ok()
}

/// Sets a cell, and says so if that changes it. `listed` is what the last list had there, if that is known.
pub(super) fn change_cell(
    table: TableId,
    row: &mut Row,
    column: usize,
    text: &str,
    listed: Option<&Text>,
) -> Option<String> {
    let was = std::mem::replace(&mut row[column], text.into());
    let shown = |text: &str| if text.is_empty() { "blank".to_owned() } else { text.to_owned() };
    let whose = if listed.is_some_and(|listed| *listed != brief(&was)) { " (your own)" } else { "" };
    (was != text).then(|| format!("{} {}{whose} → {}", table.columns()[column].name, shown(&was), shown(text)))
}

/// `rows` is the job's route so far, `known` what the last list said of its steps, and `stage` asks the progress
/// table. A step that the planner added or deleted stays so, as does a cell that the list has not changed.
pub(super) fn merge(
    floor: &mut Floor,
    job: &Job,
    rows: &[Row],
    known: Option<&[ListedStep]>,
    has_nameless_rows: bool,
    stage: impl Fn(u32) -> Stage,
) -> Route {
    let from_rows: Vec<_> = rows
        .iter()
        .filter_map(|row| Some(ListedStep { number: number_of(row)?, values: vec![row[col::routes::PROCESS].clone()] }))
        .collect();
    let known = known.unwrap_or(&from_rows);
    let is_numbered = job.numbering == Numbering::OfTheList;
    let partners = if is_numbered { by_number(known, &job.steps) } else { by_order(known, &job.steps) };
    let numbers: Vec<u32> = if is_numbered || (job.numbering == Numbering::Derived && known.is_empty()) {
        job.steps.iter().map(|step| step.number).collect()
    } else {
        number_steps(known, &from_rows, &partners)
    };

    let was_listed: FxHashSet<u32> = known.iter().map(|step| step.number).collect();
    let mut route = Route::default();
    let mut unclaimed: FxHashMap<u32, &Row> = rows.iter().filter_map(|row| Some((number_of(row)?, row))).collect();
    for ((step, partner), number) in job.steps.iter().zip(&partners).zip(numbers.iter().copied()) {
        let listed = step.listed();
        // The list may now have a step that the planner had added by hand.
        let (old_number, was): (u32, &[Text]) = match *partner {
            Some(index) => (known[index].number, &known[index].values),
            None => (number, &[]),
        };
        // Other work under a finished step's number is still to do.
        let is_other_work = |row: &&Row| match partner {
            Some(_) => !same(recalled(was, JobStep::PROCESS), &step.process),
            None => !same(&row[col::routes::PROCESS], &step.process),
        };
        let is_spent = stage(old_number) == Stage::Finished && unclaimed.get(&old_number).is_some_and(is_other_work);
        let (partner, was) = if is_spent { (None, &[][..]) } else { (*partner, was) };
        let may_claim = !is_spent && (partner.is_some() || !was_listed.contains(&number));
        let old_row = if may_claim { unclaimed.remove(&old_number) } else { None };
        if old_row.is_some() || partner.is_none() {
            let mut row = old_row.cloned().unwrap_or_else(|| vec![Text::default(); TableId::Routes.columns().len()]);
            row[col::routes::STEP] = number.to_string().into();
            let changes =
                route.fill(floor, &mut row, step, Said { values: &listed, quantity: &job.quantity }, was, number);
            match old_row {
                None => route.changes.push(format!("new step {number}, {}", row[col::routes::PROCESS])),
                Some(_) => route.changes.extend(changes.iter().map(|change| format!("step {number}: {change}"))),
            }
            if old_number != number {
                route.changes.push(format!("step {old_number} is now {number}"));
                route.moved.push((old_number, Some(number)));
            }
            route.rows.push(row);
            let claim = match &step.done {
                Some(done) => {
                    Claim::Counted { done: done.clone(), is_news: done.amount != recalled(was, JobStep::DONE) }
                }
                None => Claim::Open,
            };
            route.claims.push((number, claim, step.facts));
        }
        route.listed.push(ListedStep { number, values: listed });
    }
    let mut in_use: FxHashSet<u32> = route.listed.iter().map(|step| step.number).collect();
    let first_open = partners.first().copied().flatten().map(|index| known[index].number);
    let mut endings = job.closed.clone();
    let mut previous = 0;
    for row in rows {
        let Some(number) = number_of(row) else {
            route.rows.push(row.clone());
            continue;
        };
        if !unclaimed.contains_key(&number) {
            previous = route.moved.iter().find(|(old, _)| *old == number).and_then(|(_, new)| *new).unwrap_or(number);
            continue;
        }
        let last = known.iter().find(|step| step.number == number);
        let said = last.and_then(|last| take_ending(&mut endings, last, is_numbered));
        let is_in_doubt = has_nameless_rows && said.is_none() && !in_use.contains(&number);
        let is_finished = match (said, stage(number)) {
            (_, Stage::Finished) => true,
            _ if last.is_none() || is_in_doubt => false,
            (Some(Ending::Finished), _) | (Some(Ending::Cancelled) | None, Stage::Begun) => true,
            (Some(_), _) => false,
            // Work drops off a list from the front. A step that goes from further on was struck from the route.
            (None, _) => Some(number) < first_open,
        };
        // A finished step stays, since what follows may still have to wait for it.
        let place = if !in_use.contains(&number) {
            Some(number).filter(|_| is_finished || is_in_doubt || last.is_none())
        } else if is_finished {
            let is_free = |free: &u32| !in_use.contains(free) && !unclaimed.contains_key(free);
            (previous.saturating_add(1)..number).find(is_free)
        } else {
            None
        };
        let Some(place) = place else {
            route.done.push(row.clone());
            route.changes.push(format!("step {number}, {}, is no longer open", row[col::routes::PROCESS]));
            route.moved.push((number, None));
            continue;
        };
        let mut row = row.clone();
        if place != number {
            row[col::routes::STEP] = place.to_string().into();
            route.changes.push(format!("step {number} is now {place}"));
            route.moved.push((number, Some(place)));
        }
        match last {
            Some(_) if is_finished => {
                route.claims.push((place, Claim::Finished { is_said: said.is_some() }, Facts::default()))
            }
            Some(last) => route.listed.push(last.clone()),
            None => {}
        }
        route.rows.push(row);
        in_use.insert(place);
        previous = place;
    }
    route.listed.sort_by_key(|step| step.number);
    route.rows.sort_by_key(|row| number_of(row));
    route.mend_links();
    let is_rearranged = |(step, partner): (&JobStep, &Option<usize>)| {
        partner.is_none_or(|old| step.is_beside_previous == recalled(&known[old].values, JobStep::BESIDE).is_empty())
    };
    if job.numbering == Numbering::Derived && job.steps.iter().zip(&partners).any(is_rearranged) {
        route.link_side_by_side(&job.steps, &numbers);
    }
    route
}

/// What a status says of a step of the last list. Each closed row speaks for one step only.
fn take_ending(closed: &mut Vec<ClosedStep>, last: &ListedStep, is_numbered: bool) -> Option<Ending> {
    let index = closed.iter().position(|step| match step.number {
        Some(number) if is_numbered => number == last.number,
        _ => same(&step.process, recalled(&last.values, JobStep::PROCESS)),
    })?;
    Some(closed.remove(index).ending)
}

impl Route {
    /// Writes into a row whatever the list has `said` that differs from the last one's values, `was`. Returns the
    /// changes in words.
    fn fill(
        &mut self,
        floor: &mut Floor,
        row: &mut Row,
        step: &JobStep,
        said: Said,
        was: &[Text],
        number: u32,
    ) -> Vec<String> {
        use col::routes::*;
        let is_a_new_row = row[PROCESS].is_empty();
        let mut changes = Vec::new();
        // Most of these are empty, and `!=` on empty texts showed up in the profile of a long list.
        let is_new = |index: usize| recalled(said.values, index).bytes().ne(recalled(was, index).bytes());
        let mut set = |row: &mut Row, column: usize, text: &str, listed: Option<&Text>| {
            if is_a_new_row {
                row[column] = text.into();
            } else {
                changes.extend(change_cell(TableId::Routes, row, column, text, listed));
            }
        };
        let is_placed_anew = is_new(JobStep::PROCESS) || is_new(JobStep::SITE);
        let took = if is_placed_anew && !is_a_new_row { floor.capacity(row) } else { None };
        if is_placed_anew {
            let placed = floor.place(step);
            set(row, PROCESS, &placed.process, None);
            set(row, MACHINES, &placed.machines, None);
        }
        // A factor on the process's time must not scale the list's own time too.
        if row[MINUTES].is_empty() {
            set(row, FACTOR, "", None);
        }
        for (index, column, text) in [
            (JobStep::SETUP, SETUP, &step.setup),
            (JobStep::NOTE, NOTE, &step.note),
            (JobStep::WAIT, WAIT, &step.wait),
            (JobStep::TRANSFER, TRANSFER, &step.rules.transfer),
            (JobStep::HELPERS, HELPERS, &step.rules.helpers),
            (JobStep::HANDOVER, HANDOVER, &step.rules.handover),
            (JobStep::ATTENTION, ATTENTION, &step.rules.attention),
            (JobStep::DAYS_AWAY, DAYS_AWAY, &step.away.days),
            (JobStep::WORKING_DAYS, WORKING_DAYS, &step.away.working_days),
            (JobStep::VENDOR, VENDOR, &step.away.vendor),
        ] {
            if is_new(index) {
                set(row, column, text, was.get(index));
            }
        }
        let capacity = floor.capacity(row);
        let is_loaded_anew = is_new(JobStep::LOAD_SIZE) || (is_placed_anew && capacity != took);
        if is_new(JobStep::MINUTES) || is_loaded_anew {
            let minutes = said.minutes(&step.minutes, capacity);
            set(row, MINUTES, &minutes, was.get(JobStep::MINUTES).filter(|_| minutes == step.minutes));
        }
        if capacity.or(took).is_some() && (is_new(JobStep::MINUTES) || is_loaded_anew) {
            row[PAUSE] = said.pause(row, capacity);
        }
        if is_loaded_anew {
            set(row, SPACE, &said.space(capacity), None);
            floor.expect_loads(row, step.load_size.filter(|_| capacity.is_none()));
        }
        if is_placed_anew || is_new(JobStep::FAMILIES) {
            let alike = floor.memory.alike_at(step.centre());
            let [old, new] = [Said { values: was, ..said }, said].map(|said| said.family(alike, &row[PROCESS]));
            if old != new || (is_placed_anew && !new.is_empty()) {
                set(row, FAMILY, &new, None);
            }
        }
        for (index, column, names) in [
            (JobStep::HELPERS_FROM, HELPERS_FROM, &step.rules.helpers_from),
            (JobStep::SETTERS, SETTERS, &step.rules.setters),
        ] {
            if is_new(index) {
                let people: Vec<Text> = names.iter().map(|name| floor.worker(name)).collect();
                set(row, column, &join(&people), None);
            }
        }
        if is_new(JobStep::TOOLS) {
            let tools: Vec<Text> = step.rules.tools.iter().map(|name| floor.tool(name)).collect();
            set(row, TOOLS, &join(&tools), None);
        }
        if is_new(JobStep::WORKERS) || (is_new(JobStep::PROCESS) && !step.workers.is_empty()) {
            let mut workers = Vec::new();
            for worker in &step.workers {
                workers.push(floor.qualify(worker, &row[PROCESS]));
            }
            let only = |names: &[Text]| if let [name] = names { name.clone() } else { Text::default() };
            let was = only(&split(recalled(was, JobStep::WORKERS)));
            self.assignments.push(Assignment { step: number, was, is: only(&workers) });
            changes.push(if workers.is_empty() {
                "no worker is named".to_owned()
            } else {
                format!("done by {}", join(&workers))
            });
        }
        changes
    }

    /// Makes steps that run side by side follow the same steps, and the next one wait for all of them.
    fn link_side_by_side(&mut self, steps: &[JobStep], numbers: &[u32]) {
        use col::routes::{AFTER, STEP};
        // What the stage in hand follows, and its own steps so far.
        let (mut follows, mut stage) = (None::<Text>, Vec::<Text>::new());
        for (step, &number) in steps.iter().zip(numbers) {
            let Some(at) = self.rows.iter().position(|row| number_of(row) == Some(number)) else { continue };
            match &follows {
                None if !self.rows[at][AFTER].is_empty() => follows = Some(self.rows[at][AFTER].clone()),
                None => follows = Some(at.checked_sub(1).map_or("none".into(), |above| self.rows[above][STEP].clone())),
                Some(same) if step.is_beside_previous => self.rows[at][AFTER] = same.clone(),
                Some(_) => {
                    let before = Text::from(join(&stage));
                    self.rows[at][AFTER] = if stage.len() > 1 { before.clone() } else { Text::default() };
                    follows = Some(before);
                    stage.clear();
                }
            }
            stage.push(self.rows[at][STEP].clone());
        }
    }

    /// Keeps the After cells in step with the numbers.
    fn mend_links(&mut self) {
        if self.moved.is_empty() {
            return;
        }
        for row in self.rows.iter_mut().filter(|row| !row[col::routes::AFTER].is_empty()) {
            let moved = |step: Text| match self.moved.iter().find(|(old, _)| old.to_string() == step) {
                Some((_, new)) => new.map(|new| new.to_string().into()),
                None => Some(step),
            };
            let after: Vec<Text> = split(&row[col::routes::AFTER]).into_iter().filter_map(moved).collect();
            row[col::routes::AFTER] = if after.is_empty() { "none".into() } else { join(after).into() };
        }
    }
}

/// For each step, the known one that it is: the one with its number, unless the list has been renumbered and its
/// process has moved to another.
fn by_number(known: &[ListedStep], steps: &[JobStep]) -> Vec<Option<usize>> {
    let mut free: BTreeMap<u32, usize> = known.iter().enumerate().map(|(index, step)| (step.number, index)).collect();
    let is_like = |old: usize, step: &JobStep| same(recalled(&known[old].values, JobStep::PROCESS), &step.process);
    let mut partners = vec![None; steps.len()];
    for (step, partner) in steps.iter().zip(&mut partners) {
        if free.get(&step.number).is_some_and(|&old| is_like(old, step)) {
            *partner = free.remove(&step.number);
        }
    }
    // A step has moved only if its old number is now another's, or if it has moved up into another's. Otherwise it
    // was finished, and this one is new.
    let was_used: FxHashSet<u32> = known.iter().map(|step| step.number).collect();
    let taken: FxHashSet<u32> = steps.iter().map(|step| step.number).collect();
    if known.len() * steps.len() <= MOST_PAIRS {
        for (step, partner) in steps.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
            let may_move = |from: u32| taken.contains(&from) || (from > step.number && was_used.contains(&step.number));
            let moved = free.iter().find(|&(&number, &old)| may_move(number) && is_like(old, step));
            if let Some((&number, _)) = moved {
                *partner = free.remove(&number);
            }
        }
    }
    for (step, partner) in steps.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
        *partner = free.remove(&step.number);
    }
    partners
}

/// The same without numbers: the longest common sequence of processes. Equal times settle a tie, and then the
/// later step does, because it is the earlier ones that get finished and drop off the list.
fn by_order(known: &[ListedStep], steps: &[JobStep]) -> Vec<Option<usize>> {
    const SAME_PROCESS: usize = 2;
    const SAME_PROCESS_AND_TIME: usize = 3;
    let likeness = |old: usize, new: usize| {
        let was = &known[old].values;
        let step = &steps[new];
        let same_time = recalled(was, JobStep::MINUTES) == step.minutes && recalled(was, JobStep::SETUP) == step.setup;
        if !same(recalled(was, JobStep::PROCESS), &step.process) {
            0
        } else if same_time {
            SAME_PROCESS_AND_TIME
        } else {
            SAME_PROCESS
        }
    };
    if known.len() == steps.len() && (0..steps.len()).all(|index| likeness(index, index) == SAME_PROCESS_AND_TIME) {
        return (0..steps.len()).map(Some).collect();
    }
    let mut partners = vec![None; steps.len()];
    if known.len() * steps.len() > MOST_PAIRS {
        return partners;
    }
    // best[old][new] is the best total likeness of the first `old` known steps and the first `new` listed ones.
    let mut best = vec![vec![0; steps.len() + 1]; known.len() + 1];
    for old in 0..known.len() {
        for new in 0..steps.len() {
            best[old + 1][new + 1] =
                (best[old][new] + likeness(old, new)).max(best[old][new + 1]).max(best[old + 1][new]);
        }
    }
    let mut old = known.len();
    let mut new = steps.len();
    while old > 0 && new > 0 {
        let alike = likeness(old - 1, new - 1);
        if alike > 0 && best[old][new] == best[old - 1][new - 1] + alike {
            old -= 1;
            new -= 1;
            partners[new] = Some(old);
        } else if best[old][new] == best[old - 1][new] {
            old -= 1;
        } else {
            new -= 1;
        }
    }
    partners
}

/// Known steps keep their numbers, and new ones get unused numbers between them. Where there is no room, the rest
/// move above every number in use, so that no number ever comes to mean another step.
fn number_steps(known: &[ListedStep], in_plant: &[ListedStep], partners: &[Option<usize>]) -> Vec<u32> {
    let used: FxHashSet<u32> = known.iter().chain(in_plant).map(|step| step.number).collect();
    let highest = used.iter().copied().max().unwrap_or(0);
    let mut numbers = Vec::new();
    let mut last = None::<u32>;
    for (index, partner) in partners.iter().enumerate() {
        let floor = last.unwrap_or(0);
        let number = match partner.map(|old| known[old].number) {
            Some(own) => Some(own).filter(|&own| Some(own) > last),
            None if floor >= highest => None,
            None => partners[index..].iter().flatten().next().and_then(|&next| {
                let ceiling = known[next].number;
                (floor + ceiling.saturating_sub(floor).div_ceil(2).max(1)..ceiling)
                    .find(|number| !used.contains(number))
            }),
        };
        let number = number.unwrap_or((floor.max(highest) / 10 * 10).saturating_add(10));
        numbers.push(number);
        last = Some(number);
    }
    numbers
}
