//! What choosing a pair costs beyond its end, so that greedy insertion looks further than the operation in hand.

use super::aim::Aim;
use crate::plant::clock::Seconds;
use crate::problem::Objective::{Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Mode, OpId, Problem};

pub(super) struct Tariff<'a> {
    problem: &'a Problem,
    /// By resource, the seconds of delay that a second of its time is worth.
    rates: Vec<f64>,
}

impl<'a> Tariff<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, rates: vec![0.0; problem.resources.len()] }
    }

    /// Charges `thrift` times the scarce time that a pair uses up, plus its share in the workloads as far as the
    /// aim minds them.
    pub fn set(&mut self, aim: &Aim, thrift: f64) {
        let (bounds, speed) = (self.problem.bounds(), aim.weight(Makespan) + aim.weight(Lateness));
        let scarcity = thrift * self.rates.len() as f64 / 2.0;
        let [even, total] = [MaxWorkload, TotalWorkload].map(|objective| aim.weight(objective) / speed);
        for (index, (rate, resource)) in self.rates.iter_mut().zip(&self.problem.resources).enumerate() {
            *rate = scarcity * bounds.prices.of[index]
                + even * bounds.machine_prices.of[index]
                + total * f64::from(resource.is_machine());
        }
    }

    /// `tolls` are by resource.
    pub fn add(&mut self, tolls: &[f64]) {
        self.rates.iter_mut().zip(tolls).for_each(|(rate, toll)| *rate += toll);
    }

    #[inline]
    pub fn cost(&self, op: OpId, mode: &Mode) -> Seconds {
        self.problem.ops[op].cost_at(&self.rates, mode) as Seconds
    }
}
