//! What a search decides: the order of the operations, and a pair for each.

use crate::problem::{Mode, ModeId, OpId, Problem};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Plan {
    /// The open operations. To be timed, each must come after its predecessors.
    pub order: Vec<OpId>,
    /// By operation.
    pub modes: Vec<ModeId>,
}

impl Plan {
    /// Each operation on its quickest pair.
    pub fn quickest(problem: &Problem) -> Self {
        Self { order: problem.open.clone(), modes: vec![ModeId::default(); problem.ops.len()] }
    }

    #[inline]
    pub fn mode<'a>(&self, problem: &'a Problem, op: OpId) -> &'a Mode {
        &problem.ops[op].modes[self.modes[op]]
    }

    /// Copies without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.order.clone_from(&other.order);
        self.modes.clone_from(&other.modes);
    }

    /// Delays each operation just enough to follow its predecessors, and keeps the order otherwise.
    pub fn restore_precedence(&mut self, problem: &Problem) {
        let mut waiting: Vec<usize> = problem.ops.iter().map(|op| op.before.len() + 1).collect();
        let mut due = Vec::new();
        for op in std::mem::take(&mut self.order) {
            due.push(op);
            while let Some(op) = due.pop() {
                waiting[op] -= 1;
                if waiting[op] == 0 {
                    self.order.push(op);
                    due.extend(problem.ops[op].after.iter().rev().map(|link| link.to));
                }
            }
        }
    }
}
