//! The trade-off that one group, or one foal, pulls towards.

use std::ops::Range;

use crate::plant::clock::Seconds;
use crate::problem::Objective::{self, Changed, Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Order, Pair, Problem, Resource, Score};
use crate::schedule::pick::balanced_weights;
use crate::search::random::{Draw, Rng};

/// Weights are against 1 for a second of makespan, and factors against the balanced pick's weight.
struct AimParams {
    /// The factor on the other objectives, for a group that seeks the least of one but the makespan.
    side_objective: f64,
    /// How many orders a move of one operation is taken to make later.
    orders_delayed: f64,
    /// The weight of the orders' mean end in the energy, and of their mean overrun if there is a deadline.
    mean_end: f64,
    mean_overrun: f64,
    /// How far that lies on the way from the makespan's lower bound to its best value. Where people mind several
    /// machines, the work packs so tightly that many orders have to end sooner for the last to.
    deadline: f64,
    deadline_with_minding: f64,
    /// Where the late orders are counted, one that is late by this share of the plan's length is half given up.
    reach: f64,
    /// An aim that fills the front draws its weights for the finish and the busiest machine from this,
    filling: Range<f64>,
    /// and its factors on lateness and on changes from this.
    lateness_and_changes: Range<f64>,
    /// How far its caps lie from the point that it starts at, in mean durations.
    cap_step: Range<f64>,
    /// The chance that it puts the workloads first, and by what factor.
    workloads_first: f64,
    workloads_factor: f64,
}

const PARAMS: AimParams = AimParams {
    side_objective: 0.004,
    orders_delayed: 4.0,
    mean_end: 0.5,
    mean_overrun: 10.0,
    deadline: 0.65,
    deadline_with_minding: 0.25,
    reach: 0.08,
    filling: 0.4..2.4,
    lateness_and_changes: 0.1..10.0,
    cap_step: 0.1..2.0,
    workloads_first: 0.3,
    workloads_factor: 4.0,
};

/// The factor on what only breaks ties.
const TIE_BREAK: f64 = 1e-4;
/// The weight of a second by which a pinned start is missed.
const VIOLATION: f64 = 1e4;
/// What is left of the weight of an order's lateness once it has been given up.
const GIVEN_UP: f64 = 0.01;

type PerObjective<T> = [T; Objective::ALL.len()];

/// A weighted sum of the objectives. A capped objective counts only beyond its cap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    weights: PerObjective<f64>,
    caps: PerObjective<Option<i64>>,
    minded: PerObjective<bool>,
    /// The weight of [`Score::late_weight`]. If there is any, it outweighs all lateness.
    late_orders: f64,
    reach: f64,
    /// The makespan alone is flat almost everywhere, so the energy charges each order this for a second past the
    /// deadline. Lateness does that by itself, and better.
    of_an_end: f64,
    /// 0, except for the least makespan under the shop rules. Few plans can be timed there, so they are spent on the
    /// orders that end after a finish that is still out of reach.
    deadline: Seconds,
}

/// What a group is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Least(Objective),
    Balanced,
    /// A soon finish with little lateness, whatever the workloads.
    Delivery,
    /// The least weight of late orders, and then the least lateness.
    FewestLate,
    /// Fills in the front, with a new aim for every foal.
    FillFront,
}

impl Purpose {
    /// On an objective's weight in the balanced pick. `None` if it guides the search.
    fn side_factor(self, objective: Objective) -> Option<f64> {
        match (self, objective) {
            (Self::Least(least), _) if least == objective => None,
            (Self::FewestLate, Lateness) => None,
            (Self::Least(Makespan), _) | (Self::Delivery, MaxWorkload | TotalWorkload | Changed) => Some(TIE_BREAK),
            (Self::Least(_) | Self::FewestLate, _) => Some(PARAMS.side_objective),
            _ => None,
        }
    }
}

impl Aim {
    /// `best` holds the best value of each objective so far.
    pub fn of(purpose: Purpose, problem: &Problem, best: &Score) -> Self {
        let balanced = balanced_weights(best, problem.ops.len());
        let (mut weights, mut minded) = (PerObjective::default(), PerObjective::default());
        for objective in problem.objectives() {
            let (index, factor) = (objective as usize, purpose.side_factor(objective));
            weights[index] = factor.unwrap_or(1.0) * balanced[index] / balanced[Makespan as usize];
            minded[index] = factor.is_none();
        }
        if let Purpose::Least(load @ (MaxWorkload | TotalWorkload)) = purpose {
            weights[load as usize] = 1.0;
        }
        let (finish, orders) = (best[Makespan].max(1) as f64, problem.orders.len() as f64);
        let late_orders =
            if purpose == Purpose::FewestLate { weights[Lateness as usize] * finish * orders } else { 0.0 };
        let (mut deadline, mut of_ends) = (0, PARAMS.mean_end);
        if purpose == Purpose::Least(Makespan) && !problem.is_plain {
            let bound = problem.bounds().score[Makespan];
            let share = if problem.has_minding { PARAMS.deadline_with_minding } else { PARAMS.deadline };
            deadline = bound + (share * (best[Makespan] - bound) as f64) as Seconds;
            of_ends = PARAMS.mean_overrun;
        }
        let of_an_end = of_ends * (weights[Makespan as usize] / orders - weights[Lateness as usize]).max(0.0);
        Self {
            weights,
            caps: Default::default(),
            minded,
            late_orders,
            reach: PARAMS.reach * finish,
            of_an_end,
            deadline,
        }
    }

