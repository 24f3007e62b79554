//! Annealing by whole orders: a few are taken out and inserted again, earlier or later, on the best free pairs.
//!
//! Insertion finds the gaps that shifts leave, which moves of single operations only stumble on.

use super::aim::Aim;
use super::knob;
use super::scout::Scout;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::calendar::HORIZON;
use crate::problem::{Mode, Objective, OpId, Problem, Score};
use crate::search::insertion::{Choice, Inserter};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

pub(super) struct Rebuilder<'a> {
    problem: &'a Problem,
    timer: Timer<'a>,
    inserter: Inserter<'a>,
    plan: Plan,
    trial: Plan,
    energy: f64,
    /// By operation, its start and end in `plan`.
    spans: Vec<(Seconds, Seconds)>,
    /// By order, how far the move in hand shifts it.
    shifts: Vec<Option<Seconds>>,
    flow: f64,
    price: f64,
    patience: f64,
    shift: f64,
    whole: f64,
    most: usize,
    ranking: Vec<usize>,
    ranks: Vec<usize>,
    thrifts: Vec<f64>,
    inserted: Vec<Times>,
 valid: bool, near: f64, stick: f64, unit: f64, kinds: usize, thmax: f64,
}

/// What choosing a pair costs beyond its end, in seconds: `thrift` times the scarce time that it uses up, plus
/// its share in the workloads as far as the aim minds them.
pub(super) fn surcharge<'a>(problem: &'a Problem, aim: &Aim) -> impl Fn(OpId, &Mode, f64) -> Seconds + use<'a> {
    let (bounds, speed) = (problem.bounds(), aim.weight(Objective::Makespan) + aim.weight(Objective::Lateness));
    let scarcity = problem.resources.len() as f64 / 2.0;
    let [even, total] = [Objective::MaxWorkload, Objective::TotalWorkload].map(|objective| aim.weight(objective) / speed);
    move |op, mode, thrift| {
        let op = &problem.ops[op];
        (thrift * scarcity * bounds.prices.cost(op, mode) + even * bounds.machine_prices.cost(op, mode) + total * op.load(mode) as f64) as Seconds
    }
}

