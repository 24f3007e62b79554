//! Annealing by whole orders: one or two are taken out and inserted again, earlier or later, on the best free
//! pairs, while the rest keep their turns.
//!
//! Insertion finds the gaps that shifts leave, which moves of single operations only stumble on.

use super::aim::Aim;
use super::scout::Scout;
use super::tariff::Tariff;
use super::walk::{Walk, allowance};
use crate::plant::clock::Seconds;
use crate::problem::calendar::HORIZON;
use crate::problem::{OpId, Problem};
use crate::search::insertion::Choice;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

pub(super) struct Rebuilder<'a> {
    problem: &'a Problem,
    walk: Walk<'a>,
    tariff: Tariff<'a>,
    /// By operation, its start and end in the current plan.
    spans: Vec<(Seconds, Seconds)>,
    /// By order, how far the move in hand shifts it.
    shifts: Vec<Option<Seconds>>,
}

impl<'a> Rebuilder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            walk: Walk::new(problem),
            tariff: Tariff::new(problem),
            spans: vec![(0, 0); problem.ops.len()],
            shifts: vec![None; problem.orders.len()],
        }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim, scout: &mut Scout) {
        self.walk.trial.copy_from(plan);
        self.judge(aim, f64::INFINITY, scout);
    }

    /// `unit` is the mean duration of an operation.
    pub fn step(&mut self, aim: &Aim, temperature: f64, unit: f64, scout: &mut Scout, rng: &mut Rng) {
        let (ops, spans, walk) = (&self.problem.ops, &self.spans, &mut self.walk);
        let length = walk.plan.order.last().map_or(0, |&op| spans[op].1) as f64;
        self.shifts.fill(None);
        let mut shift =
            rng.magnitude(0.3 * unit, unit + 0.3 * length) as Seconds * if rng.chance(0.5) { 1 } else { -1 };
        for _ in 0..1 + rng.below(2) {
            // A second order goes the other way, to take the place that the first leaves or to make room for it.
            shift = -shift;
            self.shifts[ops[*rng.one_of(&walk.plan.order)].order] =
                Some(if rng.chance(0.3) { shift.signum() * HORIZON } else { shift });
        }
        let shift_of = |op: OpId| self.shifts[ops[op].order];
        walk.trial.copy_from(&walk.plan);
        walk.trial.order.sort_unstable_by_key(|&op| (spans[op].0 + shift_of(op).unwrap_or(0), op));
        // An operation that the move delays by more than this looks for another pair.
        let patience = rng.magnitude(0.2 * unit, 8.0 * unit) as Seconds;
        let choice = |op| if shift_of(op).is_some() { Choice::Best } else { Choice::KeepUntil(spans[op].1 + patience) };
        self.tariff.set(aim, rng.magnitude(0.1, 3.0));
        walk.inserter.decode_choosing(&mut walk.trial, choice, |op, mode| self.tariff.cost(op, mode));
        self.judge(aim, allowance(temperature, rng), scout);
    }

    fn judge(&mut self, aim: &Aim, allowance: f64, scout: &mut Scout) {
        if self.walk.judge(aim, allowance, scout) {
            self.spans
                .iter_mut()
                .zip(&self.walk.timer.times)
                .for_each(|(span, times)| *span = (times.start, times.end));
        }
    }
}
