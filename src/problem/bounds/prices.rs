//! Prices for the time of machines and workers, from the linear relaxation of sharing out the work.
//!
//! For any prices, every schedule buys at least each operation's cheapest mode, and can buy no more than the
//! resources have to sell. Good prices therefore give a lower bound, and tell the search which time is scarce.

use crate::problem::{Mode, Op, Problem};

/// Looking at this many modes takes a few hundredths of a second.
const EFFORT: usize = 12_000_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Prices {
    /// By resource; they sum to 1.
    pub of: Vec<f64>,
    /// What the open operations cost at least.
    pub least_cost: f64,
}

impl Prices {
    #[inline]
    pub fn cost(&self, op: &Op, mode: &Mode) -> f64 {
        op.cost_at(&self.of, mode)
    }

    /// Multiplicative updates: a resource that is asked for more than its `capacity` share gets dearer.
    /// `base` is work that it has already. A resource without capacity stays free.
    pub(super) fn find(problem: &Problem, capacity: &[f64], base: &[f64]) -> Self {
        let modes: usize = problem.open.iter().map(|&op| problem.ops[op].modes.len()).sum();
        let rounds = (EFFORT / modes.max(1)).clamp(24, 1_500);
        let mut prices = Self { of: capacity.iter().map(|&share| f64::from(share > 0.0)).collect(), least_cost: 0.0 };
        let (mut best, mut best_bound) = (prices.clone(), -1.0);
        for round in 0..rounds {
            let sum: f64 = prices.of.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            prices.of.iter_mut().for_each(|price| *price /= sum);
            let demand = prices.buy_cheapest(problem, base);
            let dot = |values: &[f64]| prices.of.iter().zip(values).map(|(price, value)| price * value).sum::<f64>();
            let bound = dot(&demand) / dot(capacity).max(f64::MIN_POSITIVE);
            if bound > best_bound {
                (best, best_bound) = (prices.clone(), bound);
            }
            if bound <= 0.0 {
                break;
            }
            let (first, last) = (0.7_f64, if rounds < 100 { 0.03 } else { 0.002 });
            let step = first * (last / first).powf(round as f64 / rounds as f64);
            for (resource, price) in prices.of.iter_mut().enumerate().filter(|(resource, _)| capacity[*resource] > 0.0)
            {
                let excess = demand[resource] / capacity[resource] / bound - 1.0;
                *price = (*price * (step * excess.min(1.5)).exp()).max(1e-7);
            }
        }
        best
    }

    /// Sets the least cost, and returns what is then asked of each resource.
    fn buy_cheapest(&mut self, problem: &Problem, base: &[f64]) -> Vec<f64> {
        let mut demand = base.to_vec();
        self.least_cost = 0.0;
        for op in problem.open.iter().map(|&op| &problem.ops[op]) {
            let (mut cheapest, mut least) = (&op.modes[0], f64::MAX);
            for mode in &op.modes {
                let cost = self.cost(op, mode);
                if cost < least {
                    (cheapest, least) = (mode, cost);
                }
            }
            for hold in cheapest.pair.holds() {
                demand[hold.resource] += hold.length(op, cheapest.work) as f64;
            }
            self.least_cost += least;
        }

        demand
    }
}
