//! Annealing of a dispatch rule: the orders' ranks, and a toll on each machine's and worker's time. Greedy
//! insertion turns the rule into a plan.
//!
//! Where nights and weekends make lateness jump, what matters most is which orders get through before them and
//! whose time is kept free for that. One move here changes what would take hundreds of moves of single operations.

use super::aim::Aim;
use super::scout::Scout;
use super::walk::{Walk, allowance, surcharge};
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::calendar::HORIZON;
use crate::problem::{Mode, OpId, Problem};
use crate::search::insertion::Choice;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

#[derive(Default)]
struct Rule {
    /// The orders, first served first.
    ranking: Vec<usize>,
    /// By resource, the delay that is worth accepting to save a second of its time.
    tolls: Vec<f64>,
}

pub(super) struct Reranker<'a> {
    problem: &'a Problem,
    walk: Walk<'a>,
    rule: Rule,
    trial: Rule,
    /// By order, its place in the trial's ranking.
    ranks: Vec<usize>,
    /// By operation, where insertion put it under the current rule.
    inserted: Vec<Times>,
    thrift: f64,
}

impl<'a> Reranker<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let ranks = vec![0; problem.orders.len()];
        Self {
            problem,
            walk: Walk::new(problem),
            rule: Rule::default(),
            trial: Rule::default(),
            ranks,
            inserted: Vec::new(),
            thrift: 0.0,
        }
    }

    /// Ranks the orders as they end in `plan`.
    pub fn load(&mut self, plan: &Plan, rng: &mut Rng) {
        self.walk.timer.score(plan);
        self.walk.plan.copy_from(plan);
        self.rule = Rule { ranking: (0..self.ranks.len()).collect(), tolls: vec![0.0; self.problem.resources.len()] };
        self.rule.ranking.sort_by_key(|&order| self.walk.timer.state.order_ends[order]);
        (self.walk.energy, self.thrift) = (f64::INFINITY, rng.magnitude(0.01, 0.3));
    }

    /// Changes the trial rule, and returns how many orders at the head of its ranking that leaves alone.
    fn vary(&mut self, rng: &mut Rng) -> usize {
        let Rule { ranking, tolls } = &mut self.trial;
        if rng.chance(0.2) && tolls.len() > 1 {
            let resource = 1 + rng.below(tolls.len() - 1);
            tolls[resource] = if rng.chance(0.3) { 0.0 } else { rng.magnitude(0.2, 3.0) };
            return 0;
        }
        let (a, b) = (rng.below(ranking.len()), rng.below(ranking.len()));
        match rng.below(3) {
            0 => ranking[a.min(b)..=a.max(b)].rotate_left(1),
            1 => ranking[a.min(b)..=a.max(b)].rotate_right(1),
            _ => ranking.swap(a, b),
        }
        a.min(b)
    }

    pub fn step(&mut self, aim: &Aim, temperature: f64, scout: &mut Scout, rng: &mut Rng) {
        self.trial.ranking.clone_from(&self.rule.ranking);
        self.trial.tolls.clone_from(&self.rule.tolls);
        let unchanged = if self.walk.energy.is_finite() { self.vary(rng) } else { 0 };
        self.trial.ranking.iter().enumerate().for_each(|(rank, &order)| self.ranks[order] = rank);

        let (ops, walk, tolls) = (&self.problem.ops, &mut self.walk, &self.trial.tolls);
        let rank = |op: OpId| self.ranks[ops[op].order];
        walk.trial.copy_from(&walk.plan);
        walk.trial.order.sort_unstable_by_key(|&op| (ops[op].pinned_start.unwrap_or(HORIZON), rank(op), op));
        // The orders ahead of the change would come out as they did, so they need no search.
        let choice = |op| {
            if rank(op) < unchanged && ops[op].pinned_start.is_none() {
                Choice::Again(self.inserted[op])
            } else {
                Choice::Best
            }
        };
        let usual = surcharge(self.problem, aim, self.thrift);
        let cost = |op, mode: &Mode| {
            usual(op, mode) + ((tolls[mode.machine] + tolls[mode.worker]) * mode.work as f64) as Seconds
        };
        walk.inserter.decode_choosing(&mut walk.trial, choice, cost);
        if walk.judge(aim, allowance(temperature, rng), scout) {
            self.inserted.clone_from(&walk.inserter.times);
            std::mem::swap(&mut self.rule, &mut self.trial);
        }
    }
}
