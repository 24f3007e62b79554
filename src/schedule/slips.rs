//! What a replan changes for each worker.

use super::Schedule;

use crate::plant::clock::{Seconds, duration};
use crate::plant::record::Record;
use crate::problem::{OpId, Placement, Problem, ResourceId, ResourceKind};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Slip {
    pub worker: String,
    /// Their work from now on.
    pub work: Vec<Task>,
    /// Work that is no longer theirs.
    pub dropped: Vec<Dropped>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub op: OpId,
    /// When the worker is free again.
    pub until: Seconds,
    pub news: News,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum News {
    None,
    /// Only its start differs, by this much.
    Shifted(Seconds),
    Changed(String),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Dropped {
    pub title: String,
    /// What became of it.
    pub fate: String,
}

impl News {
    pub fn in_words(&self) -> String {
        match self {
            Self::None => String::new(),
            Self::Shifted(by) => format!("{} {}", duration(by.abs()), if *by > 0 { "later" } else { "earlier" }),
            Self::Changed(how) => how.clone(),
        }
    }
}

impl Slip {
    fn empty(worker: &str) -> Self {
        Self { worker: worker.to_owned(), work: Vec::new(), dropped: Vec::new() }
    }
}

/// A slip for each worker whose work, turns or times differ from the `published` schedule.
pub(crate) fn slips(problem: &Problem, schedule: &Schedule, published: &[Record]) -> Vec<Slip> {
    let mut slips: Vec<Slip> = problem.workers().map(|id| Slip::empty(&problem.resources[id].name)).collect();
    let mut before: Vec<Option<&Record>> = vec![None; problem.ops.len()];
    for record in published {
        let op = problem.find_op(&record.order, record.step);
        if let Some(op) = op {
            before[op] = Some(record);
        }
        for (worker, kind) in record.holds() {
            if kind == ResourceKind::Machine || kind.held_until(&record.times) <= problem.now {
                continue;
            }
            let id = problem.find_resource(Some(worker));
            let fate = match op.map(|op| schedule.placements[op].pair) {
                Some(pair) if id.is_some_and(|id| pair.hold_on(id).is_some()) => continue,
                Some(pair) => match problem.name_of(pair.worker) {
                    Some(name) => format!("now done by {name}"),
                    None => "now needs nobody".to_owned(),
                },
                None => "cancelled".to_owned(),
            };
            let name = id.and_then(|id| problem.name_of(id)).unwrap_or(worker);
            let title = format!("{} step {}", record.order, record.step);
            slip_of(&mut slips, name).dropped.push(Dropped { title, fate });
        }
    }

    let changed = schedule.changed(problem);
    for &op in &schedule.sequence {
        let placed = schedule.placements[op];
        for hold in placed.pair.holds() {
            let (resource, until) = (&problem.resources[hold.resource], hold.until(&placed.times));
            let is_to_come = until > problem.now || placed.times.start >= problem.now;
            if is_to_come && !resource.is_machine() {
                let news = news(problem, hold.resource, before[op], placed, changed.contains(&op));
                slip_of(&mut slips, &resource.name).work.push(Task { op, until, news });
            }
        }
    }
    slips.retain(|slip| !slip.dropped.is_empty() || slip.work.iter().any(|task| task.news != News::None));
    slips
}

fn news(problem: &Problem, worker: ResourceId, was: Option<&Record>, placed: Placement, is_changed: bool) -> News {
    let Some(was) = was else { return News::Changed("New".to_owned()) };
    if !was.holds().any(|(name, _)| problem.find_resource(Some(name)) == Some(worker)) {
        News::Changed(format!("New for you, from {}", was.worker.as_deref().unwrap_or("nobody")))
    } else if problem.find_resource(was.machine.as_deref()) != Some(placed.pair.machine) {
        News::Changed(format!("Other machine, was {}", was.machine.as_deref().unwrap_or("none")))
    } else if is_changed {
        News::Changed("Moved up".to_owned())
    } else if placed.times.start != was.times.start {
        News::Shifted(placed.times.start - was.times.start)
    } else {
        News::None
    }
}

fn slip_of<'a>(slips: &'a mut Vec<Slip>, worker: &str) -> &'a mut Slip {
    let index = slips.iter().position(|slip| slip.worker == worker).unwrap_or(slips.len());
    if index == slips.len() {
        slips.push(Slip::empty(worker));
    }
    &mut slips[index]
}
