//! Keeps what one lane finds: the best plan for its aim, and anything new for the front.

use std::sync::Arc;

use super::aim::Aim;
use crate::problem::Score;
use crate::search::archive::{Archive, Member};
use crate::search::plan::Plan;

#[derive(Default)]
pub(super) struct Scout {
    /// The herd's archive at the start of the iteration, and what this lane has added since.
    pub archive: Archive,
    /// Off when only the aim matters.
    pub collects: bool,
    pub best: Plan,
    pub best_score: Score,
    best_value: f64,
}

impl Scout {
    /// Forgets the best plan, for a new foal.
    pub fn reset(&mut self) {
        self.best_value = f64::INFINITY;
    }

    /// Returns the plan's value for the aim.
    #[inline]
    pub fn see(&mut self, aim: &Aim, score: Score, plan: &Plan) -> f64 {
        let value = aim.value(&score);
        if value < self.best_value {
            (self.best_value, self.best_score) = (value, score);
            self.best.copy_from(plan);
        }
        if self.collects {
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
