//! Lots that are alike in all but their number are interchangeable, and people expect lot 1 to begin before lot 2.

use super::plan::Plan;
use crate::problem::{OpId, Order, Problem};
use crate::schedule::Schedule;

/// The same plan with such lots in the order in which `schedule` begins them, or `None` if they already are.
pub(super) fn in_order_of_start(problem: &Problem, plan: &Plan, schedule: &Schedule) -> Option<Plan> {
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
    if new_ids.is_sorted() {
        return None;
    }
    let mut renumbered = plan.clone();
    renumbered.order = plan.order.iter().map(|&op| new_ids[op]).collect();
    for (old, &new) in new_ids.iter().enumerate() {
        renumbered.modes[new] = plan.modes[old];
        renumbered.set_team(new, plan.teams.get(old).copied().unwrap_or_default());
    }
    Some(renumbered)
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
