//! Which local searches train a foal, for how long and how hot.

use std::ops::Range;

use super::aim::Aim;
use crate::problem::Objective::{Changed, Lateness, Makespan, MaxWorkload};
use crate::problem::{Approximation, Problem, Score};
use crate::search::random::{Draw, Rng};
use Method::{Anneal, Balance, Rebuild, Rerank, Sweep, Tabu};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Balance,
    Rerank,
    Rebuild,
    Sweep,
    Anneal,
    Tabu,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stage {
    pub method: Method,
    /// Its part of the foal's training.
    pub share: f64,
    /// The first and the last temperature, in mean durations of an operation. Tabu search has none.
    first_heat: f64,
    last_heat: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Founder,
    Crossed,
    /// A copy of a good plan, to be improved without losing its shape.
    Copied,
}

type Recipe = &'static [Stage];

/// [`choose`] takes the first recipe that applies, in this order.
struct RecipeParams {
    /// No valid schedule is known yet.
    reach_pins: Recipe,
    /// Changes count, and only the methods that time whole plans see what one costs.
    few_changes: Recipe,
    /// Sweeps are accurate, and the aim fills the front with the workloads first.
    workloads_first: Recipe,
    /// Only the workloads count, and there are pinned starts to keep.
    workloads_with_pins: Recipe,
    /// Only the workloads count, the busiest machine among them. The sweeps only choose among equal loads.
    even_load: Recipe,
    /// Only the total workload counts, and the order does not change it.
    least_load: Recipe,
    /// Only the total workload counts, and changeovers add to it.
    least_load_with_changeovers: Recipe,
    /// Sweeps are accurate, lateness counts, and the plant is large.
    large_lateness: Recipe,
    /// Sweeps are accurate, lateness does not count, and the aim fills the front.
    fill_front: Recipe,
    /// Sweeps are accurate, and lateness does not count.
    soon_finish: Recipe,
    /// A founder under the shop rules. Its moves are slow, so it has no time to cool from a high heat.
    founder_with_crews: Recipe,
    /// Any other founder.
    founder: Recipe,
    /// Any other foal, if sweeps are accurate.
    lateness: Recipe,
    /// Any other foal.
    without_sweeps: Recipe,
    /// With more open operations than this, the methods that time a whole plan for each move do not get far.
    large_plant: usize,
    /// The factor on each stage's first temperature, by the foal's origin. It is drawn anew each time: plants differ
    /// in what suits them, and selection finds out. A founder has 1 unless sweeps are accurate.
    founder_heat: Range<f64>,
    crossed_heat: Range<f64>,
    copied_heat: Range<f64>,
}

const PARAMS: RecipeParams = RecipeParams {
    reach_pins: &[
        Stage { method: Rebuild, share: 0.4, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Tabu, share: 0.2, first_heat: 0.0, last_heat: 0.0 },
        Stage { method: Anneal, share: 0.4, first_heat: 0.3, last_heat: 0.01 },
    ],
    few_changes: &[
        Stage { method: Anneal, share: 0.7, first_heat: 0.1, last_heat: 0.01 },
        Stage { method: Tabu, share: 0.3, first_heat: 0.0, last_heat: 0.0 },
    ],
    workloads_first: &[
        Stage { method: Balance, share: 0.4, first_heat: 0.15, last_heat: 0.006 },
        Stage { method: Sweep, share: 0.6, first_heat: 0.04, last_heat: 0.004 },
    ],
    workloads_with_pins: &[
        Stage { method: Rebuild, share: 0.5, first_heat: 0.05, last_heat: 0.002 },
        Stage { method: Anneal, share: 0.5, first_heat: 0.05, last_heat: 0.002 },
    ],
    even_load: &[
        Stage { method: Balance, share: 0.6, first_heat: 0.4, last_heat: 0.01 },
        Stage { method: Sweep, share: 0.4, first_heat: 0.0005, last_heat: 0.00006 },
    ],
    least_load: &[Stage { method: Sweep, share: 1.0, first_heat: 0.0005, last_heat: 0.00006 }],
    least_load_with_changeovers: &[Stage { method: Sweep, share: 1.0, first_heat: 0.02, last_heat: 0.00006 }],
    large_lateness: &[
        Stage { method: Rebuild, share: 0.05, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Sweep, share: 0.9, first_heat: 0.02, last_heat: 0.003 },
        Stage { method: Tabu, share: 0.05, first_heat: 0.0, last_heat: 0.0 },
    ],
    fill_front: &[Stage { method: Sweep, share: 1.0, first_heat: 0.095, last_heat: 0.012 }],
    soon_finish: &[
        Stage { method: Sweep, share: 0.97, first_heat: 0.13, last_heat: 0.015 },
        Stage { method: Tabu, share: 0.02, first_heat: 0.0, last_heat: 0.0 },
        Stage { method: Anneal, share: 0.01, first_heat: 0.02, last_heat: 0.005 },
    ],
    founder_with_crews: &[
        Stage { method: Rerank, share: 0.95, first_heat: 3.0, last_heat: 0.3 },
        Stage { method: Anneal, share: 0.04, first_heat: 0.1, last_heat: 0.01 },
        Stage { method: Tabu, share: 0.01, first_heat: 0.0, last_heat: 0.0 },
    ],
    founder: &[
        Stage { method: Rerank, share: 0.88, first_heat: 7.0, last_heat: 0.7 },
        Stage { method: Rebuild, share: 0.03, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Anneal, share: 0.08, first_heat: 0.2, last_heat: 0.01 },
        Stage { method: Tabu, share: 0.01, first_heat: 0.0, last_heat: 0.0 },
    ],
    lateness: &[
        Stage { method: Sweep, share: 0.3, first_heat: 0.05, last_heat: 0.005 },
        Stage { method: Rebuild, share: 0.3, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Anneal, share: 0.35, first_heat: 0.3, last_heat: 0.01 },
        Stage { method: Tabu, share: 0.05, first_heat: 0.0, last_heat: 0.0 },
    ],
    without_sweeps: &[
        Stage { method: Rebuild, share: 0.4, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Anneal, share: 0.55, first_heat: 0.3, last_heat: 0.01 },
        Stage { method: Tabu, share: 0.05, first_heat: 0.0, last_heat: 0.0 },
    ],
    large_plant: 500,
    founder_heat: 0.7..1.6,
    crossed_heat: 0.4..1.2,
    copied_heat: 0.3..0.8,
};

