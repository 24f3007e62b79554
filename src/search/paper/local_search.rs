//! The critical-path local search (section 4.5).

use super::neighbours::Neighbours;
use super::params::PARAMS;
use super::{Decoder, Horse, judged};
use crate::problem::OpId;
use crate::schedule::critical::path_back;
use crate::search::Goal;
use crate::search::budget::Budget;
use crate::search::plan::Plan;
use crate::search::timer::Timer;

/// Steps 2 to 4 for one member: the neighbour that dominates it, or else it and its incomparable neighbours.
pub(super) fn explore(horse: &Horse, goal: Goal, budget: &Budget, decoder: &mut Decoder) -> Vec<Horse> {
    if horse.is_dead_end {
        return vec![horse.clone()];
    }
    let problem = decoder.timer.problem;
    let own = judged(decoder.timer.score(&horse.plan), goal);
    let blocks = critical_blocks(&decoder.timer, &horse.plan);
    let (mut incomparable, mut neighbours) = (vec![horse.clone()], Neighbours::new(problem, &horse.plan, own, goal));
    for (count, (first, second)) in exchanges(&blocks).into_iter().enumerate() {
        if (count + 1) % PARAMS.neighbours_per_look == 0 && budget.is_interrupted() {
            return incomparable;
        }
        // Rule 4: two operations of one workpiece keep their order.
        if problem.ops[first].order == problem.ops[second].order {
            continue;
        }
        let Some(score) = neighbours.exchange(first, second, &mut decoder.timer) else { continue };
        let score = judged(score, goal);
        if score.dominates(&own) {
            decoder.timer.sort_by_start(&mut neighbours.trial);
            return vec![decoder.adopt(neighbours.trial)];
        } else if !own.covers(&score) {
            incomparable.push(decoder.adopt(neighbours.trial.clone()));
        }
    }
    incomparable[0].is_dead_end = incomparable.len() == 1;
    incomparable
}

/// One critical path of the plan that was last timed, cut into runs on one machine or on one worker.
pub(in crate::search) fn critical_blocks(timer: &Timer, plan: &Plan) -> Vec<Vec<OpId>> {
    let Some(&last) = plan.order.iter().max_by_key(|&&op| timer.times[op].end) else { return Vec::new() };
    let blockers = timer.blockers(plan);
    let mut path = path_back(last, plan.order.len(), |op| Some(blockers[op]?.op));
    path.reverse();

    let (mut blocks, mut block) = (Vec::new(), vec![path[0]]);
    // The resource that the block's operations share, once it has two.
    let mut shared = None;
    for step in path.windows(2) {
        let (before, op) = (step[0], step[1]);
        let resource = blockers[op].and_then(|blocker| blocker.resource);
        if resource.is_none() {
            blocks.push(std::mem::take(&mut block));
        } else if shared.is_some() && shared != resource {
            // The operation before ends a run on one resource and begins a run on the other.
            blocks.push(std::mem::replace(&mut block, vec![before]));
        }
        block.push(op);
        shared = resource;
    }
    blocks.push(block);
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
