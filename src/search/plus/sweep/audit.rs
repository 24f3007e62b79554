//! Works out with the timer what a sweep's move came to, for debug builds and tests to compare with its estimate.

use super::moves::{Estimate, MoveCosts};
use super::paths::Node;
use crate::plant::clock::Seconds;
use crate::problem::{Approximation, OpId, Problem};
use crate::search::plan::Plan;
use crate::search::plus::sides::END;
use crate::search::timer::{NO_ROOM, Timer};

/// Up to here `f32` holds every whole second.
const EXACT: Seconds = 1 << f32::MANTISSA_DIGITS;

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub op: OpId,
    pub estimate: Estimate,
}

pub(super) struct Audit<'a, const EXTRAS: usize> {
    pub problem: &'a Problem,
    /// With the move made.
    pub plan: &'a Plan,
    pub nodes: &'a [Node<EXTRAS>],
    pub costs: &'a MoveCosts,
}

impl<const EXTRAS: usize> Audit<'_, EXTRAS> {
    pub fn assert_agrees(&self, Move { op, estimate }: Move) {
        let mut timer = Timer::new(self.problem);
        if timer.score(self.plan).violation >= NO_ROOM || self.length(&timer) >= EXACT {
            return;
        }
        let (cost, size) = self.cost(op, &mut timer);
        let is_close = (f64::from(estimate.cost) - cost).abs() <= 1e-5 * size;
        assert!(is_close, "{} costs {cost}, not {}", self.problem.title(op), estimate.cost);
        if Approximation::Sweeps.is_exact(self.problem) {
            assert_eq!(estimate.path, self.path_through(op, &mut timer) as f32, "{}", self.problem.title(op));
        }
    }

    /// The longest path of the plan as last timed.
    fn length(&self, timer: &Timer) -> Seconds {
        let ends = self.plan.order.iter().map(|&op| timer.times[op].end + self.nodes[op].margin[END] as Seconds);
        ends.max().unwrap_or(0)
    }

    /// An operation that is held back far enough lies on the longest path, which is then longer by just that much.
    fn path_through(&self, op: OpId, timer: &mut Timer) -> Seconds {
        timer.score(self.plan);
        let start = timer.times[op].start;
        timer.score_held(self.plan, |other| if other == op { start + EXACT } else { 0 });
        self.length(timer) - EXACT
    }

    /// What the plan, which was last timed, costs more with the operation than without it; and the sum of that
    /// cost's terms without their signs, which is what rounding errors scale with.
    fn cost(&self, id: OpId, timer: &mut Timer) -> (f64, f64) {
        let (problem, op, mode) = (self.problem, &self.problem.ops[id], self.plan.mode(self.problem, id));
        let changeovers = |timer: &Timer, plan: &Plan| -> Seconds {
            plan.order.iter().map(|&other| timer.times[other].changeover).sum()
        };
        let with = changeovers(timer, self.plan);
        let mut rest = self.plan.clone();
        rest.order.retain(|&other| other != id);
        timer.score(&rest);
        let added_changeover = with - changeovers(timer, &rest);

        let mut terms = Vec::new();
        for hold in mode.pair.holds().chain(self.nodes[id].extras.slots()) {
            let rate = f64::from(self.costs.rates[hold.resource]);
            terms.push(rate * hold.length(op, mode.work) as f64);
            terms.push(rate * added_changeover as f64);
        }
        let mut load = problem.resources[mode.pair.machine].opening.load;
        for &other in &rest.order {
            let other_mode = rest.mode(problem, other);
            if other_mode.pair.machine == mode.pair.machine {
                load += problem.ops[other].load(other_mode);
            }
        }
        let over_cap = |load: Seconds| (load as f64 - f64::from(self.costs.load_cap)).max(0.0);
        terms.push(f64::from(self.costs.overload) * (over_cap(load + op.load(mode)) - over_cap(load)));
        (terms.iter().sum(), terms.iter().map(|term| term.abs()).sum())
    }
}