impl Method {
    fn is_usable(self, problem: &Problem) -> bool {
        match self {
            Sweep => Approximation::Sweeps.is_usable(problem),
            Balance => Approximation::Balancing.is_usable(problem),
            // These time every move under all the rules.
            Rerank | Rebuild | Anneal | Tabu => true,
        }
    }
}

impl Stage {
    /// The temperature once the share `done` of the stage has passed. It falls by the same factor all the way.
    pub fn heat_at(&self, done: f64) -> f64 {
        if self.first_heat > 0.0 {
            self.first_heat * (self.last_heat / self.first_heat).powf(done.min(1.0))
        } else {
            0.0
        }
    }
}

fn choose(problem: &Problem, aim: &Aim, best: &Score, origin: Origin, sweeps_are_accurate: bool) -> Recipe {
    let minds = |objective| aim.minds(objective, problem, best);
    let only_workloads = !minds(Makespan) && !minds(Lateness);
    if best.violation > 0 {
        PARAMS.reach_pins
    } else if minds(Changed) {
        PARAMS.few_changes
    } else if sweeps_are_accurate && aim.puts_workloads_first() {
        PARAMS.workloads_first
    } else if only_workloads && problem.has_pinned_starts {
        PARAMS.workloads_with_pins
    } else if only_workloads && minds(MaxWorkload) {
        PARAMS.even_load
    } else if only_workloads && problem.changeovers.is_empty() {
        PARAMS.least_load
    } else if only_workloads {
        PARAMS.least_load_with_changeovers
    } else if sweeps_are_accurate && minds(Lateness) && problem.open.len() > PARAMS.large_plant {
        PARAMS.large_lateness
    } else if sweeps_are_accurate && !minds(Lateness) && aim.fills_front() {
        PARAMS.fill_front
    } else if sweeps_are_accurate && !minds(Lateness) {
        PARAMS.soon_finish
    } else if origin == Origin::Founder && !problem.is_plain {
        PARAMS.founder_with_crews
    } else if origin == Origin::Founder {
        PARAMS.founder
    } else if sweeps_are_accurate {
        PARAMS.lateness
    } else {
        PARAMS.without_sweeps
    }
}

/// A foal's stages, first to last.
pub(super) fn stages(
    problem: &Problem,
    aim: &Aim,
    best: &Score,
    origin: Origin,
    sweeps_are_accurate: bool,
    rng: &mut Rng,
) -> Vec<Stage> {
    let factor = match origin {
        Origin::Founder if sweeps_are_accurate => rng.log_uniform(PARAMS.founder_heat),
        Origin::Founder => 1.0,
        Origin::Crossed => rng.log_uniform(PARAMS.crossed_heat),
        Origin::Copied => rng.log_uniform(PARAMS.copied_heat),
    };
    let mut stages = choose(problem, aim, best, origin, sweeps_are_accurate).to_vec();
    for stage in &mut stages {
        if !stage.method.is_usable(problem) {
            stage.method = Anneal;
        }
        stage.first_heat *= factor;
        stage.last_heat = stage.last_heat.min(stage.first_heat);
    }
    stages
}
