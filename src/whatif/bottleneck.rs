//! Names what holds a schedule back.

use crate::plant::clock::duration;
use crate::plant::names::in_words;
use crate::problem::Objective::Makespan;
use crate::problem::Problem;
use crate::schedule::Schedule;
use crate::schedule::explain::{Cause, critical_path, reasons};

/// As a share of the busiest resource on the path.
const FAR_LESS_BUSY: f64 = 0.75;
/// If the lower bound comes to this much of the finish, what sets the bound is the bottleneck.
const TIGHT_PERCENT: i64 = 95;

/// What sets the finish, in a sentence: the resources that the critical path waits for longest. One that is far
/// less busy than another on the path is left out, because a small change of plan would take it off the path.
pub(super) fn bottleneck(problem: &Problem, schedule: &Schedule) -> String {
    let reasons = reasons(problem, schedule);
    let (path, mut held) = (critical_path(schedule, &reasons), vec![0; problem.resources.len()]);
    for &op in &path {
        if let Cause::Busy(resource, other) = reasons[op].cause {
            let (this, other) = (&schedule.placements[op], &schedule.placements[other]);
            held[resource] += other.times.load;
            // The explanation names the machine if the two share both.
            for shared in this.bookings().filter(|own| own.from == this.times.start).map(|own| own.resource) {
                if problem.resources[shared].is_worker() && shared != resource && other.holds(shared) {
                    held[shared] += other.times.load;
                }
            }
        }
    }
    let utilisation = schedule.utilisation(problem);
    let busiest = problem.resource_ids().filter(|&id| held[id] > 0).map(|id| utilisation[id]).fold(0.0, f64::max);
    for id in problem.resource_ids() {
        if utilisation[id] < FAR_LESS_BUSY * busiest {
            held[id] = 0;
        }
    }
    let most = held.iter().copied().max().unwrap_or(0);
    let bounds = problem.bounds();
    let is_tight = 100 * bounds.score[Makespan] >= TIGHT_PERCENT * schedule.makespan();
    let culprits = if is_tight {
        bounds.bottleneck.clone()
    } else {
        problem.resource_ids().filter(|&id| most > 0 && 2 * held[id] > most).collect()
    };
    let mut names: Vec<&str> = culprits.iter().filter_map(|&id| problem.name_of(id)).collect();
    // The units of a tool share its name.
    names.dedup();
    match (culprits.first(), path.last()) {
        (Some(_), _) => {
            let busy = 100.0 * culprits.iter().map(|&id| utilisation[id]).sum::<f64>() / culprits.len() as f64;
            let mut kinds: Vec<&str> = culprits.iter().map(|&id| problem.resources[id].kind.entity().word()).collect();
            kinds.dedup();
            let kind = format!("{} time", in_words(&kinds));
            format!("The bottleneck is {kind}: {}, busy {busy:.0}% of the hours available.", in_words(&names))
        }
        (None, Some(&last)) => {
            format!(
                "The bottleneck is the route of {}: its steps and waits, one after another, end after {}.",
                problem.order_of(last).name,
                duration(schedule.makespan())
            )
        }
        (None, None) => String::new(),
    }
}
