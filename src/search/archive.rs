//! The elitist archive: the plans that nothing found so far dominates.

use std::sync::Arc;

use super::Goal;
use super::pareto::crowding;
use super::plan::Plan;
use super::timer::Timer;
use crate::problem::{Objective, Problem, Score};
use crate::schedule::pick::{Pick, ideal};

struct ArchiveParams {
    /// The most schedules in a front of the paper's three objectives,
    most_schedules: usize,
    /// and in one of more, which could grow without end.
    most_with_more_objectives: usize,
    /// The most operations in all of a front's schedules together,
    most_operations: usize,
    /// though it always has room for this many schedules.
    least_schedules: usize,
    /// During a search the archive holds this many fronts' worth, to build on points that the last has no room for.
    working_factor: usize,
    /// Thinning drops one in this many of the surplus before it measures the crowding again.
    thinning_parts: usize,
}

const PARAMS: ArchiveParams = ArchiveParams {
    most_schedules: 400,
    most_with_more_objectives: 120,
    most_operations: 100_000,
    least_schedules: 12,
    working_factor: 2,
    thinning_parts: 3,
};

#[derive(Clone, Debug)]
pub(super) struct Member {
    pub score: Score,
    pub plan: Arc<Plan>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Archive {
    pub members: Vec<Member>,
    /// The member that last turned a score away, which is likely to turn the next away too.
    last_to_cover: usize,
    goal: Goal,
}

impl Member {
    /// Times the plan.
    pub fn of(problem: &Problem, plan: Plan) -> Self {
        Self { score: Timer::new(problem).score(&plan), plan: plan.into() }
    }
}

/// How many schedules a front may hold.
pub(crate) fn capacity(problem: &Problem) -> usize {
    let most = if problem.objectives().len() > 3 { PARAMS.most_with_more_objectives } else { PARAMS.most_schedules };
    (PARAMS.most_operations / problem.ops.len().max(1)).clamp(PARAMS.least_schedules, most)
}

pub(super) fn working_capacity(problem: &Problem) -> usize {
    PARAMS.working_factor * capacity(problem)
}

impl Archive {
    pub fn new(goal: Goal) -> Self {
        Self { goal, ..Self::default() }
    }

    fn admits(&mut self, score: &Score) -> bool {
        if self.members.get(self.last_to_cover).is_some_and(|member| self.goal.prefers(&member.score, score)) {
            return false;
        }
        let Some(index) = self.members.iter().position(|member| self.goal.prefers(&member.score, score)) else {
            return true;
        };
        self.last_to_cover = index;
        false
    }

    /// Copies the plan only if it gets in.
    pub fn offer(&mut self, score: Score, plan: &Plan) {
        if self.admits(&score) {
            self.insert(Member { score, plan: Arc::new(plan.clone()) });
        }
    }

    pub fn add(&mut self, new: Member) {
        if self.admits(&new.score) {
            self.insert(new);
        }
    }

    fn insert(&mut self, new: Member) {
        self.members.retain(|member| !self.goal.prefers(&new.score, &member.score));
        self.members.push(new);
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
            // The picks come before the front's other ends.
            for distance in &mut distances {
                *distance = distance.min(f64::MAX);
            }
            for pick in Pick::all(&Objective::ALL) {
                distances[pick.choose(&scores, operations)] = f64::INFINITY;
            }
            let mut ranked: Vec<usize> = (0..scores.len()).collect();
            ranked.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));
            ranked.truncate((scores.len() - capacity).div_ceil(PARAMS.thinning_parts));
            ranked.sort_unstable();
            for index in ranked.into_iter().rev() {
                self.members.remove(index);
            }
        }
    }
}
