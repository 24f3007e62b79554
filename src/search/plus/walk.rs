//! What the annealers that time whole plans have in common: their energy, and what a pair costs.

use super::aim::Aim;
use super::scout::Scout;
use crate::plant::clock::Seconds;
use crate::problem::Objective::{Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Mode, OpId, Problem, Score};
use crate::search::insertion::Inserter;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::{State, Timer};

/// The makespan alone is flat almost everywhere, so the energy also rewards orders that end early. Lateness does
/// that by itself, and better.
pub(super) fn energy(aim: &Aim, score: &Score, state: &State) -> f64 {
    let mean_end = state.order_ends.iter().map(|&end| end.max(0)).sum::<i64>() as f64 / state.order_ends.len() as f64;
    let steering = (aim.weight(Makespan) - aim.weight(Lateness) * state.order_ends.len() as f64).max(0.0);
    aim.value(score) + 0.5 * steering * mean_end
}

/// By how much a move may raise the energy and still be taken.
pub(super) fn allowance(temperature: f64, rng: &mut Rng) -> f64 {
    -temperature * (1.0 - rng.unit()).ln()
}

/// What choosing a pair costs beyond its end, in seconds: `thrift` times the scarce time that it uses up, plus
/// its share in the workloads as far as the aim minds them.
pub(super) fn surcharge<'a>(problem: &'a Problem, aim: &Aim, thrift: f64) -> impl Fn(OpId, &Mode) -> Seconds + use<'a> {
    let (bounds, speed) = (problem.bounds(), aim.weight(Makespan) + aim.weight(Lateness));
    let scarcity = thrift * problem.resources.len() as f64 / 2.0;
    let [even, total] = [MaxWorkload, TotalWorkload].map(|objective| aim.weight(objective) / speed);
    move |op, mode| {
        let op = &problem.ops[op];
        (scarcity * bounds.prices.cost(op, mode)
            + even * bounds.machine_prices.cost(op, mode)
            + total * op.load(mode) as f64) as Seconds
    }
}

/// A current plan, and a trial that insertion makes from it.
pub(super) struct Walk<'a> {
    pub timer: Timer<'a>,
    pub inserter: Inserter<'a>,
    pub plan: Plan,
    pub trial: Plan,
    pub energy: f64,
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            timer: Timer::new(problem),
            inserter: Inserter::new(problem),
            plan: Plan::default(),
            trial: Plan::default(),
            energy: f64::INFINITY,
        }
    }

    /// Makes the trial the current plan if it is no more than `allowance` worse, and says whether it did.
    pub fn judge(&mut self, aim: &Aim, allowance: f64, scout: &mut Scout) -> bool {
        let score = self.timer.score(&self.trial);
        scout.see(aim, score, &self.trial);
        let energy = energy(aim, &score, &self.timer.state);
        let accepted = energy <= self.energy + allowance;
        if accepted {
            self.energy = energy;
            std::mem::swap(&mut self.plan, &mut self.trial);
        }
        accepted
    }
}
