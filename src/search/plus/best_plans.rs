//! Keeps what one trainer finds: the best plan for its foal's aim, and anything new for the front.

use std::sync::Arc;

use super::aim::Aim;
use crate::problem::Score;
use crate::search::archive::{Archive, Member};
use crate::search::plan::Plan;

#[derive(Default)]
pub(super) struct BestPlans {
    /// The herd's archive at the start of the iteration, and what this trainer has added since.
    pub archive: Archive,
    /// Off when only the aim matters.
    pub fills_archive: bool,
    pub best: Plan,
    best_score: Score,
    best_value: f64,
}

impl BestPlans {
    /// The next plan that is considered becomes the best.
    pub fn forget_best(&mut self) {
        self.best_value = f64::INFINITY;
    }

    /// Returns the plan's value for the aim.
    #[inline]
    pub fn consider(&mut self, aim: &Aim, score: Score, plan: &Plan) -> f64 {
        let value = aim.value(&score);
        if value < self.best_value {
            self.best_value = value;
            self.best_score = score;
            self.best.copy_from(plan);
        }
        if self.fills_archive {
            self.archive.offer(score, plan);
        }
        value
    }

    pub fn best_value(&self) -> f64 {
        self.best_value
    }

    pub fn best_member(&self) -> Member {
        Member { score: self.best_score, plan: Arc::new(self.best.clone()) }
    }
}
