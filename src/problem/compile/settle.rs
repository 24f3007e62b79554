//! Fixes the operations that no search may move.

use crate::plant::record::Record;
use crate::problem::{Placement, Problem, ResourceState};

/// Places the `settled` operations, and opens each resource in the state that they leave it in.
pub(super) fn settle(problem: &mut Problem, settled: &[Record]) {
    let mut placed = Vec::new();
    for record in settled {
        if let Some(op) = problem.op_of(record) {
            placed.push((op, problem.remembered_placement(record)));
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
        ResourceState::occupy_with(&mut states, &mut problem.booked_ahead, op, *pair, times, crew);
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
