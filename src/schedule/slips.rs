//! What a replan changes for each worker.

use super::Schedule;
use crate::plant::clock::duration;
use crate::plant::record::Record;
use crate::problem::{OpId, Problem, ResourceId};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Slip {
    pub worker: String,
    /// Their work from now on, each with what is new about it, or an empty text.
    pub work: Vec<(OpId, String)>,
    /// Work that is no longer theirs, and what became of it.
    pub dropped: Vec<(String, String)>,
}

/// A slip for each worker whose work, turns or times differ from the `published` schedule.
pub(crate) fn slips(problem: &Problem, schedule: &Schedule, published: &[Record]) -> Vec<Slip> {
    let mut before: Vec<Option<&Record>> = vec![None; problem.ops.len()];
    let mut slips: Vec<Slip> = problem
        .workers()
        .map(|id| Slip { worker: problem.resources[id].name.clone(), work: Vec::new(), dropped: Vec::new() })
        .collect();
    let changed = schedule.changed(problem);
    let id_of = |name: &Option<crate::plant::Text>| problem.find_resource(name.as_deref());
    for record in published {
        let op = problem.find_op(&record.order, record.step);
        if let Some(op) = op {
            before[op] = Some(record);
        }
        let Some(worker) = record.worker.as_ref().filter(|_| record.times.leaves > problem.now) else { continue };
        let fate = match op.map(|op| schedule.placements[op].pair.worker) {
            Some(new) if Some(new) == id_of(&record.worker) => continue,
            Some(new) => {
                problem.name_of(new).map_or("now needs nobody".to_owned(), |name| format!("now done by {name}"))
            }
            None => "cancelled".to_owned(),
        };
        let name = id_of(&record.worker).and_then(|id| problem.name_of(id)).unwrap_or(worker);
        slip_of(&mut slips, name).dropped.push((format!("{} step {}", record.order, record.step), fate));
    }
    for &op in &schedule.sequence {
        let placed = schedule.placements[op];
        let Some(worker) = problem
            .name_of(placed.pair.worker)
            .filter(|_| placed.times.leaves > problem.now || placed.times.start >= problem.now)
        else {
            continue;
        };
        let differs = |name, now: ResourceId| id_of(name) != Some(now);
        let news = match before[op] {
            None => "New".to_owned(),
            Some(was) if differs(&was.worker, placed.pair.worker) => {
                format!("New for you, from {}", was.worker.as_deref().unwrap_or("nobody"))
            }
            Some(was) if differs(&was.machine, placed.pair.machine) => {
                format!("Other machine, was {}", was.machine.as_deref().unwrap_or("none"))
            }
            Some(_) if changed.contains(&op) => "Moved up".to_owned(),
            Some(was) => match placed.times.start - was.times.start {
                0 => String::new(),
                shift => format!("{} {}", duration(shift.abs()), if shift > 0 { "later" } else { "earlier" }),
            },
        };
        slip_of(&mut slips, worker).work.push((op, news));
    }
    slips.retain(|slip| !slip.dropped.is_empty() || slip.work.iter().any(|(_, news)| !news.is_empty()));
    slips
}

fn slip_of<'a>(slips: &'a mut Vec<Slip>, worker: &str) -> &'a mut Slip {
    let index = slips.iter().position(|slip| slip.worker == worker).unwrap_or(slips.len());
    if index == slips.len() {
        slips.push(Slip { worker: worker.to_owned(), work: Vec::new(), dropped: Vec::new() });
    }
    &mut slips[index]
}
