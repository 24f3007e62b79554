//! Which local searches train a foal, for how long and how hot.

use std::ops::Range;

use super::aim::Aim;
use super::kind::PlantKind;
use crate::problem::Objective::{Changed, Lateness, Makespan, MaxWorkload};
use crate::problem::{Approximation, Problem, Score};
use crate::search::random::{Draw, Rng};
use Method::{Anneal, Balance, Blocks, Draft, Rebuild, Rerank, Sweep, Tabu};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Balance,
    /// Comes before every `Rerank`, which goes on from its rule.
    Draft,
    Rerank,
    Rebuild,
    Sweep,
    Blocks,
    Anneal,
    Tabu,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stage {
    pub method: Method,
    /// Its part of the foal's training.
    pub share: f64,
    /// The first and the last temperature, in mean durations of an operation. Drafting and tabu search have none.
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
    /// Sweeps are accurate, lateness does not count, and the aim fills the front.
    fill_front: Recipe,
    /// The plant has blocks, and only the finish counts.
    soon_finish_on_blocks: Recipe,
    /// The plant is large, sweeps are not accurate, and the aim does not fill the front.
    large_without_sweeps: Recipe,
    /// Sweeps are accurate, the plant is large, lateness counts, and this is a founder.
    large_late_founder: Recipe,
    /// Sweeps are accurate, the plant is large, and lateness counts.
    large_lateness: Recipe,
    /// Sweeps are accurate, the plant is large, and this is a founder.
    large_founder: Recipe,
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
    /// The factor on each stage's first temperature, by the foal's origin. It is drawn anew each time: plants differ
    /// in what suits them, and selection finds out. A founder has 1 unless sweeps are accurate.
    founder_heat: Range<f64>,
    crossed_heat: Range<f64>,
    copied_heat: Range<f64>,
}

const PARAMS: RecipeParams = RecipeParams {
    reach_pins: &[
        Stage { method: Rebuild, share: 0.4, first_heat: 0.5, last_heat: 0.05 },
        Stage::cold(Tabu, 0.2),
        Stage { method: Anneal, share: 0.4, first_heat: 0.3, last_heat: 0.01 },
    ],
    few_changes: &[Stage { method: Anneal, share: 0.7, first_heat: 0.1, last_heat: 0.01 }, Stage::cold(Tabu, 0.3)],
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
    soon_finish_on_blocks: &[Stage::cold(Blocks, 1.0)],
    large_without_sweeps: &[
        Stage::cold(Draft, 0.42),
        Stage { method: Rerank, share: 0.56, first_heat: 4.0, last_heat: 0.4 },
        Stage { method: Anneal, share: 0.02, first_heat: 0.02, last_heat: 0.002 },
    ],
    large_late_founder: &[
        Stage::cold(Draft, 0.2),
        Stage { method: Rerank, share: 0.45, first_heat: 4.0, last_heat: 0.4 },
        Stage { method: Sweep, share: 0.35, first_heat: 0.02, last_heat: 0.003 },
    ],
    large_founder: &[
        Stage::cold(Draft, 0.15),
        Stage { method: Sweep, share: 0.85, first_heat: 0.13, last_heat: 0.014 },
    ],
    large_lateness: &[
        Stage { method: Rebuild, share: 0.05, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Sweep, share: 0.9, first_heat: 0.02, last_heat: 0.003 },
        Stage::cold(Tabu, 0.05),
    ],
    fill_front: &[Stage { method: Sweep, share: 1.0, first_heat: 0.095, last_heat: 0.012 }],
    soon_finish: &[
        Stage { method: Sweep, share: 0.97, first_heat: 0.13, last_heat: 0.015 },
        Stage::cold(Tabu, 0.02),
        Stage { method: Anneal, share: 0.01, first_heat: 0.02, last_heat: 0.005 },
    ],
    founder_with_crews: &[
        Stage::cold(Draft, 0.1),
        Stage { method: Rerank, share: 0.8, first_heat: 7.0, last_heat: 0.7 },
        Stage { method: Rebuild, share: 0.05, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Anneal, share: 0.04, first_heat: 0.1, last_heat: 0.01 },
        Stage::cold(Tabu, 0.01),
    ],
    founder: &[
        Stage::cold(Draft, 0.08),
        Stage { method: Rerank, share: 0.7, first_heat: 9.0, last_heat: 0.9 },
        Stage { method: Rebuild, share: 0.14, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Anneal, share: 0.07, first_heat: 0.1, last_heat: 0.01 },
        Stage::cold(Tabu, 0.01),
    ],
    lateness: &[
        Stage { method: Sweep, share: 0.3, first_heat: 0.05, last_heat: 0.005 },
        Stage { method: Rebuild, share: 0.3, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Anneal, share: 0.35, first_heat: 0.3, last_heat: 0.01 },
        Stage::cold(Tabu, 0.05),
    ],
    without_sweeps: &[
        Stage { method: Rebuild, share: 0.4, first_heat: 0.5, last_heat: 0.05 },
        Stage { method: Anneal, share: 0.55, first_heat: 0.3, last_heat: 0.01 },
        Stage::cold(Tabu, 0.05),
    ],
    founder_heat: 0.7..1.6,
    crossed_heat: 0.4..1.2,
    copied_heat: 0.3..0.8,
};

