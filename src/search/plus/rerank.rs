//! Annealing of a dispatch rule: the orders' ranks, and an extra cost on each machine's and worker's time. Greedy
//! insertion turns the rule into a plan.
//!
//! Where nights and weekends make lateness jump, what matters most is which orders get through before them and
//! whose time is kept free for that. One move here changes what would take hundreds of moves of single operations.

use std::ops::Range;

use super::aim::Aim;
use super::best_plans::BestPlans;
use super::energy::{allowance, order_energy};
use super::resource_costs::ResourceCosts;
use super::walk::InsertionWalk;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::{OpId, Problem};
use crate::search::insertion::Choice;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

struct RerankParams {
    /// For [`ResourceCosts::set`], drawn once for each foal.
    scarcity_weight: Range<f64>,
    /// The chance that a move changes a resource's extra cost, rather than the ranks.
    cost_move: f64,
    /// The chance that it then removes that cost,
    cost_removal: f64,
    /// and else the new cost.
    extra_rate: Range<f64>,
    /// A trial is given up once the orders inserted so far have lost this share of what it may lose in all. That saves
    /// most of the work, and keeps luck among the last orders from paying for harm to the first.
    patience: f64,
}

const PARAMS: RerankParams = RerankParams {
    scarcity_weight: 0.02..0.15,
    cost_move: 0.18,
    cost_removal: 0.3,
    extra_rate: 0.3..4.0,
    patience: 0.4,
};

#[derive(Default)]
struct Rule {
    /// The orders, first served first.
    ranking: Vec<usize>,
    /// By resource, the delay that is worth accepting to save a second of its time.
    extra_rates: Vec<f64>,
}

/// One order during a trial.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// Of its unpinned operations, those not yet inserted.
    left: usize,
    end: Seconds,
}

/// How the insertion of a trial went.
struct Insertion {
    is_complete: bool,
    /// All that the change reaches came out as before, so the rest would too.
    is_unchanged: bool,
    /// The number of operations whose pair had to be searched for.
    searched: usize,
}

pub(super) struct Reranker<'a> {
    problem: &'a Problem,
    walk: InsertionWalk<'a>,
    rule: Rule,
    trial: Rule,
    costs: ResourceCosts<'a>,
    scarcity_weight: f64,
    /// The operations with pinned starts, soonest first.
    pinned: Vec<OpId>,
    /// By order, its other open operations.
    unpinned: Vec<Vec<OpId>>,
    /// By order, during a trial.
    ranks: Vec<usize>,
    tallies: Vec<Tally>,
    /// Where insertion put each operation under the current rule, and where that ends each order.
    inserted: Vec<Times>,
    ends: Vec<Seconds>,
}

