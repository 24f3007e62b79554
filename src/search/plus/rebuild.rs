//! Annealing by whole orders: one or two are taken out and inserted again, earlier or later, on the best free
//! pairs, while the rest keep their turns.
//!
//! Insertion finds the gaps that shifts leave, which moves of single operations only stumble on.

use std::ops::Range;

use super::aim::Aim;
use super::best_plans::BestPlans;
use super::energy::{allowance, energy};
use super::resource_costs::ResourceCosts;
use crate::plant::clock::Seconds;
use crate::problem::calendar::HORIZON;
use crate::problem::{OpId, Problem};
use crate::search::insertion::{Choice, Inserter};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

struct RebuildParams {
    /// A move takes out up to this many orders.
    most_orders: usize,
    /// It shifts them by at least this many mean durations,
    least_shift: f64,
    /// and by at most one, plus this share of the plan's length.
    most_shift: f64,
    /// The chance that an order goes all the way to the front or the back instead.
    all_the_way: f64,
    /// An operation that the move delays by more than this many mean durations looks for another pair.
    patience: Range<f64>,
    /// For [`ResourceCosts::set`].
    scarcity_weight: Range<f64>,
}

const PARAMS: RebuildParams = RebuildParams {
    most_orders: 2,
    least_shift: 0.3,
    most_shift: 0.3,
    all_the_way: 0.3,
    patience: 0.2..8.0,
    scarcity_weight: 0.1..3.0,
};

#[derive(Clone, Copy, Default)]
struct Place {
    start: Seconds,
    end: Seconds,
}

pub(super) struct Rebuilder<'a> {
    problem: &'a Problem,
    timer: Timer<'a>,
    inserter: Inserter<'a>,
    plan: Plan,
    energy: f64,
    trial: Plan,
    costs: ResourceCosts<'a>,
    /// By operation, in the current plan.
    places: Vec<Place>,
    /// By order, how far the move in hand shifts it.
    shifts: Vec<Option<Seconds>>,
}

impl<'a> Rebuilder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            timer: Timer::new(problem),
            inserter: Inserter::new(problem),
            plan: Plan::default(),
            energy: f64::INFINITY,
            trial: Plan::default(),
            costs: ResourceCosts::new(problem),
            places: vec![Place::default(); problem.ops.len()],
            shifts: vec![None; problem.orders.len()],
        }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim, found: &mut BestPlans) {
        self.trial.copy_from(plan);
        self.judge(aim, f64::INFINITY, found);
    }

    pub fn step(&mut self, aim: &Aim, temperature: f64, mean_duration: f64, found: &mut BestPlans, rng: &mut Rng) {
        self.draw_shifts(mean_duration, rng);
        let (ops, places) = (&self.problem.ops, &self.places);
        let shift_of = |op: OpId| self.shifts[ops[op].order];
        self.trial.copy_from(&self.plan);
        self.trial.order.sort_unstable_by_key(|&op| (places[op].start + shift_of(op).unwrap_or(0), op));

        let patience = PARAMS.patience.start * mean_duration..PARAMS.patience.end * mean_duration;
        let patience = rng.log_uniform(patience) as Seconds;
        let choice = |op| match shift_of(op) {
            Some(_) => Choice::Best,
            None => Choice::KeepUntil(places[op].end + patience),
        };
        self.costs.set(aim, rng.log_uniform(PARAMS.scarcity_weight));
        self.inserter.charge(&self.costs.rates);
        self.inserter.decode_choosing(&mut self.trial, choice);
        self.judge(aim, allowance(temperature, rng), found);
    }

    fn draw_shifts(&mut self, mean_duration: f64, rng: &mut Rng) {
        let order = &self.plan.order;
        let length = order.last().map_or(0, |&op| self.places[op].end) as f64;
        let distance = rng.log_uniform(PARAMS.least_shift * mean_duration..mean_duration + PARAMS.most_shift * length);
        let mut shift = if rng.coin() { -(distance as Seconds) } else { distance as Seconds };
        self.shifts.fill(None);
        for _ in 0..=rng.below(PARAMS.most_orders) {
            let own = if rng.chance(PARAMS.all_the_way) { shift.signum() * HORIZON } else { shift };
            let op = *rng.one_of(order);
            self.shifts[self.problem.ops[op].order] = Some(own);
            // A second order goes the other way, to take the place that the first leaves or to make room for it.
            shift = -shift;
        }
    }

    /// Makes the trial the current plan if it is no more than `allowance` worse.
    fn judge(&mut self, aim: &Aim, allowance: f64, found: &mut BestPlans) {
        let score = self.timer.score(&self.trial);
        found.consider(aim, score, &self.trial);
        let energy = energy(aim, &score, &self.timer.state);
        if energy <= self.energy + allowance {
            self.energy = energy;
            std::mem::swap(&mut self.plan, &mut self.trial);
            for (place, times) in self.places.iter_mut().zip(&self.timer.times) {
                *place = Place { start: times.start, end: times.end };
            }
        }
    }
}
