//! The stand-ins for planning by hand: the orders one after another by a simple rule, each step on the pair and in the
//! gap that end it soonest.

use super::insertion::Inserter;
use super::plan::Plan;
use super::timer::Timer;
use crate::plant::clock::Seconds;
use crate::problem::{OpId, Order, Problem, Score};
use crate::schedule::pick::ideal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum HandRule {
    /// In turn, where nothing is due.
    DueDate,
    /// The least work for its weight first, which is hard to beat when nearly every order is late.
    LeastWork,
}

impl HandRule {
    fn key(self, problem: &Problem, order: &Order) -> f64 {
        match self {
            Self::DueDate => order.due.map_or(f64::MAX, |due| due as f64),
            Self::LeastWork => {
                let open = problem.ops[order.ops.clone()].iter().filter(|op| op.is_open());
                open.map(|op| op.least_length()).sum::<Seconds>() as f64 / order.weight.max(f64::EPSILON)
            }
        }
    }

    /// Pinned starts, and what leads up to them, go first.
    pub fn plan(self, problem: &Problem) -> Plan {
        let keys: Vec<f64> = problem.orders.iter().map(|order| self.key(problem, order)).collect();
        let pinned_start = |op: OpId| problem.ops[op].pinned_start.unwrap_or(Seconds::MAX);
        let mut plan = Plan::quickest(problem);
        plan.order.sort_by(|&a, &b| {
            let by_rule = keys[problem.ops[a].order].total_cmp(&keys[problem.ops[b].order]);
            pinned_start(a).cmp(&pinned_start(b)).then(by_rule).then(a.cmp(&b))
        });
        Inserter::new(problem).dispatch(&mut plan);
        plan
    }
}

/// In each objective, the better of what the two rules achieve. `None` if neither can keep the pins.
pub(crate) fn by_hand(problem: &Problem) -> Option<Score> {
    let score = |rule: HandRule| Timer::new(problem).score(&rule.plan(problem));
    let (by_date, by_work) = rayon::join(|| score(HandRule::DueDate), || score(HandRule::LeastWork));
    let valid: Vec<Score> = [by_date, by_work].into_iter().filter(|score| score.violation == 0).collect();
    (!valid.is_empty()).then(|| ideal(&valid))
}
