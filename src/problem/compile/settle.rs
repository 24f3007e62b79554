//! Fixes the operations that no search may move.

use crate::plant::record::Record;
use crate::problem::{Placement, Problem, ResourceState};

/// Places the `settled` operations, and opens each resource in the state that they leave it in.
pub(super) fn settle(problem: &mut Problem, settled: &[Record]) {
    for record in settled {
        let Some(op) = problem.find_op(&record.order, record.step) else { continue };
        let pair = problem.remembered_pair(record);
        problem.settled.push((op, Placement { pair, times: record.times }));
    }
    problem.settled.sort_by_key(|(_, placement)| placement.times.start);

    let mut states = Vec::new();
    for resource in &problem.resources {
        states.push(ResourceState { family: resource.first_family, ..ResourceState::default() });
    }
    for &(id, Placement { pair, times }) in &problem.settled {
        let op = &problem.ops[id];
        let family = states[pair.machine].family;
        ResourceState::occupy(&mut states, op, pair, &times);
        // The first family is already what the finished steps have left.
        if problem.labels[id].is_finished {
            states[pair.machine].family = family;
        }
        let order = &mut problem.orders[op.order];
        order.settled_ready = order.settled_ready.max(Some(op.wait.over_at(times.end)));
    }
    for (resource, state) in problem.resources.iter_mut().zip(states) {
        resource.opening = state;
    }
}
