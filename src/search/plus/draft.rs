//! The search for the dispatch rule that suits a plant. A [`Policy`] is changed a little, the whole plan is inserted by
//! it, and the better of the two is kept.
//!
//! A policy has the same few figures however many orders there are, so a few hundred insertions get far on any plant.

use super::aim::Aim;
use super::backlog::Backlog;
use super::best_plans::BestPlans;
use super::policy::{Policy, TRAITS};
use super::resource_costs::ResourceCosts;
use super::working_time::WorkingTime;
use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::{OpId, OrderId, Problem, Score};
use crate::search::insertion::{Choice, Inserter};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

/// The thrift that suits a plant grows with its backlog, a hundredfold. A first draft begins by trying these.
const FIRST_THRIFTS: [f64; 3] = [1.5, 10.0, 0.2];

/// A policy written out for one plant.
#[derive(Clone, Default)]
pub(super) struct Rule {
    /// The orders, first served first.
    pub ranking: Vec<OrderId>,
    /// For [`Inserter::charge`].
    pub rates: Vec<f64>,
    slope: f64,
}

impl Rule {
    /// The factor on the rates for the order at a rank.
    pub fn thrift_at(&self, rank: usize) -> f64 {
        1.0 + self.slope * (1.0 - 2.0 * rank as f64 / self.ranking.len() as f64)
    }
}

struct Draft {
    policy: Policy,
    score: Score,
}

pub(super) struct Drafter<'a> {
    problem: &'a Problem,
    working_time: &'a WorkingTime,
    backlog: &'a Backlog,
    inserter: Inserter<'a>,
    timer: Timer<'a>,
    costs: ResourceCosts<'a>,
    /// By order, how it ranks in each trait, from 0 to 1.
    traits: Vec<[f64; TRAITS]>,
    /// The best of each foal so far, the current one's last. A new foal goes on from the one that suits its aim.
    drafts: Vec<Draft>,
    /// The policies that are tried before any is varied, the first last.
    openings: Vec<Policy>,
    /// Those of the current foal's best draft.
    pub rule: Rule,
    plan: Plan,
    value: f64,
    /// Clock time over working time, up to the best finish.
    stretch: f64,
}

impl<'a> Drafter<'a> {
    pub fn new(problem: &'a Problem, working_time: &'a WorkingTime, backlog: &'a Backlog) -> Self {
        Self {
            problem,
            working_time,
            backlog,
            inserter: Inserter::new(problem),
            timer: Timer::new(problem),
            costs: ResourceCosts::new(problem),
            traits: Vec::new(),
            drafts: Vec::new(),
            openings: Vec::new(),
            rule: Rule::default(),
            plan: Plan::default(),
            value: f64::INFINITY,
            stretch: 1.0,
        }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim, best: &Score, rng: &mut Rng) {
        if self.traits.is_empty() {
            self.traits = traits(self.problem, self.backlog, rng);
        }
        let minds_lateness = aim.minds(Lateness, self.problem, best);
        self.openings = match self.drafts.iter().min_by(|a, b| aim.compare(&a.score, &b.score)) {
            Some(Draft { policy, .. }) if policy.urgency.is_some() == minds_lateness => vec![policy.clone()],
            Some(Draft { policy, .. }) => vec![policy.clone().ranking_for(minds_lateness)],
            None => {
                let first = Policy::first(self.problem).ranking_for(minds_lateness);
                FIRST_THRIFTS.iter().rev().map(|&thrift| Policy { thrift, ..first.clone() }).collect()
            }
        };
        self.plan.copy_from(plan);
        self.value = f64::INFINITY;
        self.stretch = best[Makespan] as f64 / self.working_time.until(best[Makespan]).max(1) as f64;
    }

    pub fn step(&mut self, aim: &Aim, found: &mut BestPlans, rng: &mut Rng) {
        let policy = self.openings.pop().unwrap_or_else(|| self.varied(rng));
        let rule = self.write_out(&policy, aim);
        let plan = self.insert(&rule);
        let score = self.timer.score(&plan);
        found.consider(aim, score, &plan);

        // A night or a weekend would hide every gain in the finish that does not cross it.
        let mut evened = score;
        evened[Makespan] = (self.stretch * self.working_time.until(score[Makespan]) as f64) as i64;
        let value = aim.value(&evened);
        if value < self.value {
            if self.value.is_finite() {
                self.drafts.pop();
            }
            self.drafts.push(Draft { policy, score });
            (self.rule, self.plan, self.value) = (rule, plan, value);
        }
    }

    fn varied(&self, rng: &mut Rng) -> Policy {
        let pair = self.plan.mode(self.problem, *rng.one_of(&self.problem.open)).pair;
        let policy = self.drafts.last().map_or_else(|| Policy::first(self.problem), |draft| draft.policy.clone());
        policy.varied(rng.one_of(&pair.slots()).resource, rng)
    }

    fn write_out(&mut self, policy: &Policy, aim: &Aim) -> Rule {
        let problem = self.problem;
        let priced_work = |op: OpId| problem.ops[op].cost_at(&policy.prices, self.plan.mode(problem, op));
        let mut keys = match policy.urgency {
            Some(urgency) => urgency.places(problem, self.working_time, self.backlog, priced_work),
            None => vec![0.0; problem.orders.len()],
        };
        for (key, traits) in keys.iter_mut().zip(&self.traits) {
            for (value, leaning) in traits.iter().zip(policy.leanings) {
                *key += value * leaning;
            }
        }
        self.costs.set_at(aim, &policy.prices, policy.thrift);
        Rule { ranking: self.backlog.ranked(keys), rates: self.costs.rates.clone(), slope: policy.slope }
    }

    fn insert(&mut self, rule: &Rule) -> Plan {
        let (mut plan, inserter) = (self.plan.clone(), &mut self.inserter);
        inserter.charge(&rule.rates);
        inserter.begin(&mut plan);
        inserter.insert_all(&self.backlog.pinned, &mut plan, |_| Choice::Best);
        for (rank, &order) in rule.ranking.iter().enumerate() {
            inserter.thrift = rule.thrift_at(rank);
            inserter.insert_all(&self.backlog.unpinned[order], &mut plan, |_| Choice::Best);
            inserter.commit(&plan);
        }
        inserter.finish(&mut plan);
        plan
    }
}

/// By order, how it ranks in each of the [`TRAITS`].
fn traits(problem: &Problem, backlog: &Backlog, rng: &mut Rng) -> Vec<[f64; TRAITS]> {
    let (costs, tails) = (&problem.bounds().prices.least_costs, &problem.bounds().tails);
    let mut traits = vec![[0.0; TRAITS]; problem.orders.len()];
    for &order in &backlog.orders {
        let (mut work, mut cost, mut cost_by_tail) = (1.0, f64::MIN_POSITIVE, 0.0);
        for &op in &backlog.unpinned[order] {
            let length = problem.ops[op].least_length() as f64;
            work += length;
            cost += costs[op];
            cost_by_tail += costs[op] * (tails[op] as f64 + length / 2.0);
        }
        let chain = backlog.chains[order];
        traits[order] = [chain, cost / work, cost_by_tail / cost / chain, rng.unit()];
    }
    let mut ranks = traits.clone();
    for which in 0..TRAITS {
        let mut sorted = backlog.orders.clone();
        sorted.sort_by(|&a, &b| traits[a][which].total_cmp(&traits[b][which]));
        for (rank, &order) in sorted.iter().enumerate() {
            ranks[order][which] = rank as f64 / sorted.len() as f64;
        }
    }
    ranks
}