    /// An aim just past `from`, a point of the front.
    pub fn near(from: &Score, problem: &Problem, best: &Score, mean_duration: f64, rng: &mut Rng) -> Self {
        let mut aim = Self::of(Purpose::Balanced, problem, best);
        aim.weights[TotalWorkload as usize] = 1.0;
        for objective in [Lateness, Changed] {
            aim.weights[objective as usize] *= rng.log_uniform(PARAMS.lateness_and_changes);
        }
        for objective in [Makespan, MaxWorkload] {
            let step = (mean_duration * rng.log_uniform(PARAMS.cap_step)) as i64;
            aim.weights[objective as usize] = rng.log_uniform(PARAMS.filling);
            aim.caps[objective as usize] = Some(from[objective] + step * rng.one_of(&[-1, -1, 0, 1]));
        }
        if rng.chance(PARAMS.workloads_first) {
            // The least machine time under a firm cap on the busiest machine, and only then a soon finish.
            aim.weights[MaxWorkload as usize] *= PARAMS.workloads_factor;
            aim.weights[Makespan as usize] /= PARAMS.workloads_factor.powi(2);
        }
        aim
    }

    /// Whether it was made by [`Self::near`].
    pub fn fills_front(&self) -> bool {
        self.cap(Makespan).is_some()
    }

    pub fn weight(&self, objective: Objective) -> f64 {
        self.weights[objective as usize]
    }

    pub fn cap(&self, objective: Objective) -> Option<i64> {
        self.caps[objective as usize]
    }

    /// Whether an objective guides the search, rather than breaks ties.
    pub fn minds(&self, objective: Objective) -> bool {
        self.minded[objective as usize]
    }

    #[inline]
    pub fn value(&self, score: &Score) -> f64 {
        let mut value = self.late_orders * score.late_weight as f64;
        value += (VIOLATION + self.late_orders * VIOLATION) * score.violation as f64;
        for objective in Objective::ALL {
            let counted = match self.cap(objective) {
                Some(cap) => (score[objective] - cap).max(0) as f64 + TIE_BREAK * score[objective] as f64,
                None => score[objective] as f64,
            };
            value += self.weight(objective) * counted;
        }
        value
    }

    /// Orders scores from the best for this aim to the worst.
    pub fn compare(&self, a: &Score, b: &Score) -> std::cmp::Ordering {
        self.value(a).total_cmp(&self.value(b))
    }

    /// What annealing lowers. `ends` are by order.
    #[inline]
    pub fn energy(&self, problem: &Problem, score: Score, ends: &[Seconds]) -> f64 {
        let mut rest = Score { late_weight: 0, ..score };
        rest[Lateness] = 0;
        let mut energy = self.value(&rest);
        for (order, &ready) in problem.orders.iter().zip(ends) {
            energy += self.energy_of(order, ready);
        }
        energy
    }

    /// What annealing charges one order. A count of late orders is flat, so it is drawn out into a curve that levels off.
    #[inline]
    pub fn energy_of(&self, order: &Order, ready: Seconds) -> f64 {
        let mut late = order.due.map_or(0, |due| (ready - due).max(0)) as f64;
        if self.late_orders > 0.0 && late > 0.0 {
            late = self.reach * (0.5 + late / (late + self.reach)) + GIVEN_UP * late;
        }
        self.weight(Lateness) * order.weight * late + self.of_an_end * (ready - self.deadline).max(0) as f64
    }

    /// What a second more costs of an order that is so `late`, for a weight of 1.
    #[inline]
    pub fn slope(&self, late: f64) -> f64 {
        let left =
            if self.late_orders > 0.0 { (self.reach / (self.reach + late.max(0.0))).powi(2) + GIVEN_UP } else { 1.0 };
        left * self.weight(Lateness)
    }

    /// By resource, the seconds of delay that a second of its time is worth to greedy insertion: for the scarce time at
    /// `prices` that a pair uses up, and for its share in the workloads. At a `thrift` of 1, a second of an average pair's
    /// time is worth about a second of delay.
    pub fn rates(&self, problem: &Problem, prices: &[f64], thrift: f64) -> Vec<f64> {
        let delay = self.weight(Makespan) + self.weight(Lateness);
        // The prices sum to 1 over all resources.
        let scarcity = thrift * prices.len() as f64 / Pair::SLOTS as f64;
        let of_resource = |(index, resource): (usize, &Resource)| {
            let for_loads = self.weight(MaxWorkload) * problem.bounds().machine_prices.of[index]
                + self.weight(TotalWorkload) * f64::from(resource.is_machine());
            scarcity * prices[index] + for_loads / delay
        };
        problem.resources.iter().enumerate().map(of_resource).collect()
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