impl Method {
    fn is_usable(self, problem: &Problem) -> bool {
        match self {
            Sweep => Approximation::Sweeps.is_usable(problem),
            Blocks => Approximation::Blocks.is_usable(problem),
            Balance => Approximation::Balancing.is_usable(problem),
            // These time every move under all the rules.
            Draft | Rerank | Rebuild | Anneal | Tabu => true,
        }
    }
}

impl Stage {
    const fn cold(method: Method, share: f64) -> Self {
        Self { method, share, first_heat: 0.0, last_heat: 0.0 }
    }

    /// The temperature once the share `done` of the stage has passed. It falls by the same factor all the way.
    pub fn heat_at(&self, done: f64) -> f64 {
        if self.first_heat > 0.0 {
            self.first_heat * (self.last_heat / self.first_heat).powf(done.min(1.0))
        } else {
            0.0
        }
    }
}

fn choose(problem: &Problem, aim: &Aim, best: &Score, origin: Origin, kind: PlantKind) -> Recipe {
    let PlantKind { sweeps_are_accurate, has_blocks, is_large } = kind;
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
    } else if sweeps_are_accurate && !minds(Lateness) && aim.fills_front() {
        PARAMS.fill_front
    } else if has_blocks && !minds(Lateness) && !minds(MaxWorkload) {
        PARAMS.soon_finish_on_blocks
    } else if is_large && !sweeps_are_accurate && !aim.fills_front() {
        PARAMS.large_without_sweeps
    } else if is_large && sweeps_are_accurate && minds(Lateness) && origin == Origin::Founder {
        PARAMS.large_late_founder
    } else if is_large && sweeps_are_accurate && minds(Lateness) {
        PARAMS.large_lateness
    } else if is_large && sweeps_are_accurate && origin == Origin::Founder {
        PARAMS.large_founder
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
    kind: PlantKind,
    rng: &mut Rng,
) -> Vec<Stage> {
    let factor = match origin {
        Origin::Founder if kind.sweeps_are_accurate => rng.log_uniform(PARAMS.founder_heat),
        Origin::Founder => 1.0,
        Origin::Crossed => rng.log_uniform(PARAMS.crossed_heat),
        Origin::Copied => rng.log_uniform(PARAMS.copied_heat),
    };
    let mut stages = choose(problem, aim, best, origin, kind).to_vec();
    for stage in &mut stages {
        if !stage.method.is_usable(problem) {
            stage.method = Anneal;
        }
        stage.first_heat *= factor;
        stage.last_heat = stage.last_heat.min(stage.first_heat);
    }
    stages
}
