//! The search for the dispatch rule that suits a plant. A [`Policy`] is changed a little, the whole plan is inserted by
//! it, and the better of the two is kept.
//!
//! A policy has the same few figures however many orders there are, so a few hundred insertions get far on any plant.

use super::policy::{Policy, TRAITS};
use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::{OpId, OrderId, Problem};
use crate::search::insertion::{Choice, Filling, Inserter};
use crate::search::plan::Plan;
use crate::search::plus::aim::Aim;
use crate::search::plus::backlog::Backlog;
use crate::search::plus::foal::Foal;
use crate::search::plus::setting::Setting;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

/// The thrift that suits a plant grows with its backlog, a hundredfold. Drafting begins by trying these.
const FIRST_THRIFTS: [f64; 3] = [1.5, 10.0, 0.2];

/// A policy written out for one plant.
#[derive(Clone)]
pub(super) struct Rule {
    /// The orders, first served first.
    pub ranking: Vec<OrderId>,
    /// For [`Inserter::charge`].
    pub rates: Vec<f64>,
    slope: f64,
    filling: Filling,
}

impl Rule {
    /// Empties the shop but for the pinned starts, and for what leads up to them.
    pub fn begin(&self, inserter: &mut Inserter, backlog: &Backlog, plan: &mut Plan) {
        inserter.charge(&self.rates);
        inserter.fill_loads(&backlog.operations(&self.ranking), self.filling);
        inserter.begin(plan);
        inserter.insert_all(&backlog.pinned, plan, |_| Choice::Best);
    }

    /// The factor on the rates for the order at a rank.
    pub fn thrift_at(&self, rank: usize) -> f64 {
        1.0 + self.slope * (1.0 - 2.0 * rank as f64 / self.ranking.len() as f64)
    }
}

/// The best so far.
struct Draft {
    policy: Policy,
    rule: Rule,
    value: f64,
}

/// What a ranking is made from, by order.
enum Basis {
    /// How it ranks in each trait, from 0 to 1.
    Traits(Vec<[f64; TRAITS]>),
    /// Its place in a plan that is to keep its shape. The policy then only sets the rates.
    Inherited(Vec<f64>),
}

pub(super) struct Drafter<'a> {
    setting: &'a Setting<'a>,
    inserter: Inserter<'a>,
    timer: Timer<'a>,
    basis: Basis,
    draft: Option<Draft>,
    /// The draft's, or before there is one, the foal's.
    plan: Plan,
    steps: usize,
}

impl<'a> Drafter<'a> {
    pub fn new(setting: &'a Setting<'a>, foal: &mut Foal) -> Self {
        let basis = if foal.maturity > 0.0 {
            Basis::Inherited(places_in(setting.problem, &foal.best))
        } else {
            Basis::Traits(traits(setting.problem, &setting.backlog, &mut foal.rng))
        };
        Self {
            setting,
            inserter: Inserter::new(setting.problem),
            timer: Timer::new(setting.problem),
            basis,
            draft: None,
            plan: foal.best.clone(),
            steps: 0,
        }
    }

    pub fn rule(&self) -> Option<&Rule> {
        self.draft.as_ref().map(|draft| &draft.rule)
    }

    pub fn step(&mut self, foal: &mut Foal) {
        let policy = match &self.draft {
            Some(draft) if self.steps >= FIRST_THRIFTS.len() => {
                draft.policy.clone().varied(self.setting.problem, &mut foal.rng)
            }
            _ => Policy::first(self.setting.problem, foal.aim.minds(Lateness), FIRST_THRIFTS[self.steps]),
        };
        self.steps += 1;
        let rule = self.write_out(&policy, &foal.aim);
        let plan = self.insert(&rule);
        let mut score = self.timer.score(&plan);
        foal.consider(score, &plan);

        // A night or a weekend would hide every gain in the finish that does not cross it.
        score[Makespan] = self.setting.working_time.evened(score[Makespan]);
        let value = foal.aim.value(&score);
        if self.draft.as_ref().is_none_or(|draft| value < draft.value) {
            (self.draft, self.plan) = (Some(Draft { policy, rule, value }), plan);
        }
    }

    fn write_out(&self, policy: &Policy, aim: &Aim) -> Rule {
        let keys = match &self.basis {
            Basis::Traits(traits) => self.places_by(policy, traits),
            Basis::Inherited(places) => places.clone(),
        };
        let rates = aim.rates(self.setting.problem, &policy.prices, policy.thrift);
        Rule { ranking: self.setting.backlog.ranked(keys), rates, slope: policy.slope, filling: policy.filling }
    }

    /// By order.
    fn places_by(&self, policy: &Policy, traits: &[[f64; TRAITS]]) -> Vec<f64> {
        let Setting { problem, working_time, backlog, .. } = self.setting;
        let priced_work = |op: OpId| problem.ops[op].cost_at(&policy.prices, self.plan.mode(problem, op));
        let mut keys = match policy.urgency {
            Some(urgency) => urgency.places(problem, working_time, backlog, priced_work),
            None => vec![0.0; problem.orders.len()],
        };
        for (key, traits) in keys.iter_mut().zip(traits) {
            for (value, leaning) in traits.iter().zip(policy.leanings) {
                *key += value * leaning;
            }
        }
        keys
    }

    fn insert(&mut self, rule: &Rule) -> Plan {
        let (mut plan, inserter, backlog) = (self.plan.clone(), &mut self.inserter, &self.setting.backlog);
        rule.begin(inserter, backlog, &mut plan);
        for (rank, &order) in rule.ranking.iter().enumerate() {
            inserter.thrift = rule.thrift_at(rank);
            inserter.insert_all(&backlog.unpinned[order], &mut plan, |_| Choice::Best);
            inserter.commit(&plan);
        }
        inserter.finish(&mut plan);
        plan
    }
}

/// By order, the mean place of its scarce work in a plan.
fn places_in(problem: &Problem, plan: &Plan) -> Vec<f64> {
    let (mut sums, mut weights) = (vec![0.0; problem.orders.len()], vec![0.0; problem.orders.len()]);
    for (place, &op) in plan.order.iter().enumerate() {
        // Work that costs nothing counts only in an order that has no other.
        let (order, weight) = (problem.ops[op].order, problem.bounds().prices.least_costs[op] + 1e-6);
        sums[order] += weight * place as f64;
        weights[order] += weight;
    }
    sums.iter().zip(weights).map(|(sum, weight)| if weight > 0.0 { sum / weight } else { 0.0 }).collect()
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
