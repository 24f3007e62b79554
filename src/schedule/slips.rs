//! What a new schedule changes for each worker, and for each machine that is planned without one.

use super::Schedule;
use crate::plant::clock::{Clock, Seconds, duration};
use crate::plant::record::Record;
use crate::problem::{OpId, Placement, Problem, Promise};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Slip {
    /// The worker or the machine whose list it replaces.
    pub name: String,
    /// Their work from now on.
    pub work: Vec<Task>,
    /// Work that is no longer theirs.
    pub dropped: Vec<Dropped>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub op: OpId,
    /// When they are free again.
    pub until: Seconds,
    pub news: News,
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
    /// What became of it.
    pub fate: String,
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

/// Whose list a step is on. A machine that only runs on alone needs none.
fn listed_for(record: &Record) -> Option<&str> {
    let needs_tending = record.times.leaves > record.times.start;
    record.worker.as_deref().or(record.machine.as_deref().filter(|_| needs_tending))
}

/// A slip for each list whose work, turns or times differ from what the published schedule still `owes`.
pub(crate) fn slips(problem: &Problem, schedule: &Schedule, owes: &[Record]) -> Vec<Slip> {
    let names = problem.workers().chain(problem.machines()).map(|id| problem.resources[id].name.clone());
    let mut slips: Vec<Slip> = names.map(|name| Slip { name, work: Vec::new(), dropped: Vec::new() }).collect();
    let mut before: Vec<Option<&Record>> = vec![None; problem.ops.len()];
    for record in owes {
        let op = problem.find_op(&record.order, record.step);
        if let Some(op) = op {
            before[op] = Some(record);
        }
        if let Some(name) = listed_for(record)
            && let Some(fate) = fate(problem, schedule, record, op)
        {
            let name = problem.find_resource(Some(name)).and_then(|id| problem.name_of(id)).unwrap_or(name);
            let title = format!("{} step {}", record.order, record.step);
            slip_of(&mut slips, name).dropped.push(Dropped { title, fate });
        }
    }

    let difference = schedule.difference(problem, &Promise::new(problem, owes));
    for &op in schedule.sequence.iter().filter(|&&op| !problem.labels[op].is_finished) {
        let placed = schedule.placements[op];
        let record = problem.record(op, placed);
        let until = if placed.pair.worker.is_some() { placed.times.leaves } else { placed.times.end };
        let Some(name) = listed_for(&record).filter(|_| until > 0 || placed.times.start >= 0) else { continue };
        let news = match before[op] {
            None => News::Changed("New".to_owned()),
            Some(was) if difference.changed.contains(&op) => News::Changed(change(problem, was, placed)),
            Some(_) if !difference.moved.contains(&op) => News::None,
            Some(was) if problem.ops[op].is_open() && was.times.start != placed.times.start => {
                News::Moved(format!("Start: {}", earlier_or_later(&problem.clock, was.times.start, placed.times.start)))
            }
            Some(was) => {
                News::Moved(format!("End: {}", earlier_or_later(&problem.clock, was.times.end, placed.times.end)))
            }
        };
        slip_of(&mut slips, name).work.push(Task { op, until, news });
    }
    slips.retain(|slip| !slip.dropped.is_empty() || slip.work.iter().any(|task| task.news != News::None));
    slips
}

/// What became of a step, if it has left the list that it was on.
fn fate(problem: &Problem, schedule: &Schedule, was: &Record, op: Option<OpId>) -> Option<String> {
    let Some(op) = op else { return (was.times.leaves > 0).then(|| "no longer to be done".to_owned()) };
    let placed = schedule.placements[op];
    let own = problem.find_resource(listed_for(was));
    let runs_alone = !problem.ops[op].is_open() && placed.times.leaves == placed.times.start;
    if runs_alone || own.is_some_and(|own| placed.pair.hold_on(own).is_some()) {
        return None;
    }
    Some(match (problem.name_of(placed.pair.worker), problem.name_of(placed.pair.machine)) {
        (Some(worker), _) => format!("goes to {worker}"),
        (None, Some(machine)) if was.worker.is_none() => format!("goes to {machine}"),
        (None, _) => "now needs nobody".to_owned(),
    })
}

fn change(problem: &Problem, was: &Record, placed: Placement) -> String {
    if problem.find_resource(was.worker.as_deref()) != Some(placed.pair.worker) {
        format!("New for you, from {}", was.worker.as_deref().unwrap_or("nobody"))
    } else if problem.find_resource(was.machine.as_deref()) != Some(placed.pair.machine) {
        format!("Other machine, was {}", was.machine.as_deref().unwrap_or("none"))
    } else if placed.times.start == was.times.start {
        "New sequence".to_owned()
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
