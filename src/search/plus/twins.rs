//! Orders that are alike in everything, as ten of one product are.
//!
//! It does not matter which of them a step belongs to, so the piece that is ready first may as well go on first.
//! Relabelling them that way changes no machine's or worker's day, but frees the slack that crossed paths tie up.

use rustc_hash::FxHashMap;

use crate::plant::record::Times;
use crate::problem::{ModeId, OpId, Order, Problem};
use crate::search::plan::Plan;

pub(super) struct Twins {
    /// Sets of alike orders, as each one's first operation, with their number of steps.
    sets: Vec<(Vec<usize>, usize)>,
    /// By operation, the one that takes over its place.
    heirs: Vec<OpId>,
    modes: Vec<ModeId>,
    finished: Vec<(i64, OpId)>,
    waiting: Vec<(i64, OpId)>,
}

/// A plain chain of open steps that take time, with no pins and no links to other orders.
fn is_chain(problem: &Problem, order: &Order) -> bool {
    order.op_ids().all(|id| {
        let op = &problem.ops[id];
        let next = (id.index() + 1 < order.ops.end).then(|| OpId::new(id.index() + 1));
        op.after.iter().map(|link| link.to).eq(next)
            && op.before.len() == usize::from(id.index() > order.ops.start)
            && op.pinned_start.is_none()
            && op.modes.first().is_some_and(|mode| mode.work > 0)
    })
}

impl Twins {
    pub fn new(problem: &Problem) -> Self {
        let alike = |a: &Order, b: &Order| {
            let step = |id: OpId| {
                let op = &problem.ops[id];
                (&op.modes, op.release, op.unattended, op.wait, op.longest_pause, op.family)
            };
            a.op_ids().map(step).eq(b.op_ids().map(step))
        };
        let (mut first_of_kind, mut sets) = (FxHashMap::default(), Vec::<(Vec<usize>, usize)>::new());
        for order in problem.orders.iter().filter(|order| order.ops.len() > 1 && is_chain(problem, order)) {
            let kind = (&order.product, order.quantity.to_bits(), order.release, order.due, order.weight.to_bits());
            let &mut (first, set) = first_of_kind.entry(kind).or_insert_with(|| {
                sets.push((Vec::new(), order.ops.len()));
                (order, sets.len() - 1)
            });
            sets[set].0.extend(alike(first, order).then_some(order.ops.start));
        }
        sets.retain(|(orders, _)| orders.len() > 1);
        Self { sets, heirs: problem.op_ids().collect(), modes: Vec::new(), finished: Vec::new(), waiting: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    /// `plan` must be in order of start, with `times` as its timing. No operation gets later.
    pub fn untangle(&mut self, plan: &mut Plan, times: &[Times]) {
        for (orders, steps) in &self.sets {
            for step in 1..*steps {
                let ops = |step: usize| orders.iter().map(move |first| OpId::new(first + step));
                self.finished.clear();
                self.finished.extend(ops(step - 1).map(|op| (times[op].end, self.heirs[op])));
                self.finished.sort_unstable();
                self.waiting.clear();
                self.waiting.extend(ops(step).map(|op| (times[op].start, op)));
                self.waiting.sort_unstable();
                for (&(_, before), &(_, op)) in self.finished.iter().zip(&self.waiting) {
                    self.heirs[op] = OpId::new(before.index() + 1);
                }
            }
        }
        self.modes.clone_from(&plan.modes);
        for op in &mut plan.order {
            plan.modes[self.heirs[*op]] = self.modes[*op];
            *op = self.heirs[*op];
        }
    }
}
