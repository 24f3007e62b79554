//! Annealing by sweeps: every operation in turn is lifted out and set down again, on one of its pairs and a few places
//! on, but not past its successor. The move is drawn by the Boltzmann weight of the longest path through it.
//!
//! Sweeps go by [`WorkingTime`], and only propose. This file points them at an aim, and has each one's result timed
//! under the real rules.

mod audit;
mod crews;
mod lottery;
mod moves;
mod params;
mod paths;
mod sweeper;
mod weights;

#[cfg(test)]
mod tests;

pub(super) use weights::SweepWeights;

use super::aim::{Aim, Purpose};
use super::alike_orders::AlikeOrders;
use super::best_plans::BestPlans;
use super::working_time::WorkingTime;
use crate::plant::clock::Seconds;
use crate::problem::Objective::{Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Approximation, OpId, Problem, Score};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;
use crews::WITH_CREWS;
use moves::MoveCosts;
use params::PARAMS;
use sweeper::Sweeper;

/// The sweeps that suit the problem.
pub(super) enum SweepSearch<'a> {
    Plain(Sweeps<'a, 0>),
    WithCrews(Sweeps<'a, WITH_CREWS>),
}

impl<'a> SweepSearch<'a> {
    pub fn new(problem: &'a Problem, working_time: &'a WorkingTime, rng: &mut Rng) -> Self {
        match problem.is_plain {
            true => Self::Plain(Sweeps::new(problem, working_time, rng)),
            false => Self::WithCrews(Sweeps::new(problem, working_time, rng)),
        }
    }

    /// Whether a few cool sweeps from `plan` end about as soon in real time as they foretell.
    pub fn are_accurate(&mut self, plan: &Plan, best: &Score, rng: &mut Rng) -> bool {
        match self {
            Self::Plain(sweeps) => sweeps.are_accurate(plan, best, rng),
            Self::WithCrews(sweeps) => sweeps.are_accurate(plan, best, rng),
        }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim, best: &Score, weights: SweepWeights, rng: &mut Rng) {
        match self {
            Self::Plain(sweeps) => sweeps.load(plan, aim, best, weights, rng),
            Self::WithCrews(sweeps) => sweeps.load(plan, aim, best, weights, rng),
        }
    }

    /// One sweep. `temperature` is in seconds of path length.
    pub fn step(&mut self, aim: &Aim, temperature: f64, found: &mut BestPlans, rng: &mut Rng) {
        match self {
            Self::Plain(sweeps) => sweeps.step(aim, temperature, found, rng),
            Self::WithCrews(sweeps) => sweeps.step(aim, temperature, found, rng),
        }
    }
}

pub(super) struct Sweeps<'a, const EXTRAS: usize> {
    problem: &'a Problem,
    working_time: &'a WorkingTime,
    sweeper: Sweeper<'a, EXTRAS>,
    timer: Timer<'a>,
    alike_orders: AlikeOrders<'a>,
    costs: MoveCosts,
    plan: Plan,
    score: Score,
    /// Whether each order has a deadline of its own, rather than all the same.
    minds_lateness: bool,
    sweeps: usize,
    /// By how much the target lies under the longest path.
    target_margin: f32,
    /// The shortest that the longest path has been for this foal.
    shortest: f32,
}

impl<'a, const EXTRAS: usize> Sweeps<'a, EXTRAS> {
    fn new(problem: &'a Problem, working_time: &'a WorkingTime, rng: &mut Rng) -> Self {
        Self {
            problem,
            working_time,
            sweeper: Sweeper::new(problem, working_time, rng),
            timer: Timer::new(problem),
            alike_orders: AlikeOrders::new(problem),
            costs: MoveCosts::default(),
            plan: Plan::default(),
            score: Score::default(),
            minds_lateness: false,
            sweeps: 0,
            target_margin: 0.0,
            shortest: 0.0,
        }
    }

    fn are_accurate(&mut self, plan: &Plan, best: &Score, rng: &mut Rng) -> bool {
        if !Approximation::Sweeps.is_usable(self.problem) {
            return false;
        }
        let aim = Aim::of(Purpose::Least(Makespan), self.problem, best);
        self.load(plan, &aim, best, SweepWeights::MILD, rng);
        for _ in 0..PARAMS.test_sweeps {
            self.step(&aim, PARAMS.test_heat * self.working_time.mean_duration, &mut BestPlans::default(), rng);
        }
        // The deadline that a pinned start sets is counted from the real finish, so it would make any path look right.
        self.sweeper.load(&self.plan, &self.timer.runs, |_| 0);
        let real = self.working_time.until(self.score[Makespan]) as f64;
        (real - f64::from(self.sweeper.length)).abs() / real.max(1.0) < PARAMS.most_error
    }

