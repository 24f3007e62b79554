//! Annealing of a dispatch rule: the orders' ranks, and a toll on each machine's and worker's time. Greedy
//! insertion turns the rule into a plan.
//!
//! Where nights and weekends make lateness jump, what matters most is which orders get through before them and
//! whose time is kept free for that. One move here changes what would take hundreds of moves of single operations.

use super::aim::Aim;
use super::scout::Scout;
use super::tariff::Tariff;
use super::walk::{Walk, allowance, order_energy};
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::{OpId, Problem};
use crate::search::insertion::Choice;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

/// A trial is given up once the orders inserted so far have lost this share of what it may lose in all. That saves
/// most of the work, and keeps luck among the last orders from paying for harm to the first.
const PATIENCE: f64 = 0.4;

#[derive(Default)]
struct Rule {
    /// The orders, first served first.
    ranking: Vec<usize>,
    /// By resource, the delay that is worth accepting to save a second of its time.
    tolls: Vec<f64>,
}

/// One order during a trial.
#[derive(Clone, Copy, Default)]
struct Tally {
    rank: usize,
    /// Of its open operations, those not yet inserted.
    left: usize,
    end: Seconds,
}

pub(super) struct Reranker<'a> {
    problem: &'a Problem,
    walk: Walk<'a>,
    rule: Rule,
    trial: Rule,
    tariff: Tariff<'a>,
    thrift: f64,
    /// The operations with pinned starts, soonest first.
    pinned: Vec<OpId>,
    /// By order, its other open operations.
    free: Vec<Vec<OpId>>,
    /// By order.
    tallies: Vec<Tally>,
    /// Where insertion put each operation under the current rule, and where that ends each order.
    inserted: Vec<Times>,
    ends: Vec<Seconds>,
}

impl<'a> Reranker<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (mut pinned, mut free) = (Vec::new(), vec![Vec::new(); problem.orders.len()]);
        for &id in &problem.open {
            let op = &problem.ops[id];
            if op.pinned_start.is_some() { &mut pinned } else { &mut free[op.order] }.push(id);
        }
        pinned.sort_by_key(|&op| problem.ops[op].pinned_start);
        Self {
            problem,
            walk: Walk::new(problem),
            rule: Rule::default(),
            trial: Rule::default(),
            tariff: Tariff::new(problem),
            thrift: 0.0,
            pinned,
            tallies: vec![Tally::default(); free.len()],
            inserted: vec![Times::default(); problem.ops.len()],
            ends: vec![0; free.len()],
            free,
        }
    }

    /// Ranks the orders as they end in `plan`.
    pub fn load(&mut self, plan: &Plan, rng: &mut Rng) {
        self.walk.timer.score(plan);
        self.walk.plan.copy_from(plan);
        self.rule = Rule { ranking: (0..self.free.len()).collect(), tolls: vec![0.0; self.problem.resources.len()] };
        self.rule.ranking.sort_by_key(|&order| self.walk.timer.state.order_ends[order]);
        (self.walk.energy, self.thrift) = (f64::INFINITY, rng.magnitude(0.02, 0.15));
    }

    /// Changes the trial rule, and returns the ranks whose orders are now treated differently.
    fn vary(&mut self, rng: &mut Rng) -> std::ops::Range<usize> {
        let Rule { ranking, tolls } = &mut self.trial;
        if rng.chance(0.18) && tolls.len() > 1 {
            let resource = 1 + rng.below(tolls.len() - 1);
            tolls[resource] = if rng.chance(0.3) { 0.0 } else { rng.magnitude(0.3, 4.0) };
            return 0..ranking.len();
        }
        // The first ranks matter most, since everything else is fitted round them.
        let (a, b) = (rng.below(ranking.len()).min(rng.below(ranking.len())), rng.below(ranking.len()));
        let changed = a.min(b)..a.max(b) + 1;
        match rng.below(3) {
            0 => ranking[changed.clone()].rotate_left(1),
            1 => ranking[changed.clone()].rotate_right(1),
            _ => ranking.swap(a, b),
        }
        changed
    }

    /// Tries one change. Returns the number of operations whose pair had to be searched for.
    pub fn step(&mut self, aim: &Aim, temperature: f64, scout: &mut Scout, rng: &mut Rng) -> usize {
        self.trial.ranking.clone_from(&self.rule.ranking);
        self.trial.tolls.clone_from(&self.rule.tolls);
        let is_first = self.walk.energy.is_infinite();
        let (changed, allowance) =
            if is_first { (0..0, f64::INFINITY) } else { (self.vary(rng), allowance(temperature, rng)) };
        self.tariff.set(aim, self.thrift);
        self.tariff.add(&self.trial.tolls);

        let (problem, walk) = (self.problem, &mut self.walk);
        walk.trial.modes.clone_from(&walk.plan.modes);
        walk.trial.order.clone_from(&self.pinned);
        // The operations that the change reaches directly; if they all come out as before, so will the rest.
        let mut unseen = 0;
        for (rank, &order) in self.trial.ranking.iter().enumerate() {
            walk.trial.order.extend(&self.free[order]);
            self.tallies[order] = Tally { rank, left: self.free[order].len(), end: 0 };
            unseen += if rank < changed.end { self.free[order].len() } else { 0 };
        }
        let tallies = std::cell::Cell::from_mut(&mut self.tallies[..]).as_slice_of_cells();
        let free_tally =
            |op: OpId| problem.ops[op].pinned_start.is_none().then(|| &tallies[problem.ops[op].order.index()]);
        // The orders ahead of the change would come out as they did, so they need no search.
        let choice = |op| match free_tally(op) {
            Some(tally) if tally.get().rank < changed.start => Choice::Again(self.inserted[op]),
            _ => Choice::Best,
        };
        let (mut searched, mut loss, mut is_same) = (0, 0.0, !is_first);
        let go_on = |op: OpId, mode, run: &Times| {
            is_same &= walk.plan.modes[op] == mode && self.inserted[op] == *run;
            let Some(cell) = free_tally(op) else { return true };
            let tally = Tally {
                left: cell.get().left - 1,
                end: cell.get().end.max(problem.ops[op].wait.over_at(run.end)),
                ..cell.get()
            };
            cell.set(tally);
            searched += usize::from(tally.rank >= changed.start);
            unseen -= usize::from(tally.rank < changed.end);
            if tally.left == 0 {
                let energy = |end| order_energy(problem, aim, problem.order_of(op), end);
                loss += energy(tally.end) - energy(self.ends[problem.ops[op].order]);
            }
            loss <= PATIENCE * allowance && !(is_same && unseen == 0)
        };
        let is_whole =
            walk.inserter.decode_while(&mut walk.trial, choice, |op, mode| self.tariff.cost(op, mode), go_on);
        if is_whole && walk.judge(aim, allowance, scout) {
            self.inserted.clone_from(&walk.inserter.times);
            self.ends.iter_mut().zip(&self.tallies).for_each(|(end, tally)| *end = tally.end);
        } else if !(is_same && unseen == 0) {
            return searched;
        }
        std::mem::swap(&mut self.rule, &mut self.trial);
        searched
    }
}
