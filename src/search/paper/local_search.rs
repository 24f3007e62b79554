//! The critical-path local search (section 4.5).

use super::{Decoder, Horse, judged};
use crate::problem::{OpId, Problem, ResourceId};
use crate::search::Goal;
use crate::search::budget::Budget;
use crate::search::plan::Plan;
use crate::search::timer::Timer;

/// Steps 2 to 4 for one member: the neighbour that dominates it, or else it and its incomparable neighbours.
pub(super) fn explore(horse: &Horse, goal: Goal, budget: &Budget, decoder: &mut Decoder) -> Vec<Horse> {
    let problem = decoder.timer.problem;
    let own = judged(decoder.timer.score(&horse.plan), goal);
    let blocks = critical_blocks(&decoder.timer, &horse.plan);
    let (mut incomparable, mut neighbour) = (vec![horse.clone()], Plan::default());
    for (count, (first, second)) in exchanges(&blocks).into_iter().enumerate() {
        if count % 16 == 15 && budget.is_interrupted() {
            break;
        }
        // Rule 4: two operations of one workpiece keep their order.
        if problem.ops[first].order == problem.ops[second].order {
            continue;
        }
        neighbour.copy_from(&horse.plan);
        exchange(problem, &mut neighbour, first, second);
        let score = judged(decoder.timer.score(&neighbour), goal);
        if score.dominates(&own) {
            decoder.timer.sort_by_start(&mut neighbour);
            return vec![decoder.adopt(neighbour)];
        } else if !own.covers(&score) {
            incomparable.push(decoder.adopt(neighbour.clone()));
        }
    }
    incomparable
}

/// One critical path of the plan that was last timed, cut into runs on one machine or on one worker.
pub(in crate::search) fn critical_blocks(timer: &Timer, plan: &Plan) -> Vec<Vec<OpId>> {
    let (problem, times) = (timer.problem, &timer.times);
    // For each operation, the one that held it longest, and the resource that they share.
    let mut holders: Vec<Option<(OpId, ResourceId)>> = vec![None; problem.ops.len()];
    let mut last: Vec<Option<(i64, OpId)>> = vec![None; problem.resources.len()];
    for &op in &plan.order {
        let mode = plan.mode(problem, op);
        let by_job =
            problem.ops[op].before.iter().map(|link| (link.allows(&times[link.from]), link.from, ResourceId::NONE));
        let by_resource = mode
            .pair
            .holds()
            .rev()
            .map(|hold| hold.resource)
            .filter_map(|r| last[r].map(|(free, other)| (free, other, r)));
        let latest =
            by_job.chain(by_resource).max_by_key(|held| held.0).filter(|held| held.0 >= problem.ops[op].release);
        holders[op] = latest.map(|(_, other, resource)| (other, resource));
        for hold in mode.pair.holds() {
            last[hold.resource] = Some((hold.until(&times[op]), op));
        }
    }
    let Some(mut op) = plan.order.iter().copied().max_by_key(|&op| times[op].end) else { return Vec::new() };
    let (mut blocks, mut block, mut shared) = (Vec::new(), vec![op], ResourceId::NONE);
    while let Some((before, resource)) = holders[op] {
        if !resource.is_some() {
            blocks.push(std::mem::take(&mut block));
        } else if shared.is_some() && shared != resource {
            // The operation ends a run on one resource and begins a run on the other.
            blocks.push(std::mem::replace(&mut block, vec![op]));
        }
        block.push(before);
        (op, shared) = (before, resource);
    }
    blocks.push(block);
    blocks.reverse();
    blocks.iter_mut().for_each(|block| block.reverse());
    blocks
}

/// Rules 1 to 3: the last two of the first block, the first two of the last, and both ends of the others.
pub(in crate::search) fn exchanges(blocks: &[Vec<OpId>]) -> Vec<(OpId, OpId)> {
    let mut pairs = Vec::new();
    for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.len() > 1) {
        let (is_first, is_last) = (index == 0, index + 1 == blocks.len());
        if !is_first || is_last {
            pairs.push((block[0], block[1]));
        }
        if !is_last || is_first {
            pairs.push((block[block.len() - 2], block[block.len() - 1]));
        }
    }
    pairs.dedup();
    pairs
}

/// Puts `second` before `first`, and keeps both pairs.
fn exchange(problem: &Problem, plan: &mut Plan, first: OpId, second: OpId) {
    let [from, to] = [first, second].map(|op| plan.order.iter().position(|&other| other == op).unwrap_or(0));
    let between = &mut plan.order[from..=to];
    if !between.iter().any(|&op| problem.ops[second].follows(op)) {
        between.rotate_right(1);
    } else if !between.iter().any(|&op| problem.ops[first].precedes(op)) {
        between.rotate_left(1);
    } else {
        between.rotate_left(1);
        plan.restore_precedence(problem);
    }
}
