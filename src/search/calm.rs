//! Looks for the repair with the fewest changes among those that are nearly as good as the best.
//!
//! It anneals on the changes plus a price for lateness. The price rises while the plan is past its limits and falls while
//! it is within them, so the search stays along their edge.

use std::ops::Range;

use rayon::prelude::*;

use super::budget::Effort;
use super::cooling::Cooling;
use super::mover::Mover;
use super::plan::Plan;
use super::random::{Draw, Rng, seeded};
use super::timer::Timer;
use super::{Settings, on_threads};
use crate::plant::clock::Seconds;
use crate::problem::{Objective, OpId, Problem};

struct CalmParams {
    /// In changes.
    temperature: Cooling,
    /// The changes that are worth doubling the lateness: at first, and at least and most.
    first_price: f64,
    prices: Range<f64>,
    /// The factor on the price after each pass through the plan.
    price_step: f64,
    /// Where little is late, lateness is measured against this many typical operations more.
    least_scale: f64,
    /// One late order too many strains as much as this share of lateness.
    late_order: f64,
    /// The chance that a move restores what was published, and over how many operations.
    restoring: f64,
    restored: Range<f64>,
}

const PARAMS: CalmParams = CalmParams {
    temperature: Cooling { first: 0.5, last: 0.1 },
    first_price: 100.0,
    prices: 10.0..3_000.0,
    price_step: 1.02,
    least_scale: 20.0,
    late_order: 0.02,
    restoring: 0.1,
    restored: 2.0..40.0,
};

/// The most that a repair may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    pub lateness: Seconds,
    pub makespan: Seconds,
    pub late_orders: usize,
    pub late_weight: i64,
}

/// From each start, the calmest plan found that is within the tolerance.
pub(crate) fn calmest(
    problem: &Problem,
    tolerance: Tolerance,
    starts: &[Plan],
    effort: &Effort,
    settings: &Settings,
) -> Vec<Plan> {
    on_threads(settings.threads, || {
        let turns = if effort.is_counted { 1 } else { starts.len().div_ceil(rayon::current_num_threads()) };
        let effort = effort.part(1.0 / turns as f64);
        let search = |(index, start): (usize, &Plan)| {
            let rng = &mut seeded(settings.seed.wrapping_add(index as u64));
            let scale = tolerance.lateness as f64 + PARAMS.least_scale * problem.typical_duration();
            Calming { problem, tolerance, scale, mover: Mover::new(problem) }.search(start, &effort, rng)
        };
        starts.par_iter().enumerate().filter_map(search).collect()
    })
}

struct Calming<'a> {
    problem: &'a Problem,
    tolerance: Tolerance,
    mover: Mover<'a>,
    /// The lateness that is a strain of 1.
    scale: f64,
}

#[derive(Clone, Copy)]
struct Standing {
    changes: f64,
    /// How far it is past the tolerance, as a share of that. Spare lateness makes it negative.
    strain: f64,
    is_tolerated: bool,
}

impl Calming<'_> {
    fn search(mut self, start: &Plan, effort: &Effort, rng: &mut Rng) -> Option<Plan> {
        let (problem, mut meter) = (self.problem, effort.start());
        self.mover.load(start);
        let (mut now, mut price) = (self.standing(), PARAMS.first_price);
        let mut best = now.is_tolerated.then(|| (now, start.clone()));
        let mut temperature = PARAMS.temperature.first;
        while !meter.is_spent() {
            let has_moved = if rng.chance(PARAMS.restoring) { self.restore(rng) } else { self.mover.propose(rng) };
            if has_moved {
                let new = self.standing();
                if new.changes - now.changes + price * (new.strain - now.strain) <= temperature * rng.exponential() {
                    now = new;
                    let is_calmer =
                        |(best, _): &(Standing, Plan)| (now.changes, now.strain) < (best.changes, best.strain);
                    if now.is_tolerated && best.as_ref().is_none_or(is_calmer) {
                        best = Some((now, self.mover.plan.clone()));
                    }
                } else {
                    self.mover.undo();
                }
            }
            meter.count(Timer::cost_of(problem, 50 + 2 * start.order.len()));
            if self.mover.advance() {
                now = self.standing();
                price *= PARAMS.price_step.powi(if now.is_tolerated { -1 } else { 1 });
                price = price.clamp(PARAMS.prices.start, PARAMS.prices.end);
                temperature = PARAMS.temperature.at(meter.done());
            }
        }
        best.map(|(_, plan)| plan)
    }

    /// Times the plan from the cursor on.
    fn standing(&mut self) -> Standing {
        let (problem, limit, score) = (self.problem, self.tolerance, self.mover.time_rest());
        let timer = &self.mover.timer;
        let ends = problem.orders.iter().zip(&timer.state.order_ends);
        let late_orders = ends.filter(|&(order, &end)| order.lateness(end) > 0.0).count();
        let lateness = (score[Objective::Lateness] - limit.lateness) as f64 / self.scale;
        let others = (score[Objective::Makespan] - limit.makespan).max(0) as f64 / limit.makespan.max(1) as f64
            + PARAMS.late_order * late_orders.saturating_sub(limit.late_orders) as f64
            + PARAMS.late_order * (score.late_weight - limit.late_weight).max(0) as f64 / 1e3
            + score.violation as f64;
        let changes = timer.changes;
        Standing { changes, strain: lateness + others, is_tolerated: lateness <= 0.0 && others == 0.0 }
    }

    /// Puts the next few operations back in their published turns, or on their published pairs, or both.
    fn restore(&mut self, rng: &mut Rng) -> bool {
        let (problem, mover) = (self.problem, &mut self.mover);
        let length = (rng.log_uniform(PARAMS.restored) as usize).min(mover.left());
        let (turns, pairs) = *rng.one_of(&[(true, false), (false, true), (true, true)]);
        let mut has_moved = false;
        let rank = |op: &OpId| problem.promised(*op).map(|was| was.turn());
        let stretch = mover.stretch(length);
        let follows_in_turn = |op: &OpId| problem.ops[*op].before.iter().all(|link| rank(&link.from) < rank(op));
        if turns && stretch.iter().all(|op| rank(op).is_some() && follows_in_turn(op)) {
            has_moved = !stretch.is_sorted_by_key(rank);
            stretch.sort_by_key(rank);
        }
        for position in (mover.cursor..mover.cursor + length).filter(|_| pairs) {
            has_moved |= mover.give_back(mover.plan.order[position]);
        }
        has_moved
    }
}
