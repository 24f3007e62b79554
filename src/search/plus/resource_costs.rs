//! What choosing a pair costs beyond its end, so that greedy insertion looks further than the operation in hand.

use super::aim::Aim;
use crate::problem::Objective::{Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Pair, Problem};

pub(super) struct ResourceCosts<'a> {
    problem: &'a Problem,
    /// By resource, the seconds of delay that a second of its time is worth.
    pub rates: Vec<f64>,
}

impl<'a> ResourceCosts<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, rates: vec![0.0; problem.resources.len()] }
    }

    /// Charges for the scarce time that a pair uses up, plus its share in the workloads as far as the aim minds them.
    /// At a `scarcity_weight` of 1, a second of an average pair's time is worth about a second of delay.
    pub fn set(&mut self, aim: &Aim, scarcity_weight: f64) {
        self.set_at(aim, &self.problem.bounds().prices.of, scarcity_weight);
    }

    /// The same at other `prices` than the lower bound's.
    pub fn set_at(&mut self, aim: &Aim, prices: &[f64], scarcity_weight: f64) {
        let bounds = self.problem.bounds();
        let delay = aim.weight(Makespan) + aim.weight(Lateness);
        // The prices sum to 1 over all resources.
        let scarcity = scarcity_weight * self.rates.len() as f64 / Pair::SLOTS as f64;
        let (even_load, total_load) = (aim.weight(MaxWorkload) / delay, aim.weight(TotalWorkload) / delay);
        for (index, resource) in self.problem.resources.iter().enumerate() {
            self.rates[index] = scarcity * prices[index]
                + even_load * bounds.machine_prices.of[index]
                + total_load * f64::from(resource.is_machine());
        }
    }
}
