//! The open work by order, for the methods that rank whole orders and let insertion do the rest.

use crate::problem::{OpId, OrderId, Problem};

pub(super) struct Backlog {
    /// The operations with pinned starts, soonest first. They go in before any order.
    pub pinned: Vec<OpId>,
    /// By order, its other open operations, each after its predecessors.
    pub unpinned: Vec<Vec<OpId>>,
    /// By order, those that it waits for.
    pub parts: Vec<Vec<OrderId>>,
    /// By order, the least length of its longest chain of steps.
    pub chains: Vec<f64>,
    /// The orders that have any open operation, each after its parts.
    pub orders: Vec<OrderId>,
}

impl Backlog {
    pub fn new(problem: &Problem) -> Self {
        let count = problem.orders.len();
        let (mut pinned, mut unpinned, mut parts) = (Vec::new(), vec![Vec::new(); count], vec![Vec::new(); count]);
        let (mut chains, mut last_turns) = (vec![1.0; count], vec![None; count]);
        for (turn, &id) in problem.open.iter().enumerate() {
            let op = &problem.ops[id];
            if op.pinned_start.is_some() {
                pinned.push(id);
            } else {
                unpinned[op.order].push(id);
            }
            chains[op.order] = f64::max(chains[op.order], (op.least_length() + problem.bounds().tails[id]) as f64);
            last_turns[op.order] = Some(turn);
            for part in op.before.iter().map(|link| problem.ops[link.from].order) {
                if part != op.order && !parts[op.order].contains(&part) {
                    parts[op.order].push(part);
                }
            }
        }
        pinned.sort_by_key(|&op| problem.ops[op].pinned_start);
        let mut orders: Vec<OrderId> = problem.order_ids().filter(|&order| last_turns[order].is_some()).collect();
        orders.sort_by_key(|&order| last_turns[order]);
        Self { pinned, unpinned, parts, chains, orders }
    }

    /// By rising `keys`, which are by order, except that an assembly waits for its parts.
    pub fn ranked(&self, mut keys: Vec<f64>) -> Vec<OrderId> {
        for &order in &self.orders {
            keys[order] = self.parts[order].iter().map(|&part| keys[part]).fold(keys[order], f64::max);
        }
        let mut ranking = self.orders.clone();
        ranking.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
        ranking
    }

    /// Whether no order in a stretch of a ranking comes before one of its parts.
    pub fn allows(&self, stretch: &[OrderId]) -> bool {
        for (place, &order) in stretch.iter().enumerate() {
            if self.parts[order].iter().any(|part| stretch[place..].contains(part)) {
                return false;
            }
        }
        true
    }

    /// All open operations, in the turns that a ranking gives them.
    pub fn operations(&self, ranking: &[OrderId]) -> Vec<OpId> {
        self.pinned.iter().chain(ranking.iter().flat_map(|&order| &self.unpinned[order])).copied().collect()
    }
}
