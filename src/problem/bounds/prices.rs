//! Prices for the time of machines and workers, from the linear relaxation of sharing out the work.
//!
//! For any prices, every schedule buys at least each operation's cheapest mode, and can buy no more than the
//! resources have to sell. Good prices therefore give a lower bound, and tell the search which time is scarce.

use super::market::{Purchases, buy};
use super::params::{PARAMS, Stage};
use crate::problem::Problem;
use crate::problem::offers::Offers;

#[derive(Clone, Debug, Default)]
pub(crate) struct Prices {
    /// By resource; they sum to 1.
    pub of: Vec<f64>,
    /// By operation, what it costs at least.
    pub least_costs: Vec<f64>,
}

impl Prices {
    /// What the open operations cost at least.
    pub(super) fn least_cost(&self) -> f64 {
        self.least_costs.iter().sum()
    }

    /// `amounts` are by resource.
    pub(super) fn value_of(&self, amounts: &[f64]) -> f64 {
        self.of.iter().zip(amounts).map(|(price, amount)| price * amount).sum()
    }

    /// The same for each resource that has any capacity.
    pub(super) fn even(capacity: &[f64]) -> Self {
        Self { of: capacity.iter().map(|&share| f64::from(share > 0.0)).collect(), least_costs: Vec::new() }
    }

    /// Multiplicative updates: a resource that is asked for more than its `capacity` share gets dearer.
    /// `base` is work that it has already. A resource without capacity stays free.
    pub(super) fn adjusted(&self, problem: &Problem, capacity: &[f64], base: &[f64], stage: &Stage) -> Self {
        let all_rounds = PARAMS.priced_offers / problem.offers().size().max(1);
        let all_rounds = all_rounds.clamp(*PARAMS.rounds.start(), *PARAMS.rounds.end());
        let rounds = (stage.share * all_rounds as f64) as usize;
        let mut prices = Self { of: self.of.clone(), least_costs: Vec::new() };
        let (mut best, mut best_costs, mut best_bound) = (prices.clone(), Vec::new(), -1.0);
        let Offers { kinds, kind_of, .. } = problem.offers();
        for round in 0..rounds {
            let sum: f64 = prices.of.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            for price in &mut prices.of {
                *price /= sum;
            }
            let step = stage.first_step * (stage.last_step / stage.first_step).powf(round as f64 / rounds as f64);
            let Purchases { costs, demand } = buy(problem, &prices.of, PARAMS.blur * step);
            let cost: f64 = kinds.iter().zip(&costs).map(|(kind, cost)| kind.count as f64 * cost).sum();
            let bound = (cost + prices.value_of(base)) / prices.value_of(capacity).max(f64::MIN_POSITIVE);
            if bound > best_bound || stage.fading > 0.0 {
                (best, best_costs, best_bound) = (prices.clone(), costs, bound);
            }
            if bound <= 0.0 {
                break;
            }
            let usual = (prices.value_of(&demand) + prices.value_of(base)) / prices.value_of(capacity);
            for (resource, price) in prices.of.iter_mut().enumerate() {
                if capacity[resource] > 0.0 {
                    let excess = (demand[resource] + base[resource]) / capacity[resource] / usual - 1.0;
                    let rise = step * (excess - stage.fading * price.ln());
                    *price = (*price * rise.min(PARAMS.most_rise).exp()).max(PARAMS.least_price);
                }
            }
        }
        best.least_costs = vec![0.0; problem.ops.len()];
        for &op in &problem.open {
            best.least_costs[op] = best_costs[kind_of[op]];
        }
        best
    }
}
