//! The elitist archive: the plans that nothing found so far dominates.

use std::sync::Arc;

use super::pareto::crowding;
use super::plan::Plan;
use crate::problem::{Objective, Problem, Score};
use crate::schedule::pick::{Pick, ideal};

#[derive(Clone, Debug)]
pub(super) struct Member {
    pub score: Score,
    pub plan: Arc<Plan>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Archive {
    pub members: Vec<Member>,
    /// The member that last turned a score away, which is likely to turn the next away too.
    gatekeeper: usize,
}

/// How many schedules a front may hold: fewer for large plants, and for fronts of four objectives or more,
/// which could grow without end.
pub(super) fn capacity(problem: &Problem) -> usize {
    let most = if problem.objectives().len() > 3 { 120 } else { 400 };
    (100_000 / problem.ops.len().max(1)).clamp(12, most)
}

impl Archive {
    pub fn admits(&mut self, score: &Score) -> bool {
        if self.members.get(self.gatekeeper).is_some_and(|member| member.score.covers(score)) {
            return false;
        }
        let keeper = self.members.iter().position(|member| member.score.covers(score));
        self.gatekeeper = keeper.unwrap_or(self.gatekeeper);
        keeper.is_none()
    }

    /// Copies the plan only if it gets in.
    pub fn offer(&mut self, score: Score, plan: &Plan) -> bool {
        self.admits(&score) && self.add(Member { score, plan: Arc::new(plan.clone()) })
    }

    pub fn add(&mut self, new: Member) -> bool {
        let admitted = self.admits(&new.score);
        if admitted {
            self.members.retain(|member| !new.score.covers(&member.score));
            self.members.push(new);
        }
        admitted
    }

    pub fn scores(&self) -> Vec<Score> {
        self.members.iter().map(|member| member.score).collect()
    }

    pub fn ideal(&self) -> Score {
        ideal(self.members.iter().map(|member| &member.score))
    }

    /// Drops the most crowded members down to `capacity`. Those that a quick pick would choose stay.
    pub fn thin(&mut self, capacity: usize) {
        while self.members.len() > capacity {
            let scores = self.scores();
            let mut distances = crowding(&scores);
            let operations = self.members[0].plan.modes.len();
            distances.iter_mut().for_each(|distance| *distance = distance.min(f64::MAX));
            for pick in Objective::ALL.map(Pick::Least).into_iter().chain([Pick::Balanced]) {
                distances[pick.choose(&scores, operations)] = f64::INFINITY;
            }
            let mut ranked: Vec<usize> = (0..scores.len()).collect();
            ranked.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));
            ranked.truncate((scores.len() - capacity).div_ceil(3));
            ranked.sort_unstable();
            ranked.into_iter().rev().for_each(|index| _ = self.members.remove(index));
        }
    }
}