    fn load(&mut self, plan: &Plan, aim: &Aim, best: &Score, weights: SweepWeights, rng: &mut Rng) {
        self.minds_lateness = aim.minds(Lateness, self.problem, best);
        self.set_costs(aim, best, weights);
        self.target_margin = (PARAMS.most_target_margin * rng.unit() * self.working_time.mean_duration) as f32;
        self.plan.copy_from(plan);
        self.score = self.timer.score(plan);
        self.sweeps = 0;
        self.reload_sweeper();
        self.shortest = self.sweeper.length;
    }

    fn set_costs(&mut self, aim: &Aim, best: &Score, weights: SweepWeights) {
        let problem = self.problem;
        let (even_load, total_load) = (aim.weight(MaxWorkload), aim.weight(TotalWorkload));
        let mut path = aim.weight(Makespan);
        if self.minds_lateness {
            // A second on the longest path delays every late order.
            path += aim.weight(Lateness) * problem.orders.len() as f64 * PARAMS.late_share;
        }
        // The scale is the weight that counts as 1 for the temperature.
        let (weights, scale) = if aim.fills_front() && !self.minds_lateness {
            (SweepWeights { scarce_time: 0.0, short_paths: PARAMS.filling_short_paths }, total_load)
        } else {
            let growth =
                (problem.open.len() as f64 / PARAMS.short_paths_grow_from).max(1.0).powi(PARAMS.short_paths_power);
            (SweepWeights { short_paths: weights.short_paths * growth, ..weights }, path.max(even_load).max(total_load))
        };

        let costs = &mut self.costs;
        costs.rates.clear();
        for (resource, price) in problem.resources.iter().zip(&problem.bounds().prices.of) {
            let rate = weights.scarce_time * path * price + total_load * f64::from(resource.is_machine());
            costs.rates.push((rate / scale) as f32);
        }
        let short_paths = if self.minds_lateness { PARAMS.most_short_paths } else { weights.short_paths as f32 };
        costs.over_target = (path / scale) as f32;
        costs.under_target = costs.over_target * short_paths.min(PARAMS.most_short_paths);
        costs.overload = if aim.minds(MaxWorkload, problem, best) { (even_load / scale) as f32 } else { 0.0 };
    }

    /// Starts the sweeper from the plan that was last scored, with deadlines to suit it.
    ///
    /// With lateness, no order may end later than it is due or, if it is late, than it does now. All late orders
    /// are then on a longest path, and shortening that brings them all forward.
    fn reload_sweeper(&mut self) {
        let (problem, finish) = (self.problem, self.score[Makespan]);
        let before_finish = |time: Seconds| self.working_time.until(finish) - self.working_time.until(time);
        let lead = |id: OpId| {
            let (op, mut lead) = (&problem.ops[id], 0);
            if self.minds_lateness
                && let Some(due) = problem.orders[op.order].due
            {
                let last_wait = if op.is_last() { op.wait.length() } else { 0 };
                let deadline = due.max(self.timer.state.order_ends[op.order]) - last_wait;
                lead = before_finish(deadline.min(finish));
            }
            // A pinned start is a deadline for what comes before it, in just the same way.
            if let Some(pinned) = op.pinned_start {
                lead = lead.max(before_finish(pinned) - self.timer.times[id].load);
            }
            lead
        };
        self.sweeper.load(&self.plan, &self.timer.runs, lead);
    }

    fn step(&mut self, aim: &Aim, temperature: f64, found: &mut BestPlans, rng: &mut Rng) {
        let allowed = aim.cap(Makespan).filter(|_| !self.minds_lateness).map_or(0, |cap| self.working_time.until(cap));
        let highest = self.shortest + PARAMS.target_drift * temperature as f32;
        self.costs.temperature = temperature as f32;
        self.costs.target = (self.sweeper.length - self.target_margin).min(highest).max(allowed as f32);
        self.costs.load_cap = aim.cap(MaxWorkload).unwrap_or(self.score[MaxWorkload]) as f32;
        self.sweeper.sweep(&self.costs, rng);
        self.sweeps += 1;
        self.shortest = self.shortest.min(self.sweeper.length);
        self.sweeper.store(&mut self.plan);
        self.time_plan(aim, found);

        let has_deadlines = self.minds_lateness || self.problem.has_pinned_starts;
        if !self.alike_orders.is_empty() && self.sweeps.is_multiple_of(PARAMS.relabel_every) {
            self.timer.sort_by_start(&mut self.plan);
            self.alike_orders.relabel(&mut self.plan, &self.timer.times);
            self.time_plan(aim, found);
            self.reload_sweeper();
        } else if has_deadlines && self.sweeps.is_multiple_of(PARAMS.deadlines_every) {
            self.reload_sweeper();
        }
    }

    fn time_plan(&mut self, aim: &Aim, found: &mut BestPlans) {
        self.score = self.timer.score(&self.plan);
        found.consider(aim, self.score, &self.plan);
    }
}
