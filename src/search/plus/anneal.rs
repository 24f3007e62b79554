//! Annealing under every rule: a small change to the order or the pairs, then exact timing from there on.

use super::aim::Aim;
use super::best_plans::BestPlans;
use super::energy::{allowance, energy};
use crate::problem::Problem;
use crate::search::mover::Mover;
use crate::search::plan::Plan;
use crate::search::random::Rng;

pub(super) struct Annealer<'a> {
    problem: &'a Problem,
    mover: Mover<'a>,
    energy: f64,
}

impl<'a> Annealer<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, mover: Mover::new(problem), energy: 0.0 }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim) {
        self.mover.load(plan);
        self.weigh(aim);
    }

    fn weigh(&mut self, aim: &Aim) {
        let score = self.mover.time_rest();
        self.energy = energy(aim, &score, &self.mover.timer.state);
    }

    /// Tries one move, then moves the cursor on. Returns the number of operations timed.
    pub fn step(&mut self, aim: &Aim, temperature: f64, found: &mut BestPlans, rng: &mut Rng) -> usize {
        let mut timed = 1;
        if self.mover.propose(rng) {
            let score = self.mover.time_rest();
            let energy = energy(aim, &score, &self.mover.timer.state);
            timed += self.mover.left();
            if energy <= self.energy + allowance(temperature, rng) {
                self.energy = energy;
                found.consider(aim, score, &self.mover.plan);
            } else {
                self.mover.undo();
            }
        }
        if self.mover.advance() && !self.problem.is_plain {
            self.weigh(aim);
        }
        timed
    }
}
