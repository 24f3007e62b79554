//! What the annealers that time whole plans have in common: their energy, and when a move is taken.

use super::aim::Aim;
use super::scout::Scout;
use crate::plant::clock::Seconds;
use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::{Order, Problem, Score};
use crate::search::insertion::Inserter;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::{State, Timer};

/// The makespan alone is flat almost everywhere, so the energy also rewards each order for ending early. Lateness
/// does that by itself, and better.
fn steering(aim: &Aim, orders: usize) -> f64 {
    0.5 * (aim.weight(Makespan) / orders as f64 - aim.weight(Lateness)).max(0.0)
}

pub(super) fn energy(aim: &Aim, score: &Score, state: &State) -> f64 {
    let ends: Seconds = state.order_ends.iter().map(|&end| end.max(0)).sum();
    aim.value(score) + steering(aim, state.order_ends.len()) * ends as f64
}

/// The part of [`energy`] that one order answers for alone.
pub(super) fn order_energy(problem: &Problem, aim: &Aim, order: &Order, end: Seconds) -> f64 {
    aim.weight(Lateness) * order.lateness(end) + steering(aim, problem.orders.len()) * end as f64
}

/// By how much a move may raise the energy and still be taken.
pub(super) fn allowance(temperature: f64, rng: &mut Rng) -> f64 {
    -temperature * (1.0 - rng.unit()).ln()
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
