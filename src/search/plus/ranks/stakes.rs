//! What the orders in the window cost: their own lateness, and the delay that they cause those behind them.
//!
//! Those are not in the shop yet. They are taken to wait for all the scarce time that the window uses, and for the gaps
//! that it leaves, which show in how late its scarce work ends.

use std::ops::Range;

use super::params::PARAMS;
use super::stack::OrderStack;
use crate::plant::clock::Seconds;
use crate::problem::Objective::{Makespan, TotalWorkload};
use crate::problem::{OrderId, Problem};
use crate::search::plus::aim::Aim;
use crate::search::plus::urgency::Urgency;
use crate::search::plus::working_time::WorkingTime;

/// One order as it is inserted.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub energy: f64,
    /// Of its last operation.
    pub end: Seconds,
}

pub(super) struct Stakes<'a> {
    problem: &'a Problem,
    working_time: &'a WorkingTime,
    /// By order, its least priced work, and its due date in working time.
    priced_work: Vec<f64>,
    dues: Vec<f64>,
    /// The cost of keeping all later orders waiting for a second.
    delay: f64,
    /// The cost of a second of priced work ending a second later.
    pressure: f64,
    /// The cost of a second of the finish. It is 0 until the window holds the last order.
    pub finish: f64,
    /// By how much a move changes the energy, roughly. Temperatures scale with it.
    pub typical_change: f64,
}

impl<'a> Stakes<'a> {
    pub fn new(problem: &'a Problem, working_time: &'a WorkingTime) -> Self {
        let (mut priced_work, mut dues) = (Vec::new(), Vec::new());
        for order in &problem.orders {
            priced_work.push(problem.bounds().prices.least_costs[order.ops.clone()].iter().sum());
            dues.push(order.due.map_or(f64::MAX, |due| working_time.until(due) as f64));
        }
        Self { problem, working_time, priced_work, dues, delay: 0.0, pressure: 0.0, finish: 0.0, typical_change: 0.0 }
    }

    /// For a window, before which the work ends at `final_end`.
    pub fn set(&mut self, aim: &Aim, ranking: &[OrderId], window: &Range<usize>, final_end: Seconds) {
        let (later, mean_duration) = (&ranking[window.end..], self.working_time.mean_duration);
        if later.is_empty() {
            (self.delay, self.pressure) = (0.0, 0.0);
            (self.finish, self.typical_change) = (aim.weight(Makespan), aim.typical_change(mean_duration));
            return;
        }
        let work: f64 = ranking[window.clone()].iter().map(|&order| self.priced_work[order]).sum();
        let mut time = self.working_time.until(final_end) as f64 + work;
        self.delay = aim.weight(Makespan);
        for &order in later {
            time += Urgency::USUAL.slowdown * self.priced_work[order];
            if self.dues[order] < time {
                let late = (time - self.dues[order]) / self.working_time.open_share;
                self.delay += self.problem.orders[order].weight * aim.slope(late);
            }
        }
        self.pressure = PARAMS.pressure * self.delay / work.max(1e-9);
        self.finish = 0.0;
        self.typical_change = aim.typical_lateness(mean_duration) + PARAMS.heat_of_delay * self.delay * mean_duration;
    }

    pub fn tally(&self, id: OrderId, stack: &OrderStack, aim: &Aim) -> Tally {
        let (problem, order, prices) = (self.problem, &self.problem.orders[id], &self.problem.bounds().prices);
        let (mut tally, mut ready) = (Tally::default(), order.settled_ready.unwrap_or(0));
        for id in order.op_ids().filter(|&op| problem.ops[op].is_open()) {
            let (op, (pair, run)) = (&problem.ops[id], stack.run_of(id));
            tally.end = tally.end.max(run.end);
            ready = ready.max(op.wait.over_at(run.end));
            if pair.machine.is_some() {
                tally.energy += aim.weight(TotalWorkload) * run.load as f64;
            }
            if self.delay > 0.0 {
                tally.energy += self.delay * op.cost_of_run(&prices.of, pair, run);
                tally.energy += self.pressure * prices.least_costs[id] * self.working_time.until(run.end) as f64;
            }
        }
        tally.energy += aim.energy_of(order, ready);
        tally
    }
}
