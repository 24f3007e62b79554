//! Points the sweeps at an aim, and has each sweep's result timed under the real rules.

use super::aim::Aim;
use super::knob;
use super::scout::Scout;
use super::sketch::Sketch;
use super::sweep::{Pull, Sweeper};
use super::twins::Twins;
use crate::problem::Objective::{Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{OpId, Problem, Score};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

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
    tw: usize,
    delta: f32,
    gap: f32,
    shortest: f32,
    reload: usize,
}

impl<'a> Steered<'a> {
    pub fn new(problem: &'a Problem, sketch: &'a Sketch, rng: &mut Rng) -> Self {
        let (sweeper, timer) = (Sweeper::new(problem, sketch, rng), Timer::new(problem));
        Self { problem, sketch, sweeper, timer, pull: Pull::default(), plan: Plan::default(), score: Score::default(), minds_lateness: false, sweeps: 0, delta: 0.0, twins: Twins::new(problem), tw: knob("TW", 3.0) as usize, shortest: 0.0, gap: knob("GAP", 1e6) as f32, reload: knob("RELOAD", 20.0) as usize }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim, best: &Score, rng: &mut Rng) {
        let (problem, bounds) = (self.problem, self.problem.bounds());
        self.minds_lateness = aim.minds(Lateness, problem, best);
        // A second on the longest path delays every late order.
        let late_weight = if self.minds_lateness { aim.weight(Lateness) * problem.orders.len() as f64 / 2.0 } else { 0.0 };
        let speed = aim.weight(Makespan) + late_weight;
        let total_share = aim.weight(TotalWorkload) * if aim.cap(Makespan).is_some() { knob("TS", 1.0) } else { 1.0 };
        let scale = if aim.cap(Makespan).is_some() { total_share } else { speed.max(aim.weight(MaxWorkload)).max(total_share) };
        let thrift = if aim.cap(Makespan).is_some() { knob("RLAM", 0.003) } else { rng.magnitude(knob("LAM0", 0.3), knob("LAM1", 2.0)) } * speed;
        let rates = problem.resources.iter().zip(&bounds.prices.of).map(|(resource, price)| {
            ((thrift * price + if resource.is_machine { aim.weight(TotalWorkload) } else { 0.0 }) / scale) as f32
        });
        self.pull.rates.clear();
        self.pull.rates.extend(rates);
        self.pull.urgency = (speed / scale) as f32;
        self.pull.slack = self.pull.urgency * if self.minds_lateness { knob("LSLACK", 0.05) } else if aim.cap(Makespan).is_some() { knob("RSL", 0.02) } else { rng.magnitude(knob("SL0", 0.01), knob("SL1", 0.06)) } as f32;
        self.pull.overload = if aim.minds(MaxWorkload, problem, best) { (aim.weight(MaxWorkload) / scale) as f32 } else { 0.0 };
        self.delta = (rng.unit() * knob("DELTA", 0.1) * self.sketch.unit) as f32;
        self.plan.copy_from(plan);
        self.score = self.timer.score(plan);
        self.sweeps = 0;
        self.set_deadlines();
        self.shortest = self.sweeper.length;
    }

    /// With lateness, no order may end later than it is due or, if it is late, than it does now. All late orders
    /// are then on a longest path, and shortening that brings them all forward.
    fn set_deadlines(&mut self) {
        let (problem, ends, finish) = (self.problem, &self.timer.state.order_ends, self.score[Makespan]);
        let lead = |op: OpId| match problem.order_of(op).due.filter(|_| self.minds_lateness) {
            Some(due) => self.sketch.working(finish) - self.sketch.working(due.max(ends[problem.ops[op].order]).min(finish)),
            None => 0,
        };
        self.sweeper.load(&self.plan, lead);
    }

    /// One sweep. `temperature` is in seconds of path length.
    pub fn step(&mut self, aim: &Aim, temperature: f64, scout: &mut Scout, rng: &mut Rng) {
        let allowed = aim.cap(Makespan).filter(|_| !self.minds_lateness).map_or(0, |cap| self.sketch.working(cap));
        self.pull.temperature = temperature as f32;
        self.pull.target = (self.sweeper.length - self.delta).min(self.shortest + self.gap * temperature as f32).max(allowed as f32);
        self.pull.load_cap = aim.cap(MaxWorkload).unwrap_or(self.score[MaxWorkload]) as f32;
        self.sweeper.sweep(&self.pull, rng);
        self.shortest = self.shortest.min(self.sweeper.length);
        self.sweeper.store(&mut self.plan);
        self.score = self.timer.score(&self.plan);
        scout.see(aim, self.score, &self.plan);
        self.sweeps += 1;
        if !self.twins.is_empty() && self.sweeps.is_multiple_of(self.tw) {
            self.timer.sort_by_start(&mut self.plan);
            self.twins.untangle(&mut self.plan, &self.timer.times);
            self.score = self.timer.score(&self.plan);
            scout.see(aim, self.score, &self.plan);
            self.set_deadlines();
        } else if self.minds_lateness && self.sweeps.is_multiple_of(self.reload) {
            self.set_deadlines();
        }
    }

    /// By what share the real makespan of the last sweep differs from the sketch's.
    pub fn error(&self) -> f64 {
        let (real, sketched) = (self.sketch.working(self.score[Makespan]) as f64, f64::from(self.sweeper.length));
        (real - sketched).abs() / real.max(1.0)
    }
}
