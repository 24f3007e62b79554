//! Annealing of the assignment alone. Without changeovers the two workloads do not depend on the order, so a move
//! costs a few additions and no timing.

use super::aim::Aim;
use super::energy::allowance;
use crate::plant::clock::Seconds;
use crate::problem::Objective::{MaxWorkload, TotalWorkload};
use crate::problem::{ModeId, OpId, Problem, ResourceId};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

struct BalanceParams {
    /// The most that a second of total load weighs against a second over the cap.
    most_total_weight: f64,
    /// How often an operation is drawn to find one that an overfull machine can pass on.
    pass_on_tries: usize,
    /// A move that is worse by this many temperatures is refused without a draw.
    hopeless: f64,
    /// The cap lies under the busiest machine's best load by one part in this many,
    cap_step_parts: Seconds,
    /// and by at least this.
    least_cap_step: Seconds,
}

const PARAMS: BalanceParams =
    BalanceParams { most_total_weight: 1e3, pass_on_tries: 8, hopeless: 20.0, cap_step_parts: 200, least_cap_step: 60 };

pub(super) struct Balancer<'a> {
    problem: &'a Problem,
    /// By operation, its quickest mode on each of its machines.
    options: Vec<Vec<ModeId>>,
    /// The operations with more than one.
    movable: Vec<OpId>,
    plan: Plan,
    loads: Vec<Seconds>,
    /// The load that no machine should pass: the aim's cap, or else just under the best so far.
    cap: Seconds,
    /// By machine, what a second of load weighs against a second over the cap.
    load_weights: Vec<f64>,
    pub best: Plan,
    best_value: f64,
}

impl<'a> Balancer<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut options = vec![Vec::new(); problem.ops.len()];
        let mut last_seen_by = vec![None; problem.resources.len()];
        for op in problem.op_ids() {
            for (index, mode) in problem.ops[op].modes.iter().enumerate() {
                if last_seen_by[mode.pair.machine] != Some(op) {
                    last_seen_by[mode.pair.machine] = Some(op);
                    options[op].push(ModeId::new(index));
                }
            }
        }
        Self {
            problem,
            movable: problem.op_ids().filter(|&op| options[op].len() > 1).collect(),
            options,
            plan: Plan::default(),
            loads: Vec::new(),
            cap: 0,
            load_weights: Vec::new(),
            best: Plan::default(),
            best_value: 0.0,
        }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim) {
        self.plan.copy_from(plan);
        self.loads = self.problem.resources.iter().map(|resource| resource.opening.load).collect();
        for &id in &plan.order {
            let (op, own) = (&self.problem.ops[id], plan.mode(self.problem, id));
            let quickest = self.options[id].iter().find(|&&mode| op.modes[mode].pair.machine == own.pair.machine);
            if let Some(&quickest) = quickest.filter(|&&mode| op.modes[mode].work < own.work) {
                self.plan.modes[id] = quickest;
            }
            self.loads[own.pair.machine] += op.load(self.plan.mode(self.problem, id));
        }
        let total_weight = (aim.weight(TotalWorkload) / aim.weight(MaxWorkload)).min(PARAMS.most_total_weight);
        // The machines' prices lead only towards the very least load on the busiest.
        let is_priced = aim.cap(MaxWorkload).is_none();
        let prices = self.problem.bounds().machine_prices.of.iter();
        self.load_weights = prices.map(|price| if is_priced { total_weight + price } else { total_weight }).collect();
        self.best_value = f64::INFINITY;
        self.record(aim);
    }

    /// Tries `moves` moves. `temperature` is in seconds of load.
    pub fn run(&mut self, moves: usize, aim: &Aim, temperature: f64, rng: &mut Rng) {
        if self.movable.is_empty() {
            return;
        }
        for _ in 0..moves {
            let first = *rng.one_of(&self.movable);
            let first_was = self.plan.modes[first];
            let mut change = self.assign(first, *rng.one_of(&self.options[first]));
            let second = self.one_to_pass_on(first, rng).map(|op| (op, self.plan.modes[op]));
            if let Some((op, _)) = second {
                change += self.assign(op, *rng.one_of(&self.options[op]));
            }
            if change > 0.0 && (change > PARAMS.hopeless * temperature || change > allowance(temperature, rng)) {
                if let Some((op, was)) = second {
                    self.assign(op, was);
                }
                self.assign(first, first_was);
            } else if change < 0.0 {
                self.record(aim);
            }
        }
    }

    /// Another operation on the machine that `moved` has come to, if that is now too full.
    #[inline]
    fn one_to_pass_on(&self, moved: OpId, rng: &mut Rng) -> Option<OpId> {
        let machine = self.plan.mode(self.problem, moved).pair.machine;
        if self.loads[machine] <= self.cap {
            return None;
        }
        for _ in 0..PARAMS.pass_on_tries {
            let op = *rng.one_of(&self.movable);
            if op != moved && self.plan.mode(self.problem, op).pair.machine == machine {
                return Some(op);
            }
        }
        None
    }

    /// Returns the change in energy.
    #[inline]
    fn assign(&mut self, id: OpId, mode: ModeId) -> f64 {
        let op = &self.problem.ops[id];
        let (old, new) = (&op.modes[self.plan.modes[id]], &op.modes[mode]);
        self.plan.modes[id] = mode;
        self.add_load(old.pair.machine, -op.load(old)) + self.add_load(new.pair.machine, op.load(new))
    }

    /// Returns the change in energy: load over the cap, plus all load at its weight.
    #[inline]
    fn add_load(&mut self, machine: ResourceId, load: Seconds) -> f64 {
        let over = self.loads[machine] - self.cap;
        self.loads[machine] += load;
        ((over + load).max(0) - over.max(0)) as f64 + self.load_weights[machine] * load as f64
    }

    fn record(&mut self, aim: &Aim) {
        let (mut busiest, mut total) = (0, 0);
        for &load in &self.loads {
            busiest = load.max(busiest);
            total += load;
        }
        let floor = aim.cap(MaxWorkload).unwrap_or(0).max(self.problem.bounds().score[MaxWorkload]);
        let value = aim.weight(MaxWorkload) * busiest.max(floor) as f64 + aim.weight(TotalWorkload) * total as f64;
        if value < self.best_value {
            self.best_value = value;
            self.best.copy_from(&self.plan);
            self.cap = floor.max(busiest - (busiest / PARAMS.cap_step_parts).max(PARAMS.least_cap_step));
        }
    }
}