impl<'a> Rebuilder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            timer: Timer::new(problem),
            inserter: { let mut i = Inserter::new(problem); i.fg = knob("FG", 0.0) as usize; i },
            plan: Plan::default(),
            trial: Plan::default(),
            energy: 0.0,
            spans: vec![(0, 0); problem.ops.len()],
            shifts: vec![None; problem.orders.len()],
            flow: knob("FLOW", 0.5),
            price: knob("APRICE", 1.0),
            patience: knob("PAT", 8.0),
            whole: knob("WHOLE", 0.0),
 most: knob("MOST", 2.0) as usize, ranking: Vec::new(), ranks: vec![0; problem.orders.len()], thrifts: vec![1.0; problem.orders.len()], inserted: Vec::new(), valid: true, near: knob("NEAR", 0.0), stick: knob("STICK", 0.0), unit: problem.typical_duration(), kinds: knob("KINDS", 4.0) as usize, thmax: knob("THMAX", 3.0),
            shift: knob("SHIFT", 0.3),
        }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim, scout: &mut Scout) {
        self.trial.copy_from(plan);
        self.energy = f64::INFINITY;
        self.judge(aim, 0.0, scout);
    }

    /// A plan from nothing but an order of priority.
    pub fn construct(&mut self, plan: &mut Plan, aim: &Aim, best: &Score, thrift: f64) {
        let problem = self.problem;
        if Objective::ALL.into_iter().all(|objective| aim.minds(objective, problem, best) == (objective == Objective::TotalWorkload)) {
            // A second of load outweighs any delay, so the front holds the least total workload from the start.
            self.inserter.decode_choosing(plan, |_| Choice::Best, |op, mode| problem.ops[op].load(mode) * HORIZON);
        } else {
            let cost = surcharge(problem, aim);
            self.inserter.decode_choosing(plan, |_| Choice::Best, |op, mode| cost(op, mode, thrift));
        }
    }

    pub fn repair(&mut self, plan: &mut Plan) {
        self.inserter.decode(plan);
    }

    pub fn step(&mut self, aim: &Aim, temperature: f64, unit: f64, scout: &mut Scout, rng: &mut Rng) {
        let (ops, spans) = (&self.problem.ops, &self.spans);
        let length = self.plan.order.last().map_or(0, |&op| spans[op].1) as f64;
        self.shifts.fill(None);
        let mut shift = rng.magnitude(0.3 * unit, unit + self.shift * length) as Seconds;
        // A second order goes the other way, to take the place that the first leaves or to make room for it.
        for _ in 0..1 + rng.below(self.most) {
            shift = if self.shifts.iter().any(Option::is_some) || rng.chance(0.5) { -shift } else { shift };
            self.shifts[ops[*rng.one_of(&self.plan.order)].order] = Some(if rng.chance(self.whole) { shift.signum() * HORIZON } else { shift });
        }
        let shift_of = |op: OpId| self.shifts[ops[op].order];
        self.trial.copy_from(&self.plan);
        self.trial.order.sort_unstable_by_key(|&op| (spans[op].0 + shift_of(op).unwrap_or(0), op));
        let patience = rng.magnitude(0.2 * unit, self.patience * unit) as Seconds;
        let choice = |op| if shift_of(op).is_some() { Choice::Best } else { Choice::KeepUntil(spans[op].1 + patience) };
        let (cost, thrift) = (surcharge(self.problem, aim), rng.magnitude(0.1, 3.0));
        self.inserter.decode_choosing(&mut self.trial, choice, |op, mode| cost(op, mode, thrift));
        self.judge(aim, -temperature * (1.0 - rng.unit()).ln(), scout);
    }

    /// Starts a search over the orders' priorities, ranking them as they end in `plan`.
    pub fn load_ranking(&mut self, plan: &Plan, rng: &mut Rng) {
        self.timer.score(plan);
        self.ranking.clear();
        self.ranking.extend(0..self.problem.orders.len());
        self.ranking.sort_unstable_by_key(|&order| (self.timer.state.order_ends[order], order));
        self.plan.copy_from(plan);
        self.energy = f64::INFINITY;
        self.thrifts.fill(rng.magnitude(knob("RTH0", 0.1), knob("RTH1", 1.0)));
    }

    /// Gives one order another rank, or swaps two, and inserts all the orders afresh by rank.
    pub fn rerank(&mut self, aim: &Aim, temperature: f64, scout: &mut Scout, rng: &mut Rng) {
        let (count, kind) = (self.ranking.len(), rng.below(self.kinds));
        let a = rng.below(count);
        let b = if kind >= 3 { a } else if rng.chance(self.near) { let d = rng.magnitude(1.0, 10.0) as usize; if rng.chance(0.5) { (a + d).min(count - 1) } else { a.saturating_sub(d) } } else { rng.below(count) };
 let sticky = self.energy.is_finite() && rng.chance(self.stick); let moved = [self.ranking[a], self.ranking[b]]; let patience = (rng.magnitude(0.01, self.patience) * self.unit) as Seconds;
        let (first, last, old_thrift) = (a.min(b), a.max(b), self.thrifts[self.ranking[a]]);
        let change = |ranking: &mut [usize], kind: usize| match kind {
            0 => ranking[first..=last].rotate_left(1),
            1 => ranking[first..=last].rotate_right(1),
            _ => ranking.swap(a, b),
        };
        change(&mut self.ranking, kind);
        if a == b {
            self.thrifts[self.ranking[a]] = rng.magnitude(0.05, self.thmax);
        }
        self.ranking.iter().enumerate().for_each(|(rank, &order)| self.ranks[order] = rank);
        self.trial.copy_from(&self.plan);
        let (ops, cost) = (&self.problem.ops, surcharge(self.problem, aim));
        self.trial.order.sort_unstable_by_key(|&op| (ops[op].pinned_start.unwrap_or(HORIZON), self.ranks[ops[op].order], op));
        // The orders ahead of the change would come out as they did, so they need no search.
        let unchanged = if self.energy.is_finite() && self.valid { first } else { 0 };
        let choice = |op: OpId| if self.ranks[ops[op].order] < unchanged && ops[op].pinned_start.is_none() { Choice::Again(self.inserted[op]) } else if sticky && !moved.contains(&ops[op].order.index()) { Choice::KeepUntil(self.inserted[op].end + patience) } else { Choice::Best };
        self.inserter.decode_choosing(&mut self.trial, choice, |op, mode| cost(op, mode, self.thrifts[ops[op].order]));
        if self.judge(aim, -temperature * (1.0 - rng.unit()).ln(), scout) {
            self.inserted.clone_from(&self.inserter.times);
        } else {
            change(&mut self.ranking, [1, 0, 2][kind.min(2)]);
            self.thrifts[self.ranking[a]] = old_thrift;
        }
    }

    /// Keeps the trial plan if it is no more than `allowance` worse.
    fn judge(&mut self, aim: &Aim, allowance: f64, scout: &mut Scout) -> bool {
        let value = scout.see(aim, self.timer.score(&self.trial), &self.trial);
        let ends = &self.timer.state.order_ends;
        let mean_end = ends.iter().map(|&end| end.max(0)).sum::<i64>() as f64 / ends.len() as f64;
        let prices = &self.problem.bounds().prices;
        let price: f64 = self.trial.order.iter().map(|&op| prices.cost(&self.problem.ops[op], self.trial.mode(self.problem, op))).sum();
        let energy = value + (aim.weight(Objective::Makespan) + aim.weight(Objective::Lateness)) * (self.flow * mean_end + self.price * price);
        let accepted = energy <= self.energy + allowance;
        if accepted {
            self.energy = energy;
            std::mem::swap(&mut self.plan, &mut self.trial);
            self.spans.iter_mut().zip(&self.timer.times).for_each(|(span, times)| *span = (times.start, times.end));
        }
        accepted
    }
}
