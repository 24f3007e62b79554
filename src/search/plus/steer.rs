//! Points the sweeps at an aim, and has each sweep's result timed under the real rules.

use super::aim::Aim;
use super::scout::Scout;
use super::sketch::Sketch;
use super::sweep::{Pull, Sweeper};
use super::temper::Temper;
use super::twins::Twins;
use crate::problem::Objective::{Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{OpId, Problem, Score};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

/// In sweeps.
const UNTANGLE_EVERY: usize = 3;
const DEADLINES_EVERY: usize = 20;
/// The target follows the longest path up, but only this many temperatures above its shortest.
const LEASH: f32 = 6.0;
const MOST_SLACK: f32 = 0.3;

pub(super) struct Steered<'a> {
    problem: &'a Problem,
    sketch: &'a Sketch,
    sweeper: Sweeper<'a>,
    timer: Timer<'a>,
    pull: Pull,
    plan: Plan,
    score: Score,
    /// Whether each order has a deadline of its own, rather than all the same.
    minds_lateness: bool,
    sweeps: usize,
    twins: Twins,
    /// By how much the target lies under the longest path.
    bite: f32,
    /// The shortest that the longest path has been for this foal.
    shortest: f32,
}

impl<'a> Steered<'a> {
    pub fn new(problem: &'a Problem, sketch: &'a Sketch, rng: &mut Rng) -> Self {
        let (sweeper, timer, twins) = (Sweeper::new(problem, sketch, rng), Timer::new(problem), Twins::new(problem));
        let (pull, plan, score) = Default::default();
        Self {
            problem,
            sketch,
            sweeper,
            timer,
            pull,
            plan,
            score,
            minds_lateness: false,
            sweeps: 0,
            twins,
            bite: 0.0,
            shortest: 0.0,
        }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim, best: &Score, temper: Temper, rng: &mut Rng) {
        let problem = self.problem;
        self.minds_lateness = aim.minds(Lateness, problem, best);
        // A second on the longest path delays every late order.
        let speed = aim.weight(Makespan)
            + if self.minds_lateness { aim.weight(Lateness) * problem.orders.len() as f64 / 2.0 } else { 0.0 };
        let [even, total] = [MaxWorkload, TotalWorkload].map(|objective| aim.weight(objective));
        // The weight of scarce time, of paths short of the target, and what counts as 1 for the temperature.
        // The more operations there are, the more of them fill any slack, and the harder it must be pushed for.
        let (thrift, slack, scale) = match aim.is_roving() && !self.minds_lateness {
            true => (0.0, 0.02, total),
            false => (
                temper.thrift,
                temper.slack * (problem.open.len() as f64 / 300.0).max(1.0).powi(2),
                speed.max(even).max(total),
            ),
        };
        let rates = problem.resources.iter().zip(&problem.bounds().prices.of);
        self.pull.rates.clear();
        self.pull.rates.extend(rates.map(|(resource, price)| {
            ((thrift * speed * price + total * f64::from(resource.is_machine())) / scale) as f32
        }));
        self.pull.urgency = (speed / scale) as f32;
        self.pull.slack =
            self.pull.urgency * if self.minds_lateness { MOST_SLACK } else { MOST_SLACK.min(slack as f32) };
        self.pull.overload = if aim.minds(MaxWorkload, problem, best) { (even / scale) as f32 } else { 0.0 };
        self.bite = (0.1 * rng.unit() * self.sketch.unit) as f32;
        self.plan.copy_from(plan);
        (self.score, self.sweeps) = (self.timer.score(plan), 0);
        self.set_deadlines();
        self.shortest = self.sweeper.length;
    }

    /// With lateness, no order may end later than it is due or, if it is late, than it does now. All late orders
    /// are then on a longest path, and shortening that brings them all forward.
    fn set_deadlines(&mut self) {
        let (problem, ends, finish) = (self.problem, &self.timer.state.order_ends, self.score[Makespan]);
        let lead = |op: OpId| match problem.order_of(op).due.filter(|_| self.minds_lateness) {
            Some(due) => {
                let last_wait = if problem.ops[op].is_last() { problem.ops[op].wait.length() } else { 0 };
                let deadline = due.max(ends[problem.ops[op].order]) - last_wait;
                self.sketch.working(finish) - self.sketch.working(deadline.min(finish))
            }
            None => 0,
        };
        // A pinned start is a deadline for what comes before it, in just the same way.
        let pinned = |op: OpId| {
            let (pin, times) = (problem.ops[op].pinned_start?, self.timer.times[op]);
            Some(self.sketch.working(finish) - self.sketch.working(pin) - times.load)
        };
        self.sweeper.load(&self.plan, |op| lead(op).max(pinned(op).unwrap_or(0)));
    }

    /// One sweep. `temperature` is in seconds of path length.
    pub fn step(&mut self, aim: &Aim, temperature: f64, scout: &mut Scout, rng: &mut Rng) {
        let allowed = aim.cap(Makespan).filter(|_| !self.minds_lateness).map_or(0, |cap| self.sketch.working(cap));
        self.pull.temperature = temperature as f32;
        self.pull.target =
            (self.sweeper.length - self.bite).min(self.shortest + LEASH * temperature as f32).max(allowed as f32);
        self.pull.load_cap = aim.cap(MaxWorkload).unwrap_or(self.score[MaxWorkload]) as f32;
        self.sweeper.sweep(&self.pull, rng);
        self.shortest = self.shortest.min(self.sweeper.length);
        self.sweeper.store(&mut self.plan);
        self.score = self.timer.score(&self.plan);
        scout.see(aim, self.score, &self.plan);
        self.sweeps += 1;
        if !self.twins.is_empty() && self.sweeps.is_multiple_of(UNTANGLE_EVERY) {
            self.timer.sort_by_start(&mut self.plan);
            self.twins.untangle(&mut self.plan, &self.timer.times);
            self.score = self.timer.score(&self.plan);
            scout.see(aim, self.score, &self.plan);
            self.set_deadlines();
        } else if (self.minds_lateness || self.problem.has_pinned_starts) && self.sweeps.is_multiple_of(DEADLINES_EVERY)
        {
            self.set_deadlines();
        }
    }

    /// By what share the real makespan of the last sweep differs from the sketch's.
    pub fn error(&self) -> f64 {
        let (real, sketched) = (self.sketch.working(self.score[Makespan]) as f64, f64::from(self.sweeper.length));
        (real - sketched).abs() / real.max(1.0)
    }
}