impl<'a> Reranker<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let orders = problem.orders.len();
        let (mut pinned, mut unpinned) = (Vec::new(), vec![Vec::new(); orders]);
        for &id in &problem.open {
            let op = &problem.ops[id];
            if op.pinned_start.is_some() {
                pinned.push(id);
            } else {
                unpinned[op.order].push(id);
            }
        }
        pinned.sort_by_key(|&op| problem.ops[op].pinned_start);
        Self {
            problem,
            walk: InsertionWalk::new(problem),
            rule: Rule::default(),
            trial: Rule::default(),
            costs: ResourceCosts::new(problem),
            scarcity_weight: 0.0,
            pinned,
            unpinned,
            ranks: vec![0; orders],
            tallies: vec![Tally::default(); orders],
            inserted: vec![Times::default(); problem.ops.len()],
            ends: vec![0; orders],
        }
    }

    /// Ranks the orders as they end in `plan`.
    pub fn load(&mut self, plan: &Plan, rng: &mut Rng) {
        self.walk.timer.score(plan);
        self.walk.plan.copy_from(plan);
        self.walk.energy = f64::INFINITY;
        self.rule.ranking = (0..self.problem.orders.len()).collect();
        self.rule.ranking.sort_by_key(|&order| self.walk.timer.state.order_ends[order]);
        self.rule.extra_rates = vec![0.0; self.problem.resources.len()];
        self.scarcity_weight = rng.log_uniform(PARAMS.scarcity_weight);
    }

    /// Tries one change. Returns the number of operations whose pair had to be searched for.
    pub fn step(&mut self, aim: &Aim, temperature: f64, found: &mut BestPlans, rng: &mut Rng) -> usize {
        self.trial.ranking.clone_from(&self.rule.ranking);
        self.trial.extra_rates.clone_from(&self.rule.extra_rates);
        // The first step decodes the rule as it was loaded.
        let (changed, allowance) =
            if self.is_first_step() { (0..0, f64::INFINITY) } else { (self.vary(rng), allowance(temperature, rng)) };
        self.costs.set(aim, self.scarcity_weight);
        self.costs.add(&self.trial.extra_rates);

        let insertion = self.insert_trial(aim, changed, allowance);
        let is_accepted = insertion.is_complete && self.walk.judge(aim, allowance, found);
        if is_accepted {
            self.inserted.clone_from(&self.walk.inserter.times);
            for (end, tally) in self.ends.iter_mut().zip(&self.tallies) {
                *end = tally.end;
            }
        }
        if is_accepted || insertion.is_unchanged {
            std::mem::swap(&mut self.rule, &mut self.trial);
        }
        insertion.searched
    }

    fn is_first_step(&self) -> bool {
        self.walk.energy.is_infinite()
    }

    /// Changes the trial rule, and returns the ranks whose orders are now treated differently.
    fn vary(&mut self, rng: &mut Rng) -> Range<usize> {
        let Rule { ranking, extra_rates } = &mut self.trial;
        if rng.chance(PARAMS.cost_move) && extra_rates.len() > 1 {
            let resource = 1 + rng.below(extra_rates.len() - 1);
            extra_rates[resource] =
                if rng.chance(PARAMS.cost_removal) { 0.0 } else { rng.log_uniform(PARAMS.extra_rate) };
            return 0..ranking.len();
        }
        // The first ranks matter most, since everything else is fitted round them.
        let (a, b) = (rng.lower_of_two(ranking.len()), rng.below(ranking.len()));
        let changed = a.min(b)..a.max(b) + 1;
        match rng.below(3) {
            0 => ranking[changed.clone()].rotate_left(1),
            1 => ranking[changed.clone()].rotate_right(1),
            _ => ranking.swap(a, b),
        }
        changed
    }

    /// Turns the trial rule into the walk's trial plan, unless it soon proves too bad or no different.
    fn insert_trial(&mut self, aim: &Aim, changed: Range<usize>, allowance: f64) -> Insertion {
        let mut is_same = !self.is_first_step();
        let (problem, walk) = (self.problem, &mut self.walk);
        walk.trial.modes.clone_from(&walk.plan.modes);
        walk.trial.teams.clone_from(&walk.plan.teams);
        walk.trial.order.clone_from(&self.pinned);
        // The operations up to the end of the change that are still to be inserted.
        let mut unseen = 0;
        for (rank, &order) in self.trial.ranking.iter().enumerate() {
            walk.trial.order.extend(&self.unpinned[order]);
            self.ranks[order] = rank;
            self.tallies[order] = Tally { left: self.unpinned[order].len(), end: 0 };
            if rank < changed.end {
                unseen += self.unpinned[order].len();
            }
        }

        // The orders ahead of the change would come out as they did, so they need no search.
        let choice = |id: OpId| {
            let op = &problem.ops[id];
            let is_ahead = op.pinned_start.is_none() && self.ranks[op.order] < changed.start;
            if is_ahead { Choice::Again(self.inserted[id]) } else { Choice::Best }
        };
        let (mut searched, mut loss) = (0, 0.0);
        let go_on = |id: OpId, mode, run: &Times| {
            is_same &= walk.plan.modes[id] == mode && self.inserted[id] == *run;
            let op = &problem.ops[id];
            if op.pinned_start.is_some() {
                return true;
            }
            let (rank, tally) = (self.ranks[op.order], &mut self.tallies[op.order]);
            searched += usize::from(rank >= changed.start);
            unseen -= usize::from(rank < changed.end);
            tally.left -= 1;
            tally.end = tally.end.max(op.wait.over_at(run.end));
            if tally.left == 0 {
                let energy = |end| order_energy(problem, aim, &problem.orders[op.order], end);
                loss += energy(tally.end) - energy(self.ends[op.order]);
            }
            loss <= PARAMS.patience * allowance && !(is_same && unseen == 0)
        };
        let is_complete =
            walk.inserter.decode_while(&mut walk.trial, choice, |op, mode| self.costs.of(op, mode), go_on);
        Insertion { is_complete, is_unchanged: is_same && unseen == 0, searched }
    }
}
