//! Annealing under every rule: a small change to the order or the pairs, then exact timing from there on.
//!
//! Changes are made at a cursor that walks through the plan, so the state before it is never timed twice.

use super::aim::Aim;
use super::scout::Scout;
use super::walk::{allowance, energy};
use crate::problem::{ModeId, OpId, Pair, Problem, Score};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::{State, Timer};

pub(super) struct Annealer<'a> {
    problem: &'a Problem,
    timer: Timer<'a>,
    plan: Plan,
    energy: f64,
    cursor: usize,
    /// The shop with everything before the cursor placed.
    base: State,
    /// The order from the cursor on, and the pairs, as they were before the move in hand.
    old_order: Vec<OpId>,
    old_modes: Vec<(OpId, ModeId)>,
}

impl<'a> Annealer<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (timer, base) = (Timer::new(problem), State::opening(problem));
        Self {
            problem,
            timer,
            plan: Plan::default(),
            energy: 0.0,
            cursor: 0,
            base,
            old_order: Vec::new(),
            old_modes: Vec::new(),
        }
    }

    pub fn load(&mut self, plan: &Plan, aim: &Aim) {
        self.plan.copy_from(plan);
        self.rewind();
        self.energy = self.evaluate(aim).1;
    }

    fn rewind(&mut self) {
        self.timer.score(&self.plan);
        self.timer.sort_by_start(&mut self.plan);
        self.base.copy_from(&self.timer.opening);
        self.cursor = 0;
    }

    /// Tries one move, then moves the cursor on. Returns the number of operations timed.
    pub fn step(&mut self, aim: &Aim, temperature: f64, scout: &mut Scout, rng: &mut Rng) -> usize {
        let mut timed = 1;
        self.old_order.clear();
        self.old_modes.clear();
        if self.propose(rng) {
            let (score, energy) = self.evaluate(aim);
            timed += self.plan.order.len() - self.cursor;
            if energy <= self.energy + allowance(temperature, rng) {
                self.energy = energy;
                scout.see(aim, score, &self.plan);
            } else {
                self.plan.order[self.cursor..][..self.old_order.len()].copy_from_slice(&self.old_order);
                self.old_modes.iter().rev().for_each(|&(op, mode)| self.plan.modes[op] = mode);
            }
        }
        std::mem::swap(&mut self.timer.state, &mut self.base);
        self.place(self.cursor);
        std::mem::swap(&mut self.timer.state, &mut self.base);
        self.cursor += 1;
        if self.cursor == self.plan.order.len() {
            self.rewind();
        }
        timed
    }

    #[inline]
    fn place(&mut self, position: usize) {
        let op = self.plan.order[position];
        self.timer.step(op, self.plan.mode(self.problem, op), 0);
    }

    fn evaluate(&mut self, aim: &Aim) -> (Score, f64) {
        self.timer.state.copy_from(&self.base);
        (self.cursor..self.plan.order.len()).for_each(|position| self.place(position));
        let score = self.timer.conclude(&self.plan);
        (score, energy(aim, &score, &self.timer.state))
    }

    /// Changes the plan from the cursor on, keeping it in an order that can be timed. False if nothing changed.
    fn propose(&mut self, rng: &mut Rng) -> bool {
        let left = self.plan.order.len() - self.cursor;
        let distance = (rng.magnitude(1.0, 60.0) as usize).min(left - 1);
        let here = self.plan.order[self.cursor];
        match rng.below(16) {
            0..5 => self.pull(distance, rng),
            5..9 => self.push(distance, rng),
            9..12 => self.rematch(here, rng),
            12..14 => self.trade(here, self.plan.order[self.cursor + distance.min(rng.below(12))]),
            _ => self.shift_order(rng.below(left), rng.chance(0.5), distance),
        }
    }

    /// The next `length` operations, remembered so that the move can be taken back.
    fn stretch(&mut self, length: usize) -> &mut [OpId] {
        let stretch = &mut self.plan.order[self.cursor..][..length];
        self.old_order.extend_from_slice(stretch);
        stretch
    }

    fn set_mode(&mut self, op: OpId, mode: ModeId) -> bool {
        let old = std::mem::replace(&mut self.plan.modes[op], mode);
        self.old_modes.push((op, old));
        old != mode
    }

    /// Whether the operation shares a machine or a worker with any of `others`, so that passing them matters.
    fn meets(&self, op: OpId, others: &[OpId]) -> bool {
        let own = self.plan.mode(self.problem, op).pair;
        others.iter().any(|&other| self.plan.mode(self.problem, other).pair.meets(own))
    }

    /// Brings a later operation, or its first predecessor that is still to come, to the cursor.
    fn pull(&mut self, mut distance: usize, rng: &mut Rng) -> bool {
        let ahead = &self.plan.order[self.cursor..];
        while let Some(at) = ahead[..distance].iter().position(|&op| self.problem.ops[ahead[distance]].follows(op)) {
            distance = at;
        }
        let op = self.stretch(distance + 1)[distance];
        self.plan.order[self.cursor..][..=distance].rotate_right(1);
        (rng.chance(0.5) && self.rematch(op, rng)) || self.meets(op, &self.old_order[..distance])
    }

    /// Sends the operation at the cursor back, no further than its first successor.
    fn push(&mut self, distance: usize, rng: &mut Rng) -> bool {
        let (id, behind) = (self.plan.order[self.cursor], &self.plan.order[self.cursor + 1..][..distance]);
        let op = &self.problem.ops[id];
        let distance = behind.iter().position(|&other| op.precedes(other)).unwrap_or(distance);
        self.stretch(distance + 1).rotate_left(1);
        (rng.chance(0.3) && self.set_mode(id, ModeId::new(rng.below(op.modes.len()))))
            || self.meets(id, &self.old_order[1..])
    }

    /// Gives the operation at the cursor its published pair, or the soonest to end of a few others.
    fn rematch(&mut self, id: OpId, rng: &mut Rng) -> bool {
        let (op, own) = (&self.problem.ops[id], self.plan.modes[id]);
        let published = self.problem.published.as_ref().and_then(|published| published[id]?.pair);
        if let Some(mode) = published.and_then(|pair| op.mode_of(pair)).filter(|&mode| mode != own) {
            return self.set_mode(id, mode);
        }
        let (ready, tries) = (op.ready(&self.timer.times), 1 + rng.below(op.modes.len().min(6)));
        let drawn = (0..tries).map(|_| ModeId::new(rng.below(op.modes.len()))).filter(|&mode| mode != own);
        let end = |mode: &ModeId| {
            self.base.peek(self.problem, id, &op.modes[*mode], ready).map_or(i64::MAX, |times| times.end)
        };
        drawn.min_by_key(end).is_some_and(|mode| self.set_mode(id, mode))
    }

    /// Lets two operations exchange their workers, or else their machines, or else both.
    fn trade(&mut self, a: OpId, b: OpId) -> bool {
        let (of_a, of_b) = (self.plan.mode(self.problem, a).pair, self.plan.mode(self.problem, b).pair);
        let other_worker = Pair { worker: of_b.worker, ..of_a };
        let other_machine = Pair { machine: of_b.machine, ..of_a };
        for (for_a, for_b) in [(other_worker, other_machine), (other_machine, other_worker), (of_b, of_a)] {
            if for_a != of_a
                && let Some(mode_a) = self.problem.ops[a].mode_of(for_a)
                && let Some(mode_b) = self.problem.ops[b].mode_of(for_b)
            {
                self.set_mode(a, mode_a);
                self.set_mode(b, mode_b);
                return true;
            }
        }
        false
    }

    /// Moves what is left of one order up to `distance` places earlier or later.
    fn shift_order(&mut self, offset: usize, earlier: bool, distance: usize) -> bool {
        let (ops, left) = (&self.problem.ops, self.plan.order.len() - self.cursor);
        let order = ops[self.plan.order[self.cursor + offset]].order;
        let stretch = self.stretch(left);
        for index in 0..left {
            let mut at = if earlier { index } else { left - 1 - index };
            let op = &ops[stretch[at]];
            for _ in 0..if op.order == order { distance } else { 0 } {
                let next = if earlier { at.wrapping_sub(1) } else { at + 1 };
                if stretch.get(next).is_none_or(|&other| if earlier { op.follows(other) } else { op.precedes(other) }) {
                    break;
                }
                stretch.swap(at, next);
                at = next;
            }
        }
        distance > 0
    }
}
