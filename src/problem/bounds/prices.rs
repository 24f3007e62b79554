//! Prices for the time of machines and workers, from the linear relaxation of sharing out the work.
//!
//! For any prices, every schedule buys at least each operation's cheapest mode, and can buy no more than the
//! resources have to sell. Good prices therefore give a lower bound, and tell the search which time is scarce.

use super::params::PARAMS;
use crate::problem::{Hold, Mode, Op, Problem, ResourceKind};

/// The cheapest way to do an operation.
pub(super) struct Purchase<'a> {
    pub cost: f64,
    mode: &'a Mode,
    /// Its helpers and tools.
    extras: Vec<Hold>,
}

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

    /// `None` for an operation that is not open.
    #[inline]
    pub(super) fn cheapest<'a>(&self, op: &'a Op) -> Option<Purchase<'a>> {
        let extras = if op.is_plain { Vec::new() } else { self.cheapest_extras(op) };
        let (mut mode, mut least) = (op.ways().first()?, f64::MAX);
        for way in op.ways() {
            let mut cost = self.cost(op, way);
            for hold in &extras {
                cost += self.of[hold.resource] * hold.length(op, way.work) as f64;
            }
            if cost < least {
                (mode, least) = (way, cost);
            }
        }
        Some(Purchase { cost: least, mode, extras })
    }

    /// A helper may here be the worker too, which can only lower the bound.
    fn cheapest_extras(&self, op: &Op) -> Vec<Hold> {
        let by_price = |a: &Hold, b: &Hold| self.of[a.resource].total_cmp(&self.of[b.resource]);
        let mut extras: Vec<Hold> =
            op.needs.may_help.iter().map(|&resource| Hold { resource, kind: ResourceKind::Worker }).collect();
        extras.sort_by(by_price);
        extras.truncate(op.needs.helpers);
        for tool in &op.needs.tools {
            extras.extend(tool.unit_ids().map(|resource| Hold { resource, kind: ResourceKind::Tool }).min_by(by_price));
        }
        extras
    }

    /// `amounts` are by resource.
    pub(super) fn value_of(&self, amounts: &[f64]) -> f64 {
        self.of.iter().zip(amounts).map(|(price, amount)| price * amount).sum()
    }

    /// Multiplicative updates: a resource that is asked for more than its `capacity` share gets dearer.
    /// `base` is work that it has already. A resource without capacity stays free.
    pub(super) fn find(problem: &Problem, capacity: &[f64], base: &[f64]) -> Self {
        let modes: usize = problem.open.iter().map(|&op| problem.ops[op].modes.len()).sum();
        let rounds = (PARAMS.priced_modes / modes.max(1)).clamp(*PARAMS.rounds.start(), *PARAMS.rounds.end());
        let last_step = if rounds < PARAMS.few_rounds { PARAMS.last_step_if_few } else { PARAMS.last_step };
        let mut prices = Self { of: capacity.iter().map(|&share| f64::from(share > 0.0)).collect(), least_cost: 0.0 };
        let (mut best, mut best_bound) = (prices.clone(), -1.0);
        for round in 0..rounds {
            let sum: f64 = prices.of.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            for price in &mut prices.of {
                *price /= sum;
            }
            let demand = prices.buy_cheapest(problem, base);
            let bound = prices.value_of(&demand) / prices.value_of(capacity).max(f64::MIN_POSITIVE);
            if bound > best_bound {
                (best, best_bound) = (prices.clone(), bound);
            }
            if bound <= 0.0 {
                break;
            }
            let step = PARAMS.first_step * (last_step / PARAMS.first_step).powf(round as f64 / rounds as f64);
            for (resource, price) in prices.of.iter_mut().enumerate() {
                if capacity[resource] > 0.0 {
                    let excess = demand[resource] / capacity[resource] / bound - 1.0;
                    *price = (*price * (step * excess.min(PARAMS.most_excess)).exp()).max(PARAMS.least_price);
                }
            }
        }
        best
    }

    /// Sets the least cost, and returns what is then asked of each resource.
    fn buy_cheapest(&mut self, problem: &Problem, base: &[f64]) -> Vec<f64> {
        let mut demand = base.to_vec();
        self.least_cost = 0.0;
        for op in problem.open.iter().map(|&op| &problem.ops[op]) {
            let Some(Purchase { cost, mode, extras }) = self.cheapest(op) else { continue };
            for hold in mode.pair.holds().chain(extras) {
                demand[hold.resource] += hold.length(op, mode.work) as f64;
            }
            self.least_cost += cost;
        }

        demand
    }
}
