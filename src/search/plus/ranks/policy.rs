//! A dispatch rule as a few dozen figures: how to rank the orders, and what to charge for whose time.

use super::params::PARAMS;
use crate::problem::Problem;
use crate::search::insertion::Filling;
use crate::search::plus::urgency::Urgency;
use crate::search::random::{Draw, Rng};

/// The traits that an order can be ranked by: the length of its chain of steps, how much of its work is scarce, how early in
/// the chain that comes, and chance.
pub(super) const TRAITS: usize = 4;

/// Keeps every surcharge far from overflowing, however long a search drifts.
const MOST_THRIFT: f64 = 1e4;

#[derive(Clone, Debug)]
pub(super) struct Policy {
    /// By resource; they sum to 1.
    pub prices: Vec<f64>,
    /// The weight of the time that a pair takes at those prices.
    pub thrift: f64,
    /// The share by which the first order is thriftier than that and the last less so, since fewer wait behind it.
    pub slope: f64,
    /// `None` if lateness does not count.
    pub urgency: Option<Urgency>,
    /// The weight of each trait in an order's rank, against 1 for its urgency.
    pub leanings: [f64; TRAITS],
    pub filling: Filling,
}

impl Policy {
    /// At the lower bound's prices. It ranks by urgency, or else by chance, which mixes the work.
    pub fn first(problem: &Problem, minds_lateness: bool, thrift: f64) -> Self {
        let mut leanings = [0.0; TRAITS];
        leanings[TRAITS - 1] = f64::from(!minds_lateness);
        let urgency = minds_lateness.then_some(Urgency::USUAL);
        Self {
            prices: problem.bounds().prices.of.clone(),
            thrift,
            slope: 0.0,
            urgency,
            leanings,
            filling: Filling::USUAL,
        }
    }

    /// With one thing changed.
    pub fn varied(mut self, problem: &Problem, rng: &mut Rng) -> Self {
        let step = PARAMS.policy_step * rng.normal();
        if !problem.load_classes.is_empty() && rng.below(4) == 0 {
            let reach = if rng.coin() { &mut self.filling.together } else { &mut self.filling.in_turn };
            *reach = (*reach * (1.5 * step).exp()).clamp(0.5, 100.0);
            return self;
        }
        match (rng.below(10), &mut self.urgency) {
            (0 | 1, _) => self.thrift = (self.thrift * step.exp()).min(MOST_THRIFT),
            (2, _) => self.slope = (self.slope + step).clamp(-1.0, 1.0),
            (3, Some(urgency)) => urgency.slowdown *= (step / 2.0).exp(),
            (4, Some(urgency)) => urgency.lead *= step.exp(),
            (5 | 6, Some(_)) => self.leanings[rng.below(TRAITS)] += step / 4.0,
            (3..=6, None) => self.leanings[rng.below(TRAITS)] += step,
            (7, _) => self.prices.iter_mut().for_each(|price| *price = price.powf(step.exp())),
            _ => {
                for price in &mut self.prices {
                    *price *= if rng.below(4) == 0 { (PARAMS.policy_step * rng.normal()).exp() } else { 1.0 };
                }
            }
        }
        let sum = self.prices.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        for price in &mut self.prices {
            *price /= sum;
        }
        self
    }
}
