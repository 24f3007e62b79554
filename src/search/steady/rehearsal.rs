//! Improves a plan by small moves, each judged by simulating the shop floor.
//!
//! A move races the plan on the same draws, and most moves drop out after two or three of them.

use super::shortlist::Weights;
use crate::problem::overrun::Pace;
use crate::problem::{Problem, Score};
use crate::schedule::simulation::{Draws, Simulator};
use crate::search::mover::Mover;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

struct RehearsalParams {
    /// One iteration simulates about this many operations.
    operations: usize,
    /// Timing a move takes as long as simulating this share of its operations.
    timing_share: f64,
    /// A move drops out once it has lost this much, in the draws so far or as planned. Costs are shares of the best.
    gross_loss: f64,
    /// From this many draws on, it also drops out if its mean loss is this many standard errors.
    least_draws: usize,
    errors: f64,
}

const PARAMS: RehearsalParams =
    RehearsalParams { operations: 100_000, timing_share: 0.1, gross_loss: 0.3, least_draws: 3, errors: 0.5 };

pub(super) struct Rehearsal<'a> {
    mover: Mover<'a>,
    simulator: Simulator<'a>,
    weights: Weights,
    pub planned: Score,
    /// By draw, for the plan and for the move in hand.
    costs: Vec<f64>,
    trial_costs: Vec<f64>,
    /// The draws that it has run in this iteration.
    spent: f64,
    rng: Rng,
}

impl<'a> Rehearsal<'a> {
    pub fn new(problem: &'a Problem, plan: &Plan, weights: Weights, rng: Rng) -> Self {
        let mut mover = Mover::new(problem);
        mover.load(plan);
        let (planned, simulator) = (mover.time_rest(), Simulator::new(problem));
        Self { mover, simulator, weights, planned, costs: Vec::new(), trial_costs: Vec::new(), spent: 0.0, rng }
    }

    pub fn plan(&self) -> &Plan {
        &self.mover.plan
    }

    /// Over the draws of this round.
    pub fn cost(&self) -> f64 {
        self.costs.iter().sum()
    }

    pub fn follow(&mut self, leader: &Self) {
        if leader.cost() < self.cost() {
            self.mover.replace(leader.plan());
            self.costs.clone_from(&leader.costs);
            self.planned = leader.planned;
        }
    }

    pub fn begin_round(&mut self, draws: &Draws) {
        let planned = self.mover.time_rest();
        self.simulator.load(self.mover.lines());
        self.costs = draws.iter().map(|paces| self.cost_in(paces, planned)).collect();
        self.trial_costs = self.costs.clone();
    }

    /// One iteration.
    pub fn work(&mut self, draws: &Draws) {
        // Even the smallest plan takes some time to load.
        let operations = self.mover.plan.order.len().max(30);
        self.spent = 0.0;
        while self.spent < PARAMS.operations as f64 / operations as f64 {
            self.spent += PARAMS.timing_share;
            if self.mover.propose(&mut self.rng) {
                let planned = self.mover.time_rest();
                let loss = self.weights.cost(&planned) - self.weights.cost(&self.planned);
                if planned.violation == 0 && loss < PARAMS.gross_loss && self.wins_the_race(planned, draws) {
                    std::mem::swap(&mut self.costs, &mut self.trial_costs);
                    self.planned = planned;
                } else {
                    self.mover.undo();
                }
            }
            self.mover.advance();
        }
    }

    fn cost_in(&mut self, paces: &[Pace], planned: Score) -> f64 {
        self.spent += 1.0;
        self.weights.cost(&self.simulator.run(paces).in_place_of(planned))
    }

    fn wins_the_race(&mut self, planned: Score, draws: &Draws) -> bool {
        self.simulator.load(self.mover.lines());
        let first = self.rng.below(draws.len());
        let (mut losses, mut squares) = (0.0, 0.0);
        for done in 1..=draws.len() {
            let draw = (first + done) % draws.len();
            self.trial_costs[draw] = self.cost_in(draws.get(draw), planned);
            let loss = self.trial_costs[draw] - self.costs[draw];
            losses += loss;
            squares += loss * loss;

            let (count, changes_nothing) = (done as f64, done > 1 && squares == 0.0);
            let mean = losses / count;
            let error = || ((squares / count - mean * mean).max(0.0) / (count - 1.0)).sqrt();
            if changes_nothing
                || losses > PARAMS.gross_loss
                || (done >= PARAMS.least_draws && mean >= PARAMS.errors * error())
            {
                return false;
            }
        }
        losses < 0.0
    }
}
