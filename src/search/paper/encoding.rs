//! The three-vector encoding (section 4.1).

use crate::problem::{OpId, OrderId, Pair, Problem, ResourceId, Team};
use crate::search::plan::Plan;

/// MA and WA are indexed by operation rather than by position in OS, so that reordering leaves them valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::search) struct Genome {
    /// OS: an order's k-th occurrence stands for its k-th open operation.
    pub sequence: Vec<OrderId>,
    /// MA.
    pub machines: Vec<ResourceId>,
    /// WA.
    pub workers: Vec<ResourceId>,
}

impl Genome {
    pub fn of(problem: &Problem, plan: &Plan) -> Self {
        let none = vec![ResourceId::NONE; problem.ops.len()];
        let mut genome = Self {
            sequence: plan.order.iter().map(|&op| problem.ops[op].order).collect(),
            machines: none.clone(),
            workers: none,
        };
        for &op in &plan.order {
            let mode = plan.mode(problem, op);
            (genome.machines[op], genome.workers[op]) = (mode.pair.machine, mode.pair.worker);
        }
        genome
    }

    pub fn pair(&self, op: OpId) -> Pair {
        Pair { machine: self.machines[op], worker: self.workers[op] }
    }

    /// The operations in the order of OS, ready for insertion.
    pub fn plan(&self, problem: &Problem) -> Plan {
        let mut next: Vec<usize> = problem.orders.iter().map(|order| order.ops.start).collect();
        let mut plan = Plan::quickest(problem);
        plan.order.clear();
        for &order in &self.sequence {
            while !problem.ops[next[order]].is_open() {
                next[order] += 1;
            }
            let op = OpId::new(next[order]);
            next[order] += 1;
            plan.modes[op] = problem.ops[op].mode_of(self.pair(op)).unwrap_or_default();
            plan.order.push(op);
            // Neighbours on a machine share a load where they can, so OS also decides the loads.
            plan.set_team(op, Team { joins: problem.ops[op].may_share, ..Team::default() });
        }
        plan
    }
}
