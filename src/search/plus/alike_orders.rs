//! Orders that are alike in everything, as ten of one product are.
//!
//! It does not matter which of them a step belongs to, so the piece that is ready first may as well go on first.
//! Relabelling them that way changes no machine's or worker's day, but frees the slack that crossed paths tie up.

use rustc_hash::FxHashMap;

use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::{Approximation, ModeId, OpId, Order, Problem};
use crate::search::plan::Plan;

/// What orders must share for their steps to be worth comparing.
#[derive(PartialEq, Eq, Hash)]
struct Terms<'a> {
    product: &'a str,
    quantity_bits: u64,
    release: Seconds,
    due: Option<Seconds>,
    weight_bits: u64,
}

struct AlikeSet<'a> {
    /// The first order on these terms, which the others are compared with.
    model: &'a Order,
    /// The index of each order's first operation.
    first_ops: Vec<usize>,
}

pub(super) struct AlikeOrders<'a> {
    sets: Vec<AlikeSet<'a>>,
    /// By operation, the one that takes over its place.
    new_labels: Vec<OpId>,
    // Scratch space.
    old_modes: Vec<ModeId>,
    by_end: Vec<(Seconds, OpId)>,
    by_start: Vec<(Seconds, OpId)>,
}

/// A plain chain of open steps that take time, with no links to other orders.
fn is_chain(problem: &Problem, order: &Order) -> bool {
    order.op_ids().all(|id| {
        let op = &problem.ops[id];
        let next = (id.index() + 1 < order.ops.end).then(|| OpId::new(id.index() + 1));
        op.after.iter().map(|link| link.to).eq(next)
            && op.before.len() == usize::from(id.index() > order.ops.start)
            && op.modes.first().is_some_and(|mode| mode.work > 0)
    })
}

fn have_alike_steps(problem: &Problem, a: &Order, b: &Order) -> bool {
    a.ops.len() == b.ops.len() && a.op_ids().zip(b.op_ids()).all(|(a, b)| problem.ops[a].is_like(&problem.ops[b]))
}

impl<'a> AlikeOrders<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut sets: Vec<AlikeSet> = Vec::new();
        let mut set_by_terms = FxHashMap::default();
        for order in &problem.orders {
            let rules_allow = order.op_ids().all(|op| Approximation::AlikeOrders.is_usable_for(problem, op));
            if order.ops.len() < 2 || !is_chain(problem, order) || !rules_allow {
                continue;
            }
            let terms = Terms {
                product: &order.product,
                quantity_bits: order.quantity.to_bits(),
                release: order.release,
                due: order.due,
                weight_bits: order.weight.to_bits(),
            };
            let index = *set_by_terms.entry(terms).or_insert(sets.len());
            if index == sets.len() {
                sets.push(AlikeSet { model: order, first_ops: Vec::new() });
            }
            if have_alike_steps(problem, sets[index].model, order) {
                sets[index].first_ops.push(order.ops.start);
            }
        }
        sets.retain(|set| set.first_ops.len() > 1);
        let new_labels = problem.op_ids().collect();
        Self { sets, new_labels, old_modes: Vec::new(), by_end: Vec::new(), by_start: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    /// `plan` must be in order of start, with `times` as its timing. No operation gets later.
    pub fn relabel(&mut self, plan: &mut Plan, times: &[Times]) {
        for set in &self.sets {
            for step in 1..set.model.ops.len() {
                self.by_end.clear();
                self.by_start.clear();
                for first in &set.first_ops {
                    let (before, op) = (OpId::new(first + step - 1), OpId::new(first + step));
                    self.by_end.push((times[before].end, self.new_labels[before]));
                    self.by_start.push((times[op].start, op));
                }
                self.by_end.sort_unstable();
                self.by_start.sort_unstable();
                for (&(_, before), &(_, op)) in self.by_end.iter().zip(&self.by_start) {
                    self.new_labels[op] = OpId::new(before.index() + 1);
                }
            }
        }
        self.old_modes.clone_from(&plan.modes);
        for op in &mut plan.order {
            plan.modes[self.new_labels[*op]] = self.old_modes[*op];
            *op = self.new_labels[*op];
        }
    }
}
