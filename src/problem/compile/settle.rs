//! Fixes the operations that no search may move, and the setups that stand.

use super::Steps;
use crate::plant::clock::Seconds;
use crate::plant::history;
use crate::plant::record::Record;
use crate::plant::shop::StepKey;
use crate::problem::{OpId, Placement, Problem, ResourceState};

/// Whether what is left of a step begins with someone who is still to take it over, and is free until then.
fn awaits_its_successor(steps: &Steps, record: &Record) -> bool {
    let entry = steps.shop.step_of_record(record).and_then(|key| steps.entry(key));
    record.times.start > 0 && entry.is_some_and(|entry| entry.is_taken_over_at(record.times.start))
}

/// A step that was put aside keeps its setup for as long as its machine does nothing else.
pub(super) fn keep_setups(problem: &mut Problem, steps: &Steps, open: &[(OpId, StepKey)]) {
    let shop = steps.shop;
    for &(op, key) in open {
        let Some(entry) = steps.entry(key).filter(|entry| entry.machine.is_some()) else { continue };
        let done = shop.setup(key) - entry.setup_left.unwrap_or(Seconds::MAX);
        if done <= 0 {
            continue;
        }
        let (family, resources) = (problem.ops[op].family, problem.resources.len());
        problem.ops[op].family = problem.changeovers.resume(family, done, shop.families.len(), resources);
        let machine = problem.find_resource(entry.machine.as_deref());
        let last = shop.progress.iter().rfind(|row| row.entry.machine == entry.machine).filter(|last| last.key == key);
        if let Some(machine) =
            machine.filter(|_| last.is_some() && !history::has_worked_since(&problem.plant, entry, &shop.clock))
        {
            problem.resources[machine].first_family = problem.ops[op].family;
        }
    }
}

/// Places the `settled` operations, and opens each resource in the state that they leave it in.
pub(super) fn settle(problem: &mut Problem, steps: &Steps, settled: &[Record]) {
    let (mut placed, mut awaiting) = (Vec::new(), Vec::new());
    for record in settled {
        if let Some(op) = problem.op_of(record) {
            placed.push((op, problem.remembered_placement(record)));
            if awaits_its_successor(steps, record) {
                awaiting.push(op);
            }
        }
    }
    placed.sort_by_key(|(_, placement)| placement.times.start);

    let mut states = Vec::new();
    for resource in &problem.resources {
        states.push(ResourceState { family: resource.first_family, ..ResourceState::default() });
    }
    let mut tools_free = vec![i64::MIN; problem.resources.len()];
    for (id, Placement { pair, times, crew }) in &mut placed {
        let op = &problem.ops[*id];
        crew.tools = op.take_tools(&mut tools_free, times);
        let family = states[pair.machine].family;
        let ahead = &mut problem.booked_ahead;
        if awaiting.contains(id) {
            ResourceState::occupy_awaiting(&mut states, ahead, op, *pair, times, crew);
        } else {
            ResourceState::occupy_with(&mut states, ahead, op, *pair, times, crew);
        }
        // The first family is already what the finished steps have left.
        if problem.labels[*id].is_finished {
            states[pair.machine].family = family;
        }
        let order = &mut problem.orders[op.order];
        order.settled_ready = order.settled_ready.max(Some(op.wait.over_at(times.end)));
    }
    problem.booked_ahead.retain(|booking| booking.until > 0);
    problem.settled = placed;
    for (resource, state) in problem.resources.iter_mut().zip(states) {
        resource.opening = state;
    }
}
