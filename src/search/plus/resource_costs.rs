//! What choosing a pair costs beyond its end, so that greedy insertion looks further than the operation in hand.

use super::aim::Aim;
use crate::plant::clock::Seconds;
use crate::problem::Objective::{Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Mode, OpId, Pair, Problem};

pub(super) struct ResourceCosts<'a> {
    problem: &'a Problem,
    /// By resource, the seconds of delay that a second of its time is worth.
    rates: Vec<f64>,
}

impl<'a> ResourceCosts<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, rates: vec![0.0; problem.resources.len()] }
    }

    /// Charges for the scarce time that a pair uses up, plus its share in the workloads as far as the aim minds them.
    /// At a `scarcity_weight` of 1, a second of an average pair's time is worth about a second of delay.
    pub fn set(&mut self, aim: &Aim, scarcity_weight: f64) {
        let bounds = self.problem.bounds();
        let delay = aim.weight(Makespan) + aim.weight(Lateness);
        // The prices sum to 1 over all resources.
        let scarcity = scarcity_weight * self.rates.len() as f64 / Pair::SLOTS as f64;
        let (even_load, total_load) = (aim.weight(MaxWorkload) / delay, aim.weight(TotalWorkload) / delay);
        for (index, resource) in self.problem.resources.iter().enumerate() {
            self.rates[index] = scarcity * bounds.prices.of[index]
                + even_load * bounds.machine_prices.of[index]
                + total_load * f64::from(resource.is_machine());
        }
    }

    /// `extra_rates` are by resource.
    pub fn add(&mut self, extra_rates: &[f64]) {
        for (rate, extra) in self.rates.iter_mut().zip(extra_rates) {
            *rate += extra;
        }
    }

    #[inline]
    pub fn of(&self, op: OpId, mode: &Mode) -> Seconds {
        self.problem.ops[op].cost_at(&self.rates, mode) as Seconds
    }
}
