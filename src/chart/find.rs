//! Finds an order, a part, a customer, a process, a machine or a worker in a schedule by some of its name.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::plant::names::fold;
use crate::problem::{OpId, Problem, ResourceId};
use crate::schedule::Schedule;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Found {
    /// By operation.
    pub ops: Vec<bool>,
    pub resources: Vec<ResourceId>,
    /// The first of the operations to start.
    pub first: Option<OpId>,
}

/// Without capitals or accents, which are slow to type.
fn plain(text: &str) -> String {
    fold(text).nfd().filter(|&c| !is_combining_mark(c)).collect()
}

/// Whatever has `sought` in its name. If that is a whole name, longer ones do not count: "Saw 1" is not "Saw 12".
pub(crate) fn find(problem: &Problem, schedule: &Schedule, sought: &str) -> Found {
    let sought = plain(sought);
    let whole = matching(problem, schedule, |name| plain(name) == sought);
    if whole.first.is_some() || !whole.resources.is_empty() {
        return whole;
    }
    matching(problem, schedule, |name| plain(name).contains(&sought))
}

fn matching(problem: &Problem, schedule: &Schedule, fits: impl Fn(&str) -> bool) -> Found {
    let resources: Vec<ResourceId> = problem.resource_ids().filter(|&id| fits(&problem.resources[id].name)).collect();
    let mut ops = vec![false; problem.ops.len()];
    for order in &problem.orders {
        let is_meant = [&order.name, &order.product, problem.customer(order)].into_iter().any(&fits);
        for op in order.op_ids() {
            let is_theirs = || schedule.placements[op].bookings().any(|booking| resources.contains(&booking.resource));
            ops[op] = is_meant || fits(&problem.labels[op].process) || is_theirs();
        }
    }
    let first = schedule.sequence.iter().copied().find(|&op| ops[op]);
    Found { ops, resources, first }
}
