//! Which local searches train a foal, for how long and how hot.

use super::aim::Aim;
use super::knob;
use crate::problem::{Objective, Problem, Score};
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
    /// The first and last temperature, in strides of the aim.
    pub heat: (f64, f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Founder,
    Crossed,
    /// A copy of a good plan, to be improved without losing its shape.
    Copied,
}

/// `faithful` says that the sketch foretells this plant's real times well, so that sweeps can do most of the work.
pub(super) fn stages(problem: &Problem, aim: &Aim, best: &Score, origin: Origin, faithful: bool, rng: &mut Rng) -> Vec<Stage> {
    use Method::*;
    let minds = |objective| aim.minds(objective, problem, best);
    let warmth = match origin {
        Origin::Founder => 1.0,
        Origin::Crossed => rng.magnitude(knob("WX0", 0.5), knob("WX1", 1.0)),
        Origin::Copied if aim.cap(Objective::Makespan).is_some() => rng.magnitude(knob("WR0", 0.3), knob("WR1", 0.8)),
        Origin::Copied => rng.magnitude(knob("WC0", 0.3), knob("WC1", 0.9)),
    };
    let stage = |method, share, first: f64, last: f64| Stage { method, share, heat: (first * warmth, last.min(first * warmth)) };
    let sweep = |share| stage(Sweep, share, knob("T0", 0.095), if aim.cap(Objective::Makespan).is_some() { knob("TR1", 0.012) } else { knob("T1", 0.015) });
    let rebuild = |share| stage(Rebuild, share, knob("RB0", 0.5), knob("RB1", 0.05));
    let anneal = |share| stage(Anneal, share, knob("A0", 0.3), knob("A1", 0.01));
    let polish = |share| [stage(Tabu, share * knob("TABU", 0.5), 0.0, 0.0), stage(Anneal, share * (1.0 - knob("TABU", 0.5)), 0.02, 0.005)];
    let only_loads = !minds(Objective::Makespan) && !minds(Objective::Lateness) && !minds(Objective::Changed);
    let rest = knob("POLISH", 0.04);

    let mut stages = match () {
        () if best.violation > 0 => vec![rebuild(0.4), stage(Tabu, 0.2, 0.0, 0.0), anneal(0.4)],
        () if minds(Objective::Changed) => vec![stage(Anneal, 0.7, 0.1, 0.01), stage(Tabu, 0.3, 0.0, 0.0)],
        () if faithful && aim.cap(Objective::Makespan).is_some() && aim.weight(Objective::Makespan) < 0.3 && rng.chance(knob("FB", 1.0)) => {
            vec![Stage { method: Balance, share: 0.4, heat: (knob("FB0", 0.1), knob("FB1", 0.006)) }, stage(Sweep, 0.6, knob("FS0", 0.04), 0.004)]
        }
        () if only_loads && minds(Objective::MaxWorkload) => vec![stage(Balance, 0.6, 0.3, 0.01), stage(Sweep, 0.4, 0.0005, 0.00006)],
        () if only_loads => vec![stage(Sweep, 1.0, if problem.changeovers.is_empty() { 0.0005 } else { 0.02 }, 0.00006)],
        () if faithful && minds(Objective::Lateness) => vec![rebuild(knob("LRB", 0.3)), stage(Sweep, knob("LSW", 0.6), knob("LT0", 0.03), knob("LT1", 0.005))],
        () if faithful => vec![sweep(1.0 - rest)],
        () if origin == Origin::Founder && true => vec![stage(Rerank, knob("RR", 0.85), knob("RR0", 5.0), knob("RR1", 0.5)), stage(Rebuild, (1.0 - knob("RR", 0.85)) * knob("SPLIT", 0.5), knob("RRB", 0.5), knob("RRB1", 0.05)), stage(Anneal, (1.0 - knob("RR", 0.85)) * (0.96 - knob("SPLIT", 0.5)), knob("RRA", 0.2), 0.01)],
        () if rng.chance(knob("USW", 0.15)) => vec![sweep(0.3), rebuild(0.3), anneal(0.36)],
        () => vec![rebuild(knob("URB", 0.4)), anneal(0.96 - knob("URB", 0.4))],
    };
    let used: f64 = stages.iter().map(|stage| stage.share).sum();
    if used < 0.999 && aim.cap(Objective::Makespan).is_none() {
        stages.extend(polish(1.0 - used));
    }
    stages
}
