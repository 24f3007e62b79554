//! Lots that are alike in all but their number are interchangeable, and people expect lot 1 to begin before lot 2.

use super::plan::Plan;
use super::timer::{Failure, Timer};
use crate::plant::clock::Seconds;
use crate::problem::{OpId, Order, Problem};
use crate::schedule::Schedule;

/// The schedule of a plan, with such lots numbered as they begin. `not_before` is by operation, or empty.
pub(super) fn schedule(timer: &mut Timer, plan: &Plan, not_before: &[Seconds]) -> Result<Schedule, Failure> {
    let schedule = timer.schedule(plan, |op| not_before.get(op.index()).copied().unwrap_or(0))?;
    let Some(new_ids) = in_order_of_start(timer.problem, &schedule) else { return Ok(schedule) };
    let (mut renumbered, mut holds) = (plan.clone(), vec![0; new_ids.len()]);
    for (old, &new) in new_ids.iter().enumerate() {
        renumbered.modes[new] = plan.modes[old];
        renumbered.set_team(new, plan.teams.get(old).copied().unwrap_or_default());
        holds[new] = not_before.get(old).copied().unwrap_or(0);
    }
    renumbered.order = plan.order.iter().map(|&op| new_ids[op]).collect();
    if timer.score_held(&renumbered, |op| holds[op]) == schedule.score {
        timer.schedule(&renumbered, |op| holds[op])
    } else {
        Ok(schedule)
    }
}

/// By operation, which it becomes once such lots are in the order in which `schedule` begins them. `None` if they are.
fn in_order_of_start(problem: &Problem, schedule: &Schedule) -> Option<Vec<OpId>> {
    // The shop already knows published lots by their numbers.
    if problem.published.is_some() {
        return None;
    }
    let mut new_ids: Vec<OpId> = (0..problem.ops.len()).map(OpId::new).collect();
    for order in problem.orders.iter().filter(|order| order.lots.count() > 1) {
        let by_number = interchangeable_lots(problem, order);
        let mut by_start = by_number.clone();
        by_start.sort_by_key(|lot| lot.iter().map(|&op| schedule.placements[op].times.start).min());
        for (&old, &new) in by_start.iter().flatten().zip(by_number.iter().flatten()) {
            new_ids[old] = new;
        }
    }
    (!new_ids.is_sorted()).then_some(new_ids)
}

/// The operations of the first lot that nothing has touched, and of each lot that is just like it.
fn interchangeable_lots(problem: &Problem, order: &Order) -> Vec<Vec<OpId>> {
    let is_untouched = |&op: &OpId| {
        problem.ops[op].is_open() && problem.ops[op].pinned_start.is_none() && !problem.labels[op].is_begun
    };
    let are_twins = |(&one, &other): (&OpId, &OpId)| {
        let traits = |op: OpId| {
            (problem.labels[op].step, problem.labels[op].pieces, problem.ops[op].release, &problem.ops[op].modes)
        };
        traits(one) == traits(other)
    };
    let ops: Vec<OpId> = order.ops.clone().map(OpId::new).collect();
    let mut lots: Vec<Vec<OpId>> = Vec::new();
    for lot in ops.chunk_by(|&one, &other| problem.labels[one].lot == problem.labels[other].lot) {
        let is_like_first = |first: &Vec<OpId>| first.len() == lot.len() && first.iter().zip(lot).all(are_twins);
        if lot.iter().all(is_untouched) && lots.first().is_none_or(is_like_first) {
            lots.push(lot.to_vec());
        }
    }
    lots
}
