//! Which local searches train a foal, for how long and how hot.

use super::aim::Aim;
use crate::problem::Objective::{Changed, Lateness, Makespan, MaxWorkload};
use crate::problem::{Problem, Score};
use crate::search::random::{Draw, Rng};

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
    /// The first and last temperature, in mean durations of an operation.
    pub heat: (f64, f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Founder,
    Crossed,
    /// A copy of a good plan, to be improved without losing its shape.
    Copied,
}

/// Each stage's method, share, and first and last temperature.
type Recipe = &'static [(Method, f64, f64, f64)];

/// `faithful` says that the sketch foretells this plant's real times well, so that sweeps can do most of the work.
fn choose(problem: &Problem, aim: &Aim, best: &Score, origin: Origin, faithful: bool) -> Recipe {
    use Method::*;
    let minds = |objective| aim.minds(objective, problem, best);
    let only_loads = !minds(Makespan) && !minds(Lateness);
    match () {
        () if best.violation > 0 => &[(Rebuild, 0.4, 0.5, 0.05), (Tabu, 0.2, 0.0, 0.0), (Anneal, 0.4, 0.3, 0.01)],
        // Only the exact methods see what a change costs.
        () if minds(Changed) => &[(Anneal, 0.7, 0.1, 0.01), (Tabu, 0.3, 0.0, 0.0)],
        () if faithful && aim.is_frugal() => &[(Balance, 0.4, 0.15, 0.006), (Sweep, 0.6, 0.04, 0.004)],
        () if only_loads && problem.has_pinned_starts => &[(Rebuild, 0.5, 0.05, 0.002), (Anneal, 0.5, 0.05, 0.002)],
        // These sweeps are so cold that they only choose among equal loads.
        () if only_loads && minds(MaxWorkload) => &[(Balance, 0.6, 0.4, 0.01), (Sweep, 0.4, 0.0005, 0.00006)],
        () if only_loads && problem.changeovers.is_empty() => &[(Sweep, 1.0, 0.0005, 0.00006)],
        () if only_loads => &[(Sweep, 1.0, 0.02, 0.00006)],
        () if faithful && minds(Lateness) && is_large(problem) => {
            &[(Rebuild, 0.05, 0.5, 0.05), (Sweep, 0.9, 0.02, 0.003), (Tabu, 0.05, 0.0, 0.0)]
        }
        () if faithful && !minds(Lateness) && aim.is_roving() => &[(Sweep, 1.0, 0.095, 0.012)],
        () if faithful && !minds(Lateness) => {
            &[(Sweep, 0.97, 0.13, 0.015), (Tabu, 0.02, 0.0, 0.0), (Anneal, 0.01, 0.02, 0.005)]
        }
        () if origin == Origin::Founder => {
            &[(Rerank, 0.88, 7.0, 0.7), (Rebuild, 0.03, 0.5, 0.05), (Anneal, 0.08, 0.2, 0.01), (Tabu, 0.01, 0.0, 0.0)]
        }
        () if faithful => {
            &[(Sweep, 0.3, 0.05, 0.005), (Rebuild, 0.3, 0.5, 0.05), (Anneal, 0.35, 0.3, 0.01), (Tabu, 0.05, 0.0, 0.0)]
        }
        () => &[(Rebuild, 0.4, 0.5, 0.05), (Anneal, 0.55, 0.3, 0.01), (Tabu, 0.05, 0.0, 0.0)],
    }
}

/// Too large for the methods that time a whole plan for each move to get far.
fn is_large(problem: &Problem) -> bool {
    problem.open.len() > 500
}

/// How hot a foal starts is drawn anew each time: plants differ in what suits them, and selection finds out.
pub(super) fn stages(
    problem: &Problem,
    aim: &Aim,
    best: &Score,
    origin: Origin,
    faithful: bool,
    rng: &mut Rng,
) -> Vec<Stage> {
    let warmth = match origin {
        Origin::Founder if faithful => rng.magnitude(0.7, 1.6),
        Origin::Founder => 1.0,
        Origin::Crossed => rng.magnitude(0.4, 1.2),
        Origin::Copied => rng.magnitude(0.3, 0.8),
    };
    let stage = |&(method, share, first, last): &(Method, f64, f64, f64)| Stage {
        method,
        share,
        heat: (first * warmth, last.min(first * warmth)),
    };
    choose(problem, aim, best, origin, faithful).iter().map(stage).collect()
}
