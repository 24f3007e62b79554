//! The trade-off that one group, or one foal, pulls towards.

use std::ops::Range;

use crate::plant::clock::Seconds;
use crate::problem::Objective::{self, Changed, Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Problem, Score};
use crate::schedule::pick::balanced_weights;
use crate::search::random::{Draw, Rng};

/// Weights are against 1 for a second of makespan, and factors against the balanced pick's weight.
struct AimParams {
    /// The factor on an objective that only breaks ties.
    tie_break: f64,
    /// The factor on the other objectives, for a group that seeks the least of one. The makespan's has `tie_break`.
    side_objective: f64,
    /// Above this factor an objective counts as minded.
    minded: f64,
    /// The weight of a second by which a pinned start is missed.
    violation: f64,
    /// How many orders a move of one operation is taken to make later.
    orders_delayed: f64,
    /// How far a deadline lies on the way from the makespan's lower bound to its best value.
    deadline: f64,
    /// An aim that fills the front draws its weights from these three,
    makespan: Range<f64>,
    max_workload: Range<f64>,
    total_workload: Range<f64>,
    /// and its factors on lateness and on changes from this.
    lateness_and_changes: Range<f64>,
    /// How far its caps lie from the point that it starts at, in mean durations.
    cap_step: Range<f64>,
    /// In which direction, drawn evenly from these.
    cap_directions: [i64; 4],
    /// The chance that it puts the workloads first, and the weights that it then draws.
    workloads_first: f64,
    makespan_if_workloads_first: Range<f64>,
    max_workload_if_workloads_first: Range<f64>,
}

const PARAMS: AimParams = AimParams {
    tie_break: 1e-4,
    side_objective: 0.004,
    minded: 0.05,
    violation: 1e4,
    orders_delayed: 4.0,
    deadline: 0.65,
    makespan: 0.3..2.0,
    max_workload: 0.4..2.2,
    total_workload: 0.7..1.0,
    lateness_and_changes: 0.1..10.0,
    cap_step: 0.1..2.0,
    cap_directions: [-1, -1, 0, 1],
    workloads_first: 0.3,
    makespan_if_workloads_first: 0.02..0.1,
    max_workload_if_workloads_first: 2.0..8.0,
};

type PerObjective<T> = [T; Objective::ALL.len()];

/// A weighted sum of the objectives. A capped objective counts only beyond its cap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    weights: PerObjective<f64>,
    caps: PerObjective<Option<i64>>,
    /// A finish that is still out of reach. Under the shop rules few plans can be timed, so the search for the least
    /// makespan spends them on the orders that end after it.
    pub deadline: Option<Seconds>,
}

/// What a group is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Least(Objective),
    Balanced,
    /// A soon finish with little lateness, whatever the workloads.
    Delivery,
    /// Fills in the front, with a new aim for every foal.
    FillFront,
}

impl Aim {
    /// `best` holds the best value of each objective so far.
    pub fn of(purpose: Purpose, problem: &Problem, best: &Score) -> Self {
        let mut weights = balanced_weights(best, problem.ops.len());
        let of_makespan = weights[Makespan as usize];
        for objective in Objective::ALL {
            let factor = match (purpose, objective) {
                (_, Lateness) if !problem.has_due_dates => 0.0,
                (_, Changed) if problem.published.is_none() => 0.0,
                // A second of load then weighs 1.
                (Purpose::Least(least), MaxWorkload | TotalWorkload) if least == objective => {
                    of_makespan / weights[objective as usize]
                }
                (Purpose::Least(least), _) if least == objective => 1.0,
                (Purpose::Least(Makespan), _) => PARAMS.tie_break,
                (Purpose::Least(_), _) => PARAMS.side_objective,
                (Purpose::Delivery, MaxWorkload | TotalWorkload | Changed) => PARAMS.tie_break,
                _ => 1.0,
            };
            weights[objective as usize] *= factor / of_makespan;
        }
        let mut deadline = None;
        if purpose == Purpose::Least(Makespan) && !problem.is_plain {
            let bound = problem.bounds().score[Makespan];
            deadline = Some(bound + (PARAMS.deadline * (best[Makespan] - bound) as f64) as Seconds);
        }
        Self { weights, caps: Default::default(), deadline }
    }

