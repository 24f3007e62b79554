//! A dispatch rule as a few dozen figures: how to rank the orders, and what to charge for whose time.

use std::ops::Range;

use super::urgency::Urgency;
use crate::problem::{Problem, ResourceId};
use crate::search::random::{Draw, Rng};

/// A step is the standard deviation of a change, which is to the logarithm of a figure that must stay positive.
struct PolicyParams {
    first_urgency: Urgency,
    /// How often each figure is changed, against the others.
    changes: &'static [(Change, usize)],
    thrift_step: f64,
    slope_step: f64,
    slowdown_step: f64,
    lead_step: f64,
    /// For a leaning, when the orders go by urgency and when they do not.
    small_leaning_step: f64,
    leaning_step: f64,
    sharpness_step: f64,
    /// The share of the prices that change together, and their step.
    changed_prices: f64,
    price_step: f64,
    /// A price that is drawn anew, in mean prices.
    new_price: Range<f64>,
}

const PARAMS: PolicyParams = PolicyParams {
    first_urgency: Urgency { slowdown: 1.2, lead: 1.2 },
    changes: &[
        (Change::Thrift, 4),
        (Change::Slope, 2),
        (Change::Slowdown, 2),
        (Change::Lead, 2),
        (Change::Leaning, 4),
        (Change::Sharpness, 2),
        (Change::SomePrices, 5),
        (Change::OnePrice, 2),
    ],
    thrift_step: 1.0,
    slope_step: 0.5,
    slowdown_step: 0.3,
    lead_step: 1.0,
    small_leaning_step: 0.15,
    leaning_step: 0.7,
    sharpness_step: 0.5,
    changed_prices: 0.25,
    price_step: 0.7,
    new_price: 0.1..6.0,
};

#[derive(Clone, Copy)]
enum Change {
    Thrift,
    Slope,
    Slowdown,
    Lead,
    Leaning,
    /// Draws all prices together or apart.
    Sharpness,
    SomePrices,
    OnePrice,
}

/// The traits that an order can be ranked by: the length of its chain of steps, how much of its work is scarce, how early in
/// the chain that comes, and chance.
pub(super) const TRAITS: usize = 4;

#[derive(Clone, Debug, Default)]
pub(super) struct Policy {
    /// By resource; they sum to 1.
    pub prices: Vec<f64>,
    /// For [`ResourceCosts::set_at`](super::resource_costs::ResourceCosts::set_at).
    pub thrift: f64,
    /// The share by which the first order is thriftier than that and the last less so, since fewer wait behind it.
    pub slope: f64,
    /// `None` if lateness does not count.
    pub urgency: Option<Urgency>,
    /// The weight of each trait in an order's rank, against 1 for its urgency.
    pub leanings: [f64; TRAITS],
}

impl Policy {
    /// At the lower bound's prices.
    pub fn first(problem: &Problem) -> Self {
        Self { prices: problem.bounds().prices.of.clone(), thrift: 1.0, ..Self::default() }.ranking_for(false)
    }

    /// With the same charges, and the plain ranking for an aim: by urgency, or else by chance, which mixes the work.
    pub fn ranking_for(self, minds_lateness: bool) -> Self {
        let mut leanings = [0.0; TRAITS];
        leanings[TRAITS - 1] = f64::from(!minds_lateness);
        Self { urgency: minds_lateness.then_some(PARAMS.first_urgency), leanings, ..self }
    }

    /// With one thing changed. `busy` is a resource, drawn by how often it is used.
    pub fn varied(mut self, busy: ResourceId, rng: &mut Rng) -> Self {
        let step = rng.normal();
        match (rng.by_weight(PARAMS.changes), &mut self.urgency) {
            (Change::Thrift, _) => self.thrift *= (PARAMS.thrift_step * step).exp(),
            (Change::Slope, _) => self.slope = (self.slope + PARAMS.slope_step * step).clamp(-1.0, 1.0),
            (Change::Slowdown, Some(urgency)) => urgency.slowdown *= (PARAMS.slowdown_step * step).exp(),
            (Change::Lead, Some(urgency)) => urgency.lead *= (PARAMS.lead_step * step).exp(),
            (Change::Leaning, Some(_)) => self.leanings[rng.below(TRAITS)] += PARAMS.small_leaning_step * step,
            (Change::Slowdown | Change::Lead | Change::Leaning, None) => {
                self.leanings[rng.below(TRAITS)] += PARAMS.leaning_step * step;
            }
            (Change::Sharpness, _) => {
                for price in &mut self.prices {
                    *price = price.powf((PARAMS.sharpness_step * step).exp());
                }
            }
            (Change::SomePrices, _) => {
                for price in &mut self.prices {
                    if rng.chance(PARAMS.changed_prices) {
                        *price *= (PARAMS.price_step * rng.normal()).exp();
                    }
                }
            }
            (Change::OnePrice, _) if busy.is_some() => {
                self.prices[busy] = rng.log_uniform(PARAMS.new_price) / self.prices.len() as f64;
            }
            (Change::OnePrice, _) => {}
        }
        let sum = self.prices.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        for price in &mut self.prices {
            *price /= sum;
        }
        self.thrift = self.thrift.min(MOST_THRIFT);
        self
    }
}

/// Keeps every surcharge far from overflowing, however long a search drifts.
const MOST_THRIFT: f64 = 1e4;
