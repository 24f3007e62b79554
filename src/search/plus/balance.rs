//! Annealing of the assignment alone. Without changeovers the two workloads do not depend on the order, so a move
//! costs a few additions and no timing.

use super::aim::Aim;
use crate::plant::clock::Seconds;
use crate::problem::{ModeId, Objective, OpId, Problem, ResourceId};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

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
    /// 1 if machines' prices steer, which they do only towards the very least load on the busiest.
    pricing: f64,
    pub best: Plan,
    best_value: f64,
}

impl<'a> Balancer<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut last_seen = vec![None; problem.resources.len()];
        let options = problem.op_ids().map(|op| {
            let modes = problem.ops[op].modes.iter().enumerate();
            modes
                .filter(|(_, mode)| last_seen[mode.pair.machine].replace(op) != Some(op))
                .map(|(index, _)| ModeId::new(index))
                .collect()
        });
        let options: Vec<Vec<ModeId>> = options.collect();
        let movable = problem.op_ids().filter(|&op| options[op].len() > 1).collect();
        Self {
            problem,
            options,
            movable,
            plan: Plan::default(),
            loads: Vec::new(),
            cap: 0,
            pricing: 0.0,
            best: Plan::default(),
            best_value: 0.0,
        }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim) {
        self.plan.copy_from(plan);
        self.loads.clear();
        self.loads.extend(self.problem.resources.iter().map(|resource| resource.opening.load));
        for &id in &plan.order {
            let (op, machine) = (&self.problem.ops[id], plan.mode(self.problem, id).pair.machine);
            let quickest = self.options[id]
                .iter()
                .copied()
                .find(|&mode| op.modes[mode].pair.machine == machine)
                .unwrap_or(plan.modes[id]);
            if op.modes[quickest].work < op.modes[plan.modes[id]].work {
                self.plan.modes[id] = quickest;
            }
            self.loads[machine] += op.load(self.plan.mode(self.problem, id));
        }
        (self.best_value, self.pricing) = (f64::INFINITY, f64::from(aim.cap(Objective::MaxWorkload).is_none()));
        self.record(aim);
    }

    /// Tries `moves` moves. `temperature` is in seconds of load.
    pub fn run(&mut self, moves: usize, aim: &Aim, temperature: f64, rng: &mut Rng) {
        let thrift = (aim.weight(Objective::TotalWorkload) / aim.weight(Objective::MaxWorkload)).min(1e3);
        for _ in 0..if self.movable.is_empty() { 0 } else { moves } {
            let first = *rng.one_of(&self.movable);
            let (first_was, mode) = (self.plan.modes[first], *rng.one_of(&self.options[first]));
            let mut change = self.assign(first, mode, thrift);
            // A machine that is now too full may pass one of its operations on.
            let machine = self.plan.mode(self.problem, first).pair.machine;
            let tries = if self.loads[machine] > self.cap { 8 } else { 0 };
            let second = (0..tries)
                .map(|_| *rng.one_of(&self.movable))
                .find(|&op| op != first && self.plan.mode(self.problem, op).pair.machine == machine);
            let second = second.map(|op| (op, self.plan.modes[op]));
            if let Some((op, _)) = second {
                change += self.assign(op, *rng.one_of(&self.options[op]), thrift);
            }
            if change > 0.0 && (change > 20.0 * temperature || change > -temperature * (1.0 - rng.unit()).ln()) {
                second.into_iter().chain([(first, first_was)]).for_each(|(op, mode)| _ = self.assign(op, mode, thrift));
            } else if change < 0.0 {
                self.record(aim);
            }
        }
    }

    /// Returns the change in energy: load over the cap, plus all load at its price.
    #[inline]
    fn assign(&mut self, id: OpId, mode: ModeId, thrift: f64) -> f64 {
        let (op, prices) = (&self.problem.ops[id], &self.problem.bounds().machine_prices.of);
        let mut add = |machine: ResourceId, load: Seconds| {
            let over = self.loads[machine] - self.cap;
            self.loads[machine] += load;
            ((over + load).max(0) - over.max(0)) as f64 + (thrift + self.pricing * prices[machine]) * load as f64
        };
        let (old, new) = (&op.modes[std::mem::replace(&mut self.plan.modes[id], mode)], &op.modes[mode]);
        add(old.pair.machine, -op.load(old)) + add(new.pair.machine, op.load(new))
    }

    fn record(&mut self, aim: &Aim) {
        let (busiest, total) = self.loads.iter().fold((0, 0), |(most, sum), &load| (load.max(most), sum + load));
        let floor =
            aim.cap(Objective::MaxWorkload).unwrap_or(0).max(self.problem.bounds().score[Objective::MaxWorkload]);
        let value = aim.weight(Objective::MaxWorkload) * busiest.max(floor) as f64
            + aim.weight(Objective::TotalWorkload) * total as f64;
        if value < self.best_value {
            self.best_value = value;
            self.best.copy_from(&self.plan);
            self.cap = floor.max(busiest - (busiest / 200).max(60));
        }
    }
}
