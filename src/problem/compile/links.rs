//! Links each operation to those that it must follow.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Steps;
use crate::plant::finding::{Findings, Place};
use crate::plant::limits;
use crate::plant::record::Times;
use crate::plant::schema::{TableId, col};
use crate::plant::shop::StepKey;
use crate::problem::{Link, OpId, Problem, Wait};

/// Sets predecessors, successors, releases and the order of the open operations. `keys` are by operation.
pub(super) fn link(problem: &mut Problem, steps: &Steps, keys: &[StepKey], findings: &mut Findings) -> Option<()> {
    let mut is_open = vec![true; keys.len()];
    for &(op, _) in &problem.settled {
        is_open[op] = false;
    }
    let ids: FxHashMap<StepKey, OpId> = keys.iter().copied().zip(problem.op_ids()).collect();
    let settled: FxHashMap<OpId, Times> = problem.settled.iter().map(|(op, placed)| (*op, placed.times)).collect();
    // An assembly waits for all of a part, but a step that an open step follows needs no link of its own.
    let mut followed = FxHashSet::default();
    for op in problem.op_ids().filter(|&op| is_open[op]) {
        followed.extend(on_route_before(steps, keys[op]));
    }

    let mut assembly_links = 0;
    for op in problem.op_ids() {
        let mut before = on_route_before(steps, keys[op]);
        if before.is_empty() {
            before = steps_of_parts(steps, keys[op]);
            assembly_links += before.len();
            before.retain(|key| !followed.contains(key));
            before.sort_unstable();
            before.dedup();
        }
        if assembly_links > limits::LINKS {
            let place = Place::cell(TableId::Orders, steps.order(keys[op]).row, col::orders::AFTER);
            let message = format!("The assemblies link more than {} pairs of operations", limits::LINKS);
            findings.error(place, message, "Plan fewer orders at a time");
            return None;
        }
        if is_open[op] {
            before.extend(passed_over(steps, keys[op], |key| ids.get(&key).is_some_and(|&op| is_open[op])));
        }
        // Most have one link each way, and a list that grows makes room for four.
        problem.labels[op].before.reserve_exact(before.len());
        problem.ops[op].after.reserve_exact(1);
        for other in before {
            let wait = Wait::new(steps.get(other).wait);
            let overlaps = overlaps(steps, other, keys[op]);
            let Some(&from) = ids.get(&other) else {
                if let Some(end) = steps.finished_at(other).filter(|_| !overlaps) {
                    problem.labels[op].ready = problem.labels[op].ready.max(wait.over_at(end));
                }
                if other.order == keys[op].order {
                    problem.labels[op].came_from.extend(place_of(steps, other));
                }
                continue;
            };
            let link = Link { from, to: op, wait, overlaps };
            problem.labels[op].before.push(link);
            if let Some(times) = settled.get(&from) {
                if !link.overlaps {
                    problem.ops[op].release = problem.ops[op].release.max(link.allows(times));
                }
            } else if is_open[op] {
                problem.ops[op].before.push(link);
                problem.ops[from].after.push(link);
            }
        }
        problem.ops[op].release = problem.ops[op].release.max(problem.labels[op].ready);
    }
    problem.open = in_route_order(problem, &is_open);
    drop_implied_links(problem);
    Some(())
}

/// Some lists name every earlier step as a predecessor. A step that waits for a whole predecessor has also waited for
/// all that this one waited for, so the search need not look at those again.
fn drop_implied_links(problem: &mut Problem) {
    // By operation, the last one that waits for it by way of another.
    let mut implied_for = vec![None; problem.ops.len()];
    let mut kept: Vec<Vec<Link>> = Vec::new();
    for id in problem.op_ids() {
        let whole = |op: OpId| problem.ops[op].before.iter().filter(|link| !link.overlaps);
        if problem.ops[id].before.len() > 1 {
            for earlier in whole(id).flat_map(|link| whole(link.from)) {
                implied_for[earlier.from] = Some(id);
            }
        }
        let is_needed = |link: &Link| link.overlaps || implied_for[link.from] != Some(id);
        let mut before = problem.ops[id].before.clone();
        before.retain(is_needed);
        kept.push(before);
    }
    for op in &mut problem.ops {
        op.after.clear();
    }
    for (id, before) in kept.into_iter().enumerate() {
        for &link in &before {
            problem.ops[link.from].after.push(link);
        }
        problem.ops[id].before = before;
    }
}

fn place_of(steps: &Steps, key: StepKey) -> Option<String> {
    let machine = steps.entry(key).and_then(|entry| entry.machine.as_deref()).map(str::to_owned);
    machine.or_else(|| Some(steps.shop.process_name(steps.get(key)).to_owned()))
}

fn on_route_before(steps: &Steps, key: StepKey) -> Vec<StepKey> {
    steps.shop.before(key).collect()
}

/// An assembly waits for the whole of its parts, and a vendor for the whole lot. A finished step has batches to come until its Wait is over.
pub(super) fn overlaps(steps: &Steps, earlier: StepKey, later: StepKey) -> bool {
    let has_more_to_come = steps.finished_at(earlier).is_none_or(|end| end + steps.get(earlier).wait > 0);
    let goes_in_batches = earlier.order == later.order && steps.get(later).outside.is_none();
    goes_in_batches && steps.shop.transfer_share(earlier).is_some() && has_more_to_come
}

/// The unfinished steps that lie behind a predecessor which was begun out of order. They still have to come first.
fn passed_over(steps: &Steps, key: StepKey, is_open: impl Fn(StepKey) -> bool) -> Vec<StepKey> {
    let direct = on_route_before(steps, key);
    let mut ahead: Vec<StepKey> = direct.iter().copied().filter(|&key| !is_open(key)).collect();
    if ahead.is_empty() {
        return Vec::new();
    }
    let mut seen: FxHashSet<StepKey> = direct.into_iter().collect();
    let mut found = Vec::new();
    while let Some(begun) = ahead.pop() {
        for before in on_route_before(steps, begun).into_iter().filter(|&before| seen.insert(before)) {
            if !steps.left(before).is_zero() {
                found.push(before);
            }
            if !is_open(before) {
                ahead.push(before);
            }
        }
    }
    found
}

/// All steps of the orders that must be complete before this step's order.
fn steps_of_parts(steps: &Steps, key: StepKey) -> Vec<StepKey> {
    let mut keys = Vec::new();
    for &part in &steps.order(key).after {
        keys.extend(steps.shop.keys_of(part));
    }
    keys
}

/// The open operations, each after its predecessors.
fn in_route_order(problem: &Problem, is_open: &[bool]) -> Vec<OpId> {
    let mut waiting: Vec<usize> = problem.ops.iter().map(|op| op.before.len()).collect();
    let mut ready: Vec<OpId> = problem.op_ids().rev().filter(|&op| is_open[op] && waiting[op] == 0).collect();
    let mut order = Vec::new();
    while let Some(op) = ready.pop() {
        order.push(op);
        for link in problem.ops[op].after.iter().rev() {
            waiting[link.to] -= 1;
            if waiting[link.to] == 0 {
                ready.push(link.to);
            }
        }
    }
    order
}
