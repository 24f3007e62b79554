//! The one figure by which advice compares two schedules.

use crate::plant::clock::Seconds;
use crate::problem::{Objective, Score};
use crate::schedule::pick::{balanced_weights, ideal, late_orders_weight};
use crate::search::Goal;

/// The factor on the balanced weight of what a single goal does not seek.
const BESIDE_THE_GOAL: f64 = 0.01;

/// What a later finish and late orders cost, whatever the workloads. For a balance, these are the balanced weights.
#[derive(Clone, Copy, Debug)]
pub(super) struct Delivery {
    finish: f64,
    lateness: f64,
    late_weight: f64,
}

impl Delivery {
    /// For use before any schedule gives the weights a scale.
    pub const FINISH_ONLY: Self = Self { finish: 1.0, lateness: 0.0, late_weight: 0.0 };

    pub fn among(front: &[Score], operations: usize, goal: Goal) -> Self {
        let best = ideal(front);
        let weights = balanced_weights(&best, operations);
        let [finish, lateness] = [Objective::Makespan, Objective::Lateness].map(|one| weights[one as usize]);
        match goal {
            Goal::Front => Self { finish, lateness, late_weight: 0.0 },
            Goal::Makespan => Self { finish, lateness: BESIDE_THE_GOAL * lateness, late_weight: 0.0 },
            Goal::Lateness => Self { finish: BESIDE_THE_GOAL * finish, lateness, late_weight: 0.0 },
            Goal::LateOrders => {
                Self { finish: BESIDE_THE_GOAL * finish, lateness, late_weight: late_orders_weight(&best) }
            }
        }
    }

    pub fn cost(self, finish: Seconds, lateness: Seconds) -> f64 {
        self.finish * finish as f64 + self.lateness * lateness as f64
    }

    pub fn cost_of(self, score: &Score) -> f64 {
        self.cost(score[Objective::Makespan], score[Objective::Lateness]) + self.late_weight * score.late_weight as f64
    }
}
