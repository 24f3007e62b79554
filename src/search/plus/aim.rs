//! The trade-off that one group, or one foal, pulls towards.

use crate::problem::Objective::{self, Changed, Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Problem, Score};
use crate::schedule::pick::balanced_weights;
use crate::search::random::{Draw, Rng};

type PerObjective<T> = [T; Objective::ALL.len()];

/// Breaks ties without steering.
const TIE: f64 = 1e-4;

/// The most that the makespan weighs for a rover that puts the workloads first.
const FRUGAL_SPEED: f64 = 0.1;

/// A weighted sum of the objectives. A capped objective counts only beyond its cap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    weights: PerObjective<f64>,
    caps: PerObjective<Option<i64>>,
}

/// What a group stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Calling {
    Least(Objective),
    Balanced,
    /// A soon finish with little lateness, whatever the workloads.
    Delivery,
    /// Fills in the front, with a new aim for every foal.
    Roving,
}

impl Aim {
    fn weighted(weights: PerObjective<f64>) -> Self {
        Self { weights, caps: Default::default() }
    }

    /// `best` holds the best value of each objective so far.
    pub fn of(calling: Calling, problem: &Problem, best: &Score) -> Self {
        let mut weights = balanced_weights(best, problem.ops.len());
        let per_second = weights[Makespan as usize];
        for objective in Objective::ALL {
            weights[objective as usize] *= match (calling, objective) {
                (_, Lateness) if !problem.has_due_dates => 0.0,
                (_, Changed) if problem.published.is_none() => 0.0,
                (Calling::Least(least @ (MaxWorkload | TotalWorkload)), _) if least == objective => {
                    per_second / weights[least as usize]
                }
                (Calling::Least(least), _) if least == objective => 1.0,
                (Calling::Least(Makespan), _) | (Calling::Delivery, MaxWorkload | TotalWorkload | Changed) => TIE,
                (Calling::Least(_), _) => 0.004,
                _ => 1.0,
            } / per_second;
        }
        Self::weighted(weights)
    }

    /// An aim just past `from`, a point of the front.
    pub fn roving(problem: &Problem, best: &Score, from: &Score, unit: f64, rng: &mut Rng) -> Self {
        let mut aim = Self::of(Calling::Balanced, problem, best);
        aim.weights[Makespan as usize] = rng.magnitude(0.3, 2.0);
        aim.weights[MaxWorkload as usize] = rng.magnitude(0.4, 2.2);
        aim.weights[TotalWorkload as usize] = rng.magnitude(0.7, 1.0);
        aim.weights[Lateness as usize] *= rng.magnitude(0.1, 10.0);
        aim.weights[Changed as usize] *= rng.magnitude(0.1, 10.0);
        for objective in [Makespan, MaxWorkload] {
            let step = (unit * rng.magnitude(0.1, 2.0)) as i64;
            aim.caps[objective as usize] = Some(from[objective] + [-step, -step, 0, step][rng.below(4)]);
        }
        if rng.chance(0.3) {
            // The least machine time under a firm cap on the busiest machine, and only then a soon finish.
            aim.weights[Makespan as usize] = rng.magnitude(0.02, FRUGAL_SPEED);
            (aim.weights[MaxWorkload as usize], aim.weights[TotalWorkload as usize]) = (rng.magnitude(2.0, 8.0), 1.0);
        }
        aim
    }

    pub fn is_roving(&self) -> bool {
        self.cap(Makespan).is_some()
    }

    pub fn is_frugal(&self) -> bool {
        self.is_roving() && self.weight(Makespan) <= FRUGAL_SPEED
    }

    pub fn weight(&self, objective: Objective) -> f64 {
        self.weights[objective as usize]
    }

    pub fn cap(&self, objective: Objective) -> Option<i64> {
        self.caps[objective as usize]
    }

    /// Whether an objective steers, rather than breaks ties.
    pub fn minds(&self, objective: Objective, problem: &Problem, best: &Score) -> bool {
        let usual = Self::of(Calling::Balanced, problem, best).weight(objective);
        usual > 0.0 && self.weight(objective) > 0.05 * usual
    }

    #[inline]
    pub fn value(&self, score: &Score) -> f64 {
        let term = |index: usize| {
            let value = score.values[index];
            self.weights[index]
                * self.caps[index].map_or(value as f64, |cap| (value - cap).max(0) as f64 + TIE * value as f64)
        };
        1e4 * score.violation as f64 + (0..self.weights.len()).map(term).sum::<f64>()
    }

    /// By how much the value changes when an operation of length `unit` moves, roughly. Temperatures scale with it.
    pub fn stride(&self, unit: f64) -> f64 {
        let [makespan, busiest, total, lateness, changed] = self.weights;
        unit * (makespan + busiest + total + 4.0 * lateness) + changed
    }
}