    /// An aim just past `from`, a point of the front.
    pub fn near(from: &Score, problem: &Problem, best: &Score, mean_duration: f64, rng: &mut Rng) -> Self {
        let Self { mut weights, mut caps, deadline } = Self::of(Purpose::Balanced, problem, best);
        weights[Makespan as usize] = rng.log_uniform(PARAMS.makespan);
        weights[MaxWorkload as usize] = rng.log_uniform(PARAMS.max_workload);
        weights[TotalWorkload as usize] = rng.log_uniform(PARAMS.total_workload);
        weights[Lateness as usize] *= rng.log_uniform(PARAMS.lateness_and_changes);
        weights[Changed as usize] *= rng.log_uniform(PARAMS.lateness_and_changes);
        for objective in [Makespan, MaxWorkload] {
            let step = (mean_duration * rng.log_uniform(PARAMS.cap_step)) as i64;
            caps[objective as usize] = Some(from[objective] + step * rng.one_of(&PARAMS.cap_directions));
        }
        if rng.chance(PARAMS.workloads_first) {
            // The least machine time under a firm cap on the busiest machine, and only then a soon finish.
            weights[Makespan as usize] = rng.log_uniform(PARAMS.makespan_if_workloads_first);
            weights[MaxWorkload as usize] = rng.log_uniform(PARAMS.max_workload_if_workloads_first);
            weights[TotalWorkload as usize] = 1.0;
        }
        Self { weights, caps, deadline }
    }

    /// Whether it was made by [`Self::near`].
    pub fn fills_front(&self) -> bool {
        self.cap(Makespan).is_some()
    }

    pub fn puts_workloads_first(&self) -> bool {
        self.fills_front() && self.weight(Makespan) <= PARAMS.makespan_if_workloads_first.end
    }

    pub fn weight(&self, objective: Objective) -> f64 {
        self.weights[objective as usize]
    }

    pub fn cap(&self, objective: Objective) -> Option<i64> {
        self.caps[objective as usize]
    }

    /// Whether an objective guides the search, rather than breaks ties.
    pub fn minds(&self, objective: Objective, problem: &Problem, best: &Score) -> bool {
        let usual = Self::of(Purpose::Balanced, problem, best).weight(objective);
        usual > 0.0 && self.weight(objective) > PARAMS.minded * usual
    }

    #[inline]
    pub fn value(&self, score: &Score) -> f64 {
        let term = |objective: Objective| {
            let value = score[objective];
            let counted = match self.cap(objective) {
                Some(cap) => (value - cap).max(0) as f64 + PARAMS.tie_break * value as f64,
                None => value as f64,
            };
            self.weight(objective) * counted
        };
        PARAMS.violation * score.violation as f64 + Objective::ALL.into_iter().map(term).sum::<f64>()
    }

    /// Orders scores from the best for this aim to the worst.
    pub fn compare(&self, a: &Score, b: &Score) -> std::cmp::Ordering {
        self.value(a).total_cmp(&self.value(b))
    }

    /// By how much the value changes when one operation moves, roughly. Temperatures scale with it.
    pub fn typical_change(&self, mean_duration: f64) -> f64 {
        let [makespan, busiest, total, _, changed] = self.weights;
        mean_duration * (makespan + busiest + total) + self.typical_lateness(mean_duration) + changed
    }

    /// The part of that which is lateness.
    pub fn typical_lateness(&self, mean_duration: f64) -> f64 {
        mean_duration * PARAMS.orders_delayed * self.weight(Lateness)
    }
}
